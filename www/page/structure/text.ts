// A study's structure, as the core writes and reads it.

import type { Relbound } from "../../api/index.js";
import type { Outline, Study, Term } from "../../generated/types.js";

/** Also where the study leaves it unsaid. */
export function structureText(core: Relbound, { system, components }: Study): string {
  return system?.trim() ? system : core.seriesOf(components.map(({ name }) => name));
}

let last: { text?: string; outline?: Outline } = {};

function outlineOf(core: Relbound, text: string | undefined): Outline | undefined {
  if (last.text === text) return last.outline;
  last = { text };
  try {
    if (text?.trim()) last.outline = core.outline(text);
  } catch {
    // The answer's place says what is wrong with it.
  }
  return last.outline;
}

/** Text that cannot be read has none. */
export function hasFeature(core: Relbound, { system }: Study, feature: "standby" | "common" | "phases"): boolean {
  const outline = outlineOf(core, system);
  const holds = ({ form, items }: Term): boolean => form === feature || items.some(holds);
  if (feature === "common") return Boolean(outline?.common?.length);
  return outline !== undefined && [outline.root, ...outline.blocks.map(({ term }) => term)].some(holds);
}
