// What the user is working on. It may be unfinished: a field holds whatever was typed, and the core says what is wrong.

import type {
  AnalyzeOptions,
  Component,
  Data,
  MeanLifeOptions,
  RepairData,
  Row,
  Study,
} from "../../generated/types.js";

export type Value = string | number | boolean | undefined;

/** Choices that are not part of the study, such as the method and seed. */
export type Settings = Record<string, Value>;

export interface Work {
  study: Study;
  settings: Settings;
}

/** As a link or an offline copy carries it. */
export function envelopeOf({ study, settings }: Work): object {
  return { version: 1, study, settings };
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

/** Its structure's text, with no quoted names and no comments. */
function keywordsOf({ system }: Study): string {
  return typeof system === "string" ? system.replace(/"(\\.|[^"\\])*"|'(\\.|[^'\\])*'|“[^”]*”|‘[^’]*’|#.*/g, " ") : "";
}

/** Whether its structure has one of these keywords. It cannot wait for the parser, and need only tell a keyword from a name. */
export function usesForm(study: Study, ...forms: ("standby" | "common" | "phases")[]): boolean {
  return new RegExp(`(?<![\\p{L}\\p{N}_.-])(${forms.join("|")})\\s*\\(`, "iu").test(keywordsOf(study));
}

export function hasEntryAge({ state, from }: Row): boolean {
  return from !== undefined && state !== "failed-between";
}

const FIRST_KINDS = ["pass-fail", "exposure", "life", "known"];

function needsFormat3(study: Study): boolean {
  const isNew = ({ id, enteredAs, data }: Component) =>
    (id ?? enteredAs) !== undefined || (data.kind === "combined" && data.tests.some((test) => test.enteredAs));
  const hasNumberedUnit = /\[/.test(keywordsOf(study).replace(/:\s*\[/g, ""));
  return (
    hasNumberedUnit ||
    study.components.some(isNew) ||
    study.alternatives?.some(({ study }) => study.version === 3) === true
  );
}

/** A study stays in the oldest format that holds it, which the most releases open. */
export function versioned(study: Study): Study {
  const hasKnownRepair = study.components.some(({ repair }) => repair?.mean !== undefined && isMeanAlone(repair));
  const isForMeanLife = study.meanLifeGoal !== undefined || (study.mission && study.mission.time === undefined);
  const isDependent = usesForm(study, "standby", "common", "phases");
  const isNew = (data: Data) =>
    !FIRST_KINDS.includes(data.kind) || (data.kind === "life" && data.rows.some(hasEntryAge));
  const hasNewEvidence = study.tests || study.components.some(({ data }) => isNew(data));
  const needsFormat2 =
    hasNewEvidence || study.sources || study.alternatives || hasKnownRepair || isForMeanLife || isDependent;
  const version = needsFormat3(study) ? 3 : needsFormat2 ? 2 : 1;
  return version === (study.version ?? 1) ? study : { ...study, version };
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
  return { study: { version: 1, confidence: 0.9, components: [] }, settings: {} };
}
