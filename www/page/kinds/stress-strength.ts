// A sample of stresses and one of strengths.

import type { Component } from "../../generated/types.js";
import { type Child, h } from "../dom.js";
import { importLine } from "../editor/fields.js";
import { counted } from "../format.js";
import { areValues, fits } from "../state/shapes.js";
import { summaryCell } from "./cells.js";
import type { DataOf, Editing, EvidenceKind } from "./kind.js";
import { MODEL_CELL, modelName, sampleFields, sampleText, sizeOf, valuesListing } from "./measurements.js";

type Both = DataOf<"stress-strength">;

const SAMPLES = [
  ["stress", "Stresses"],
  ["strength", "Strengths"],
] as const;

function sizes({ data }: Component): string {
  const [stress, strength] = SAMPLES.map(([key]) => sizeOf((data as Both)[key]));
  return stress || strength ? `${stress} + ${strength} values` : "Enter values";
}

const CELLS = { amount: summaryCell("Measurements", sizes), model: MODEL_CELL };
const isSample = (sample: unknown) => fits(sample, { values: areValues });
const summary = ({ stress, strength }: Both) => `stress, ${sampleText(stress)}; strength, ${sampleText(strength)}`;

/** One column belongs in the field that it is pasted in. Two go to the importer. */
function keepOneColumn(event: ClipboardEvent): void {
  const text = event.clipboardData?.getData("text/plain") ?? "";
  if (!/\t|;|,\s*[^\d\s]/.test(text.trim())) event.stopPropagation();
}

function editor(data: Both, editing: Editing): Child {
  const fields = SAMPLES.map(([key, title]) =>
    sampleFields(title, data[key], data.model, { ...editing, path: [...editing.path, key] }),
  );
  return [
    h("div", { class: "stack", onpaste: keepOneColumn }, fields),
    importLine("Import both…", editing.importRows, "The probability plots are under Life data."),
  ];
}

export const stressStrength: EvidenceKind<Both> = {
  forms: [{ id: "stress-strength", label: "Stress–strength", cells: () => CELLS }],
  hasTime: () => false,
  isTested: true,
  hasFigures: true,
  reimported: ({ model }, imported) => ({ model, ...imported }),
  shape: { stress: isSample, strength: isSample },
  details: {
    reading: { evidence: "stress-strength" },
    count: ({ stress, strength }) => (stress.values?.length ?? 1) + (strength.values?.length ?? 1),
    summary,
    editor,
    listing: (data, name) => SAMPLES.map(([key, title]) => valuesListing(`${title} of ${name}`, data[key].values)),
  },
  blank: { stress: {}, strength: {} },
  describe: (data) => `${modelName(data.model)}: ${summary(data)}`,
  assumptions: () => [
    "A stress is the greatest of one mission, and is independent of the strength. The normal or lognormal model holds in the tails where they meet.",
  ],
  describeTest: ({ stressCount = 0, strengthCount = 0 }) => counted(stressCount + strengthCount, "measurement"),
  planUnit: () => "kept as it is",
  isFixedInPlan: () => true,
};
