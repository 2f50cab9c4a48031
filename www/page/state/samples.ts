// Which components' lives are seen together, as groups or as failure modes. It is kept in the settings.

import type { Component, Table } from "../../generated/types.js";
import type { Settings, Work } from "./work.js";

export type Together = "groups" | "modes";

export const VIEW_KEY = "lives.view";
export const NAMES_KEY = "lives.names";
const MOST_SAMPLES = 12;

export function togetherOf(settings: Settings): Together | undefined {
  const view = settings[VIEW_KEY];
  return view === "groups" || view === "modes" ? view : undefined;
}

export function samplesIn(components: Component[]): Component[] {
  return components.filter(({ data }) => data.kind === "life");
}

/** A name may hold any character but this. */
export const namesText = (samples: Component[]): string => samples.map(({ name }) => name).join("\0");

/** The setting, once parts have other names. */
export function withSamplesNamed(names: unknown, becomes: (old: string) => string[]): string {
  return String(names).split("\0").flatMap(becomes).join("\0");
}

/** The first few, until some are chosen. */
export function chosenSamples({ study, settings }: Work): Component[] {
  const [all, names] = [samplesIn(study.components), settings[NAMES_KEY]];
  const chosen = new Set(String(names).split("\0"));
  return names === undefined ? all.slice(0, MOST_SAMPLES) : all.filter(({ name }) => chosen.has(name));
}

/** What a table that was split is best seen as. */
export function togetherIn({ components = [], preview, system }: Table): Together | undefined {
  const [has, count] = [
    (wanted: string) => preview.columns.some(({ role }) => role === wanted),
    samplesIn(components).length,
  ];
  if (count < 2 || count > MOST_SAMPLES || has("component")) return undefined;
  if (has("split")) return system ? undefined : "groups";
  return system && has("mode") ? "modes" : undefined;
}

export function showing(settings: Settings, table: Table): Settings {
  const view = togetherIn(table);
  return view ? { ...settings, [VIEW_KEY]: view, [NAMES_KEY]: namesText(table.components ?? []) } : settings;
}
