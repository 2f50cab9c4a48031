// What lies behind the answer: the curve, the components, and the method's settings.

import type { Analysis, AnalyzeOptions, Fit, MethodInfo, Study } from "../../generated/types.js";
import { curveChart } from "../charts/plots.js";
import type { Context } from "../context.js";
import { button, type Child, fill, h, select } from "../dom.js";
import { checkSetting, field } from "../editor/fields.js";
import { numberSetting } from "../editor/numbers.js";
import { ceilReliability, exact, figure, floorReliability, level, nearReliability, withUnit } from "../format.js";
import { hasTime, kindOf } from "../kinds/list.js";
import type { Importance } from "../state/importance.js";
import { isMeanLifeOnly } from "../state/questions.js";
import { Task } from "../state/task.js";
import { boundOptions, optionsFrom, resultInputs } from "../state/work.js";
import { hasFeature } from "../structure/text.js";
import { explain } from "../terms.js";
import { betaPart } from "./beta.js";
import { figureOf } from "./figure.js";
import { importanceResults } from "./importance.js";
import { agreementGrid, HIGHER_TESTS, LEVELS, levelGrid } from "./levels.js";
import { controlsOf, detailTable, facts, outputOf, type View } from "./parts.js";
import { PHASES, phaseGrid } from "./phases.js";
import { type Grid, titledTable } from "./table.js";

export function fitText({ coefficients, ...inUse }: Fit): string {
  const { model, shape, scale, mu, sigma, rate } = inUse;
  if (coefficients) return `${fitText(inUse)} in use; b ${coefficients.map((each) => figure(each)).join(", ")}`;
  const values = (...pairs: [string, number | undefined][]) =>
    pairs.flatMap(([name, value]) => (value === undefined ? [] : [`${name} ${figure(value)}`])).join(", ");
  if (rate !== undefined) return values(["λ", rate], ["β", shape === 1 ? undefined : shape]);
  if (model === "weibull") return values(["β", shape], ["η", scale]);
  return shape === undefined ? values(["μ", mu], ["σ", sigma]) : values(["shape", shape], ["scale", scale]);
}

export function componentGrid({ components, confidence, basis }: Analysis, study: Study): Grid {
  if (basis === "prediction")
    return {
      heads: ["Component", "Reliability"],
      rows: components.map(({ name, unreliability }) => [name, nearReliability(unreliability)]),
    };
  const hasFits = components.some(({ fit }) => fitText(fit));
  const hasGains = components.length > 1 && components.some(({ gain }) => gain !== undefined);
  const untested = new Set(study.components.filter(({ data }) => data.kind === "untested").map(({ name }) => name));
  const rows = components.map(({ name, unreliability, lower, fit, gain }) => [
    name,
    untested.has(name) ? "–" : nearReliability(unreliability),
    lower === undefined ? "–" : floorReliability(1 - lower),
    ...(hasGains ? [gain === undefined ? "–" : figure(gain, 2)] : []),
    ...(hasFits ? [fitText(fit)] : []),
  ]);
  return {
    heads: [
      "Component",
      "Estimate",
      `Own ${level(confidence)} bound`,
      ...(hasGains ? ["Gain"] : []),
      ...(hasFits ? ["Parameters"] : []),
    ],
    rows,
  };
}

export function hasCurve({ curve = [] }: Analysis): boolean {
  return curve.some(({ lower, estimate }) => lower !== curve[0]?.lower || estimate !== curve[0]?.estimate);
}

function lifeFact({ life, basis }: Analysis, { mission }: Study): [Child, Child] | undefined {
  if (!life?.lower) return undefined;
  const estimate = life.estimate === undefined ? "" : ` (estimate ${figure(life.estimate, 3)})`;
  const time = withUnit(figure(life.lower, 3, "down"), mission);
  return [
    `B${figure(100 * (1 - life.reliability), 6)} life`,
    basis === "prediction" ? time : `at least ${time}${estimate}`,
  ];
}

