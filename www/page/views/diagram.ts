// The block diagram as a figure, for the editor, the read-only view and the report.

import { blockDiagram } from "../charts/diagram.js";
import type { Context } from "../context.js";
import { type Child, h } from "../dom.js";
import type { Tree } from "../structure/tree.js";
import { figureOf } from "./figure.js";
import type { Grid } from "./table.js";

export const DIAGRAM = "Block diagram";

export function structureGrid(tree: Tree): Grid {
  const blocks = [...tree.blocks].map(([name, term]) => [name, tree.source(term)]);
  return { heads: ["Block", "Made of"], rows: [["System", tree.source(tree.root.term)], ...blocks], isText: true };
}

/** What the mark on a shared unit means, if the figure has one. */
export function sharedNote(figure: Element, remedy = ""): Child {
  const words =
    "A block marked “shared” is one physical unit, drawn in more than one place. If it fails, it fails in all of them.";
  return figure.querySelector("[data-shared]") && h("p", { class: "muted" }, words, " ", remedy);
}

export function diagramFigure(context: Context, tree: Tree, title = DIAGRAM): Child {
  const figure = figureOf(context, {
    title,
    draw: (width) => blockDiagram(tree, { width }),
    table: () => structureGrid(tree),
  });
  return [figure, sharedNote(figure)];
}
