// One component's row.

import type { Component } from "../../../generated/types.js";
import type { Context } from "../../context.js";
import { button, type Child, h, removeButton, select } from "../../dom.js";
import { percent } from "../../format.js";
import { type Cell, isSummary } from "../../kinds/cells.js";
import { pathText } from "../../state/work.js";
import { startRenaming } from "../component-edits.js";
import { input } from "../fields.js";
import { numberBox } from "../numbers.js";
import { noteOn, rowAcross } from "../remarks.js";
import { cellsOf, type Slot, type SlotHeading, withCell } from "./columns.js";
import { evidenceAt } from "./details.js";

export interface RowState {
  slots: SlotHeading[];
  isTicked: boolean;
  /** Present while they are open. */
  details?: Child;
  tick(isRange: boolean): void;
  toggleDetails(): void;
  remove(): void;
}

export class Row {
  readonly element: HTMLTableSectionElement;
  readonly index: number;
  #context: Context;
  #component: Component;
  #state: RowState;
  #name: HTMLInputElement;
  #share = h("td", { class: "share", "data-column": "share" });
  #summaries: (() => void)[] = [];

  constructor(context: Context, component: Component, index: number, state: RowState) {
    [this.#context, this.#component, this.index, this.#state] = [context, component, index, state];
    const [{ store }, { name }, { slots, details }] = [context, component, state];
    const cells = cellsOf(component, store.study);
    this.#name = this.#nameInput();
    const tick = h("input", {
      type: "checkbox",
      checked: state.isTicked,
      "aria-label": `Tick ${name}`,
      onclick: ({ shiftKey }: MouseEvent) => state.tick(shiftKey),
    });
    const { menu, setAside } = evidenceAt(context, ["components", index], name, {
      "data-path": this.#path("data", "kind"),
      "aria-label": `Evidence for ${name}`,
    });
    const more = {
      class: "quiet more",
      title: "Lives, repair times and other details",
      "aria-label": `Details of ${name}`,
    };
    const line = h(
      "tr",
      { class: "component", "data-path": this.#path() },
      h("td", { "data-column": "tick" }, tick),
      h("td", { "data-column": "name" }, this.#name),
      h("td", { "data-column": "evidence" }, menu),
      slots.map(({ slot, isMixed }) =>
        h("td", { "data-column": slot, class: !cells[slot] && "none" }, this.#cell(slot, cells[slot], isMixed)),
      ),
      this.#share,
      h(
        "td",
        { "data-column": "details" },
        button("›", state.toggleDetails, { ...more, "aria-expanded": String(Boolean(details)) }),
      ),
      h("td", { "data-column": "remove" }, removeButton(name, state.remove)),
    );
    const under = (content: Child) => rowAcross(line, content);
    const opened = details && under(h("div", { class: "stack details" }, details));
    this.element = h("tbody", { "data-index": index }, line, setAside.map(under), opened);
  }

  /** After typing, which must not redraw the field that is being typed in. */
  update(): void {
    const [old, now = old] = [this.#component, this.#context.store.study.components[this.index]];
    if (now === old) return;
    this.#component = now;
    for (const summarise of this.#summaries) summarise();
    if (now.name === old.name) return;
    if (!this.#name.matches(":focus")) this.#name.value = now.name;
    // Every label in the row ends with the component's name.
    for (const control of this.element.querySelectorAll("[aria-label]:not(.help)")) {
      const label = control.getAttribute("aria-label") ?? "";
      if (label.endsWith(old.name))
        control.setAttribute("aria-label", label.slice(0, label.length - old.name.length) + now.name);
    }
  }

  showShare(shares: Map<string, number> | undefined): void {
    const share = shares?.get(this.#component.name);
    this.#share.textContent = share === undefined ? "" : percent(share);
  }

  #path(...steps: (string | number)[]): string {
    return pathText(["components", this.index, ...steps]);
  }

  #nameInput(): HTMLInputElement {
    const context = this.#context;
    let session: { rename: ReturnType<typeof startRenaming>; original: string } | undefined;
    const begin = () => {
      session = { rename: startRenaming(context, this.#component), original: this.#component.name };
      return session;
    };
    const type = (text: string) => {
      const objection = (session ?? begin()).rename(text);
      noteOn(box, objection ? h("p", { class: "field-error" }, objection) : undefined, true);
    };
    // A name that is refused leaves the one that it started from, and not some step on the way.
    const onblur = () => {
      const [ended, text] = [session, box.value];
      session = undefined;
      const objection = text.trim() === this.#component.name ? undefined : ended?.rename(text);
      if (ended && objection) {
        ended.rename(ended.original);
        noteOn(box, h("p", { class: "question" }, `${objection} It is still “${ended.original}”.`));
      }
      box.value = this.#component.name;
    };
    const label = `Name of ${this.#component.name}`;
    const box = input(this.#component.name, type, {
      class: "name",
      "data-path": this.#path("name"),
      "aria-label": label,
      onfocus: begin,
      onblur,
    });
    return box;
  }

  #cell(slot: Slot, cell: Cell | undefined, isMixed: boolean): Child {
    if (!cell) return undefined;
    const { store } = this.#context;
    const unit = isMixed && cell.unit && h("span", { class: "unit" }, cell.unit);
    // While the details are open, the repairs are edited there.
    if (isSummary(cell) || (slot === "repair" && this.#state.details)) return this.#summary(slot, unit);
    const attributes = {
      "data-path": this.#path(...cell.path),
      "aria-label": `${cell.label} of ${this.#component.name}`,
      placeholder: cell.placeholder,
    };
    const write = (value: unknown, field?: string) =>
      store.edit({ study: withCell(store.study, this.index, cell, value) }, field);
    const get = () => {
      const component = store.study.components[this.index];
      return component && cell.get(component);
    };
    if (cell.choices) return select(cell.choices, String(get()), write, attributes);
    const binding = { get, set: (value: unknown) => write(value, attributes["data-path"]) };
    return h(
      "span",
      { class: "with-unit" },
      numberBox(this.#context, binding, cell.measure ?? "number", attributes),
      unit,
    );
  }

  #summary(slot: Slot, unit: Child): Child {
    const link = button("", this.#state.toggleDetails, { class: "link", title: "Open or close the details" });
    const summarise = () => {
      const cell = cellsOf(this.#component, this.#context.store.study)[slot];
      link.textContent = String(cell?.get(this.#component) ?? "");
      link.hidden = link.textContent === "";
      link.setAttribute("aria-label", `${link.textContent}: ${cell?.label} of ${this.#component.name}`);
    };
    summarise();
    this.#summaries.push(summarise);
    return h("span", { class: "with-unit" }, link, unit);
  }
}
