// The failure times of a test in which each failure was fixed.

import type { Component } from "../../generated/types.js";
import { type Child, h } from "../dom.js";
import { field, importLine } from "../editor/fields.js";
import { numberInput, timesInput } from "../editor/numbers.js";
import { counted, exact, figure, withUnit } from "../format.js";
import { areValues } from "../state/shapes.js";
import { summaryCell } from "./cells.js";
import type { DataOf, Editing, EvidenceKind } from "./kind.js";
import { valuesListing } from "./measurements.js";

/** A draft may have no times yet. */
type Growth = DataOf<"growth">;
const failuresIn = ({ times }: Partial<Growth>) => times?.length ?? 0;

function span({ data }: Component): string {
  const { times, end = times?.at(-1) } = data as Partial<Growth>;
  return times?.length && typeof end === "number" ? `to ${figure(end, 6)}` : "Enter times";
}

const CELLS = {
  amount: summaryCell("Failure times", span),
  failures: summaryCell("Failures", ({ data }) => failuresIn(data as Growth)),
};

function editor(_: Growth, { context, path, importRows }: Editing): Child {
  const times = timesInput(context, [...path, "times"], { placeholder: "12 40 155 390" });
  const end = numberInput(context, [...path, "end"], "time", { placeholder: "the last failure" });
  return [
    h(
      "div",
      { class: "fields" },
      field("Total time on test at each failure", times, undefined, "wider"),
      field("Test ended at", end),
    ),
    importLine("Import times…", importRows, "The growth plot and its test of fit are under Life data."),
  ];
}

export const growth: EvidenceKind<Growth> = {
  forms: [{ id: "growth", label: "Growth test", cells: () => CELLS }],
  hasTime: () => true,
  isTested: true,
  hasFigures: true,
  exactBound: "Crow–AMSAA",
  // The end of other times would credit these with hours that were never run.
  reimported: (old, imported) => (failuresIn(old) > 0 ? imported : { end: old.end, ...imported }),
  shape: { times: areValues },
  details: {
    reading: { evidence: "growth" },
    count: failuresIn,
    summary: (data) => counted(failuresIn(data), "failure"),
    editor,
    listing: ({ times }, name) => valuesListing(`Times on test at the failures of ${name}`, times),
  },
  describe({ times, end }, { mission }) {
    const total = withUnit(exact(end ?? times.at(-1) ?? 0), mission);
    return `growth test: ${counted(times.length, "failure")} in ${total}, ${end === undefined ? "failure" : "time"}-terminated`;
  },
  assumptions: () => [
    "In a growth test the failure rate follows a power of the time on test, and the units in service keep the rate reached at its end.",
  ],
  describeTest: ({ time, failures = 0 }) =>
    `growth test, ${time === undefined ? `run to ${counted(failures, "failure")}` : `run for ${exact(time)}`}`,
  planUnit: () => "kept as it is",
  isFixedInPlan: () => true,
};
