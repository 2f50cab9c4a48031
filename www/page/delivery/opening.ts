// Opens studies, links, files and examples. What was open before is always one Undo away.

import type { Client } from "../../api/client.js";
import { asRelboundError, RelboundError } from "../../api/errors.js";
import type { Context } from "../context.js";
import { button, type Child, h } from "../dom.js";
import { EXAMPLES } from "../examples.js";
import { fileKind } from "../imports/merging.js";
import { importTable, type Target } from "../imports/table.js";
import { readTree } from "../imports/tree.js";
import { isDraft, isSettings } from "../state/draft.js";
import { isRecord, type Work } from "../state/work.js";
import { MOST_BYTES } from "./link.js";

const MOST_COMPONENTS = 5000;

export function openWork(context: Context, work: Work, name: string): void {
  context.store.open(work);
  context.notify([
    `Opened ${name}. `,
    button("Go back to the previous study", () => context.store.undo(), { class: "link" }),
  ]);
}

export function refuse(context: Context, what: string, thrown: unknown): void {
  const { path, message } = asRelboundError(thrown);
  context.notify(`${what} was not opened. ${path && `At ${path}: `}${message}`, true);
}

/** A study that was saved half-finished opens too, and its errors then show at their fields. */
export async function readStudy(client: Client, content: string | Uint8Array): Promise<Work["study"]> {
  try {
    return await client.readStudy(content);
  } catch (error) {
    if (!["wrong-type", "missing-value"].includes(asRelboundError(error).code)) throw error;
    const draft: unknown = await new Response(content as BodyInit).json().catch(() => undefined);
    if (isDraft(draft) && draft.components.length <= MOST_COMPONENTS) return draft;
    throw error;
  }
}

/** Checks the envelope that links, messages and downloaded pages share. */
export async function readWork(client: Client, envelope: unknown): Promise<Work> {
  const { version = 1, study, settings = {} } = isRecord(envelope) ? envelope : ({} as Record<string, unknown>);
  if (version !== 1)
    throw new RelboundError({
      code: "newer-version",
      path: "",
      message: "It was made by a newer version of Relbound. Open it with the latest one.",
    });
  if (!isSettings(settings) || study === undefined)
    throw new RelboundError({
      code: "wrong-type",
      path: "",
      message: "It does not hold a Relbound study. Ask for it again.",
    });
  return { study: await readStudy(client, JSON.stringify(study)), settings };
}

/** Studies and fault trees open; anything else is taken for a table. */
export async function openFile(context: Context, file: File, target: Target = {}): Promise<void> {
  try {
    if (file.size > MOST_BYTES)
      throw new RelboundError({
        code: "limit",
        path: "",
        message: "It is larger than 50 MB. Save only the data needed.",
      });
    const bytes = new Uint8Array(await file.arrayBuffer());
    const kind = fileKind(file.name, bytes);
    if (kind === "table") return importTable(context, bytes, file.name, target);
    const study = await (kind === "study" ? readStudy(context.client, bytes) : readTree(context, bytes, file.name));
    if (study) openWork(context, { study, settings: {} }, file.name);
  } catch (error) {
    refuse(context, file.name, error);
  }
}

export function pickFile({ root }: Context, use: (file: File) => unknown): void {
  const finish = () => {
    const file = picker.files?.[0];
    picker.remove();
    if (file) use(file);
  };
  const picker: HTMLInputElement = h("input", { type: "file", hidden: true, onchange: finish, oncancel: finish });
  root.append(picker);
  picker.click();
}

export function acceptDrops(context: Context): void {
  const { root } = context;
  root.addEventListener("dragover", (event) => event.dataTransfer?.types.includes("Files") && event.preventDefault());
  root.addEventListener("drop", (event) => {
    const files = [...(event.dataTransfer?.files ?? [])];
    if (!files[0]) return;
    event.preventDefault();
    if (files.length > 1) context.notify("Several files were dropped. Drop one at a time.", true);
    else void openFile(context, files[0], targetAt(event.target as HTMLElement));
  });
}

/** Whether pasted text is more than one cell. */
export function isRange(text: string): boolean {
  return /[\t\r\n]/.test(text.trim());
}

/** Cells pasted anywhere but into a text of the user's own go to the importer. */
export function acceptPastes(context: Context): void {
  const { root } = context;
  (root.getRootNode() === document ? document : root).addEventListener("paste", (event) => {
    const [target, text] = [
      event.target instanceof HTMLElement ? event.target : root,
      (event as ClipboardEvent).clipboardData?.getData("text/plain") ?? "",
    ];
    const isText = target.closest("textarea, input[type=text]") && !target.closest("[data-index]");
    if (event.defaultPrevented || isText || root.querySelector("dialog") || !isRange(text)) return;
    event.preventDefault();
    importTable(context, text, "pasted cells", targetAt(target));
  });
}

/** The component, and the part of it, that an element belongs to. */
export function targetAt(element: HTMLElement): Target {
  const index = element.closest<HTMLElement>("[data-index]")?.dataset.index;
  return {
    index: index === undefined ? undefined : Number(index),
    content: element.closest<HTMLElement>("[data-content]")?.dataset.content as Target["content"],
  };
}

/** Offers the worked example for a view. */
export function exampleButton(context: Context, view: string): Child {
  const example = Object.values(EXAMPLES)
    .flat()
    .find((each) => each.view === view);
  return (
    example &&
    button("Open a worked example", () => openWork(context, example, example.study.title ?? "the example"), {
      class: "link",
    })
  );
}
