// The sections that a report may have after its signature.

import type { Summary } from "../delivery/summary.js";
import { type Child, h } from "../dom.js";
import { treeOf } from "../editor/structure-edits.js";
import { kindOf } from "../kinds/list.js";
import type { Compared } from "../state/comparison.js";
import { changedComponents, differences, hasOtherStructure } from "../state/differences.js";
import { structureText } from "../structure/text.js";
import { linesOf } from "../views/alternatives.js";
import { diagramFigure } from "../views/diagram.js";
import { warningList } from "../views/parts.js";
import type { Workspace } from "../workspace.js";
import { componentTable, requirements, sourceBlock, testTable } from "./inputs.js";

export interface Attachment {
  title: string;
  /** Absent where there is nothing to attach. */
  body: Child;
  isUsual?: boolean;
  /** How to get it, where it has to be run first. */
  lack?: string;
}

/** By the name of its view. */
const OF_VIEWS: Record<string, Omit<Attachment, "body">> = {
  Bound: { title: "Curve and weakest parts" },
  "Life data": { title: "Probability plots" },
  Repair: { title: "Repair time and availability", isUsual: true },
  Methods: { title: "Other methods", lack: "open the Methods view first" },
  Coverage: { title: "Coverage check", lack: "run one first" },
  Plan: { title: "Test plan", lack: "find one first" },
};

/** Each other design, by how it differs from the one that the report is for. */
function otherDesigns({ context, methods }: Workspace, { study: own }: Summary, designs: Compared[]): Child {
  const lines = linesOf(context, designs, methods);
  const blocks = designs.map(({ name, study }, index) => {
    if (index === context.store.shown) return undefined;
    const [tree, changed] = [
      hasOtherStructure(context.core, own, study) && treeOf(context.core, structureText(context.core, study)),
      changedComponents(own, study),
    ];
    return [
      h("h3", {}, name),
      h("p", {}, `Against the design reported: ${differences(context.core, own, study)}.`),
      lines[index]?.bounds.length ? requirements(study) : undefined,
      tree && diagramFigure(context, tree, `Block diagram of ${name}`),
      changed.length > 0 && lines[index]?.bounds.length
        ? componentTable(`Components of ${name}`, changed, study)
        : undefined,
      study.tests !== own.tests && lines[index]?.bounds.length ? testTable(study) : undefined,
      warningList(lines[index]?.bounds.flatMap(({ headline }) => headline.warnings) ?? []),
    ];
  });
  return designs.length > 0 && blocks;
}

export async function attachmentsOf(
  workspace: Workspace,
  summary: Summary,
  designs: Compared[],
): Promise<Attachment[]> {
  const { study } = summary;
  const views = workspace.tabs.views.map(async ({ name, report }) => ({
    title: name,
    ...OF_VIEWS[name],
    body: await report(),
  }));
  const listingsOf = (ofLives: boolean) => {
    const listings = study.components
      .filter(({ data }) => Boolean(kindOf(data).hasLives?.(data)) === ofLives)
      .flatMap(({ name, data }) => kindOf(data).details?.listing(data, name, study));
    return listings.some(Boolean) && listings;
  };
  const all: Attachment[] = [
    { title: "The other designs", body: otherDesigns(workspace, summary, designs), isUsual: true },
    { title: "Sources", body: study.sources?.map(sourceBlock), isUsual: true },
    { title: "Life data, row by row", body: listingsOf(true) },
    { title: "Measurements and failure times", body: listingsOf(false) },
    ...(await Promise.all(views)),
    { title: "The study as JSON", body: h("pre", {}, JSON.stringify(workspace.context.store.whole.study)) },
  ];
  return all.filter(({ body, lack }) => body || lack);
}
