// Pass/fail trials, each standing for one mission.

import { counted } from "../format.js";
import { numberCell } from "./cells.js";
import type { DataOf, EvidenceKind } from "./kind.js";

const CELLS = {
  amount: numberCell("Trials", "trials", "count", "trials"),
  failures: numberCell("Failures", "failures", "count"),
};

export const passFail: EvidenceKind<DataOf<"pass-fail">> = {
  forms: [{ id: "pass-fail", label: "Pass/fail", cells: () => CELLS }],
  hasTime: () => false,
  isTested: true,
  describe: ({ failures, trials }) => `${counted(failures, "failure")} in ${counted(trials, "trial")}`,
  assumptions: () => [
    "Each pass/fail trial stands for one whole mission, and the number of trials did not depend on their outcomes.",
  ],
  describeTest: ({ trials = 0 }) => counted(trials, "trial"),
  planUnit: () => "trials",
};
