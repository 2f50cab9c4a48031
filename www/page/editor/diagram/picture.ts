// The editor's drawing, which follows the selection.

import { blockDiagram } from "../../charts/diagram.js";
import type { Context } from "../../context.js";
import { fill, h } from "../../dom.js";
import { enclosing } from "../../structure/selection.js";
import type { Place, Tree } from "../../structure/tree.js";
import { explain } from "../../terms.js";
import { DIAGRAM, structureGrid } from "../../views/diagram.js";
import { Figure } from "../../views/figure.js";

export class Picture {
  readonly element = h("div", { class: "diagram" });
  #context: Context;
  #shares: () => Map<string, number> | undefined;
  /** One figure throughout, so that it keeps its focus and its scroll. */
  #figure?: Figure;
  #shown?: { tree: Tree; selected: string[] };
  /** The key of the block that fills the diagram. */
  #top = ".";

  constructor(context: Context, shares: () => Map<string, number> | undefined) {
    [this.#context, this.#shares] = [context, shares];
  }

  /** It takes the keyboard. */
  get plot(): HTMLElement | undefined {
    return this.#figure?.plot;
  }

  /** The keys of the boxes, in reading order. */
  get boxes(): string[] {
    return [...this.element.querySelectorAll<SVGElement>("[data-box]")].map(({ dataset }) => dataset.key ?? "");
  }

  say(words: string): void {
    fill(this.element, h("h3", {}, DIAGRAM), h("p", { class: "muted" }, words));
  }

  recolour(): void {
    this.#figure?.redraw();
  }

  /** It closes in on the selected block only as far as it must to show it. */
  show(tree: Tree, selected: [Place, ...Place[]]): void {
    const [chosen] = selected;
    this.#shown = { tree, selected: selected.map(({ key }) => key) };
    this.#figure ??= this.#figureOf(tree);
    const { element, plot } = this.#figure;
    if (this.element.firstChild !== element) fill(this.element, element);
    const block = () => plot.querySelector(`[data-key="${chosen.key}"]:not([data-folded])`);
    const closest = tree.partOf(chosen.term) === undefined ? chosen : (enclosing(tree, chosen).at(-2) ?? chosen);
    for (const top of new Set([this.#top, ".", closest.key, chosen.key])) {
      this.#top = top;
      this.#figure.redraw();
      if (block()) break;
    }
    const [own, frame] = [block()?.getBoundingClientRect(), plot.getBoundingClientRect()];
    if (own && own.width < frame.width)
      plot.scrollLeft += Math.min(own.left - frame.left, Math.max(0, own.right - frame.right));
  }

  #figureOf(first: Tree): Figure {
    const tree = () => this.#shown?.tree ?? first;
    const draw = (width: number, isExport?: boolean) => {
      const selected = isExport ? undefined : this.#shown?.selected;
      return blockDiagram(tree(), {
        width,
        top: tree().at(this.#top),
        selected,
        shares: this.#shares(),
        unit: this.#context.store.study.mission?.unit,
      });
    };
    return new Figure(this.#context, {
      title: DIAGRAM,
      help: explain("diagram"),
      isEditor: true,
      draw,
      table: () => structureGrid(tree()),
    });
  }
}
