// The inputs: the study's own fields, its components and its structure.

import type { RelboundError } from "../../api/errors.js";
import type { Component, Source } from "../../generated/types.js";
import type { Context } from "../context.js";
import { button, fill, h } from "../dom.js";
import { counted } from "../format.js";
import type { Importance } from "../state/importance.js";
import { sourceTitle } from "../state/sources.js";
import type { Task } from "../state/task.js";
import { withValue } from "../state/work.js";
import { explain } from "../terms.js";
import { alternativesBar } from "./alternatives.js";
import { BlockTests } from "./block-tests.js";
import { correctionOffer } from "./corrections.js";
import { DiagramEditor } from "./diagram/editor.js";
import { field, textInput } from "./fields.js";
import { numberInput } from "./numbers.js";
import { markError } from "./remarks.js";
import { isOutgrown } from "./table/forms.js";
import { ComponentTable } from "./table/table.js";

export class Editor {
  readonly element: HTMLElement;
  readonly structure: DiagramEditor;
  #context: Context;
  #basics = h("section", { class: "card" });
  #unitNote = h("p", { class: "question", role: "status", hidden: true });
  #table: ComponentTable;
  #tests: BlockTests;
  #error?: RelboundError;

  constructor(context: Context, importance: Task<Importance | undefined>) {
    this.#context = context;
    this.#table = new ComponentTable(context, importance, () => this.mark(this.#error));
    this.structure = new DiagramEditor(context, importance);
    this.element = h("div", { class: "editor stack" }, this.#basics, this.structure.element, this.#table.element);
    this.#tests = new BlockTests(context, () => this.mark(this.#error));
    this.element.append(this.#tests.element, correctionOffer(context));
    context.store.subscribe((change) => (change === "typed" ? this.#noteUnit() : this.#drawBasics()));
    this.#drawBasics();
    this.#table.draw();
    this.structure.refresh();
  }

  mark(error: RelboundError | undefined): HTMLElement | undefined {
    this.#error = error;
    return markError(this.element, error);
  }

  /** Moves the focus to the field at fault. Returns whether there is one. */
  reveal(error: RelboundError): boolean {
    this.#table.turnTo(error.path);
    this.#tests.turnTo(error.path);
    const place = this.mark(error);
    const control = place?.matches("input, select, textarea")
      ? place
      : place?.querySelector<HTMLElement>("input, select, textarea");
    control?.focus();
    const position = Number(/^system\[(\d+)\]/.exec(error.path)?.[1]);
    if (control instanceof HTMLTextAreaElement && position >= 0) control.setSelectionRange(position, position + 1);
    return Boolean(control);
  }

  /** A FIT has its unit in its name, so nobody would expect the study's unit to change its meaning. */
  #noteUnit(): void {
    const { store } = this.#context;
    const outgrown = store.study.components.filter((part) => isOutgrown(part, store.study));
    const accepted = (part: Component) =>
      isOutgrown(part, store.study) ? withValue(part, ["enteredAs"], undefined) : part;
    const accept = () => store.set(["components"], store.study.components.map(accepted));
    this.#unitNote.hidden = outgrown.length === 0;
    const words = `${counted(outgrown.length, "rate")} entered as FIT, which is per hour, will now be read per ${store.study.mission?.unit}. Go back to h, or enter them again. `;
    fill(this.#unitNote, outgrown.length > 0 && [words, button("They are right now", accept, { class: "link" })]);
  }

  #drawBasics(): void {
    const context = this.#context;
    const { store } = context;
    const notes = h(
      "textarea",
      {
        rows: Math.min(6, Math.ceil((store.study.notes?.length ?? 1) / 56)),
        "data-path": "notes",
        placeholder: "Where the data came from",
      },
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
      h("div", { class: "heading spread" }, h("h2", {}, "Study"), alternativesBar(context)),
      h(
        "div",
        { class: "fields top" },
        field("Title", textInput(store, ["title"]), undefined, "wide"),
        field("Notes", notes, undefined, "wider"),
      ),
      h(
        "div",
        { class: "fields", "data-path": "mission" },
        field("Mission time", numberInput(context, ["mission", "time"], "time"), explain("mission")),
        field("Unit", textInput(store, ["mission", "unit"]), undefined, "narrow"),
        field(
          "Confidence",
          numberInput(context, ["confidence"], "probability", { placeholder: "90%" }),
          explain("confidence"),
        ),
        field("Reliability goal", numberInput(context, ["goal"], "probability", { placeholder: "none" })),
        field(
          "MTBF/MTTF goal",
          numberInput(context, ["meanLifeGoal"], "time", { placeholder: "none" }),
          explain("mean life"),
        ),
      ),
      this.#unitNote,
      sources.map(sourceLine),
    );
    this.#noteUnit();
    this.mark(this.#error);
  }
}
