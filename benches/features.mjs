// What the first release could not do: how long the answer takes, and how far the page's coverage check gets in its budget.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { root } from "../scripts/lib/run.mjs";
import { atLeast, atMost, fastest, lifePairs, ms, scattered } from "./measure.mjs";

/** @typedef {import("relbound").Study} Study */

/** As in the page's background check. */
const BUDGET = { seconds: 10, fewest: 300 };
const PROGRAMMES = 200;

/** @type {(name: string) => Study} */
const example = (name) => JSON.parse(readFileSync(join(root, "examples", `${name}.json`), "utf8"));

/** @returns {Study} four fleets of 200 units, each watched for 150 hours from its own age */
function fleets() {
  const row = (/** @type {number} */ at) => {
    const from = 100 * (at % 10);
    const life = 1000 * Math.sqrt((from / 1000) ** 2 - Math.log(scattered(3 * at)));
    return /** @type {const} */ ({
      from,
      time: Math.min(life, from + 150),
      state: life < from + 150 ? "failed" : "suspended",
    });
  };
  /** @type {(part: number) => import("relbound").Component} */
  const fleet = (part) => ({
    name: `c${part}`,
    data: { kind: "life", rows: Array.from({ length: 200 }, (_, at) => row(200 * part + at)) },
  });
  return { mission: { time: 200 }, components: [0, 1, 2, 3].map(fleet) };
}

/** @type {[string, Study][]} */
const STUDIES = [
  ["Standby", example("standby-pumps")],
  ["Common cause", example("trip-channels")],
  ["Phases", example("survey-flight")],
  ["Votes of 12 copies", { ...lifePairs(2), system: "series(kofn(9, 12*c0), kofn(10, 12*c1))" }],
  ["Every kind of evidence, with tests of blocks", example("programme")],
  ["An accelerated test", example("oven-test")],
  ["Entry ages", fleets()],
];

/** @type {(relbound: import("relbound").Relbound) => import("./measure.mjs").Finding[]} */
export function features(relbound) {
  return STUDIES.flatMap(([name, study]) => {
    const answer = fastest(5, (seed) => relbound.analyze(study, { seed }));
    const whole = fastest(2, (seed) => relbound.analyze(study, { curve: true, gains: true, lifeAt: 0.9, seed }));
    const design = relbound.designFromStudy(study);
    const check = fastest(2, (seed) => relbound.coverage(design, { replications: PROGRAMMES, exact: false, seed }));
    return [
      atMost(`${name}: the answer in ms`, `${ms(whole)} with curve, gains and B10`, 1000 * answer, 500),
      atLeast(
        `The same: programmes checked in ${BUDGET.seconds} s`,
        `${ms(check / PROGRAMMES)} each`,
        (BUDGET.seconds * PROGRAMMES) / check,
        BUDGET.fewest,
      ),
    ];
  });
}
