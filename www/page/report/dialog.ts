// The Report dialog: who signs, what is attached, and the summaries for a wiki.

import { offerPng, offerSvg } from "../delivery/images.js";
import { fileName, isFramed, offerText, selectableText } from "../delivery/saving.js";
import { markdown, type Summary, summaryImage, titleOf } from "../delivery/summary.js";
import { button, type Child, fill, h } from "../dom.js";
import { checkSetting, field, input } from "../editor/fields.js";
import { designName } from "../state/alternatives.js";
import { isMeanLifeOnly, wantsMeanLife } from "../state/questions.js";
import type { Store } from "../state/store.js";
import { structureText } from "../structure/text.js";
import { alternativesTable, linesOf } from "../views/alternatives.js";
import { diagramFigure } from "../views/diagram.js";
import { dialog } from "../views/dialog.js";
import type { Workspace } from "../workspace.js";
import { type Attachment, attachmentsOf } from "./attachments.js";
import { reportFile, reportOf } from "./document.js";
import { assumptions } from "./inputs.js";

/** Nothing, unless every bound that the headline should give is there. */
async function summaryOf(workspace: Workspace): Promise<Summary | undefined> {
  const { context, answer, bound, methods } = workspace;
  const [found, meanLife] = [await answer.settled(), await workspace.meanLife.settled()];
  const curve = (await bound.settled())?.curve;
  const { work, whole, shown } = context.store;
  const result = found && !isMeanLifeOnly(context.core, work) ? { ...found, curve } : undefined;
  if (!(result || isMeanLifeOnly(context.core, work)) || (wantsMeanLife(context.core, work) && !meanLife))
    return undefined;
  return {
    study: work.study,
    structure: structureText(context.core, work.study),
    assumptions: assumptions(context.core, work.study),
    result,
    exact: result && (await workspace.exact.settled()),
    meanLife,
    method: methods.find(({ id }) => id === result?.method),
    correction: work.settings.correction,
    findings: { result: context.checks.worst(work, "reliability"), meanLife: context.checks.worst(work, "mean-life") },
    design: designName(whole.study, shown),
  };
}

function print(root: HTMLElement, article: HTMLElement): void {
  const sheet = h("div", { class: "relbound printed", "data-theme": "light" }, article);
  const finish = () => {
    sheet.remove();
    root.classList.remove("unprinted");
  };
  for (const old of document.querySelectorAll(".printed")) old.remove();
  root.after(sheet);
  root.classList.add("unprinted");
  addEventListener("afterprint", finish, { once: true });
  window.print();
}

const keyOf = ({ title }: Attachment) => `report.with ${title}`;

function tickBox(store: Store, attachment: Attachment): Child {
  const { title, body, isUsual, lack } = attachment;
  if (body) return checkSetting(store, keyOf(attachment), title, isUsual);
  return h("label", { class: "check muted" }, h("input", { type: "checkbox", disabled: true }), `${title} (${lack})`);
}

export async function reportDialog(workspace: Workspace): Promise<void> {
  const { context, editor, comparison, methods } = workspace;
  const { store, root } = context;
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
  const [tree, designs = []] = await Promise.all([editor.structure.tree.settled(), comparison.task.settled()]);
  const attachments = await attachmentsOf(workspace, summary, designs);
  const diagram = tree && [diagramFigure(context, tree), h("pre", {}, tree.text)];
  const alternatives = designs.length > 0 && alternativesTable(linesOf(context, designs, methods), store.shown);
  const remembered = (key: string) =>
    input(store.settings[key], (text) => store.choose(key, text || undefined, true), { "data-path": key });
  const [author, revision, date] = [
    remembered("report.author"),
    remembered("report.revision"),
    input(new Date().toLocaleDateString("en-CA"), () => {}, {}),
  ];
  const article = () =>
    reportOf({
      summary,
      diagram,
      alternatives,
      attachments: attachments.filter((each) => each.body && (store.settings[keyOf(each)] ?? each.isUsual)),
      whole: store.whole.study,
      signature: { author: author.value, revision: revision.value, date: date.value },
    });
  const title = titleOf(summary);
  const save = () => offerText(context, fileName(`${title} report`, "html"), "text/html", reportFile(article(), title));
  const image = (label: string, offer: typeof offerSvg) =>
    button(label, () => offer(context, `${title} summary`, summaryImage(summary)));
  const canPrint = !isFramed && root.getRootNode() === document;
  fill(
    body,
    h(
      "p",
      {},
      `The report gives the claim${summary.design ? ` for “${summary.design}”` : ""}, its diagram, inputs, assumptions and warnings, and a line to sign.`,
    ),
    h(
      "div",
      { class: "fields" },
      field("Author", author, undefined, "wide"),
      field("Revision", revision),
      field("Date", date),
    ),
    h(
      "fieldset",
      { class: "checks wide" },
      h("legend", {}, "Attach"),
      attachments.map((each) => tickBox(store, each)),
    ),
    h(
      "div",
      { class: "actions" },
      button("Download report", save, { class: "primary" }),
      canPrint && button("Print report", () => print(root, article())),
    ),
    h("h3", { class: "divided" }, "For a wiki that allows no frames"),
    selectableText("Markdown summary", markdown(summary), 6),
    h("div", { class: "actions" }, image("Summary image, PNG", offerPng), image("Summary image, SVG", offerSvg)),
  );
}
