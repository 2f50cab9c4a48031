// Tables of results, each with its CSV.

import type { Context } from "../context.js";
import { toCsv } from "../delivery/csv.js";
import { fileName, offerText } from "../delivery/saving.js";
import { button, type Child, h } from "../dom.js";
import { exact } from "../format.js";

export interface Grid {
  heads: string[];
  /** The first cell of a row is its heading. */
  rows: string[][];
  /** Left-aligned and wrapped, where numbers are right-aligned. */
  isText?: boolean;
}

const MOST_SHOWN = 200;

export function plainTable(
  title: string,
  { heads, rows, isText }: Grid,
  most = MOST_SHOWN,
  extra?: (row: number) => Child,
): Child {
  const line = ([name, ...cells]: string[], row: number) =>
    h(
      "tr",
      {},
      h("th", { scope: "row" }, name),
      cells.map((cell) => h("td", {}, cell)),
      extra && h("td", { class: "screen-only" }, extra(row)),
    );
  const head = h(
    "tr",
    {},
    heads.map((name) => h("th", { scope: "col" }, name)),
    extra && h("th", { class: "screen-only" }, h("span", { class: "unseen" }, "Action")),
  );
  const table = h(
    "table",
    { class: isText ? "" : "numbers" },
    h("thead", {}, head),
    h("tbody", {}, rows.slice(0, most).map(line)),
  );
  return [
    h("div", { class: "table-box", tabindex: 0, role: "group", "aria-label": title }, table),
    rows.length > most &&
      h("p", { class: "muted" }, `The first ${exact(most)} of ${exact(rows.length)} rows are shown.`),
  ];
}

export function csvButton(context: Context, title: string, grid: () => Grid): HTMLElement {
  const save = () => offerText(context, fileName(title, "csv"), "text/csv", toCsv([grid().heads, ...grid().rows]));
  return button("CSV", save, { class: "link", "aria-label": `${title} as CSV` });
}

export function titledTable(
  context: Context,
  title: string,
  grid: Grid,
  options: { help?: Child; extra?: (row: number) => Child } = {},
): HTMLElement {
  const heading = h(
    "div",
    { class: "heading" },
    h("h3", {}, title),
    options.help,
    h(
      "span",
      { class: "exports screen-only" },
      csvButton(context, title, () => grid),
    ),
  );
  return h("div", { class: "block" }, heading, plainTable(title, grid, MOST_SHOWN, options.extra));
}
