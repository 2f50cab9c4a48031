// The block diagram as a figure, for the editor, the read-only view and the report.

import { blockDiagram } from "../charts/diagram.js";
import type { Context } from "../context.js";
import { type Child, h } from "../dom.js";
import type { Tree } from "../structure/tree.js";
import { groupSentence } from "../structure/words.js";
import { figureOf } from "./figure.js";
import type { Grid } from "./table.js";

export const DIAGRAM = "Block diagram";
const MOST_NOTES = 6;

export function structureGrid(tree: Tree): Grid {
  const blocks = [...tree.blocks].map(([name, term]) => [name, tree.source(term)]);
  const groups = tree.groups.map((group) => ["Common cause", groupSentence(tree, group)]);
  return {
    heads: ["Block", "Made of"],
    rows: [["System", tree.source(tree.root.term)], ...blocks, ...groups],
    isText: true,
  };
}

/** What the mark on a shared unit means, if the figure has one. */
export function sharedNote(figure: Element, remedy = ""): Child {
  const words =
    "A block marked “shared” is one physical unit, drawn in more than one place. If it fails, it fails in all of them.";
  return figure.querySelector("[data-shared]") && h("p", { class: "muted" }, words, " ", remedy);
}

/** What a unit's number means, if the diagram has one. */
export function numbersNote(tree: Tree): Child {
  const words = `Blocks with the same name and number are one physical unit${tree.phases ? ", in every phase. So is a part with no number" : ""}.`;
  return tree.numbered.size > 0 && h("p", { class: "muted" }, words);
}

/** What the marks on the units of common-cause groups mean. */
export function groupNotes(tree: Tree): Child {
  const sentences = tree.groups.slice(0, MOST_NOTES).map((group) => groupSentence(tree, group));
  const rest = tree.groups.length > MOST_NOTES ? " The other groups are in the structure's text." : "";
  return sentences.length > 0 && h("p", { class: "muted", "data-testid": "common-causes" }, sentences.join(" ") + rest);
}

export function diagramFigure(context: Context, tree: Tree, title = DIAGRAM): Child {
  const figure = figureOf(context, {
    title,
    draw: (width) => blockDiagram(tree, { width, unit: context.store.study.mission?.unit }),
    table: () => structureGrid(tree),
  });
  return [figure, sharedNote(figure), numbersNote(tree), groupNotes(tree)];
}
