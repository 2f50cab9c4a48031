// Timing, and the inputs that several benchmarks share.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { fail, root } from "../scripts/lib/run.mjs";

/** @typedef {import("relbound").Study} Study */
/** @typedef {{ work: string, measured: string, figure: number, goal: string, isMet: boolean }} Finding */

export const COVERAGE = { replications: 2000, draws: 2000, exact: false };

/**
 * The least of several timings, in seconds. `work` is told which run it is, so that it can take a fresh seed.
 * @param {number} runs
 * @param {(run: number) => unknown} work
 * @returns {number}
 */
export function fastest(runs, work) {
  const timed = (/** @type {number} */ run) => {
    const start = performance.now();
    work(run + 1);
    return (performance.now() - start) / 1000;
  };
  return Math.min(...Array.from({ length: runs }, (_, run) => timed(run)));
}

/**
 * Of several rounds that each time two sides in turn, the one whose ratio is the median. The machine's speed comes in
 * bursts, so each side's least time may be from a moment that the other never had.
 * @param {number} count
 * @param {(round: number) => number[]} timeBoth
 * @returns {number[]}
 */
export function medianRound(count, timeBoth) {
  const rounds = Array.from({ length: count }, (_, round) => timeBoth(round));
  const ratio = (/** @type {number[]} */ [first = 0, second = 0]) => first / second;
  return rounds.sort((one, other) => ratio(one) - ratio(other))[Math.floor(count / 2)] ?? [];
}

/** @type {(seconds: number) => string} */
export const ms = (seconds) => `${Number((1000 * seconds).toPrecision(3)).toLocaleString("en-US")} ms`;

/** @type {(work: string, measured: string, figure: number, least: number) => Finding} */
export const atLeast = (work, measured, figure, least) => ({
  work,
  measured,
  figure,
  goal: `at least ${least}`,
  isMet: figure >= least,
});

/** @type {(work: string, measured: string, figure: number, most: number) => Finding} */
export const atMost = (work, measured, figure, most) => ({
  work,
  measured,
  figure,
  goal: `at most ${most}`,
  isMet: figure <= most,
});

/** @returns {import("relbound").Design[]} */
export function benchDesigns() {
  const suite = JSON.parse(readFileSync(join(root, "validation/suite.json"), "utf8"));
  /** @type {import("relbound").Design[]} */
  const designs = suite.cases ?? suite;
  return ["lannon B", "woods-borsting 21"].map(
    (name) => designs.find((design) => design.name === name) ?? fail(`No ${name}.`),
  );
}

/**
 * Evenly scattered values in (0, 1), by the golden ratio.
 * @param {number} index
 * @returns {number}
 */
export function scattered(index) {
  return ((index + 1) * 0.6180339887498949) % 1;
}

/**
 * Parallel pairs in series, each part with 20 units stopped at the tenth failure.
 * @param {number} parts
 * @param {import("relbound").LifeModel} model
 * @returns {Study}
 */
export function lifePairs(parts, model = "weibull") {
  const components = Array.from({ length: parts }, (_, part) => {
    const lives = Array.from({ length: 20 }, (_, unit) => 1000 * Math.sqrt(-Math.log(scattered(20 * part + unit))));
    const failed = lives.sort((a, b) => a - b).slice(0, 10);
    /** @type {import("relbound").Row[]} */
    const rows = failed.map((time) => ({ time, state: "failed" }));
    rows.push({ time: Math.max(...failed), state: "suspended", count: 10 });
    return { name: `c${part}`, data: /** @type {const} */ ({ kind: "life", model, stopped: "failure", rows }) };
  });
  const pairs = Array.from({ length: parts / 2 }, (_, pair) => `parallel(c${2 * pair}, c${2 * pair + 1})`);
  return { mission: { time: parts > 8 ? 50 : 300 }, system: `series(${pairs.join(", ")})`, components };
}

/** @type {(part: number) => { kind: "pass-fail", trials: number, failures: number }} 30 to 150 trials, with 1 to 4 failures */
export const trialsOf = (part) => ({
  kind: "pass-fail",
  trials: 30 + Math.floor(121 * scattered(part)),
  failures: 1 + ((7 * part) % 4),
});

/** @type {(parts: number) => Study} */
export const passFail = (parts) => ({
  components: Array.from({ length: parts }, (_, at) => ({
    name: `c${at}`,
    data: { kind: "pass-fail", trials: 5000 + at, failures: 1 + (at % 3) },
  })),
});
