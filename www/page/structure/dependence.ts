// Edits that write a standby group's options, a common cause, or phases.

import type { CommonCause, StandbyOptions } from "../../generated/types.js";
import { applied, type Edited, insert, nameText, replace, replaceGap, type Splice } from "./splices.js";
import type { Tree } from "./tree.js";

/** What follows a standby group's units. Defaults are left out. */
export function standbyText(
  need: number,
  switchover: number | string,
  dormancy: StandbyOptions["dormancy"] = [],
): string {
  const options = [
    need > 1 && `need: ${need}`,
    switchover !== 1 && `switch: ${typeof switchover === "number" ? switchover : nameText(switchover)}`,
    dormancy.some(Boolean) && `dormancy: ${dormancy.length > 1 ? `[${dormancy.join(", ")}]` : dormancy[0]}`,
  ];
  return options.map((option) => (option ? `, ${option}` : "")).join("");
}

export type Factors = Pick<CommonCause, "beta" | "alpha">;

/** With no members, the statement goes. */
function restated(tree: Tree, old: CommonCause | undefined, members: string[], { beta, alpha }: Factors): Splice {
  const text = `common(${members.map(nameText).join(", ")}, ${alpha ? `alpha: [${alpha.join(", ")}]` : `beta: ${beta}`})`;
  if (!old) return insert(tree.root.term.start, members.length > 0 ? `${text};\n` : "");
  return members.length > 0 ? replace(old, text) : replace({ start: old.start, end: tree.statementEnd(old.end) }, "");
}

export function withCommonCause(tree: Tree, old: CommonCause | undefined, members: string[], factors: Factors): Edited {
  return applied(tree.text, [restated(tree, old, members, factors)]);
}

/** Takes components out of their common-cause groups. */
export function withoutMembers(tree: Tree, isGone: (name: string) => boolean): Splice[] {
  return tree.groups.flatMap((group) => {
    const kept = group.members.map(({ name }) => name).filter((name) => !isGone(name));
    return kept.length < group.members.length ? restated(tree, group, kept, group) : [];
  });
}

/** A phase to write: its duration, and the place among the old phases of the one whose structure it has. */
export interface Phase {
  duration: number;
  like: number;
}

/** A system with no phases is taken as one. A single phase is written as a plain system. */
export function withPhases(tree: Tree, phases: Phase[]): Edited {
  const whole = tree.phases?.term ?? tree.root.term;
  const old = tree.phases ? whole.items : [whole];
  const source = ({ like }: Phase) => tree.source(old[like] ?? whole);
  // Those between the phases are kept, ahead of them.
  const comments = old.map((item, index) => replaceGap(tree.text, old[index - 1]?.end ?? whole.start, item.start).text);
  const listed = phases.map((phase) => `\n  ${phase.duration}: ${source(phase)}`);
  const [only, other] = phases;
  const text = only && !other ? source(only) : `phases(${listed.join(",")})`;
  const missionTime = Number(phases.reduce((sum, { duration }) => sum + duration, 0).toPrecision(15));
  const head = comments.join("").trimStart();
  return { ...applied(tree.text, [replace(whole, head + text, head.length)]), missionTime };
}
