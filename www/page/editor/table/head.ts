// The table's one header.

import { button, h } from "../../dom.js";
import type { Column, SlotHeading } from "./columns.js";
import type { RowOrder } from "./order.js";

export interface HeadState {
  slots: SlotHeading[];
  sort: RowOrder["sort"];
  areAllTicked: boolean;
  tickAll(): void;
  sortBy(column: Column): void;
}

export function headOf({ slots, sort, areAllTicked, tickAll, sortBy }: HeadState): HTMLElement {
  const heading = (column: Column, label: string, title?: string) => {
    const way = sort?.column === column ? (sort.isDescending ? "descending" : "ascending") : undefined;
    const turn = button(label, () => sortBy(column), { "aria-label": `Sort by ${label}`, title });
    return h("th", { scope: "col", "data-column": column, "aria-sort": way }, turn);
  };
  const all = h("input", {
    type: "checkbox",
    checked: areAllTicked,
    "aria-label": "Tick all listed rows",
    onclick: tickAll,
  });
  const unseen = (label: string) =>
    h("th", { "data-column": label.toLowerCase() }, h("span", { class: "unseen" }, label));
  const cells = [
    h("th", { "data-column": "tick" }, all),
    heading("name", "Name"),
    heading("evidence", "Evidence"),
    slots.map(({ slot, label }) => heading(slot, label)),
    heading("share", "Share", "Its share of the system's chance of failure"),
    ["Details", "Remove"].map(unseen),
  ];
  return h("thead", {}, h("tr", {}, cells));
}
