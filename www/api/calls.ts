// The calls, described once for the synchronous module and the worker client.

import type * as T from "../generated/types.js";
import type { Progress } from "./core.js";
import { RelboundError } from "./errors.js";

/** A file's content. */
export type Bytes = Uint8Array | ArrayBuffer | string;

/** One of the files of a model. Its name is for errors, and for finding what another file includes. */
export type ModelFile = Bytes | { name: string; content: Bytes };

/** `column3` takes a role, "ignore", "pool", "split" or "only VALUE". `line7` takes "data" or "skip". `use3` takes a stress's level in service. */
export type ReadTableOptions = T.TableOptions & { [Place in `column${number}` | `line${number}`]?: string } & {
  [Place in `use${number}`]?: string | number;
};

/** Each call's input, options and result. */
export interface Calls {
  /** A lower confidence bound on the system's reliability. */
  analyze: [T.Study, T.AnalyzeOptions, T.Analysis];
  /** The bound against a beta factor for common cause, and the beta at which the goal is lost. */
  betaSweep: [T.Study, T.BetaOptions, T.BetaSweep];
  /** Every method's bound, or the reason that it does not apply. */
  compare: [T.Study, T.CompareOptions, T.Comparison];
  /** A lower confidence bound on the mean time to the first system failure, with no repair. It needs no mission. */
  meanLife: [T.Study, T.MeanLifeOptions, T.MeanLife];
  /** Saunders' estimate of the system's life distribution. */
  systemLife: [T.Study, T.SystemLifeOptions, T.SystemLife];
  /** One component's life data: its fit, probability plot and rival models. */
  fitLife: [T.Data, T.LifeOptions, T.LifeReport];
  /** The figures and plots of one component's margin, stress and strength, growth test, quoted figure, or combined or accelerated tests. */
  describeEvidence: [T.Data, T.EvidenceOptions, T.EvidenceReport];
  /** Whether samples of lives differ, and the ratios of their lives. */
  compareGroups: [T.Component[], T.SamplesOptions, T.GroupComparison];
  /** The failure modes of one sample: each one's fit, and their series. */
  combineModes: [T.Component[], T.SamplesOptions, T.Modes];
  /** Bounds on repair time and availability. */
  maintainability: [T.Study, T.MaintainabilityOptions, T.Maintainability];
  /** The design that repeats a study's tests, with its fits as the truth. */
  designFromStudy: [T.Study, T.DesignOptions, T.Design];
  /** How often a method's bound is right on a design. */
  coverage: [T.Design, T.CoverageOptions, T.Coverage];
  /** How much to test each component to demonstrate a goal. */
  plan: [T.Design, T.PlanOptions, T.Plan];
  /** Which further test would do a study the most good. */
  nextTests: [T.Study, T.NextOptions, T.NextTests];
  /** Reads CSV, TSV, Markdown, aligned text, xlsx, xls or ods. Settle its `doubts` before relying on it. */
  readTable: [Bytes, ReadTableOptions, T.Table];
  /** A table's columns and first lines, to show beside a question or an error from `readTable`. */
  previewTable: [Bytes, ReadTableOptions, T.Preview];
  /** Reads an Open-PSA fault tree, from one file or from a list of them. */
  readOpenPsa: [Bytes | ModelFile[], T.OpenPsaOptions, T.Study];
  /** Reads a Galileo `.dft` tree with static and spare gates. */
  readGalileo: [Bytes, object, T.Study];
  /** Writes a study's structure as Open-PSA XML, with each unit at its estimate. */
  writeOpenPsa: [T.Study, object, string];
  /** Reads a study's JSON, checking its keys, types and version. */
  readStudy: [Bytes, object, T.Study];
  /** Reads numbers as people type them, such as "95%", "0,95" and "1 200". No other call takes those. */
  readTyped: [T.Typed[], T.TypedOptions, T.Reading[]];
  /** Splits a range copied from a spreadsheet into rows of cells. */
  readCells: [string, object, string[][]];
  /** Parses structure text, with the position of each term. */
  outline: [string, object, T.Outline];
  /** The same, with the physical unit that stands in each place. */
  diagram: [string, object, T.Diagram];
  /** The structure of a study that writes none: the components with these names, in series. */
  seriesOf: [string[], object, string];
  /** Makes an edit to a structure, and gives its new text. It refuses one that would leave the study with no answer. */
  editStructure: [T.Sketch, T.Edit, T.Edited];
}

