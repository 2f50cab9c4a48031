// A vendor's MTBF, rate or reliability at a stated confidence.

import type { DesignComponent, Study } from "../../generated/types.js";
import { counted, exact, level, withUnit } from "../format.js";
import { type Cell, numberCell } from "./cells.js";
import type { DataOf, EvidenceKind, Form } from "./kind.js";
import { fitAsRate, isInHours, rateCell } from "./rates.js";

type Quoted = DataOf<"quoted">;
type Key = "mtbf" | "rate" | "reliability";

const KEYS: Key[] = ["mtbf", "rate", "reliability"];

function form(id: string, label: string, key: Key, amount: (study: Study) => Cell): Form<Quoted> {
  const others = Object.fromEntries(KEYS.map((each) => [each, undefined]));
  const cells = (study: Study) => {
    const cell = amount(study);
    // Only one of the three may be given.
    const set: Cell["set"] = (component, value) =>
      cell.set({ ...component, data: { ...component.data, ...others } }, value);
    return {
      amount: { ...cell, set },
      failures: { ...numberCell("Failures", "failures", "count"), placeholder: "n/a" },
      model: { ...numberCell("Confidence", "confidence", "probability", "conf."), placeholder: "as stated" },
    };
  };
  return { id, label, cells, holds: (data) => (KEYS.find((each) => data[each] !== undefined) ?? key) === key };
}

function describe({ mtbf, rate, reliability = 0, confidence, failures }: Quoted, { mission }: Study): string {
  const claim =
    mtbf !== undefined
      ? `MTBF of at least ${withUnit(exact(mtbf), mission)}`
      : rate !== undefined
        ? `failure rate of at most ${exact(rate)}${mission?.unit ? ` per ${mission.unit}` : ""}`
        : `reliability of at least ${exact(reliability)}`;
  const seen = failures === undefined ? "failures not stated" : counted(failures, "failure");
  return `quoted ${claim} at ${level(confidence)} confidence, ${seen}`;
}

const isOfTrials = ({ trials, data }: DesignComponent) =>
  trials !== undefined || (data?.kind === "quoted" && data.reliability !== undefined);

export const quoted: EvidenceKind<Quoted> = {
  forms: [
    form("quoted", "Quoted MTBF", "mtbf", ({ mission }) => numberCell("MTBF", "mtbf", "time", mission?.unit)),
    form("quoted rate", "Quoted rate λ", "rate", rateCell),
    { ...form("quoted fit", "Quoted FIT", "rate", fitAsRate), unit: "h", isOffered: isInHours },
    form("quoted reliability", "Quoted R", "reliability", () =>
      numberCell("Reliability", "reliability", "probability"),
    ),
  ],
  hasTime: ({ reliability }) => reliability === undefined,
  isTested: true,
  hasFigures: true,
  describe,
  assumptions: () => [
    "Each quoted figure is a one-sided bound from a test under the conditions of use: at a constant rate, or over one mission for a reliability.",
  ],
  describeTest: ({ time = 0, trials }) =>
    `the vendor's test, ${trials === undefined ? `run for ${exact(time)}` : counted(trials, "trial")}`,
  planUnit: (part) => (isOfTrials(part) ? "trials" : "units of time"),
  plannedAs: (part) => (isOfTrials(part) ? "pass-fail" : "exposure"),
};
