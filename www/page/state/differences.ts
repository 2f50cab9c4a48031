// What an alternative changes, in words.

import type { Relbound } from "../../api/index.js";
import type { Component, Study } from "../../generated/types.js";
import { listed } from "../format.js";
import { structureText } from "../structure/text.js";
import { counterparts } from "./parts.js";
import { isSame } from "./work.js";

const FIELDS: Partial<Record<keyof Study, string>> = {
  tests: "tests of blocks",
  mission: "mission",
  confidence: "confidence",
  goal: "reliability goal",
  meanLifeGoal: "mean life goal",
  mttrGoal: "MTTR goal",
  availabilityGoal: "availability goal",
};

const named = (verb: string, names: string[]) => (names.length > 0 ? `${verb} ${listed(names)}` : []);
const namesOf = (components: Component[]) => components.map(({ name }) => name);

/** Those that are new, or have other data. */
export function changedComponents(baseline: Study, study: Study): Component[] {
  const old = counterparts(study, baseline);
  return study.components.filter(
    (part) => !isSame(part.data, old(part)?.data) || !isSame(part.repair, old(part)?.repair),
  );
}

export function hasOtherStructure(core: Relbound, baseline: Study, study: Study): boolean {
  return structureText(core, baseline) !== structureText(core, study);
}

export function differences(core: Relbound, baseline: Study, study: Study): string {
  const [old, now, changed] = [
    counterparts(study, baseline),
    counterparts(baseline, study),
    changedComponents(baseline, study),
  ];
  const renamed = study.components.filter((part) => (old(part)?.name ?? part.name) !== part.name);
  const changes = [
    hasOtherStructure(core, baseline, study) ? "other structure" : [],
    named("other data for", namesOf(changed.filter(old))),
    named(
      "renames",
      renamed.map((part) => `${old(part)?.name} to ${part.name}`),
    ),
    named("adds", namesOf(changed.filter((part) => !old(part)))),
    named("drops", namesOf(baseline.components.filter((part) => !now(part)))),
    Object.entries(FIELDS).flatMap(([key, label]) =>
      isSame(baseline[key as keyof Study], study[key as keyof Study]) ? [] : `other ${label}`,
    ),
  ].flat();
  return changes.join("; ") || "no change yet";
}
