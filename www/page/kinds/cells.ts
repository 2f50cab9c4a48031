// The cells of a component's row. Typing, pasting and editing several rows at once all go through them.

import type { Component, Measure } from "../../generated/types.js";
import { type Path, valueAt, withValue } from "../state/work.js";

export interface Cell {
  label: string;
  /** Within the component, as an error gives it. */
  path: Path;
  /** A number has a measure, and a menu has choices. A cell with neither sums up the component's details. */
  measure?: Measure;
  choices?: [string, string][];
  /** Shown after a number. */
  unit?: string;
  placeholder?: string;
  get(component: Component): unknown;
  set(component: Component, value: unknown): Component;
}

function dataCell(label: string, key: string): Cell {
  const path = ["data", key];
  return {
    label,
    path,
    get: (component) => valueAt(component, path),
    set: (component, value) => withValue(component, path, value),
  };
}

export function numberCell(label: string, key: string, measure: Measure, unit?: string): Cell {
  return { ...dataCell(label, key), measure, unit };
}

/** The first choice is the one that an absent value means. */
export function choiceCell(label: string, key: string, choices: [string, string][]): Cell {
  return { ...dataCell(label, key), choices };
}

export function summaryCell(label: string, summary: (component: Component) => string | number): Cell {
  return { label, path: [], get: summary, set: (component) => component };
}

export function isSummary({ measure, choices }: Cell): boolean {
  return !measure && !choices;
}
