// The block diagram. It opens as many levels as fit a budget of boxes, and folds the rest.

import type { Term } from "../../generated/types.js";
import { exact, level } from "../format.js";
import { copiesOf, describe, isRedundant, needOf, type Place, sizeOf, type Tree } from "../structure/tree.js";
import { groupMark, numbersText, phaseCaption, standbyWords } from "../structure/words.js";
import { canvas } from "./ink.js";
import { box, branches, chain, framed, marked, network, placed, type Shape, stacked, terminated } from "./shapes.js";

const MOST_BOXES = 60;
const MOST_IN_GROUP = 10;
const MOST_EDGES = 40;
const MOST_LEVELS = 12;
/** More copies than this are one box. */
const MOST_REPEATED = 4;
/** It shrinks this far to fit, and then scrolls. */
const LEAST_SCALE = 0.72;

export interface DiagramOptions {
  width?: number;
  /** A block to show in place of the whole system. */
  top?: Place;
  /** The keys of the selected blocks. Given, even if empty, each block carries its key as `data-key`. */
  selected?: string[];
  /** Each component's importance, to colour it by. */
  shares?: Map<string, number>;
  /** Of the phases' times. */
  unit?: string;
}

/** Redundant copies are each drawn, since that is what shows the redundancy. Copies in series are one box. */
function timesDrawn({ term, parent }: Place): number {
  return isRedundant(parent?.term) && copiesOf(term) <= MOST_REPEATED ? copiesOf(term) : 1;
}

/** A label for each branch of a standby group. `sizes` count the units of those that follow the hidden ones `before`. */
function roles(group: Term, before: Place[], sizes: number[]): string[] {
  let running = needOf(group) - before.reduce((sum, { term }) => sum + copiesOf(term), 0);
  const labels = sizes.map((size) => {
    running -= size;
    return running >= 0 ? "runs" : running + size <= 0 ? "waits" : "";
  });
  return before.length > 0 ? ["", ...labels] : labels;
}

class Drawing {
  #tree: Tree;
  #options: DiagramOptions;
  #largestShare: number;

