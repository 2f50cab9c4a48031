// The fields for a component's repairs.

import type { RepairData } from "../../generated/types.js";
import type { Context } from "../context.js";
import { button, type Child, h } from "../dom.js";
import { counted } from "../format.js";
import { chooseImport } from "../imports/choosing.js";
import { type Path, pathText, typedNumber } from "../state/work.js";
import { choiceInput, field, input, numberInput } from "./fields.js";

export function repairSummary({ times, count, mean }: RepairData): string {
  const repairs = times?.length ?? count;
  return typeof repairs === "number"
    ? counted(repairs, "repair")
    : mean === undefined
      ? "repairs"
      : `known mean repair time ${mean}`;
}

export function repairFields(context: Context, repair: RepairData, index: number): Child {
  const { store } = context;
  const path: Path = ["components", index, "repair"];
  const setTimes = (text: string) => {
    const times = text
      .split(/[\s;]+|,(?=\s|$)/)
      .map(typedNumber)
      .filter((time) => time !== undefined);
    store.set([...path, "times"], times.length > 0 ? times : undefined, true);
  };
  const times = input(repair.times?.join(" "), setTimes, {
    "data-path": pathText([...path, "times"]),
    placeholder: "1.2 0.8 2.5",
  });
  const models: [string, string][] = [
    ["gamma", "Gamma"],
    ["lognormal", "Lognormal"],
    ["exponential", "Exponential"],
  ];
  const number = (label: string, key: string) => field(label, numberInput(store, [...path, key]));
  return [
    h(
      "div",
      { class: "fields", "data-path": pathText(path) },
      field("Repair times", times, undefined, "wide"),
      field("Model", choiceInput(store, [...path, "model"], models)),
    ),
    h(
      "div",
      { class: "fields" },
      number("or their count", "count"),
      number("mean", "mean"),
      number("and standard deviation", "sd"),
    ),
    h(
      "div",
      { class: "actions" },
      button("Import repairs…", () => chooseImport(context, { index, content: "repair" })),
      button("Remove repairs", () => store.set(path, undefined)),
    ),
  ];
}
