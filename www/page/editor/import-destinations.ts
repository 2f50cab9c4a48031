// Where an imported table can go in the study, and what it replaces there.

import type { Component, Study, Table } from "../../generated/types.js";
import type { Context } from "../context.js";
import { button, type Child, h, select } from "../dom.js";
import { counted } from "../format.js";
import { blankWork } from "../state/work.js";
import { addComponents, newComponent } from "./component-edits.js";
import { field } from "./fields.js";
import type { Target } from "./importing.js";

/** New data keeps the component's model, shape and repair times. */
function updated(old: Component, { data, repair }: Partial<Component>): Component {
  const life =
    old.data.kind === "life" && data?.kind === "life"
      ? { ...old.data, stopped: undefined, rows: data.rows }
      : undefined;
  return {
    ...old,
    data: life ?? data ?? old.data,
    repair: repair ? { model: old.repair?.model, ...repair } : old.repair,
  };
}

/** Components with a name already in the study are updated; the rest are added. */
function merged({ components }: Study, incoming: (Partial<Component> & { name: string })[]): Component[] {
  const [byName, known] = [
    new Map(incoming.map((part) => [part.name, part])),
    new Set(components.map(({ name }) => name)),
  ];
  const added = incoming
    .filter(({ name }) => !known.has(name))
    .map((part) => ({ data: { kind: "exposure" }, ...part }) as Component);
  return [
    ...components.map((old) => (byName.has(old.name) ? updated(old, byName.get(old.name) ?? {}) : old)),
    ...added,
  ];
}

export function destinations(context: Context, table: Table, target: Target, close: () => void): Child {
  const { store } = context;
  const action = (label: string, act: () => unknown, className = "primary") =>
    button(label, () => [close(), act()], { class: className });
  const named = table.components ?? table.repairs;
  if (named) {
    const known = new Set(store.study.components.map(({ name }) => name));
    const replaced = named.filter(({ name }) => known.has(name)).length;
    const { components } = table;
    const fresh = () => {
      store.open({
        study: { ...blankWork().study, mission: store.study.mission, confidence: store.study.confidence },
        settings: {},
      });
      // As an edit, so that it is autosaved: pasted cells have no file to go back to.
      store.set(["components"], components);
    };
    return [
      h(
        "p",
        {},
        `This adds ${counted(named.length - replaced, "component")} in series, and replaces the data of ${replaced} with the same name.`,
      ),
      h(
        "div",
        { class: "actions" },
        action("Add to this study", () => addComponents(context, (study) => merged(study, named))),
        components && action("Start a new study", fresh, ""),
      ),
    ];
  }
  const part: Partial<Component> = table.rows
    ? { data: { kind: "life", rows: table.rows } }
    : { repair: { times: table.times } };
  const choices = store.study.components.map(({ name }, index): [string, string] => [
    String(index),
    `Replace the ${table.rows ? "test data" : "repairs"} of ${name}`,
  ]);
  const into = select([["", "A new component"], ...choices], String(target.index ?? ""), () => {});
  const place = (study: Study) => {
    if (into.value === "") return merged(study, [{ name: newComponent(study).name, ...part }]);
    return study.components.map((old, index) => (index === Number(into.value) ? updated(old, part) : old));
  };
  return [
    field("Put it in", into),
    h(
      "div",
      { class: "actions" },
      action("Import", () => addComponents(context, place)),
    ),
  ];
}
