// The assembled calculator, as its toolbar, dialogs and report see it.

import type { Analysis, MeanLife, MethodInfo } from "../generated/types.js";
import type { Context } from "./context.js";
import type { Editor } from "./editor/editor.js";
import type { Comparison } from "./state/comparison.js";
import type { Task } from "./state/task.js";
import type { Tabs } from "./views/tabs.js";

export interface Workspace {
  readonly context: Context;
  readonly methods: MethodInfo[];
  readonly answer: Task<Analysis>;
  /** Buehler's bound, where it stands beside the default's. */
  readonly exact: Task<Analysis | undefined>;
  /** It has no result where the mean life is not wanted. */
  readonly meanLife: Task<MeanLife | undefined>;
  /** The answer with its curve and gains. */
  readonly bound: Task<Analysis>;
  readonly comparison: Comparison;
  readonly editor: Editor;
  readonly tabs: Tabs;
}
