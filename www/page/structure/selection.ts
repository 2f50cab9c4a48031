// Moving and widening a selection of blocks.

import { memberOf, type Place, type Tree, trail } from "./tree.js";

/** The places on its trail that can be selected, from the system down. */
export function enclosing(tree: Tree, place: Place): Place[] {
  return trail(place).filter((each) => tree.selectable(each).key === each.key);
}

export function firstInside(tree: Tree, place: Place): Place | undefined {
  const [base = place] = place.term.form === "usage" ? tree.children(place) : [];
  const [first] = tree.children(base);
  return first && tree.selectable(first);
}

/** Several blocks can be selected only as items of one series or parallel group. Otherwise it is what holds them all. */
export function together(tree: Tree, places: Place[]): Place[] {
  const holds = (outer: Place) => (place: Place) => place.key.startsWith(outer.key);
  const group =
    trail(places[0] ?? tree.root)
      .filter((each) => places.every(holds(each)))
      .at(-1) ?? tree.root;
  const isOpen = ["series", "parallel"].includes(group.term.form) && !places.some(({ key }) => key === group.key);
  const items = isOpen ? tree.children(group).filter((item) => places.some(holds(item))) : [];
  const chosen = items.length > 1 && items.length < group.term.items.length ? items : [group];
  return chosen.map((place) => tree.selectable(place));
}

/** The item before or after it in its group. */
export function neighbour(tree: Tree, place: Place, step: -1 | 1): Place | undefined {
  const { parent, key } = memberOf(place);
  const items = parent ? tree.children(parent) : [];
  const next = items[items.findIndex((item) => item.key === key) + step];
  return next && tree.selectable(next);
}
