// A coverage check as words, charts and tables.

import { RelboundError } from "../../api/errors.js";
import type { Coverage, Design, DesignComponent, Quantity } from "../../generated/types.js";
import { histogramChart, isTime, promiseChart, sweepChart } from "../charts/plots.js";
import type { Context } from "../context.js";
import { type Child, h } from "../dom.js";
import { exact, figure, level, nearReliability, percent, withLabels, withUnit } from "../format.js";
import { seemsShort } from "../headline.js";
import { kindOf } from "../kinds/list.js";
import { figureOf } from "./figure.js";
import { badge } from "./parts.js";
import { type Grid, plainTable } from "./table.js";

export interface MethodCheck {
  title: string;
  /** Absent until its first results arrive. */
  result?: Coverage | RelboundError;
  sweep: (Coverage | RelboundError)[];
}

export interface Checked {
  design: Design;
  checks: MethodCheck[];
  isFinished: boolean;
}

export const NAMES: Record<Quantity, string> = {
  reliability: "reliability",
  mttr: "mean time to repair",
  availability: "availability",
  "mean-life": "mean life",
};
export const VERDICTS = {
  holds: ["good", "Holds", "It keeps its promise on this design."],
  optimistic: ["bad", "Optimistic", "It is wrong more often than it promises. Do not rely on it for this design."],
  wasteful: [
    "plain",
    "Conservative",
    "It is safe, but more cautious than it need be. That is usual when few failures are expected.",
  ],
} as const;

const UNSURE = ["plain", "Unsure", "That is short, but may be chance. Run it with more programmes."] as const;

export function describeTest(part: DesignComponent): string {
  return kindOf(part).describeTest(part);
}

export const shown = ({ quantity }: Coverage, value: number) =>
  isTime(quantity) ? figure(value) : nearReliability(1 - value);
const range = (ends: [number, number]) => `${percent(ends[0], "down")} to ${percent(ends[1], "up")}`;

/** What a coverage was counted over. */
export function programmes(result: Pick<Coverage, "exact" | "replications" | "interval">): string {
  return result.exact
    ? `over all ${exact(result.replications)} likely outcomes`
    : `in ${exact(result.replications)} simulated programmes (${range(result.interval)})`;
}

function levelGrid(result: Coverage): Grid {
  const rows = result.levels.map((each) => [
    `${level(each.confidence)}${each.twoSided ? " two-sided" : ""}`,
    percent(each.coverage),
    range(each.interval),
    shown(result, each.meanBound),
    figure(each.sdBound, 2),
    ...["5", "50", "95"].map((key) => shown(result, each.percentiles[key] ?? each.meanBound)),
    VERDICTS[each.verdict][1],
  ]);
  return {
    heads: [
      "Promised",
      "Achieved",
      "95% interval",
      "Mean bound",
      "Standard deviation",
      "5th percentile",
      "Median",
      "95th percentile",
      "Verdict",
    ],
    rows,
  };
}

function sweepFigure(
  context: Context,
  result: Coverage,
  others: MethodCheck["sweep"],
  title: string,
  isLive: boolean,
): Child {
  const answered = others.filter((each): each is Coverage => !(each instanceof RelboundError));
  const sweep = [result, ...answered].sort((a, b) => a.trueValue - b.trueValue);
  const label = `True system ${NAMES[result.quantity]}`;
  const rows = sweep.map((each) => [
    shown(each, each.trueValue),
    percent(each.coverage),
    range(each.interval),
    percent(each.refused),
    VERDICTS[each.verdict][1],
  ]);
  const short = answered.filter(({ verdict }) => verdict === "optimistic");
  return [
    answered.length > 0 &&
      figureOf(context, {
        title: `${title}: coverage at other truths`,
        isLive,
        draw: (width) => sweepChart(width, sweep, result.confidence, label),
        table: () => ({ heads: [label, "Achieved", "95% interval", "No answer", "Verdict"], rows }),
      }),
    short.length > 0 &&
      h(
        "p",
        { class: "problem" },
        `It is optimistic if the truth is ${short.map((each) => shown(each, each.trueValue)).join(" or ")}.`,
      ),
    others.map(
      (each) =>
        each instanceof RelboundError &&
        h("p", { class: "muted" }, `One point of the sweep has no result. ${each.message}`),
    ),
  ];
}

