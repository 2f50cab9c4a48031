// A structure's standby groups, common causes and phases in words, for the diagram and the report.

import type { CommonCause, Term } from "../../generated/types.js";
import { exact, shortened } from "../format.js";
import type { Tree } from "./tree.js";

/** Such as "cold standby, switch 0.99". */
export function standbyWords({ standby = {} }: Term): string {
  const { dormancy = [0], switch: chance = 1, switchComponent } = standby;
  const warm = dormancy.length > 1 ? "warm" : `warm (${exact(dormancy[0] ?? 0)})`;
  const kind = dormancy.every((each) => each === 0) ? "cold" : dormancy.every((each) => each === 1) ? "hot" : warm;
  const switchover = switchComponent?.name ?? (chance < 1 ? exact(chance) : undefined);
  return `${kind} standby${switchover === undefined ? "" : `, switch ${switchover}`}`;
}

/** What marks a group's units in the diagram. */
export function groupMark(tree: Tree, group: CommonCause): string {
  return tree.groups.length > 1 ? `CC${tree.groups.indexOf(group) + 1}` : "CC";
}

export function groupSentence(tree: Tree, group: CommonCause): string {
  const { members, beta, alpha } = group;
  const factors = alpha ? `alpha factors ${alpha.map(exact).join(", ")}` : `a beta factor of ${exact(beta ?? 0)}`;
  return `${groupMark(tree, group)}: all units of ${members.map(({ name }) => name).join(", ")} share a common cause, with ${factors}.`;
}

/** Such as "Phase 2: 20 to 25". */
export function phaseCaption(durations: number[], index: number, unit?: string): string {
  const endOf = (count: number) =>
    Number(
      durations
        .slice(0, count)
        .reduce((sum, each) => sum + each, 0)
        .toPrecision(15),
    );
  return `Phase ${index + 1}: ${exact(endOf(index))} to ${exact(endOf(index + 1))}${unit ? ` ${unit}` : ""}`;
}

/** Such as "#2", or "#1–3, 5". */
export function numbersText(numbers: number[]): string {
  const all = new Set(numbers.sort((a, b) => a - b));
  const [firsts, lasts] = [-1, 1].map((step) => [...all].filter((number) => !all.has(number + step)));
  const runs = (firsts ?? []).map((first, run) => (first === lasts?.[run] ? `${first}` : `${first}–${lasts?.[run]}`));
  return runs.length > 0 ? `#${shortened(runs.join(", "), 24)}` : "";
}
