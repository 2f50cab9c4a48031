// The grid of components.

import type { Component, Data, Kind } from "../../generated/types.js";
import type { Context } from "../context.js";
import { targetAt } from "../delivery/opening.js";
import { button, type Child, fill, h, select } from "../dom.js";
import { chooseImport } from "../imports/choosing.js";
import { importTable } from "../imports/table.js";
import type { Controls } from "../kinds/kind.js";
import { blankData, KINDS, kindOf } from "../kinds/list.js";
import { type Path, pathText } from "../state/work.js";
import { explain } from "../terms.js";
import { addComponent, removeComponent, startRenaming } from "./component-edits.js";
import { choiceInput, field, input, numberInput } from "./fields.js";
import { Pager } from "./pager.js";
import { repairFields, repairSummary } from "./repairs.js";

const KIND_CHOICES = Object.entries(KINDS).map(([kind, { label }]): [string, string] => [kind, label]);

function controlsFor({ store }: Context, name: string, index: number): Controls {
  const at = (key: string): Path => ["components", index, "data", key];
  const named = (label: string) => ({ "aria-label": `${label} of ${name}` });
  return {
    number: (label, key, placeholder) => field(label, numberInput(store, at(key), { ...named(label), placeholder })),
    choice: (label, key, choices) => field(label, choiceInput(store, at(key), choices, named(label))),
  };
}

export class ComponentGrid {
  readonly element: HTMLElement;
  #context: Context;
  #onDrawn: () => void;
  #pager = new Pager(15);
  #rowPagers = new Map<number, Pager>();
  #opened = new Set<string>();
  /** Data set aside by a change of kind, which changing back restores. */
  #setAside = new Map<string, Data>();
  #summaries: (() => void)[] = [];

  constructor(context: Context, onDrawn: () => void) {
    this.#context = context;
    this.#onDrawn = onDrawn;
    this.element = h("section", { class: "card", onpaste: (event: ClipboardEvent) => this.#paste(event) });
    context.store.subscribe((change) => {
      if (change === "opened") {
        for (const memory of [this.#rowPagers, this.#opened, this.#setAside]) memory.clear();
        this.#pager.goTo(0);
      }
      if (change === "typed") for (const update of this.#summaries) update();
      else this.draw();
    });
  }

  /** Turns to the page that holds the field at `path`. */
  turnTo(path: string): void {
    const [, component, row] = /^components\[(\d+)\](?:\.data\.rows\[(\d+)\])?/.exec(path) ?? [];
    if (component) this.#pager.goTo(Number(component));
    if (row) this.#rowPager(Number(component)).goTo(Number(row));
    if (component) this.draw();
  }

  draw(): void {
    const context = this.#context;
    const { components } = context.store.study;
    this.#summaries = [];
    const add = async () => {
      this.#pager.goTo(components.length);
      await addComponent(context);
      const name = this.element.querySelector<HTMLInputElement>(`[data-path="components[${components.length}].name"]`);
      name?.focus();
      name?.select();
    };
    fill(
      this.element,
      h("div", { class: "heading" }, h("h2", {}, "Components"), explain("evidence")),
      h(
        "div",
        { "data-path": "components" },
        this.#pager.page(components).map(([component, index]) => this.#component(component, index)),
      ),
      this.#pager.controls(components.length, "components", () => this.draw()),
      h(
        "div",
        { class: "actions" },
        button("Add component", add),
        button("Import…", () => chooseImport(context, {})),
        h("span", { class: "muted" }, "or paste from a spreadsheet, or drop a file"),
      ),
    );
    this.#onDrawn();
  }

  #rowPager(index: number): Pager {
    const pager = this.#rowPagers.get(index) ?? new Pager(12);
    this.#rowPagers.set(index, pager);
    return pager;
  }

  #component(component: Component, index: number): HTMLElement {
    const context = this.#context;
    const [{ store }, { name, data, repair }] = [context, component];
    const path = ["components", index];
    let rename: ((name: string) => void) | undefined;
    const begin = () => {
      rename = startRenaming(context, index);
    };
    const nameInput = input(name, (text) => (rename ?? startRenaming(context, index))(text), {
      "data-path": pathText([...path, "name"]),
      onfocus: begin,
      class: "name",
    });
    const setKind = (kind: string) => {
      const now = store.study.components[index] ?? component;
      this.#setAside.set(`${now.data.kind} ${now.name}`, now.data);
      this.#opened.add(`life ${index}`);
      store.set([...path, "data"], this.#setAside.get(`${kind} ${now.name}`) ?? blankData(kind as Kind));
    };
    const kind = select(KIND_CHOICES, data.kind, setKind, {
      "data-path": pathText([...path, "data", "kind"]),
      "aria-label": `Evidence for ${name}`,
    });
    const addRepair = () => {
      this.#opened.add(`repair ${index}`);
      store.set([...path, "repair"], {});
    };
    const { fields, table } = kindOf(data);
    const rows = table?.editor(data, {
      context,
      name,
      index,
      pager: this.#rowPager(index),
      redraw: () => this.draw(),
      importRows: () => chooseImport(context, { index, content: "life" }),
    });
    return h(
      "div",
      {
        class: "component",
        role: "group",
        "aria-label": `Component ${index + 1}`,
        "data-path": pathText(path),
        "data-index": index,
      },
      h(
        "div",
        { class: "fields line", "data-path": pathText([...path, "data"]) },
        field("Name", nameInput),
        field("Evidence", kind),
        h("div", { class: "evidence" }, fields(data, controlsFor(context, name, index))),
        button("×", () => removeComponent(context, index), {
          class: "quiet remove",
          "aria-label": `Remove ${name}`,
          title: "Remove",
        }),
      ),
      rows && this.#fold("life", index, (now) => kindOf(now.data).table?.summary(now.data) ?? "", rows),
      repair
        ? this.#fold("repair", index, (now) => repairSummary(now.repair ?? {}), repairFields(context, repair, index))
        : button("+ repair data", addRepair, { class: "link add-repair", "aria-label": `Add repair data to ${name}` }),
    );
  }

  #fold(
    content: "life" | "repair",
    index: number,
    describe: (component: Component) => string,
    body: Child,
  ): HTMLElement {
    const [key, summary] = [`${content} ${index}`, h("summary")];
    let described: Component | undefined;
    const update = () => {
      const now = this.#context.store.study.components[index];
      if (now && now !== described) summary.textContent = describe(now);
      described = now;
    };
    update();
    this.#summaries.push(update);
    const ontoggle = () => (fold.open ? this.#opened.add(key) : this.#opened.delete(key));
    const fold: HTMLDetailsElement = h(
      "details",
      { open: this.#opened.has(key), "data-content": content, ontoggle },
      summary,
      body,
    );
    return fold;
  }

  /** Several cells go through the table reader; one cell goes into the field as usual. */
  #paste(event: ClipboardEvent): void {
    const text = event.clipboardData?.getData("text/plain") ?? "";
    if (!/[\t\r\n]/.test(text.trim())) return;
    event.preventDefault();
    importTable(this.#context, text, "pasted cells", targetAt(event.target as HTMLElement));
  }
}
