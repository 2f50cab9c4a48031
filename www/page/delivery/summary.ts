// The answer for places that allow no frames: Markdown, and one image.

import { version } from "../../generated/constants.js";
import type { Analysis, Data, MeanLife, MethodInfo, Study } from "../../generated/types.js";
import { canvas, text } from "../charts/ink.js";
import { curveChart } from "../charts/plots.js";
import { svg } from "../dom.js";
import { structureText } from "../editor/structure-edits.js";
import { exact, shortened } from "../format.js";
import { exactSentence, type Headline, meanLifeHeadline, reliabilityHeadline } from "../headline.js";
import { kindOf } from "../kinds/list.js";
import { sourceSentence } from "../state/sources.js";
import { componentGrid, hasCurve } from "../views/bound.js";

export function evidenceText(data: Data, study: Study): string {
  return kindOf(data).describe(data, study);
}

/** At least one of `result` and `meanLife` is present. */
export interface Summary {
  study: Study;
  result?: Analysis;
  /** Buehler's bound, beside the default's. */
  exact?: Analysis;
  meanLife?: MeanLife;
  /** Of `result`. */
  method?: MethodInfo;
  correction: unknown;
}

export function headlines({ study, result, meanLife, method }: Summary): Headline[] {
  return [
    ...(result ? [reliabilityHeadline(result, study, method)] : []),
    ...(meanLife ? [meanLifeHeadline(meanLife, study, result?.warnings)] : []),
  ];
}

/** What it takes to get the same digits again. */
export function provenance({ result, meanLife, correction }: Summary): string {
  const run = ({ seed, draws }: Analysis | MeanLife) =>
    `seed ${seed}, ${draws === 0 ? "not simulated" : `${exact(draws)} draws`}`;
  const runs = [
    result && `method ${result.method}${correction === undefined ? "" : ` (${correction})`}, ${run(result)}`,
    meanLife && `mean life by worst-cut, ${run(meanLife)}`,
  ];
  return `Relbound ${version}, ${runs.filter(Boolean).join("; ")}.`;
}

function verdict({ goal, remarks }: Headline): string {
  return goal ? `The goal of ${goal.text} is ${goal.isMet ? "met" : "not met"}. ${remarks}` : remarks;
}

const warningsOf = (summary: Summary) =>
  headlines(summary).flatMap(({ warnings }) => warnings.map(({ message }) => message));

/** Character references, since wikis differ on backslashes. Breaking up addresses keeps them from becoming links. */
function escaped(words: string): string {
  return words
    .replace(/\s+/g, " ")
    .replace(/[\\`*_{}[\]<>#|&!~$@^=]|:(?=\S)|(?<=www)\.|^[-+]|(?<=^\d+)[.)]/gi, (sign) => `&#${sign.charCodeAt(0)};`);
}

export function markdown(summary: Summary): string {
  const { study, result } = summary;
  const { heads, rows } = result
    ? componentGrid(result)
    : { heads: ["Component"], rows: study.components.map(({ name }) => [name]) };
  const line = (cells: string[]) => `| ${cells.map(escaped).join(" | ")} |`;
  const evidence = study.components.map(({ data }) => evidenceText(data, study));
  const body = rows.map(([name = "", ...rest], index) => line([name, evidence[index] ?? "", ...rest]));
  const paragraphs = [
    `## ${escaped(study.title ?? "System reliability")}`,
    study.notes && escaped(study.notes.trim()),
    ...headlines(summary).map(
      (headline) => `${escaped(headline.words)} **${escaped(headline.number)}**. ${escaped(verdict(headline))}`,
    ),
    summary.exact && escaped(exactSentence(summary.exact, study)),
    escaped(sourceSentence(study) ?? ""),
    `Structure: ${escaped(structureText(study))}`,
    [line(["Component", "Evidence", ...heads.slice(1)]), `|${" --- |".repeat(heads.length + 1)}`, ...body].join("\n"),
    warningsOf(summary)
      .map((message) => `- ${escaped(message)}`)
      .join("\n"),
    provenance(summary),
  ];
  return `${paragraphs.filter(Boolean).join("\n\n")}\n`;
}

export function summaryImage(summary: Summary): SVGSVGElement {
  const { study, result } = summary;
  const [width, chart] = [720, result && hasCurve(result) ? curveChart(680, result, study) : undefined];
  const [headlineTop, headlineHeight] = [58, 120];
  const chartTop = 52 + headlineHeight * headlines(summary).length;
  const wrapped = (words: string, length = 106) =>
    words.match(new RegExp(`\\S.{0,${length - 1}}(?=\\s|$)|\\S{${length}}`, "g")) ?? [];
  const notes = [study.notes ?? "", sourceSentence(study) ?? "", ...warningsOf(summary), provenance(summary)].flatMap(
    (note) => wrapped(shortened(note, 600)),
  );
  const notesTop = chartTop + Number(chart?.getAttribute("height") ?? 0) + 8;
  return canvas(
    width,
    notesTop + 17 * notes.length + 10,
    text(20, 28, shortened(study.title ?? "System reliability", 60), "start", "text", {
      "font-size": 18,
      "font-weight": 600,
    }),
    headlines(summary).map((headline, index) => {
      const top = headlineTop + headlineHeight * index;
      return [
        text(20, top, shortened(headline.words, 104), "start", "text", { "font-size": 14 }),
        text(20, top + 38, shortened(headline.number, 24), "start", "accent", { "font-size": 44, "font-weight": 700 }),
        ...wrapped(shortened(verdict(headline), 180), 90).map((line, row) =>
          text(20, top + 74 + 17 * row, line, "start", "text", { "font-size": 14 }),
        ),
      ];
    }),
    chart && svg("g", { transform: `translate(20 ${chartTop})` }, chart),
    notes.map((note, row) => text(20, notesTop + 17 * row, note, "start")),
  );
}
