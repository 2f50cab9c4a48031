// Moving the selection in the diagram by arrow keys.

import { enclosing, firstInside, neighbour, together } from "../../structure/selection.js";
import type { Place, Tree } from "../../structure/tree.js";

/** The new selection, if the key is an arrow. `drawn` are the keys of the boxes, in reading order. */
export function selectionAfter(
  { key, shiftKey }: KeyboardEvent,
  tree: Tree,
  selected: [Place, ...Place[]],
  drawn: string[],
): Place[] | undefined {
  const step = ({ ArrowLeft: -1, ArrowRight: 1 } as const)[key];
  const from = (step === 1 ? selected.at(-1) : undefined) ?? selected[0];
  if (key === "ArrowUp") return [enclosing(tree, from).at(-2) ?? from];
  if (key === "ArrowDown") return [firstInside(tree, from) ?? from];
  if (!step) return undefined;
  if (shiftKey) return together(tree, [...selected, neighbour(tree, from, step) ?? from]);
  const boxes = [...new Set(drawn)];
  const inside = boxes.filter((box) => box.startsWith(from.key));
  const next = inside.includes(from.key) ? boxes[boxes.indexOf(from.key) + step] : inside.at(step === 1 ? 0 : -1);
  return [(next && tree.at(next)) || from];
}
