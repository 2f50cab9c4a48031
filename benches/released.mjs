// Against the first release, built from its commit and run side by side: building, statistics, reading files, and opening.

import { existsSync, mkdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";
import { root, run } from "../scripts/lib/run.mjs";
import { browserPath, cache } from "../scripts/lib/toolchain.mjs";
import { atMost, fastest, lifePairs, medianRound, ms, passFail, scattered } from "./measure.mjs";

/** @typedef {import("./measure.mjs").Finding} Finding */
/** @typedef {() => Promise<import("relbound").Relbound>} Load */

const COMMIT = "d17cb62";
const ROWS = 1_000_000;

/** @type {(commit: string, folder: string) => number} the seconds that it took */
function buildFromNothing(commit, folder) {
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder, { recursive: true });
  run("git", ["archive", "--output", `${folder}.tar`, commit]);
  run("tar", ["-xf", `${folder}.tar`, "-C", folder]);
  return fastest(1, () => run("npm", ["--prefix", folder, "run", "build"], { RELBOUND_CACHE: join(folder, ".cache") }));
}

/** @returns {Finding[]} the last commit's first build against the release's, each with nothing compiled or installed */
export function firstBuild() {
  const now = buildFromNothing("HEAD", join(cache, "first-build"));
  const then = buildFromNothing(COMMIT, join(cache, `release-${COMMIT}`));
  const measured = `${Math.round(now)} s against ${Math.round(then)} s`;
  return [atMost("A build from nothing: time over the first release's", measured, now / then, 0.5)];
}

/** @returns {string} the folder of the release, built */
function releasedBuild() {
  const folder = join(cache, `release-${COMMIT}`);
  if (!existsSync(join(folder, "dist/relbound.html"))) {
    buildFromNothing(COMMIT, folder);
  }
  return folder;
}

/** @returns {Promise<Load>} */
export async function loadRelease() {
  return (await import(pathToFileURL(join(releasedBuild(), "dist/package/index.js")).href)).load;
}

/** @type {(header: string, line: (time: string, at: number) => string, count?: number) => Buffer} */
function table(header, line, count = ROWS) {
  const time = (/** @type {number} */ at) => (100 * Math.sqrt(-Math.log(scattered(at)))).toPrecision(7);
  return Buffer.from(`${header}\n${Array.from({ length: count }, (_, at) => line(time(at), at)).join("\n")}\n`);
}

/** @type {Record<string, () => Buffer>} */
const FILES = {
  "times and states": () => table("time,state", (time, at) => `${time},${at % 4 ? "failed" : "suspended"}`),
  "five columns": () =>
    table(
      "Serial,Part,Hours,Status,Qty",
      (time, at) => `U${at},p${at % 7},${time},${at % 4 ? "F" : "S"},${1 + (at % 3)}`,
    ),
  "aligned text": () => table("Hours      Status", (time, at) => `${time.padEnd(11)}${at % 4 ? "F" : "S"}`),
  "single-spaced text": () => table("time state", (time, at) => `${time} ${at % 4 ? "F" : "S"}`),
};

/** @type {(loads: Load[]) => Promise<Finding[]>} */
async function reading(loads) {
  const findings = [];
  for (const [name, make] of Object.entries(FILES)) {
    const bytes = make();
    const modules = await Promise.all(loads.map((load) => load()));
    const times = medianRound(5, () => modules.map((each) => fastest(1, () => each.readTable(bytes))));
    const [now, then] = modules.map((each, side) => ({
      seconds: times[side] ?? 0,
      megabytes: each.memoryBytes() / 1e6,
    }));
    if (!now || !then) continue;
    findings.push(
      atMost(
        `A million rows of ${name}: time over the first release's`,
        `${ms(now.seconds)} against ${ms(then.seconds)}`,
        now.seconds / then.seconds,
        1,
      ),
      atMost(
        "The same: memory",
        `${Math.round(now.megabytes)} against ${Math.round(then.megabytes)} MB`,
        now.megabytes / then.megabytes,
        1,
      ),
    );
  }
  return findings;
}

