// Several tests of one component, under one model.

import type { CombinedTest, Component, Data, DesignComponent, Study, TestData } from "../../generated/types.js";
import { button, type Child, h, removeButton } from "../dom.js";
import { cellField } from "../editor/cell-fields.js";
import { choiceInput, field, textInput } from "../editor/fields.js";
import { numberInput } from "../editor/numbers.js";
import { counted, labelled } from "../format.js";
import { type Holder, SET_ASIDE } from "../state/parts.js";
import { fits, isDataOf, isText, listOf } from "../state/shapes.js";
import { isSame, pathText, valueAt, withValue } from "../state/work.js";
import { explain } from "../terms.js";
import { choiceCell, summaryCell } from "./cells.js";
import { exposure } from "./exposure.js";
import type { DataOf, Editing, EvidenceKind, Wrapping } from "./kind.js";
import { LIFE_MODELS, life, rowsEditor, testEnd } from "./life.js";
import { passFail } from "./pass-fail.js";
import { quoted } from "./quoted.js";

type Combined = DataOf<"combined">;

const COMBINABLE = { "pass-fail": passFail, exposure, life, quoted } as Record<TestData["kind"], EvidenceKind>;
const MODELS: [string, string][] = [["", "Automatic"], ...Object.entries(LIFE_MODELS)];

const CELLS = {
  amount: summaryCell("Tests", ({ data }: Component) => counted((data as Combined).tests.length, "test")),
  model: choiceCell("Distribution", "model", MODELS),
};

const titleOf = ({ name }: CombinedTest, index: number) => name || `test ${index + 1}`;
const hasLives = ({ tests }: Combined) => tests.some(({ data }) => data.kind === "life");

function setTests({ context: { store }, path }: Editing, change: (tests: CombinedTest[]) => CombinedTest[]): void {
  store.set([...path, "tests"], change(valueAt(store.study, [...path, "tests"]) as CombinedTest[]));
}

function testEditor([test, index]: [CombinedTest, number], editing: Editing): Child {
  const { context } = editing;
  const [{ store }, { data }] = [context, test];
  const [path, name] = [[...editing.path, "tests", index], `test ${index + 1} of ${editing.name}`];
  const labelled = (label: string) => ({ "aria-label": `${label} of ${name}` });
  const { form, menu, setAside } = editing.evidenceAt(
    context,
    path,
    name,
    labelled("Evidence"),
    Object.keys(COMBINABLE),
  );
  const factor = numberInput(context, [...path, "factor"], "number", {
    placeholder: "1",
    ...labelled("Acceleration factor"),
  });
  const remove = () => setTests(editing, (tests) => tests.filter((_, other) => other !== index));
  const inner = { ...editing, name, path: [...path, "data"], pager: editing.pager.inner(index) };
  return h(
    "div",
    { class: "stack test", "data-path": pathText(path) },
    h(
      "div",
      { class: "fields" },
      field(`Test ${index + 1}`, textInput(store, [...path, "name"], { placeholder: "its name" })),
      field("Evidence", menu),
      field("Acceleration factor", factor, explain("factor")),
      removeButton(name, remove),
    ),
    h(
      "div",
      { class: "fields" },
      data.kind === "life"
        ? [testEnd(inner), ownSettings(data, inner)]
        : Object.values(form.cells(store.study)).map((cell) => cellField(context, path, cell, name)),
    ),
    data.kind === "life" && rowsEditor(data, inner),
    setAside,
  );
}

function editor(data: Combined, editing: Editing): Child {
  const { context, name, path, pager, redraw, importRows } = editing;
  const add = () => {
    pager.goTo(data.tests.length);
    setTests(editing, (tests) => [
      ...tests,
      { data: { kind: tests.at(-1)?.data.kind === "pass-fail" ? "pass-fail" : "exposure" } as TestData },
    ]);
  };
  const shape = numberInput(context, [...path, "shape"], "number", {
    placeholder: "fitted",
    "aria-label": `Known shape β of ${name}`,
  });
  const isWeibull = data.model === undefined ? hasLives(data) : data.model === "weibull";
  return [
    pager.page(data.tests).map((entry) => testEditor(entry, editing)),
    pager.controls(data.tests.length, `tests of ${name}`, redraw),
    h(
      "div",
      { class: "actions", "data-path": pathText([...path, "tests"]) },
      button("Add test", add),
      button("Import more…", importRows),
    ),
    (isWeibull || data.shape !== undefined) &&
      h("div", { class: "fields" }, field("Known shape β", shape, explain("Weibayes"))),
  ];
}

function describe({ model, shape, tests }: Combined, study: Study): string {
  // A life test's model is the one that they all share.
  const text = (data: TestData) =>
    data.kind === "life" ? life.details?.summary(data) : COMBINABLE[data.kind].describe(data, study);
  const each = tests.map(
    (test, index) => `${titleOf(test, index)}: ${text(test.data)}${labelled(", factor", test.factor)}`,
  );
  const stated = model ?? tests.map(({ data }) => (data.kind === "life" ? data.model : undefined)).find(Boolean);
  return `Several tests${stated ? `, ${LIFE_MODELS[stated]}` : ""}${labelled(", known shape", shape)}. ${each.join("; ")}`;
}

