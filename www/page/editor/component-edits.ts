// Adding, renaming and removing components, with the structure kept in step.

import type { Component, Data, Outline, Study } from "../../generated/types.js";
import type { Context } from "../context.js";
import { blankData } from "../kinds/list.js";
import { withName } from "../state/sources.js";
import { withValue } from "../state/work.js";
import { joined, renamed, usesOf, without } from "./structure-edits.js";

export function newComponent({ components }: Study, data: Data = blankData("pass-fail")): Component {
  const taken = new Set(components.map(({ name }) => name));
  let number = components.length + 1;
  while (taken.has(`part_${number}`)) number++;
  return { name: `part_${number}`, data };
}

/** Nothing if the study has no structure of its own, or the text does not parse. */
export async function outlineOf({ client }: Context, system: string | undefined): Promise<Outline | undefined> {
  return system?.trim() ? client.outline(system).catch(() => undefined) : undefined;
}

/** A new component goes in series, which is the cautious place. */
export async function addComponent(context: Context): Promise<void> {
  const { store } = context;
  const parsed = store.study.system;
  const outline = await outlineOf(context, parsed);
  const { study } = store;
  const component = newComponent(study);
  const isMissing = outline && study.system === parsed && !usesOf(outline).has(component.name);
  const system = isMissing && parsed ? joined(parsed, { term: outline.root }, "series", component.name) : study.system;
  store.edit({ study: { ...study, components: [...study.components, component], system } });
}

/** Gives a function that renames the component, however often, from the structure as it stands now. */
export function startRenaming(context: Context, index: number): (name: string) => void {
  const { store } = context;
  const { system, components, sources } = store.study;
  const original = components[index]?.name ?? "";
  const isShared = components.filter(({ name }) => name === original).length > 1;
  const path = ["components", index, "name"];
  let [written, outline]: [string | undefined, Outline | undefined] = [system, undefined];
  const follow = (study: Study) => {
    const name = study.components[index]?.name;
    if (!outline || !system || study.system !== written || !name) return study;
    written = renamed(system, usesOf(outline).get(original) ?? [], name);
    return { ...study, system: written };
  };
  void outlineOf(context, isShared ? undefined : system).then((parsed) => {
    outline = parsed;
    const hasBeenTyped =
      store.study.components.length === components.length && store.study.components[index]?.name !== original;
    if (outline && hasBeenTyped) store.edit({ study: follow(store.study) }, `name ${index}`);
  });
  return (name) => {
    const study = { ...withValue(store.study, path, name), sources: withName(sources, original, name) };
    store.edit({ study: follow(study) }, `name ${index}`);
  };
}

const MOST_USES = 50;

/** A use that cannot be cut out safely stays, and its error shows the user where. */
export async function removeComponent(context: Context, index: number): Promise<void> {
  const { study } = context.store;
  const components = study.components.filter((_, other) => other !== index);
  const name = study.components[index]?.name ?? "";
  let system = components.length > 0 ? study.system : undefined;
  for (let count = 0; system && count < MOST_USES && !components.some((other) => other.name === name); count++) {
    const outline = await outlineOf(context, system);
    const use = outline && usesOf(outline).get(name)?.[0];
    const shorter: string | undefined = use && without(system, use);
    if (!shorter) break;
    system = shorter;
  }
  const isLast = components.every((other) => other.name !== name);
  const sources = components.length === 0 ? undefined : isLast ? withName(study.sources, name) : study.sources;
  if (context.store.study === study) context.store.edit({ study: { ...study, components, system, sources } });
}
