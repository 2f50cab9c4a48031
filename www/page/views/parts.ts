// Small pieces that the views share.

import type { RelboundError } from "../../api/errors.js";
import type { Detail, Warning } from "../../generated/types.js";
import type { Context } from "../context.js";
import { button, type Child, fill, h } from "../dom.js";
import { markError } from "../editor/remarks.js";
import { figure, withLabels } from "../format.js";
import { type Goal, goalWords } from "../headline.js";
import type { Task } from "../state/task.js";
import { plainTable } from "./table.js";

export interface View {
  name: string;
  element: HTMLElement;
  /** Called after every change, so that a hidden view can drop its result and a shown one can compute. */
  refresh(isShown: boolean): void;
  /** The view's part of the report, if it has a result for the current study. */
  report(): Promise<Child> | Child;
}

export function warningList(warnings: Warning[]): Child {
  return (
    warnings.length > 0 &&
    h(
      "ul",
      { class: "warnings", "aria-label": "Warnings" },
      warnings.map(({ message }) => h("li", {}, withLabels(message))),
    )
  );
}

export function facts(...entries: ([Child, Child] | false | undefined)[]): HTMLElement {
  return h(
    "dl",
    { class: "facts" },
    entries.map((entry) => entry && h("div", {}, h("dt", {}, entry[0]), h("dd", {}, entry[1]))),
  );
}

export function badge(tone: "good" | "bad" | "plain", label: string): HTMLElement {
  return h("span", { class: `badge ${tone}` }, label);
}

export function goalBadge(goal: Goal, isBrief = false): HTMLElement {
  const brief = { met: goal.isPredicted ? "Predicted" : "Met", missed: "Missed", unshown: "Not shown" }[goal.verdict];
  const element = badge(
    goal.verdict === "met" ? "good" : "bad",
    `${goal.verdict === "met" ? "✓" : "✕"} ${isBrief ? brief : goalWords(goal)}`,
  );
  if (isBrief) element.title = goalWords(goal);
  return element;
}

export function detailTable(title: string, details: Detail[]): Child {
  const rows = details.map(({ name, value, component }) => [
    component === undefined ? name : `${component}: ${name}`,
    figure(value, 7),
  ]);
  return rows.length > 0 && plainTable(title, { heads: ["Quantity", "Value"], rows });
}

export function problem(context: Context, error: RelboundError): HTMLElement {
  const index = /^components\[(\d+)\]/.exec(error.path)?.[1];
  const name = index === undefined ? "" : context.store.study.components[Number(index)]?.name;
  const where = name && !error.message.includes(name) && h("strong", {}, `${name}: `);
  return h(
    "p",
    { class: "problem" },
    where,
    withLabels(error.message),
    " ",
    error.path && button("Show me", () => context.reveal(error), { class: "link screen-only" }),
  );
}

/** Keeps an element in step with a task: dimmed while it reruns, then its result or its error. `controls` holds its fields. */
export function outputOf<Result>(
  context: Context,
  task: Task<Result>,
  draw: (result: Result) => Child,
  controls?: Element,
): HTMLElement {
  const output = h("div", { class: "stack" });
  task.subscribe((status) => {
    const isStale = status.is === "running" && status.partial === undefined;
    output.classList.toggle("stale", isStale);
    output.setAttribute("aria-busy", String(status.is === "running"));
    if (controls) markError(controls, status.is === "failed" ? status.error : undefined);
    if (status.is === "done") fill(output, draw(status.result));
    else if (status.is === "failed") fill(output, problem(context, status.error));
    else if (status.is === "idle") fill(output);
    else if (status.partial !== undefined && status.partial !== shown) fill(output, draw(status.partial));
    shown = status.is === "running" ? status.partial : undefined;
  });
  let shown: Result | undefined;
  return output;
}

/** A button that starts a long task, with its progress bar and Cancel. */
export function runControls<Result>(task: Task<Result>, label: string, style = "primary"): HTMLElement {
  const [bar, note] = [
    h("progress", { hidden: true, "aria-label": `${label}: progress` }),
    h("span", { class: "muted", role: "status" }),
  ];
  const start = button(label, () => (task.status.is === "running" ? task.stop("cancelled") : task.start()), {
    class: style,
  });
  const notes = { cancelled: "Cancelled.", outdated: "The inputs changed, so the last result was cleared." };
  task.subscribe((status) => {
    start.textContent = status.is === "running" ? "Cancel" : label;
    bar.hidden = status.is !== "running";
    if (status.is === "running" && status.share !== undefined) bar.value = status.share;
    else bar.removeAttribute("value");
    note.textContent = status.is === "idle" && status.because ? notes[status.because] : "";
  });
  return h("div", { class: "actions" }, start, bar, note);
}

/** Controls that are redrawn whenever the work changes other than by typing. */
export function controlsOf({ store }: Context, draw: () => Child): HTMLElement {
  const element = h("div", { class: "stack" }, draw());
  store.subscribe((change) => change === "typed" || fill(element, draw()));
  return element;
}
