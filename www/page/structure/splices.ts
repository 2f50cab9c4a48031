// The structure's text is changed only at positions that the parser reports, so comments and layout survive.

import type { Study } from "../../generated/types.js";

export interface Splice {
  start: number;
  end: number;
  text: string;
  /** Where in `text` the block to select afterwards starts. */
  selects?: number;
}

export interface Edited {
  text: string;
  /** Where the block to select starts. */
  selected?: number;
  /** What the mission time must become. */
  missionTime?: number;
}

/** An edit that cannot be made. Its message is for the user. */
export class Refusal extends Error {}

export function nameText(name: string): string {
  return /^[\p{L}_][\p{L}\p{N}_]*$/u.test(name) ? name : `"${name.replace(/["\\]/g, "\\$&")}"`;
}

/** The structure as text, also where the study leaves it unsaid. */
export function structureText({ system, components }: Study): string {
  return system?.trim() ? system : `series(${components.map(({ name }) => nameText(name)).join(", ")})`;
}

export function insert(at: number, text: string, selects?: number): Splice {
  return { start: at, end: at, text, selects };
}

export function replace({ start, end }: { start: number; end: number }, text: string, selects?: number): Splice {
  return { start, end, text, selects };
}

/** Replaces what lies between terms, which is only punctuation, keywords and comments, and keeps the comments. */
export function replaceGap(source: string, start: number, end: number, text = "", isSelected = false): Splice {
  const comments =
    source
      .slice(start, end)
      .match(/\s*#.*\n\s*/g)
      ?.join("") ?? "";
  return { start, end, text: comments + text, selects: isSelected ? comments.length : undefined };
}

export function applied(source: string, splices: Splice[]): Edited {
  let [text, done, selected]: [string, number, number | undefined] = ["", 0, undefined];
  for (const splice of [...splices].sort((a, b) => a.start - b.start || a.end - b.end)) {
    if (splice.start < done) throw new Refusal("Choose a place outside the block itself.");
    text += source.slice(done, splice.start);
    if (splice.selects !== undefined) selected = text.length + splice.selects;
    [text, done] = [text + splice.text, splice.end];
  }
  return { text: text + source.slice(done), selected };
}
