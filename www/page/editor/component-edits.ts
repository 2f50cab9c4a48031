// Adding, renaming and removing components, with the structure and all that is kept by name in step.

import type { Component, Study } from "../../generated/types.js";
import type { Context } from "../context.js";
import { blankData } from "../kinds/list.js";
import { withNames } from "../state/sources.js";
import type { Work } from "../state/work.js";
import { appended } from "../structure/adding.js";
import { renamed } from "../structure/arranging.js";
import { removal } from "../structure/removal.js";
import { applied, nameText } from "../structure/splices.js";
import { Tree } from "../structure/tree.js";

/** Typing in the structure's text can outrun its parsing only so many times. */
const MOST_TRIES = 5;

/** Also those that only the structure uses, so that a new component cannot become one of them. */
export function takenNames({ components }: Study, tree?: Tree): Set<string> {
  return new Set([
    ...components.map(({ name }) => name),
    ...(tree?.blocks.keys() ?? []),
    ...(tree?.uses.keys() ?? []),
    ...(tree?.mentions.keys() ?? []),
  ]);
}

export function freeName(taken: Set<string>, stem: string, from: number): string {
  let number = from;
  while (taken.has(`${stem}_${number}`)) number++;
  return `${stem}_${number}`;
}

export function newComponent(study: Study, tree?: Tree, stem?: string): Component {
  const name = freeName(takenNames(study, tree), stem ?? "part", stem ? 1 : study.components.length + 1);
  return { name, data: blankData("pass-fail") };
}

/** The last text parsed. With it, an edit need not wait for a worker that is busy with a long calculation. */
let last: { text: string; tree: Tree } | undefined;

export async function parsed({ client }: Context, text: string, signal?: AbortSignal): Promise<Tree> {
  const known = last?.text === text ? last : { text, tree: new Tree(text, await client.outline(text, { signal })) };
  last = known;
  return known.tree;
}

/** Nothing if there is no text, or it does not parse. */
export async function treeOf(context: Context, text: string | undefined): Promise<Tree | undefined> {
  return text?.trim() ? parsed(context, text).catch(() => undefined) : undefined;
}

/** The study's own structure, as it stands when this resolves. */
export async function currentTree(context: Context): Promise<Tree | undefined> {
  for (let tries = 0; tries < MOST_TRIES; tries++) {
    const { system } = context.store.study;
    const tree = await treeOf(context, system);
    if (system === context.store.study.system) return tree;
  }
  return undefined;
}

/** New components go in series, which is the cautious place. */
export function withAdded(study: Study, tree: Tree | undefined, added: Component[]): Study {
  const names = added.filter(({ name }) => !tree?.isNamed(name)).map(({ name }) => nameText(name));
  const system = tree && names.length > 0 ? applied(tree.text, appended(tree, names.join(", "))).text : study.system;
  return { ...study, components: [...study.components, ...added], system };
}

/** What follows from giving components new names, but for the components themselves. `names` gives each by the old. */
export function followingNames(
  { study, settings, setAside }: Work,
  tree: Tree | undefined,
  names: Map<string, string>,
): Work {
  // The old entries stay, since an alternative may still have the old name.
  const ofNames = Object.entries(settings).flatMap(([key, value]) => {
    const [, prefix, old = "", rest] = /^(\w+\.of )(.*)(: [^:]*)$/s.exec(key) ?? [];
    return names.has(old) ? [[`${prefix}${names.get(old)}${rest}`, value]] : [];
  });
  return {
    study: { ...study, system: tree ? renamed(tree, names) : study.system, sources: withNames(study.sources, names) },
    settings: { ...settings, ...Object.fromEntries(ofNames) },
    setAside: setAside?.map((entry) => ({ ...entry, name: names.get(entry.name) ?? entry.name })),
  };
}

/** Why a component or block cannot have this name. */
export function objectionTo(name: string, others: Iterable<string>): string | undefined {
  if (!name.trim()) return "It needs a name.";
  return [...others].includes(name) ? `The name “${name}” is taken. Choose another.` : undefined;
}

/**
 * Gives a function that renames the component, however often, from the work as it stands now. A name that is blank or
 * taken is never written, since in the structure it would join two parts for good. The function gives its objection.
 */
export function startRenaming(context: Context, index: number): (name: string) => Promise<string | undefined> {
  const { store } = context;
  const [{ work, lineage, shown }, parsing] = [store, treeOf(context, store.study.system)];
  const { components } = work.study;
  const original = components[index]?.name ?? "";
  const others = components.filter((_, other) => other !== index).map(({ name }) => name);
  let written = original;
  return async (name) => {
    const tree = await parsing;
    const objection = name === original ? undefined : objectionTo(name, [...others, ...(tree?.blocks.keys() ?? [])]);
    const now = store.study.components[index];
    if (objection || now?.name !== written || lineage !== store.lineage || shown !== store.shown) return objection;
    // Where two had one name, the structure stays with the other.
    const followed = followingNames(work, tree, new Map(others.includes(original) ? [] : [[original, name]]));
    const { system, sources } = followed.study;
    const renamedOne = store.study.components.map((each) => (each === now ? { ...now, name } : each));
    written = name;
    store.edit({ ...followed, study: { ...store.study, system, sources, components: renamedOne } }, `name ${index}`);
    return undefined;
  };
}

/** A use that cannot be cut out safely stays, and its error shows the user where. */
export function withoutComponents(
  { study, setAside }: Work,
  tree: Tree | undefined,
  indices: Set<number>,
): Partial<Work> {
  const components = study.components.filter((_, index) => !indices.has(index));
  const kept = new Set(components.map(({ name }) => name));
  const gone = study.components.map(({ name }) => name).filter((name) => !kept.has(name));
  const cut =
    tree &&
    removal(
      tree,
      gone.flatMap((name) => tree.uses.get(name) ?? []),
    );
  const system = tree && cut ? applied(tree.text, cut.splices).text : study.system;
  const sources = withNames(study.sources, new Map(gone.map((name) => [name, undefined])));
  return {
    study:
      kept.size > 0
        ? { ...study, components, system, sources }
        : { ...study, components, system: undefined, tests: undefined, sources: undefined },
    setAside: setAside?.filter(({ name }) => !gone.includes(name)),
  };
}
