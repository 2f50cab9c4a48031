// The diagram, as a command sees it.

import type { Component, Edit } from "../../../generated/types.js";
import type { Context } from "../../context.js";
import type { Place, Tree } from "../../structure/tree.js";

export interface Session {
  context: Context;
  tree: Tree;
  selected: [Place, ...Place[]];
  /** Which of the selected block's copies was clicked, from 0; or else the last. */
  copy: number;
  /** What "Add" adds. With no name, it is a new component. `unit` is "another", "same" or a unit's number. */
  part: { name?: string; unit: string };
  moving?: { place: Place; copy: number };
  /** Whether a click adds to the selection, as it does with Shift. */
  isWidening: boolean;
  /** Gives why the edit was refused, if it was. */
  attempt(edit: Edit, component?: Component): string | undefined;
  /** The same, but a refusal is shown under the diagram. Gives whether the edit was made. */
  apply(edit: Edit, component?: Component): boolean;
  setMoving(place?: Place): void;
  toggleWidening(): void;
}
