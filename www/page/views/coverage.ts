// "Can I trust this bound?": runs the coverage check on the study's own design.

import { RelboundError } from "../../api/errors.js";
import type { Coverage, CoverageOptions, MethodInfo, Quantity } from "../../generated/types.js";
import type { Context } from "../context.js";
import { button, type Child, h } from "../dom.js";
import { checkSetting, choiceSetting, field, numberSetting } from "../editor/fields.js";
import { type Control, Task } from "../state/task.js";
import { boundOptions, resultInputs, type Settings, settingsUnder } from "../state/work.js";
import { explain } from "../terms.js";
import { type Checked, coverageResults, describeTest, type MethodCheck } from "./coverage-results.js";
import { type Column, DesignTable, truthColumns } from "./design-table.js";
import { controlsOf, outputOf, runControls, type View } from "./parts.js";

const LEVELS = [0.8, 0.9, 0.95];
const HAZARD_FACTORS = [0.25, 0.5, 2, 4];
const REPAIR_METHODS = [
  { id: "worst-cut", title: "Worst cut" },
  { id: "logan", title: "Logan" },
];

const quantityOf = (settings: Settings) => (settings["coverage.quantity"] ?? "reliability") as Quantity;

/** The methods on offer, each with its setting and whether it is ticked. The one that gives the answer starts ticked. */
function choices(
  settings: Settings,
  methods: MethodInfo[],
): { id: string; title: string; key: string; isTicked: boolean }[] {
  const quantity = quantityOf(settings);
  const offered =
    { reliability: methods, mttr: REPAIR_METHODS, availability: REPAIR_METHODS.slice(0, 1) }[quantity] ?? methods;
  const inUse =
    { reliability: settings.method, mttr: settings.repairMethod, availability: undefined }[quantity] ?? "worst-cut";
  return offered.map(({ id, title }) => ({
    id,
    title,
    key: `coverage.method ${id}`,
    isTicked: Boolean(settings[`coverage.method ${id}`] ?? id === inUse),
  }));
}

function columns(settings: Settings): Column[] {
  const forRepair = (label: string, key: string): Column => ({
    label,
    path: ["repair", key],
    appliesTo: (part) => part.repair !== undefined,
  });
  return [
    ...truthColumns("True"),
    { label: "True shape", path: ["shape"], appliesTo: (part) => part.shape !== undefined },
    { label: "True σ", path: ["sigma"], appliesTo: (part) => part.sigma !== undefined },
    ...(quantityOf(settings) === "reliability"
      ? []
      : [forRepair("Mean repair", "mean"), forRepair("Its deviation", "sd")]),
  ];
}

async function check(
  { store, client }: Context,
  table: DesignTable,
  methods: MethodInfo[],
  { signal, report }: Control<Checked>,
): Promise<Checked> {
  const { settings, study } = store;
  const [design, quantity] = [await table.design(), quantityOf(settings)];
  const ticked = choices(settings, methods).filter(({ isTicked }) => isTicked);
  if (ticked.length === 0)
    throw new RelboundError({ code: "missing-value", path: "", message: "No method is ticked. Tick at least one." });
  const factors = settings["coverage.sweep"] === false || quantity === "mttr" ? [] : HAZARD_FACTORS;
  const checks: MethodCheck[] = ticked.map(({ title }) => ({ title, sweep: [] }));
  const { method: inUse, correction, seed } = boundOptions(settings);
  const shared = {
    quantity,
    seed,
    confidence: study.confidence,
    replications: settings["coverage.replications"],
    repairs: quantity === "mttr" ? settings.repairs : undefined,
  } as CoverageOptions;
  const snapshot = (isFinished: boolean): Checked => ({
    design,
    isFinished,
    checks: checks.map((each) => ({ ...each })),
  });
  let runs = 0;
  const run = async (index: number, options: CoverageOptions, onPartial?: (partial: Coverage) => void) => {
    const method = ticked[index]?.id;
    const onProgress = (share: number) => report((runs + share) / (checks.length * (1 + factors.length)));
    const own = { method, correction: method === inUse && quantity === "reliability" ? correction : undefined };
    return client
      .coverage(design, { ...shared, ...own, ...options, signal, onProgress, onPartial })
      .finally(() => runs++);
  };
  const refusal = (thrown: unknown) => (thrown instanceof RelboundError ? thrown : Promise.reject(thrown));
  for (const [index, each] of checks.entries()) {
    const show = (result: Coverage | RelboundError) => {
      each.result = result;
      report(undefined, snapshot(false));
    };
    show(
      await run(
        index,
        { levels: LEVELS, twoSided: settings["coverage.twoSided"] === true && quantity === "reliability" },
        show,
      ).catch(refusal),
    );
  }
  const first = checks[0]?.result;
  if (checks.every(({ result }) => result instanceof RelboundError)) throw first;
  for (const [index, each] of checks.entries()) {
    for (const hazardFactor of each.result instanceof RelboundError ? [] : factors) {
      each.sweep = [...each.sweep, await run(index, { hazardFactor }).catch(refusal)];
      report(undefined, snapshot(false));
    }
  }
  return snapshot(true);
}

export function coverageView(context: Context, methods: MethodInfo[]): View {
  const { store } = context;
  const table = new DesignTable(context, "coverage", () => columns(store.settings), describeTest);
  const others = () => ["method", "correction", "seed", "repairMethod", "repairs"].map((key) => store.settings[key]);
  const task = new Task<Checked>(
    () => [...resultInputs(store.study), settingsUnder(store.settings, "coverage."), ...others()],
    (control) => check(context, table, methods, control),
  );
  const options = (): Child => [
    h(
      "div",
      { class: "fields" },
      field(
        "Check the bound on",
        choiceSetting(store, "coverage.quantity", [
          ["", "Reliability"],
          ["mttr", "Mean time to repair"],
          ["availability", "Availability"],
        ]),
      ),
      field(
        "Simulated programmes",
        numberSetting(store, "coverage.replications", { placeholder: "2000", "data-path": "replications" }),
      ),
    ),
    h(
      "fieldset",
      { class: "checks" },
      h("legend", {}, "Methods"),
      choices(store.settings, methods).map(({ key, title, isTicked }) => checkSetting(store, key, title, isTicked)),
    ),
    h(
      "div",
      { class: "actions" },
      quantityOf(store.settings) !== "mttr" && checkSetting(store, "coverage.sweep", "Sweep over other truths", true),
      quantityOf(store.settings) === "reliability" &&
        checkSetting(store, "coverage.twoSided", "Also check two-sided intervals"),
    ),
  ];
  const controls = h(
    "details",
    { open: true },
    h("summary", {}, "Assumed truth, methods and settings"),
    h(
      "p",
      { class: "muted" },
      "The truth starts from your fits; type over any value. A part that never failed is given half a failure.",
    ),
    table.element,
    button("Go back to the fits", () => store.edit({ settings: table.cleared() }), { class: "link" }),
    controlsOf(context, options),
  );
  const intro = h(
    "p",
    {},
    "Can you trust this bound? This repeats your tests many times in simulation, from an assumed truth, and counts how often the bound is right: its coverage.",
    explain("coverage"),
  );
  const draw = (checked: Checked) => coverageResults(context, checked);
  return {
    name: "Coverage",
    element: h(
      "div",
      { class: "stack" },
      intro,
      runControls(task, "Check coverage"),
      outputOf(context, task, draw, controls),
      controls,
    ),
    refresh(isShown) {
      table.task.refresh(isShown);
      task.refresh(false);
    },
    report: () => task.result && draw(task.result),
  };
}
