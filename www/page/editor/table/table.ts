// The table of components. It draws one page of rows, so a keystroke costs the same however many there are.

import type { Study } from "../../../generated/types.js";
import type { Context } from "../../context.js";
import { isRange } from "../../delivery/opening.js";
import { button, fill, h } from "../../dom.js";
import { counted, listed } from "../../format.js";
import { chooseImport } from "../../imports/choosing.js";
import { importTable } from "../../imports/table.js";
import { kindOf } from "../../kinds/list.js";
import type { Importance } from "../../state/importance.js";
import { identityOf } from "../../state/parts.js";
import type { Intent } from "../../state/selection.js";
import type { Change } from "../../state/store.js";
import type { Task } from "../../state/task.js";
import { explain } from "../../terms.js";
import { newComponent, removeComponents, withAdded } from "../component-edits.js";
import { input } from "../fields.js";
import { Pager } from "../pager.js";
import { refusalOf } from "../structure-edits.js";
import { bulkBar } from "./bulk.js";
import { type Column, cellsOf, SLOTS, type Slot, type SlotHeading, slotsIn } from "./columns.js";
import { detailsOf } from "./details.js";
import { headOf } from "./head.js";
import { controlIn, enter, moveByKey } from "./keys.js";
import { RowOrder } from "./order.js";
import { pasteRange } from "./paste.js";
import { Row } from "./row.js";

const PAGE_ROWS = 20;
const DETAIL_ROWS = 12;
/** Drawing a page of rows takes longer than a keystroke may, so the search waits for a pause. */
const SEARCH_PAUSE_MS = 200;

