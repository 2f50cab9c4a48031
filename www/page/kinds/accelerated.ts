// Lives at raised stresses, carried to use conditions.

import type { Component, Relation, Row, Stress, StressGroup } from "../../generated/types.js";
import { button, type Child, h, removeButton, select } from "../dom.js";
import { field, textInput } from "../editor/fields.js";
import { numberInput } from "../editor/numbers.js";
import { counted, labelled } from "../format.js";
import { fits, isText, isValue, listOf } from "../state/shapes.js";
import { isSame, pathText, valueAt } from "../state/work.js";
import { explain } from "../terms.js";
import { choiceCell, summaryCell } from "./cells.js";
import { CERTAIN_VALUES, type DataOf, type Editing, type EvidenceKind } from "./kind.js";
import { LIFE_MODELS, life, rowSummary, rowsEditor, rowsListing, testEnd, unitsIn } from "./life.js";

type Accelerated = DataOf<"accelerated">;

const RELATIONS: Record<Relation, string> = {
  arrhenius: "Arrhenius",
  power: "Inverse power",
  exponential: "Exponential",
};
const KNOWN: Record<Relation, string> = {
  arrhenius: "Known energy, eV",
  power: "Known exponent",
  exponential: "Known coefficient",
};
const DEGREES: Record<string, string> = { C: "°C", K: "K", F: "°F" };
const MODELS = Object.entries(LIFE_MODELS).slice(0, 3);

const TEMPERATURE = { name: "temperature", relation: "arrhenius", unit: "C" } as Stress;
const NO_ROWS = [{ state: "failed" } as Row];
const NO_GROUPS = [{ at: [], rows: NO_ROWS }];

const rowsIn = ({ groups }: Accelerated) => groups.flatMap(({ rows }) => rows);
const nameOf = ({ name, relation }: Stress) => name ?? (relation === "arrhenius" ? "temperature" : "stress");
const unitOf = ({ relation, unit }: Stress) => (relation === "arrhenius" ? (DEGREES[unit ?? "C"] ?? unit) : unit);

function levelText(stress: Stress, level: number | undefined): string {
  return unitOf(stress) ? `${level ?? "?"} ${unitOf(stress)}` : `${nameOf(stress)} ${level ?? "?"}`;
}

const CELLS = {
  amount: summaryCell("Levels", ({ data }: Component) => counted((data as Accelerated).groups.length, "level")),
  failures: summaryCell("Failures", ({ data }) => unitsIn(rowsIn(data as Accelerated)).failed),
  model: choiceCell("Distribution", "model", MODELS),
};

function change({ context: { store }, path }: Editing, changed: (data: Accelerated) => Partial<Accelerated>): void {
  const data = valueAt(store.study, path) as Accelerated;
  store.set(path, { ...data, ...changed(data) });
}

const without = <Item>(items: Item[], index: number): Item[] => items.filter((_, other) => other !== index);

function stressEditor(stress: Stress, index: number, count: number, editing: Editing): Child {
  const [{ context }, path, name] = [
    editing,
    [...editing.path, "stresses", index],
    `stress ${index + 1} of ${editing.name}`,
  ];
  const [{ store }, named] = [context, (label: string) => ({ "aria-label": `${label} of ${name}` })];
  // A coefficient means another thing under another relation, and a unit of temperature is no unit of load.
  const relate = (relation: string) => {
    const { name, use, unit } = valueAt(store.study, path) as Stress;
    const [was, is] = [stress.relation === "arrhenius", relation === "arrhenius"];
    store.set(path, { name, relation, use, unit: was === is ? unit : is ? "C" : undefined });
  };
  const remove = () =>
    change(editing, ({ stresses, groups }) => ({
      stresses: without(stresses, index),
      groups: groups.map(({ at, rows }) => ({ at: without(at, index), rows })),
    }));
  const unit = stress.unit ?? "C";
  const degrees = select(
    Object.entries({ [unit]: unit, ...DEGREES }),
    unit,
    (unit) => store.set([...path, "unit"], unit),
    named("Unit"),
  );
  return h(
    "div",
    { class: "fields", "data-path": pathText(path) },
    field(`Stress ${index + 1}`, textInput(store, [...path, "name"], { placeholder: "its name" })),
    field(
      "Relation",
      select(Object.entries(RELATIONS), stress.relation, relate, named("Relation")),
      explain("relation"),
    ),
    field("Unit", stress.relation === "arrhenius" ? degrees : textInput(store, [...path, "unit"], named("Unit"))),
    field("In use", numberInput(context, [...path, "use"], "number", named("Level in use"))),
    field(
      KNOWN[stress.relation] ?? KNOWN.exponential,
      numberInput(context, [...path, "coefficient"], "number", {
        placeholder: "fitted",
        ...named("Known coefficient"),
      }),
    ),
    count > 1 && removeButton(name, remove),
  );
}

function groupEditor([group, index]: [StressGroup, number], stresses: Stress[], editing: Editing): Child {
  const [path, name] = [[...editing.path, "groups", index], `level ${index + 1} of ${editing.name}`];
  const level = (stress: Stress, place: number) =>
    field(
      `Level ${index + 1}: ${nameOf(stress)}`,
      numberInput(editing.context, [...path, "at", place], "number", {
        "aria-label": `Stress ${place + 1} at ${name}`,
      }),
    );
  const remove = () => change(editing, ({ groups }) => ({ groups: without(groups, index) }));
  return h(
    "div",
    { class: "stack test", "data-path": pathText(path) },
    h(
      "div",
      { class: "fields", "data-path": pathText([...path, "at"]) },
      stresses.map(level),
      removeButton(name, remove),
    ),
    rowsEditor(group, { ...editing, name, path, pager: editing.pager.inner(index) }),
  );
}

