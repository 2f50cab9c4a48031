// The structure's editor: the diagram, its selection, and the text that stays in step with it.

import type { Component } from "../../../generated/types.js";
import type { Context } from "../../context.js";
import { exportTree } from "../../delivery/saving.js";
import { button, fill, h } from "../../dom.js";
import { isBlank } from "../../kinds/list.js";
import type { Importance } from "../../state/importance.js";
import { Task } from "../../state/task.js";
import { moved } from "../../structure/arranging.js";
import { enclosing, together } from "../../structure/selection.js";
import { type Edited, Refusal, structureText } from "../../structure/splices.js";
import type { Place, Tree } from "../../structure/tree.js";
import { explain } from "../../terms.js";
import { groupNotes, sharedNote } from "../../views/diagram.js";
import { parsed, treeOf, withoutComponents } from "../component-edits.js";
import { field } from "../fields.js";
import { commandsOf } from "./commands.js";
import { COLOURED, controlsOf, trailOf } from "./controls.js";
import { selectionAfter } from "./keys.js";
import { Picture } from "./picture.js";
import { watchPointer } from "./pointer.js";
import type { Session } from "./session.js";

const LONG_TEXT = 2000;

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
  #selected = ["."];
  #moving?: string;
  #part: Session["part"] = { isSameUnit: false };
  /** Finds what to select, once the text has been parsed again. */
  #wanted?: (tree: Tree) => Place | undefined;
  /** Commands wait their turn, since each needs the text that the last one wrote. */
  #queue: Promise<unknown> = Promise.resolve();

  constructor(context: Context, importance: Task<Importance | undefined>) {
    const { store, selection } = context;
    const isColoured = () => store.settings[COLOURED] === true;
    this.#context = context;
    this.#picture = new Picture(context, () => (isColoured() ? importance.result?.byName : undefined));
    this.tree = new Task(
      () => [structureText(store.study)],
      async ({ signal }) => {
        await store.pause();
        return store.study.components.length > 0 ? parsed(context, structureText(store.study), signal) : undefined;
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
    this.tree.subscribe(() => this.#draw());
    importance.subscribe(() => isColoured() && this.#picture.recolour());
    selection.subscribe(this, (name) => this.#follow(name));
    store.subscribe((change) => {
      if (change === "opened" || change === "switched") [this.#selected, this.#wanted] = [["."], undefined];
      if (change !== "typed") this.#moving = undefined;
      this.#refusal.replaceChildren();
      // Laying out a long text would slow every keystroke of a rename, so it then follows with the diagram.
      if (change !== "typed" || this.#text.textLength < LONG_TEXT) this.#showText();
      this.tree.refresh(true);
      if (change !== "typed") this.#draw();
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
      click: (key, isAdding) =>
        this.#next(({ tree, selected }) => {
          const place = tree.selectable(tree.at(key) ?? tree.root);
          this.#choose(isAdding ? together(tree, [...selected, place]) : [place]);
        }),
      drop: (key, onto, { joint, isBefore }) =>
        this.#next(({ tree, selected, apply }) => {
          // A selected group is dragged by any of its blocks.
          const isGroup = selected.length === 1 && key.startsWith(selected[0].key) && !onto.startsWith(selected[0].key);
          const [source, target] = [isGroup ? selected[0] : tree.at(key), tree.at(onto)];
          if (source && target) apply(() => moved(tree, source, target, joint, isBefore));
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

  #next(action: (session: Session) => void): void {
    const run = async () => {
      const tree = await this.tree.settled();
      if (tree) action(this.#session(tree));
    };
    this.#queue = this.#queue.then(run).catch(reportError);
  }

  #session(tree: Tree): Session {
    const [first = tree.selectable(tree.root), ...rest] = this.#selected
      .flatMap((key) => tree.at(key) ?? [])
      .map((place) => tree.selectable(place));
    return {
      context: this.#context,
      tree,
      selected: [first, ...rest],
      part: this.#part,
      moving: this.#moving === undefined ? undefined : tree.at(this.#moving),
      apply: (edit, component) => this.#apply(tree, edit, component),
      setMoving: (place) => {
        this.#moving = place?.key;
        this.#draw();
        this.#picture.plot?.focus();
      },
    };
  }

  /** Gives whether the edit was made. */
  #apply(tree: Tree, edit: () => Edited, component?: Component): boolean {
    const { store } = this.#context;
    try {
      if (tree.text !== structureText(store.study)) throw new Refusal("The structure changed meanwhile. Try again.");
      const { text, selected, missionTime } = edit();
      const [old = "."] = this.#selected;
      const near = (now: Tree) =>
        enclosing(tree, tree.at(old) ?? tree.root)
          .map(({ key }) => now.at(key))
          .filter(Boolean)
          .at(-1);
      this.#wanted = (now) => now.find(({ start }) => start === selected) ?? near(now);
      store.edit({
        study: {
          ...store.study,
          ...(missionTime !== undefined && { mission: { ...store.study.mission, time: missionTime } }),
          system: text,
          components: component ? [...store.study.components, component] : store.study.components,
        },
      });
      if (selected === undefined) void this.#dropBlanks(tree);
      return true;
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      fill(this.#refusal, error.message);
      return false;
    }
  }

  /** A deleted part that never had data would only stand in the way of the answer. */
  async #dropBlanks(before: Tree): Promise<void> {
    const { store } = this.#context;
    const { study } = store;
    const after = await treeOf(this.#context, study.system);
    const isDropped = ({ name, data, repair }: Component) =>
      isBlank(data) && !repair && before.isNamed(name) && !after?.isNamed(name);
    const indices = study.components.flatMap((component, index) => (isDropped(component) ? index : []));
    if (after && indices.length > 0 && store.study === study)
      store.amend(withoutComponents(store.work, after, new Set(indices)));
  }

  #choose(places: Place[]): void {
    this.#selected = places.map(({ key }) => key);
    this.#refusal.replaceChildren();
    this.#draw();
    const [only, other] = places;
    this.#context.selection.select(only && !other ? this.tree.result?.partOf(only.term) : undefined, "show", this);
  }

  /** Selects a part that was chosen elsewhere, unless one of its units is selected already. */
  #follow(name: string | undefined): void {
    const tree = this.tree.result;
    const isPart = (now: Tree) => (place?: Place) => place && now.partOf(place.term) === name;
    if (tree && this.#selected.map((key) => tree.at(key)).some(isPart(tree))) return;
    this.#wanted ??= (now) => now.find((term) => now.partOf(term) === name);
    if (tree) this.#draw();
  }

  #draw(): void {
    const { status } = this.tree;
    this.#picture.element.classList.toggle("waiting", status.is === "running");
    if (status.is === "running" || status.is === "idle") return;
    const tree = this.tree.result;
    this.#showText();
    if (!tree) {
      const words =
        status.is === "failed"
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
      groupNotes(session.tree),
    );
  }
}
