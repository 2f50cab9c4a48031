// The results that 0.2.0 corrected, as docs/upgrading.md lists them. Every other digit still holds.

import assert from "node:assert/strict";

/** The studies whose part `a` has a fitted life model and a timed test. A record's name starts with its study's. */
const TIMED_LIVES = ["lognormal", "gamma", "normal", "logistic", "loglogistic", "known shape, inspected"];
const TIMED_FITS = [
  "coolant-loop.json: bearing",
  "inspections.json: blade",
  ...TIMED_LIVES.map((name) => `${name}: a`),
];
/** The studies whose bound on reliability moved. */
const CORRECTED = [
  ...["coolant-loop", "inspections", "lannon", "saunders-series", "saunders-two-of-three"].map(
    (name) => `${name}.json`,
  ),
  ...["exponential", "known shape", "known shape, stopped at a failure", ...TIMED_LIVES],
];

const BOUND = ["lower", "draws", "simulationError", "details"];
const COVERAGE = ["coverage", "interval", "meanBound", "sdBound", "percentiles", "histogram"];

/** Saunders' series rose most of the way to this, Lieberman and Ross's exact bound as it was recorded. */
const SAUNDERS_EXACT = 0.876;
/** No other bound on reliability moved by more than this share of its cumulative hazard. */
const LARGEST_MOVE = 0.2;

const without = (record, keys) =>
  JSON.parse(JSON.stringify(record, (key, value) => (keys.includes(key) ? undefined : value)));

function hasCoverageMoved(name, study, quantity) {
  if (quantity === "availability") return true;
  if (quantity === "mttr") return TIMED_LIVES.includes(study);
  return CORRECTED.includes(study) || name === "qualification.json: its design";
}

function ofRepair(study, { options, result }) {
  const { availability, unavailability, downtimePerYear, ...rest } = result;
  const kept = { ...rest, ...without({ availability, unavailability, downtimePerYear }, ["lower", "upper"]) };
  if (!TIMED_LIVES.includes(study)) return kept;
  return without(kept, options.method === "logan" ? ["warnings"] : ["upper", "simulationError", "details", "warnings"]);
}

/** What still holds of a recorded result. */
export function unmoved(name, recorded, now) {
  const [{ call, options, result }, [study]] = [recorded, name.split(":")];
  if (result.error) return result;
  if (call === "maintainability") return ofRepair(study, recorded);
  if (call === "coverage" && hasCoverageMoved(name, study, options.quantity)) return without(result, COVERAGE);
  if (call === "fitLife" && TIMED_FITS.includes(name))
    return without(result, ["lower", "upper", "band", "bandHeights"]);
  if (!CORRECTED.includes(study)) return result;
  if (call === "nextTests") return without(result, ["lower", "components"]);
  if (call === "compare")
    return { ...result, methods: result.methods.map((row) => (row.method.isDefault ? without(row, BOUND) : row)) };
  if (call !== "analyze") return result;
  const ratio = Math.log(now.lower) / Math.log(result.lower);
  const isNear =
    study === "saunders-series.json" ? ratio < 1 && now.lower < SAUNDERS_EXACT : Math.abs(ratio - 1) <= LARGEST_MOVE;
  assert.ok(isNear, `${now.lower}, far from ${result.lower}`);
  return without(result, [...BOUND, "upper", "gain", "goalConfidence"]);
}
