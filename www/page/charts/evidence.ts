// A plot that the core lays out for one component's evidence.

import type { EvidencePlot, PlotAxis, PlotSeries } from "../../generated/types.js";
import type { Child } from "../dom.js";
import { type Axis, Frame, type Key } from "./frame.js";
import type { Ink } from "./ink.js";

const HEIGHT = 280;
/** Room round the data, as a share of its span. */
const MARGIN = 0.04;

function inkOf({ mark, isSecond }: PlotSeries): Ink {
  return mark === "limit" ? "bad" : isSecond ? "heat" : mark === "points" ? "text" : "accent";
}

function axisOf({ label, isLog, ticks }: PlotAxis, values: number[]): Axis {
  const [low, high] = [Math.min(...values), Math.max(...values)];
  const [step, factor] = [MARGIN * (high - low), (high / low) ** MARGIN];
  const [from, to] = isLog ? [low / factor, high * factor] : [low - step, high + step];
  return {
    label,
    isLog,
    values: [from, to],
    ticks: ticks?.filter(([at]) => at >= from && at <= to),
    grid: isLog ? "own" : [],
  };
}

export function evidencePlot(width: number, { across, up, series }: EvidencePlot): SVGSVGElement {
  const points = series.flatMap((each) => each.points);
  const shapes = { points: "ring", line: "line", limit: "dashes" } as const;
  const keys = series.map((each): Key => ({ label: each.label, ink: inkOf(each), shape: shapes[each.mark] }));
  const [xs, ys] = [points.map(([x]) => x), points.map(([, y]) => y)];
  const frame = new Frame(width, HEIGHT, axisOf(across, xs), axisOf(up, ys), keys);
  const marks = (each: PlotSeries): Child =>
    each.mark === "points"
      ? each.points.map((point) => frame.dot(point, inkOf(each), true))
      : frame.line(each.points, inkOf(each), each.mark === "limit" ? "dashes" : undefined);
  return frame.finish(series.map(marks));
}
