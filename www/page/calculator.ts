// Puts the calculator together inside one element. The page and <relbound-calculator> both use it.

import type { RelboundError } from "../api/errors.js";
import { version } from "../generated/constants.js";
import type { Analysis, MeanLife, MethodInfo } from "../generated/types.js";
import type { Context } from "./context.js";
import { licencesDialog } from "./delivery/dialogs.js";
import type { Presentation } from "./delivery/link.js";
import { acceptDrops, acceptPastes } from "./delivery/opening.js";
import { evidenceText } from "./delivery/summary.js";
import { button, type Child, fill, h } from "./dom.js";
import { Editor } from "./editor/editor.js";
import { markError } from "./editor/remarks.js";
import { BackgroundCheck } from "./state/background-check.js";
import { Checks } from "./state/checks.js";
import { Comparison } from "./state/comparison.js";
import { type Importance, importanceTask } from "./state/importance.js";
import { isMeanLifeOnly } from "./state/questions.js";
import { Selection } from "./state/selection.js";
import { Store } from "./state/store.js";
import type { Status, Task } from "./state/task.js";
import type { Work } from "./state/work.js";
import base from "./styles/base.css";
import controls from "./styles/controls.css";
import editing from "./styles/editing.css";
import layout from "./styles/layout.css";
import report from "./styles/report.css";
import results from "./styles/results.css";
import { type Page, toolbar } from "./toolbar.js";
import { alternativesCard } from "./views/alternatives.js";
import { answerCard, answerTask, exactTask, meanLifeTask } from "./views/answer.js";
import { boundView } from "./views/bound.js";
import { compareView } from "./views/compare.js";
import { coverageView } from "./views/coverage.js";
import { diagramFigure } from "./views/diagram.js";
import { lifeView } from "./views/life.js";
import { outputOf } from "./views/parts.js";
import { planView } from "./views/plan.js";
import { repairView } from "./views/repair.js";
import { titledTable } from "./views/table.js";
import { Tabs } from "./views/tabs.js";
import { ticker } from "./views/ticker.js";
import { verdictLine } from "./views/verdict.js";
import type { Workspace } from "./workspace.js";

/** A constructed sheet needs no `style-src` in the host's policy. */
export function styleSheet(): CSSStyleSheet {
  const sheet = new CSSStyleSheet();
  sheet.replaceSync([base, controls, layout, results, editing, report].join(""));
  return sheet;
}

export class Calculator implements Workspace {
  readonly context: Context;
  readonly methods: MethodInfo[];
  readonly answer: Task<Analysis>;
  readonly exact: Task<Analysis | undefined>;
  readonly meanLife: Task<MeanLife | undefined>;
  readonly bound: Task<Analysis>;
  readonly comparison: Comparison;
  readonly editor: Editor;
  readonly tabs: Tabs;
  #importance: Task<Importance | undefined>;
  #check?: BackgroundCheck;
  #notice = h("div", { role: "status", class: "notice-area" });

