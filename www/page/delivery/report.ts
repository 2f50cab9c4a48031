// One printable, self-contained report for a design review.

import type { RepairData, Source, Study } from "../../generated/types.js";
import { type Child, h } from "../dom.js";
import { diagramFigure } from "../editor/structure.js";
import { counted, exact, level, withUnit } from "../format.js";
import { MOST_LISTED_ROWS } from "../kinds/kind.js";
import { KINDS, kindOf } from "../kinds/list.js";
import { sourceSentence, sourceTitle } from "../state/sources.js";
import base from "../styles/base.css";
import print from "../styles/report.css";
import results from "../styles/results.css";
import { answerOf, exactLine, methodWords } from "../views/answer.js";
import { facts } from "../views/parts.js";
import { plainTable } from "../views/table.js";
import type { Workspace } from "../workspace.js";
import { evidenceText, headlines, provenance, type Summary } from "./summary.js";

const MOST_NAMES = 12;
const TITLES: Record<string, string> = {
  Bound: "Results",
  Compare: "Other methods",
  Coverage: "Coverage check",
  Repair: "Repair time and availability",
  Plan: "Test plan",
};

const MEAN_LIFE_METHOD =
  "Draws every component's life distribution, with one more failure in the worst minimal cut set, and integrates the " +
  "system's reliability over all time for each draw. It is Relbound's own construction; its coverage is measured by simulation.";

function assumptions({ components }: Study): string[] {
  const byKind = Object.keys(KINDS).flatMap((kind) => components.filter(({ data }) => data.kind === kind));
  return [
    "Units fail independently of each other, and the tested units and conditions represent those in service.",
    "The structure is as drawn. Redundant units all run from the start, and nothing is repaired before the system fails.",
    ...new Set(byKind.flatMap(({ data }) => kindOf(data).assumptions(data))),
    ...(components.some(({ repair }) => repair)
      ? ["For availability, each unit is repaired on its own as soon as it fails, with no wait for people or spares."]
      : []),
  ];
}

function repairText({ model, times, count, mean, sd }: RepairData): string {
  const listed =
    times &&
    `${times.slice(0, MOST_LISTED_ROWS).join(", ")}${times.length > MOST_LISTED_ROWS ? `, … (${exact(times.length)} in all)` : ""}`;
  const summary = `${count === undefined ? "known" : `${count} repairs,`} mean ${mean}${sd === undefined ? "" : `, standard deviation ${sd}`}`;
  return `${listed ?? summary}${model ? ` (${model})` : ""}`;
}

function inputs(study: Study): Child {
  const hasRepairs = study.components.some(({ repair }) => repair);
  const rows = study.components.map(({ name, data, repair }) => [
    name,
    evidenceText(data, study),
    ...(hasRepairs ? [repair ? repairText(repair) : ""] : []),
  ]);
  const listings = study.components.map(({ name, data }) => kindOf(data).table?.listing(data, name));
  return [
    facts(
      study.mission?.time !== undefined && ["Mission", withUnit(exact(study.mission.time), study.mission)],
      ["Confidence, one-sided", level(study.confidence ?? 0.9)],
      study.goal !== undefined && ["Reliability goal", exact(study.goal)],
      study.meanLifeGoal !== undefined && ["Mean life goal", withUnit(exact(study.meanLifeGoal), study.mission)],
    ),
    plainTable(
      "Components",
      { heads: ["Component", "Evidence", ...(hasRepairs ? ["Repair times"] : [])], rows, isText: true },
      rows.length,
    ),
    listings,
  ];
}

function sourceBlock(source: Source): Child {
  const { components, repairs, unit, notes = [], caveats = [] } = source;
  const gave = (what: string, names?: string[]) =>
    names &&
    `It gave the ${what} of ${names.length > MOST_NAMES ? counted(names.length, "component") : names.join(", ")}.`;
  const lines = [
    gave("evidence", components),
    gave("repair data", repairs),
    unit && `Its times are in ${unit}.`,
    ...caveats,
    ...notes,
  ];
  return h(
    "div",
    { class: "block" },
    h("h3", {}, sourceTitle(source)),
    h(
      "ul",
      {},
      lines.map((line) => line && h("li", {}, line)),
    ),
  );
}

export async function reportOf(workspace: Workspace, summary: Summary): Promise<HTMLElement> {
  const { study, method, meanLife } = summary;
  const { context, editor, tabs } = workspace;
  const section = (title: string, ...body: Child[]) => h("section", { class: "stack" }, h("h2", {}, title), body);
  const structure = await editor.structure.outline.settled();
  const views = await Promise.all(
    tabs.views.map(async ({ name, report }) => [TITLES[name] ?? name, await report()] as const),
  );
  const hasCoverage = views.some(([title, body]) => title === TITLES.Coverage && body);
  const json = JSON.stringify(study);
  const article = h(
    "article",
    { class: "report stack" },
    h(
      "header",
      { class: "stack" },
      h("p", { class: "muted" }, `Reliability report, ${new Date().toLocaleDateString("en-CA")}`),
      h("h1", {}, study.title ?? "System reliability"),
      study.notes && h("p", {}, study.notes),
    ),
    h(
      "section",
      { class: "stack answer" },
      headlines(summary).map((headline, index) =>
        answerOf(headline, index === 0, index === 0 ? methodWords(method) : "", sourceSentence(study)),
      ),
      summary.exact && exactLine(summary.exact, study),
    ),
    section("Inputs", inputs(study)),
    study.sources && section("Sources", study.sources.map(sourceBlock)),
    structure &&
      section("Structure", diagramFigure(context, structure.text, structure.outline), h("pre", {}, structure.text)),
    section(
      "Assumptions",
      h(
        "ul",
        {},
        assumptions(study).map((words) => h("li", {}, words)),
      ),
    ),
    section(
      "Method",
      method && [
        h("p", {}, h("strong", {}, `${method.title}. `), method.summary),
        h("p", {}, `Source: ${method.source}.`),
      ],
      meanLife && h("p", {}, h("strong", {}, "Mean life. "), MEAN_LIFE_METHOD),
      !hasCoverage && h("p", {}, "No coverage check was run for this design."),
    ),
    views.map(([title, body]) => body && section(title, body)),
    section(
      "To reproduce this",
      h("p", {}, provenance(summary), " The study, which Relbound opens as a JSON file:"),
      h("pre", { class: json.length > 6000 ? "unprinted" : "" }, json),
      json.length > 6000 && h("p", { class: "muted" }, "It is too long to print; the report's HTML file holds it."),
    ),
  );
  for (const control of article.querySelectorAll(".screen-only")) control.remove();
  for (const fold of article.querySelectorAll("details")) fold.open = true;
  for (const picture of article.querySelectorAll(".plot > svg"))
    picture.setAttribute("aria-label", picture.parentElement?.getAttribute("aria-label") ?? "");
  return article;
}

export function reportFile(article: HTMLElement, title = "Reliability report"): string {
  const policy = h("meta", {
    "http-equiv": "Content-Security-Policy",
    content: "default-src 'none'; style-src 'unsafe-inline'",
  });
  const head = [
    h("meta", { charset: "utf-8" }),
    policy,
    h("meta", { name: "viewport", content: "width=device-width, initial-scale=1" }),
    h("title", {}, title),
  ];
  const styles = `<style>${base}${results}${print}</style>`;
  return `<!doctype html>\n<html lang="en"><head>${head.map((element) => element.outerHTML).join("")}${styles}</head><body class="relbound" data-theme="light">${article.outerHTML}</body></html>\n`;
}
