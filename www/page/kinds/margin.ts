// Measurements against one or two limits.

import type { Component } from "../../generated/types.js";
import { type Child, h } from "../dom.js";
import { field, importLine } from "../editor/fields.js";
import { numberInput } from "../editor/numbers.js";
import { counted, labelled } from "../format.js";
import { areValues } from "../state/shapes.js";
import { summaryCell } from "./cells.js";
import type { DataOf, Editing, EvidenceKind } from "./kind.js";
import { MODEL_CELL, modelName, sampleFields, sampleText, sizeOf, valuesListing } from "./measurements.js";

type Margin = DataOf<"margin">;

const measured = ({ data }: Component) => sizeOf(data as Margin);
const CELLS = {
  amount: summaryCell("Measurements", (part) =>
    measured(part) > 0 ? counted(measured(part), "value") : "Enter values",
  ),
  model: MODEL_CELL,
};

function editor(data: Margin, editing: Editing): Child {
  const { context, path, importRows } = editing;
  const limit = (label: string, key: string) =>
    field(label, numberInput(context, [...path, key], "number", { placeholder: "none" }));
  return [
    sampleFields("Measured values", data, data.model, editing),
    h("div", { class: "fields" }, limit("Lower limit", "lower"), limit("Upper limit", "upper")),
    importLine("Import values…", importRows, "The probability plot is under Life data."),
  ];
}

export const margin: EvidenceKind<Margin> = {
  forms: [{ id: "margin", label: "Margin", cells: () => CELLS }],
  hasTime: () => false,
  isTested: true,
  hasFigures: true,
  exactBound: "noncentral-t",
  reimported: ({ model, lower, upper }, imported) => ({ model, lower, upper, ...imported }),
  shape: { values: areValues },
  details: {
    reading: { evidence: "margin" },
    count: ({ values }) => values?.length ?? 1,
    summary: sampleText,
    editor,
    listing: ({ values }, name) => valuesListing(`Measurements of ${name}`, values),
  },
  describe: (data) =>
    `${modelName(data.model)} margin: ${sampleText(data)}${labelled(", lower limit", data.lower)}${labelled(", upper limit", data.upper)}`,
  assumptions: () => [
    "Each measurement is of a separate unit, a unit beyond a limit fails its mission, and the normal or lognormal model holds out to the limits.",
  ],
  describeTest: ({ count = 0 }) => counted(count, "measurement"),
  planUnit: () => "kept as it is",
  isFixedInPlan: () => true,
};