  constructor(tree: Tree, options: DiagramOptions) {
    [this.#tree, this.#options] = [tree, options];
    this.#largestShare = Math.max(Number.MIN_VALUE, ...(options.shares?.values() ?? []));
  }

  /** Stops counting soon after the budget, since blocks that are used twice can double at every level. */
  boxes(place: Place, levels: number): number {
    let count = 0;
    for (const item of levels > 0 ? this.#window(place).shown : []) {
      if (count <= MOST_BOXES) count += this.boxes(item, levels - 1) * timesDrawn(item);
    }
    return Math.max(1, count);
  }

  shape(place: Place, levels: number): Shape {
    const { selected } = this.#options;
    const { shape, isBox, isFolded } = this.#plain(place, levels);
    const { key } = this.#tree.selectable(place);
    if (!selected || (key !== place.key && !isBox)) return shape;
    return marked(
      shape,
      { "data-key": key, "data-copy": place.copy, "data-box": isBox, "data-folded": isFolded },
      selected.includes(key),
    );
  }

  /** Of a long group, the items round the selected one. */
  #window(place: Place): { shown: Place[]; before: Place[]; after: Place[] } {
    const items = this.#tree.children(place);
    if (items.length <= (place.term.form === "network" ? MOST_EDGES : MOST_IN_GROUP))
      return { shown: items, before: [], after: [] };
    const held = Math.max(
      0,
      items.findIndex(({ key }) => this.#options.selected?.at(-1)?.startsWith(key)),
    );
    const [first, size] = [held - (held % (MOST_IN_GROUP - 1)), MOST_IN_GROUP - 1];
    return { shown: items.slice(first, first + size), before: items.slice(0, first), after: items.slice(first + size) };
  }

  #part(place: Place, name: string, label: string): Shape {
    const share = this.#options.shares?.get(name);
    const heat = share === undefined ? undefined : share / this.#largestShare;
    const group = this.#tree.groupOf(name);
    const units = this.#tree.units(place);
    const [isShared, numbers] = [
      units.some((unit) => unit.isShared),
      numbersText(units.flatMap(({ number }) => number ?? [])),
    ];
    return box(label, { isShared, numbers, mark: group && groupMark(this.#tree, group), heat, share });
  }

  #plain(place: Place, levels: number): { shape: Shape; isBox?: true; isFolded?: true } {
    const { term } = place;
    const [first] = this.#tree.children(place);
    const inner = (item: Place) => this.shape(item, levels - 1);
    const folded = () =>
      ({ shape: box(`${describe(term)} …`, { isFolded: true }), isBox: true, isFolded: true }) as const;
    if (!first) return { shape: this.#part(place, term.name, term.name), isBox: true };
    if (term.form === "name" && this.#tree.isMission(place)) return { shape: this.shape(first, levels) };
    if (term.form === "name") return levels > 1 ? { shape: framed(inner(first), term.name) } : folded();
    if (term.form === "copies" && copiesOf(term) === 1) return { shape: this.shape(first, levels) };
    if (term.form === "copies" || term.form === "usage") {
      const part = first.term.form === "name" ? this.#tree.partOf(first.term) : undefined;
      if (part !== undefined) return { shape: this.#part(first, part, describe(term)), isBox: true };
      const number = exact(term.numbers[0] ?? 1);
      return { shape: framed(inner(first), term.form === "copies" ? `${number} copies` : `used ^${number}`) };
    }
    if (levels <= 0 || (term.form === "network" && term.items.length > MOST_EDGES)) return folded();
    return {
      shape:
        term.form === "network"
          ? network(this.#tree.children(place).map(inner), term.links)
          : this.#group(place, levels),
    };
  }

  #group(place: Place, levels: number): Shape {
    const [{ term }, { shown, before, after }] = [place, this.#window(place)];
    const units = (item: Place) =>
      timesDrawn(item) > 1
        ? this.#tree.copies(item).map((unit) => this.shape(unit, levels - 2))
        : [this.shape(item, levels - 1)];
    const more = (hidden: Place[], nearest?: Place) => {
      const shape = box(`${exact(hidden.length)} more …`, { isFolded: true });
      const attributes = nearest &&
        this.#options.selected && {
          "data-key": this.#tree.selectable(nearest).key,
          "data-box": true,
          "data-folded": true,
        };
      return nearest ? [attributes ? marked(shape, attributes, false) : shape] : [];
    };
    const items = [...more(before, before.at(-1)), ...shown.flatMap(units), ...more(after, after[0])];
    if (term.form === "series") return chain(items);
    if (term.form === "phases") {
      const caption = (index: number) => {
        const phase = shown[index - Math.sign(before.length)];
        return phase ? phaseCaption(term.numbers, term.items.indexOf(phase.term), this.#options.unit) : "Other phases";
      };
      return stacked(items.map((item, index) => [caption(index), terminated(item)]));
    }
    const vote = `${exact(needOf(term))} of ${exact(sizeOf(term))}`;
    if (term.form === "standby") {
      const sizes = shown.flatMap((item) =>
        timesDrawn(item) > 1 ? Array<number>(timesDrawn(item)).fill(1) : copiesOf(item.term),
      );
      const drawn = branches(
        items,
        roles(term, before, sizes),
        needOf(term) > 1 || sizes.some((size) => size > 1) ? vote : "",
      );
      // Room for the first branch's label, under the caption.
      return framed(
        { ...drawn, height: drawn.height + 10, marks: placed(drawn, 0, drawn.height / 2 + 5) },
        standbyWords(term),
        48,
      );
    }
    const weights = term.numbers.slice(before.length, before.length + shown.length).map(level);
    if (term.form === "mix") return branches(items, before.length > 0 ? ["", ...weights] : weights, "fleet");
    return branches(items, [], term.form === "kofn" ? vote : "");
  }
}

export function blockDiagram(tree: Tree, options: DiagramOptions): SVGSVGElement {
  const [drawing, top] = [new Drawing(tree, options), options.top ?? tree.root];
  let levels = top.term.form === "name" ? 2 : 1;
  while (levels < MOST_LEVELS && drawing.boxes(top, levels + 1) <= MOST_BOXES) levels++;
  const shape = tree.isMission(top) ? drawing.shape(top, levels) : terminated(drawing.shape(top, levels));
  const margin = tree.isMission(top) ? 6 : 0;
  const [width, height] = [shape.width + 2 * margin, shape.height + 20];
  const picture = canvas(width, height, placed(shape, margin, height / 2));
  const scale = Math.max(LEAST_SCALE, Math.min(1, (options.width ?? width) / width));
  picture.setAttribute("width", String(Math.floor(width * scale)));
  picture.setAttribute("height", String(Math.floor(height * scale)));
  return picture;
}
