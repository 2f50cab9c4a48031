// Asks for a file or for pasted cells.

import type { Context } from "../context.js";
import { pickFiles } from "../delivery/opening.js";
import { button, h } from "../dom.js";
import { field } from "../editor/fields.js";
import { dialog } from "../views/dialog.js";
import { importTable, type Target } from "./table.js";

export function chooseImport(context: Context, target: Target): void {
  const text = h("textarea", { rows: 6, spellcheck: "false" });
  const then = (action: () => void) => () => {
    box.close();
    action();
  };
  const box = dialog(context, "Import data", [
    h(
      "p",
      {},
      "Choose a CSV, text, xlsx, xls or ods file, or paste cells below. It may hold life data, measurements, repair times, or one component or test a row.",
    ),
    h(
      "div",
      { class: "actions" },
      button(
        "Choose a file…",
        then(() => pickFiles(context, target)),
      ),
    ),
    field("Pasted cells", text),
    h(
      "div",
      { class: "actions" },
      button(
        "Read",
        then(() => importTable(context, text.value, "pasted cells", target)),
        { class: "primary" },
      ),
    ),
  ]);
}