const TAKES_BYTES = {
  analyze: false,
  betaSweep: false,
  compare: false,
  meanLife: false,
  systemLife: false,
  fitLife: false,
  describeEvidence: false,
  compareGroups: false,
  combineModes: false,
  maintainability: false,
  designFromStudy: false,
  coverage: false,
  plan: false,
  nextTests: false,
  readTable: true,
  previewTable: true,
  readOpenPsa: true,
  readGalileo: true,
  writeOpenPsa: false,
  readStudy: true,
  readTyped: false,
  readCells: true,
  outline: true,
  diagram: true,
  seriesOf: false,
  editStructure: false,
} satisfies Record<keyof Calls, boolean>;

export interface Watching {
  /** Told the share done by `analyze`, `betaSweep`, `compare`, `coverage`, `maintainability`, `meanLife`, `plan` and `nextTests`. */
  onProgress?: Progress;
}

/** An object with one function for each call. */
export function forEachCall<Functions>(make: (name: keyof Calls) => unknown): Functions {
  return Object.fromEntries(
    (Object.keys(TAKES_BYTES) as (keyof Calls)[]).map((name) => [name, make(name)]),
  ) as Functions;
}

/** JSON would turn NaN and infinity into null, which reads as "not given". As text they are refused by name. */
function keepingBadNumbers(_key: string, value: unknown): unknown {
  if (typeof value === "number") return Number.isFinite(value) ? value : String(value);
  return ArrayBuffer.isView(value) ? Array.from(value as Float64Array) : value;
}

export function toJson(value: unknown): string {
  try {
    const plain = JSON.stringify(value) ?? "null";
    // The replacer is slow on a million rows, so it runs only where it could matter.
    return plain.includes("null") || plain.includes('{"0":')
      ? (JSON.stringify(value, keepingBadNumbers) ?? "null")
      : plain;
  } catch (cause) {
    throw new RelboundError({
      code: "wrong-type",
      path: "",
      message: `The input is not plain data (${cause}). Pass plain objects.`,
    });
  }
}

/** The core gives a long result as JSON text, which is quicker to make and to pass between threads. */
export function decoded<Result>(result: unknown): Result {
  return typeof result === "string" ? JSON.parse(result) : (result as Result);
}

function encodeInput(name: string, input: unknown): Uint8Array {
  if (!TAKES_BYTES[name as keyof Calls]) return new TextEncoder().encode(toJson(input));
  if (typeof input === "string") return new TextEncoder().encode(input);
  if (ArrayBuffer.isView(input)) return new Uint8Array(input.buffer, input.byteOffset, input.byteLength);
  if (Object.prototype.toString.call(input) === "[object ArrayBuffer]") return new Uint8Array(input as ArrayBuffer);
  throw new RelboundError({
    code: "wrong-type",
    path: "",
    message: `${name} takes a Uint8Array, an ArrayBuffer or a string.`,
  });
}

export function joined(parts: Uint8Array[]): Uint8Array {
  const whole = new Uint8Array(parts.reduce((length, part) => length + part.length, 0));
  parts.reduce((offset, part) => {
    whole.set(part, offset);
    return offset + part.length;
  }, 0);
  return whole;
}

/** A call as it crosses the boundary. Several files go end to end, with their names and lengths beside the options. */
export function encodeCall(
  name: string,
  input: unknown,
  options: object,
): { name: string; input: Uint8Array; options: string } {
  if (name !== "readOpenPsa" || !Array.isArray(input))
    return { name, input: encodeInput(name, input), options: toJson(options) };
  const parts = input.map((file) => encodeInput(name, file?.content ?? file));
  const files = parts.map(({ length }, index) => [input[index].name ?? "", length]);
  return { name: "readOpenPsaFiles", input: joined(parts), options: toJson({ files, options }) };
}