function drawn(context: Context, result: Analysis, known: Analysis | undefined): Child {
  const { study } = context.store;
  const { interval, draws, seed, simulationError, curve = [] } = result;
  const isBound = result.basis !== "prediction";
  const curveRows = () =>
    curve.map(({ time, estimate, lower }) => [
      figure(time),
      nearReliability(1 - estimate),
      ...(isBound ? [floorReliability(1 - lower)] : []),
    ]);
  const isNew = ({ message }: { message: string }) => !known?.warnings.some((warning) => warning.message === message);
  return [
    facts(
      isBound && [["Point estimate", explain("estimate")], nearReliability(result.unreliability.estimate)],
      ["Unreliability", `${isBound ? "at most " : ""}${figure(result.unreliability.upper, 3, "up")}`],
      isBound &&
        interval && [
          `Two-sided ${level(result.confidence)} interval`,
          `${floorReliability(1 - interval.lower)} to ${ceilReliability(1 - interval.upper)}`,
        ],
      hasCurve(result) && lifeFact(result, study),
      isBound && [
        ["Simulation error", explain("simulation error")],
        draws === 0 ? "none: not simulated" : `± ${figure(simulationError, 2)} (${exact(draws)} draws, seed ${seed})`,
      ],
    ),
    result.levels && [
      titledTable(context, LEVELS, levelGrid(result.levels, result)),
      titledTable(context, HIGHER_TESTS, agreementGrid(result.levels)),
    ],
    result.phases && titledTable(context, PHASES, phaseGrid(result, study)),
    hasCurve(result) && [
      figureOf(context, {
        title: "Reliability over time",
        draw: (width) => curveChart(width, result, study),
        table: () => ({
          heads: isBound ? ["Time", "Estimate", "Lower bound"] : ["Time", "Prediction"],
          rows: curveRows(),
        }),
      }),
      result.warnings.filter(isNew).map(({ message }) => h("p", { class: "muted" }, message)),
    ],
    titledTable(context, "Each component alone", componentGrid(result, study), { help: isBound && explain("gain") }),
    isBound &&
      result.details.length > 0 &&
      h("details", {}, h("summary", {}, "Intermediate values"), detailTable("Intermediate values", result.details)),
  ];
}

/** What the method does, and what stands behind its confidence in this study. */
export function methodAccount(
  { summary, source, isDefault }: MethodInfo,
  { basis, draws, levels }: Analysis,
  { components }: Study,
): string {
  if (basis === "prediction")
    return "The known values are put through the structure, which is evaluated exactly. No statistics are involved.";
  const joined = levels && isDefault ? " Each tested block's trials then weight what its parts say of it." : "";
  if (!isDefault || basis !== "exact") return `${summary}${joined} Source: ${source}.`;
  if (levels)
    return "Here the trials of the parts and of the whole come down to one binomial (Clopper–Pearson) bound, which is exact.";
  const [only, ...others] = components.filter(({ data }) => kindOf(data).isTested);
  const named = only && others.length === 0 && kindOf(only.data).exactBound;
  if (named) return `Here it comes down to one test's ${named} bound, put through the structure. That bound is exact.`;
  return draws > 0
    ? "One component was tested, so this is its conditional bound, put through the structure. It is exact, apart from the simulation error."
    : "Here it comes down to one test's binomial (Clopper–Pearson) or chi-squared bound, put through the structure. That bound is exact.";
}

