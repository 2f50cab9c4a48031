// No test of its own. A tested block must hold the component.

import { summaryCell } from "./cells.js";
import type { DataOf, EvidenceKind } from "./kind.js";

const CELLS = { amount: summaryCell("Trials", () => "") };

export const untested: EvidenceKind<DataOf<"untested">> = {
  forms: [{ id: "untested", label: "No own test", cells: () => CELLS }],
  hasTime: () => false,
  describe: () => "no test of its own",
  assumptions: () => [],
  describeTest: () => "no test of its own",
  planUnit: () => "no test of its own",
};
