// The current work, with undo and redo.

import type { Study } from "../../generated/types.js";
import { type Path, pathText, type Settings, type Value, versioned, type Work, withValue } from "./work.js";

const MOST_STEPS = 200;
/** Keystrokes in one field, closer together than this, undo as one. */
const PAUSE_MS = 1500;

/** `typed`: a field already shows the change. `opened`: other work took its place. */
export type Change = "typed" | "edited" | "opened";

interface Step {
  work: Work;
  /** Shared by every step that descends from one opened study. */
  lineage: number;
}

export class Store {
  #now: Step;
  #past: Step[] = [];
  #future: Step[] = [];
  #lineages = 0;
  #typing = { field: "", until: 0 };
  #listeners: ((change: Change) => void)[] = [];

  constructor(work: Work) {
    this.#now = { work, lineage: 0 };
  }

  get work(): Work {
    return this.#now.work;
  }

  get study(): Study {
    return this.work.study;
  }

  get settings(): Settings {
    return this.work.settings;
  }

  get lineage(): number {
    return this.#now.lineage;
  }

  get canUndo(): boolean {
    return this.#past.length > 0;
  }

  get canRedo(): boolean {
    return this.#future.length > 0;
  }

  subscribe(listener: (change: Change) => void): void {
    this.#listeners.push(listener);
  }

  /** `field` names the control that is being typed in, if one is. */
  edit(change: Partial<Work>, field?: string): void {
    const continues = field !== undefined && field === this.#typing.field && performance.now() < this.#typing.until;
    const { study, settings } = { ...this.work, ...change };
    this.#advance({ ...this.#now, work: { study: versioned(study), settings } }, continues);
    this.#announce(field === undefined ? "edited" : "typed", field);
  }

  set(path: Path, value: unknown, isTyped = false): void {
    let study = withValue(this.study, path, value);
    if (study.mission && Object.keys(study.mission).length === 0) study = withValue(study, ["mission"], undefined);
    this.edit({ study }, isTyped ? pathText(path) : undefined);
  }

  choose(key: string, value: Value, isTyped = false): void {
    this.edit({ settings: withValue(this.settings, [key], value) }, isTyped ? key : undefined);
  }

  open({ study, settings }: Work): void {
    this.#advance({ work: { study, settings }, lineage: ++this.#lineages }, false);
    this.#announce("opened");
  }

  undo(): void {
    this.#travel(this.#past, this.#future);
  }

  redo(): void {
    this.#travel(this.#future, this.#past);
  }

  #advance(step: Step, replaces: boolean): void {
    if (!replaces) this.#past = [...this.#past.slice(1 - MOST_STEPS), this.#now];
    this.#future = [];
    this.#now = step;
  }

  #travel(from: Step[], to: Step[]): void {
    const [left, step] = [this.#now, from.pop()];
    if (!step) return;
    to.push(left);
    this.#now = step;
    this.#announce(step.lineage === left.lineage ? "edited" : "opened");
  }

  #announce(change: Change, field = ""): void {
    this.#typing = { field, until: performance.now() + PAUSE_MS };
    for (const listener of this.#listeners) listener(change);
  }
}
