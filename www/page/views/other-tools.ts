// The estimates and intervals that other programs give, beside ours.

import type { LifeReport, NamedResult, Parameter } from "../../generated/types.js";
import type { Context } from "../context.js";
import { type Child, h } from "../dom.js";
import { figure, level, orDash } from "../format.js";
import { type Grid, titledTable } from "./table.js";

const REASONS = [
  "Rank regression fits a line to the plotted points, so it ignores just when the suspensions came. Maximum likelihood uses them. With few failures the two can differ widely.",
  "Our ranks are Benard's approximation, with tied failures taken one by one. Weibull++ uses exact median ranks, and may group ties. That moves the third digit.",
  "Fisher-matrix and likelihood-ratio intervals are approximations for many failures. With few they are too narrow, the first more so.",
  "One end of a two-sided 90% interval is a one-sided 95% bound. Minitab starts at two-sided 95%.",
];

/** The section stays open, or shut, as the data is edited. */
const opened = new WeakSet<Context>();

/** A reliability near 1 needs the digits of what it lacks. */
function digitsOf({ name, estimate }: Parameter): number {
  return name.startsWith("Reliability") ? Math.min(15, 4 - Math.ceil(Math.log10(1 - estimate))) : 5;
}

function gridOf(results: NamedResult[], cell: (parameter: Parameter) => string, more: string[][] = []): Grid {
  const names = results.find(({ parameters }) => parameters.length > 0)?.parameters.map(({ name }) => name) ?? [];
  const cells = (place: number) => results.map(({ parameters }) => (parameters[place] ? cell(parameters[place]) : "–"));
  return {
    heads: ["Quantity", ...results.map(({ name }) => name)],
    rows: [...names.map((name, place) => [name, ...cells(place)]), ...more],
  };
}

function intervalText(parameter: Parameter): string {
  const end = (value: number | undefined) => orDash(value, (end) => figure(end, digitsOf(parameter) - 1));
  return `${end(parameter.lower)} to ${end(parameter.upper)}`;
}

export function otherTools(context: Context, report: LifeReport, isForReport: boolean): Child {
  const { otherEstimates: estimates, otherIntervals: intervals, confidence } = report;
  if (estimates.length === 0 || (isForReport && !opened.has(context))) return undefined;
  const all = [...estimates, ...intervals];
  const correlations = ["Correlation ρ", ...estimates.map(({ correlation }) => orDash(correlation, figure))];
  const names = all.map((each) => [each.name, each.inWeibullPlusPlus ?? "–", each.inMinitab ?? "–"]);
  const body = [
    h("p", {}, "These are for comparison. The system's bound uses only ours."),
    titledTable(
      context,
      "Estimates by each method",
      gridOf(estimates, (each) => figure(each.estimate, digitsOf(each)), [correlations]),
    ),
    titledTable(context, `Two-sided ${level(confidence)} intervals by each method`, gridOf(intervals, intervalText)),
    all.map(({ name, reason }) => reason && h("p", { class: "muted" }, `${name}: ${reason}`)),
    titledTable(context, "Their names in other programs", {
      heads: ["Method", "Weibull++", "Minitab"],
      rows: names,
      isText: true,
    }),
    h(
      "ul",
      {},
      REASONS.map((reason) => h("li", {}, reason)),
    ),
  ];
  const ontoggle = () => (fold.open ? opened.add(context) : opened.delete(context));
  const fold: HTMLDetailsElement = h(
    "details",
    { open: opened.has(context), ontoggle },
    h("summary", {}, "Why does my other tool differ?"),
    h("div", { class: "stack" }, body),
  );
  return fold;
}
