// The fields for each kind of evidence, and for repairs.

import type { Component, LifeModel, RepairData, Row } from "../../generated/types.js";
import type { Context } from "../context.js";
import { button, type Child, h, select } from "../dom.js";
import { counted } from "../format.js";
import { chooseImport } from "../imports/choosing.js";
import { type Path, pathText, typedNumber } from "../state/work.js";
import { explain } from "../terms.js";
import { choiceInput, field, input, numberInput } from "./fields.js";
import type { Pager } from "./pager.js";

export const LIFE_MODELS: Record<LifeModel, string> = {
  weibull: "Weibull",
  exponential: "Exponential",
  lognormal: "Lognormal",
  gamma: "Gamma",
  normal: "Normal",
  logistic: "Logistic",
  loglogistic: "Loglogistic",
};

const STATES: [string, string][] = [
  ["failed", "Failed"],
  ["suspended", "Suspended"],
  ["failed-before", "Failed before"],
  ["failed-between", "Failed between"],
];

export function rowSummary(rows: Row[]): string {
  let [failed, suspended] = [0, 0];
  for (const { time, state, count = 1 } of rows) {
    if (time === undefined || typeof count !== "number") continue;
    if (state === "suspended") suspended += count;
    else failed += count;
  }
  return `${counted(failed, "failure")}, ${counted(suspended, "suspension")}`;
}

/** The fields that fit on the component's own line. */
export function evidenceFields({ store }: Context, { name, data }: Component, index: number): Child {
  const at = (key: string): Path => ["components", index, "data", key];
  const named = (label: string) => ({ "aria-label": `${label} of ${name}` });
  const number = (label: string, key: string, placeholder?: string) =>
    field(label, numberInput(store, at(key), { ...named(label), placeholder }));
  const choice = (label: string, key: string, choices: [string, string][]) =>
    field(label, choiceInput(store, at(key), choices, named(label)));
  switch (data.kind) {
    case "pass-fail":
      return [number("Trials", "trials"), number("Failures", "failures")];
    case "exposure":
      return [
        number("Total time", "time"),
        number("Failures", "failures"),
        choice("Ended at", "stopped", [
          ["time", "a time"],
          ["failure", "a failure"],
        ]),
      ];
    case "life":
      return [
        choice("Model", "model", Object.entries(LIFE_MODELS)),
        ((data.model ?? "weibull") === "weibull" || data.shape !== undefined) &&
          number("Known shape", "shape", "fitted"),
      ];
    case "known":
      return [number("Reliability", "reliability"), number("or 1 − R", "unreliability"), number("or rate", "rate")];
  }
}

export function lifeRows(
  context: Context,
  name: string,
  rows: Row[],
  index: number,
  pager: Pager,
  redraw: () => void,
): Child {
  const { store } = context;
  const path: Path = ["components", index, "data", "rows"];
  const current = () => (store.study.components[index]?.data as { rows: Row[] } | undefined)?.rows ?? [];
  const hasIntervals = pager.page(rows).some(([row]) => row.state === "failed-between" || row.from !== undefined);
  const line = ([row, at]: [Row, number]) => {
    const named = (label: string) => ({ "aria-label": `${label} in row ${at + 1} of ${name}` });
    const setState = (state: string) =>
      store.set([...path, at], {
        ...current()[at],
        state,
        from: state === "failed-between" ? current()[at]?.from : undefined,
      });
    const cells = [
      ...(hasIntervals
        ? [
            (row.state === "failed-between" || row.from !== undefined) &&
              numberInput(store, [...path, at, "from"], named("From")),
          ]
        : []),
      numberInput(store, [...path, at, "time"], named("Time")),
      select(STATES, row.state, setState, { ...named("State"), "data-path": pathText([...path, at, "state"]) }),
      numberInput(store, [...path, at, "count"], { ...named("Count"), placeholder: "1" }),
      button(
        "×",
        () =>
          store.set(
            path,
            current().filter((_, other) => other !== at),
          ),
        { class: "quiet", "aria-label": `Remove row ${at + 1} of ${name}` },
      ),
    ];
    return h(
      "tr",
      {},
      cells.map((cell) => h("td", {}, cell)),
    );
  };
  const add = () => {
    pager.goTo(rows.length);
    store.set(path, [...current(), { state: "failed" }]);
    context.root.querySelector<HTMLElement>(`[data-path="${pathText([...path, rows.length, "time"])}"]`)?.focus();
  };
  const heads = [
    ...(hasIntervals ? ["From"] : []),
    "Time",
    ["State", explain("suspended")],
    "Count",
    h("span", { class: "unseen" }, "Remove"),
  ];
  const stops: [string, string][] = [
    ["", "as the rows imply"],
    ["time", "a time"],
    ["failure", "a failure"],
  ];
  return [
    h(
      "div",
      { class: "table-box", "data-path": pathText(path) },
      h(
        "table",
        { class: "inputs" },
        h(
          "thead",
          {},
          h(
            "tr",
            {},
            heads.map((head) => h("th", {}, head)),
          ),
        ),
        h("tbody", {}, pager.page(rows).map(line)),
      ),
    ),
    pager.controls(rows.length, `rows of ${name}`, redraw),
    h(
      "div",
      { class: "actions" },
      button("Add row", add),
      button("Import lives…", () => chooseImport(context, { index, content: "life" })),
    ),
    h(
      "div",
      { class: "fields" },
      field("Test ended at", choiceInput(store, ["components", index, "data", "stopped"], stops)),
      field(
        "Failure-free time (location)",
        numberInput(store, ["components", index, "data", "location"], { placeholder: "0" }),
      ),
    ),
  ];
}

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
