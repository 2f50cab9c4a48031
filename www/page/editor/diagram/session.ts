// The diagram, as a command sees it.

import type { Component } from "../../../generated/types.js";
import type { Context } from "../../context.js";
import type { Edited } from "../../structure/splices.js";
import type { Place, Tree } from "../../structure/tree.js";

export interface Session {
  context: Context;
  tree: Tree;
  selected: [Place, ...Place[]];
  /** What "Add" adds. With no name, it is a new component. */
  part: { name?: string; isSameUnit: boolean };
  moving?: Place;
  apply(edit: () => Edited, component?: Component): boolean;
  setMoving(place?: Place): void;
}
