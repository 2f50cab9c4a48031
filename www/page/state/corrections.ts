// A change to a part's data may be a correction, which the other designs that had the same data need too.

import type { Alternative, Study } from "../../generated/types.js";
import { counterparts, identityOf, type Part } from "./parts.js";
import { withSourcesOf } from "./sources.js";
import { isSame, withValue } from "./work.js";

export interface Correction {
  /** What was changed, as the design shown names it. */
  parts: string[];
  hasTests: boolean;
  /** The other design with the same change. */
  design: Alternative;
}

/** Only their results can be corrected, since the blocks that they are of may differ from design to design. */
function hasNewResults({ tests: old = [] }: Study, { tests = [] }: Study): boolean {
  return old.length === tests.length && tests.every(({ of }, index) => of === old[index]?.of) && !isSame(old, tests);
}

/** What `now` has changed since it was `before`, in a `design` that still has it as it was. */
export function correctionOf(before: Study, now: Study, design: Alternative): Correction | undefined {
  const earlier = new Map(before.components.map((part) => [identityOf(part), part]));
  const [theirs, corrected] = [counterparts(now, design.study), new Map<Part, Part>()];
  const names = { components: new Map<string, string>(), repairs: new Map<string, string>() };
  for (const part of now.components) {
    const [old, other] = [earlier.get(identityOf(part)), theirs(part)];
    const isStale = (key: "data" | "repair") => old && !isSame(old[key], part[key]) && isSame(old[key], other?.[key]);
    if (!other || old === part) continue;
    if (isStale("data")) {
      corrected.set(other, withValue({ ...other, data: part.data }, ["enteredAs"], part.enteredAs));
      names.components.set(part.name, other.name);
    }
    if (isStale("repair")) {
      corrected.set(other, withValue(corrected.get(other) ?? other, ["repair"], part.repair));
      names.repairs.set(part.name, other.name);
    }
  }
  const hasTests = hasNewResults(before, now) && isSame(before.tests, design.study.tests);
  if (corrected.size === 0 && !hasTests) return undefined;
  const study = {
    ...design.study,
    components: design.study.components.map((part) => corrected.get(part) ?? part),
    sources: withSourcesOf(design.study.sources, now.sources, names),
    ...(hasTests && { tests: now.tests }),
  };
  return {
    parts: [...new Set([...names.components.keys(), ...names.repairs.keys()])],
    hasTests,
    design: { ...design, study },
  };
}
