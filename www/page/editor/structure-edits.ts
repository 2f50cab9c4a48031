// Has the core make an edit to a study's structure, and keeps the rest of the study in step.

import { RelboundError } from "../../api/errors.js";
import type { Relbound } from "../../api/index.js";
import type { Component, Edit, Edited, Sketch, Study } from "../../generated/types.js";
import { hasTime, isBlank } from "../kinds/list.js";
import { type Part, SET_ASIDE } from "../state/parts.js";
import { withNames } from "../state/sources.js";
import { structureText } from "../structure/text.js";
import { Tree } from "../structure/tree.js";

export function refusal(message: string): RelboundError {
  return new RelboundError({ code: "refused", path: "", message });
}

/** Gives why the action was refused, or nothing if it was not. */
export function refusalOf(action: () => unknown): string | undefined {
  try {
    return void action();
  } catch (error) {
    if (error instanceof RelboundError) return error.message;
    throw error;
  }
}

let last: Tree | undefined;

/** Nothing if there is no text, or it cannot be read. */
export function treeOf(core: Relbound, text: string | undefined): Tree | undefined {
  if (!text?.trim()) return undefined;
  if (last?.text !== text && refusalOf(() => (last = new Tree(text, core.diagram(text))))) return undefined;
  return last;
}

function sketchOf(core: Relbound, study: Study, added: Component[]): Sketch {
  const sketched = ({ name, data }: Component) =>
    data.kind === "untested"
      ? { name, hasTime: false, isUntested: true }
      : { name, hasTime: isBlank(data) ? undefined : hasTime({ data }) };
  const components = [...study.components, ...added].map(sketched);
  return { system: structureText(core, study), components, tests: study.tests?.map(({ of }) => of ?? "") };
}

/** Whether nothing has been entered for it but its name. */
export function isEmpty(part: Part): boolean {
  return isBlank(part.data) && !part.repair && !part[SET_ASIDE];
}

export interface Outcome extends Edited {
  study: Study;
}

/** `added` are the components that the edit brings in. It throws if the edit is refused. */
export function withEdit(core: Relbound, study: Study, edit: Edit, added: Component[] = []): Outcome {
  const edited = core.editStructure(sketchOf(core, study, added), edit);
  const { system, missionTime: time } = edited;
  const mission = time !== undefined && { mission: { ...study.mission, time } };
  return { ...edited, study: { ...study, ...mission, system, components: [...study.components, ...added] } };
}

/** An edit in the diagram. A part that it takes out keeps its row, unless that is empty and would only stand in the answer's way. */
export function withDiagramEdit(core: Relbound, study: Study, edit: Edit, added: Component[] = []): Outcome {
  const before = treeOf(core, structureText(core, study));
  const outcome = withEdit(core, study, edit, added);
  const after = treeOf(core, outcome.system);
  const gone = new Set(
    study.components.filter((part) => before?.isNamed(part.name) && !after?.isNamed(part.name) && isEmpty(part)),
  );
  const components = outcome.study.components.filter((part) => !gone.has(part));
  const sources = withNames(study.sources, new Map([...gone].map(({ name }) => [name, undefined])));
  const names = new Map(edit.command === "rename" ? edit.names : []);
  const tests = names.size > 0 &&
    study.tests && { tests: study.tests.map((test) => ({ ...test, of: names.get(test.of ?? "") ?? test.of })) };
  return { ...outcome, study: { ...outcome.study, components, sources, ...tests } };
}
