// The dialogs that get work out of the page: link, embed, report, summary, offline file, and recent work.

import { notices } from "../../generated/notices.js";
import type { Context } from "../context.js";
import { button, type Child, fill, h, select } from "../dom.js";
import { field } from "../editor/fields.js";
import { counted, exact } from "../format.js";
import type { Autosave } from "../state/autosave.js";
import { envelopeOf } from "../state/work.js";
import { dialog } from "../views/dialog.js";
import { linkTo, SAFE_LENGTH } from "./link.js";
import { openWork } from "./opening.js";
import { fileName, offerText, selectableText } from "./saving.js";
import { singleFile } from "./shell.js";

/** The page's own script, from which it can write itself out. */
export interface Source {
  script: string;
  hash: string;
}

function linkWarnings(link: string): Child {
  const warnings = [
    link.length > SAFE_LENGTH &&
      `This link has ${exact(link.length)} characters. Past ${exact(SAFE_LENGTH)}, some mail programs and wikis cut it short; send the study as a file instead.`,
    !/^https?:/.test(link) &&
      "This page is not on a web host, so the link works only where this file has the same path. Use the offline copy to send it to others.",
  ].filter(Boolean);
  return (
    warnings.length > 0 &&
    h(
      "ul",
      { class: "warnings" },
      warnings.map((warning) => h("li", {}, warning)),
    )
  );
}

export async function shareDialog(context: Context): Promise<void> {
  const work = context.store.whole;
  const [link, snippet] = [await linkTo(location.href, work), h("div", { class: "stack" })];
  const embed = async (kind: string) => {
    const src = await linkTo(location.href, work, { isCompact: true, isReadOnly: kind === "read-only" });
    const quoted = (text: string) => text.replace(/[&<>"'\r\n]/g, (sign) => `&#${sign.charCodeAt(0)};`);
    const frame = `<iframe src="${quoted(src).replaceAll("&#38;", "&amp;")}" title="${quoted(work.study.title ?? "Relbound")}" width="100%" height="760" allow="clipboard-write" sandbox="allow-scripts allow-downloads allow-popups allow-popups-to-escape-sandbox"></iframe>`;
    fill(
      snippet,
      selectableText("Embed snippet", frame),
      selectableText("Or only its address, for a macro that asks for one", src, 1),
    );
  };
  await embed("read-only");
  dialog(context, "Share or embed", [
    h(
      "p",
      {},
      "The link holds the whole study, its alternatives and its settings. Anyone who has it can read them; nothing is stored on a server.",
    ),
    selectableText("Link", link),
    linkWarnings(link),
    field(
      "Embed in a page as",
      select(
        [
          ["read-only", "A read-only view"],
          ["editable", "An editable view"],
        ],
        "read-only",
        embed,
      ),
    ),
    snippet,
  ]);
}

export async function offlineDialog(context: Context, source: Source): Promise<void> {
  const [work, { script }] = [context.store.whole, source];
  // While a host is being updated, its page may state another script's hash. Only a secure page can work it out.
  const digest = await crypto.subtle?.digest("SHA-256", new TextEncoder().encode(script));
  const hash = digest ? btoa(String.fromCharCode(...new Uint8Array(digest))) : source.hash;
  const save = (name: string, embedded?: unknown) => () =>
    offerText(context, name, "text/html", singleFile(script, hash, embedded));
  dialog(context, "Offline copy", [
    h("p", {}, "Saves this whole calculator as one HTML file. It opens from a disk and needs no network."),
    h(
      "div",
      { class: "actions" },
      button("With this study inside", save(fileName(work.study.title, "html"), envelopeOf(work)), {
        class: "primary",
      }),
      button("Calculator only", save("relbound.html")),
    ),
  ]);
}

export function licencesDialog(context: Context): void {
  dialog(context, "Licences", h("pre", { class: "licences", tabindex: 0 }, notices)).classList.add("wide");
}

export function recentDialog(context: Context, autosave: Autosave): void {
  const list = h("div", { class: "stack" });
  const box = dialog(context, "Recent work", [
    h(
      "p",
      {},
      "Every study that you edit is kept in this browser. Safari deletes them after seven days of use with no visit here, and any browser may when its disk is full or its data is cleared. Use Save for work that must last.",
    ),
    list,
  ]);
  const draw = () => {
    const lines = autosave.entries().map(({ key, savedAt, work }) => {
      const name = work ? (work.study.title ?? "Untitled") : "Damaged, or saved by a newer version of Relbound";
      const open = () => {
        box.close();
        if (work) openWork(context, work, name);
      };
      const remove: HTMLButtonElement = button(
        "Delete",
        () => {
          if (remove.textContent === "Delete") remove.textContent = "Really delete?";
          else [autosave.remove(key), draw()];
        },
        { "data-once": true },
      );
      const about = h(
        "span",
        { class: "role muted" },
        work && `${counted(work.study.components.length, "component")}, `,
        new Date(savedAt).toLocaleString(),
      );
      return h(
        "div",
        { class: "heading spread" },
        h("span", {}, name, about),
        h(
          "span",
          { class: "actions" },
          button("Open", open, { disabled: !work, "aria-label": `Open ${name}` }),
          remove,
        ),
      );
    });
    fill(list, lines.length > 0 ? lines : h("p", { class: "muted" }, "Nothing has been edited yet."));
  };
  draw();
}
