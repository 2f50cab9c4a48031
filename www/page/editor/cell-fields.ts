// A row's cells as labelled fields, for a test that is not in the table of components.

import type { Component } from "../../generated/types.js";
import type { Context } from "../context.js";
import { type Child, select } from "../dom.js";
import { type Cell, isSummary } from "../kinds/cells.js";
import { type Path, pathText, valueAt, withValue } from "../state/work.js";
import { field } from "./fields.js";
import { numberBox } from "./numbers.js";

/** `path` leads to something that has `data`, as a component does. */
export function cellField(context: Context, path: Path, cell: Cell, owner: string): Child {
  if (isSummary(cell)) return undefined;
  const { store } = context;
  const place = pathText([...path, ...cell.path]);
  const attributes = { "data-path": place, "aria-label": `${cell.label} of ${owner}`, placeholder: cell.placeholder };
  const holder = () => valueAt(store.study, path) as Component | undefined;
  const get = () => {
    const now = holder();
    return now && cell.get(now);
  };
  const write = (value: unknown, typedIn?: string) => {
    const now = holder();
    if (now) store.edit({ study: withValue(store.study, path, cell.set(now, value)) }, typedIn);
  };
  const control = cell.choices
    ? select(cell.choices, String(get()), write, attributes)
    : numberBox(context, { get, set: (value) => write(value, place) }, cell.measure ?? "number", attributes);
  return field(cell.label, control);
}
