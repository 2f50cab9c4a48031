// Edits that put more units into a structure. A unit is shared only where the user asks for the same one.

import type { Term } from "../../generated/types.js";
import { applied, type Edited, insert, nameText, Refusal, replace, replaceGap, type Splice } from "./splices.js";
import { copiesOf, memberOf, needOf, type Place, repeatOf, sizeOf, type Tree, unitOf } from "./tree.js";
import { scopeOf, sharesOutside, tally, wouldBeShared } from "./units.js";

export type Joint = "series" | "parallel";

/** Room for a block beside another. */
export interface Opening {
  /** The place whose scope the block will have. */
  beside: Place;
  /** The group that takes it, unless one is made for it. */
  host?: Term;
  splices(text: string): Splice[];
}

/** A k-of-n and a standby group are drawn as branches, so a block in parallel with one of them is one more. */
export function joins(group: Term | undefined, joint: Joint): boolean {
  return group?.form === joint || ((group?.form === "kofn" || group?.form === "standby") && joint === "parallel");
}

export function opening(tree: Tree, target: Place, joint: Joint, isBefore = false): Opening {
  if (tree.phases && tree.isMission(target)) {
    // Nothing can stand beside the phases, so it goes into each.
    const each = tree.children(tree.phases).map((phase) => opening(tree, tree.selectable(phase), joint, isBefore));
    return { beside: target, splices: (text) => each.flatMap(({ splices }) => splices(text)) };
  }
  const member = memberOf(target);
  const inside = target.term.form === joint ? tree.children(target).at(isBefore ? 0 : -1) : undefined;
  const beside = inside ?? (joins(member.parent?.term, joint) ? member : unitOf(target));
  const host = joins(beside.parent?.term, joint) ? beside.parent?.term : undefined;
  const [{ start, end }, head, tail] = [beside.term, host ? "" : `${joint}(`, host ? "" : ")"];
  const splices = (text: string) =>
    isBefore
      ? [insert(start, `${head}${text}, `, head.length), insert(end, tail)]
      : [insert(start, head), insert(end, `, ${text}${tail}`, ", ".length)];
  return { beside, host, splices };
}

/** `terms` is the text of one or more. */
export function appended(tree: Tree, terms: string): Splice[] {
  return opening(tree, tree.root, "series").splices(terms);
}

/** `name` is a component's or a named block's. */
export function added(tree: Tree, target: Place, joint: Joint, name: string, isSameUnit = false): Edited {
  if (!isSameUnit && target.term.form === "name" && target.term.name === name) return copied(tree, target, joint);
  const { beside, splices } = opening(tree, target, joint);
  const scope = scopeOf(beside);
  if (isSameUnit && tree.uses.has(name) && scope.parent?.term.form !== "phases" && !tally(tree, scope.term).has(name))
    throw new Refusal(
      `Copies are units of their own, so no “${name}” can be shared with this place. Add another unit instead.`,
    );
  const names = tally(tree, { ...target.term, form: "name", name, items: [] }).keys();
  const isCopy = !isSameUnit && wouldBeShared(tree, beside, names);
  return applied(tree.text, splices(`${isCopy ? "1*" : ""}${nameText(name)}`));
}

/** The block and `count` − 1 copies of it, as items of a group. Units that it shares with the rest stay shared. */
function repeated(tree: Tree, target: Place, count: number): string {
  const source = tree.source(target.term);
  return unitOf(target) === target && sharesOutside(tree, target)
    ? `${source}, ${count - 1}*${source}`
    : `${count}*${source}`;
}

export function copied(tree: Tree, target: Place, joint: Joint): Edited {
  const [repeat, unit] = [repeatOf(target), unitOf(target)];
  if (repeat && joins(repeat.parent?.term, joint))
    return applied(tree.text, [replace(repeat.term, `${copiesOf(repeat.term) + 1}*${tree.source(target.term)}`, 0)]);
  const head = joins(unit.parent?.term, joint) ? "" : `${joint}(`;
  return applied(tree.text, [replace(unit.term, `${head}${repeated(tree, target, 2)}${head && ")"}`, head.length)]);
}

/** How many of a group's blocks must work. */
export interface Vote {
  need: number;
  size: number;
  /** Whether the blocks are all copies of one, so that their number is free. */
  isAlike: boolean;
  /** The group, unless one is to be made. */
  group?: Term;
  /** With `standby`, the text of its options, the others wait. Without it they all run. */
  edited(need: number, size: number, standby?: string): Edited;
}

function head(need: number, size: number, standby?: string): string {
  if (standby !== undefined) return "standby(";
  return need === size ? "series(" : need === 1 ? "parallel(" : `kofn(${need}, `;
}

/** Of the redundant group that is selected, or else of copies of what is. */
export function voteOf(tree: Tree, target: Place): Vote {
  const repeat = repeatOf(target);
  const isGroup = (term?: Term) =>
    joins(term, "parallel") || (term?.form === "series" && sizeOf(term) > 1 && term.items.length === 1);
  const round = repeat?.parent?.term;
  const group = isGroup(target.term) ? target.term : isGroup(round) ? round : undefined;
  if (!group) {
    const size = repeat ? copiesOf(repeat.term) : 1;
    const edited = (need: number, count: number, standby?: string) => {
      const items =
        count === 1 && unitOf(target) === target && !repeat ? tree.source(target.term) : repeated(tree, target, count);
      const { term, parent } = repeat ?? unitOf(target);
      const isInline = need === count && parent?.term.form === "series";
      return applied(tree.text, [
        replace(term, isInline ? items : `${head(need, count, standby)}${items}${standby ?? ""})`, 0),
      ]);
    };
    return { need: size, size, isAlike: true, edited };
  }
  const [first = group, last = group] = [group.items[0], group.items.at(-1)];
  const unit = first === last && first.form === "copies" ? first.items[0] : undefined;
  const edited = (need: number, size: number, standby?: string) =>
    applied(tree.text, [
      replaceGap(tree.text, group.start, first.start, head(need, size, standby), true),
      ...(unit ? [replace(first, `${size}*${tree.source(unit)}`)] : []),
      replaceGap(tree.text, last.end, group.end, `${standby ?? ""})`),
    ]);
  return { need: needOf(group), size: sizeOf(group), isAlike: unit !== undefined, group, edited };
}

/** A unit that was shared becomes one of its own. */
export function separated(tree: Tree, target: Place): Edited {
  return applied(tree.text, [insert(target.term.start, "1*", 0)]);
}

/** One of several copies is written apart, so that it can be changed alone. */
export function split(tree: Tree, repeat: Place): Edited {
  const source = tree.source(repeat.term.items[0] ?? repeat.term);
  const rest = `${copiesOf(repeat.term) - 1}*${source}, `;
  return applied(tree.text, [replace(repeat.term, `${rest}1*${source}`, rest.length)]);
}
