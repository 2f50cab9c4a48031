// How time and memory grow. Each job gets a fresh module, whose memory never shrinks and so shows the peak.

import { atMost, fastest, lifePairs, ms, passFail, scattered } from "./measure.mjs";

/** @typedef {(relbound: import("relbound").Relbound, seed: number) => unknown} Work */

/** @type {(study: import("relbound").Study, draws?: number) => Work} */
const analysing = (study, draws) => (relbound, seed) => relbound.analyze(study, { draws, seed });

/** @type {(count: number) => import("relbound").Row[]} */
const rows = (count) =>
  Array.from({ length: count }, (_, at) => ({
    time: Number((100 * Math.sqrt(-Math.log(scattered(at)))).toPrecision(7)),
    state: at % 4 ? "failed" : "suspended",
  }));

/** @type {(data: import("relbound").Data) => Work} */
const analysingAlone = (data) => analysing({ mission: { time: 10 }, components: [{ name: "a", data }] });

/** @type {(count: number) => import("relbound").Data} */
function ovens(count) {
  const group = (/** @type {number} */ level) => ({
    at: [100 + 20 * level],
    rows: rows(count / 4).map((row) => ({ ...row, time: row.time / 2 ** level })),
  });
  return {
    kind: "accelerated",
    stresses: [{ relation: "arrhenius", use: 55, unit: "C" }],
    groups: [0, 1, 2, 3].map(group),
  };
}

/** @type {(count: number) => import("relbound").Data} */
const entered = (count) => ({
  kind: "life",
  rows: rows(count).map((row, at) => ({ ...row, from: (row.time * (at % 5)) / 10 })),
});

/** @type {[string, number, (size: number) => Work][]} */
const JOBS = [
  ["100 to 1,000 Weibull components", 100, (size) => analysing(lifePairs(size), 20_000)],
  ["100 to 1,000 pass/fail components", 100, (size) => analysing(passFail(size), 20_000)],
  ["100,000 to 1,000,000 draws", 100_000, (size) => analysing(lifePairs(8), size)],
  ["100,000 to 1,000,000 rows analysed", 100_000, (size) => analysingAlone({ kind: "life", rows: rows(size) })],
  ["100,000 to 1,000,000 rows from four ovens", 100_000, (size) => analysingAlone(ovens(size))],
  ["100,000 to 1,000,000 rows with entry ages", 100_000, (size) => analysingAlone(entered(size))],
  [
    "100,000 to 1,000,000 rows read",
    100_000,
    (size) => {
      const bytes = Buffer.from(
        `time,state\n${rows(size)
          .map(({ time, state }) => `${time},${state}\n`)
          .join("")}`,
      );
      return (relbound) => relbound.readTable(bytes);
    },
  ],
];

/**
 * @param {() => Promise<import("relbound").Relbound>} load
 * @returns {Promise<import("./measure.mjs").Finding[]>}
 */
export async function scaling(load) {
  const measure = async (/** @type {Work} */ work, /** @type {number} */ runs) => {
    const relbound = await load();
    return { seconds: fastest(runs, (seed) => work(relbound, seed)), megabytes: relbound.memoryBytes() / 1e6 };
  };
  const findings = [];
  for (const [name, size, job] of JOBS) {
    const [small, large] = [await measure(job(size), 7), await measure(job(10 * size), 7)];
    findings.push(
      atMost(`${name}: time ratio`, `${ms(small.seconds)} to ${ms(large.seconds)}`, large.seconds / small.seconds, 12),
      atMost(
        "The same: memory ratio",
        `${Math.round(small.megabytes)} to ${Math.round(large.megabytes)} MB`,
        large.megabytes / small.megabytes,
        12,
      ),
    );
  }
  const large = await measure(analysing(lifePairs(1000)), 2);
  const [relbound, work] = [await load(), analysing(lifePairs(8), 2000)];
  const [start = 0, settled = 0, end = 0] = [1, 10_000, 10_000].map((calls) => {
    fastest(calls, (seed) => work(relbound, seed));
    return relbound.memoryBytes() / 1000;
  });
  return [
    ...findings,
    atMost("1,000 components at the default draws: MB", ms(large.seconds), large.megabytes, 256),
    atMost("Growth in a second 10,000 calls: kB", `${Math.round(settled - start)} kB in the first`, end - settled, 0),
  ];
}
