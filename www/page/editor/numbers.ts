// Fields for numbers as people type them. Until its text has been read, the study holds that text, and so has no answer.

import type { Measure, Reading } from "../../generated/types.js";
import type { Context } from "../context.js";
import { type Attributes, button, h } from "../dom.js";
import { level } from "../format.js";
import { plainNumber } from "../state/numbers.js";
import { type Path, pathText, valueAt } from "../state/work.js";
import { input } from "./fields.js";
import { noteOn } from "./remarks.js";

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
  { numbers }: Context,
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
  const read = async (text: string, isTyped: boolean) => {
    const [reading = {}] = await numbers.read([{ text, measure }]);
    if (binding.get() !== text) return;
    if (reading.value === undefined || !isTyped) return ask(text, reading);
    if (reading.value !== Number(text))
      noteOn(box, h("p", { class: "reading" }, `“${text}” was read as ${readingText(reading.value, measure)}.`));
    write(reading.value);
  };
  const type = (typed: string) => {
    const text = typed.trim();
    const plain = plainNumber(text, measure);
    noteOn(box);
    write(plain ?? (text || undefined));
    if (text && plain === undefined) void read(text, true);
  };
  const stored = binding.get();
  const box = input(stored, type, attributes);
  // Opening a study never changes it, so text that was stored unread is only asked about.
  if (typeof stored === "string") void read(stored, false);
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

/** For a list of times, parted by spaces or semicolons. */
export function timesInput({ store, numbers }: Context, path: Path, attributes: Attributes): HTMLInputElement {
  const type = async (text: string) => {
    const words = text.split(/[\s;]+|,(?=\s|$)/).filter(Boolean);
    const entered = words.map((word) => plainNumber(word, "number") ?? word);
    noteOn(box);
    store.set(path, entered.length > 0 ? entered : undefined, true);
    if (entered.every((time) => typeof time === "number")) return;
    const readings = await numbers.read(words.map((word) => ({ text: word, measure: "number" })));
    if (valueAt(store.study, path) !== entered) return;
    const times = readings.map(({ value }, index) => value ?? words[index]);
    const doubt = readings.findIndex(({ choices }) => choices);
    const either = `“${words[doubt]}” may be ${readings[doubt]?.choices?.join(" or ")}. Write the one that you mean.`;
    if (doubt >= 0) noteOn(box, h("p", { class: "question" }, either), true);
    else if (times.some((time, index) => typeof time === "number" && time !== Number(words[index])))
      noteOn(box, h("p", { class: "reading" }, `Read as ${times.join("; ")}.`));
    store.set(path, times, true);
  };
  const stored = valueAt(store.study, path) as unknown[] | undefined;
  const box = input(stored?.join(" "), type, { "data-path": pathText(path), ...attributes });
  return box;
}
