// Cells for a failure rate, typed as a rate, an MTBF or a FIT.

import type { Study } from "../../generated/types.js";
import { type Cell, numberCell } from "./cells.js";

const HOURS_A_FIT = 1e9;
/** Enough to keep a value, and few enough to drop the stray last bit of a division. */
const STORED_DIGITS = 15;
const SHOWN_DIGITS = 12;

export const isInHours = ({ mission }: Study): boolean => /^(h|hrs?|hours?|)$/i.test(mission?.unit?.trim() ?? "");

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

export function rateCell({ mission }: Study): Cell {
  return numberCell("Failure rate", "rate", "rate", mission?.unit && `/${mission.unit}`);
}

export function mtbfAsRate({ mission }: Study): Cell {
  const reciprocal = (value: number) => 1 / value;
  return asRate(numberCell("MTBF", "rate", "time", mission?.unit), reciprocal, reciprocal);
}

export function fitAsRate(): Cell {
  return asRate(
    numberCell("FIT", "rate", "number", "FIT"),
    (rate) => rate * HOURS_A_FIT,
    (fit) => fit / HOURS_A_FIT,
  );
}