/** As the first of several tests, with its model as that of them all. Nothing if it cannot be combined with others. */
export function asCombined(data: Data): Combined | undefined {
  if (data.kind === "combined") return data;
  if (data.kind !== "life")
    return Object.hasOwn(COMBINABLE, data.kind) ? { kind: "combined", tests: [{ data: data as TestData }] } : undefined;
  const { model, shape, ...lives } = data;
  return { kind: "combined", model, shape, tests: [{ data: lives }] };
}

const blankOf = ({ kind }: TestData) => ({ kind, ...COMBINABLE[kind].blank }) as TestData;
const hasSetAside = ({ tests }: Combined) => tests.some((test) => (test as Holder)[SET_ASIDE]);

/** A test that leaves keeps its place, with its name, for when it comes back. Its lives take the model with them. */
const wrapping: Wrapping<Combined> = {
  taking(own, data) {
    const alone = asCombined(data);
    const at =
      own?.tests.findIndex(
        (test) => test.data.kind === data.kind && (test.factor ?? 1) === 1 && isSame(test.data, blankOf(test.data)),
      ) ?? -1;
    if (!own || !alone || at < 0) return own ? undefined : alone;
    return withValue({ ...own, ...alone, tests: own.tests }, ["tests", at, "data"], alone.tests[0]?.data);
  },
  giving(own, isWanted) {
    const at = own.tests.findIndex(({ data, factor = 1 }) => factor === 1 && isWanted(data));
    const [{ model, shape, tests }, test] = [own, own.tests[at]];
    if (!test) return undefined;
    const isLife = test.data.kind === "life";
    const isAll = tests.length === 1 && !test.name && !hasSetAside(own) && (isLife || (model ?? shape) === undefined);
    const rest = isAll ? undefined : withValue(own, ["tests", at, "data"], blankOf(test.data));
    return [(isLife ? { model, shape, ...test.data } : test.data) as Data, rest];
  },
};

/** What a file gave a life test of its own. It can then only agree with the others, or be an error. */
function ownSettings(data: DataOf<"life">, { context, path }: Editing): Child {
  const number = (label: string, key: "shape" | "location") =>
    data[key] !== undefined && field(label, numberInput(context, [...path, key], "number"));
  const model = data.model && field("Its own distribution", choiceInput(context.store, [...path, "model"], MODELS));
  return [model, number("Its own shape", "shape"), number("Its own location", "location")];
}

export const combined: EvidenceKind<Combined> = {
  forms: [{ id: "combined", label: "Several tests", cells: () => CELLS }],
  hasTime: ({ model, tests }) =>
    model !== undefined || tests.some(({ data, factor = 1 }) => factor !== 1 || COMBINABLE[data.kind].hasTime(data)),
  isTested: true,
  hasLives,
  hasFigures: true,
  reimported: ({ model, shape }, { tests }) => ({ kind: "combined", model, shape, tests }),
  wrapping,
  hasSetAside,
  shape: { tests: listOf((test) => fits(test, { name: isText, data: isDataOf(COMBINABLE) })) },
  details: {
    reading: {},
    count: ({ tests }) => tests.reduce((sum, { data }) => sum + (COMBINABLE[data.kind].details?.count(data) ?? 1), 0),
    summary: ({ tests }) => counted(tests.length, "test"),
    editor,
    listing: ({ tests }, name, study) =>
      tests.map((test, index) =>
        COMBINABLE[test.data.kind].details?.listing(test.data, `${name}, ${titleOf(test, index)}`, study),
      ),
  },
  blank: { tests: [{ data: { kind: "exposure" } as TestData }] },
  describe,
  assumptions: ({ tests }) => [
    ...tests.flatMap(({ data }) => COMBINABLE[data.kind].assumptions(data)),
    "A component's several tests were of separate units under one life model, and their acceleration factors are taken as certain.",
  ],
  describeTest: ({ tests = [] }: DesignComponent) => counted(tests.length, "test"),
  planUnit: (part) => (isFixedInPlan(part) ? "kept as it is" : hasOnlyTrials(part) ? "trials" : "units of time"),
  isFixedInPlan,
  plannedAs: (part) => (hasOnlyTrials(part) ? "pass-fail" : "exposure"),
};

function hasOnlyTrials({ data }: DesignComponent): boolean {
  return data?.kind === "combined" && !combined.hasTime(data);
}

/** A plan adds to tests that come down to trials, or to one exposure. */
function isFixedInPlan(part: DesignComponent): boolean {
  const { data } = part;
  if (data?.kind !== "combined" || hasOnlyTrials(part)) return false;
  const isTotalTime = ({ data }: CombinedTest) => data.kind !== "life" && COMBINABLE[data.kind].hasTime(data);
  return (data.model ?? "exponential") !== "exponential" || !data.tests.every(isTotalTime);
}
