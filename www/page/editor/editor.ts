// The inputs: the study's own fields, its components and its structure.

import type { RelboundError } from "../../api/errors.js";
import type { Source } from "../../generated/types.js";
import type { Context } from "../context.js";
import { button, fill, h } from "../dom.js";
import { sourceTitle } from "../state/sources.js";
import { explain } from "../terms.js";
import { ComponentGrid } from "./components.js";
import { field, markError, numberInput, textInput } from "./fields.js";
import { StructureEditor } from "./structure.js";

export class Editor {
  readonly element: HTMLElement;
  readonly structure: StructureEditor;
  #context: Context;
  #basics = h("section", { class: "card" });
  #grid: ComponentGrid;
  #error?: RelboundError;

  constructor(context: Context) {
    this.#context = context;
    this.#grid = new ComponentGrid(context, () => this.mark(this.#error));
    this.structure = new StructureEditor(context);
    this.element = h("div", { class: "editor stack" }, this.#basics, this.#grid.element, this.structure.element);
    context.store.subscribe((change) => change === "typed" || this.#drawBasics());
    this.#drawBasics();
    this.#grid.draw();
    this.structure.refresh();
  }

  mark(error: RelboundError | undefined): HTMLElement | undefined {
    this.#error = error;
    return markError(this.element, error);
  }

  /** Moves the focus to the field at fault. Returns whether there is one. */
  reveal(error: RelboundError): boolean {
    this.#grid.turnTo(error.path);
    const place = this.mark(error);
    const control = place?.matches("input, select, textarea")
      ? place
      : place?.querySelector<HTMLElement>("input, select, textarea");
    control?.focus();
    const position = Number(/^system\[(\d+)\]/.exec(error.path)?.[1]);
    if (control instanceof HTMLTextAreaElement && position >= 0) control.setSelectionRange(position, position + 1);
    return Boolean(control);
  }

  #drawBasics(): void {
    const { store } = this.#context;
    const notes = h(
      "textarea",
      { rows: 2, "data-path": "notes", placeholder: "Where the data came from" },
      store.study.notes,
    );
    notes.addEventListener("input", () => store.set(["notes"], notes.value || undefined, true));
    const { sources = [] } = store.study;
    const sourceLine = (source: Source, index: number) => {
      const others = () => store.study.sources?.filter((_, other) => other !== index);
      const forget = () => store.set(["sources"], others()?.length ? others() : undefined);
      return h(
        "p",
        { class: "muted" },
        `Imported from ${sourceTitle(source)}. `,
        button("Forget this source", forget, {
          class: "link",
          "aria-label": `Forget the source ${sourceTitle(source)}`,
        }),
      );
    };
    fill(
      this.#basics,
      h("h2", {}, "Study"),
      h("div", { class: "fields" }, field("Title", textInput(store, ["title"]), undefined, "whole")),
      h(
        "div",
        { class: "fields", "data-path": "mission" },
        field("Mission time", numberInput(store, ["mission", "time"]), explain("mission")),
        field("Unit", textInput(store, ["mission", "unit"]), undefined, "narrow"),
        field("Confidence", numberInput(store, ["confidence"], { placeholder: "0.9" }), explain("confidence")),
        field("Reliability goal", numberInput(store, ["goal"], { placeholder: "none" })),
        field("Mean life goal", numberInput(store, ["meanLifeGoal"], { placeholder: "none" }), explain("mean life")),
      ),
      h("div", { class: "fields" }, field("Notes", notes, undefined, "whole")),
      sources.map(sourceLine),
    );
    this.mark(this.#error);
  }
}