/** @type {(model: import("relbound").LifeModel, rows: number) => import("relbound").Study} */
function lives(model, rows) {
  const sample = (/** @type {number} */ part) =>
    Array.from({ length: rows }, (_, at) => ({
      time: 1000 * Math.sqrt(-Math.log(scattered(part * rows + at))),
      state: /** @type {const} */ ("failed"),
    }));
  /** @type {import("relbound").Component[]} */
  const components = [0, 1].map((part) => ({ name: `c${part}`, data: { kind: "life", model, rows: sample(part) } }));
  return { mission: { time: 200 }, components };
}

const LONG_SAMPLES = lives("weibull", 50_000);

/** @type {Record<string, (relbound: import("relbound").Relbound, seed: number) => unknown>} */
const STATISTICS = {
  "100 Weibull parts": (relbound, seed) => relbound.analyze(lifePairs(100), { draws: 20_000, seed }),
  "100 pass/fail parts": (relbound, seed) => relbound.analyze(passFail(100), { draws: 20_000, seed }),
  "Coverage of 4 Weibull parts": (relbound, seed) =>
    relbound.coverage(relbound.designFromStudy(lifePairs(4)), { replications: 500, seed }),
  "2 lognormal parts with a curve": (relbound, seed) => relbound.analyze(lives("lognormal", 20), { curve: true, seed }),
  "2 Weibull parts of 50,000 rows": (relbound, seed) => relbound.analyze(LONG_SAMPLES, { seed }),
  "Coverage of 10 pass/fail parts": (relbound, seed) =>
    relbound.coverage(relbound.designFromStudy(passFail(10)), { replications: 500, seed }),
  "The next tests of 10 pass/fail parts": (relbound, seed) => relbound.nextTests(passFail(10), { seed }),
};

/** @type {(loads: Load[]) => Promise<Finding[]>} */
async function statistics(loads) {
  const modules = await Promise.all(loads.map((load) => load()));
  return Object.entries(STATISTICS).map(([name, work]) => {
    // Each round has a new seed, as draws are kept.
    const [now = 0, then = 0] = medianRound(15, (seed) => modules.map((each) => fastest(1, () => work(each, seed))));
    return atMost(`${name}: time over the first release's`, `${ms(now)} against ${ms(then)}`, now / then, 1.1);
  });
}

/** @type {(load: Load) => Promise<Finding>} */
async function longTitles(load) {
  const relbound = await load();
  const [small = 0, large = 0] = [1, 10].map((scale) => {
    const bytes = table(
      `${"lorem ipsum dolor sit amet ".repeat(20 * scale)}\n`.repeat(3),
      (time) => time,
      2500 * scale,
    );
    return fastest(5, () => relbound.readTable(bytes));
  });
  return atMost(
    "Three long titles over 2,500 times, then ten times both: time ratio",
    `${ms(small)} to ${ms(large)}`,
    large / small,
    12,
  );
}

/** @type {(folders: string[]) => Promise<Finding>} */
async function opening(folders) {
  const browser = await chromium.launch({ executablePath: browserPath("chromium") });
  const least = folders.map(() => Infinity);
  // The two take turns, so that a change in the machine's load falls on both.
  for (const [side, folder] of Array.from({ length: 15 }, () => [...folders.entries()]).flat()) {
    const page = await browser.newPage();
    await page.goto(pathToFileURL(join(folder, "dist/relbound.html")).href, { waitUntil: "commit" });
    const hasAnswer = () =>
      /\d/.test(document.querySelector('[data-testid="lower-bound"]')?.textContent ?? "") && performance.now();
    least[side] = Math.min(
      least[side] ?? Infinity,
      Number(await (await page.waitForFunction(hasAnswer, null, { polling: 2 })).jsonValue()) / 1000,
    );
    await page.close();
  }
  await browser.close();
  const [now = 0, then = 0] = least;
  return atMost(
    "Opening the file to its first answer: time over the first release's",
    `${ms(now)} against ${ms(then)}`,
    now / then,
    1.5,
  );
}

/** @type {(load: Load) => Promise<Finding[]>} */
export async function againstRelease(load) {
  const loads = [load, await loadRelease()];
  return [
    ...(await statistics(loads)),
    ...(await reading(loads)),
    await longTitles(load),
    await opening([root, releasedBuild()]),
  ];
}
