// Failures in a total time, at a constant rate.

import type { Study } from "../../generated/types.js";
import { counted, exact, withUnit } from "../format.js";
import { choiceCell, numberCell } from "./cells.js";
import { type Cells, type DataOf, type EvidenceKind, TERMINATIONS } from "./kind.js";

function cells({ mission }: Study): Cells {
  return {
    amount: numberCell("Total time", "time", "time", mission?.unit),
    failures: numberCell("Failures", "failures", "count"),
    model: choiceCell("Test end", "stopped", TERMINATIONS),
  };
}

export const exposure: EvidenceKind<DataOf<"exposure">> = {
  forms: [{ id: "exposure", label: "Exposure time", cells }],
  hasTime: () => true,
  isTested: true,
  describe: ({ failures, time, stopped }, { mission }) =>
    `${counted(failures, "failure")} in ${withUnit(exact(time), mission)} on test, ${stopped ?? "time"}-terminated`,
  assumptions: () => ["Components with an exposure time fail at a constant rate: their lives are exponential."],
  describeTest: ({ time, failures = 0 }) =>
    time === undefined ? `run to ${counted(failures, "failure")}` : `run for ${exact(time)}`,
  planUnit: () => "units of time",
};
