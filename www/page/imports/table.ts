// Reads a table, settles its questions and doubts, and shows a preview before the study is changed.

import type { Bytes, ReadTableOptions } from "../../api/calls.js";
import { asRelboundError, type RelboundError } from "../../api/errors.js";
import type { Content, Preview, Table } from "../../generated/types.js";
import type { Context } from "../context.js";
import { button, type Child, fill, h, select } from "../dom.js";
import { field } from "../editor/fields.js";
import { withLabels } from "../format.js";
import { dialog } from "../views/dialog.js";
import { destinations } from "./destinations.js";
import { adjustments, type Change, columnsOf, countsOf, notesOf, quoteOffer } from "./preview.js";
import { doubtsOf, questionOf } from "./questions.js";

/** Where the user was when they brought the table in. */
export interface Target {
  index?: number;
  content?: Content;
  evidence?: string;
}

interface Reading {
  table?: Table;
  error?: RelboundError;
  /** Absent if not even the columns could be found. */
  preview?: Preview;
}

async function reading(
  { client }: Context,
  bytes: Bytes,
  options: ReadTableOptions,
  signal: AbortSignal,
): Promise<Reading> {
  try {
    const table = await client.readTable(bytes, { ...options, signal });
    return { table, preview: table.preview };
  } catch (thrown) {
    const error = asRelboundError(thrown);
    const preview =
      error.code === "limit"
        ? undefined
        : await client.previewTable(bytes, { ...options, signal }).catch(() => undefined);
    return { error, preview };
  }
}

function problemOf({ code, path, message, question }: RelboundError, change: Change): Child {
  return [
    code !== "ambiguous" && h("p", { class: "problem", role: "alert" }, path && `At ${path}: `, withLabels(message)),
    question && h("div", { class: "stack", role: "status" }, questionOf(question, change)),
  ];
}

export function importTable(context: Context, bytes: Bytes, file: string, target: Target): void {
  const body = h("div", { class: "stack" });
  const box = dialog(context, `Import ${file}`, body);
  const first: ReadTableOptions = {
    content: target.content,
    evidence: target.evidence,
    studyUnit: context.store.study.mission?.unit,
  };
  let [controller, isAdjusting, sheets] = [new AbortController(), false, [] as string[]];
  box.classList.add("wide");
  box.addEventListener("close", () => controller.abort());
  /** `earlier` holds the options before each answer. */
  const read = async (options: ReadTableOptions, earlier: ReadTableOptions[]) => {
    controller.abort();
    controller = new AbortController();
    const { signal } = controller;
    const change: Change = (changes) => read({ ...options, ...changes }, [...earlier, options]);
    body.inert = body.childElementCount > 0;
    if (!body.inert) fill(body, h("p", { role: "status" }, "Reading…"));
    const { table, error, preview } = await reading(context, bytes, options, signal);
    if (signal.aborted) return;
    const asked = error?.question?.option === "sheet" ? error.question.choices.map(({ value }) => value) : undefined;
    sheets = preview?.sheets ?? asked ?? sheets;
    const sheet = preview?.sheet ?? options.sheet;
    const sheetMenu = () =>
      select(
        sheets.map((name) => [name, name]),
        String(sheet),
        (name) => read({ ...first, sheet: name }, [...earlier, options]),
      );
    const fold: HTMLDetailsElement = h(
      "details",
      { open: isAdjusting, ontoggle: () => (isAdjusting = fold.open) },
      h("summary", {}, "Change how it is read"),
      adjustments(options, change),
    );
    const last = earlier.at(-1);
    body.inert = false;
    fill(
      body,
      sheets.length > 1 && sheet !== undefined && field("Sheet", sheetMenu()),
      error && problemOf(error, change),
      table && [countsOf(table), doubtsOf(table.doubts, change)],
      preview && columnsOf(preview, options, change),
      table && [quoteOffer(table, options, change), notesOf(table)],
      fold,
      last &&
        h(
          "div",
          { class: "actions" },
          button("Undo my last answer", () => read(last, earlier.slice(0, -1)), { class: "link" }),
          earlier.length > 1 && button("Forget my answers", () => read(first, []), { class: "link" }),
        ),
      table && destinations(context, { file, table }, target.index, () => box.close()),
    );
    // No answer gets the focus, or a second Enter would settle the next doubt unread.
    if (!body.matches(":focus-within")) body.querySelector<HTMLElement>("[data-option], .primary:enabled")?.focus();
  };
  void read(first, []);
}
