// Pastes a range of cells over the table. A row that names a part goes to that part, and any other falls as in a spreadsheet.

import type { Component, Study } from "../../../generated/types.js";
import type { Editable } from "../../context.js";
import { counted, listed } from "../../format.js";
import type { Cell } from "../../kinds/cells.js";
import { blankData } from "../../kinds/list.js";
import { nameKey } from "../../state/parts.js";
import { freeName, takenNames, withAdded, withRenamed } from "../component-edits.js";
import { readNumbers } from "../numbers.js";
import { isEmpty, refusal, refusalOf, treeOf } from "../structure-edits.js";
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

/** The place in the study of the part that each name is of, whatever its spacing; and its case, unless that tells two apart. */
function partsNamed({ components }: Study, names: string[]): (number | undefined)[] {
  const [exact, loose] = [new Map<string, number>(), new Map<string, number | undefined>()];
  for (const [index, key] of components.map(({ name }) => nameKey(name)).entries()) {
    exact.set(key, index);
    loose.set(key.toLowerCase(), loose.has(key.toLowerCase()) ? undefined : index);
  }
  const claimed = new Set(names.map((name) => exact.get(nameKey(name))));
  const alike = (key: string) => [loose.get(key.toLowerCase())].find((index) => !claimed.has(index));
  return names.map(nameKey).map((key) => (key ? (exact.get(key) ?? alike(key)) : undefined));
}

/**
 * The place of the part that each row goes to, or nothing for a new one. Once a list names a part that is there, its order says
 * nothing, so its other rows write over empty ones alone.
 */
function placesOf(study: Study, names: string[], count: number, below: number[]): (number | undefined)[] {
  const named = partsNamed(study, names);
  const taken = new Set(named.filter((index) => index !== undefined));
  const isFree = (index: number, part = study.components[index]) =>
    taken.size === 0 || (!taken.has(index) && part && isEmpty(part));
  return Array.from(
    { length: count },
    (_, row) => named[row] ?? below.slice(row, row + 1).find((index) => isFree(index)),
  );
}

function refuseTwins(names: string[], blocks: Iterable<string>): void {
  const seen = new Set([...blocks].map(nameKey));
  const twin = names.map(nameKey).find((name) => name && seen.size === seen.add(name).size);
  if (twin)
    throw refusal(`Nothing was pasted, because the name “${twin}” would be used twice. Change it, and paste again.`);
}

/** Nothing where some text has no cell to go in. */
function entriesOf(study: Study, rows: string[][], columns: Column[], indices: number[]): Entry[] | undefined {
  const entries = rows.flatMap((row, at) =>
    columns.flatMap((column, place) => {
      if (!SLOTS.includes(column as Slot) || row.length === 0) return [];
      const [index = -1, text = ""] = [indices[at], row[place]];
      const cell = editableCell(study, index, column as Slot);
      if (!cell) return text ? [undefined] : [];
      const value = cell.choices ? choiceFor(cell.choices, text) : text;
      return value === undefined ? (text ? [undefined] : []) : [{ index, cell, text: value }];
    }),
  );
  return entries.every((entry) => entry !== undefined) ? entries : undefined;
}

/**
 * `below` are the components from the one at the cursor down. It says what was done, or nothing if the range has a
 * header or does not fit the columns: that is a table for the importer.
 */
export function pasteRange(
  context: Editable,
  text: string,
  below: number[],
  from: Column,
  shown: Slot[],
): string | undefined {
  const { store, core } = context;
  let rows: string[][] = [];
  if (refusalOf(() => (rows = core.readCells(text)))) return undefined;
  // An empty line keeps the place of the rows after it, which rows with names do not need.
  if (from === "name") rows = rows.filter((row) => row.length > 0);
  const before = store.study;
  const width = Math.max(0, ...rows.slice(0, MOST_ROWS).map((row) => row.length));
  const columns = columnsUnder(rows, from, shown, before).slice(0, width);
  const names = from === "name" ? rows.map(([name = ""]) => name.trim()) : [];
  const last = before.components[below.at(-1) ?? -1];
  if (!last || width === 0 || columns.length < width || rows.length > MOST_ROWS) return undefined;
  if (names.length > 0 && !areNames(names)) return undefined;

  const [places, named] = [placesOf(before, names, rows.length, below), partsNamed(before, names)];
  const renamed = new Map<Component, string>();
  const [taken, added] = [new Set([...takenNames(core, before), ...names]), [] as Component[]];
  const indices = places.map((place, row) => {
    const [name, part, next] = [names[row], before.components[place ?? -1], before.components.length + added.length];
    if (!part) added.push({ name: name || freeName(taken, "part", next + 1), data: blankData(last.data.kind) });
    else if (name && named[row] === undefined) renamed.set(part, name);
    return place ?? next;
  });
  refuseTwins(
    names.map((name, row) => before.components[named[row] ?? -1]?.name ?? name),
    treeOf(core, before.system)?.blocks.keys() ?? [],
  );
  const work = withRenamed(context, renamed);
  let study = withAdded(core, work.study, added);
  for (const [row, index] of indices.entries()) {
    const stated =
      columns.includes("evidence") && choiceFor(formChoices(study), rows[row]?.[columns.indexOf("evidence")] ?? "");
    if (stated === undefined) return undefined;
    if (stated || places[row] === undefined)
      study = withForm(study, ["components", index], stated || formOf(last, study).id);
  }

  const entries = entriesOf(study, rows, columns, indices);
  if (!entries) return undefined;
  const typed = entries.filter(({ cell, text }) => cell.measure && text);
  const readings = readNumbers(
    context,
    typed.map(({ cell: { measure = "number" }, text }) => ({ text, measure })),
  );
  if (readings.some(({ problem }, at) => problem && typed[at]?.index === indices[0])) return undefined;
  const values = new Map(typed.map((entry, at) => [entry, readings[at]?.value]));
  for (const entry of entries)
    study = withCell(study, entry.index, entry.cell, values.get(entry) ?? (entry.text || undefined));
  store.edit({ ...work, study });

  const [byName, unread] = [
    named.filter((index) => index !== undefined),
    readings.filter(({ value }) => value === undefined),
  ];
  const replaced = [...renamed].filter(([part]) => !isEmpty(part)).map(([{ name }, to]) => `${name} is now ${to}`);
  return [
    `Pasted ${counted(rows.length, "row")}${added.length > 0 ? `, adding ${counted(added.length, "component")} in series` : ""}.`,
    byName.length > 0 && `${counted(byName.length, "row")} went to the part of the same name.`,
    replaced.length > 0 && `In the table and the diagram, ${listed(replaced)}.`,
    unread.length > 0 && `${counted(unread.length, "cell")} must still be put right.`,
  ]
    .filter(Boolean)
    .join(" ");
}
