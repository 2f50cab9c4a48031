// What the user is working on. It may be unfinished: a field holds whatever was typed, and the core says what is wrong.

import type { AnalyzeOptions, Study } from "../../generated/types.js";

export type Value = string | number | boolean | undefined;

/** Choices that are not part of the study, such as the method and seed. */
export type Settings = Record<string, Value>;

export interface Work {
  study: Study;
  settings: Settings;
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

/** A number if the text is plainly one, and otherwise the text itself. */
export function typedNumber(text: string): number | string | undefined {
  const trimmed = text.trim();
  const isNumber = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(trimmed) && Number.isFinite(Number(trimmed));
  return trimmed === "" ? undefined : isNumber ? Number(trimmed) : trimmed;
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

function isValue(value: unknown): value is Value {
  return value === undefined || ["string", "number", "boolean"].includes(typeof value);
}

/** Whether the keys named hold what they should, and all others hold plain values. */
function fits(value: unknown, shape: Record<string, (inner: unknown) => boolean> = {}): boolean {
  if (!isRecord(value)) return false;
  return [...Object.keys(value), ...Object.keys(shape)].every((key) =>
    Object.hasOwn(shape, key) ? shape[key]?.(value[key]) : isValue(value[key]),
  );
}

/** Whether the editor can show this as a study, though its values may be wrong. */
export function isDraft(study: unknown): study is Study {
  const isText = (value: unknown) => value === undefined || typeof value === "string";
  const listOf = (isItem: (item: unknown) => boolean) => (list: unknown) =>
    Array.isArray(list) && list.every((item) => isItem(item));
  const isData = (data: unknown) => {
    const kind = isRecord(data) && data.kind;
    return kind === "life"
      ? fits(data, { rows: listOf(fits) })
      : ["pass-fail", "exposure", "known"].includes(kind as string) && fits(data);
  };
  const isRepair = (repair: unknown) =>
    repair === undefined || fits(repair, { times: (times) => times === undefined || listOf(isValue)(times) });
  const isComponent = (component: unknown) =>
    fits(component, { name: (name) => typeof name === "string", data: isData, repair: isRepair });
  const mission = (value: unknown) => value === undefined || fits(value, { unit: isText });
  const version = (value: unknown) => value === undefined || value === 1 || value === 2;
  const texts = (value: unknown) => value === undefined || listOf((text) => typeof text === "string")(value);
  const isSource = (source: unknown) =>
    fits(source, {
      name: (name) => typeof name === "string",
      components: texts,
      repairs: texts,
      notes: texts,
      caveats: texts,
    });
  return fits(study, {
    version,
    title: isText,
    notes: isText,
    system: isText,
    mission,
    components: listOf(isComponent),
    sources: (sources) => sources === undefined || listOf(isSource)(sources),
  });
}

/** A study that uses nothing from format 2 stays in format 1, which every release opens. */
export function versioned(study: Study): Study {
  const hasKnownRepair = study.components.some(
    ({ repair }) => repair?.mean !== undefined && (repair.count ?? repair.sd ?? repair.times) === undefined,
  );
  const version = study.sources || hasKnownRepair ? 2 : 1;
  return version === (study.version ?? 1) ? study : { ...study, version };
}

export function isSettings(settings: unknown): settings is Settings {
  return fits(settings);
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

/** Everything that a result can depend on, to be compared by identity. */
export function substance(study: Study): unknown[] {
  const { components, system, mission, confidence, goal, mttrGoal, availabilityGoal, sources } = study;
  return [components, system, mission, confidence, goal, mttrGoal, availabilityGoal, sources];
}

/** The settings whose keys start with `prefix`, in a form that can be compared by identity. */
export function settingsUnder(settings: Settings, prefix: string): string {
  return JSON.stringify(Object.entries(settings).filter(([key]) => key.startsWith(prefix)));
}

export function blankWork(): Work {
  return { study: { version: 1, confidence: 0.9, components: [] }, settings: {} };
}
