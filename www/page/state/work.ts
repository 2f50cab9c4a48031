// What the user is working on. It may be unfinished: a field holds whatever was typed, and the core says what is wrong.

import type { AnalyzeOptions, MeanLifeOptions, RepairData, Row, Study } from "../../generated/types.js";
import { FORMAT_VERSION } from "../../generated/types.js";

export type Value = string | number | boolean | undefined;

/** Choices that are not part of the study, such as the method and seed. */
export type Settings = Record<string, Value>;

export interface Work {
  study: Study;
  settings: Settings;
}

/** As a link or an offline copy carries it. */
export function envelopeOf({ study, settings }: Work): object {
  return { version: 1, study: versioned(study), settings };
}

export type Path = (string | number)[];

/** As the core writes it in an error. */
export function pathText(path: Path): string {
  return path.map((step, index) => (typeof step === "number" ? `[${step}]` : index > 0 ? `.${step}` : step)).join("");
}

export function valueAt(root: unknown, path: Path): unknown {
  return path.reduce((value, step) => (value as Record<string, unknown> | undefined)?.[step], root);
}

/** A copy that shares everything off the path. `undefined` removes a key. */
export function withValue<Root>(root: Root, [step, ...rest]: Path, value: unknown): Root {
  if (step === undefined) return value as Root;
  const copy = (Array.isArray(root) ? [...root] : { ...root }) as Record<string, unknown>;
  copy[step] = withValue(copy[step], rest, value);
  if (copy[step] === undefined) delete copy[step];
  return copy as Root;
}

/** A number if the text is plainly one, and otherwise the text itself. For flags and attributes, which are strict. */
export function typedNumber(text: string): number | string | undefined {
  const trimmed = text.trim();
  const isNumber = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(trimmed) && Number.isFinite(Number(trimmed));
  return trimmed === "" ? undefined : isNumber ? Number(trimmed) : trimmed;
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** Whether they would be the same JSON, but for the order of their keys. */
export function isSame(one: unknown, other: unknown): boolean {
  if (one === other || typeof one !== "object" || typeof other !== "object" || !one || !other) return one === other;
  const [own, others] = [one, other] as [Record<string, unknown>, Record<string, unknown>];
  if (Array.isArray(own) && own.length !== others.length) return false;
  const isKept = (key: string) => others[key] === undefined || own[key] !== undefined;
  return Object.keys(own).every((key) => isSame(own[key], others[key])) && Object.keys(others).every(isKept);
}

/** Whether no repairs were measured, so that any mean is taken as certain. */
export function isMeanAlone({ count, sd, times }: RepairData): boolean {
  return (count ?? sd ?? times) === undefined;
}

export function hasEntryAge({ state, from }: Row): boolean {
  return from !== undefined && state !== "failed-between";
}

/** In the format in which studies are written, whichever it was read in. */
export function versioned({ version: _, alternatives, ...rest }: Study): Study {
  const others = alternatives?.map((each) => ({ ...each, study: versioned(each.study) }));
  return { version: FORMAT_VERSION, ...rest, ...(others && { alternatives: others }) };
}

/** The named settings as a call's options. The core checks their values. */
export function optionsFrom<Options>(settings: Settings, keys: (keyof Options & string)[]): Options {
  return Object.fromEntries(
    keys.filter((key) => settings[key] !== undefined).map((key) => [key, settings[key]]),
  ) as Options;
}

export function boundOptions(settings: Settings): AnalyzeOptions {
  return optionsFrom<AnalyzeOptions>(settings, ["method", "correction", "seed", "draws"]);
}

export function meanLifeOptions(settings: Settings): MeanLifeOptions {
  return optionsFrom<MeanLifeOptions>(settings, ["seed", "draws"]);
}

/** Everything that a result can depend on, to be compared by identity. */
export function resultInputs(study: Study): unknown[] {
  const { components, tests, system, mission, confidence, goal, mttrGoal, availabilityGoal, meanLifeGoal, sources } =
    study;
  return [components, tests, system, mission, confidence, goal, mttrGoal, availabilityGoal, meanLifeGoal, sources];
}

/** The settings whose keys start with `prefix`, in a form that can be compared by identity. */
export function settingsUnder(settings: Settings, prefix: string): string {
  return JSON.stringify(Object.entries(settings).filter(([key]) => key.startsWith(prefix)));
}

export function blankWork(): Work {
  return { study: { version: FORMAT_VERSION, confidence: 0.9, components: [] }, settings: {} };
}
