// The row of views, operable by arrow keys.

import { button, h, newId } from "../dom.js";
import type { View } from "./parts.js";

export class Tabs {
  readonly element: HTMLElement;
  readonly views: View[];
  #buttons: HTMLElement[];
  #shown = 0;

  constructor(views: View[]) {
    this.views = views;
    this.#buttons = views.map(({ name, element }) => {
      const tab = button(name, () => this.show(name), { role: "tab", id: newId() });
      element.id = newId();
      element.setAttribute("role", "tabpanel");
      element.setAttribute("aria-labelledby", tab.id);
      tab.setAttribute("aria-controls", element.id);
      return tab;
    });
    const onkeydown = (event: KeyboardEvent) => {
      const next = {
        ArrowLeft: this.#shown + views.length - 1,
        ArrowRight: this.#shown + 1,
        Home: 0,
        End: views.length - 1,
      }[event.key];
      if (next === undefined) return;
      event.preventDefault();
      this.show(views[next % views.length]?.name ?? "");
      this.#buttons[this.#shown]?.focus();
    };
    const list = h("div", { role: "tablist", "aria-label": "Views", onkeydown }, this.#buttons);
    this.element = h(
      "section",
      { class: "card views", "aria-label": "Results" },
      h("h2", { class: "unseen" }, "Results"),
      list,
      views.map(({ element }) => element),
    );
  }

  show(name: string): void {
    this.#shown = Math.max(
      0,
      this.views.findIndex((view) => view.name === name),
    );
    this.refresh();
  }

  refresh(): void {
    for (const [index, view] of this.views.entries()) {
      const isShown = index === this.#shown;
      view.element.hidden = !isShown;
      this.#buttons[index]?.setAttribute("aria-selected", String(isShown));
      this.#buttons[index]?.setAttribute("tabindex", isShown ? "0" : "-1");
      view.refresh(isShown);
    }
  }
}
