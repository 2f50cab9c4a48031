// Reads a table, asks about anything ambiguous, and shows a preview before the study is changed.

import type { Bytes } from "../../api/calls.js";
import { asRelboundError, type RelboundError } from "../../api/errors.js";
import type { Content, Preview, Table, TableOptions } from "../../generated/types.js";
import type { Context } from "../context.js";
import { openFile, pickFile } from "../delivery/opening.js";
import { button, type Child, fill, h, select } from "../dom.js";
import { counted } from "../format.js";
import { dialog } from "../views/dialog.js";
import { field } from "./fields.js";
import { destinations } from "./import-destinations.js";

/** Where the user was when they brought the table in. */
export interface Target {
  index?: number;
  content?: Content;
}

const COLUMN_OPTIONS = [
  "time",
  "state",
  "count",
  "from",
  "to",
  "component",
  "trials",
  "failures",
  "successes",
  "suspensions",
  "repair",
] as const;

const CODE_PAGES = {
  "windows-1252": "Western",
  "windows-1250": "Central European",
  "windows-1251": "Cyrillic",
  "windows-1253": "Greek",
  "windows-1254": "Turkish",
  "windows-1255": "Hebrew",
  "windows-1256": "Arabic",
  "windows-1257": "Baltic",
  shift_jis: "Japanese",
  gbk: "Chinese, simplified",
  big5: "Chinese, traditional",
  "euc-kr": "Korean",
};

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
      "Choose a CSV, text or xlsx file, or paste cells below. It may hold life data, repair times, or one component a row.",
    ),
    h(
      "div",
      { class: "actions" },
      button(
        "Choose a file…",
        then(() => pickFile(context, (file) => openFile(context, file, target))),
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

function previewOf(preview: Preview, table: Table): Child {
  const head = ({ name, role }: Preview["columns"][number]) =>
    h("th", {}, name, h("span", { class: role ? "role" : "role muted" }, role ? `read as ${role}` : "not used"));
  const parts = table.components ?? table.repairs;
  const counts = [
    counted(preview.records, "line"),
    parts && counted(parts.length, "component"),
    preview.content !== "repair" && counted(preview.failures, "failure"),
    preview.content === "life" && counted(preview.suspensions, "suspension"),
  ];
  const body = preview.lines.map((line) =>
    h(
      "tr",
      {},
      preview.columns.map((_, column) => h("td", {}, line[column])),
    ),
  );
  const skipped = preview.skipped.map(({ line, text, reason }) => h("li", {}, `Line ${line} (${reason}): ${text}`));
  return [
    h("p", { class: "lead", "data-testid": "import-counts" }, `${counts.filter(Boolean).join(", ")}.`),
    h(
      "div",
      { class: "table-box", tabindex: 0, role: "group", "aria-label": "The first lines" },
      h("table", {}, h("thead", {}, h("tr", {}, preview.columns.map(head))), h("tbody", {}, body)),
    ),
    preview.notes.map((note) => h("p", { class: "muted" }, note)),
    preview.skippedCount > 0 &&
      h(
        "details",
        { open: preview.skippedCount <= 3 },
        h("summary", {}, `${counted(preview.skippedCount, "line")} not read as data`),
        h("ul", {}, skipped),
      ),
  ];
}

function adjustments(options: TableOptions, preview: Preview | undefined, set: (change: TableOptions) => void): Child {
  const choice = (label: string, key: keyof TableOptions, choices: [string, string][]) => {
    const choose = (value: string) =>
      set({ [key]: value === "" ? undefined : key === "header" ? Number(value) : value });
    return field(
      label,
      select([["", "Automatic"], ...choices], String(options[key] ?? ""), choose, { "data-path": key }),
    );
  };
  const numbers = (count: number, label: (number: number) => string) =>
    Array.from({ length: count }, (_, at): [string, string] => [String(at + 1), label(at + 1)]);
  const columns = numbers(
    preview?.columns.length ?? 12,
    (number) => preview?.columns[number - 1]?.name ?? `Column ${number}`,
  );
  return h(
    "div",
    { class: "fields" },
    choice("The table holds", "content", [
      ["life", "Life data"],
      ["components", "Components"],
      ["repair", "Repair times"],
    ]),
    choice("Header", "header", [["0", "None"], ...numbers(40, (line) => `Line ${line}`)]),
    choice("Decimal mark", "decimal", [
      [".", "Point"],
      [",", "Comma"],
    ]),
    choice("Code page", "encoding", Object.entries(CODE_PAGES)),
    COLUMN_OPTIONS.map((key) => choice(`Column for ${key}`, key, [["none", "None"], ...columns])),
  );
}

export function importTable(context: Context, bytes: Bytes, source: string, target: Target): void {
  const body = h("div", { class: "stack" });
  const box = dialog(context, `Import ${source}`, body);
  let [controller, isAdjusting, sheets] = [new AbortController(), false, [] as string[]];
  box.addEventListener("close", () => controller.abort());
  const read = async (options: TableOptions) => {
    controller.abort();
    controller = new AbortController();
    const { signal } = controller;
    const set = (change: TableOptions) => read({ ...options, ...change });
    body.inert = body.childElementCount > 0;
    if (!body.inert) fill(body, h("p", { role: "status" }, "Reading…"));
    let [table, error]: [Table?, RelboundError?] = [];
    try {
      table = await context.client.readTable(bytes, { ...options, signal });
    } catch (thrown) {
      error = asRelboundError(thrown);
    }
    if (signal.aborted) return;
    const question = error?.question;
    sheets =
      table?.preview.sheets ?? (question?.option === "sheet" ? question.choices.map(({ value }) => value) : sheets);
    const answer = (value: string) =>
      set({ [question?.option ?? ""]: question?.option === "header" ? Number(value) : value });
    const sheet = table?.preview.sheet ?? options.sheet;
    const fold: HTMLDetailsElement = h(
      "details",
      { open: isAdjusting },
      h("summary", {}, "Change how it is read"),
      adjustments(options, table?.preview, set),
    );
    fold.addEventListener("toggle", () => {
      isAdjusting = fold.open;
    });
    body.inert = false;
    fill(
      body,
      sheets.length > 1 &&
        sheet !== undefined &&
        field(
          "Sheet",
          select(
            sheets.map((name) => [name, name]),
            String(sheet),
            (name) => read({ sheet: name }),
          ),
        ),
      question && [
        h("p", { class: "lead", role: "status" }, question.prompt),
        h(
          "div",
          { class: "actions" },
          question.choices.map(({ value, label }) => button(label, () => answer(value))),
        ),
      ],
      error &&
        !question &&
        h("p", { class: "problem", role: "alert" }, error.path && `At ${error.path}: `, error.message),
      table && previewOf(table.preview, table),
      fold,
      Object.keys(options).length > 1 &&
        button("Forget my answers", () => read({ content: target.content }), { class: "link" }),
      table && destinations(context, table, target, () => box.close()),
    );
    if (!body.matches(":focus-within")) body.querySelector<HTMLElement>(".actions button")?.focus();
  };
  void read({ content: target.content });
}
