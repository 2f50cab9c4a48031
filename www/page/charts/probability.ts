// The probability plot, on its model's paper.

import type { LifeReport, PlotPoint, Study } from "../../generated/types.js";
import { svg } from "../dom.js";
import { level } from "../format.js";
import { asPercent, Frame, type Key, type Point, timeLabel } from "./frame.js";
import { paint } from "./ink.js";

const HEIGHT = 300;
const LABEL_HEIGHT = 15;
/** The fitted line is drawn on to 63.2% if that widens the time axis by no more than this share. */
const FURTHEST = 1;

/** From the nearer end of the fitted line to where it reaches 63.2%, if the data stops short of that. */
function extension({ line, characteristic, isLogTime, location }: LifeReport): PlotPoint[] {
  const [first, last] = [line[0], line.at(-1)];
  if (!first || !last || !characteristic || characteristic.time <= last.time) return [];
  const position = ({ time }: PlotPoint) => (isLogTime ? Math.log(time - location) : time);
  return position(characteristic) - position(last) <= FURTHEST * (position(last) - position(first))
    ? [last, characteristic]
    : [];
}

/** `notes` are the lines of the box under it. */
export function probabilityPlot(width: number, report: LifeReport, study: Study, notes: string[]): SVGSVGElement {
  const { points, line, ticks, grid, isLogTime, location, confidence, characteristic, suspensionTimes } = report;
  const shift = isLogTime ? location : 0;
  const at = ({ time, height }: PlotPoint): Point => [time - shift, height];
  const extended = extension(report);
  const heights = [...points, ...line, ...(characteristic ? [characteristic] : [])].map(({ height }) => height);
  const margin = 0.05 * (Math.max(...heights) - Math.min(...heights));
  const [low, high] = [Math.min(...heights), Math.max(...heights) + margin];
  const isInside = (height: number) => height >= low && height <= high;
  const isClear = (height: number) =>
    Math.abs(height - (characteristic?.height ?? Infinity)) > (LABEL_HEIGHT * (high - low)) / HEIGHT;
  const labelled = ticks
    .filter(({ height }) => isInside(height) && isClear(height))
    .map(({ height, unreliability }): [number, string] => [height, asPercent(unreliability)])
    .concat(characteristic ? [[characteristic.height, "63.2%"]] : [])
    .sort(([a], [b]) => a - b);
  const missions = [study.mission?.time ?? 0].filter((time) => time > location).map((time) => time - shift);
  const keys: Key[] = [
    { label: "Failure", ink: "text", shape: "ring" },
    ...suspensionTimes.slice(0, 1).map((): Key => ({ label: "Suspension", ink: "muted", shape: "triangle" })),
    { label: "Fit", ink: "accent", shape: "line" },
    { label: `${level(confidence)} two-sided bounds`, ink: "wash", shape: "band" },
    ...missions.map((): Key => ({ label: "Mission", ink: "bad", shape: "dashes" })),
  ];
  const frame = new Frame(
    width,
    HEIGHT,
    {
      label: shift > 0 ? `${timeLabel(study)}, less the location` : timeLabel(study),
      isLog: isLogTime,
      values: [...points, ...line, ...extended].map(({ time }) => time - shift),
      grid: "own",
    },
    { label: "Unreliability, F(t)", values: [low, high], ticks: labelled, grid: grid.filter(isInside) },
    keys,
  );
  const suspension = (time: number) =>
    svg("path", {
      d: `M${frame.x(time - shift)} ${frame.y(low) - 8}l4.5 8h-9z`,
      ...paint("muted"),
      "data-mark": "suspension",
    });
  const band = line.flatMap(({ time, bandHeights }): [number, number, number][] =>
    bandHeights ? [[time - shift, ...bandHeights]] : [],
  );
  frame.underlay(svg("g", { opacity: 0.6 }, frame.band(band)));
  frame.annotate(notes);
  return frame.finish(
    characteristic && frame.level(characteristic.height, "muted"),
    missions.map((time) => frame.upright(time, "bad")),
    frame.line(line.map(at), "accent"),
    extended.length > 0 && frame.line(extended.map(at), "accent", "dashes"),
    suspensionTimes.map(suspension),
    points.map((point) => frame.dot(at(point), "text", true)),
  );
}
