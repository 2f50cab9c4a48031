// A reliability or a rate that is taken as certain. An MTBF or a FIT is stored as its rate.

import type { Study } from "../../generated/types.js";
import { exact, figure, labelled, withUnit } from "../format.js";
import { type Cell, numberCell } from "./cells.js";
import { CERTAIN_VALUES, type DataOf, type EvidenceKind, type Form } from "./kind.js";

type Known = DataOf<"known">;
type Key = "reliability" | "unreliability" | "rate";

const KEYS: Key[] = ["rate", "unreliability", "reliability"];
const HOURS_A_FIT = 1e9;
/** Enough to keep a value, and few enough to drop the stray last bit of a division. */
const STORED_DIGITS = 15;
const SHOWN_DIGITS = 12;

const isInHours = ({ mission }: Study) => /^(h|hrs?|hours?|)$/i.test(mission?.unit?.trim() ?? "");

/** A cell for a value that is stored as a rate. Text that has no rate stays text, and so is an error. */
function asRate(cell: Cell, fromRate: (rate: number) => number, toRate: (value: number) => number): Cell {
  const converted = (value: unknown, convert: (value: number) => number, digits: number) => {
    if (typeof value !== "number") return value;
    return value >= 0 && Number.isFinite(convert(value)) ? Number(convert(value).toPrecision(digits)) : String(value);
  };
  return {
    ...cell,
    get: (component) => converted(cell.get(component), fromRate, SHOWN_DIGITS),
    set: (component, value) => cell.set(component, converted(value, toRate, STORED_DIGITS)),
  };
}

function form(id: string, label: string, key: Key, amount: (study: Study) => Cell): Form<Known> {
  const cells = (study: Study) => {
    const cell = amount(study);
    // Only one of the three may be given.
    const set: Cell["set"] = (component, value) => cell.set({ ...component, data: { kind: "known" } }, value);
    return { amount: { ...cell, set } };
  };
  return { id, label, cells, holds: (data) => (KEYS.find((each) => data[each] !== undefined) ?? key) === key };
}

const reciprocal = (value: number) => 1 / value;
const mtbf = form("known mtbf", "Known MTBF", "rate", ({ mission }) =>
  asRate(numberCell("MTBF", "rate", "time", mission?.unit), reciprocal, reciprocal),
);
const fit = form("known fit", "Known FIT", "rate", () =>
  asRate(
    numberCell("FIT", "rate", "number", "FIT"),
    (rate) => rate * HOURS_A_FIT,
    (fit) => fit / HOURS_A_FIT,
  ),
);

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
    form("known rate", "Known rate λ", "rate", ({ mission }) =>
      numberCell("Failure rate", "rate", "rate", mission?.unit && `/${mission.unit}`),
    ),
    { ...mtbf, holds: (data) => data.rate !== 0 && mtbf.holds?.(data) === true },
    { ...fit, unit: "h", isOffered: isInHours },
  ],
  hasTime: ({ rate }) => rate !== undefined,
  describe,
  assumptions: () => [CERTAIN_VALUES],
  describeTest: () => "known",
  planUnit: () => "known",
};
