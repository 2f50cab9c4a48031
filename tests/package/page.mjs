// The page's own commands, with no page round them.

import { build } from "esbuild";
import { load } from "relbound";
import { root } from "../../scripts/lib/run.mjs";

const contents = [
  "editor/component-edits",
  "editor/structure-edits",
  "editor/table/columns",
  "editor/table/forms",
  "editor/table/paste",
  "state/alternatives",
  "state/differences",
  "state/parts",
  "state/store",
  "state/stored",
]
  .map((name) => `export * from "./www/page/${name}.ts";`)
  .join("");
const bundle = await build({ stdin: { contents, resolveDir: root }, bundle: true, write: false, format: "esm" });

export const page = await import(`data:text/javascript,${encodeURIComponent(bundle.outputFiles[0].text)}`);
export const core = await load();

export const opened = (study, settings = {}) => ({ core, store: new page.Store({ study, settings }) });

/** As "Duplicate as an alternative" does. */
export function duplicate({ store }, name) {
  const designs = [...page.designsOf(store.whole.study), { name, study: store.study }];
  store.editWhole({ study: page.wholeOf(designs), settings: { ...store.settings, alternative: designs.length - 1 } });
}
