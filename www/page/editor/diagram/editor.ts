// The structure's editor: the diagram, its selection, and the text that stays in step with it.

import type { Component, Edit } from "../../../generated/types.js";
import type { Context } from "../../context.js";
import { exportTree } from "../../delivery/saving.js";
import { button, fill, h } from "../../dom.js";
import type { Importance } from "../../state/importance.js";
import { Task } from "../../state/task.js";
import { enclosing, together } from "../../structure/selection.js";
import { structureText } from "../../structure/text.js";
import { keyOf, type Place, pathOf, type Tree } from "../../structure/tree.js";
import { explain } from "../../terms.js";
import { groupNotes, numbersNote, sharedNote } from "../../views/diagram.js";
import { field } from "../fields.js";
import { refusalOf, treeOf, withDiagramEdit } from "../structure-edits.js";
import { commandsOf } from "./commands.js";
import { COLOURED, controlsOf, trailOf } from "./controls.js";
import { selectionAfter } from "./keys.js";
import { Picture } from "./picture.js";
import { watchPointer } from "./pointer.js";
import type { Session } from "./session.js";

const LONG_TEXT = 2000;
/** Past the end of any run of copies. */
const LAST_COPY = 1e9;

export class DiagramEditor {
  readonly element: HTMLElement;
  readonly tree: Task<Tree | undefined>;
  #context: Context;
  #text = h("textarea", {
    rows: 2,
    spellcheck: "false",
    autocapitalize: "off",
    "data-path": "system",
    placeholder: "All components in series",
    class: "code",
  });
  #picture: Picture;
  #trail = h("p", { class: "trail", role: "status" });
  #controls = h("div", { class: "stack" });
  #refusal = h("p", { class: "refusal", role: "alert" });
  #note = h("p", { class: "reading", role: "status" });
  /** The text of the diagram that is shown. */
  #drawn?: string;
  #selected = ["."];
  #copy = LAST_COPY;
  #moving?: { key: string; copy: number };
  #isWidening = false;
  #part: Session["part"] = { unit: "another" };
  /** Finds what to select, once the text has been parsed again. */
  #wanted?: (tree: Tree) => Place | undefined;

  constructor(context: Context, importance: Task<Importance | undefined>) {
    const { store, selection } = context;
    const isColoured = () => store.settings[COLOURED] === true;
    this.#context = context;
    this.#picture = new Picture(context, () => (isColoured() ? importance.result?.byName : undefined));
    this.tree = new Task(
      () => [structureText(this.#context.core, store.study)],
      async () => {
        await store.pause();
        return this.#current();
      },
    );
    this.#text.addEventListener("input", () =>
      store.set(["system"], this.#text.value.trim() ? this.#text.value : undefined, true),
    );
    this.element = h(
      "section",
      { class: "card" },
      h("h2", { class: "unseen" }, "Structure"),
      this.#picture.element,
      this.#trail,
      this.#controls,
      this.#refusal,
      this.#note,
      h("div", { class: "fields" }, field("Structure as text", this.#text, explain("structure"), "whole")),
      h(
        "div",
        { class: "exports" },
        button("Export as Open-PSA", () => exportTree(context), {
          class: "link",
          title: "A fault tree with each unit at its estimate",
        }),
      ),
    );
    this.#watch();
    this.tree.subscribe(() => (this.#isDrawn() ? this.#picture.element.classList.remove("waiting") : this.#draw()));
    importance.subscribe(() => isColoured() && this.#picture.recolour());
    selection.subscribe(this, (name) => this.#follow(name));
    store.subscribe((change) => {
      if (change === "opened" || change === "switched") [this.#selected, this.#wanted] = [["."], undefined];
      if (change !== "typed") this.#moving = undefined;
      [this.#copy, this.#isWidening] = [LAST_COPY, false];
      for (const line of [this.#refusal, this.#note]) fill(line);
      // Laying out a long text would slow every keystroke of a rename, so it then follows with the diagram.
      if (change !== "typed" || this.#text.textLength < LONG_TEXT) this.#showText();
      this.tree.refresh(true);
      if (change !== "typed") this.#draw(change === "edited");
    });
  }

  refresh(): void {
    this.#showText();
    this.tree.refresh(true);
  }

  #showText(): void {
    const text = this.#context.store.study.system ?? "";
    if (this.#text.value.trim() !== text.trim()) this.#text.value = text;
    this.#text.rows = Math.min(8, Math.max(2, text.split("\n", 8).length));
  }

  #watch(): void {
    this.#text.addEventListener("focus", () => this.#showText());
    watchPointer(this.#picture.element, {
      click: (key, copy, isAdding) =>
        this.#next(({ tree, selected }) => {
          const place = tree.selectable(tree.at(key) ?? tree.root);
          // From the whole system there is nothing to widen.
          const isWider = isAdding || (this.#isWidening && selected[0].key !== tree.selectable(tree.root).key);
          this.#choose(isWider ? together(tree, [...selected, place]) : [place], copy);
        }),
      drop: (key, copy, onto, side) =>
        this.#next(({ selected, apply }) => {
          // A selected group is dragged by any of its blocks.
          const isGroup = selected.length === 1 && key.startsWith(selected[0].key) && !onto.startsWith(selected[0].key);
          const from = pathOf(isGroup ? selected[0] : { key });
          apply({
            command: "move",
            from,
            copy: (isGroup ? undefined : copy) ?? LAST_COPY,
            at: pathOf({ key: onto }),
            ...side,
          });
        }),
    });
    this.#picture.element.addEventListener("keydown", (event) => {
      if (event.target !== this.#picture.plot || event.ctrlKey || event.metaKey || event.altKey || event.key === "Tab")
        return;
      if (/^(Arrow|Enter|Delete|Backspace|.$)/.test(event.key)) event.preventDefault();
      this.#next((session) => this.#press(event, session));
    });
  }

  #press(event: KeyboardEvent, session: Session): void {
    const { tree, selected } = session;
    const [places, part] = [selectionAfter(event, tree, selected, this.#picture.boxes), tree.partOf(selected[0].term)];
    const key = event.key === "Backspace" ? "Delete" : event.key.length === 1 ? event.key.toLowerCase() : event.key;
    if (places) this.#choose(places);
    else if (key === "Enter") this.#context.selection.select(part, "edit", this);
    else
      commandsOf(session)
        .flat()
        .find((command) => command.key === key)
        ?.run?.(true);
  }

  /** Of the text as it is now, which the drawing may not yet show. */
  #current(): Tree | undefined {
    const { core, store } = this.#context;
    return store.study.components.length > 0 ? treeOf(core, structureText(this.#context.core, store.study)) : undefined;
  }

  #isDrawn(): boolean {
    return this.#drawn === structureText(this.#context.core, this.#context.store.study);
  }

  #next(action: (session: Session) => void): void {
    if (!this.#isDrawn()) this.#draw(true);
    const tree = this.#current();
    if (tree) action(this.#session(tree));
  }

  #session(tree: Tree): Session {
    const [first = tree.selectable(tree.root), ...rest] = this.#selected
      .flatMap((key) => tree.at(key) ?? [])
      .map((place) => tree.selectable(place));
    const moving = this.#moving && tree.at(this.#moving.key);
    return {
      context: this.#context,
      tree,
      selected: [first, ...rest],
      copy: this.#copy,
      part: this.#part,
      moving: moving && { place: moving, copy: this.#moving?.copy ?? LAST_COPY },
      isWidening: this.#isWidening,
      attempt: (edit, component) => this.#attempt(tree, edit, component),
      apply: (edit, component) => {
        const refusal = this.#attempt(tree, edit, component);
        fill(this.#refusal, refusal);
        return !refusal;
      },
      setMoving: (place) => {
        this.#moving = place && { key: place.key, copy: this.#copy };
        this.#draw(true);
        this.#picture.plot?.focus();
      },
      toggleWidening: () => {
        this.#isWidening = !this.#isWidening;
        this.#draw(true);
      },
    };
  }

  #attempt(tree: Tree, edit: Edit, component?: Component): string | undefined {
    const { core, store } = this.#context;
    // A host page can replace the study under an open dialog.
    if (tree.text !== structureText(this.#context.core, store.study))
      return "The structure changed meanwhile. Try again.";
    return refusalOf(() => {
      const { study, selected, note } = withDiagramEdit(core, store.study, edit, component && [component]);
      const around = enclosing(tree, tree.at(this.#selected[0] ?? ".") ?? tree.root).map(({ key }) => key);
      this.#wanted = (now) =>
        [...around, ...(selected ? [keyOf(selected)] : [])].flatMap((key) => now.at(key) ?? []).at(-1);
      store.edit({ study });
      fill(this.#note, note);
    });
  }

  #choose(places: Place[], copy = LAST_COPY): void {
    [this.#selected, this.#copy] = [places.map(({ key }) => key), copy];
    this.#refusal.replaceChildren();
    this.#draw(true);
    const [only, other] = places;
    this.#context.selection.select(only && !other ? this.#current()?.partOf(only.term) : undefined, "show", this);
  }

  /** Selects a part that was chosen elsewhere, unless one of its units is selected already. */
  #follow(name: string | undefined): void {
    const tree = this.#isDrawn() ? this.#current() : undefined;
    const isPart = (now: Tree) => (place?: Place) => place && now.partOf(place.term) === name;
    if (tree && this.#selected.map((key) => tree.at(key)).some(isPart(tree))) return;
    this.#wanted ??= (now) => now.find((term) => now.partOf(term) === name);
    if (tree) this.#draw();
  }

  /** While the user types, it waits for a pause unless it is needed `atOnce`. */
  #draw(atOnce = false): void {
    const isWaiting = !atOnce && !this.#isDrawn() && this.tree.status.is !== "done";
    this.#picture.element.classList.toggle("waiting", isWaiting);
    if (isWaiting) return;
    const tree = this.#current();
    this.#drawn = structureText(this.#context.core, this.#context.store.study);
    this.#showText();
    if (!tree) {
      const words =
        this.#context.store.study.components.length > 0
          ? "The diagram returns when the text below is complete."
          : "Add a component, or paste a parts list, to begin.";
      this.#picture.say(words);
      for (const part of [this.#trail, this.#controls]) fill(part);
      return;
    }
    const wanted = this.#wanted?.(tree);
    [this.#selected, this.#wanted] = [wanted ? [wanted.key] : this.#selected, undefined];
    const session = this.#session(tree);
    this.#selected = session.selected.map(({ key }) => key);
    this.#picture.show(tree, session.selected);
    this.#drawControls(session);
    if (wanted) this.#context.selection.select(tree.partOf(session.selected[0].term), "show", this);
  }

  #drawControls(session: Session): void {
    const run = (label: string) =>
      this.#next((now) =>
        commandsOf(now)
          .flat()
          .find((command) => command.label === label)
          ?.run?.(false),
      );
    fill(
      this.#trail,
      trailOf(session, (place) => this.#next(() => this.#choose([place]))),
    );
    fill(
      this.#controls,
      controlsOf(session, run, () => this.#drawControls(session)),
      sharedNote(this.#picture.element, "If it is another unit, select it and choose Make separate."),
      numbersNote(session.tree),
      groupNotes(session.tree),
    );
  }
}
