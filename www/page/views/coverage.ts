// "Can I trust this bound?": runs the coverage check on the study's own design.

import { RelboundError } from "../../api/errors.js";
import type { Relbound } from "../../api/index.js";
import type { Coverage, CoverageOptions, MeanLife, MethodInfo, Quantity } from "../../generated/types.js";
import type { Context } from "../context.js";
import { button, type Child, h, select } from "../dom.js";
import { checkSetting, field } from "../editor/fields.js";
import { numberSetting } from "../editor/numbers.js";
import { type Finding, PREDICTION } from "../headline.js";
import type { Column } from "../kinds/kind.js";
import { findingOf } from "../state/checks.js";
import { isAllKnown, isMeanLifeOnly } from "../state/questions.js";
import { type Control, Task } from "../state/task.js";
import { boundOptions, resultInputs, settingsUnder, type Work } from "../state/work.js";
import { explain } from "../terms.js";
import { type Checked, coverageResults, describeTest, type MethodCheck } from "./coverage-results.js";
import { DesignTable, truthColumns } from "./design-table.js";
import { controlsOf, outputOf, runControls, type View } from "./parts.js";
import { type Searched, worstCaseResults } from "./worst-case.js";

const LEVELS = [0.8, 0.9, 0.95];
const HAZARD_FACTORS = [0.25, 0.5, 2, 4];
const REPAIR_METHODS = [
  { id: "worst-cut", title: "Worst cut" },
  { id: "logan", title: "Logan" },
];

const QUANTITIES: [Quantity, string][] = [
  ["reliability", "Reliability"],
  ["mean-life", "Mean life"],
  ["mttr", "Mean time to repair"],
  ["availability", "Availability"],
];

/** The first bound in the headline, until another is chosen. */
function quantityOf(core: Relbound, work: Work): Quantity {
  return (work.settings["coverage.quantity"] ?? (isMeanLifeOnly(core, work) ? "mean-life" : "reliability")) as Quantity;
}

/** The methods on offer, each with its setting and whether it is ticked. The one that gives the answer starts ticked. */
function choices(
  core: Relbound,
  work: Work,
  methods: MethodInfo[],
): { id: string; title: string; key: string; isTicked: boolean }[] {
  const [quantity, { settings }] = [quantityOf(core, work), work];
  const several: Partial<Record<Quantity, [typeof REPAIR_METHODS, unknown]>> = {
    reliability: [methods, settings.method],
    mttr: [REPAIR_METHODS, settings.repairMethod],
  };
  const [offered, inUse = "worst-cut"] = several[quantity] ?? [REPAIR_METHODS.slice(0, 1)];
  return offered.map(({ id, title }) => ({
    id,
    title,
    key: `coverage.method ${id}`,
    isTicked: Boolean(settings[`coverage.method ${id}`] ?? id === inUse),
  }));
}

function columns(core: Relbound, work: Work): Column[] {
  const forRepair = (label: string, key: string): Column => ({
    label,
    path: ["repair", key],
    measure: "time",
    appliesTo: (part) => part.repair !== undefined,
  });
  return [
    ...truthColumns("True"),
    { label: "True shape", path: ["shape"], appliesTo: (part) => part.shape !== undefined },
    { label: "True σ", path: ["sigma"], appliesTo: (part) => part.sigma !== undefined },
    ...(["reliability", "mean-life"].includes(quantityOf(core, work))
      ? []
      : [forRepair("Mean repair", "mean"), forRepair("Standard deviation", "sd")]),
  ];
}

/** The ticked methods, each with the options that check it. */
function tickedMethods(
  core: Relbound,
  work: Work,
  methods: MethodInfo[],
): { title: string; isInUse: boolean; options: CoverageOptions }[] {
  const [{ settings, study }, quantity] = [work, quantityOf(core, work)];
  const ticked = choices(core, work, methods).filter(({ isTicked }) => isTicked);
  if (isAllKnown(study) && ["reliability", "mean-life"].includes(quantity))
    throw new RelboundError({ code: "not-applicable", path: "", message: `${PREDICTION} There is no bound to check.` });
  if (ticked.length === 0)
    throw new RelboundError({ code: "missing-value", path: "", message: "No method is ticked. Tick at least one." });
  const { method: inUse = "worst-cut", correction, seed } = boundOptions(settings);
  return ticked.map(({ id, title }) => ({
    title,
    isInUse: id === inUse,
    options: {
      quantity,
      seed,
      confidence: study.confidence,
      replications: settings["coverage.replications"],
      repairs: quantity === "mttr" ? settings.repairs : undefined,
      method: id,
      correction: id === inUse && quantity === "reliability" ? correction : undefined,
    } as CoverageOptions,
  }));
}

