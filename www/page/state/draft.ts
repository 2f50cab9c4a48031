// Whether stored or opened JSON has a shape that the editor can show.

import type { Kind, Study } from "../../generated/types.js";
import { KINDS } from "../kinds/list.js";
import { isRecord, type SetAside, type Settings, type Value } from "./work.js";

function isValue(value: unknown): value is Value {
  return value === undefined || ["string", "number", "boolean"].includes(typeof value);
}

/** Whether the keys named hold what they should, and all others hold plain values. */
function fits(value: unknown, shape: Record<string, (inner: unknown) => boolean> = {}): boolean {
  if (!isRecord(value)) return false;
  return [...Object.keys(value), ...Object.keys(shape)].every((key) =>
    Object.hasOwn(shape, key) ? shape[key]?.(value[key]) : isValue(value[key]),
  );
}

const isText = (value: unknown) => value === undefined || typeof value === "string";
const isName = (value: unknown) => typeof value === "string";
const listOf = (isItem: (item: unknown) => boolean) => (list: unknown) =>
  Array.isArray(list) && list.every((item) => isItem(item));

function isData(data: unknown): boolean {
  if (!isRecord(data) || typeof data.kind !== "string" || !Object.hasOwn(KINDS, data.kind)) return false;
  const { table } = KINDS[data.kind as Kind];
  return fits(data, table && { [table.key]: listOf(fits) });
}

/** Whether the editor can show this as a study, though its values may be wrong. */
export function isDraft(study: unknown, isAlternative = false): study is Study {
  const isDesign = (design: unknown) => fits(design, { name: isName, study: (own) => isDraft(own, true) });
  const isRepair = (repair: unknown) =>
    repair === undefined || fits(repair, { times: (times) => times === undefined || listOf(isValue)(times) });
  const isComponent = (component: unknown) => fits(component, { name: isName, data: isData, repair: isRepair });
  const mission = (value: unknown) => value === undefined || fits(value, { unit: isText });
  const version = (value: unknown) => value === undefined || value === 1 || value === 2;
  const texts = (value: unknown) => value === undefined || listOf((text) => typeof text === "string")(value);
  const isSource = (source: unknown) =>
    fits(source, {
      name: isName,
      components: texts,
      repairs: texts,
      notes: texts,
      caveats: texts,
    });
  return fits(study, {
    version,
    title: isText,
    notes: isText,
    system: isText,
    mission,
    components: listOf(isComponent),
    sources: (sources) => sources === undefined || listOf(isSource)(sources),
    alternatives: (designs) => designs === undefined || (!isAlternative && listOf(isDesign)(designs)),
  });
}

export function isSetAside(entries: unknown): entries is SetAside[] {
  return listOf((entry) => fits(entry, { name: isName, data: isData }))(entries);
}

export function isSettings(settings: unknown): settings is Settings {
  return fits(settings);
}
