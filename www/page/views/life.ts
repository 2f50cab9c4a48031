// One component's data. For lives: the probability plot, parameters and rival models.

import { RelboundError } from "../../api/errors.js";
import type { Component, Data, LifeReport, Ranking } from "../../generated/types.js";
import { probabilityPlot } from "../charts/probability.js";
import type { Context } from "../context.js";
import { button, type Child, fill, h, select } from "../dom.js";
import { choiceSetting, field } from "../editor/fields.js";
import { counted, figure, level, nearReliability, orDash } from "../format.js";
import { LIFE_MODELS } from "../kinds/life.js";
import { kindOf } from "../kinds/list.js";
import { NAMES_KEY, samplesIn, togetherOf, VIEW_KEY } from "../state/samples.js";
import { Task } from "../state/task.js";
import { boundOptions } from "../state/work.js";
import { explain } from "../terms.js";
import { fitText } from "./bound.js";
import { evidenceResults } from "./evidence.js";
import { figureOf } from "./figure.js";
import { otherTools } from "./other-tools.js";
import { outputOf, type View, warningList } from "./parts.js";
import { samplesPicker, samplesResults } from "./samples.js";
import { titledTable } from "./table.js";

const MOST_IN_REPORT = 12;

const RANKINGS: Record<Ranking, string> = {
  "median-ranks": "median ranks (Johnson, Benard)",
  turnbull: "Turnbull's estimate",
  "entry-ages": "median ranks among the units watched at each age (product-limit)",
};

const VIEWS: [string, string][] = [
  ["", "One component"],
  ["groups", "Groups, compared"],
  ["modes", "Failure modes, together"],
];

function plotNotes({ fit, failures, suspensions, ranking, location }: LifeReport, data?: Data): string[] {
  const isWeibayes = data && "shape" in data && data.shape !== undefined;
  const given = `${isWeibayes ? " (β known)" : ""}${location > 0 ? `, γ ${figure(location)} (known)` : ""}`;
  return [
    ...(fit.coefficients ? ["Each time is multiplied by its level's acceleration factor."] : []),
    `${LIFE_MODELS[fit.model ?? "weibull"]}: ${fitText(fit)}${given}.`,
    `${counted(failures, "failure")}, ${counted(suspensions, "suspension")}.`,
    `Fit: maximum likelihood (MLE). Ranks: ${RANKINGS[ranking]}.`,
  ];
}

function drawn(context: Context, report: LifeReport, index: number, isForReport: boolean): Child {
  const { store } = context;
  const { study } = store;
  const { name, data } = study.components[index] ?? {};
  const inUse = report.fit.model ?? "weibull";
  const parameters = report.parameters.map((each) => [
    each.name,
    figure(each.estimate),
    orDash(each.lower, (end) => figure(end, 4, "down")),
    orDash(each.upper, (end) => figure(end, 4, "up")),
  ]);
  const fitted = report.models.filter(({ fit }) => fit);
  const models = fitted.map(({ model, fit = {}, aicc, reliability }) => [
    LIFE_MODELS[model],
    orDash(aicc, (score) => score.toFixed(2)),
    fitText(fit),
    orDash(reliability, (value) => nearReliability(1 - value)),
  ]);
  const use = (row: number) => {
    const model = fitted[row]?.model ?? inUse;
    const choose = () => store.set(["components", index, "data"], { ...data, model, shape: undefined });
    return model === inUse
      ? "in use"
      : button("Use", choose, { class: "link", "aria-label": `Use the ${LIFE_MODELS[model]} model` });
  };
  const plotted = () => [
    ...report.points.map(({ time, unreliability }) => ["Failure", figure(time, 6), figure(unreliability), "", ""]),
    ...report.suspensionTimes.map((time) => ["Suspension", figure(time, 6), "", "", ""]),
    ...report.line.map(({ time, unreliability, band }) => [
      "Fit",
      figure(time, 6),
      figure(unreliability),
      orDash(band?.[0], figure),
      orDash(band?.[1], figure),
    ]),
  ];
  return [
    h(
      "p",
      { class: "lead" },
      h("strong", {}, name),
      ` has ${counted(report.failures, "failure")} and ${counted(report.suspensions, "suspension")}.`,
    ),
    warningList(report.warnings),
    report.line.length === 0 &&
      h("p", {}, "With no failures there is nothing to plot. The time survived still counts in the bound."),
    report.line.length > 0 &&
      figureOf(context, {
        title: `${LIFE_MODELS[inUse]} probability plot${report.fit.coefficients ? " at use conditions" : ""}`,
        draw: (width) => probabilityPlot(width, report, study, plotNotes(report, data)),
        table: () => ({ heads: ["Series", "Time", "Unreliability", "Lower", "Upper"], rows: plotted() }),
      }),
    parameters.length > 0 &&
      titledTable(context, `Parameters, with two-sided ${level(report.confidence)} intervals`, {
        heads: ["Parameter", "Estimate", "Lower", "Upper"],
        rows: parameters,
      }),
    otherTools(context, report, isForReport),
    models.length > 0 &&
      titledTable(
        context,
        "Distributions, best fit first",
        { heads: ["Distribution", "AICc", "Parameters", "Reliability at mission"], rows: models },
        { help: explain("AICc"), extra: use },
      ),
    models.length > 0 &&
      report.models.map(
        ({ model, reason }) => reason && h("p", { class: "muted" }, `${LIFE_MODELS[model]}: ${reason}`),
      ),
  ];
}