/** Tells the headline what was found. */
function record(
  { checks }: Context,
  { study }: Work,
  options: CoverageOptions,
  result: Coverage,
  truth: Finding["truth"],
): void {
  const finding = findingOf((truth === "worst" && result.worst) || result, truth);
  checks.record(study, result, options.correction ?? options.repairs, finding);
}

/** Of the method that gives the answer if it is ticked, and else of the first that is. */
async function search(
  context: Context,
  table: DesignTable,
  methods: MethodInfo[],
  { signal, report }: Control<Searched>,
): Promise<Searched> {
  const { store, client, core } = context;
  const { work } = store;
  const design = await table.design();
  const { title, options } = tickedMethods(core, work, methods).reduce((first, each) => (each.isInUse ? each : first));
  const result = await client.coverage(design, { ...options, search: true, signal, onProgress: report });
  record(context, work, options, result, "worst");
  return { title, design, result };
}

async function check(
  context: Context,
  table: DesignTable,
  methods: MethodInfo[],
  { signal, report }: Control<Checked>,
): Promise<Checked> {
  const { store, client, core } = context;
  const { work, settings } = store;
  const [design, quantity] = [await table.design(), quantityOf(core, work)];
  const ticked = tickedMethods(core, work, methods);
  const factors = settings["coverage.sweep"] === false || quantity === "mttr" ? [] : HAZARD_FACTORS;
  const checks: MethodCheck[] = ticked.map(({ title }) => ({ title, sweep: [] }));
  const snapshot = (isFinished: boolean): Checked => ({
    design,
    isFinished,
    checks: checks.map((each) => ({ ...each })),
  });
  let runs = 0;
  const run = async (index: number, options: CoverageOptions, onPartial?: (partial: Coverage) => void) => {
    const onProgress = (share: number) => report((runs + share) / (checks.length * (1 + factors.length)));
    const all = { ...ticked[index]?.options, ...options };
    const result = await client.coverage(design, { ...all, signal, onProgress, onPartial }).finally(() => runs++);
    record(context, work, all, result, options.hazardFactor ? "other" : "assumed");
    return result;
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

export function coverageView(context: Context, methods: MethodInfo[], meanLife: Task<MeanLife | undefined>): View {
  const { store, core } = context;
  const standIn = async () => (isMeanLifeOnly(core, store.work) ? await meanLife.settled() : undefined);
  const table = new DesignTable(context, "coverage", () => columns(core, store.work), describeTest, standIn);
  const others = () => ["method", "correction", "seed", "repairMethod", "repairs"].map((key) => store.settings[key]);
  const inputs = () => [...resultInputs(store.study), settingsUnder(store.settings, "coverage."), ...others()];
  const task = new Task<Checked>(inputs, (control) => check(context, table, methods, control));
  const worstCase = new Task<Searched>(inputs, (control) => search(context, table, methods, control));
  const options = (): Child => [
    h(
      "div",
      { class: "fields" },
      field(
        "Check the bound on",
        select(QUANTITIES, quantityOf(core, store.work), (chosen) => store.choose("coverage.quantity", chosen), {
          "data-path": "coverage.quantity",
        }),
      ),
      field(
        "Simulated programmes",
        numberSetting(context, "coverage.replications", "count", { placeholder: "2000", "data-path": "replications" }),
      ),
    ),
    h(
      "fieldset",
      { class: "checks" },
      h("legend", {}, "Methods"),
      choices(core, store.work, methods).map(({ key, title, isTicked }) => checkSetting(store, key, title, isTicked)),
    ),
    h(
      "div",
      { class: "actions" },
      quantityOf(core, store.work) !== "mttr" && checkSetting(store, "coverage.sweep", "Sweep over other truths", true),
      quantityOf(core, store.work) === "reliability" &&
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
    " The truth may not be what you fitted, so you can also search all that your data leaves plausible.",
  );
  const draw = (checked: Checked) => coverageResults(context, checked);
  return {
    name: "Coverage",
    element: h(
      "div",
      { class: "stack" },
      intro,
      h(
        "div",
        { class: "actions" },
        runControls(task, "Check coverage"),
        runControls(worstCase, "Find the worst case", ""),
      ),
      outputOf(context, worstCase, worstCaseResults, controls),
      outputOf(context, task, draw, controls),
      controls,
    ),
    refresh(isShown) {
      table.task.refresh(isShown);
      task.refresh(false);
      worstCase.refresh(false);
    },
    report: () =>
      (task.result ?? worstCase.result) && [
        task.result && draw(task.result),
        worstCase.result && worstCaseResults(worstCase.result),
      ],
  };
}