export class ComponentTable {
  readonly element: HTMLElement;
  #context: Context;
  #importance: Task<Importance | undefined>;
  #onDrawn: () => void;
  #order = new RowOrder();
  #pager = new Pager(PAGE_ROWS);
  #rows: Row[] = [];
  #slots: SlotHeading[] = [];
  /** In the order that they were ticked. */
  #ticked = new Set<number>();
  /** The components whose details are open, each with the pager of its own rows. */
  #opened = new Map<number, Pager>();
  #current?: number;
  #searching?: ReturnType<typeof setTimeout>;
  /** What the rows were drawn for. */
  #drawn?: Study;
  #search = input("", () => this.#findSoon(), {
    placeholder: "Search",
    "aria-label": "Search the components",
    class: "search",
  });
  #bulk = h("div", { class: "actions bulk", role: "group", "aria-label": "Ticked rows" });
  #status = h("p", { class: "reading", role: "status" });
  #box = h("div", { class: "table-box sheet-box", "data-path": "components" });
  #foot = h("div", { class: "actions spread" });

  constructor(context: Context, importance: Task<Importance | undefined>, onDrawn: () => void) {
    [this.#context, this.#importance, this.#onDrawn] = [context, importance, onDrawn];
    const heading = h("div", { class: "heading" }, h("h2", {}, "Components"), explain("evidence"), this.#search);
    this.element = h("section", { class: "card" }, heading, this.#bulk, this.#status, this.#box, this.#foot);
    this.#box.addEventListener("keydown", (event) => this.#move(event));
    this.#box.addEventListener("paste", (event) => this.#paste(event));
    this.#box.addEventListener("focusin", (event) => {
      const index = this.#placeOf(event).index;
      if (index === undefined) return;
      this.#markCurrent(index);
      // The diagram above may change its height, and at the page's end no scrolling would keep a button under the pointer.
      if ((event.target as Element).matches(":is(button, [type=checkbox]):not(:focus-visible)")) return;
      const { top } = this.#box.getBoundingClientRect();
      context.selection.select(context.store.study.components[index]?.name, "show", this);
      scrollBy(0, this.#box.getBoundingClientRect().top - top);
    });
    context.store.subscribe((change) => this.#follow(change));
    context.selection.subscribe(this, (name, intent) => this.#select(name, intent));
    importance.subscribe(() => this.#showShares());
  }

  /** Turns to the field at `path`, and opens the details that hold it. */
  turnTo(path: string): void {
    const [, component, row] = /^components\[(\d+)\](?:\.data\.rows\[(\d+)\])?/.exec(path) ?? [];
    if (!component) return;
    this.#list(Number(component));
    if (this.#box.querySelector(`[data-path="${CSS.escape(path)}"]`)) return;
    const pager = new Pager(DETAIL_ROWS);
    pager.goTo(Number(row ?? 0));
    this.#opened.set(Number(component), pager);
    this.draw();
  }

  draw(): void {
    const context = this.#context;
    const [{ study }, old] = [context.store, this.#drawn?.components ?? []];
    const count = study.components.length;
    if (count !== old.length || study.components.some((part, index) => identityOf(part) !== identityOf(old[index]))) {
      // What is open stays with its part, wherever that now is.
      const places = new Map(study.components.map((part, index) => [identityOf(part), index]));
      const moved = ([index, pager]: [number, Pager]) => [places.get(identityOf(old[index])) ?? -1, pager] as const;
      [this.#opened, this.#current] = [
        new Map([...this.#opened].map(moved)),
        places.get(identityOf(old[this.#current ?? -1])),
      ];
      this.#ticked.clear();
      this.#order.refresh(study);
    }
    if (study !== this.#drawn) this.#slots = slotsIn(study);
    this.#drawn = study;
    const { indices } = this.#order;
    this.#rows = this.#pager.page(indices).flatMap(([index]) => this.#row(index));
    const table = h(
      "table",
      { class: "sheet", "aria-label": "Components" },
      this.#head(),
      this.#rows.map(({ element }) => element),
    );
    const none = h("p", { class: "muted" }, `None of the ${counted(count, "component")} matches the search.`);
    fill(this.#box, count > 0 && (indices.length > 0 ? table : none));
    const ticked = {
      indices: [...this.#ticked].sort((a, b) => a - b),
      clear: () => this.#tick(indices, false),
      remove: () => this.#remove([...this.#ticked]),
      tell: (message: string) => fill(this.#status, message),
    };
    fill(this.#bulk, this.#ticked.size > 0 && bulkBar(context, ticked));
    this.#search.hidden = count < 2;
    const hint = h("span", { class: "muted" }, "or paste from a spreadsheet, or drop a file");
    fill(
      this.#foot,
      h(
        "div",
        { class: "actions" },
        button("Add component", () => this.#add()),
        button("Import…", () => chooseImport(context, {})),
        hint,
      ),
      this.#pager.controls(indices.length, "components", () => this.draw()),
    );
    this.#markCurrent(this.#current);
    this.#showShares();
    this.#onDrawn();
  }

  #follow(change: Change): void {
    const { study } = this.#context.store;
    this.#status.replaceChildren();
    if (change === "opened" || change === "switched") {
      for (const memory of [this.#ticked, this.#opened]) memory.clear();
      [this.#order, this.#search.value, this.#current] = [new RowOrder(), "", undefined];
      this.#order.refresh(study);
      this.#pager.goTo(0);
    }
    if (change === "typed" && study.mission?.unit === this.#drawn?.mission?.unit)
      for (const row of this.#rows) row.update();
    else this.draw();
  }

  #row(index: number): Row | [] {
    const [component, pager] = [this.#context.store.study.components[index], this.#opened.get(index)];
    if (!component) return [];
    return new Row(this.#context, component, index, {
      slots: this.#slots,
      isTicked: this.#ticked.has(index),
      details: pager && detailsOf(this.#context, component, index, pager, () => this.draw()),
      tick: (isRange) => {
        const ends = [index, (isRange ? [...this.#ticked].at(-1) : undefined) ?? index].map((end) =>
          this.#order.indices.indexOf(end),
        );
        this.#tick(this.#order.indices.slice(Math.min(...ends), Math.max(...ends) + 1), !this.#ticked.has(index));
      },
      remove: () => this.#remove([index]),
      toggleDetails: () => {
        if (!this.#opened.delete(index)) this.#opened.set(index, new Pager(DETAIL_ROWS));
        this.draw();
      },
    });
  }

  #head(): HTMLElement {
    const { indices, sort } = this.#order;
    const areAllTicked = indices.every((index) => this.#ticked.has(index));
    const sortBy = (column: Column) => {
      this.#order.turn(column);
      this.#find();
    };
    return headOf({
      slots: this.#slots,
      sort,
      areAllTicked,
      tickAll: () => this.#tick(indices, !areAllTicked),
      sortBy,
    });
  }

  #tick(indices: number[], isTicked: boolean): void {
    for (const index of indices) this.#ticked[isTicked ? "add" : "delete"](index);
    this.draw();
  }

  #findSoon(): void {
    clearTimeout(this.#searching);
    this.#searching = setTimeout(() => this.#find(), SEARCH_PAUSE_MS);
  }

  /** Rows that the search hides are unticked, so that nothing unseen is changed. */
  #find(): void {
    clearTimeout(this.#searching);
    this.#order.query = this.#search.value;
    this.#order.refresh(this.#context.store.study);
    this.#ticked = new Set(this.#order.indices.filter((index) => this.#ticked.has(index)));
    this.#pager.goTo(0);
    this.draw();
  }

  /** Brings a component onto the page, through the search if need be. */
  #list(index: number): Row | undefined {
    const row = () => this.#rows.find((each) => each.index === index);
    if (row()) return row();
    if (!this.#order.indices.includes(index)) {
      this.#search.value = "";
      this.#find();
    }
    this.#pager.goTo(this.#order.indices.indexOf(index));
    this.draw();
    return row();
  }

  #select(name: string | undefined, intent: Intent): void {
    const index = this.#context.store.study.components.findIndex((component) => component.name === name);
    const row = index < 0 ? undefined : this.#list(index);
    this.#markCurrent(row?.index);
    if (intent === "show" || !row) return;
    this.element.closest("details")?.setAttribute("open", "");
    row.element.scrollIntoView({ block: "nearest" });
    enter(controlIn(row.element.querySelector('[data-column="name"]')));
  }

  #markCurrent(current: number | undefined): void {
    this.#current = current;
    for (const { element, index } of this.#rows)
      element.rows[0]?.setAttribute("aria-current", String(index === current));
  }

  #showShares(): void {
    const shares = this.#importance.result?.byName;
    this.#order.shares = shares ?? this.#order.shares;
    for (const row of this.#rows) row.showShare(shares);
  }

  /** Says what the action did, with a way back; or why it was refused. */
  #report(what: string, action: () => string | undefined): void {
    const undo = button("Undo", () => this.#context.store.undo(), {
      class: "link",
      "data-once": true,
      "aria-label": `Undo the ${what}`,
    });
    const refusal = refusalOf(() => {
      const outcome = action();
      if (outcome) fill(this.#status, outcome, " ", undo);
    });
    if (refusal) fill(this.#status, h("span", { class: "refusal", role: "alert" }, refusal));
    this.#status.scrollIntoView({ block: "nearest" });
  }

  #add(): void {
    const { core, store } = this.#context;
    const component = newComponent(core, store.study);
    this.#report("addition", () => void store.edit({ study: withAdded(core, store.study, [component]) }));
    this.#select(component.name, "edit");
  }

  #remove(indices: number[]): void {
    const parts = indices.flatMap((index) => this.#context.store.study.components[index] ?? []);
    const names = listed(parts.map(({ name }) => name));
    this.#report("removal", () => `Removed ${names}. ${removeComponents(this.#context, parts) ?? ""}`.trim());
  }

  /** The column is absent in a row's details. */
  #placeOf({ target }: Event): { index?: number; column?: Column } {
    const element = target as HTMLElement;
    const index = element.closest<HTMLElement>("[data-index]")?.dataset.index;
    const column = element.closest<HTMLElement>("td[data-column]")?.dataset.column as Column | undefined;
    return { index: index === undefined ? undefined : Number(index), column };
  }

  /** Up and down, it passes over the rows that have no cell in the column. */
  #move(event: KeyboardEvent): void {
    const [{ index, column }, { study }] = [this.#placeOf(event), this.#context.store];
    const step = index !== undefined && column ? moveByKey(event, PAGE_ROWS) : undefined;
    if (index === undefined || !step) return;
    const hasCell = (other: number) => {
      const component = study.components[other];
      return component && (!SLOTS.includes(column as Slot) || cellsOf(component, study)[column as Slot]);
    };
    const rows = this.#order.indices.filter(hasCell);
    const next = rows[Math.max(0, Math.min(rows.length - 1, rows.indexOf(index) + step))] ?? index;
    enter(controlIn(this.#list(next)?.element.querySelector(`td[data-column="${column}"]`)));
  }

  #evidenceAt(index: number): string | undefined {
    const component = this.#context.store.study.components[index];
    return component && kindOf(component.data).details?.reading.evidence;
  }

  /** One cell goes into the field as usual. A paste in the details is left to the importer. */
  #paste(event: ClipboardEvent): void {
    const [{ index, column }, text] = [this.#placeOf(event), event.clipboardData?.getData("text/plain") ?? ""];
    if (index === undefined || !column || !["name", "evidence", ...SLOTS].includes(column) || !isRange(text)) return;
    event.preventDefault();
    const [{ indices }, slots] = [this.#order, this.#slots.map(({ slot }) => slot)];
    this.#report("paste", () => {
      const outcome = pasteRange(this.#context, text, indices.slice(indices.indexOf(index)), column, slots);
      if (!outcome) importTable(this.#context, text, "pasted cells", { index, evidence: this.#evidenceAt(index) });
      return outcome;
    });
  }
}
