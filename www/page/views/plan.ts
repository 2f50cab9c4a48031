// How much to test to demonstrate the goal, and what to test next.

import { RelboundError } from "../../api/errors.js";
import type { DesignComponent, NextOptions, NextTests, Plan, PlanOptions } from "../../generated/types.js";
import type { Context } from "../context.js";
import { exampleButton } from "../delivery/opening.js";
import { h } from "../dom.js";
import { checkSetting, choiceSetting, field } from "../editor/fields.js";
import { numberSetting } from "../editor/numbers.js";
import type { Column } from "../kinds/kind.js";
import { KINDS, kindOf } from "../kinds/list.js";
import { Task } from "../state/task.js";
import { boundOptions, resultInputs, settingsUnder } from "../state/work.js";
import { explain } from "../terms.js";
import { DesignTable, rowsOf, truthColumns, WHOLE_SYSTEM, withRows } from "./design-table.js";
import { controlsOf, outputOf, runControls, type View } from "./parts.js";
import { nextResults, planResults } from "./plan-results.js";

const isTestable = (part: DesignComponent) => kindOf(part).isTested === true;

const COLUMNS: Column[] = [
  ...truthColumns("Expected").map((column) => ({
    ...column,
    appliesTo: (part: DesignComponent) => isTestable(part) && column.appliesTo(part),
  })),
  { label: "Cost each", path: ["cost"], appliesTo: isTestable, placeholder: "1" },
  { label: "At least", path: ["minimum"], appliesTo: isTestable, placeholder: "0" },
  { label: "At most", path: ["maximum"], appliesTo: isTestable, placeholder: "any" },
  ...Object.entries(KINDS).flatMap(([kind, { planColumns = [] }]) =>
    planColumns.map((column) => ({
      ...column,
      appliesTo: (part: DesignComponent) => part.kind === kind && column.appliesTo(part),
    })),
  ),
];

export function planView(context: Context): View {
  const { store, client } = context;
  const table = new DesignTable(
    context,
    "plan",
    () => COLUMNS,
    (part) => kindOf(part).planUnit(part),
  );
  const inputs = () => [...resultInputs(store.study), settingsUnder(store.settings, "plan."), store.settings.seed];
  const isAssured = () => store.settings["plan.mode"] === "assurance";
  const isFresh = () => store.settings["plan.useData"] === false;
  const plan = new Task<Plan>(inputs, async ({ signal, report }) => {
    const { study, settings } = store;
    if (study.goal === undefined)
      throw new RelboundError({
        code: "missing-value",
        path: "goal",
        message: "A plan needs a goal. Enter a reliability goal for the study.",
      });
    const design = await table.design();
    const afresh = (part: DesignComponent) =>
      kindOf(part).isFixedInPlan?.(part)
        ? part
        : { ...part, kind: kindOf(part).plannedAs?.(part) ?? part.kind, data: undefined };
    const aim = (
      isAssured()
        ? { assurance: settings["plan.assurance"] ?? 0.8 }
        : { allowedFailures: settings["plan.allowedFailures"] ?? 0 }
    ) as PlanOptions;
    const options = {
      ...aim,
      goal: study.goal,
      confidence: study.confidence,
      seed: boundOptions(settings).seed,
      signal,
      onProgress: report,
    };
    return client.plan(isFresh() ? withRows(design, afresh) : design, options);
  });
  const next = new Task<NextTests>(inputs, async ({ signal, report }) => {
    // Only a test that the study has can be run again.
    const isTested = store.study.tests?.some(({ of }) => of === undefined);
    const components = rowsOf(await table.design()).filter(({ name }) => name !== WHOLE_SYSTEM || isTested);
    const costs: NextOptions["costs"] = Object.fromEntries(
      components.flatMap(({ name, cost }) => (cost === undefined ? [] : [[name, cost]])),
    );
    return client.nextTests(store.study, {
      costs,
      seed: boundOptions(store.settings).seed,
      signal,
      onProgress: report,
    });
  });
  const aims = controlsOf(context, () => [
    h(
      "div",
      { class: "fields" },
      field(
        "The plan must pass",
        choiceSetting(store, "plan.mode", [
          ["", "with a number of failures allowed"],
          ["assurance", "with a stated chance"],
        ]),
        undefined,
        "wide",
      ),
      isAssured()
        ? field(
            "Assurance",
            numberSetting(context, "plan.assurance", "probability", { placeholder: "80%", "data-path": "assurance" }),
            explain("assurance"),
          )
        : field(
            "Failures allowed",
            numberSetting(context, "plan.allowedFailures", "count", {
              placeholder: "0",
              "data-path": "allowedFailures",
            }),
          ),
    ),
    checkSetting(store, "plan.useData", "Count the data already in the study", true),
    !store.study.tests?.some(({ of }) => of === undefined) &&
      checkSetting(store, "plan.system", "Also buy trials of the whole system"),
  ]);
  const controls = h("div", { class: "stack" }, aims, table.element);
  const drawPlan = (result: Plan) => planResults(context, result, isFresh());
  const drawNext = (result: NextTests) => nextResults(context, result);
  const element = h(
    "div",
    { class: "stack" },
    h(
      "p",
      {},
      "Finds the cheapest tests that show the study's goal at its confidence, by the default method. ",
      exampleButton(context, "Plan"),
    ),
    controls,
    runControls(plan, "Find a plan"),
    outputOf(context, plan, drawPlan, controls),
    h("h3", { class: "divided" }, "What to test next"),
    h("p", {}, "Ranks the components by what more testing would add to the bound for its cost."),
    runControls(next, "Rank the tests"),
    outputOf(context, next, drawNext),
  );
  return {
    name: "Plan",
    element,
    refresh(isShown) {
      table.task.refresh(isShown);
      plan.refresh(false);
      next.refresh(false);
    },
    report: () =>
      (plan.result || next.result) && [plan.result && drawPlan(plan.result), next.result && drawNext(next.result)],
  };
}
