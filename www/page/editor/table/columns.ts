// The table's columns, and the cell that each component has in them.

import type { Component } from "../../../generated/types.js";
import { type Cell, isSummary } from "../../kinds/cells.js";
import type { Cells } from "../../kinds/kind.js";
import { type Work, withValue } from "../../state/work.js";
import { repairCell } from "../repairs.js";
import { formOf } from "./forms.js";

/** The columns whose cells depend on the component. */
export type Slot = keyof Cells | "repair";
export type Column = "name" | "evidence" | Slot | "share";
export type RowCells = Partial<Record<Slot, Cell>>;

/** Each with its heading where its cells differ. */
const HEADINGS: Record<Slot, string> = {
  amount: "Trials, time or value",
  failures: "Failures",
  model: "Test end or model",
  repair: "MTTR",
};
export const SLOTS = Object.keys(HEADINGS) as Slot[];

export interface SlotHeading {
  slot: Slot;
  label: string;
  isMixed: boolean;
}

export function cellsOf(component: Component, work: Work): RowCells {
  return { ...formOf(component, work).cells(work.study), repair: repairCell(component) };
}

/** Those that some component uses. */
export function slotsIn(work: Work): SlotHeading[] {
  const labels = new Map(SLOTS.map((slot) => [slot, new Set<string>()]));
  for (const component of work.study.components) {
    for (const [slot, { label }] of Object.entries(cellsOf(component, work))) labels.get(slot as Slot)?.add(label);
  }
  return [...labels].flatMap(([slot, [label, ...others]]) =>
    label === undefined ? [] : { slot, label: others.length > 0 ? HEADINGS[slot] : label, isMixed: others.length > 0 },
  );
}

/** Nothing unless it can be typed in or chosen from. */
export function editableCell(work: Work, index: number, slot: Slot): Cell | undefined {
  const component = work.study.components[index];
  const cell = component && cellsOf(component, work)[slot];
  return cell && !isSummary(cell) ? cell : undefined;
}

export function withCell(work: Work, index: number, cell: Cell, value: unknown): Work {
  const component = work.study.components[index];
  return component ? withValue(work, ["study", "components", index], cell.set(component, value)) : work;
}
