// The block diagram. It opens as many levels as fit a budget of boxes, and folds the rest.

import type { Outline, Term } from "../../generated/types.js";
import { svg } from "../dom.js";
import { exact, level } from "../format.js";
import { canvas, paint, rule } from "./ink.js";
import { box, branches, chain, framed, network, placed, type Shape } from "./shapes.js";

const MOST_BOXES = 60;
const MOST_IN_GROUP = 10;
const MOST_EDGES = 40;
const MOST_LEVELS = 12;
/** It shrinks this far to fit, and then scrolls. */
const LEAST_SCALE = 0.72;

export interface DiagramOptions {
  width?: number;
  /** A named block to show in place of the whole system. */
  block?: string;
  selected?: Term;
  /** Given the clicked term and those round it, the innermost first. */
  onSelect?(terms: Term[]): void;
  onOpen?(block: string): void;
}

const unitsOf = (term: Term) => (term.form === "copies" ? (term.numbers[0] ?? 1) : 1);
const unitsIn = (term: Term) => term.items.reduce((sum, item) => sum + unitsOf(item), 0);
const isRepeated = (term: Term) => term.form === "copies" && unitsOf(term) <= 4;

class Drawing {
  #blocks: Map<string, Term>;
  #options: DiagramOptions;

  constructor(outline: Outline, options: DiagramOptions) {
    this.#blocks = new Map(outline.blocks.map(({ name, term }) => [name, term]));
    this.#options = options;
  }

  /** Stops counting soon after the budget, since blocks that are used twice can double at every level. */
  boxes(term: Term, levels: number): number {
    const block = term.form === "name" ? this.#blocks.get(term.name) : undefined;
    let count = 0;
    for (const item of levels > 0
      ? block
        ? [block]
        : term.items.slice(0, term.form === "network" ? MOST_EDGES : MOST_IN_GROUP)
      : []) {
      if (count <= MOST_BOXES) count += this.boxes(item, levels - 1) * (isRepeated(item) ? unitsOf(item) : 1);
    }
    return Math.max(1, count);
  }

  shape(term: Term, levels: number, round: Term[]): Shape {
    const shape = this.#plain(term, levels, [term, ...round]);
    return term === this.#options.selected ? framed(shape, "", "accent") : shape;
  }

  #box(label: string, isFolded: boolean, terms: Term[], block?: string): Shape {
    const { onSelect, onOpen } = this.#options;
    return box(
      label,
      isFolded,
      onSelect && { class: "clickable", onclick: () => (block ? onOpen?.(block) : onSelect(terms)) },
    );
  }

  #plain(term: Term, levels: number, terms: Term[]): Shape {
    const [first, number = 1] = [term.items[0], term.numbers[0]];
    const inner = (item: Term) => this.shape(item, levels - 1, terms);
    if (term.form === "name") {
      const block = this.#blocks.get(term.name);
      if (!block) return this.#box(term.name, false, terms);
      return levels > 1 ? framed(inner(block), term.name) : this.#box(`${term.name} …`, true, terms, term.name);
    }
    if (first && (term.form === "copies" || term.form === "usage")) {
      const caption = (name: string) =>
        term.form === "copies" ? `${exact(number)} × ${name}` : `${name} ^${exact(number)}`;
      const isPart = first.form === "name" && !this.#blocks.has(first.name);
      return isPart
        ? this.#box(caption(first.name), false, terms)
        : framed(inner(first), caption(term.form === "copies" ? "this" : "used"));
    }
    if (levels <= 0 || (term.form === "network" && term.items.length > MOST_EDGES))
      return this.#box(`${term.form} of ${exact(unitsIn(term))} …`, true, terms);
    if (term.form === "network") return network(term.items.map(inner), term.links);
    const shown = term.items.length > MOST_IN_GROUP ? term.items.slice(0, MOST_IN_GROUP - 1) : term.items;
    const units = (item: Term) => {
      const unit = isRepeated(item) && term.form !== "mix" ? item.items[0] : undefined;
      return unit
        ? Array.from({ length: unitsOf(item) }, () => this.shape(unit, levels - 2, [item, ...terms]))
        : [inner(item)];
    };
    const items = shown.flatMap(units);
    if (shown !== term.items) items.push(this.#box(`${exact(term.items.length - shown.length)} more …`, true, terms));
    if (items.length === 0) return this.#box("empty", true, terms);
    if (term.form === "series") return chain(items);
    if (term.form === "mix") return branches(items, term.numbers.slice(0, shown.length).map(level), "fleet");
    return branches(items, [], term.form === "kofn" ? `${exact(number)} of ${exact(unitsIn(term))}` : "");
  }
}

export function blockDiagram(outline: Outline, options: DiagramOptions): SVGSVGElement {
  const drawing = new Drawing(outline, options);
  const root = outline.blocks.find(({ name }) => name === options.block)?.term ?? outline.root;
  let levels = root.form === "name" ? 2 : 1;
  while (levels < MOST_LEVELS && drawing.boxes(root, levels + 1) <= MOST_BOXES) levels++;
  const shape = drawing.shape(root, levels, []);
  const [width, height] = [shape.width + 44, shape.height + 16];
  const middle = height / 2;
  const ends = [6, width - 6].map((cx) => svg("circle", { cx, cy: middle, r: 3.5, ...paint("text") }));
  const picture = canvas(
    width,
    height,
    rule(6, middle, 22, middle),
    rule(width - 22, middle, width - 6, middle),
    ends,
    placed(shape, 22, middle),
  );
  const scale = Math.max(LEAST_SCALE, Math.min(1, (options.width ?? width) / width));
  picture.setAttribute("width", String(Math.floor(width * scale)));
  picture.setAttribute("height", String(Math.floor(height * scale)));
  return picture;
}
