// What can be done to the ticked rows together.

import type { Context } from "../../context.js";
import { button, type Child, fill, h, select } from "../../dom.js";
import { counted } from "../../format.js";
import type { Cell } from "../../kinds/cells.js";
import type { Work } from "../../state/work.js";
import { currentTree, freeName, takenNames, withAdded, withoutComponents } from "../component-edits.js";
import { input } from "../fields.js";
import { readingText } from "../numbers.js";
import { editableCell, SLOTS, withCell } from "./columns.js";
import { formChoices, formOf, withForm } from "./forms.js";

const EVIDENCE = "Evidence";

export interface Ticked {
  indices: number[];
  clear(): void;
  /** Says what was done. */
  tell(message: string): void;
}

/** The ticked rows' cells, by label. */
function cellsByLabel(work: Work, indices: number[]): Map<string, [number, Cell][]> {
  const found = new Map<string, [number, Cell][]>();
  for (const [index, cell] of indices.flatMap((index) =>
    SLOTS.map((slot) => [index, editableCell(work, index, slot)] as const),
  )) {
    if (cell && !found.has(cell.label)) found.set(cell.label, []);
    if (cell) found.get(cell.label)?.push([index, cell]);
  }
  return found;
}

async function setAll(
  { store, numbers }: Context,
  { indices, tell }: Ticked,
  label: string,
  text: string,
): Promise<void> {
  if (label === EVIDENCE) {
    store.edit(indices.reduce((work, index) => withForm(work, index, text), store.work));
    return tell(`The evidence of ${counted(indices.length, "component")} was changed.`);
  }
  const measure = cellsByLabel(store.work, indices).get(label)?.[0]?.[1].measure;
  const [reading] = measure && text ? await numbers.read([{ text, measure }]) : [];
  const written = (value: number) => readingText(value, measure ?? "number");
  if (reading && reading.value === undefined)
    return tell(
      reading.problem ??
        `“${text}” may mean ${reading.choices?.map(written).join(" or ")}. Type the one that you mean.`,
    );
  const cells = cellsByLabel(store.work, indices).get(label) ?? [];
  store.edit(
    cells.reduce(
      (work, [index, cell]) => withCell(work, index, cell, reading?.value ?? (text || undefined)),
      store.work,
    ),
  );
  const outcome = reading?.value === undefined ? (text ? "changed" : "cleared") : `set to ${written(reading.value)}`;
  tell(`${label} was ${outcome} in ${cells.length} of the ${counted(indices.length, "ticked row")}.`);
}

async function duplicate(context: Context, { indices, tell }: Ticked): Promise<void> {
  const tree = await currentTree(context);
  const { work } = context.store;
  const [taken, originals] = [
    takenNames(work.study, tree),
    indices.flatMap((index) => work.study.components[index] ?? []),
  ];
  const copies = originals.map((component) => {
    const name = freeName(taken, component.name, 2);
    taken.add(name);
    return { ...component, name };
  });
  const longer = { ...work, study: withAdded(work.study, tree, copies) };
  const first = work.study.components.length;
  context.store.edit(
    originals.reduce((result, original, row) => withForm(result, first + row, formOf(original, work).id), longer),
  );
  tell(
    `Added ${counted(copies.length, "component")} in series. A duplicate's data counts as a separate test, so replace it with its own. ` +
      "For more units of one tested part, copy its block in the diagram instead.",
  );
}

export async function remove(context: Context, indices: number[]): Promise<void> {
  const { components } = context.store.study;
  const tree = await currentTree(context);
  const { work } = context.store;
  if (work.study.components.length === components.length)
    context.store.edit(withoutComponents(work, tree, new Set(indices)));
}

export function bulkBar(context: Context, ticked: Ticked): Child {
  const { work } = context.store;
  const cells = cellsByLabel(work, ticked.indices);
  const labels = [...cells.keys(), EVIDENCE];
  const holder = h("span", {});
  const apply = () =>
    setAll(context, ticked, column.value, holder.querySelector<HTMLInputElement>("*")?.value.trim() ?? "");
  const drawValue = (label = "") => {
    const choices = label === EVIDENCE ? formChoices(work.study) : cells.get(label)?.[0]?.[1].choices;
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
    button("Remove", () => remove(context, ticked.indices)),
    button("Untick", ticked.clear, { class: "link" }),
  ];
}
