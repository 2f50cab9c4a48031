// A parsed structure, seen as the diagram draws it: a named block stands wherever it is used.

import type { CommonCause, Diagram, DiagramBlock, Outline, Term } from "../../generated/types.js";
import { exact } from "../format.js";

export interface Place {
  term: Term;
  parent?: Place;
  /** Its path from the system, which a rename does not change. */
  key: string;
  /** The core's blocks that it stands for: one in each of the copies round it. */
  drawn: number[];
  /** Which of its copies it is, where they are drawn one by one. */
  copy?: number;
}

export class Tree {
  readonly text: string;
  readonly outline: Outline;
  readonly root: Place;
  readonly blocks: Map<string, Term>;
  /** Where each name is written, also in blocks that the system does not use. */
  readonly uses = new Map<string, Term[]>();
  /** Where a component is named as a switch, or as a member of a common-cause group. */
  readonly mentions = new Map<string, Term[]>();
  readonly groups: CommonCause[];

  /** The numbers of each component's units, where the diagram shows them. */
  readonly numbered: Map<string, number[]>;
  #drawn: DiagramBlock[];

  constructor(text: string, { outline, blocks, root, numbered }: Diagram) {
    [this.text, this.outline, this.root] = [text, outline, { term: outline.root, key: ".", drawn: [root] }];
    [this.#drawn, this.numbered] = [blocks, new Map(numbered)];
    this.blocks = new Map(outline.blocks.map(({ name, term }) => [name, term]));
    this.groups = outline.common ?? [];
    const note = (where: Map<string, Term[]>, term: Term) =>
      where.get(term.name)?.push(term) ?? where.set(term.name, [term]);
    const visit = (term: Term) => {
      if (term.standby?.switchComponent) note(this.mentions, term.standby.switchComponent);
      if (term.form === "name") note(this.uses, term);
      else term.items.forEach(visit);
    };
    for (const member of this.groups.flatMap(({ members }) => members)) note(this.mentions, member);
    [outline.root, ...outline.blocks.map(({ term }) => term)].forEach(visit);
  }

  source({ start, end }: Term): string {
    return this.text.slice(start, end);
  }

  isNamed(name: string): boolean {
    return this.uses.has(name) || this.mentions.has(name);
  }

  groupOf(name: string): CommonCause | undefined {
    return this.mentions.has(name)
      ? this.groups.find(({ members }) => members.some((member) => member.name === name))
      : undefined;
  }

  /** The system's phases, which it may reach by a block's name. */
  get phases(): Place | undefined {
    let place: Place | undefined = this.root;
    for (let steps = this.blocks.size; place?.term.form === "name" && steps > 0; steps--)
      [place] = this.children(place);
    return place?.term.form === "phases" ? place : undefined;
  }

  /** Whether it stands for all the phases together. */
  isMission({ key }: Place): boolean {
    return this.phases?.key.startsWith(key) === true;
  }

  /** What a term stands for, if it is the name of a block. */
  definition(term: Term): Term | undefined {
    return term.form === "name" ? this.blocks.get(term.name) : undefined;
  }

  /** The component's name, if the term is one unit, with or without an exponent. */
  partOf(term: Term): string | undefined {
    const base = term.form === "usage" ? term.items[0] : term;
    return base?.form === "name" && !this.blocks.has(base.name) ? base.name : undefined;
  }

  children(parent: Place): Place[] {
    const block = this.definition(parent.term);
    const items = (index: number) =>
      parent.drawn.flatMap((id) => {
        const { items = [] } = this.#drawn[id] ?? {};
        return parent.term.form === "copies" ? items : (items[index] ?? []);
      });
    const copy = parent.term.form === "copies" && copiesOf(parent.term) === 1 ? parent.copy : undefined;
    return (block ? [block] : parent.term.items).map((term, index) => ({
      term,
      parent,
      key: `${parent.key}${index}.`,
      drawn: items(index),
      copy,
    }));
  }

  /** Each of a block's copies, on its own. */
  copies(repeat: Place): Place[] {
    const one = (copy: number) =>
      repeat.drawn.flatMap((id) => this.#drawn[id]?.items[copy] ?? this.#drawn[id]?.items[0] ?? []);
    return this.children(repeat).flatMap((all) =>
      Array.from({ length: copiesOf(repeat.term) }, (_, copy) => ({ ...all, drawn: one(copy), copy })),
    );
  }

  /** The units at a component's place. */
  units({ drawn }: Place): DiagramBlock[] {
    return drawn.flatMap((id) => this.#drawn[id] ?? []);
  }

  /** Whether a unit in it also stands outside it, in this phase or another. */
  sharesOutside({ drawn }: Place): boolean {
    const unitsUnder = (tops: number[], skipped: number[]) => {
      const [waiting, seen, units] = [[...tops], new Set(skipped), new Set<number>()];
      for (let id = waiting.pop(); id !== undefined; id = waiting.pop()) {
        const { unit, items = [] } = (seen.size < seen.add(id).size && this.#drawn[id]) || {};
        if (unit !== undefined) units.add(unit);
        for (const item of items) waiting.push(item);
      }
      return units;
    };
    const outside = unitsUnder(this.root.drawn, drawn);
    return [...unitsUnder(drawn, [])].some((unit) => outside.has(unit));
  }

  /** The components and named blocks that can be reached from a term. */
  namesUnder(top: Term): Set<string> {
    const [found, waiting] = [new Set<string>(), [top]];
    for (let term = waiting.pop(); term; term = waiting.pop()) {
      const block = this.definition(term);
      if (block && !found.has(term.name)) waiting.push(block);
      if (term.form === "name") found.add(term.name);
      for (const item of term.items) waiting.push(item);
    }
    return found;
  }

  at(key: string): Place | undefined {
    const step = (place: Place | undefined, index: number) => place && this.children(place)[index];
    return pathOf({ key }).reduce(step, this.root);
  }

  /** The first in reading order. Each named block is searched once. */
  find(isWanted: (term: Term) => boolean): Place | undefined {
    const [waiting, seen] = [[this.root], new Set<Term>()];
    for (let place = waiting.pop(); place; place = waiting.pop()) {
      if (seen.has(place.term)) continue;
      if (isWanted(place.term)) return place;
      seen.add(place.term);
      for (const child of this.children(place).reverse()) waiting.push(child);
    }
    return undefined;
  }

  /** Copies are selected through the block that they repeat, and a block with an exponent as a whole. */
  selectable(place: Place): Place {
    const [inner] = place.term.form === "copies" ? this.children(place) : [];
    if (inner) return this.selectable(inner);
    return place.parent?.term.form === "usage" ? place.parent : place;
  }
}

/** As an edit names it. */
export function pathOf({ key }: Pick<Place, "key">): number[] {
  return key.split(".").filter(Boolean).map(Number);
}

export function keyOf(path: number[]): string {
  return `.${path.map((step) => `${step}.`).join("")}`;
}

/** Whether it is drawn as branches, of which some may fail. */
export function isRedundant(group: Term | undefined): boolean {
  return group?.form === "parallel" || group?.form === "kofn" || group?.form === "standby";
}

export function copiesOf(term: Term): number {
  return term.form === "copies" ? (term.numbers[0] ?? 1) : 1;
}

/** How many blocks a group holds, with its copies counted. */
export function sizeOf(term: Term): number {
  return term.items.reduce((sum, item) => sum + copiesOf(item), 0);
}

/** How many of a redundant group's blocks must work. */
export function needOf(group: Term): number {
  return group.form === "series" ? sizeOf(group) : (group.standby?.need ?? group.numbers[0] ?? 1);
}

/** From the system down to the place itself. */
export function trail(place: Place): Place[] {
  const places = [];
  for (let at: Place | undefined = place; at; at = at.parent) places.push(at);
  return places.reverse();
}

/** With the `1*` that makes it a unit of its own. */
function unitOf(place: Place): Place {
  const { parent } = place;
  return parent?.term.form === "copies" && copiesOf(parent.term) === 1 ? unitOf(parent) : place;
}

/** The `3*` that repeats it, if there is one. */
export function repeatOf(place: Place): Place | undefined {
  const { parent } = unitOf(place);
  return parent?.term.form === "copies" ? parent : undefined;
}

/** As an item of the group round it: with all its copies. */
export function memberOf(place: Place): Place {
  return place.parent?.term.form === "copies" ? memberOf(place.parent) : place;
}

/** How many of a group's blocks must work. */
export interface Vote {
  /** The group, or the block that one is to be made of. */
  place: Place;
  need: number;
  size: number;
  /** Whether the blocks are all copies of one, so that their number is free. */
  isAlike: boolean;
}

/** Of the redundant group that is selected, or else of copies of what is. */
export function voteOf(target: Place): Vote {
  const repeat = repeatOf(target);
  const isGroup = ({ term }: Place) =>
    isRedundant(term) || (term.form === "series" && sizeOf(term) > 1 && term.items.length === 1);
  const group = [target, repeat?.parent].find((place) => place && isGroup(place));
  const size = group ? sizeOf(group.term) : repeat ? copiesOf(repeat.term) : 1;
  return {
    place: group ?? target,
    need: group ? needOf(group.term) : size,
    size,
    isAlike: !group || group.term.items.length === 1,
  };
}

export function describe(term: Term): string {
  const [first, number = 1] = [term.items[0], term.numbers[0]];
  if (term.form === "name") return term.name;
  if (first && term.form === "usage") return `${describe(first)} ^${exact(number)}`;
  if (first && term.form === "copies") return `${exact(number)} × ${describe(first)}`;
  if (term.form === "phases") return `${exact(term.items.length)} phases`;
  const kind = { kofn: exact(number), mix: "fleet" }[term.form as string] ?? term.form;
  return `${kind} of ${exact(sizeOf(term))}`;
}
