// The current work, with undo and redo.

import type { Study } from "../../generated/types.js";
import { designsOf, shownIndex, wholeOf, withDesigns } from "./alternatives.js";
import { type Correction, correctionOf } from "./corrections.js";
import { identified } from "./parts.js";
import { type Path, pathText, type Settings, type Value, valueAt, type Work, withValue } from "./work.js";

const MOST_STEPS = 200;
/** Keystrokes in one field, closer together than this, undo as one. */
const PAUSE_MS = 1500;
const WAIT_MS_A_PART = 0.5;
const LONGEST_WAIT_MS = 400;

/** `typed`: a field already shows the change. `switched`: another alternative is shown. `opened`: other work took its place. */
export type Change = "typed" | "edited" | "switched" | "opened";

interface Step {
  whole: Work;
  /** With the study of the alternative that is shown. */
  work: Work;
  shown: number;
  /** Shared by every step that descends from one opened study. */
  lineage: number;
  /** The design shown, before the changes that have not yet been offered to the others. */
  before: Study;
}

/** `before` is kept only while the same design stays in view. */
function stepOf({ study, settings }: Work, lineage: number, last?: Step): Step {
  const [whole, shown] = [{ study, settings }, shownIndex({ study, settings })];
  const work = { study: designsOf(study)[shown]?.study ?? study, settings };
  return { whole, work, shown, lineage, before: last?.shown === shown ? last.before : work.study };
}

function opened({ study, settings }: Work, lineage: number): Step {
  return stepOf({ study: withDesigns(study, identified), settings }, lineage);
}

export class Store {
  #now: Step;
  #past: Step[] = [];
  #future: Step[] = [];
  #lineages = 0;
  #typing = { field: "", until: 0 };
  #listeners: ((change: Change) => void)[] = [];

  constructor(work: Work) {
    this.#now = opened(work, 0);
  }

  /** With all its alternatives: what is saved and shared. */
  get whole(): Work {
    return this.#now.whole;
  }

  /** Which design is shown: 0 for the baseline, and then each alternative. */
  get shown(): number {
    return this.#now.shown;
  }

  /** The study that results are for, as a host page is told of it. The baseline carries its alternatives. */
  get published(): Study {
    return this.shown === 0 ? this.whole.study : this.study;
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

  /** After a keystroke in a large study, heavy work waits for this, so that it does not compete with the typing. */
  async pause(): Promise<void> {
    const wait = this.#typing.field ? Math.min(LONGEST_WAIT_MS, WAIT_MS_A_PART * this.study.components.length) : 0;
    if (wait > 0) await new Promise((resolve) => setTimeout(resolve, wait));
  }

  subscribe(listener: (change: Change) => void): void {
    this.#listeners.push(listener);
  }

  /** `field` names the control that is being typed in, if one is. */
  edit(change: Partial<Work>, field?: string): void {
    const continues = field !== undefined && field === this.#typing.field && performance.now() < this.#typing.until;
    this.#change(this.#inWhole(change), continues, field);
  }

  editWhole(change: Partial<Work>): void {
    this.#change(change, false);
  }

  /** Looking at another design changes no work, so it is no step to undo. */
  show(design: number): void {
    const { study, settings } = this.whole;
    if (design === this.shown) return;
    this.#now = stepOf({ study, settings: withValue(settings, ["alternative"], design || undefined) }, this.lineage);
    this.#announce("switched");
  }

  /** For each design, the changes to data that it could take from the one shown. */
  corrections(): (Correction | undefined)[] {
    const [{ before }, designs] = [this.#now, designsOf(this.whole.study)];
    return designs.map((design, index) =>
      index === this.shown ? undefined : correctionOf(before, this.study, design),
    );
  }

  settleCorrections(areTaken: boolean): void {
    const [corrections, designs] = [this.corrections(), designsOf(this.whole.study)];
    const study = areTaken
      ? wholeOf(designs.map((design, index) => corrections[index]?.design ?? design))
      : this.whole.study;
    const step = stepOf({ ...this.whole, study }, this.lineage);
    if (areTaken) this.#advance(step, false);
    else this.#now = step;
    this.#announce("edited");
  }

  /** A store of the work as it is now, which nothing else changes. */
  snapshot(): Store {
    return new Store(this.whole);
  }

  set(path: Path, value: unknown, isTyped = false): void {
    let study = withValue(this.study, path, value);
    if (study.mission && Object.keys(study.mission).length === 0) study = withValue(study, ["mission"], undefined);
    const repair = path[2] === "repair" ? path.slice(0, 3) : undefined;
    if (repair && Object.keys(valueAt(study, repair) ?? {}).length === 0) study = withValue(study, repair, undefined);
    this.edit({ study }, isTyped ? pathText(path) : undefined);
  }

  choose(key: string, value: Value, isTyped = false): void {
    this.edit({ settings: withValue(this.settings, [key], value) }, isTyped ? key : undefined);
  }

  open(work: Work): void {
    this.#advance(opened(work, ++this.#lineages), false);
    this.#announce("opened");
  }

  undo(): void {
    this.#travel(this.#past, this.#future);
  }

  redo(): void {
    this.#travel(this.#future, this.#past);
  }

  #inWhole({ study, ...rest }: Partial<Work>): Partial<Work> {
    if (!study || study === this.study) return rest;
    return { ...rest, study: wholeOf(withValue(designsOf(this.whole.study), [this.shown, "study"], study)) };
  }

  #change(change: Partial<Work>, replaces: boolean, field?: string): void {
    const { shown, lineage, whole } = this.#now;
    this.#advance(stepOf({ ...whole, ...change }, lineage, this.#now), replaces);
    this.#announce(shown !== this.shown ? "switched" : field === undefined ? "edited" : "typed", field);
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
    this.#announce(step.lineage !== left.lineage ? "opened" : step.shown === left.shown ? "edited" : "switched");
  }

  #announce(change: Change, field = ""): void {
    this.#typing = { field, until: performance.now() + PAUSE_MS };
    for (const listener of this.#listeners) listener(change);
  }
}
