// Puts an imported table into a study. The page and the command both use it.

import type { Component, Data, Study, Table } from "../../generated/types.js";
import { asCombined } from "../kinds/combined.js";
import { isBlank, kindOf } from "../kinds/list.js";
import { sourceOf, withSource } from "../state/sources.js";
import { versioned } from "../state/work.js";

/** A further test goes beside the component's data, and not in its place. */
export type Incoming = Partial<Component> & { name: string; isFurtherTest?: boolean };

/** The table's components. `name` is for the one that a table of lives or repair times does not name. */
export function incomingOf({ components, repairs, rows, data, tests, times }: Table, name: string): Incoming[] {
  const evidence: Data | undefined = rows ? { kind: "life", rows } : data;
  return components ?? repairs ?? (tests ? [] : [evidence ? { name, data: evidence } : { name, repair: { times } }]);
}

/** The whole table as further tests of one component. Nothing if it holds anything else. */
export function furtherTests(table: Table): Data | undefined {
  const each = incomingOf(table, "").map(
    ({ name, data }) => data && asCombined(data)?.tests.map((test) => ({ name: name || undefined, ...test })),
  );
  const isTests = each.length > 0 && !table.system && each.every((tests) => tests !== undefined);
  return isTests ? { kind: "combined", tests: each.flat() } : undefined;
}

function withFurtherTests(old: Data, more: Data): Data {
  const { moreLives } = kindOf(old);
  if (moreLives && more.kind === "life") return moreLives.added(old, more.rows);
  const [first, further] = [isBlank(old) ? undefined : asCombined(old), asCombined(more)];
  return { ...first, kind: "combined", tests: [first, further].flatMap((each) => each?.tests ?? []) };
}

/** New data keeps the component's model, shape and repair times. */
function updated(old: Component, { data, repair, isFurtherTest }: Incoming): Component {
  if (data && isFurtherTest) return { ...old, data: withFurtherTests(old.data, data) };
  const kept = data?.kind === old.data.kind ? kindOf(data).reimported?.(old.data, data) : undefined;
  return {
    ...old,
    data: kept ?? data ?? old.data,
    repair: repair ? { model: old.repair?.model, ...repair } : old.repair,
  };
}

/** Components with a name already in the study are updated; the rest are added. */
function merged(components: Component[], incoming: Incoming[]): Component[] {
  const byName = new Map(incoming.map((part) => [part.name, part]));
  const known = new Set(components.map(({ name }) => name));
  const added = incoming
    .filter(({ name }) => !known.has(name))
    .map(({ name, data = { kind: "exposure" }, repair }) => ({ name, data, repair }) as Component);
  return [
    ...components.map((old) => {
      const part = byName.get(old.name);
      return part ? updated(old, part) : old;
    }),
    ...added,
  ];
}

/** The study's structure once it has the table's parts, and the parts whose quantities had no place to go. */
export interface Placing {
  system?: string;
  unplaced: string[];
}

/** With no `placing`, the study is empty and takes the table's own structure. */
export function withTable(study: Study, file: string, table: Table, incoming: Incoming[], placing?: Placing): Study {
  const { system, unplaced } = placing ?? { system: table.system, unplaced: [] };
  const caveats =
    unplaced.length > 0
      ? [`The quantities of ${unplaced.join(", ")} are not applied: the structure keeps its own.`]
      : [];
  const source = sourceOf(
    file,
    { ...table, caveats: [...table.caveats, ...caveats] },
    incoming.map(({ name }) => name),
  );
  return versioned({
    ...study,
    system,
    components: merged(study.components, incoming),
    ...(table.tests && { tests: [...(study.tests ?? []), ...table.tests] }),
    sources: withSource(study.sources, source, incoming[0]?.isFurtherTest),
  });
}

/** A fault tree's caveats, under its file's name. */
export function withFileName(tree: Study, name: string): Study {
  return tree.sources ? { ...tree, sources: tree.sources.map((source) => ({ ...source, name })) } : tree;
}

/** By its name, or else by its first characters. A table may start with `<100`. */
export function fileKind(name: string, bytes: Uint8Array): "study" | "tree" | "galileo" | "table" {
  const opening = new TextDecoder()
    .decode(bytes.subarray(0, 200))
    .replace(/[\0\ufffd]/g, "")
    .trimStart();
  if (opening.startsWith("{") || /\.json$/i.test(name)) return "study";
  if (/\.dft$/i.test(name) || /^toplevel\s.*;/im.test(opening)) return "galileo";
  const isMarkup = /^<[?!a-z]/i.test(opening) && !/\.(csv|tsv|txt|xls)$/i.test(name);
  return isMarkup || /\.xml$/i.test(name) ? "tree" : "table";
}
