// Ordinary studies and coverage checks, each against the first release.

import { existsSync, readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { root } from "../scripts/lib/run.mjs";
import { atLeast, COVERAGE, fastest, lifePairs, medianRound, ms, scattered, trialsOf } from "./measure.mjs";
import { loadRelease } from "./released.mjs";

/** @typedef {import("relbound").Relbound} Relbound */
/** @typedef {(relbound: Relbound, seed: number) => unknown} Work */

/** A fault tree of 61 events from the Aralia set. It is other people's, so it lives outside the repository. */
const BAOBAB = join(resolve(root, process.env.RELBOUND_REFERENCE ?? "../shared/reference"), "trees/baobab1.xml");

/** @type {(need: number, parts: { name: string }[]) => string} */
const voting = (need, parts) => `kofn(${need}, ${parts.map(({ name }) => name).join(", ")})`;

/** @type {(study: import("relbound").Study, options?: import("relbound").AnalyzeOptions) => Work} */
const analysing = (study, options) => (relbound, seed) => relbound.analyze(study, { ...options, seed });

/** @type {(components: object[], system?: string) => Work} */
function checking(components, system) {
  const design = /** @type {import("relbound").Design} */ ({ system, components });
  return (relbound, seed) => relbound.coverage(design, { ...COVERAGE, seed });
}

/** @type {(relbound: Relbound) => [string, number, Work][]} Each is its name, how many times faster it should be, and the work. */
export function ordinaryWork(relbound) {
  const hundred = Array.from({ length: 100 }, (_, at) => ({ name: `c${at}`, data: trialsOf(at) }));
  const ten = hundred.slice(0, 10).map(({ name, data }) => ({
    name,
    kind: "pass-fail",
    trials: data.trials,
    reliability: 1 - data.failures / data.trials,
  }));
  const lognormals = [0, 1, 2, 3].map((at) => ({
    name: `c${at}`,
    kind: "life",
    model: "lognormal",
    units: 20,
    sigma: 0.5 + scattered(at),
    reliability: 0.97,
  }));
  const timed = { name: "c", kind: "life", model: "weibull", units: 20, shape: 2, stopAtTime: 3, reliability: 0.926 };
  const gammas = lifePairs(8, "gamma");
  const tree = existsSync(BAOBAB) ? relbound.readOpenPsa(readFileSync(BAOBAB)) : undefined;
  if (!tree) console.error(`NOT MEASURED: there is no ${BAOBAB}. Set RELBOUND_REFERENCE to its folder.`);
  const events = tree?.components.map(({ name }, at) => ({ name, data: trialsOf(at) })) ?? [];
  /** @type {[string, number, Work | undefined][]} */
  const all = [
    [
      "8 Weibull parts in pairs, with curve, gains and B10",
      3,
      analysing(lifePairs(8), { curve: true, gains: true, lifeAt: 0.9 }),
    ],
    ["8 gamma parts in pairs", 5, analysing(gammas)],
    ["Every method on those", 5, (each, seed) => each.compare(gammas, { seed })],
    ["1,000 Weibull parts in series", 5, analysing({ ...lifePairs(1000), system: undefined, mission: { time: 10 } })],
    ["90 of 100 pass/fail parts", 10, analysing({ system: voting(90, hundred), components: hundred })],
    ["baobab1 with pass/fail data", 5, tree && analysing({ system: tree.system, components: events })],
    ["Coverage of one Weibull part, stopped by the clock", 3, checking([timed])],
    ["Coverage of 4 complete lognormal samples in series", 5, checking(lognormals)],
    ["Coverage of 5 of 10 pass/fail parts", 10, checking(ten, voting(5, ten))],
  ];
  return all.flatMap(([name, least, work]) => (work ? [[name, least, work]] : []));
}

/** @type {(load: () => Promise<Relbound>) => Promise<import("./measure.mjs").Finding[]>} */
export async function ordinary(load) {
  const [ours, theirs] = [await load(), await (await loadRelease())()];
  return ordinaryWork(ours).map(([name, least, work]) => {
    // Each round has a new seed, as draws are kept.
    const [now = 0, then = 0] = medianRound(5, (seed) =>
      [ours, theirs].map((each) => fastest(1, () => work(each, seed))),
    );
    return atLeast(`${name}: times faster than the first release`, `${ms(now)} against ${ms(then)}`, then / now, least);
  });
}