  constructor(
    root: HTMLElement,
    { client, core }: Pick<Context, "client" | "core">,
    work: Work,
    presentation: Presentation,
    page?: Page,
  ) {
    const [store, methods] = [new Store(work), core.methods()];
    const { isCompact, isReadOnly } = presentation;
    const context: Context = {
      store,
      client,
      core,
      selection: new Selection(),
      checks: new Checks(),
      root,
      isReadOnly,
      notify: (message, isError) => this.#notify(message, isError),
      reveal: (error) => this.#reveal(error),
    };
    [this.context, this.methods, this.answer] = [context, methods, answerTask(context)];
    this.exact = exactTask(context, this.answer);
    this.meanLife = meanLifeTask(context, this.answer);
    this.comparison = new Comparison(context, this.answer, this.meanLife);
    this.#importance = importanceTask(context, this.answer, this.meanLife);
    this.editor = new Editor(context, this.#importance);
    const bound = boundView(context, this.answer, this.#importance, methods);
    this.bound = bound.task;
    this.tabs = new Tabs(
      [
        bound,
        compareView(context),
        coverageView(context, methods, this.meanLife),
        lifeView(context),
        repairView(context),
        planView(context),
      ].slice(0, isReadOnly ? 1 : undefined),
    );
    const fold = (label: string, body: HTMLElement) => h("details", {}, h("summary", {}, label), body);
    const inputs = isReadOnly
      ? this.#shownInputs()
      : isCompact
        ? fold("Edit the study", this.editor.element)
        : this.editor.element;
    const answer = answerCard(context, this.answer, this.exact, this.meanLife, methods);
    if (!isReadOnly) {
      this.#check = new BackgroundCheck(context, this.answer, this.meanLife, page !== undefined);
      answer.append(verdictLine(this.#check));
    }
    root.classList.toggle("compact", isCompact);
    root.classList.toggle("read-only", isReadOnly);
    fill(
      root,
      toolbar(this, presentation, page),
      this.#notice,
      !isCompact && ticker(answer),
      h(
        page ? "main" : "div",
        { class: "workspace" },
        h("div", { class: "stack headline" }, answer, alternativesCard(context, this.comparison, methods)),
        inputs,
        isCompact ? fold("More results", this.tabs.element) : this.tabs.element,
      ),
      h(
        "footer",
        { class: "muted" },
        `Relbound ${version}. Everything is computed in your browser; no data leaves it. `,
        button("Licences", () => licencesDialog(context), { class: "link" }),
      ),
    );
    if (!isReadOnly) for (const accept of [acceptDrops, acceptPastes]) accept(context);
    for (const task of [this.answer, this.meanLife]) task.subscribe(() => this.#markError());
    store.subscribe(() => this.#refresh());
    // A worker can then find the first answer while the page is laid out.
    this.answer.start(true);
    this.#refresh();
  }

  /** Tells of each outcome of the first bound in the headline. */
  #onHeadline(listener: (status: Status<unknown>) => void): void {
    const tell = (isForMeanLife: boolean) => (status: Status<unknown>) => {
      if (status.is !== "running" && isForMeanLife === isMeanLifeOnly(this.context.core, this.context.store.work))
        listener(status);
    };
    this.answer.subscribe(tell(false));
    this.meanLife.subscribe(tell(true));
  }

  /** Marks the field that stands in the way of the reliability, or else of the mean life. */
  #markError(): void {
    const { store } = this.context;
    const statuses = [
      ...(isMeanLifeOnly(this.context.core, store.work) ? [] : [this.answer.status]),
      this.meanLife.status,
    ];
    const first = statuses.find((status) => status.is !== "done");
    if (first?.is === "running") return;
    this.editor.mark(first?.is === "failed" && store.study.components.length > 0 ? first.error : undefined);
  }

  #refresh(): void {
    fill(this.#notice);
    for (const task of [this.answer, this.exact, this.meanLife, this.#importance, this.comparison.task])
      task.refresh(true);
    this.#check?.task.refresh(true);
    this.tabs.refresh();
  }

  #notify(message: Child, isError = false): void {
    const dismiss = button("×", () => fill(this.#notice), { class: "quiet", "aria-label": "Dismiss" });
    fill(
      this.#notice,
      h(
        "div",
        { class: isError ? "notice problem" : "notice", role: isError && "alert" },
        h("p", {}, message),
        dismiss,
      ),
    );
    if (isError) this.#notice.scrollIntoView({ block: "nearest" });
  }

  /** A setting's field is in one of the views; any other is in the editor. */
  #reveal(error: RelboundError): void {
    const shownFirst = [...this.tabs.views].sort((a, b) => Number(a.element.hidden) - Number(b.element.hidden));
    for (const { name, element } of shownFirst) {
      if (!element.querySelector(`[data-path="${CSS.escape(error.path)}"]`)) continue;
      this.tabs.show(name);
      markError(element, error)?.focus();
      return;
    }
    this.editor.reveal(error);
  }

  #shownInputs(): HTMLElement {
    const { context } = this;
    const evidence = () => {
      const { study } = context.store;
      const rows = study.components.map(({ name, data }) => [name, evidenceText(data, study)]);
      return [
        study.notes && h("p", { class: "muted" }, study.notes),
        titledTable(context, "Test data", { heads: ["Component", "Evidence"], rows, isText: true }),
      ];
    };
    const [diagram, data] = [
      outputOf(context, this.editor.structure.tree, (tree) => tree && diagramFigure(context, tree)),
      h("div", { class: "stack" }),
    ];
    this.#onHeadline((status) => fill(data, status.is === "done" && evidence()));
    return h("section", { class: "card editor" }, h("h2", { class: "unseen" }, "Inputs"), diagram, data);
  }
}
