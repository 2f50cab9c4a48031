// A plot that the core lays out for some evidence.

import type { EvidencePlot, PlotAxis, PlotSeries, Study } from "../../generated/types.js";
import type { Child } from "../dom.js";
import { shortened } from "../format.js";
import { type Axis, Frame, type Key, labelRoom, type Marker, timeLabel } from "./frame.js";
import type { Ink } from "./ink.js";

const HEIGHT = 280;
/** Room round the data, as a share of its span. */
const MARGIN = 0.04;
/** Together these tell twelve groups apart. */
const INKS: Ink[] = ["heat", "teal", "violet", "rose", "olive", "brown"];
const MARKERS: Marker[] = ["ring", "square", "diamond", "wedge"];

function inkOf({ mark, group }: PlotSeries): Ink {
  const main = { points: "text", line: "accent", limit: "bad", band: "wash", suspensions: "muted" } as const;
  return INKS[(group - 1) % INKS.length] ?? main[mark];
}

function markerOf({ mark, group }: PlotSeries): Marker {
  return mark === "suspensions" ? "triangle" : (MARKERS[(group - 1) % MARKERS.length] ?? "ring");
}

function axisOf({ label, isLog, ticks }: PlotAxis, values: number[], study: Study): Axis {
  const [low, high] = [Math.min(...values), Math.max(...values)];
  const [step, factor] = [MARGIN * (high - low), high ** MARGIN / low ** MARGIN];
  const [from, to] = isLog ? [low / factor, high * factor] : [low - step, high + step];
  return {
    label: label.replace(/^Time\b/, () => timeLabel(study)),
    isLog,
    values: [from, to],
    ticks: ticks?.filter(([at]) => at >= from && at <= to),
    grid: isLog ? "own" : [],
  };
}

export function evidencePlot(width: number, { across, up, series }: EvidencePlot, study: Study): SVGSVGElement {
  const points = series.flatMap((each) => each.points);
  const key = (each: PlotSeries): Key => ({
    label: shortened(each.label, 2 * labelRoom(width)),
    ink: inkOf(each),
    shape: each.mark === "limit" ? "dashes" : each.mark === "line" || each.mark === "band" ? each.mark : markerOf(each),
  });
  const [xs, ys] = [points.map(([x]) => x), points.map(([, y]) => y)];
  const keys = series.filter(({ label }) => label).map(key);
  const frame = new Frame(width, HEIGHT, axisOf(across, xs, study), axisOf(up, ys, study), keys);
  const lines = series.filter(({ mark }) => mark === "line" || mark === "limit");
  const marks = (each: PlotSeries): Child =>
    (each.mark === "points" || each.mark === "suspensions") &&
    each.points.map((point) => frame.marker(point, inkOf(each), markerOf(each)));
  for (const { mark, points } of series) if (mark === "band") frame.underlay(frame.area(points));
  return frame.finish(
    lines.map((each) => frame.line(each.points, inkOf(each), each.mark === "limit" ? "dashes" : undefined)),
    series.map(marks),
  );
}
