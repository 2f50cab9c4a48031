// A study's structure as text.

import type { Study } from "../../generated/types.js";

function nameText(name: string): string {
  return /^[\p{L}_][\p{L}\p{N}_]*$/u.test(name) ? name : `"${name.replace(/["\\]/g, "\\$&")}"`;
}

/** Also where the study leaves it unsaid. */
export function structureText({ system, components }: Study): string {
  return system?.trim() ? system : `series(${components.map(({ name }) => nameText(name)).join(", ")})`;
}
