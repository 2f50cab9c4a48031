// What the page keeps on a part beyond the study's format. It is under symbols, which a copy of the part keeps, and which
// JSON and messages drop. So it follows the part through every edit, and no file, link or report can hold it by mistake.

import type { Component, Data, Study } from "../../generated/types.js";

export const IDENTITY: unique symbol = Symbol("identity");
export const SET_ASIDE: unique symbol = Symbol("set aside");

/** A component, one of its several tests, or something that was set aside. */
export interface Holder {
  data: Data;
  enteredAs?: string;
  /** Its data from before its kind of evidence was changed, the newest last. */
  [SET_ASIDE]?: Holder[];
}

/** Its identity is the same in every design that has it, whatever its name or row there. */
export type Part = Component & Holder & { [IDENTITY]?: object };

export const identityOf = (part: Part | undefined): object | undefined => part?.[IDENTITY];

function withParts(study: Study, change: (part: Part) => Part): Study {
  const components = study.components.map(change);
  return components.every((part, index) => part === study.components[index]) ? study : { ...study, components };
}

/** Gives each new part an identity. Stored designs share a part by its `id`, or else by its name. */
export function identified(designs: Study[]): Study[] {
  const stored = new Map<unknown, object>();
  return designs.map((study) => {
    const own = new Set<object>();
    return withParts(study, (part) => {
      if (part[IDENTITY]) return part;
      const [key, known = {}] = [part.id ?? part.name, stored.get(part.id ?? part.name)];
      const identity = own.has(known) ? {} : known;
      stored.set(key, known);
      own.add(identity);
      return { ...part, [IDENTITY]: identity };
    });
  });
}

/** Only a part that goes by several names needs an `id`, to be found again when the study is opened. */
export function withIds(designs: Study[]): Study[] {
  const [names, ids] = [new Map<object | undefined, string>(), new Map<object | undefined, number>()];
  for (const part of designs.length > 1 ? designs.flatMap(({ components }) => components) : []) {
    const identity = identityOf(part);
    if (!names.has(identity)) names.set(identity, part.name);
    else if (names.get(identity) !== part.name && !ids.has(identity)) ids.set(identity, ids.size + 1);
  }
  const numbered = ({ id: _, ...part }: Part, id?: number) => (id === undefined ? part : { ...part, id });
  return designs.map((study) =>
    withParts(study, (part) =>
      part.id === ids.get(identityOf(part)) ? part : numbered(part, ids.get(identityOf(part))),
    ),
  );
}

/** Gives, for a part of `study`, the same part in `other`. Parts that were added to each apart are matched by name. */
export function counterparts(study: Study, other: Study): (part: Part) => Part | undefined {
  const own = new Set(study.components.map(identityOf));
  const byIdentity = new Map(other.components.map((part) => [identityOf(part), part]));
  const byName = new Map(other.components.flatMap((part) => (own.has(identityOf(part)) ? [] : [[part.name, part]])));
  return (part) => byIdentity.get(identityOf(part)) ?? byName.get(part.name);
}

/** Names that a reader could not tell apart have one key. */
export function nameKey(name: string): string {
  return name
    .normalize()
    .replace(/\p{Cf}/gu, "")
    .replace(/\s+/g, " ")
    .trim();
}
