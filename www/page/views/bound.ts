// What lies behind the answer: the curve, the components, and the method's settings.

import type { Analysis, AnalyzeOptions, Fit, MethodInfo, Study } from "../../generated/types.js";
import { barChart, curveChart } from "../charts/plots.js";
import type { Context } from "../context.js";
import { button, type Child, h, select } from "../dom.js";
import { checkSetting, field, numberSetting } from "../editor/fields.js";
import { ceilReliability, exact, figure, floorReliability, level, nearReliability, withUnit } from "../format.js";
import { hasTime } from "../kinds/list.js";
import { Task } from "../state/task.js";
import { boundOptions, optionsFrom, resultInputs } from "../state/work.js";
import { explain } from "../terms.js";
import { figureOf } from "./figure.js";
import { controlsOf, detailTable, facts, outputOf, type View } from "./parts.js";
import { type Grid, titledTable } from "./table.js";

export function fitText({ model, shape, scale, mu, sigma, rate }: Fit): string {
  const values = (...pairs: [string, number | undefined][]) =>
    pairs.flatMap(([name, value]) => (value === undefined ? [] : [`${name} ${figure(value)}`])).join(", ");
  if (rate !== undefined) return values(["λ", rate]);
  if (model === "weibull") return values(["β", shape], ["η", scale]);
  return shape === undefined ? values(["μ", mu], ["σ", sigma]) : values(["shape", shape], ["scale", scale]);
}

export function componentGrid({ components, confidence }: Analysis): Grid {
  const rows = components.map(({ name, unreliability, lower, fit }) => [
    name,
    nearReliability(unreliability),
    lower === undefined ? "–" : floorReliability(1 - lower),
    fitText(fit),
  ]);
  return { heads: ["Component", "Estimate", `Own ${level(confidence)} bound`, "Fit"], rows };
}

export function hasCurve({ curve = [] }: Analysis): boolean {
  return curve.some(({ lower, estimate }) => lower !== curve[0]?.lower || estimate !== curve[0]?.estimate);
}

function lifeFact({ life }: Analysis, { mission }: Study): [Child, Child] | undefined {
  if (!life?.lower) return undefined;
  const estimate = life.estimate === undefined ? "" : ` (estimate ${figure(life.estimate, 3)})`;
  return [
    `B${figure(100 * (1 - life.reliability), 6)} life`,
    `at least ${withUnit(figure(life.lower, 3, "down"), mission)}${estimate}`,
  ];
}

function drawn(context: Context, result: Analysis, known: Analysis | undefined): Child {
  const { study } = context.store;
  const { interval, draws, seed, simulationError, curve = [] } = result;
  const gains = result.components
    .flatMap(({ name, gain }): [string, number][] => (gain ? [[name, gain]] : []))
    .sort((a, b) => b[1] - a[1]);
  const [weakest] = gains;
  const curveRows = () =>
    curve.map(({ time, estimate, lower }) => [
      figure(time),
      nearReliability(1 - estimate),
      floorReliability(1 - lower),
    ]);
  const isNew = ({ message }: { message: string }) => !known?.warnings.some((warning) => warning.message === message);
  return [
    facts(
      [["Estimate", explain("estimate")], nearReliability(result.unreliability.estimate)],
      ["Chance of failure", `at most ${figure(result.unreliability.upper, 3, "up")}`],
      interval && [
        `Two-sided ${level(result.confidence)} interval`,
        `${floorReliability(1 - interval.lower)} to ${ceilReliability(1 - interval.upper)}`,
      ],
      hasCurve(result) && lifeFact(result, study),
      [
        ["Simulation error", explain("simulation error")],
        draws === 0 ? "none: not simulated" : `± ${figure(simulationError, 2)} (${exact(draws)} draws, seed ${seed})`,
      ],
    ),
    hasCurve(result) && [
      figureOf(context, {
        title: "Reliability over time",
        draw: (width) => curveChart(width, result, study),
        table: () => ({ heads: ["Time", "Estimate", "Lower bound"], rows: curveRows() }),
      }),
      result.warnings.filter(isNew).map(({ message }) => h("p", { class: "muted" }, message)),
    ],
    weakest &&
      result.components.length > 1 && [
        h(
          "p",
          { class: "lead" },
          h("strong", {}, weakest[0]),
          ` holds the bound down most. Knowing it exactly would raise the bound by about ${figure(weakest[1], 2)}.`,
        ),
        figureOf(context, {
          title: "What holds the bound down",
          help: explain("gain"),
          draw: (width) => barChart(width, gains.slice(0, 10), "Gain if known exactly"),
          table: () => ({
            heads: ["Component", "Gain if known exactly"],
            rows: gains.map(([name, gain]) => [name, figure(gain, 2)]),
          }),
        }),
      ],
    titledTable(context, "Each component alone", componentGrid(result)),
    result.details.length > 0 &&
      h("details", {}, h("summary", {}, "Intermediate values"), detailTable("Intermediate values", result.details)),
  ];
}

function settings({ store, client, notify }: Context, methods: MethodInfo[]): Child {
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
      field("Method", select(titles, method?.id ?? "", choose, { "data-path": "method" }), undefined, "wide"),
      corrections.length > 0 && field("Correction", correction),
      field("Seed", numberSetting(store, "seed", { placeholder: "1" })),
      button("New seed", reseed, { title: "Repeats the simulation with other random numbers" }),
      field("Draws", numberSetting(store, "draws", { placeholder: "automatic" })),
      field("Life at reliability", numberSetting(store, "lifeAt", { placeholder: "0.9" })),
    ),
    checkSetting(store, "twoSided", "Also give a two-sided interval"),
    checkSetting(store, "meanLife", "Also bound the mean life"),
    method && h("p", { class: "muted" }, `${method.summary} Source: ${method.source}.`),
  ];
}

export function boundView(
  context: Context,
  answer: Task<Analysis>,
  methods: MethodInfo[],
  hasSettings: boolean,
): View & { task: Task<Analysis> } {
  const { store, client } = context;
  const options = (): AnalyzeOptions => {
    const overTime = store.study.mission && store.study.components.some(hasTime);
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
  const report = async () => {
    const result = await task.settled();
    return result && drawn(context, result, answer.result);
  };
  return {
    name: "Bound",
    task,
    element: h("div", { class: "stack" }, output, hasSettings && controls),
    refresh: (isShown) => task.refresh(isShown),
    report,
  };
}
