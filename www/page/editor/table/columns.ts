// The table's columns, and the cell that each component has in them.

import type { Component, Study } from "../../../generated/types.js";
import { type Cell, isSummary } from "../../kinds/cells.js";
import type { Cells } from "../../kinds/kind.js";
import { withValue } from "../../state/work.js";
import { repairCell } from "../repairs.js";
import { enteredIn, formOf } from "./forms.js";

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

export function cellsOf(component: Component, study: Study): RowCells {
  return { ...formOf(component, study).cells(study), repair: repairCell(component) };
}

/** Those that some component uses. */
export function slotsIn(study: Study): SlotHeading[] {
  const labels = new Map(SLOTS.map((slot) => [slot, new Set<string>()]));
  for (const component of study.components) {
    for (const [slot, { label }] of Object.entries(cellsOf(component, study))) labels.get(slot as Slot)?.add(label);
  }
  return [...labels].flatMap(([slot, [label, ...others]]) =>
    label === undefined ? [] : { slot, label: others.length > 0 ? HEADINGS[slot] : label, isMixed: others.length > 0 },
  );
}

/** Nothing unless it can be typed in or chosen from. */
export function editableCell(study: Study, index: number, slot: Slot): Cell | undefined {
  const component = study.components[index];
  const cell = component && cellsOf(component, study)[slot];
  return cell && !isSummary(cell) ? cell : undefined;
}

export function withCell(study: Study, index: number, cell: Cell, value: unknown): Study {
  const component = study.components[index];
  if (!component) return study;
  return withValue(study, ["components", index], enteredIn(cell.set(component, value), formOf(component, study)));
}
