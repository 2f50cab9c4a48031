// A reliability or a rate that is taken as certain.

import { labelled } from "../format.js";
import { CERTAIN_VALUES, type DataOf, type EvidenceKind } from "./kind.js";

export const known: EvidenceKind<DataOf<"known">> = {
  label: "Known",
  hasTime: ({ rate }) => rate !== undefined,
  fields: (_, { number }) => [
    number("Reliability", "reliability"),
    number("or 1 − R", "unreliability"),
    number("or rate", "rate"),
  ],
  describe: ({ reliability, unreliability, rate }) =>
    `known${labelled(" reliability", reliability)}${labelled(" unreliability", unreliability)}${labelled(" rate", rate)}`,
  assumptions: () => [CERTAIN_VALUES],
  describeTest: () => "known",
  planUnit: () => "known",
};
