// The pass/fail tests of named blocks and of the whole system.

import type { BlockTest } from "../../generated/types.js";
import type { Context } from "../context.js";
import { button, type Child, fill, h, removeButton } from "../dom.js";
import { chooseImport } from "../imports/choosing.js";
import { blankData } from "../kinds/list.js";
import { passFail } from "../kinds/pass-fail.js";
import { isSame, pathText } from "../state/work.js";
import { explain } from "../terms.js";
import { cellField } from "./cell-fields.js";
import { choiceInput, field } from "./fields.js";
import { Pager } from "./pager.js";
import { treeOf } from "./structure-edits.js";

const PAGE_ROWS = 10;

export class BlockTests {
  readonly element = h("section", { class: "card", "data-evidence": "tests", "data-path": "tests" });
  #context: Context;
  #onDrawn: () => void;
  #pager = new Pager(PAGE_ROWS);
  #blocks: string[] = [];

  constructor(context: Context, onDrawn: () => void) {
    [this.#context, this.#onDrawn] = [context, onDrawn];
    context.store.subscribe((change) => {
      if (this.#findBlocks() || change !== "typed") this.#draw();
    });
    this.#findBlocks();
    this.#draw();
  }

  turnTo(path: string): void {
    const index = /^tests\[(\d+)\]/.exec(path)?.[1];
    if (index === undefined) return;
    this.#pager.goTo(Number(index));
    this.#draw();
  }

  /** Gives whether they have changed. The structure is read only for a study that has tests. */
  #findBlocks(): boolean {
    const [{ core, store }, old] = [this.#context, this.#blocks];
    if (store.study.tests) this.#blocks = [...(treeOf(core, store.study.system)?.blocks.keys() ?? [])];
    return !isSame(old, this.#blocks);
  }

  #setTests(change: (tests: BlockTest[]) => BlockTest[]): void {
    const { store } = this.#context;
    const tests = change(store.study.tests ?? []);
    store.set(["tests"], tests.length > 0 ? tests : undefined);
  }

  #line([{ of, data }, index]: [BlockTest, number]): Child {
    const context = this.#context;
    const [path, name] = [["tests", index], `test ${index + 1}`];
    // A name that the structure has lost stays in the menu, with its error under it.
    const blocks = [...new Set([...this.#blocks, ...(of === undefined ? [] : [of])])];
    const choices: [string, string][] = [
      ["", "The whole system"],
      ...blocks.map((block): [string, string] => [block, block]),
    ];
    const remove = () => this.#setTests((tests) => tests.filter((_, other) => other !== index));
    const cells = data.kind === "pass-fail" ? Object.values(passFail.forms[0].cells(context.store.study)) : [];
    return h(
      "div",
      { class: "fields", "data-path": pathText(path) },
      field(`Test ${index + 1} is of`, choiceInput(context.store, [...path, "of"], choices), undefined, "wide"),
      cells.map((cell) => cellField(context, path, cell, name)),
      removeButton(name, remove),
    );
  }

  #draw(): void {
    const context = this.#context;
    const { tests = [] } = context.store.study;
    const add = () => {
      this.#pager.goTo(tests.length);
      this.#setTests((now) => [...now, { data: blankData("pass-fail") }]);
      this.element.querySelector<HTMLElement>(`[data-path="tests[${tests.length}].data.trials"]`)?.focus();
    };
    const hint =
      tests.length > 0 && this.#blocks.length === 0 && "To test an assembly, group and name it in the diagram.";
    fill(
      this.element,
      h("div", { class: "heading" }, h("h2", {}, "Tests of assemblies and the system"), explain("higher tests")),
      this.#pager.page(tests).map((entry) => this.#line(entry)),
      this.#pager.controls(tests.length, "tests", () => this.#draw()),
      h(
        "div",
        { class: "actions" },
        button("Add a test", add),
        button("Import tests…", () => chooseImport(context, { evidence: "tests" })),
        hint && h("span", { class: "muted" }, hint),
      ),
    );
    this.#onDrawn();
  }
}
