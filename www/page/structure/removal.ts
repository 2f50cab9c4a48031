// Takes terms out of a structure, with the groups and named blocks that this leaves empty or unused.

import type { Definition, Term } from "../../generated/types.js";
import { withoutMembers } from "./dependence.js";
import { replace, replaceGap, type Splice } from "./splices.js";
import { copiesOf, describe, needOf, type Tree } from "./tree.js";

export interface Removal {
  splices: Splice[];
  /** Why some terms had to stay. */
  refusals: string[];
  isGone(term: Term): boolean;
}

export function withoutDefinition(tree: Tree, { start, term }: Definition): Splice {
  return replace({ start, end: tree.statementEnd(term.end) }, "");
}

/** The components and named blocks that can be reached from `top` by way of the terms that `stays`. */
export function namesUnder(tree: Tree, top: Term, stays: (term: Term) => boolean = () => true): Set<string> {
  const [found, waiting] = [new Set<string>(), [top]];
  for (let term = waiting.pop(); term; term = waiting.pop()) {
    const block = tree.definition(term);
    if (block && !found.has(term.name)) waiting.push(block);
    if (term.form === "name") found.add(term.name);
    for (const item of term.items.filter(stays)) waiting.push(item);
  }
  return found;
}

function goneTest(tree: Tree, terms: Term[]): (term: Term) => boolean {
  const known = new Map(terms.map((term) => [term, true]));
  const isGone = (term: Term): boolean => {
    if (!known.has(term)) {
      // Set first, so that a block that contains itself ends the search.
      known.set(term, false);
      const block = tree.definition(term);
      known.set(term, block ? isGone(block) : term.items.length > 0 && term.items.every(isGone));
    }
    return known.get(term) === true;
  };
  return isGone;
}

function refusalOf(group: Term, kept: Term[]): string | undefined {
  if (group.form === "mix" || group.form === "network")
    return `The ${describe(group)} has ${group.form === "mix" ? "a weight" : "an edge"} for each block. Change it in the text.`;
  if (group.form === "phases") return "A phase needs at least one block. To remove a whole phase, choose Phases…";
  const left = kept.reduce((sum, item) => sum + copiesOf(item), 0);
  return hasNeed(group) && left < needOf(group) ? tooFew(group) : undefined;
}

export function hasNeed(group: Term): boolean {
  return group.form === "kofn" || group.form === "standby";
}

export function tooFew(group: Term): string {
  return `That would leave the ${describe(group)} with fewer blocks than it needs. Lower k first.`;
}

/** For a move, `host` is the group that takes the terms in. It keeps its brackets, and no named block is dropped as unused. */
export function removal(tree: Tree, terms: Term[], move?: { host?: Term }): Removal {
  const [isGone, splices, refusals] = [goneTest(tree, terms), [] as Splice[], [] as string[]];
  const gap = (start = 0, end = 0) => replaceGap(tree.text, start, end);
  const held = new Set<Term>();
  const visit = (group: Term, parent?: Term) => {
    const { items, form } = group;
    const kept = items.filter((item) => !isGone(item));
    for (const item of kept) visit(item, group);
    const refusal = kept.length < items.length ? refusalOf(group, kept) : undefined;
    if (refusal) {
      refusals.push(refusal);
      for (const item of items) held.add(item);
    }
    const [first] = kept;
    if (refusal || !first || kept.length === items.length) return;
    for (const [index, item] of items.entries()) {
      if (!isGone(item)) continue;
      const comma =
        item.start < first.start ? gap(item.end, items[index + 1]?.start) : gap(items[index - 1]?.end, item.start);
      splices.push(replace(item, ""), comma);
    }
    const isNeedless = kept.length === 1 && copiesOf(first) === 1 && form !== "kofn" && parent?.form !== "usage";
    if (isNeedless && group !== move?.host)
      splices.push(gap(group.start, items[0]?.start), gap(items.at(-1)?.end, group.end));
  };
  const { root, blocks } = tree.outline;
  if (isGone(root))
    return { splices, refusals: ["A system needs at least one block. Add another before this goes."], isGone };
  visit(root);
  for (const { term } of blocks) if (!isGone(term)) visit(term);
  const [before, after] = [namesUnder(tree, root), namesUnder(tree, root, (term) => held.has(term) || !isGone(term))];
  const dropped = blocks.filter(({ name, term }) => isGone(term) || (!move && before.has(name) && !after.has(name)));
  const isOutside = ({ start }: Splice) => !dropped.some((block) => block.start <= start && start < block.term.end);
  return {
    splices: [
      ...splices.filter(isOutside),
      ...dropped.map((block) => withoutDefinition(tree, block)),
      ...withoutMembers(tree, (name) => !move && before.has(name) && !after.has(name)),
    ],
    refusals,
    isGone,
  };
}
