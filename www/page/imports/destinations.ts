// Where an imported table can go in the study, and what it replaces there.

import type { Data, Study, Table } from "../../generated/types.js";
import type { Context } from "../context.js";
import { button, type Child, h, select } from "../dom.js";
import { newComponent } from "../editor/component-edits.js";
import { field } from "../editor/fields.js";
import { refusalOf } from "../editor/structure-edits.js";
import { counted } from "../format.js";
import { asCombined } from "../kinds/combined.js";
import { hasTime, isBlank, kindOf } from "../kinds/list.js";
import { showing, togetherIn } from "../state/samples.js";
import { blankWork } from "../state/work.js";
import { furtherTests, type Incoming, incomingOf, withTable } from "./merging.js";
import { placingOf } from "./placing.js";

export interface Imported {
  file: string;
  table: Table;
}

function needsMission(table: Table): boolean {
  return incomingOf(table, "").some(({ data }) => data && hasTime({ data }));
}

function addTo({ core, store, notify }: Context, { file, table }: Imported, incoming: Incoming[]): void {
  const { study } = store;
  // A mission with no unit takes the table's, so that the answer says which was meant.
  const takesUnit = table.unit && !study.mission?.unit && (study.mission || needsMission(table));
  const mission = (takesUnit ? { ...study.mission, unit: table.unit } : study.mission) as Study["mission"];
  const refusal = refusalOf(() => {
    const placing = placingOf(
      core,
      study,
      table,
      incoming.map(({ name }) => name),
    );
    store.edit({
      study: withTable({ ...study, mission }, file, table, incoming, placing),
      settings: showing(store.settings, table),
    });
  });
  if (refusal) notify(`${file} was not imported. ${refusal}`, true);
}

function startStudy({ core, store }: Context, { file, table }: Imported): void {
  const { mission: old, confidence } = store.study;
  // A mission time in another unit would be a wrong number that looks right.
  const isInOtherUnit = table.isInOtherUnit === true;
  const unit = old?.unit && !isInOtherUnit ? old.unit : table.unit;
  const time = isInOtherUnit ? undefined : old?.time;
  const mission = (
    time !== undefined || (unit && needsMission(table)) ? { time, unit } : undefined
  ) as Study["mission"];
  store.open({ study: { ...blankWork().study, mission, confidence }, settings: showing({}, table) });
  // As an edit, so that it is autosaved: pasted cells have no file to go back to.
  store.edit({ study: withTable(store.study, file, table, incomingOf(table, newComponent(core, store.study).name)) });
}

/** `index` is the component that the user was at. */
export function destinations(
  context: Context,
  imported: Imported,
  index: number | undefined,
  close: () => void,
): Child {
  const [{ study }, { table }] = [context.store, imported];
  const action = (label: string, act: () => unknown, doubts: number, className = "") =>
    button(label, () => [close(), act()], { class: className, disabled: doubts > 0 });
  const add = (label: string, incoming: () => Incoming[]) =>
    action(label, () => addTo(context, imported, incoming()), table.doubts.length, "primary");
  // A new study takes the table's unit, so a doubt about this study's does not hold it up.
  const ownDoubts = table.doubts.filter(({ code }) => code !== "other-unit").length;
  const actions = (first: Child) =>
    h(
      "div",
      { class: "actions" },
      first,
      table.preview.content !== "repair" &&
        !table.tests &&
        action("Start a new study", () => startStudy(context, imported), ownDoubts),
      table.doubts.length > 0 &&
        h("span", { class: "muted" }, `Settle ${counted(table.doubts.length, "doubt")} above first.`),
    );
  if (table.tests) {
    const adds = `This adds ${counted(table.tests.length, "test")} to the ${study.tests?.length ?? 0} that the study has.`;
    return [h("p", {}, adds), actions(add("Add to this study", () => incomingOf(table, "")))];
  }
  const further = furtherTests(table);
  const moreLives = (data?: Data) => table.rows && data && kindOf(data).moreLives;
  const joined = (name: string, old?: Data) =>
    (moreLives(old) ? incomingOf(table, name) : [{ name, data: further }]).map((part) => ({
      ...part,
      isFurtherTest: true,
    }));
  const at = study.components[index ?? -1];
  const named = table.components ?? table.repairs;
  if (named && further && at?.data.kind === "combined") {
    const toStudy = action(
      "Add them as components",
      () => addTo(context, imported, incomingOf(table, "")),
      table.doubts.length,
    );
    return actions([add(`Add them as tests of ${at.name}`, () => joined(at.name)), toStudy]);
  }
  if (named) {
    const known = new Set(study.components.map(({ name }) => name));
    const replaced = named.filter(({ name }) => known.has(name)).length;
    const adds = `This adds ${counted(named.length - replaced, "component")} in series${table.system && table.preview.content !== "life" ? ", each in its quantity" : ""}`;
    return [
      h("p", {}, replaced > 0 ? `${adds}, and replaces the data of ${replaced} with the same name.` : `${adds}.`),
      togetherIn(table) && h("p", {}, `The Life data view will show the ${togetherIn(table)} together.`),
      actions(add("Add to this study", () => incomingOf(table, ""))),
    ];
  }
  const replacing = study.components.map(({ name }, index): [string, string] => [
    String(index),
    `Replace the ${table.times ? "repairs" : "test data"} of ${name}`,
  ]);
  const joining = study.components.flatMap(({ name, data }, index): [string, string][] =>
    moreLives(data) || (further && asCombined(data) && (data.kind === "combined" || !isBlank(data)))
      ? [[`+${index}`, `Add it to ${name}, as another ${moreLives(data)?.noun ?? "test"}`]]
      : [],
  );
  const first = moreLives(at?.data) || (further && at?.data.kind === "combined") ? `+${index}` : String(index ?? "");
  const into = select([["", "A new component"], ...replacing, ...joining], first, () => {});
  const incoming = () => {
    const { name, data } =
      (into.value === "" ? undefined : study.components[Number(into.value)]) ?? newComponent(context.core, study);
    return into.value.startsWith("+") ? joined(name, data) : incomingOf(table, name);
  };
  return [field("Put it in", into), actions(add("Import", incoming))];
}
