// Lives of units, failed or suspended, with a life model.

import type { Component, DesignComponent, LifeModel, Row } from "../../generated/types.js";
import { button, type Child, h, removeButton, select } from "../dom.js";
import { choiceInput, field } from "../editor/fields.js";
import { numberInput } from "../editor/numbers.js";
import type { Pager } from "../editor/pager.js";
import { counted, exact, figure, labelled } from "../format.js";
import { fits, listOf } from "../state/shapes.js";
import { hasEntryAge, type Path, pathText, valueAt } from "../state/work.js";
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

export function unitsIn(rows: Row[]): { failed: number; suspended: number } {
  let [failed, suspended] = [0, 0];
  for (const { time, state, count = 1 } of rows) {
    if (time === undefined || typeof count !== "number") continue;
    if (state === "suspended") suspended += count;
    else failed += count;
  }
  return { failed, suspended };
}

export function rowSummary(rows: Row[]): string {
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

/** The lists of rows whose column of entry ages was asked for, though it is still empty. */
const withEntryAges = new WeakSet<Pager>();

/** The rows alone, as combined and accelerated tests also show them. */
export function rowsEditor(
  { rows }: Pick<LifeData, "rows">,
  { context, name, path: own, pager, redraw }: Editing,
  more?: Child,
): Child {
  const { store } = context;
  const path: Path = [...own, "rows"];
  const current = () => (valueAt(store.study, path) as Row[] | undefined) ?? [];
  const hasIntervals = pager.page(rows).some(([row]) => row.state === "failed-between");
  const hasEntries = withEntryAges.has(pager) || rows.some(hasEntryAge);
  const line = ([row, at]: [Row, number]) => {
    const named = (label: string) => ({ "aria-label": `${label} in row ${at + 1} of ${name}` });
    const takesEntry = (state: string) => state === "failed" || state === "suspended";
    // An entry age and a last inspection are both `from`, and one must not turn into the other.
    const setState = (state: string) =>
      store.set([...path, at], {
        ...current()[at],
        state,
        from: takesEntry(state) && takesEntry(row.state) ? current()[at]?.from : undefined,
      });
    const from = (label: string, placeholder?: string) =>
      numberInput(context, [...path, at, "from"], "time", { ...named(label), placeholder });
    const cells = [
      ...(hasEntries ? [(takesEntry(row.state) || hasEntryAge(row)) && from("Entry age", "new")] : []),
      ...(hasIntervals ? [row.state === "failed-between" && from("Last inspected")] : []),
      numberInput(context, [...path, at, "time"], "time", named("Time")),
      select(STATES, row.state, setState, { ...named("State"), "data-path": pathText([...path, at, "state"]) }),
      numberInput(context, [...path, at, "count"], "count", { ...named("Count"), placeholder: "1" }),
      removeButton(`row ${at + 1} of ${name}`, () =>
        store.set(
          path,
          current().filter((_, other) => other !== at),
        ),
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
  const showEntries = () => {
    withEntryAges.add(pager);
    redraw();
    context.root.querySelector<HTMLElement>(`[data-path="${pathText(path)}"] input`)?.focus();
  };
  const entries = button("Add entry ages", showEntries, { class: "link", "aria-label": `Add entry ages to ${name}` });
  const heads = [
    ...(hasEntries ? [["Entry age", explain("entry age")]] : []),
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
    h("div", { class: "actions" }, button("Add row", add), more, !hasEntries && entries),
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

export function rowsListing({ rows }: Pick<LifeData, "rows">, name: string): Child {
  const lines = rows.map(({ time, from, state, count = 1 }) => [
    from === undefined
      ? String(time)
      : state === "failed-between"
        ? `${from} to ${time}`
        : `${time}, watched from ${from}`,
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
    listing: rowsListing,
  },
  blank: { rows: [{ state: "failed" } as Row] },
  describe({ model, shape, location, rows, stopped }) {
    const given = labelled(", known shape", shape) + labelled(", location", location);
    return `${LIFE_MODELS[model ?? "weibull"]}${given}: ${rowSummary(rows)}${rows.some(hasEntryAge) ? ", with entry ages" : ""}${stopped ? `, ${stopped}-terminated` : ""}`;
  },
  assumptions: ({ shape, location, rows }) => [
    "Each life model is right over all the times that the answer uses, and units were suspended for reasons unrelated to their health.",
    ...(rows.some(hasEntryAge)
      ? ["A unit's entry age is unrelated to its health, and one that failed before it went unrecorded."]
      : []),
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
