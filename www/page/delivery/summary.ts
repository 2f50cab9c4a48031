// The answer for places that allow no frames: Markdown, and one image.

import { version } from "../../generated/constants.js";
import type { Analysis, Data, MethodInfo, Study } from "../../generated/types.js";
import { canvas, text } from "../charts/ink.js";
import { curveChart } from "../charts/plots.js";
import { svg } from "../dom.js";
import { structureText } from "../editor/structure-edits.js";
import { exact, floorReliability, nearReliability, shortened } from "../format.js";
import { kindOf } from "../kinds/list.js";
import { sourceSentence } from "../state/sources.js";
import { sentenceOf } from "../views/answer.js";
import { componentGrid, hasCurve } from "../views/bound.js";

export function evidenceText(data: Data, study: Study): string {
  return kindOf(data).describe(data, study);
}

/** What it takes to get the same digits again. */
export function provenance({ method, seed, draws }: Analysis, correction: unknown): string {
  return `Relbound ${version}, method ${method}${correction === undefined ? "" : ` (${correction})`}, seed ${seed}, ${draws === 0 ? "not simulated" : `${exact(draws)} draws`}.`;
}

export interface Summary {
  study: Study;
  result: Analysis;
  method?: MethodInfo;
  correction: unknown;
}

function verdict({ study, result }: Summary): string {
  return study.goal === undefined
    ? ""
    : `The goal of ${exact(study.goal)} is ${result.meetsGoal ? "met" : "not met"}. `;
}

/** Character references, since wikis differ on backslashes. Breaking up addresses keeps them from becoming links. */
function escaped(words: string): string {
  return words
    .replace(/\s+/g, " ")
    .replace(/[\\`*_{}[\]<>#|&!~$@^=]|:(?=\S)|(?<=www)\.|^[-+]|(?<=^\d+)[.)]/gi, (sign) => `&#${sign.charCodeAt(0)};`);
}

export function markdown(summary: Summary): string {
  const { study, result, method, correction } = summary;
  const { heads, rows } = componentGrid(result);
  const line = (cells: string[]) => `| ${cells.map(escaped).join(" | ")} |`;
  const evidence = study.components.map(({ data }) => evidenceText(data, study));
  const body = rows.map(([name = "", ...rest], index) => line([name, evidence[index] ?? "", ...rest]));
  const paragraphs = [
    `## ${escaped(study.title ?? "System reliability")}`,
    study.notes && escaped(study.notes.trim()),
    `${escaped(sentenceOf(result, study, method))} **${floorReliability(result.unreliability.upper, study.goal)}**. ${verdict(summary)}The estimate is ${nearReliability(result.unreliability.estimate)}.`,
    escaped(sourceSentence(study) ?? ""),
    `Structure: ${escaped(structureText(study))}`,
    [line(["Component", "Evidence", ...heads.slice(1)]), `|${" --- |".repeat(heads.length + 1)}`, ...body].join("\n"),
    result.warnings.map(({ message }) => `- ${escaped(message)}`).join("\n"),
    provenance(result, correction),
  ];
  return `${paragraphs.filter(Boolean).join("\n\n")}\n`;
}

export function summaryImage(summary: Summary): SVGSVGElement {
  const { study, result, method, correction } = summary;
  const [width, chart] = [720, hasCurve(result) ? curveChart(680, result, study) : undefined];
  const chartTop = 160;
  const wrapped = (words: string) => words.match(/\S.{0,105}(?=\s|$)|\S{106}/g) ?? [];
  const notes = [
    study.notes ?? "",
    sourceSentence(study) ?? "",
    ...result.warnings.map(({ message }) => message),
    provenance(result, correction),
  ].flatMap((note) => wrapped(shortened(note, 600)));
  const notesTop = chartTop + Number(chart?.getAttribute("height") ?? 0) + 8;
  return canvas(
    width,
    notesTop + 17 * notes.length + 10,
    text(20, 28, shortened(study.title ?? "System reliability", 60), "start", "text", {
      "font-size": 18,
      "font-weight": 600,
    }),
    text(20, 58, shortened(sentenceOf(result, study, method), 104), "start", "text", { "font-size": 14 }),
    text(20, 96, floorReliability(result.unreliability.upper, study.goal), "start", "accent", {
      "font-size": 44,
      "font-weight": 700,
    }),
    text(
      20,
      136,
      `${verdict(summary)}The estimate is ${nearReliability(result.unreliability.estimate)}.`,
      "start",
      "text",
      { "font-size": 14 },
    ),
    chart && svg("g", { transform: `translate(20 ${chartTop})` }, chart),
    notes.map((note, row) => text(20, notesTop + 17 * row, note, "start")),
  );
}
