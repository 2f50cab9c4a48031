// Shows a long list a page at a time.

import { button, type Child, h } from "../dom.js";
import { exact } from "../format.js";

const INNER_SIZE = 8;

export class Pager {
  #first = 0;
  #size: number;
  #inner: Pager[] = [];

  constructor(size: number) {
    this.#size = size;
  }

  /** For a list within one of its items. */
  inner(index: number): Pager {
    this.#inner[index] ??= new Pager(INNER_SIZE);
    return this.#inner[index];
  }

  goTo(index: number): void {
    this.#first = Math.max(0, index - (index % this.#size));
  }

  /** The items on the current page, each with its index in the whole list. */
  page<Item>(items: Item[]): [Item, number][] {
    if (this.#first >= items.length) this.goTo(items.length - 1);
    return items.slice(this.#first, this.#first + this.#size).map((item, offset) => [item, this.#first + offset]);
  }

  controls(total: number, noun: string, redraw: () => void): Child {
    if (total <= this.#size) return undefined;
    const last = Math.min(total, this.#first + this.#size);
    const move = (label: string, index: number, disabled: boolean) => {
      const turn = () => {
        this.goTo(index);
        redraw();
      };
      return button(label, turn, { disabled, "aria-label": `${label} ${noun}` });
    };
    const range = h("span", { class: "muted" }, `${exact(this.#first + 1)} to ${exact(last)} of ${exact(total)}`);
    return h(
      "div",
      { class: "actions screen-only" },
      move("Previous", this.#first - 1, this.#first === 0),
      move("Next", last, last === total),
      range,
    );
  }
}
