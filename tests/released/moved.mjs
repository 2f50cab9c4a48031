// The results that 0.2.0 corrected, as docs/upgrading.md lists them. Every other digit still holds.

import assert from "node:assert/strict";

/** Studies of pass/fail data alone, whose results never moved. A record's name starts with its study's. */
const PASS_FAIL = ["bridge-network.json", "craig.json", "woods-borsting.json", "a plan"];

/** For each call, the keys that come from the default method's bound. */
const BOUNDS = {
  analyze: ["lower", "upper", "gain", "draws", "simulationError", "goalConfidence", "details"],
  compare: ["lower", "draws", "simulationError", "details"],
  nextTests: ["lower", "components"],
  maintainability: ["lower", "upper", "simulationError", "details", "warnings"],
  fitLife: ["lower", "upper", "band", "bandHeights"],
  coverage: ["coverage", "interval", "meanBound", "sdBound", "percentiles", "histogram"],
};

/** No example's bound on reliability moved by more than this share of its cumulative hazard. */
const LARGEST_MOVE = 0.2;

const without = (record, keys) =>
  JSON.parse(JSON.stringify(record, (key, value) => (keys.includes(key) ? undefined : value)));

/** What still holds of a recorded result. */
export function unmoved(name, { call, options, result }, now) {
  const keys = BOUNDS[call];
  if (!keys || result.error || PASS_FAIL.some((study) => name.startsWith(study))) return result;
  if (call === "compare")
    return { ...result, methods: result.methods.map((row) => (row.method.isDefault ? without(row, keys) : row)) };
  if (call === "analyze") {
    const ratio = Math.log(now.lower) / Math.log(result.lower);
    assert.ok(Math.abs(ratio - 1) <= LARGEST_MOVE, `${now.lower}, far from ${result.lower}`);
    // A bound that was not simulated is exact, and stays.
    if (result.draws === 0) return result;
  }
  const kept = without(result, keys);
  return call === "maintainability" && options.method === "logan" ? { ...kept, mttr: result.mttr } : kept;
}
