// Changes to the structure's text, made at the positions that the parser reports, so comments and layout survive.

import type { Outline, Study, Term } from "../../generated/types.js";

export interface Place {
  term: Term;
  parent?: Place;
}

export function nameText(name: string): string {
  return /^[\p{L}_][\p{L}\p{N}_]*$/u.test(name) ? name : `"${name.replace(/["\\]/g, "\\$&")}"`;
}

/** The structure as text, also where the study leaves it unsaid. */
export function structureText({ system, components }: Study): string {
  return system?.trim() ? system : `series(${components.map(({ name }) => nameText(name)).join(", ")})`;
}

/** Every term with its parent, the system's own first. */
export function places({ root, blocks }: Outline): Place[] {
  const found: Place[] = [];
  const visit = (term: Term, parent?: Place) => {
    const place = { term, parent };
    found.push(place);
    for (const item of term.items) visit(item, place);
  };
  for (const term of [root, ...blocks.map((block) => block.term)]) visit(term);
  return found;
}

/** Copies stand for several items of their parent, and an exponent belongs with its base, so neither is edited apart. */
export function isEditable({ term, parent }: Place): boolean {
  return (
    term.form !== "copies" && parent?.term.form !== "usage" && !(parent?.term.form === "copies" && term.form === "name")
  );
}

export function spliced(text: string, start: number, end: number, replacement: string): string {
  return text.slice(0, start) + replacement + text.slice(end);
}

export function joined(text: string, place: Place, form: "series" | "parallel", ...names: string[]): string {
  return joinedText(text, place, form, names.map(nameText).join(", "));
}

/** `added` is one or more terms. */
export function joinedText(text: string, { term, parent }: Place, form: "series" | "parallel", added: string): string {
  const neighbour = term.form === form ? term.items.at(-1) : parent?.term.form === form ? term : undefined;
  if (neighbour) return spliced(text, neighbour.end, neighbour.end, `, ${added}`);
  return spliced(text, term.start, term.end, `${form}(${text.slice(term.start, term.end)}, ${added})`);
}

/** One more separate unit of the same kind, in parallel. */
export function withSpare(text: string, { term }: Place): string {
  const copies =
    term.form === "parallel" && term.items.length === 1 && term.items[0]?.form === "copies" ? term.items[0] : undefined;
  const unit = copies?.items[0] ?? term;
  return spliced(
    text,
    term.start,
    term.end,
    `parallel(${(copies?.numbers[0] ?? 1) + 1}*${text.slice(unit.start, unit.end)})`,
  );
}

/** The text without the term, or nothing if that would change a weight, an edge or k, or leave a block empty. */
export function without(text: string, { term, parent }: Place): string | undefined {
  if (!parent || ["mix", "network"].includes(parent.term.form)) return undefined;
  const { items } = parent.term;
  const [before, after] = [items[items.indexOf(term) - 1], items[items.indexOf(term) + 1]];
  if (!before && !after) return without(text, parent);
  if (parent.term.form === "kofn" && items.length <= (parent.term.numbers[0] ?? 0)) return undefined;
  return spliced(text, before?.end ?? term.start, before ? term.end : (after?.start ?? term.end), "");
}

/** Where each name is used. */
export function usesOf(outline: Outline): Map<string, Place[]> {
  const uses = new Map<string, Place[]>();
  for (const place of places(outline)) {
    const { form, name } = place.term;
    if (form === "name" && name !== undefined) uses.set(name, [...(uses.get(name) ?? []), place]);
  }
  return uses;
}

export function renamed(text: string, uses: Place[], name: string): string {
  const lastFirst = uses.map(({ term }) => term).sort((a, b) => b.start - a.start);
  return lastFirst.reduce((result, { start, end }) => spliced(result, start, end, nameText(name)), text);
}
