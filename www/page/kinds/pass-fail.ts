// Pass/fail trials, each standing for one mission.

import { counted } from "../format.js";
import type { DataOf, EvidenceKind } from "./kind.js";

export const passFail: EvidenceKind<DataOf<"pass-fail">> = {
  label: "Pass/fail",
  hasTime: () => false,
  isTested: true,
  fields: (_, { number }) => [number("Trials", "trials"), number("Failures", "failures")],
  describe: ({ failures, trials }) => `${counted(failures, "failure")} in ${counted(trials, "trial")}`,
  assumptions: () => [
    "Each pass/fail trial stands for one whole mission, and the number of trials did not depend on their outcomes.",
  ],
  describeTest: ({ trials = 0 }) => counted(trials, "trial"),
  planUnit: () => "trials",
};
