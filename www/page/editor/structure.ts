// The structure: its text, its diagram, and buttons that build it.

import type { Outline, Term } from "../../generated/types.js";
import { blockDiagram } from "../charts/diagram.js";
import type { Context } from "../context.js";
import { button, type Child, fill, h, select } from "../dom.js";
import { shortened } from "../format.js";
import { Task } from "../state/task.js";
import { explain } from "../terms.js";
import { figureOf } from "../views/figure.js";
import { newComponent } from "./component-edits.js";
import { field } from "./fields.js";
import { isEditable, joined, type Place, places, structureText, without, withSpare } from "./structure-edits.js";

const MOST_LISTED = 200;

/** The diagram of a structure, or of one of its named blocks, with the same in words as its table. */
export function diagramFigure(
  context: Context,
  text: string,
  outline: Outline,
  options: Parameters<typeof blockDiagram>[1] = {},
): HTMLElement {
  const source = (term: Term) => text.slice(term.start, term.end);
  const rows = () => [
    ["System", source(outline.root)],
    ...outline.blocks.map(({ name, term }) => [name, source(term)]),
  ];
  return figureOf(context, {
    title: "Block diagram",
    draw: (width) => blockDiagram(outline, { ...options, width }),
    table: () => ({ heads: ["Block", "Made of"], rows: rows(), isText: true }),
  });
}

export class StructureEditor {
  readonly element: HTMLElement;
  readonly outline: Task<{ text: string; outline: Outline } | undefined>;
  #context: Context;
  #text = h("textarea", {
    rows: 2,
    spellcheck: "false",
    autocapitalize: "off",
    "data-path": "system",
    placeholder: "All components in series",
    class: "code",
  });
  #picture = h("div", { class: "stack" });
  /** Where the selected block starts in the text, which an edit to it does not move. */
  #selected = -1;
  #shownBlock = "";

  constructor(context: Context) {
    const { store, client } = context;
    this.#context = context;
    this.outline = new Task(
      () => [structureText(store.study)],
      async ({ signal }) => {
        const text = structureText(store.study);
        return store.study.components.length > 0
          ? { text, outline: await client.outline(text, { signal }) }
          : undefined;
      },
    );
    this.#text.addEventListener("input", () =>
      store.set(["system"], this.#text.value.trim() ? this.#text.value : undefined, true),
    );
    this.element = h(
      "section",
      { class: "card" },
      h("h2", {}, "Structure"),
      this.#picture,
      h("div", { class: "fields" }, field("Structure as text", this.#text, explain("structure"), "whole")),
    );
    this.outline.subscribe(() => this.#draw());
    store.subscribe((change) => {
      if (change === "opened") [this.#selected, this.#shownBlock] = [-1, ""];
      this.refresh();
      if (change !== "typed") this.#draw();
    });
  }

  refresh(): void {
    const text = this.#context.store.study.system ?? "";
    if (this.#text.value.trim() !== text.trim()) this.#text.value = text;
    this.#text.rows = Math.min(8, Math.max(2, text.split("\n", 8).length));
    this.outline.refresh(true);
  }

  #draw(): void {
    const { status } = this.outline;
    this.#picture.classList.toggle("stale", status.is === "running");
    if (status.is === "failed")
      fill(this.#picture, h("p", { class: "muted" }, "The diagram returns when the text below is complete."));
    if (status.is !== "done") return;
    if (!status.result) {
      fill(this.#picture, h("p", { class: "muted" }, "Add a component to begin."));
      return;
    }
    const { text, outline } = status.result;
    const editable = places(outline).filter(isEditable);
    const chosen = editable.find(({ term }) => term.start === this.#selected) ?? { term: outline.root };
    const choose = (start: number, block = this.#shownBlock) => {
      [this.#selected, this.#shownBlock] = [start, block];
      this.#draw();
    };
    const starts = new Set(editable.map(({ term }) => term.start));
    const blocks = outline.blocks.map(({ name }): [string, string] => [name, name]);
    const onSelect = (terms: Term[]) =>
      choose(terms.find((term) => term.form !== "copies" && starts.has(term.start))?.start ?? -1);
    const options = {
      block: this.#shownBlock,
      selected: chosen.term === outline.root ? undefined : chosen.term,
      onSelect,
      onOpen: (name: string) => choose(-1, name),
    };
    fill(
      this.#picture,
      blocks.length > 0 &&
        field(
          "Show",
          select([["", "The whole system"], ...blocks], this.#shownBlock, (name) => choose(-1, name), {
            "data-path": "shown block",
          }),
        ),
      diagramFigure(this.#context, text, outline, options),
      this.#builder(
        text,
        [...new Set([...editable.slice(0, MOST_LISTED), ...editable.filter((place) => place === chosen)])],
        chosen,
        choose,
      ),
    );
  }

  #builder(text: string, listed: Place[], chosen: Place, choose: (start: number) => void): Child {
    const { store } = this.#context;
    const label = ({ term }: Place, index: number) =>
      index === 0 ? "The whole system" : shortened(text.slice(term.start, Math.min(term.end, term.start + 80)), 40);
    const blocks = listed.map((place, index): [string, string] => [String(place.term.start), label(place, index)]);
    const names = store.study.components
      .slice(0, MOST_LISTED)
      .map((_, index): [string, string] => [String(index), store.study.components[index]?.name ?? ""]);
    const part = select([["", "A new component"], ...names], "", () => {}, { "data-path": "part to add" });
    const apply = (system: string | undefined, components = store.study.components) => {
      if (system && text === structureText(store.study)) store.edit({ study: { ...store.study, system, components } });
    };
    const join = (form: "series" | "parallel") => () => {
      const { components } = store.study;
      const existing = part.value === "" ? undefined : components[Number(part.value)];
      const component = existing ?? newComponent(store.study);
      apply(joined(text, chosen, form, component.name), existing ? components : [...components, component]);
    };
    return [
      h(
        "div",
        { class: "fields" },
        field(
          "Block (or click one)",
          select(blocks, String(chosen.term.start), (start) => choose(Number(start)), {
            "data-path": "selected block",
          }),
        ),
        field("Part to add", part),
      ),
      h(
        "div",
        { class: "actions" },
        button("Add in series", join("series")),
        button("Add in parallel", join("parallel")),
        button("Add a spare", () => apply(withSpare(text, chosen)), {
          title: "One more unit of the same kind, in parallel",
        }),
        button("Take out", () => apply(without(text, chosen)), { disabled: without(text, chosen) === undefined }),
      ),
    ];
  }
}
