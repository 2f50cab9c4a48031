// What can be done to the ticked rows together.

import type { Study } from "../../../generated/types.js";
import type { Context } from "../../context.js";
import { button, type Child, fill, h, select } from "../../dom.js";
import { counted } from "../../format.js";
import type { Cell } from "../../kinds/cells.js";
import { freeName, takenNames, withAdded } from "../component-edits.js";
import { input } from "../fields.js";
import { readingText, readNumbers } from "../numbers.js";
import { refusalOf } from "../structure-edits.js";
import { editableCell, SLOTS, withCell } from "./columns.js";
import { formChoices, withForm } from "./forms.js";

const EVIDENCE = "Evidence";

export interface Ticked {
  indices: number[];
  clear(): void;
  remove(): void;
  /** Says what was done. */
  tell(message: string): void;
}

/** The ticked rows' cells, by label. */
function cellsByLabel(study: Study, indices: number[]): Map<string, [number, Cell][]> {
  const found = new Map<string, [number, Cell][]>();
  for (const [index, cell] of indices.flatMap((index) =>
    SLOTS.map((slot) => [index, editableCell(study, index, slot)] as const),
  )) {
    if (cell && !found.has(cell.label)) found.set(cell.label, []);
    if (cell) found.get(cell.label)?.push([index, cell]);
  }
  return found;
}

/** It says what was done. */
function setAll(context: Context, indices: number[], label: string, text: string): string {
  const { store } = context;
  if (label === EVIDENCE) {
    store.edit({ study: indices.reduce((study, index) => withForm(study, ["components", index], text), store.study) });
    return `The evidence of ${counted(indices.length, "component")} was changed.`;
  }
  const cells = cellsByLabel(store.study, indices).get(label) ?? [];
  const measure = cells[0]?.[1].measure;
  const [reading] = measure && text ? readNumbers(context, [{ text, measure }]) : [];
  const written = (value: number) => readingText(value, measure ?? "number");
  if (reading && reading.value === undefined)
    return (
      reading.problem ?? `“${text}” may mean ${reading.choices?.map(written).join(" or ")}. Type the one that you mean.`
    );
  const value = reading?.value ?? (text || undefined);
  store.edit({ study: cells.reduce((study, [index, cell]) => withCell(study, index, cell, value), store.study) });
  const outcome = reading?.value === undefined ? (text ? "changed" : "cleared") : `set to ${written(reading.value)}`;
  return `${label} was ${outcome} in ${cells.length} of the ${counted(indices.length, "ticked row")}.`;
}

/** A duplicate is another part, so it takes only what is stored. */
function duplicate({ core, store }: Context, { indices, tell }: Ticked): void {
  const [{ study }, taken] = [store, takenNames(core, store.study)];
  const copies = indices
    .flatMap((index) => study.components[index] ?? [])
    .map(({ name, data, repair, enteredAs }) => ({
      name: freeName(taken, name, 2),
      ...structuredClone({ data, repair, enteredAs }),
    }));
  tell(
    refusalOf(() => store.edit({ study: withAdded(core, study, copies) })) ??
      `Added ${counted(copies.length, "component")} in series. A duplicate's data counts as a separate test, so replace it with its own. ` +
        "For more units of one tested part, copy its block in the diagram instead.",
  );
}

export function bulkBar(context: Context, ticked: Ticked): Child {
  const { study } = context.store;
  const cells = cellsByLabel(study, ticked.indices);
  const labels = [...cells.keys(), EVIDENCE];
  const holder = h("span", {});
  const apply = () =>
    ticked.tell(
      setAll(context, ticked.indices, column.value, holder.querySelector<HTMLInputElement>("*")?.value.trim() ?? ""),
    );
  const drawValue = (label = "") => {
    const choices = label === EVIDENCE ? formChoices(study) : cells.get(label)?.[0]?.[1].choices;
    const attributes = {
      "aria-label": "Value for the ticked rows",
      onkeydown: ({ key }: KeyboardEvent) => key === "Enter" && apply(),
    };
    fill(holder, choices ? select(choices, "", () => {}, attributes) : input("", () => {}, attributes));
  };
  const column = select(
    labels.map((label) => [label, label]),
    "",
    drawValue,
    { "aria-label": "Column to set" },
  );
  drawValue(labels[0]);
  return [
    h("strong", {}, `${counted(ticked.indices.length, "row")} ticked`),
    h("span", { class: "actions" }, "Set", column, "to", holder, button("Set all", apply)),
    button("Duplicate", () => duplicate(context, ticked)),
    button("Remove", ticked.remove, { "data-once": true }),
    button("Untick", ticked.clear, { class: "link" }),
  ];
}
