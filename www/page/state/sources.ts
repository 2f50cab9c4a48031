// The study's record of the files that its data came from, kept in step with its components.

import type { Source, Study, Table } from "../../generated/types.js";
import { counted } from "../format.js";
import { isSame } from "./work.js";

const orNone = <Item>(items: Item[] | undefined): Item[] | undefined => (items?.length ? items : undefined);

/** `names` are the components that took the table's data. */
export function sourceOf(name: string, { components, preview, unit, caveats }: Table, names: string[]): Source {
  const isRepairs = preview.content === "repair";
  const unused = preview.columns.flatMap(({ name, reason }) => (reason ? [`${name} (${reason})`] : []));
  const notes = [
    ...preview.notes,
    ...(unused.length > 0 ? [`Columns not used: ${unused.join(", ")}.`] : []),
    ...(preview.skippedCount > 0 ? [`${counted(preview.skippedCount, "line")} not read as data.`] : []),
  ];
  const repaired = isRepairs ? names : components?.filter(({ repair }) => repair).map(({ name }) => name);
  return {
    name,
    sheet: preview.sheets.length > 1 ? preview.sheet : undefined,
    components: isRepairs ? undefined : orNone(names),
    repairs: orNone(repaired),
    unit,
    notes: orNone(notes),
    caveats: orNone(caveats),
  };
}

/** A source goes once none of its data is left. One that names no components stands for the whole study. */
function changed(
  sources: Study["sources"],
  change: (names: string[], list: "components" | "repairs") => string[],
): Study["sources"] {
  const kept = sources?.flatMap((source) => {
    if (!source.components && !source.repairs) return [source];
    const [components, repairs] = (["components", "repairs"] as const).map((list) =>
      orNone(change(source[list] ?? [], list)),
    );
    return components || repairs ? [{ ...source, components, repairs }] : [];
  });
  return orNone(kept);
}

/** `isAdded`: its data joins that of the earlier sources, and replaces none. */
export function withSource(sources: Study["sources"], source: Source, isAdded = false): Source[] {
  if (isAdded) return [...(sources ?? []), source];
  const earlier = changed(sources, (names, list) => {
    const replaced = new Set(source[list]);
    return names.filter((name) => !replaced.has(name));
  });
  return [...(earlier ?? []), source];
}

/** `renamed` gives each new name by the old. With no new name, the component is taken out. */
export function withNames(sources: Study["sources"], renamed: Map<string, string | undefined>): Study["sources"] {
  return changed(sources, (names) => names.flatMap((own) => (renamed.has(own) ? (renamed.get(own) ?? []) : own)));
}

export function sourceTitle({ name, sheet }: Source): string {
  return sheet === undefined ? name : `${name} (sheet ${sheet})`;
}

export function sourceSentence({ sources }: Study): string | undefined {
  return sources?.length ? `Data imported from ${[...new Set(sources.map(sourceTitle))].join(", ")}.` : undefined;
}

/** `sources` once these parts have the data that they have under `from`. `names` gives each one's name here, by its name there. */
export function withSourcesOf(
  sources: Study["sources"],
  from: Study["sources"],
  names: Record<"components" | "repairs", Map<string, string>>,
): Study["sources"] {
  const replaced = { components: new Set(names.components.values()), repairs: new Set(names.repairs.values()) };
  const kept = changed(sources, (own, list) => own.filter((name) => !replaced[list].has(name))) ?? [];
  const ofParts = from?.filter(({ components, repairs }) => components || repairs);
  const brought = changed(ofParts, (own, list) => own.flatMap((name) => names[list].get(name) ?? [])) ?? [];
  const all = [...kept];
  for (const source of brought) {
    const bare = (each: Source) => ({ ...each, components: undefined, repairs: undefined });
    const at = all.findIndex((other) => (other.components || other.repairs) && isSame(bare(other), bare(source)));
    const both = (list: "components" | "repairs") => orNone([...(all[at]?.[list] ?? []), ...(source[list] ?? [])]);
    all.splice(at < 0 ? all.length : at, 1, { ...source, components: both("components"), repairs: both("repairs") });
  }
  return orNone(all);
}
