// Edits that move, group, name and delete blocks.

import { type Joint, opening } from "./adding.js";
import { hasNeed, namesUnder, removal, tooFew, withoutDefinition } from "./removal.js";
import { applied, type Edited, insert, nameText, Refusal, replace, type Splice } from "./splices.js";
import { copiesOf, memberOf, needOf, type Place, repeatOf, sizeOf, type Tree, trail, unitOf } from "./tree.js";
import { scopeOf, sharesOutside, tally, wouldBeShared } from "./units.js";

function removed(...[tree, terms, move]: Parameters<typeof removal>): ReturnType<typeof removal> {
  const result = removal(tree, terms, move);
  if (result.refusals[0]) throw new Refusal(result.refusals[0]);
  return result;
}

/** The last copy keeps its `1*` only where it needs it. */
function oneFewer(tree: Tree, repeat: Place, mayBeBare: boolean): Splice {
  const [group, unit = repeat.term, left] = [repeat.parent?.term, repeat.term.items[0], copiesOf(repeat.term) - 1];
  if (group && hasNeed(group) && sizeOf(group) <= needOf(group)) throw new Refusal(tooFew(group));
  const isBare = mayBeBare && left === 1 && !wouldBeShared(tree, repeat, tally(tree, unit).keys());
  return replace(repeat.term, `${isBare ? "" : `${left}*`}${tree.source(unit)}`);
}

/** Of several copies, it deletes one. */
export function deletedOne(tree: Tree, target: Place): Edited {
  const repeat = repeatOf(target);
  return repeat ? applied(tree.text, [{ ...oneFewer(tree, repeat, true), selects: 0 }]) : deleted(tree, [target]);
}

export function deleted(tree: Tree, targets: Place[]): Edited {
  const terms = targets.map((target) => memberOf(target).term);
  return applied(tree.text, removed(tree, terms).splices);
}

/** Of several copies, it moves one. */
export function moved(tree: Tree, source: Place, target: Place, joint: Joint, isBefore: boolean): Edited {
  if (tree.isMission(target)) throw new Refusal("Choose a block in one of the phases.");
  const [repeat, unit] = [repeatOf(source), unitOf(source)];
  const { beside, host, splices } = opening(tree, target, joint, isBefore);
  const inner = namesUnder(tree, source.term);
  const isInside = ({ term }: Place) =>
    term === source.term || (term !== beside.term && inner.has(term.name) && tree.blocks.has(term.name));
  const taken = repeat
    ? { splices: [oneFewer(tree, repeat, false)], isGone: () => false }
    : removed(tree, [unit.term], { host });
  if (trail(target).some(isInside) || taken.isGone(target.term))
    throw new Refusal("Choose a place outside the block itself.");
  const isCrossing = scopeOf(unit).term !== scopeOf(beside).term;
  if (isCrossing && !repeat && sharesOutside(tree, unit))
    throw new Refusal(
      "This block shares a unit with others, and cannot share it into or out of copies. Make the unit separate first.",
    );
  const isCopy = repeat || (isCrossing && wouldBeShared(tree, beside, tally(tree, unit.term).keys()));
  const text = isCopy ? `1*${tree.source(source.term)}` : tree.source(unit.term);
  return applied(tree.text, [...taken.splices, ...splices(text)]);
}

/** `targets` are one block, or several of one series or parallel group. With no name, they are only bracketed. */
export function grouped(tree: Tree, targets: Place[], name: string): Edited {
  const members = targets.length > 1 ? targets.map(memberOf) : targets;
  const [first, ...others] = members.map(({ term }) => term);
  const group = members[0]?.parent?.term;
  if (!first) return { text: tree.text };
  const items = members.map(({ term }) => tree.source(term)).join(", ");
  const body = others.length > 0 ? `${group?.form}(${items})` : items;
  const rest = others.length > 0 ? removed(tree, others, { host: group }).splices : [];
  const definition = name ? [insert(tree.root.term.start, `${nameText(name)} = ${body};\n`)] : [];
  return applied(tree.text, [...definition, replace(first, name ? nameText(name) : body, 0), ...rest]);
}

/** `names` gives each new name by the old. */
export function renamed(tree: Tree, names: Map<string, string>): string {
  const uses = [...names].flatMap(([old, name]) =>
    [...(tree.uses.get(old) ?? []), ...(tree.mentions.get(old) ?? [])].map((term) => replace(term, nameText(name))),
  );
  const definitions = tree.outline.blocks.flatMap(({ name: old, start, term }) => {
    const name = names.get(old);
    return name === undefined ? [] : [replace({ start, end: term.start }, `${nameText(name)} = `)];
  });
  return applied(tree.text, [...uses, ...definitions]).text;
}

/** Writes a named block out in its place. */
export function ungrouped(tree: Tree, { term }: Place): Edited {
  const block = tree.outline.blocks.find(({ name }) => name === term.name);
  if (!block || tree.uses.get(term.name)?.length !== 1)
    throw new Refusal(`“${term.name}” is used in more than one place, so it needs its name.`);
  return applied(tree.text, [replace(term, tree.source(block.term), 0), withoutDefinition(tree, block)]);
}
