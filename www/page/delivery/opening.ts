// Opens studies, links, files and examples. What was open before is always one Undo away.

import type { Client } from "../../api/client.js";
import { asRelboundError, RelboundError } from "../../api/errors.js";
import type { Context } from "../context.js";
import { button, type Child, h } from "../dom.js";
import { EXAMPLES } from "../examples.js";
import { fileKind, withFileName } from "../imports/merging.js";
import { importTable, type Target } from "../imports/table.js";
import { readTree } from "../imports/tree.js";
import { isDraft, isSettings } from "../state/draft.js";
import { migrated } from "../state/stored.js";
import { blankWork, isRecord, type Work } from "../state/work.js";
import { MOST_BYTES } from "./link.js";
import { EMBEDDED_WORK } from "./shell.js";

const MOST_COMPONENTS = 5000;

export function openWork(context: Context, work: Work, name: string): void {
  context.store.open(work);
  context.notify([
    `Opened ${name}. `,
    button("Go back to the previous study", () => context.store.undo(), { class: "link" }),
  ]);
}

/** So that no other study's answer can be taken for its own. The study before it is one Undo away. */
export function refuseInPlace(context: Context, what: string, thrown: unknown, blank = blankWork()): void {
  context.store.open(blank);
  refuse(context, what, thrown);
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
  return migrated({ study: await readStudy(client, JSON.stringify(study)), settings });
}

/** The work inside an offline copy, of this release or an earlier one. Its script is not run. */
function workInside(bytes: Uint8Array): string | undefined {
  if (!/^<!doctype html/i.test(new TextDecoder().decode(bytes.subarray(0, 20)))) return undefined;
  const page = new DOMParser().parseFromString(new TextDecoder().decode(bytes), "text/html");
  return page.getElementById(EMBEDDED_WORK)?.textContent ?? undefined;
}

/** Studies and fault trees open; anything else is taken for a table. Several files must be one Open-PSA model. */
export async function openFiles(context: Context, chosen: File[], target: Target = {}): Promise<void> {
  const [name, { client }] = [chosen.map((file) => file.name).join(", "), context];
  const refusal = (code: string, message: string) => new RelboundError({ code, path: "", message });
  try {
    if (chosen.reduce((sum, { size }) => sum + size, 0) > MOST_BYTES)
      throw refusal("limit", "It is larger than 50 MB. Save only the data needed.");
    const files = await Promise.all(
      chosen.map(async (file) => ({ name: file.name, content: new Uint8Array(await file.arrayBuffer()) })),
    );
    const [kinds, bytes = new Uint8Array()] = [
      files.map((file) => fileKind(file.name, file.content)),
      files[0]?.content,
    ];
    if (files.length > 1 && kinds.some((kind) => kind !== "tree"))
      throw refusal("conflict", "Only the files of one Open-PSA model open together. Open these one at a time.");
    const [[kind = "table"], inside] = [kinds, workInside(bytes)];
    if (inside) return openWork(context, await readWork(client, JSON.parse(inside)), name);
    if (kind === "table") return importTable(context, bytes, name, target);
    const readers = {
      study: () => readStudy(client, bytes),
      tree: () => readTree(context, files),
      galileo: async () => withFileName(await client.readGalileo(bytes), name),
    };
    const study = await readers[kind]();
    if (study) openWork(context, { study, settings: {} }, name);
  } catch (error) {
    refuse(context, name, error);
  }
}

export function pickFiles(context: Context, target?: Target): void {
  const finish = () => {
    const files = [...(picker.files ?? [])];
    picker.remove();
    if (files.length > 0) void openFiles(context, files, target);
  };
  const picker: HTMLInputElement = h("input", {
    type: "file",
    multiple: !target,
    hidden: true,
    onchange: finish,
    oncancel: finish,
  });
  context.root.append(picker);
  picker.click();
}

export function acceptDrops(context: Context): void {
  const { root } = context;
  root.addEventListener("dragover", (event) => event.dataTransfer?.types.includes("Files") && event.preventDefault());
  root.addEventListener("drop", (event) => {
    const files = [...(event.dataTransfer?.files ?? [])];
    if (!files[0]) return;
    event.preventDefault();
    void openFiles(context, files, targetAt(event.target as HTMLElement));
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
    const isText = target.closest("textarea, input[type=text]") && !target.closest("[data-index], [data-evidence]");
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
    evidence: element.closest<HTMLElement>("[data-evidence]")?.dataset.evidence,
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
