// The fields for a component's repairs.

import type { Component, Measure, RepairData } from "../../generated/types.js";
import type { Context } from "../context.js";
import { button, type Child, h } from "../dom.js";
import { counted } from "../format.js";
import { chooseImport } from "../imports/choosing.js";
import { type Cell, summaryCell } from "../kinds/cells.js";
import { isMeanAlone, type Path, pathText, withValue } from "../state/work.js";
import { choiceInput, field } from "./fields.js";
import { numberInput, timesInput } from "./numbers.js";

const MODELS: [string, string][] = [
  ["gamma", "Gamma"],
  ["lognormal", "Lognormal"],
  ["exponential", "Exponential"],
];

function repairSummary({ times, count }: RepairData = {}): string {
  const repairs = times?.length ?? count;
  return typeof repairs === "number" ? counted(repairs, "repair") : "repairs";
}

/** A mean alone is typed in the table, and is taken as certain. Measured repairs are in the details. */
export function repairCell({ repair }: Component): Cell {
  if (repair && !isMeanAlone(repair)) return summaryCell("MTTR", (component) => repairSummary(component.repair));
  return {
    label: "MTTR",
    path: ["repair", "mean"],
    measure: "time",
    get: (component) => component.repair?.mean,
    set: (component, mean) => withValue(component, mean === undefined ? ["repair"] : ["repair", "mean"], mean),
  };
}

export function repairFields(context: Context, { name, repair }: Component, index: number): Child {
  const { store } = context;
  const path: Path = ["components", index, "repair"];
  const number = (label: string, key: string, measure: Measure) =>
    field(label, numberInput(context, [...path, key], measure));
  return [
    h(
      "div",
      { class: "fields", "data-path": pathText(path) },
      field("Repair times", timesInput(context, [...path, "times"], { placeholder: "1.2 0.8 2.5" }), undefined, "wide"),
      field("Repair distribution", choiceInput(store, [...path, "model"], MODELS)),
    ),
    h(
      "div",
      { class: "fields" },
      number("or their mean (MTTR)", "mean", "time"),
      number("count", "count", "count"),
      number("standard deviation", "sd", "time"),
    ),
    h(
      "div",
      { class: "actions" },
      button("Import repairs…", () => chooseImport(context, { index, content: "repair" })),
      repair &&
        button("Remove repairs", () => store.set(path, undefined), { "aria-label": `Remove repairs of ${name}` }),
      h("span", { class: "muted" }, "A mean with no count is taken as certain."),
    ),
  ];
}
