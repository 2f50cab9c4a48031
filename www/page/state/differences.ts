// What an alternative changes, in words.

import type { Component, Study } from "../../generated/types.js";
import { structureText } from "../structure/splices.js";

const MOST_NAMED = 4;
const FIELDS: Partial<Record<keyof Study, string>> = {
  tests: "tests of blocks",
  mission: "mission",
  confidence: "confidence",
  goal: "reliability goal",
  meanLifeGoal: "mean life goal",
  mttrGoal: "MTTR goal",
  availabilityGoal: "availability goal",
};

const isSame = (one: unknown, other: unknown) => one === other || JSON.stringify(one) === JSON.stringify(other);

function listed(verb: string, components: Component[]): string | [] {
  const names = components
    .slice(0, MOST_NAMED)
    .map(({ name }) => name)
    .join(", ");
  return components.length === 0
    ? []
    : `${verb} ${names}${components.length > MOST_NAMED ? ` and ${components.length - MOST_NAMED} more` : ""}`;
}

/** Those that are new, or have other data. */
export function changedComponents(baseline: Study, study: Study): Component[] {
  const old = new Map(baseline.components.map((component) => [component.name, component]));
  return study.components.filter(
    ({ name, data, repair }) => !isSame(data, old.get(name)?.data) || !isSame(repair, old.get(name)?.repair),
  );
}

export function hasOtherStructure(baseline: Study, study: Study): boolean {
  return structureText(baseline) !== structureText(study);
}

export function differences(baseline: Study, study: Study): string {
  const [old, now] = [baseline, study].map(({ components }) => new Set(components.map(({ name }) => name)));
  const changed = changedComponents(baseline, study);
  const changes = [
    hasOtherStructure(baseline, study) ? "other structure" : [],
    listed(
      "other data for",
      changed.filter(({ name }) => old?.has(name)),
    ),
    listed(
      "adds",
      changed.filter(({ name }) => !old?.has(name)),
    ),
    listed(
      "drops",
      baseline.components.filter(({ name }) => !now?.has(name)),
    ),
    Object.entries(FIELDS).flatMap(([key, label]) =>
      isSame(baseline[key as keyof Study], study[key as keyof Study]) ? [] : `other ${label}`,
    ),
  ].flat();
  return changes.join("; ") || "no change yet";
}
