// Which names stand for the same physical unit. Within one scope a name is always one unit, and copies open a scope.

import type { Term } from "../../generated/types.js";
import { type Place, type Tree, trail } from "./tree.js";

type Tally = Map<string, number>;

/** How often each name is used in the scope of `top`. Of a fleet that holds one of `chosen`, only that is counted. */
export function tally(tree: Tree, top: Term, chosen: Term[] = []): Tally {
  const [counts, waiting] = [new Map<string, number>(), [top]];
  for (let term = waiting.pop(); term; term = waiting.pop()) {
    const block = tree.definition(term);
    if (block && !counts.has(term.name)) waiting.push(block);
    if (term.form === "name") counts.set(term.name, (counts.get(term.name) ?? 0) + 1);
    const configuration = term.form === "mix" ? term.items.find((item) => chosen.includes(item)) : undefined;
    if (term.form !== "copies") for (const item of configuration ? [configuration] : term.items) waiting.push(item);
  }
  return counts;
}

/** The outermost place in the same scope. Units are meant to recur from phase to phase, so each phase is taken as one. */
export function scopeOf(place: Place): Place {
  return place.parent && !["copies", "phases"].includes(place.parent.term.form) ? scopeOf(place.parent) : place;
}

/** Whether a unit in it also stands outside it. */
export function sharesOutside(tree: Tree, place: Place): boolean {
  const all = tally(tree, scopeOf(place).term);
  return [...tally(tree, place.term)].some(([name, count]) => (all.get(name) ?? 0) > count);
}

/** Whether one of the names, written beside this place, could be taken for a unit that is there already. */
export function wouldBeShared(tree: Tree, place: Place, names: Iterable<string>): boolean {
  // A block that is used twice may lie in two scopes.
  const isReused = ({ term }: Place) => term !== place.term && (tree.uses.get(term.name)?.length ?? 0) > 1;
  const taken = trail(place).some(isReused) ? tree.uses : tally(tree, scopeOf(place).term);
  return [...names].some((name) => taken.has(name));
}

/** Gives a test of whether a place is drawn more than once as the same unit. */
export function sharingIn(tree: Tree): (place: Place) => boolean {
  const known = new Map<string, Tally>();
  const isRepeated = (place: Place) => {
    const scope = scopeOf(place);
    const chosen = trail(place).filter(({ parent }) => parent?.term.form === "mix");
    const key = `${scope.key} ${chosen.at(-1)?.key}`;
    const terms = chosen.map(({ term }) => term);
    const counts = known.get(key) ?? tally(tree, scope.term, terms);
    known.set(key, counts);
    return (counts.get(place.term.name) ?? 0) > 1;
  };
  return (place) => trail(place).some((each) => each.term.form === "name" && isRepeated(each));
}
