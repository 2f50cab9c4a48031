// Several components' lives on one plot: groups with their test and ratios, or failure modes with their series.

import { RelboundError } from "../../api/errors.js";
import type { GroupComparison, Modes, RatioTest } from "../../generated/types.js";
import type { Context } from "../context.js";
import { type Child, h } from "../dom.js";
import { exact, figure, level, listed, nearReliability, orDash, percent, withUnit } from "../format.js";
import { chosenSamples, NAMES_KEY, namesText, samplesIn, type Together } from "../state/samples.js";
import { boundOptions } from "../state/work.js";
import { fitText } from "./bound.js";
import { plotFigure } from "./evidence.js";
import { warningList } from "./parts.js";
import { titledTable } from "./table.js";

const MOST_OFFERED = 60;

function verdict({ test, confidence }: GroupComparison): Child {
  const pValue = `p = ${figure(test.pValue, 2)}`;
  return test.pValue < 1 - confidence
    ? [h("strong", {}, "The groups differ"), ` at ${level(confidence)} confidence (${pValue}).`]
    : [
        h("strong", {}, "No difference is shown"),
        ` at ${level(confidence)} confidence (${pValue}). That does not show that the groups are the same: see how far apart their lives could be.`,
      ];
}

function groupResults(context: Context, result: GroupComparison): Child {
  const { groups, test, shapeTest, ratios, plot, warnings, confidence } = result;
  const lives = ratios.flatMap(({ name, lives }) =>
    lives.map((life) => [
      `${name}: ${life.name}`,
      figure(life.estimate, 3),
      orDash(life.lower, (end) => figure(end, 3, "down")),
      orDash(life.upper, (end) => figure(end, 3, "up")),
    ]),
  );
  const tested = (name: string, test?: RatioTest) =>
    test ? [[name, figure(test.statistic), exact(test.degrees), figure(test.pValue, 3)]] : [];
  return [
    h("p", { class: "lead" }, verdict(result)),
    warningList(warnings),
    plotFigure(context, plot),
    lives.length > 0 &&
      titledTable(context, `Lives over those of ${groups[0]?.name}, with two-sided ${level(confidence)} intervals`, {
        heads: ["Life", "Ratio", "Lower", "Upper"],
        rows: lives,
      }),
    titledTable(context, "Likelihood-ratio tests", {
      heads: ["That the groups have", "χ²", "Degrees of freedom", "p-value, corrected for few failures"],
      rows: [...tested("One distribution", test), ...tested("One shape", shapeTest)],
    }),
    titledTable(context, "Each group's fit", {
      heads: ["Group", "Failures", "Suspensions", "Parameters"],
      rows: groups.map(({ name, failures, suspensions, fit }) => [
        name,
        exact(failures),
        exact(suspensions),
        fitText(fit),
      ]),
    }),
  ];
}

function modeResults(
  context: Context,
  { modes, reliability, b10Life, plot, warnings }: Modes,
  leftOut: string[],
): Child {
  const shown = (value?: number) => orDash(value, (value) => nearReliability(1 - value));
  const rows = modes.map(({ name, failures, fit, reliability, share }) => [
    name,
    exact(failures),
    fit ? fitText(fit) : "no fit",
    shown(reliability),
    orDash(share, percent),
  ]);
  const whole = [
    leftOut.length > 0 ? "These modes" : "All modes",
    exact(modes.reduce((sum, { failures }) => sum + failures, 0)),
    "",
    shown(reliability),
    "",
  ];
  const b10 =
    b10Life !== undefined &&
    ` The estimated B10 life of ${leftOut.length > 0 ? "these modes alone" : "the whole"} is ${withUnit(figure(b10Life), context.store.study.mission)}.`;
  return [
    h("p", { class: "lead" }, h("strong", {}, `${modes.length} failure modes in series.`), b10),
    leftOut.length > 0 &&
      h(
        "p",
        { class: "question" },
        `This leaves out ${listed(leftOut)}. The whole fails sooner, if it can fail in that way too.`,
      ),
    warningList(warnings),
    plotFigure(context, plot),
    titledTable(context, "Estimates for each mode", {
      heads: ["Mode", "Failures", "Parameters", "Reliability at mission", "Share of the hazard"],
      rows: [...rows, whole],
    }),
  ];
}

export async function samplesResults(context: Context, view: Together, signal?: AbortSignal): Promise<Child> {
  const { client, store } = context;
  const [{ study, settings }, chosen] = [store, chosenSamples(store.work)];
  if (chosen.length < 2) return h("p", {}, "Choose two or more components that have life data.");
  const samples = chosen.map(({ name, data }) => ({ name, data }));
  const leftOut = samplesIn(study.components).flatMap((part) => (chosen.includes(part) ? [] : part.name));
  const options = {
    confidence: study.confidence,
    time: study.mission?.time,
    seed: boundOptions(settings).seed,
    signal,
  };
  try {
    return view === "groups"
      ? groupResults(context, await client.compareGroups(samples, options))
      : modeResults(context, await client.combineModes(samples, options), leftOut);
  } catch (error) {
    if (!(error instanceof RelboundError)) throw error;
    const inStudy = (_: string, place: string) =>
      `components[${study.components.findIndex(({ name }) => name === chosen[Number(place)]?.name)}]`;
    const path = error.path === "time" ? "mission.time" : error.path.replace(/^\[(\d+)\]/, inStudy);
    throw new RelboundError({ ...error.toJSON(), path });
  }
}

export function samplesPicker({ store }: Context): Child {
  const all = samplesIn(store.study.components);
  const chosen = new Set(chosenSamples(store.work));
  const offered = all.filter((sample, place) => place < MOST_OFFERED || chosen.has(sample));
  const choose = (): void => store.choose(NAMES_KEY, namesText(offered.filter((_, place) => boxes[place]?.checked)));
  const boxes = offered.map((sample) =>
    h("input", {
      type: "checkbox",
      checked: chosen.has(sample),
      "data-path": `sample ${sample.name}`,
      onchange: choose,
    }),
  );
  const labels = offered.map(({ name }, place) => h("label", { class: "check" }, boxes[place], name));
  return h("div", { class: "checks", role: "group", "aria-label": "Components to show together" }, labels);
}
