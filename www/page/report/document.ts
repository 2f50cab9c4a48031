// One printable, self-contained report: two pages to sign, and then the attachments that were chosen.

import type { Study } from "../../generated/types.js";
import { headlines, provenance, type Summary, titleOf } from "../delivery/summary.js";
import { type Child, h } from "../dom.js";
import { counted } from "../format.js";
import { findingSentence } from "../headline.js";
import { sourceSentence } from "../state/sources.js";
import base from "../styles/base.css";
import print from "../styles/report.css";
import results from "../styles/results.css";
import { answerOf, exactLine, methodWords } from "../views/answer.js";
import { methodAccount } from "../views/bound.js";
import { warningList } from "../views/parts.js";
import { PHASES, phaseGrid } from "../views/phases.js";
import { plainTable } from "../views/table.js";
import { componentTable, requirements, testTable } from "./inputs.js";

export interface Signature {
  author: string;
  revision: string;
  date: string;
}

export interface Contents {
  summary: Summary;
  diagram: Child;
  /** The bounds of all the designs, which stand under the claim. */
  alternatives: Child;
  attachments: { title: string; body: Child }[];
  /** With its alternatives. */
  whole: Study;
  signature: Signature;
}

const MEAN_LIFE_METHODS = {
  approximate:
    "Draws every component's life distribution, with one more failure in the worst minimal cut set, and integrates the " +
    "system's reliability over all time for each draw. It is Relbound's own construction. It has no proof; its coverage is measured by simulation.",
  exact:
    "One failure rate was tested, so this is its chi-squared bound, put through the structure and integrated over all time. That bound is exact.",
  prediction: "The system's reliability, from the known failure rates, is integrated over all time.",
};

const section = (title: string, ...body: Child[]): HTMLElement =>
  h("section", { class: "stack" }, h("h2", {}, title), body);

function claim(summary: Summary): Child {
  const { study, result, method } = summary;
  const all = headlines(summary);
  const count = all.flatMap(({ warnings }) => warnings).length;
  const more = (index: number) => (index === 0 && result ? methodWords(method, result) : "");
  return h(
    "section",
    { class: "stack answer" },
    all.map((headline, index) =>
      answerOf({ ...headline, warnings: [] }, index === 0, more(index), sourceSentence(study)),
    ),
    summary.exact && exactLine(summary.exact, study),
    count > 0 &&
      h(
        "p",
        { class: "warnings" },
        `Read this with the ${count === 1 ? "warning" : counted(count, "warning")} listed above the signature.`,
      ),
  );
}

function methods(summary: Summary): Child {
  const { result, meanLife, method, findings } = summary;
  const paragraph = (
    title: string,
    account: string,
    bound: { basis: string; confidence: number },
    finding?: Summary["findings"]["result"],
  ) => {
    const unchecked = bound.basis === "approximate" && "No coverage check was run for this design.";
    return h(
      "p",
      {},
      h("strong", {}, `${title}. `),
      account,
      " ",
      finding ? findingSentence(finding, bound.confidence) : unchecked,
    );
  };
  return [
    result &&
      method &&
      paragraph(
        result.basis === "prediction" ? "Reliability" : method.title,
        methodAccount(method, result, summary.study),
        result,
        findings.result,
      ),
    meanLife && paragraph("Mean life", MEAN_LIFE_METHODS[meanLife.basis], meanLife, findings.meanLife),
    h("p", {}, "To reproduce this: ", provenance(summary)),
  ];
}

/** It repeats the claim, since it stands on another page. */
function signOff(summary: Summary, { author, revision, date }: Signature, attached: string[]): Child {
  const line = (label: string, value = "") => h("div", {}, h("dt", {}, label), h("dd", {}, value));
  return h(
    "section",
    { class: "stack sign-off" },
    h("h2", {}, "Sign-off"),
    h(
      "p",
      {},
      h("strong", {}, `${titleOf(summary)}. `),
      headlines(summary).map(({ words, number }) => `${words} ${number}. `),
    ),
    attached.length > 0 && h("p", {}, `Attached: ${attached.join("; ")}.`),
    h("dl", {}, line("Author", author), line("Revision", revision), line("Date", date), line("Signature")),
  );
}

export function reportOf({ summary, diagram, alternatives, attachments, whole, signature }: Contents): HTMLElement {
  const { study } = summary;
  const warnings = headlines(summary).flatMap((headline) => headline.warnings);
  const about = ["Reliability report", signature.revision && `revision ${signature.revision}`, signature.date]
    .filter(Boolean)
    .join(", ");
  const drafted = h(
    "article",
    { class: "report stack" },
    h(
      "header",
      { class: "stack" },
      h("p", { class: "muted" }, about),
      h("h1", {}, titleOf(summary)),
      study.notes && h("p", {}, study.notes),
    ),
    claim(summary),
    summary.result?.phases &&
      section(PHASES, plainTable(PHASES, phaseGrid(summary.result, study), summary.result.phases.length)),
    alternatives && section("Alternatives", alternatives),
    section("Block diagram", h("div", { class: "stack uncaptioned" }, diagram)),
    section("Inputs", requirements(study), componentTable("Components", study.components, study), testTable(study)),
    h(
      "div",
      { class: "stack terms" },
      section(
        "Assumptions",
        h(
          "ul",
          {},
          summary.assumptions.map((words) => h("li", {}, words)),
        ),
      ),
      section("Warnings", warningList(warnings) || h("p", {}, "There are none.")),
      section("Method", methods(summary)),
      signOff(
        summary,
        signature,
        attachments.map(({ title }) => title),
      ),
    ),
    attachments.length > 0 &&
      h(
        "div",
        { class: "stack attachments" },
        attachments.map(({ title, body }) => section(title, body)),
      ),
  );
  // A copy, since the same parts serve every choice of attachments.
  const article = drafted.cloneNode(true) as HTMLElement;
  for (const control of article.querySelectorAll(".screen-only")) control.remove();
  for (const fold of article.querySelectorAll("details")) fold.open = true;
  for (const picture of article.querySelectorAll(".plot > svg"))
    picture.setAttribute("aria-label", picture.parentElement?.getAttribute("aria-label") ?? "");
  const json = h("pre", {}, JSON.stringify(whole));
  article.append(
    h("details", { class: "unprinted" }, h("summary", {}, "The study, which Relbound opens as a JSON file"), json),
  );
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
