// Which components the table lists, and in what order. Neither changes the study.

import type { Component, Study } from "../../../generated/types.js";
import { type Column, cellsOf } from "./columns.js";
import { formOf } from "./forms.js";

const COLLATOR = new Intl.Collator(undefined, { numeric: true });

export class RowOrder {
  query = "";
  sort?: { column: Column; isDescending: boolean };
  /** The last that were known. They only order the rows. */
  shares = new Map<string, number>();
  /** Worked out again only on request, so that a row does not move from under the user's hand. */
  indices: number[] = [];

  /** One way, then the other, then as the study lists them. The largest share comes first. */
  turn(column: Column): void {
    const startsDescending = column === "share";
    if (this.sort?.column !== column) this.sort = { column, isDescending: startsDescending };
    else
      this.sort = this.sort.isDescending === startsDescending ? { column, isDescending: !startsDescending } : undefined;
  }

  refresh(study: Study): void {
    const words = this.query.toLowerCase().split(/\s+/).filter(Boolean);
    const matches = (component: Component) =>
      words.every((word) => `${component.name} ${formOf(component, study).label}`.toLowerCase().includes(word));
    const rows = study.components.flatMap((component, index) =>
      matches(component) ? { index, key: this.#key(component, study) } : [],
    );
    const way = this.sort?.isDescending ? -1 : 1;
    rows.sort(({ key: a }, { key: b }) => {
      if (a === undefined || b === undefined) return Number(a === undefined) - Number(b === undefined);
      return way * (typeof a === "number" && typeof b === "number" ? a - b : COLLATOR.compare(String(a), String(b)));
    });
    this.indices = rows.map(({ index }) => index);
  }

  #key(component: Component, study: Study): unknown {
    const column = this.sort?.column;
    if (column === "name") return component.name;
    if (column === "evidence") return formOf(component, study).label;
    if (column === "share") return this.shares.get(component.name);
    return column && cellsOf(component, study)[column]?.get(component);
  }
}
