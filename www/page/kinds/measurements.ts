// A sample of measurements, as margins and stress and strength both hold one.

import type { MeasurementModel, Measurements } from "../../generated/types.js";
import { type Child, h } from "../dom.js";
import { field } from "../editor/fields.js";
import { numberInput, timesInput } from "../editor/numbers.js";
import { counted, exact, labelled } from "../format.js";
import { pathText } from "../state/work.js";
import { type Cell, choiceCell } from "./cells.js";
import { type Editing, MOST_LISTED_ROWS } from "./kind.js";

const MODELS: Record<MeasurementModel, string> = { normal: "Normal", lognormal: "Lognormal" };
const SUMMARIES: [keyof Measurements, string, MeasurementModel][] = [
  ["mean", "mean", "normal"],
  ["sd", "standard deviation", "normal"],
  ["logMean", "mean of ln", "lognormal"],
  ["logSd", "deviation of ln", "lognormal"],
];

export const MODEL_CELL: Cell = choiceCell("Distribution", "model", Object.entries(MODELS));
export const modelName = (model: MeasurementModel = "normal"): string => MODELS[model];

export function sizeOf({ values, count }: Measurements): number {
  return values?.length ?? (typeof count === "number" ? count : 0);
}

export function sampleText(sample: Measurements): string {
  const summary = SUMMARIES.map(([key, label]) => labelled(`, ${label}`, sample[key] as number | undefined));
  return `${counted(sizeOf(sample), "measurement")}${summary.join("")}`;
}

/** `editing.path` is the sample's own. */
export function sampleFields(
  title: string,
  sample: Measurements,
  model: MeasurementModel = "normal",
  { context, path, name }: Editing,
): Child {
  const named = (label: string) => ({ "aria-label": `${title}: ${label}, of ${name}` });
  const values = timesInput(context, [...path, "values"], { placeholder: "12.1 13.4 11.8" });
  // A value left from the other model stays in sight, since it is an error.
  const summaries = SUMMARIES.filter(([key, , own]) => own === model || sample[key] !== undefined);
  return [
    h("div", { class: "fields", "data-path": pathText(path) }, field(title, values, undefined, "whole")),
    h(
      "div",
      { class: "fields" },
      field("or their count", numberInput(context, [...path, "count"], "count", named("or their count"))),
      summaries.map(([key, label]) => field(label, numberInput(context, [...path, key], "number", named(label)))),
    ),
  ];
}

/** For the report. Nothing for a summary, which the table of inputs has in full. */
export function valuesListing(title: string, values: number[] | undefined): Child {
  if (!values) return undefined;
  const more = values.length > MOST_LISTED_ROWS ? `, … (${exact(values.length)} in all)` : "";
  const listed = `${values.slice(0, MOST_LISTED_ROWS).join(", ")}${more}`;
  return h("div", { class: "block long" }, h("h3", {}, title), h("p", {}, listed));
}
