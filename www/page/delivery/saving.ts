// Hands files and text to the user, also where downloads and the clipboard are blocked.

import { asRelboundError } from "../../api/errors.js";
import type { Context } from "../context.js";
import { button, type Child, h } from "../dom.js";
import { field } from "../editor/fields.js";
import { withLabels } from "../format.js";
import { dialog } from "../views/dialog.js";

/** A frame's host can block downloads without a sign, so there the content is always shown too. */
// The command loads this too, with the kinds of evidence, and has no window.
export const isFramed: boolean = typeof window !== "undefined" && window.parent !== window;

export function fileName(title: string | undefined, extension: string): string {
  const words = (title ?? "").toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? ["study"];
  return `${words.join("-").slice(0, 60)}.${extension}`;
}

export function download(name: string, content: Blob): void {
  const url = URL.createObjectURL(content);
  h("a", { href: url, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(url), 60_000);
}

export function selectableText(label: string, text: string, rows = 3): Child {
  const area: HTMLTextAreaElement = h(
    "textarea",
    { readonly: true, rows, class: "code", onfocus: () => area.select() },
    text.replace(/^\ufeff/, ""),
  );
  const outcome = h("span", { class: "muted", role: "status" });
  const copy = async () => {
    try {
      await navigator.clipboard.writeText(area.value);
      outcome.textContent = "Copied.";
    } catch {
      area.focus();
      outcome.textContent = "The clipboard is blocked here. The text is selected: copy it with Ctrl+C or ⌘C.";
    }
  };
  return [
    field(label, area),
    h("div", { class: "actions" }, button("Copy", copy, { "aria-label": `Copy: ${label}` }), outcome),
  ];
}

export function offerText(context: Context, name: string, type: string, text: string): void {
  download(name, new Blob([text], { type }));
  if (isFramed)
    dialog(context, name, [
      h("p", {}, `If no download began, copy this text and save it as ${name}.`),
      selectableText("Content", text, 10),
    ]);
}

export async function exportTree(context: Context): Promise<void> {
  const { study } = context.store;
  try {
    offerText(context, fileName(study.title, "xml"), "application/xml", await context.client.writeOpenPsa(study));
    if (study.tests?.length)
      context.notify(
        "A fault tree cannot hold tests of blocks or of the system, so its estimate is not this study's.",
        true,
      );
  } catch (thrown) {
    context.notify(`It was not exported. ${withLabels(asRelboundError(thrown).message)}`, true);
  }
}
