// Where an imported table's parts go in a study's structure.

import type { Relbound } from "../../api/index.js";
import type { Study, Table, Term } from "../../generated/types.js";
import { treeOf, withEdit } from "../editor/structure-edits.js";
import { blankData } from "../kinds/list.js";
import { structureText } from "../structure/text.js";
import { copiesOf } from "../structure/tree.js";
import type { Placing } from "./merging.js";

/** The quantities of the parts that stand in one series, as in `series(pump, 3*fan)`. */
function quantitiesIn(root: Term | undefined): Map<string, number> {
  const items = root?.form === "series" ? root.items : [];
  const unitOf = (term: Term) => (term.form === "copies" ? term.items[0] : term);
  return new Map(
    items.flatMap((term) => (unitOf(term)?.form === "name" ? [[unitOf(term)?.name ?? "", copiesOf(term)]] : [])),
  );
}

/** New components go in series, which is the cautious place. Nothing for an empty study. */
export function placingOf(core: Relbound, study: Study, table: Table, names: string[]): Placing | undefined {
  if (study.components.length === 0) return undefined;
  const quantities = quantitiesIn(treeOf(core, table.system)?.root.term);
  const [tree, known] = [treeOf(core, structureText(core, study)), new Set(study.components.map(({ name }) => name))];
  const [inSeries, countOf] = [quantitiesIn(tree?.root.term), (name: string) => quantities.get(name) ?? 1];
  const isCounted = (name: string) => quantities.has(name) && inSeries.has(name) && tree?.uses.get(name)?.length === 1;
  const placed = new Set(
    tree ? names.filter((name) => isCounted(name) || !(known.has(name) || tree.uses.has(name))) : [],
  );
  const unplaced = names.filter((name) => countOf(name) > 1 && !placed.has(name));
  if (placed.size === 0 || (!study.system?.trim() && quantities.size === 0)) return { system: study.system, unplaced };
  const parts = [...placed].map((name) => ({ name, count: countOf(name) }));
  const added = names.filter((name) => !known.has(name)).map((name) => ({ name, data: blankData("exposure") }));
  return { system: withEdit(core, study, { command: "append", parts }, added).system, unplaced };
}
