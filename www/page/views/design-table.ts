// A table of per-component settings over a design, shared by the Coverage and Plan views.

import type { Design, DesignComponent, MeanLife } from "../../generated/types.js";
import type { Context } from "../context.js";
import { type Child, fill, h } from "../dom.js";
import { numberSetting } from "../editor/numbers.js";
import { Pager } from "../editor/pager.js";
import { exact, withUnit } from "../format.js";
import type { Column } from "../kinds/kind.js";
import { withStandInTime } from "../state/questions.js";
import { Task } from "../state/task.js";
import { pathText, resultInputs, type Settings, valueAt, withValue } from "../state/work.js";
import { problem } from "./parts.js";

/** As the core names the system's trials in a plan. */
export const WHOLE_SYSTEM = "whole system";

/** The components, and then each test of a block as if it were one more. */
export function rowsOf({ components, tests = [] }: Design): DesignComponent[] {
  return [
    ...components,
    ...tests.map(({ of, ...test }) => ({ ...test, name: of ?? WHOLE_SYSTEM, kind: "pass-fail" as const })),
  ];
}

export function withRows(design: Design, change: (row: DesignComponent) => DesignComponent): Design {
  const [rows, { length }] = [rowsOf(design).map(change), design.components];
  const tests = design.tests?.map(({ of }, index) => {
    const { name: _, kind: __, ...test } = rows[length + index] as DesignComponent;
    return { ...test, of };
  });
  return { ...design, components: rows.slice(0, length), tests };
}

export class DesignTable {
  readonly element = h("div", { class: "stack" });
  readonly task: Task<Design>;
  #context: Context;
  #prefix: string;
  #columns: () => Column[];
  #describe?: (component: DesignComponent) => string;
  #pager = new Pager(15);

  /** The user's entries are kept as settings under `prefix`, by component name. */
  constructor(
    context: Context,
    prefix: "coverage" | "plan",
    columns: () => Column[],
    describe?: (component: DesignComponent) => string,
    standIn?: () => Promise<MeanLife | undefined>,
  ) {
    const { store, client } = context;
    [this.#context, this.#prefix, this.#columns, this.#describe] = [context, prefix, columns, describe];
    const buysSystemTrials = () => store.settings[`${prefix}.system`] === true;
    this.task = new Task(
      () => [...resultInputs(store.study), buysSystemTrials()],
      async ({ signal }) => {
        const timed = withStandInTime(store.study, await standIn?.());
        const design = await client.designFromStudy(timed, { forPlanning: prefix === "plan", signal });
        const { tests = [] } = design;
        return buysSystemTrials() && tests.every(({ of }) => of !== undefined)
          ? { ...design, tests: [...tests, {}] }
          : design;
      },
    );
    this.task.subscribe(() => this.#draw());
    store.subscribe((change) => change === "typed" || this.#draw());
  }

  /** The study's design with the user's entries in place. */
  async design(): Promise<Design> {
    const design = await this.task.settled();
    if (!design) throw this.task.status.is === "failed" ? this.task.status.error : new Error("the study changed");
    const entered = (component: DesignComponent) =>
      this.#columns().reduce((result, column) => {
        const value = column.appliesTo(component)
          ? this.#context.store.settings[this.#key(component, column)]
          : undefined;
        return value === undefined ? result : withValue(result, column.path, value);
      }, component);
    return withRows(design, entered);
  }

  /** The settings without the user's entries. */
  cleared(): Settings {
    return Object.fromEntries(
      Object.entries(this.#context.store.settings).filter(([key]) => !key.startsWith(`${this.#prefix}.of `)),
    );
  }

  #key({ name }: DesignComponent, { path }: Column): string {
    return `${this.#prefix}.of ${name}: ${pathText(path)}`;
  }

  #draw(): void {
    const { status } = this.task;
    this.element.classList.toggle("stale", status.is === "running");
    if (status.is === "failed") fill(this.element, problem(this.#context, status.error));
    if (status.is !== "done") return;
    const { mission, components } = status.result;
    const isStandIn = mission && this.#context.store.study.mission?.time === undefined;
    const note =
      isStandIn && h("p", { class: "muted" }, `Reliabilities are at ${withUnit(exact(mission.time ?? 1), mission)}.`);
    fill(this.element, note, this.#table(rowsOf(status.result), components.length));
  }

  #table(components: DesignComponent[], firstTest: number): Child {
    const columns = this.#columns().filter((column) => components.some(column.appliesTo));
    const cell = (component: DesignComponent, index: number, column: Column) => {
      const [key, fitted] = [this.#key(component, column), valueAt(component, column.path)];
      const placeholder =
        typeof fitted === "number"
          ? String(Number(fitted.toPrecision(column.path[0] === "reliability" && fitted > 0.999 ? 8 : 5)))
          : column.placeholder;
      const attributes = {
        placeholder,
        "aria-label": `${column.label} of ${component.name}`,
        "data-path": pathText([
          ...(index < firstTest ? ["components", index] : ["tests", index - firstTest]),
          ...column.path,
        ]),
      };
      return numberSetting(this.#context, key, column.measure ?? "number", attributes);
    };
    const line = ([component, index]: [DesignComponent, number]) =>
      h(
        "tr",
        {},
        h(
          "th",
          { scope: "row" },
          component.name,
          this.#describe && h("span", { class: "role muted" }, this.#describe(component)),
        ),
        columns.map((column) => h("td", {}, column.appliesTo(component) && cell(component, index, column))),
      );
    const head = h(
      "tr",
      {},
      ["Component", ...columns.map(({ label }) => label)].map((label) => h("th", { scope: "col" }, label)),
    );
    return [
      h(
        "div",
        { class: "table-box" },
        h(
          "table",
          { class: "inputs filled" },
          h("thead", {}, head),
          h("tbody", {}, this.#pager.page(components).map(line)),
        ),
      ),
      this.#pager.controls(components.length, `components of the ${this.#prefix}`, () => this.#draw()),
    ];
  }
}

/** The chance of failure, in whichever of its three forms the design uses. */
export function truthColumns(adjective: string): Column[] {
  const column = (label: string, key: "reliability" | "unreliability" | "rate"): Column => ({
    label: `${adjective} ${label}`,
    path: [key],
    measure: key === "rate" ? "rate" : "probability",
    appliesTo: (part) => part[key] !== undefined,
  });
  return [column("reliability", "reliability"), column("1 − R", "unreliability"), column("rate", "rate")];
}