export function lifeView(context: Context): View {
  const { store, client } = context;
  let chosen = -1;
  const lives = () =>
    [...store.study.components.entries()].filter(
      ([, { data }]) => kindOf(data).hasFigures || kindOf(data).hasLives?.(data),
    );
  const current = (): [number, Component] | undefined => lives().find(([index]) => index === chosen) ?? lives()[0];
  const fit = async ([index, { name, data }]: [number, Component], signal?: AbortSignal): Promise<Child> => {
    const [{ study }, kind] = [store, kindOf(data)];
    const options = { confidence: study.confidence, time: study.mission?.time, signal };
    try {
      const figures = kind.hasFigures && (await client.describeEvidence(data, options));
      const fitted =
        kind.hasLives?.(data) && (await client.fitLife(data, { ...options, seed: boundOptions(store.settings).seed }));
      return [
        figures && evidenceResults(context, figures, name, kind.describe(data, study)),
        fitted && drawn(context, fitted, index, !signal),
      ];
    } catch (error) {
      if (!(error instanceof RelboundError)) throw error;
      const paths: Record<string, string> = { confidence: "confidence", seed: "seed", time: "mission.time" };
      throw new RelboundError({
        ...error.toJSON(),
        path: paths[error.path] ?? `components[${index}].data${error.path && "."}${error.path}`,
      });
    }
  };
  const none = h(
    "p",
    {},
    "No component has life data. Set a component's evidence to Life data, or import a table of times to failure. Accelerated tests, margins and growth tests are plotted here too.",
  );
  const hasSamples = () => samplesIn(store.study.components).length > 1;
  const together = () => (hasSamples() ? togetherOf(store.settings) : undefined);
  const task = new Task<Child>(
    () => [
      ...(together() ? [together(), store.study.components, store.settings[NAMES_KEY]] : (current() ?? [])),
      store.study.confidence,
      store.study.mission,
      store.settings.seed,
    ],
    async ({ signal }) => {
      const [entry, view] = [current(), together()];
      if (view) return samplesResults(context, view, signal);
      return entry ? fit(entry, signal) : none;
    },
  );
  context.selection.subscribe(task, (name) => {
    const index = lives().find(([, component]) => component.name === name)?.[0];
    if (index === undefined || index === current()?.[0]) return;
    chosen = index;
    refresh(!picker.closest("[role=tabpanel][hidden]"));
  });
  const picker = h("div", { class: "stack" });
  const refresh = (isShown: boolean) => {
    const choose = (index: string) => {
      chosen = Number(index);
      task.refresh(true);
    };
    const choices = lives().map(([index, { name }]): [string, string] => [String(index), name]);
    picker.hidden = choices.length < 2;
    if (isShown)
      fill(
        picker,
        h(
          "div",
          { class: "fields" },
          hasSamples() && field("Show", choiceSetting(store, VIEW_KEY, VIEWS)),
          !together() &&
            field("Component", select(choices, String(current()?.[0]), choose, { "data-path": "life component" })),
        ),
        together() && samplesPicker(context),
      );
    task.refresh(isShown);
  };
  const report = async () => {
    const used = lives();
    const parts = await Promise.all(
      used
        .slice(0, MOST_IN_REPORT)
        .map((entry) => fit(entry).catch((error: Error) => h("p", {}, `${entry[1].name}: ${error.message}`))),
    );
    const view = together();
    const samples = view && (await samplesResults(context, view).catch((error: Error) => h("p", {}, error.message)));
    return (
      used.length > 0 && [
        samples,
        parts,
        used.length > MOST_IN_REPORT &&
          h("p", {}, `The first ${MOST_IN_REPORT} of ${used.length} components are shown.`),
      ]
    );
  };
  return {
    name: "Life data",
    element: h(
      "div",
      { class: "stack" },
      picker,
      outputOf(context, task, (parts) => parts),
    ),
    refresh,
    report,
  };
}
