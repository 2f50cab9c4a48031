// What standby groups cost, against parallel groups of the same parts.

import { atMost, fastest, lifePairs, medianRound, ms } from "./measure.mjs";

/** @type {[string, number, string, string][]} Each is its name, its size, its options, and its running twin. */
const GROUPS = [
  ["cold pairs", 2, "", "parallel("],
  ["warm pairs with a switch", 2, ", dormancy: 0.2, switch: 0.99", "parallel("],
  ["groups of 2 running and 1 warm", 3, ", need: 2, dormancy: 0.2", "kofn(2, "],
  ["groups of 1 running and 2 cold", 3, "", "parallel("],
];

/**
 * @param {import("relbound").Relbound} relbound
 * @returns {import("./measure.mjs").Finding[]}
 */
export function standbyGroups(relbound) {
  const { components } = lifePairs(20);
  return GROUPS.map(([name, size, options, twin]) => {
    const names = components.map((component) => component.name);
    const timed = (/** @type {string} */ head, /** @type {string} */ tail, /** @type {number} */ seed) => {
      const groups = [0, size].map((first) => `${head}${names.slice(first, first + size).join(", ")}${tail})`);
      const system = `series(${[...groups, ...names.slice(2 * size)].join(", ")})`;
      return fastest(1, () => relbound.analyze({ mission: { time: 150 }, system, components }, { seed }));
    };
    // Each takes a seed of its own, so that neither finds the other's draws kept.
    const [standby = 0, running = 0] = medianRound(5, (round) => [
      timed("standby(", options, 2 * round),
      timed(twin, "", 2 * round + 1),
    ]);
    return atMost(
      `20 Weibull parts with two ${name}: time over that with all running`,
      `${ms(standby)} against ${ms(running)}`,
      standby / running,
      20,
    );
  });
}
