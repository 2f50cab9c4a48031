// A parsed structure, seen as the diagram draws it: a named block stands wherever it is used.

import type { CommonCause, Outline, Term } from "../../generated/types.js";
import { exact } from "../format.js";

export interface Place {
  term: Term;
  parent?: Place;
  /** Its path from the system, which a rename does not change. */
  key: string;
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

  constructor(text: string, outline: Outline) {
    [this.text, this.outline, this.root] = [text, outline, { term: outline.root, key: "." }];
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

  /** Past the semicolon and the space that follow a statement. */
  statementEnd(end: number): number {
    return end + (/^(?:(?:\s|#.*\n)*;)?\s*/.exec(this.text.slice(end))?.[0].length ?? 0);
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
    return (block ? [block] : parent.term.items).map((term, index) => ({
      term,
      parent,
      key: `${parent.key}${index}.`,
    }));
  }

  at(key: string): Place | undefined {
    const step = (place: Place | undefined, index: string) => place && this.children(place)[Number(index)];
    return key.split(".").filter(Boolean).reduce(step, this.root);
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
export function unitOf(place: Place): Place {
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

export function describe(term: Term): string {
  const [first, number = 1] = [term.items[0], term.numbers[0]];
  if (term.form === "name") return term.name;
  if (first && term.form === "usage") return `${describe(first)} ^${exact(number)}`;
  if (first && term.form === "copies") return `${exact(number)} × ${describe(first)}`;
  if (term.form === "phases") return `${exact(term.items.length)} phases`;
  const kind = { kofn: exact(number), mix: "fleet" }[term.form as string] ?? term.form;
  return `${kind} of ${exact(sizeOf(term))}`;
}
