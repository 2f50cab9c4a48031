// The answer for places that allow no frames: Markdown, and one image.

import { version } from "../../generated/constants.js";
import type { Analysis, Data, MeanLife, MethodInfo, Study } from "../../generated/types.js";
import { canvas, text } from "../charts/ink.js";
import { curveChart } from "../charts/plots.js";
import { svg } from "../dom.js";
import { exact, shortened, withLabels } from "../format.js";
import {
  exactSentence,
  type Finding,
  goalWords,
  type Headline,
  meanLifeHeadline,
  reliabilityHeadline,
} from "../headline.js";
import { kindOf } from "../kinds/list.js";
import { sourceSentence } from "../state/sources.js";
import { componentGrid, hasCurve } from "../views/bound.js";
import { testGrid } from "../views/levels.js";

export function evidenceText(data: Data, study: Study): string {
  return kindOf(data).describe(data, study);
}

/** At least one of `result` and `meanLife` is present. */
export interface Summary {
  study: Study;
  structure: string;
  assumptions: string[];
  result?: Analysis;
  /** Buehler's bound, beside the default's. */
  exact?: Analysis;
  meanLife?: MeanLife;
  /** Of `result`. */
  method?: MethodInfo;
  correction: unknown;
  /** What coverage checks found of each. */
  findings: { result?: Finding; meanLife?: Finding };
  /** Its name, where the study has alternatives. */
  design?: string;
}

export function headlines({ study, result, meanLife, method, findings }: Summary): Headline[] {
  return [
    ...(result ? [reliabilityHeadline(result, study, method, findings.result)] : []),
    ...(meanLife ? [meanLifeHeadline(meanLife, study, result?.warnings, findings.meanLife)] : []),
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
  return goal ? `${goalWords(goal)}. ${remarks}` : remarks;
}

const warningsOf = (summary: Summary) =>
  headlines(summary).flatMap(({ doubt, warnings }) =>
    [doubt ?? [], warnings.map(({ message }) => withLabels(message))].flat(),
  );

export function titleOf({ study, design }: Summary): string {
  return `${study.title ?? "System reliability"}${design ? `: ${design}` : ""}`;
}

/** Character references, since wikis differ on backslashes. Breaking up addresses keeps them from becoming links. */
function escaped(words: string): string {
  return words.replace(/\s+/g, " ").replace(/[\\`*_{}[\]<>#|&!~$@^=]|:(?=\S)|(?<=www)\./gi, reference);
}

const reference = (sign: string) => `&#${sign.charCodeAt(0)};`;

/** For text that starts a line, where it could be taken for an item of a list. */
function opening(words: string): string {
  return escaped(words.trim()).replace(/^[-+]|(?<=^\d+)[.)](?= |$)/, reference);
}

export function markdown(summary: Summary): string {
  const { study, result } = summary;
  const { heads, rows } = result
    ? componentGrid(result, study)
    : { heads: ["Component"], rows: study.components.map(({ name }) => [name]) };
  const line = (cells: string[]) => `| ${cells.map(escaped).join(" | ")} |`;
  const evidence = study.components.map(({ data }) => evidenceText(data, study));
  const body = rows.map(([name = "", ...rest], index) => line([name, evidence[index] ?? "", ...rest]));
  const paragraphs = [
    `## ${escaped(titleOf(summary))}`,
    study.notes && opening(study.notes),
    ...headlines(summary).map(
      (headline) => `${escaped(headline.words)} **${escaped(headline.number)}**. ${escaped(verdict(headline))}`,
    ),
    summary.exact && escaped(exactSentence(summary.exact, study)),
    escaped(sourceSentence(study) ?? ""),
    `Structure: ${escaped(summary.structure)}`,
    [line(["Component", "Evidence", ...heads.slice(1)]), `|${" --- |".repeat(heads.length + 1)}`, ...body].join("\n"),
    testGrid(study)
      .rows.map(([of, evidence]) => `- ${opening(`${of}: ${evidence}.`)}`)
      .join("\n"),
    warningsOf(summary)
      .map((message) => `- ${opening(message)}`)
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
    text(20, 28, shortened(titleOf(summary), 60), "start", "text", {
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
