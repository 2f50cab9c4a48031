// Lives of units, failed or suspended, with a life model.

import type { Component, DesignComponent, LifeModel, Row } from "../../generated/types.js";
import { button, type Child, h, select } from "../dom.js";
import { choiceInput, field } from "../editor/fields.js";
import { numberInput } from "../editor/numbers.js";
import { counted, exact, figure, labelled } from "../format.js";
import { fits, listOf } from "../state/shapes.js";
import { type Path, pathText, valueAt } from "../state/work.js";
import { explain } from "../terms.js";
import { plainTable } from "../views/table.js";
import { choiceCell, summaryCell } from "./cells.js";
import {
  CERTAIN_VALUES,
  type DataOf,
  type Editing,
  type EvidenceKind,
  MOST_LISTED_ROWS,
  TERMINATIONS,
} from "./kind.js";

type LifeData = DataOf<"life">;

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
  ["failed-before", "Failed before (left censored)"],
  ["failed-between", "Failed between (interval)"],
];

function unitsIn(rows: Row[]): { failed: number; suspended: number } {
  let [failed, suspended] = [0, 0];
  for (const { time, state, count = 1 } of rows) {
    if (time === undefined || typeof count !== "number") continue;
    if (state === "suspended") suspended += count;
    else failed += count;
  }
  return { failed, suspended };
}

function rowSummary(rows: Row[]): string {
  const { failed, suspended } = unitsIn(rows);
  return `${counted(failed, "failure")}, ${counted(suspended, "suspension")}`;
}

const unitsOf = ({ data }: Component) => unitsIn((data as LifeData).rows);
const CELLS = {
  amount: summaryCell("Lives", (component) => {
    const { failed, suspended } = unitsOf(component);
    return failed + suspended > 0 ? counted(failed + suspended, "unit") : "Enter lives";
  }),
  failures: summaryCell("Failures", (component) => unitsOf(component).failed),
  model: choiceCell("Distribution", "model", Object.entries(LIFE_MODELS)),
};

/** The rows alone, as a combined test also shows them. */
export function rowsEditor(
  { rows }: LifeData,
  { context, name, path: own, pager, redraw }: Editing,
  more?: Child,
): Child {
  const { store } = context;
  const path: Path = [...own, "rows"];
  const current = () => (valueAt(store.study, path) as Row[] | undefined) ?? [];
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
              numberInput(context, [...path, at, "from"], "time", named("Last inspected")),
          ]
        : []),
      numberInput(context, [...path, at, "time"], "time", named("Time")),
      select(STATES, row.state, setState, { ...named("State"), "data-path": pathText([...path, at, "state"]) }),
      numberInput(context, [...path, at, "count"], "count", { ...named("Count"), placeholder: "1" }),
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
    ...(hasIntervals ? ["Last inspected"] : []),
    "Time",
    ["State", explain("suspended")],
    "Count",
    h("span", { class: "unseen" }, "Remove"),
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
    h("div", { class: "actions" }, button("Add row", add), more),
  ];
}

export function testEnd({ context, path }: Editing): HTMLElement {
  return field(
    "Test end",
    choiceInput(context.store, [...path, "stopped"], [["", "As the rows imply"], ...TERMINATIONS]),
  );
}

function editor(data: LifeData, editing: Editing): Child {
  const [{ model = "weibull", shape }, { context, name, path, importRows }] = [data, editing];
  const at = (key: string): Path => [...path, key];
  const shapeBox = numberInput(context, at("shape"), "number", {
    placeholder: "fitted",
    "aria-label": `Known shape β of ${name}`,
  });
  return [
    rowsEditor(data, editing, button("Import lives…", importRows)),
    h(
      "div",
      { class: "fields" },
      (model === "weibull" || shape !== undefined) && field("Known shape β", shapeBox, explain("Weibayes")),
      field("Known location γ", numberInput(context, at("location"), "time", { placeholder: "0" })),
      testEnd(editing),
    ),
  ];
}

function listing(data: LifeData, name: string): Child {
  const lines = data.rows.map(({ time, from, state, count = 1 }) => [
    from === undefined ? String(time) : `${from} to ${time}`,
    state.replace("-", " "),
    exact(count),
  ]);
  return h(
    "div",
    { class: "block long" },
    h("h3", {}, `Lives of ${name}`),
    plainTable(`Lives of ${name}`, { heads: ["Time", "State", "Count"], rows: lines, isText: true }, MOST_LISTED_ROWS),
  );
}

function describeTest(part: DesignComponent): string {
  const units = part.units ?? part.cohorts?.reduce((sum, { units }) => sum + units, 0) ?? 0;
  const stop = part.stopAtFailure
    ? `, to failure ${part.stopAtFailure}`
    : part.stopAtTime
      ? `, to time ${figure(part.stopAtTime)}`
      : "";
  return `${counted(units, "unit")}${part.cohorts ? ` in ${part.cohorts.length} groups` : ""}${part.inspections ? ", inspected" : ""}${stop}`;
}

const hasKnownShape = ({ shape }: DesignComponent) => shape !== undefined;

export const life: EvidenceKind<LifeData> = {
  forms: [{ id: "life", label: "Life data", cells: () => CELLS }],
  hasTime: () => true,
  isTested: true,
  hasLives: () => true,
  reimported: (old, { rows }) => ({ ...old, stopped: undefined, rows }),
  shape: { rows: listOf(fits) },
  details: {
    reading: { content: "life" },
    count: ({ rows }) => rows.length,
    summary: ({ rows }) => rowSummary(rows),
    editor,
    listing,
  },
  blank: { rows: [{ state: "failed" } as Row] },
  describe({ model, shape, location, rows, stopped }) {
    const given = labelled(", known shape", shape) + labelled(", location", location);
    return `${LIFE_MODELS[model ?? "weibull"]}${given}: ${rowSummary(rows)}${stopped ? `, ${stopped}-terminated` : ""}`;
  },
  assumptions: ({ shape, location }) => [
    "Each life model is right over all the times that the answer uses, and units were suspended for reasons unrelated to their health.",
    ...((shape ?? location) === undefined ? [] : [CERTAIN_VALUES]),
  ],
  describeTest,
  planUnit: ({ shape }) => (shape === undefined ? "needs a known shape to be planned" : "units on test"),
  planColumns: [
    { label: "Cost of time", path: ["timeCost"], appliesTo: hasKnownShape, placeholder: "0" },
    { label: "Longest test", path: ["maxTime"], measure: "time", appliesTo: hasKnownShape, placeholder: "auto" },
  ],
  isFixedInPlan: (part) => !hasKnownShape(part),
};
