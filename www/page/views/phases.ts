// The bound at the end of each phase.

import type { Analysis, Study } from "../../generated/types.js";
import { exact, floorReliability, level, nearReliability, withUnit } from "../format.js";
import type { Grid } from "./table.js";

export const PHASES = "Reliability to the end of each phase";

export function phaseGrid({ phases = [], confidence, basis, unreliability }: Analysis, { mission, goal }: Study): Grid {
  const isBound = basis !== "prediction";
  const rows = phases.map(({ end, estimate, lower }, index) => {
    // The last is the headline, digit for digit.
    const bound =
      index === phases.length - 1
        ? floorReliability(unreliability.upper, goal)
        : lower === undefined
          ? "–"
          : floorReliability(1 - lower);
    return [
      `Phase ${index + 1}`,
      withUnit(exact(end), mission),
      ...(isBound ? [nearReliability(1 - estimate)] : []),
      bound,
    ];
  });
  return {
    heads: ["Phase", "Ends at", ...(isBound ? ["Estimate", `${level(confidence)} bound`] : ["Prediction"])],
    rows,
  };
}
