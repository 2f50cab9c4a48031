// Adding, renaming and removing components, with the structure and all that is stored by name in step.

import type { Relbound } from "../../api/index.js";
import type { Component, Kind, PartCount, Study } from "../../generated/types.js";
import type { Editable } from "../context.js";
import { blankData } from "../kinds/list.js";
import { designsOf } from "../state/alternatives.js";
import { identityOf, nameKey, type Part } from "../state/parts.js";
import { NAMES_KEY, withSamplesNamed } from "../state/samples.js";
import { withNames } from "../state/sources.js";
import type { Store } from "../state/store.js";
import type { Settings, Work } from "../state/work.js";
import { treeOf, withEdit } from "./structure-edits.js";

/** Also those that only the structure uses, so that a new component cannot become one of them. */
export function takenNames(core: Relbound, { components, system }: Study): Set<string> {
  const tree = treeOf(core, system);
  return new Set([
    ...components.map(({ name }) => name),
    ...(tree?.blocks.keys() ?? []),
    ...(tree?.uses.keys() ?? []),
    ...(tree?.mentions.keys() ?? []),
  ]);
}

/** It is added to `taken`. */
export function freeName(taken: Set<string>, stem: string, from: number): string {
  let number = from;
  while (taken.has(`${stem}_${number}`)) number++;
  taken.add(`${stem}_${number}`);
  return `${stem}_${number}`;
}

export function newComponent(core: Relbound, study: Study, kind: Kind = "pass-fail", stem?: string): Component {
  const name = freeName(takenNames(core, study), stem ?? "part", stem ? 1 : study.components.length + 1);
  return { name, data: blankData(kind) };
}

/** New components go in series, which is the cautious place. Text that cannot be read is left for the user to finish. */
export function withAdded(core: Relbound, study: Study, added: Component[]): Study {
  const tree = treeOf(core, study.system);
  const parts = added.filter(({ name }) => !tree?.isNamed(name)).map(({ name }): PartCount => ({ name, count: 1 }));
  return tree && parts.length > 0
    ? withEdit(core, study, { command: "append", parts }, added).study
    : { ...study, components: [...study.components, ...added] };
}

/** Each old name, with the new one; or with none if the part has gone. */
type Names = Map<string, string | undefined>;

/** The settings serve every design, so an entry stays while another design has its name. */
function settingsWith({ whole, shown, settings }: Store, names: Names): Settings {
  const others = designsOf(whole.study).filter((_, index) => index !== shown);
  const elsewhere = new Set(others.flatMap(({ study }) => study.components.map(({ name }) => name)));
  const becomes = (old: string) =>
    names.has(old) ? [elsewhere.has(old) ? old : [], names.get(old) ?? []].flat() : [old];
  const entries = Object.entries(settings).flatMap(([key, value]) => {
    const [, prefix, old = "", rest] = /^(\w+\.of )(.*)(: [^:]*)$/s.exec(key) ?? [];
    if (key === NAMES_KEY) return [[key, withSamplesNamed(value, becomes)]];
    return prefix ? becomes(old).map((name) => [`${prefix}${name}${rest}`, value]) : [[key, value]];
  });
  return Object.fromEntries(entries);
}

/** The work shown, with new names for these parts. Where two had one name, the structure stays with the other. */
export function withRenamed({ core, store }: Editable, renamed: Map<Part, string>): Work {
  const { study } = store;
  const staying = new Set(study.components.flatMap((part) => (renamed.has(part) ? [] : part.name)));
  const pairs = [...renamed].flatMap(([{ name }, to]): [string, string][] => (staying.has(name) ? [] : [[name, to]]));
  const rename = (system: string) =>
    core.editStructure({ system, components: [] }, { command: "rename", names: pairs });
  const components = study.components.map((part) =>
    renamed.has(part) ? { ...part, name: renamed.get(part) ?? "" } : part,
  );
  const tree = treeOf(core, study.system);
  return {
    study: {
      ...study,
      components,
      system: tree ? rename(tree.text).system : study.system,
      sources: withNames(study.sources, new Map(pairs)),
    },
    settings: settingsWith(store, new Map(pairs)),
  };
}

/** Why a component or block cannot have this name. */
export function objectionTo(name: string, others: Iterable<string>): string | undefined {
  const key = nameKey(name);
  if (!key) return "It needs a name.";
  return [...others].some((other) => nameKey(other) === key)
    ? `The name “${key}” is taken. Choose another.`
    : undefined;
}

/**
 * Gives a function that renames the part, however often, from the work as it stands now, so that no name on the way leaves a
 * trace. A name that is blank or taken is never written, since in the structure it would join two parts for good. The function
 * gives its objection.
 */
export function startRenaming({ core, store }: Editable, part: Part): (typed: string) => string | undefined {
  const start = { core, store: store.snapshot() };
  const own = store.study.components.find((each) => identityOf(each) === identityOf(part)) ?? part;
  const blocks = treeOf(core, store.study.system)?.blocks.keys() ?? [];
  const taken = [...store.study.components.flatMap((each) => (each === own ? [] : each.name)), ...blocks];
  let written = store.work;
  return (typed) => {
    const name = typed === own.name ? typed : typed.trim();
    const objection = name === own.name ? undefined : objectionTo(name, taken);
    if (objection || store.work !== written) return objection;
    store.edit(withRenamed(start, new Map([[own, name]])), `name of ${own.name}`);
    written = store.work;
    return undefined;
  };
}

/** It throws if the structure or a test cannot do without them. It gives what else that changed. */
export function removeComponents({ core, store }: Editable, parts: Part[]): string | undefined {
  const [{ study }, removed] = [store, new Set(parts.map(identityOf))];
  const components = study.components.filter((part) => !removed.has(identityOf(part)));
  const kept = new Set(components.map(({ name }) => name));
  const names = study.components.map(({ name }) => name).filter((name) => !kept.has(name));
  const isEmptied = components.length === 0 && !study.tests?.some(({ of }) => of !== undefined);
  const edited =
    !isEmptied && treeOf(core, study.system) ? withEdit(core, study, { command: "remove", names }) : undefined;
  const gone = new Map(names.map((name) => [name, undefined]));
  store.edit({
    study: {
      ...study,
      components,
      system: isEmptied ? undefined : (edited?.system ?? study.system),
      sources: isEmptied ? undefined : withNames(study.sources, gone),
    },
    settings: settingsWith(store, gone),
  });
  return isEmptied && study.tests ? "The tests of the whole system are still listed below." : edited?.note;
}
