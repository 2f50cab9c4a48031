// Pastes a range of cells over the table, as a spreadsheet would.

import type { Component, Study } from "../../../generated/types.js";
import type { Context } from "../../context.js";
import { counted } from "../../format.js";
import type { Cell } from "../../kinds/cells.js";
import { blankData } from "../../kinds/list.js";
import { type Work, withValue } from "../../state/work.js";
import { Refusal } from "../../structure/splices.js";
import type { Tree } from "../../structure/tree.js";
import { currentTree, followingNames, freeName, takenNames, treeOf, withAdded } from "../component-edits.js";
import { type Column, editableCell, SLOTS, type Slot, withCell } from "./columns.js";
import { formChoices, formOf, withForm } from "./forms.js";

/** A longer range is a file's worth, which the importer previews. */
const MOST_ROWS = 5000;

/** A number at the start, or between separators; two at the end; a row of Markdown. "pump 2" is still a name. */
const SIGNS_OF_DATA = [/^[<>]?[\d.,]+\+?(\s|;|$)/, /[,;]\s*[\d.]+\s*([,;]|$)/, /\s[\d.,]+\s+[\d.,]+$/, /^\|/];

interface Entry {
  index: number;
  cell: Cell;
  text: string;
}

/** By its value or its label, in any case. */
function choiceFor(choices: [string, string][], text: string): string | undefined {
  return choices.find((choice) => choice.some((word) => word.toLowerCase() === text.toLowerCase()))?.[0];
}

/** The columns that the range falls on. It may leave out the evidence, or bring columns that are not yet shown. */
function columnsUnder(rows: string[][], from: Column, shown: Slot[], study: Study): Column[] {
  const hasForms = rows.every((row) => choiceFor(formChoices(study), row[1] ?? ""));
  const columns: Column[] =
    from === "evidence" || (from === "name" && hasForms) ? ["name", "evidence", ...SLOTS] : ["name", ...shown];
  return columns.slice(columns.indexOf(from));
}

/** They may instead be times, a list with its total, or the whole lines of a table that has no tabs. */
function areNames(names: string[]): boolean {
  const lines = names.filter((name) => SIGNS_OF_DATA.some((sign) => sign.test(name)));
  return 2 * lines.length < names.length && !names.some((name) => /^(sub|grand )?total:?$/i.test(name));
}

/** Rows past the end become new components, with evidence like that of the last. */
function withRows(work: Work, tree: Tree | undefined, last: Component, count: number, names: string[]): Work {
  const [taken, first] = [takenNames(work.study, tree), work.study.components.length];
  const added = Array.from({ length: count }, (_, row) => {
    const name = names[row] || freeName(taken, "part", first + row + 1);
    taken.add(name);
    return { name, data: blankData(last.data.kind) };
  });
  const longer = { ...work, study: withAdded(work.study, tree, added) };
  return added.reduce((result, _, row) => withForm(result, first + row, formOf(last, work).id), longer);
}

function withNames(work: Work, tree: Tree | undefined, indices: number[], names: string[]): Work {
  const given = new Map(indices.flatMap((index, row): [number, string][] => (names[row] ? [[index, names[row]]] : [])));
  const byOld = new Map([...given].map(([index, name]) => [work.study.components[index]?.name ?? "", name]));
  const components = work.study.components.map((component, index) => ({
    ...component,
    name: given.get(index) ?? component.name,
  }));
  return withValue(followingNames(work, tree, byOld), ["study", "components"], components);
}

function refuseTwins({ components }: Study, tree: Tree | undefined): void {
  const seen = new Set(tree?.blocks.keys());
  const twin = components.find(({ name }) => seen.size === seen.add(name).size);
  if (twin)
    throw new Refusal(
      `Nothing was pasted, because the name “${twin.name}” would be used twice. Change it, or use Import to update parts by name.`,
    );
}

/** Nothing where some text has no cell to go in. */
function entriesOf(work: Work, rows: string[][], columns: Column[], indices: number[]): Entry[] | undefined {
  const entries = rows.flatMap((row, at) =>
    columns.flatMap((column, place) => {
      if (!SLOTS.includes(column as Slot)) return [];
      const [index = -1, text = ""] = [indices[at], row[place]];
      const cell = editableCell(work, index, column as Slot);
      if (!cell) return text ? [undefined] : [];
      const value = cell.choices ? choiceFor(cell.choices, text) : text;
      return value === undefined ? (text ? [undefined] : []) : [{ index, cell, text: value }];
    }),
  );
  return entries.every((entry) => entry !== undefined) ? entries : undefined;
}

/**
 * `listed` are the components from the one at the cursor down. It says what was done, or nothing if the range has a
 * header or does not fit the columns: that is a table for the importer.
 */
export async function pasteRange(
  context: Context,
  text: string,
  listed: number[],
  from: Column,
  shown: Slot[],
): Promise<string | undefined> {
  const { store, client, numbers } = context;
  const [rows, tree] = await Promise.all([client.readCells(text).catch(() => []), currentTree(context)]);
  const before = store.work;
  const width = Math.max(0, ...rows.slice(0, MOST_ROWS).map((row) => row.length));
  const columns = columnsUnder(rows, from, shown, before.study).slice(0, width);
  const names = from === "name" ? rows.map(([name = ""]) => name) : [];
  const last = before.study.components[listed.at(-1) ?? -1];
  if (!last || width === 0 || columns.length < width || rows.length > MOST_ROWS) return undefined;
  if (names.length > 0 && !areNames(names)) return undefined;

  const [over, first] = [listed.slice(0, rows.length), before.study.components.length];
  const indices = rows.map((_, row) => over[row] ?? first + row - over.length);
  const named = names.length > 0 ? withNames(before, tree, over, names) : before;
  const namedTree = named === before ? tree : await treeOf(context, named.study.system);
  let work = withRows(named, namedTree, last, rows.length - over.length, names.slice(over.length));
  const forms = columns.includes("evidence")
    ? rows.map((row) => choiceFor(formChoices(work.study), row[columns.indexOf("evidence")] ?? ""))
    : [];
  if (forms.includes(undefined)) return undefined;
  for (const [row, form = ""] of forms.entries()) work = withForm(work, indices[row] ?? -1, form);

  const entries = entriesOf(work, rows, columns, indices);
  if (!entries) return undefined;
  const typed = entries.filter(({ cell, text }) => cell.measure && text);
  const readings = await numbers.read(typed.map(({ cell: { measure = "number" }, text }) => ({ text, measure })));
  if (readings.some(({ problem }, at) => problem && typed[at]?.index === indices[0])) return undefined;
  if (names.length > 0) refuseTwins(work.study, tree);
  const values = new Map(typed.map((entry, at) => [entry, readings[at]?.value]));
  for (const entry of entries)
    work = withCell(work, entry.index, entry.cell, values.get(entry) ?? (entry.text || undefined));
  if (store.work !== before) throw new Refusal("Nothing was pasted, because the study changed meanwhile. Paste again.");
  store.edit(work);

  const [added, unread] = [rows.length - over.length, readings.filter(({ value }) => value === undefined).length];
  return [
    `Pasted ${counted(rows.length, "row")}${added > 0 ? `, adding ${counted(added, "component")} in series` : ""}.`,
    unread > 0 ? `${counted(unread, "cell")} must still be put right.` : "",
  ].join(" ");
}
