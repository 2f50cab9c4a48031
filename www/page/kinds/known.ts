// A reliability or a rate that is taken as certain. An MTBF or a FIT is stored as its rate.

import type { Study } from "../../generated/types.js";
import { exact, figure, labelled, withUnit } from "../format.js";
import { type Cell, numberCell } from "./cells.js";
import { CERTAIN_VALUES, type DataOf, type EvidenceKind, type Form } from "./kind.js";
import { fitAsRate, isInHours, mtbfAsRate, rateCell } from "./rates.js";

type Known = DataOf<"known">;
type Key = "reliability" | "unreliability" | "rate";

const KEYS: Key[] = ["rate", "unreliability", "reliability"];

function form(id: string, label: string, key: Key, amount: (study: Study) => Cell): Form<Known> {
  const cells = (study: Study) => {
    const cell = amount(study);
    // Only one of the three may be given.
    const set: Cell["set"] = (component, value) => cell.set({ ...component, data: { kind: "known" } }, value);
    return { amount: { ...cell, set } };
  };
  return { id, label, cells, holds: (data) => (KEYS.find((each) => data[each] !== undefined) ?? key) === key };
}

const mtbf = form("known mtbf", "Known MTBF", "rate", mtbfAsRate);
const fit = form("known fit", "Known FIT", "rate", fitAsRate);

function describe({ reliability, unreliability, rate }: Known, { mission }: Study): string {
  if (rate === undefined)
    return `known${labelled(" reliability", reliability)}${labelled(" unreliability", unreliability)}`;
  const meanLife = rate > 0 ? ` (MTBF ${withUnit(figure(1 / rate, 6), mission)})` : "";
  return `known failure rate ${exact(rate)}${mission?.unit ? ` per ${mission.unit}` : ""}${meanLife}`;
}

export const known: EvidenceKind<Known> = {
  forms: [
    form("known", "Known R", "reliability", () => numberCell("Reliability", "reliability", "probability")),
    form("known unreliability", "Known 1 − R", "unreliability", () =>
      numberCell("Unreliability", "unreliability", "probability"),
    ),
    form("known rate", "Known rate λ", "rate", rateCell),
    { ...mtbf, holds: (data) => data.rate !== 0 && mtbf.holds?.(data) === true },
    { ...fit, unit: "h", isOffered: isInHours },
  ],
  hasTime: ({ rate }) => rate !== undefined,
  describe,
  assumptions: () => [CERTAIN_VALUES],
  describeTest: () => "known",
  planUnit: () => "known",
};
