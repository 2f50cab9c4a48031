// The dialogs that get work out of the page: link, embed, report, summary, offline file, and recent work.

import type { Context } from "../context.js";
import { button, type Child, fill, h, select } from "../dom.js";
import { field } from "../editor/fields.js";
import { counted, exact } from "../format.js";
import type { Autosave } from "../state/autosave.js";
import { isMeanLifeOnly, wantsMeanLife } from "../state/questions.js";
import { dialog } from "../views/dialog.js";
import type { Workspace } from "../workspace.js";
import { offerPng, offerSvg } from "./images.js";
import { linkTo, SAFE_LENGTH } from "./link.js";
import { openWork } from "./opening.js";
import { reportFile, reportOf } from "./report.js";
import { fileName, isFramed, offerText, selectableText } from "./saving.js";
import { singleFile } from "./shell.js";
import { markdown, type Summary, summaryImage } from "./summary.js";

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
  const { work } = context.store;
  const [link, snippet] = [await linkTo(location.href, work), h("div", { class: "stack" })];
  const embed = async (kind: string) => {
    const src = await linkTo(location.href, work, { isCompact: true, isReadOnly: kind === "read-only" });
    const quoted = (text: string) => text.replace(/[&<>"'\r\n]/g, (sign) => `&#${sign.charCodeAt(0)};`);
    const frame = `<iframe src="${quoted(src).replaceAll("&#38;", "&amp;")}" title="${quoted(work.study.title ?? "Relbound")}" width="100%" height="760" sandbox="allow-scripts allow-downloads allow-popups allow-popups-to-escape-sandbox"></iframe>`;
    fill(snippet, selectableText("Embed snippet", frame));
  };
  await embed("read-only");
  dialog(context, "Share or embed", [
    h(
      "p",
      {},
      "The link holds the whole study and its settings. Anyone who has it can read them; nothing is stored on a server.",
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

/** Nothing, unless every bound that the headline should give is there. */
async function summaryOf(workspace: Workspace): Promise<Summary | undefined> {
  const { context, answer, bound, methods } = workspace;
  const [found, meanLife] = [await answer.settled(), await workspace.meanLife.settled()];
  const curve = (await bound.settled())?.curve;
  const { work } = context.store;
  const result = found && !isMeanLifeOnly(work) ? { ...found, curve } : undefined;
  if (!(result || isMeanLifeOnly(work)) || (wantsMeanLife(work) && !meanLife)) return undefined;
  const method = methods.find(({ id }) => id === result?.method);
  return {
    study: work.study,
    result,
    exact: result && (await workspace.exact.settled()),
    meanLife,
    method,
    correction: work.settings.correction,
  };
}

function print(root: HTMLElement, article: HTMLElement): void {
  const sheet = h("div", { class: "relbound printed", "data-theme": "light" }, article);
  root.after(sheet);
  addEventListener("afterprint", () => sheet.remove(), { once: true });
  window.print();
}

export async function reportDialog(workspace: Workspace): Promise<void> {
  const { context } = workspace;
  const body = h("div", { class: "stack" }, h("p", { role: "status" }, "Preparing…"));
  dialog(context, "Report", body);
  const summary = await summaryOf(workspace);
  if (!summary) {
    fill(
      body,
      h("p", { class: "problem" }, "There is no answer to report yet. Close this and put the marked field right."),
    );
    return;
  }
  const { title } = summary.study;
  const article = await reportOf(workspace, summary);
  const canPrint = !isFramed && context.root.getRootNode() === document;
  const save = () =>
    offerText(context, fileName(`${title ?? "reliability"} report`, "html"), "text/html", reportFile(article, title));
  const image = (label: string, offer: typeof offerSvg) =>
    button(label, () => offer(context, `${title ?? "Reliability"} summary`, summaryImage(summary)));
  fill(
    body,
    h(
      "p",
      {},
      "The report holds the inputs, diagram, assumptions, method, results and warnings. A comparison, coverage check or plan is included if you have run it for this study.",
    ),
    h(
      "div",
      { class: "actions" },
      button("Download report", save, { class: "primary" }),
      canPrint && button("Print report", () => print(context.root, article)),
    ),
    h("h3", { class: "divided" }, "For a wiki that allows no frames"),
    selectableText("Markdown summary", markdown(summary), 6),
    h("div", { class: "actions" }, image("Summary image, PNG", offerPng), image("Summary image, SVG", offerSvg)),
  );
}

export function offlineDialog(context: Context, { script, hash }: Source): void {
  const { work } = context.store;
  const save = (name: string, embedded?: unknown) => () =>
    offerText(context, name, "text/html", singleFile(script, hash, embedded));
  dialog(context, "Offline copy", [
    h("p", {}, "Saves this whole calculator as one HTML file. It opens from a disk and needs no network."),
    h(
      "div",
      { class: "actions" },
      button("With this study inside", save(fileName(work.study.title, "html"), { version: 1, ...work }), {
        class: "primary",
      }),
      button("Calculator only", save("relbound.html")),
    ),
  ]);
}

export function recentDialog(context: Context, autosave: Autosave): void {
  const list = h("div", { class: "stack" });
  const box = dialog(context, "Recent work", [
    h("p", {}, "Every study that you edit is kept in this browser until you delete it here."),
    list,
  ]);
  const draw = () => {
    const lines = autosave.entries().map(({ key, savedAt, work }) => {
      const name = work ? (work.study.title ?? "Untitled") : "Damaged, or saved by a newer version of Relbound";
      const open = () => {
        box.close();
        if (work) openWork(context, work, name);
      };
      const remove: HTMLButtonElement = button("Delete", () => {
        if (remove.textContent === "Delete") remove.textContent = "Really delete?";
        else [autosave.remove(key), draw()];
      });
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