function methodResults(context: Context, { title, result, sweep }: MethodCheck, isFinished: boolean): Child {
  if (!result) return undefined;
  if (result instanceof RelboundError) return h("p", {}, h("strong", {}, `${title}: `), result.message);
  const isUnsure = result.verdict === "holds" && seemsShort(result.coverage, result.confidence);
  const [tone, word, meaning] = isUnsure ? UNSURE : VERDICTS[result.verdict];
  const bins = () =>
    result.histogram.map(({ from, to, share }) => [`${shown(result, from)} to ${shown(result, to)}`, percent(share)]);
  const label = `${result.quantity === "mttr" ? "Upper" : "Lower"} bound on ${NAMES[result.quantity]}`;
  return [
    h(
      "p",
      { class: "lead", "data-testid": "verdict" },
      isFinished ? badge(tone, word) : badge("plain", "So far"),
      " ",
      h("strong", {}, `${title}: `),
      `the ${level(result.confidence)} bound was right ${percent(result.coverage)} of the time, ${programmes(result)}. `,
      isFinished && meaning,
    ),
    h(
      "p",
      { class: "muted" },
      `The true ${NAMES[result.quantity]} is ${shown(result, result.trueValue)}, and the bound averages ${shown(result, result.meanBound)}. Seed ${result.seed}; at most ${exact(result.draws)} draws a bound.`,
    ),
    result.refused > 0 &&
      h(
        "p",
        { class: "muted" },
        `${figure(100 * result.refused, 2)}% of programmes gave no answer and are not counted. The first: ${withLabels(result.refusal ?? "")}`,
      ),
    figureOf(context, {
      title: `${title}: promised against achieved`,
      isLive: !isFinished,
      draw: (width) => promiseChart(width, result),
      table: () => levelGrid(result),
    }),
    figureOf(context, {
      title: `${title}: where the bounds fell`,
      isLive: !isFinished,
      draw: (width) => histogramChart(width, result, label),
      table: () => ({ heads: [label, "Share"], rows: bins() }),
    }),
    isFinished &&
      h(
        "details",
        {},
        h("summary", {}, "Figures at each level"),
        plainTable(`${title}: figures at each level`, levelGrid(result)),
      ),
    sweepFigure(context, result, sweep, title, !isFinished),
  ];
}

export function truthOf(
  { reliability, unreliability, rate, shape, sigma, repair }: DesignComponent,
  digits = 8,
): string {
  const values = {
    R: reliability,
    "1 − R": unreliability,
    rate,
    shape,
    σ: sigma,
    "mean repair": repair?.mean,
    "standard deviation": repair?.sd,
  };
  return Object.entries(values)
    .flatMap(([name, value]) =>
      value === undefined ? [] : [`${name} ${figure(value, value === reliability && value > 0.999 ? 8 : digits)}`],
    )
    .join(", ");
}

export function coverageResults(context: Context, { design, checks, isFinished }: Checked): Child {
  const rows = design.components.map((part) => [part.name, describeTest(part), truthOf(part)]);
  return [
    checks.map((each) => methodResults(context, each, isFinished)),
    isFinished &&
      h(
        "details",
        {},
        h("summary", {}, "The design that was checked"),
        design.mission &&
          h(
            "p",
            { class: "muted" },
            `Reliabilities are at ${withUnit(exact(design.mission.time ?? 1), design.mission)}.`,
          ),
        plainTable("The design", { heads: ["Component", "Test", "Assumed truth"], rows, isText: true }),
      ),
  ];
}
