// Fields for numbers as people type them. Until its text has been read, the study holds that text, and so has no answer.

import type { Measure, Reading, Typed } from "../../generated/types.js";
import type { Context, Editable } from "../context.js";
import { type Attributes, button, h } from "../dom.js";
import { level, shortened } from "../format.js";
import { type Path, pathText, valueAt } from "../state/work.js";
import { input } from "./fields.js";
import { noteOn } from "./remarks.js";

const OWN_MARK = (0.5).toLocaleString().includes(",") ? "," : ".";

export function readNumbers({ core, store }: Editable, fields: Typed[]): Reading[] {
  return core.readTyped(fields, { unit: store.study.mission?.unit, decimal: OWN_MARK });
}

export type Entered = number | string | undefined;

export interface Binding {
  get(): unknown;
  set(value: Entered): void;
}

/** With no grouping, which could itself be read in two ways. */
export function readingText(value: number, measure: Measure): string {
  return measure === "probability" && value >= 0.001 && value <= 1 ? `${value} (${level(value)})` : String(value);
}

export function numberBox(
  context: Context,
  binding: Binding,
  measure: Measure,
  attributes: Attributes,
): HTMLInputElement {
  const write = (value: Entered) => {
    binding.set(value);
    // A cell that converts its number, such as an MTBF, keeps as text one that it cannot convert.
    if (typeof value === "number" && typeof binding.get() === "string")
      noteOn(box, h("p", { class: "field-error" }, "Enter a number above 0."), true);
  };
  const choose = (value: number) => () => {
    box.value = String(value);
    box.focus();
    noteOn(box);
    write(value);
  };
  const ask = (text: string, { value, choices = value === undefined ? [] : [value], problem }: Reading) => {
    const answers = choices.map((choice) => [" ", button(readingText(choice, measure), choose(choice))]);
    const question = choices.length > 1 ? `“${text}” has two readings. Which is it?` : `By “${text}”, do you mean`;
    noteOn(box, h("p", { class: problem ? "field-error" : "question" }, problem ?? [question, answers]), true);
  };
  const read = (text: string): Reading => readNumbers(context, [{ text, measure }])[0] ?? {};
  const type = (typed: string) => {
    const text = typed.trim();
    const reading = text ? read(text) : {};
    noteOn(box);
    if (reading.value !== undefined && reading.value !== Number(text))
      noteOn(box, h("p", { class: "reading" }, `“${text}” was read as ${readingText(reading.value, measure)}.`));
    write(reading.value ?? (text || undefined));
    if (text && reading.value === undefined) ask(text, reading);
  };
  const stored = binding.get();
  const box = input(stored, type, attributes);
  // Opening a study never changes it, so text that was stored unread is only asked about, once its field is in place.
  if (typeof stored === "string") queueMicrotask(() => ask(stored, read(stored)));
  return box;
}

export function numberInput(
  context: Context,
  path: Path,
  measure: Measure,
  attributes: Attributes = {},
): HTMLInputElement {
  const { store } = context;
  const binding = { get: () => valueAt(store.study, path), set: (value: Entered) => store.set(path, value, true) };
  return numberBox(context, binding, measure, { "data-path": pathText(path), ...attributes });
}

export function numberSetting(
  context: Context,
  key: string,
  measure: Measure,
  attributes: Attributes = {},
): HTMLInputElement {
  const { store } = context;
  const binding = { get: () => store.settings[key], set: (value: Entered) => store.choose(key, value, true) };
  return numberBox(context, binding, measure, { "data-path": key, ...attributes });
}

/** For a list of numbers. Until it has one reading, the study holds its text as the only item. */
export function timesInput(context: Context, path: Path, attributes: Attributes): HTMLInputElement {
  const { store } = context;
  const written = (times: unknown[]) => times.join("; ");
  const choose = (times: number[]) => () => {
    box.value = written(times);
    box.focus();
    type(box.value);
  };
  const note = (text: string, isTyped: boolean): number[] | undefined => {
    const [{ lists = [], problem } = {}] = readNumbers(context, [{ text, measure: "list" }]);
    const [only, other] = lists;
    const answers = lists.map((times) => [" ", button(shortened(written(times), 60), choose(times))]);
    if (problem) noteOn(box, h("p", { class: "field-error" }, problem), true);
    else if (other || !isTyped)
      noteOn(box, h("p", { class: "question" }, `By “${shortened(text, 60)}”, do you mean`, answers), true);
    else if (only && written(only) !== text)
      noteOn(box, h("p", { class: "reading" }, `Read as ${shortened(written(only), 200)}.`));
    return other ? undefined : only;
  };
  const type = (typed: string) => {
    const text = typed.trim();
    noteOn(box);
    const times = text ? (note(text, true) ?? [text]) : [];
    store.set(path, times.length > 0 ? times : undefined, true);
  };
  const stored = valueAt(store.study, path) as unknown[] | undefined;
  const box = input(stored && written(stored), type, { "data-path": pathText(path), ...attributes });
  if (stored?.some((time) => typeof time === "string")) queueMicrotask(() => note(box.value, false));
  return box;
}