function editor({ model = "weibull", shape, stresses, groups }: Accelerated, editing: Editing): Child {
  const { context, name, path, pager, redraw, importRows } = editing;
  const addStress = () =>
    change(editing, ({ stresses }) => ({ stresses: [...stresses, { relation: "power" } as Stress] }));
  const addLevel = () => {
    pager.goTo(groups.length);
    change(editing, ({ groups }) => ({ groups: [...groups, { at: [], rows: NO_ROWS }] }));
  };
  const shapeBox = numberInput(context, [...path, "shape"], "number", {
    placeholder: "fitted",
    "aria-label": `Known shape β of ${name}`,
  });
  return [
    h(
      "div",
      { class: "stack test", "data-path": pathText([...path, "stresses"]) },
      stresses.map((stress, index) => stressEditor(stress, index, stresses.length, editing)),
      stresses.length < 2 && h("div", { class: "actions" }, button("Add a stress", addStress, { class: "link" })),
    ),
    pager.page(groups).map((entry) => groupEditor(entry, stresses, editing)),
    pager.controls(groups.length, `levels of ${name}`, redraw),
    h(
      "div",
      { class: "actions", "data-path": pathText([...path, "groups"]) },
      button("Add level", addLevel),
      button("Import lives…", importRows),
    ),
    h(
      "div",
      { class: "fields" },
      (model === "weibull" || shape !== undefined) && field("Known shape β", shapeBox, explain("Weibayes")),
      testEnd(editing),
    ),
  ];
}

function describe(data: Accelerated): string {
  const relations = data.stresses.map(
    (stress) =>
      `${RELATIONS[stress.relation]} in ${nameOf(stress)}${labelled(", known coefficient", stress.coefficient)}, used at ${levelText(stress, stress.use)}`,
  );
  const model = `${LIFE_MODELS[data.model ?? "weibull"]}${labelled(", known shape", data.shape)}`;
  const end = data.stopped ? `, ${data.stopped}-terminated` : "";
  return `accelerated test, ${model}; ${relations.join("; ")}: ${counted(data.groups.length, "level")}, ${rowSummary(rowsIn(data))}${end}`;
}

/** A level that is not yet typed is a gap in its list, which JSON writes as null. */
const areLevels = listOf((level) => level === null || isValue(level));

export const accelerated: EvidenceKind<Accelerated> = {
  forms: [{ id: "accelerated", label: "Accelerated test", cells: () => CELLS }],
  hasTime: () => true,
  isTested: true,
  hasLives: () => true,
  hasFigures: true,
  reimported: ({ model, shape }, imported) => ({ model, shape, ...imported }),
  moreLives: {
    noun: "level of stress",
    added: (old, rows) => ({
      ...old,
      groups: [...old.groups.filter((group) => group.rows.some(({ time }) => time !== undefined)), { at: [], rows }],
    }),
  },
  // Lives move in and out only while they have no level of stress, and so mean the same in both kinds.
  wrapping: {
    taking(own, data) {
      const isSuited =
        data.kind === "life" &&
        data.location === undefined &&
        MODELS.some(([model]) => model === (data.model ?? "weibull"));
      if (!isSuited || (own && !isSame(own.groups, NO_GROUPS))) return undefined;
      const { rows, ...settings } = data;
      return { ...settings, kind: "accelerated", stresses: own?.stresses ?? [TEMPERATURE], groups: [{ at: [], rows }] };
    },
    giving({ stresses, groups: [group, other], ...settings }, isWanted) {
      const lives = group &&
        !other &&
        group.at.every((level) => level === undefined) && { ...settings, kind: "life" as const, rows: group.rows };
      return lives && isWanted(lives) ? [lives, { kind: "accelerated", stresses, groups: NO_GROUPS }] : undefined;
    },
  },
  shape: {
    stresses: listOf((stress) => fits(stress, { name: isText, unit: isText })),
    groups: listOf((group) => fits(group, { at: areLevels, rows: listOf(fits) })),
  },
  details: {
    reading: { content: "life" },
    count: ({ groups }) => groups.reduce((sum, { rows }) => sum + rows.length, 0),
    summary: ({ groups }) => `${counted(groups.length, "level")} of stress`,
    editor,
    listing: ({ stresses, groups }, name) =>
      groups.map((group) =>
        rowsListing(
          group,
          `${name} at ${stresses.map((stress, place) => levelText(stress, group.at[place])).join(", ")}`,
        ),
      ),
  },
  blank: { stresses: [TEMPERATURE], groups: NO_GROUPS },
  describe,
  assumptions: (data) => [
    ...life.assumptions({ kind: "life", rows: rowsIn(data) }),
    "In an accelerated test the same mechanism causes failure at every stress and in use, with one shape, and the relation to stress holds all the way to use conditions.",
    ...(data.shape === undefined ? [] : [CERTAIN_VALUES]),
    ...(data.stresses.some(({ coefficient }) => coefficient !== undefined)
      ? ["A known activation energy or other coefficient is taken as certain."]
      : []),
  ],
  describeTest: ({ groups = [] }) => `accelerated test, ${counted(groups.length, "level")}`,
  planUnit: () => "kept as it is",
  isFixedInPlan: () => true,
};
