// Failures in a total time, at a constant rate.

import { counted, exact, withUnit } from "../format.js";
import type { DataOf, EvidenceKind } from "./kind.js";

export const exposure: EvidenceKind<DataOf<"exposure">> = {
  label: "Exposure",
  hasTime: () => true,
  isTested: true,
  fields: (_, { number, choice }) => [
    number("Total time", "time"),
    number("Failures", "failures"),
    choice("Ended at", "stopped", [
      ["time", "a time"],
      ["failure", "a failure"],
    ]),
  ],
  describe: ({ failures, time, stopped }, { mission }) =>
    `${counted(failures, "failure")} in ${withUnit(exact(time), mission)}, ended at a ${stopped ?? "time"}`,
  assumptions: () => ["Components with exposure data fail at a constant rate."],
  describeTest: ({ time, failures = 0 }) =>
    time === undefined ? `run to ${counted(failures, "failure")}` : `run for ${exact(time)}`,
  planUnit: () => "units of time",
};