function settings(context: Context, methods: MethodInfo[]): Child {
  const { store, client, notify } = context;
  const method = methods.find(({ id }) => id === store.settings.method) ?? methods[0];
  const choose = (id: string) => store.edit({ settings: { ...store.settings, method: id, correction: undefined } });
  const titles = methods.map(({ id, title, isDefault }): [string, string] => [
    id,
    isDefault ? `${title} (default)` : title,
  ]);
  const corrections = method?.corrections ?? [];
  const correct = (text: string) =>
    store.choose(
      "correction",
      corrections.find((each) => String(each) === text),
    );
  const correction = select(
    corrections.map((each) => [String(each), String(each)]),
    String(store.settings.correction),
    correct,
    { "data-path": "correction" },
  );
  const reseed = () =>
    client.freshSeed().then(
      (seed) => store.choose("seed", seed),
      (error: Error) => notify(error.message, true),
    );
  return [
    h("h3", {}, "Method and settings"),
    h(
      "div",
      { class: "fields" },
      field(
        "Method",
        select(titles, method?.id ?? "", choose, { "data-path": "method" }),
        undefined,
        "wide of-reliability",
      ),
      corrections.length > 0 && field("Correction", correction, undefined, "of-reliability"),
      field("Seed", numberSetting(context, "seed", "count", { placeholder: "1" })),
      button("New seed", reseed, { title: "Repeats the simulation with other random numbers" }),
      field("Draws", numberSetting(context, "draws", "count", { placeholder: "automatic" }), explain("draws")),
      field(
        "Life at reliability",
        numberSetting(context, "lifeAt", "probability", { placeholder: "0.9 (B10)" }),
        undefined,
        "of-reliability",
      ),
    ),
  ];
}

/** Which of these apply depends on what has been typed. */
function furtherBounds({ store, core }: Context, controls: HTMLElement): HTMLElement {
  const holder = h("div", { class: "block" });
  const draw = () => {
    const hasReliability = !isMeanLifeOnly(core, store.work);
    controls.classList.toggle("mean-life-only", !hasReliability);
    fill(
      holder,
      hasReliability && [
        checkSetting(store, "twoSided", "Also give a two-sided interval"),
        store.study.meanLifeGoal === undefined &&
          checkSetting(store, "meanLife", "Also bound the mean life (MTBF or MTTF)"),
      ],
    );
  };
  store.subscribe(draw);
  draw();
  return holder;
}

export function boundView(
  context: Context,
  answer: Task<Analysis>,
  importance: Task<Importance | undefined>,
  methods: MethodInfo[],
): View & { task: Task<Analysis> } {
  const { store, client } = context;
  const options = (): AnalyzeOptions => {
    const overTime =
      (store.study.mission && store.study.components.some(hasTime)) || hasFeature(context.core, store.study, "phases");
    const curve = overTime
      ? { curve: true, lifeAt: 0.9, ...optionsFrom<AnalyzeOptions>(store.settings, ["lifeAt"]) }
      : {};
    return { ...boundOptions(store.settings), ...curve, twoSided: store.settings.twoSided === true, gains: true };
  };
  const task = new Task<Analysis>(
    () => [...resultInputs(store.study), JSON.stringify(options())],
    async ({ signal }) => {
      // The answer goes first, and leaves its worker with the draws.
      await answer.settled();
      return client.analyze(store.study, { ...options(), signal });
    },
  );
  const controls = controlsOf(context, () => settings(context, methods));
  const output = outputOf(context, task, (result) => drawn(context, result, answer.result), controls);
  task.subscribe((status) => {
    output.hidden = status.is === "failed" && answer.status.is === "failed";
  });
  const beta = betaPart(context, task);
  const report = async () => {
    const [result, sweep] = [await task.settled(), await beta.report()];
    const ranked = importanceResults(context, await importance.settled(), false);
    return (result || ranked) && [result && drawn(context, result, answer.result), ranked, sweep];
  };
  const pareto = outputOf(context, importance, (found) => importanceResults(context, found, !context.isReadOnly));
  const about = h("p", { class: "muted" });
  answer.subscribe(() => {
    const method = methods.find(({ id }) => id === answer.result?.method);
    if (answer.status.is !== "running")
      fill(about, method && answer.result && methodAccount(method, answer.result, store.study));
  });
  return {
    name: "Bound",
    task,
    element: h(
      "div",
      { class: "stack" },
      pareto,
      output,
      beta.element,
      !context.isReadOnly && [controls, furtherBounds(context, controls), about],
    ),
    refresh: (isShown) => {
      for (const each of [task, beta.task]) each.refresh(isShown);
    },
    report,
  };
}
