// The study's record of the files that its data came from, kept in step with its components.

import type { Source, Study, Table } from "../../generated/types.js";
import { counted } from "../format.js";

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
