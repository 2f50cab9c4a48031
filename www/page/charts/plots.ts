// One small function for each chart, from a result to SVG.

import type { Analysis, Coverage, Plan, Step, Study } from "../../generated/types.js";
import { level, shortened } from "../format.js";
import { type Axis, asPercent, Frame, type Key, labelRoom, type Point, rowFrame, timeLabel } from "./frame.js";
import { text } from "./ink.js";

const HEIGHT = 220;
const SHARE: [number, number] = [0, 1];
/** Whether the quantity is a time, and not a probability. */
export const isTime = (quantity: Coverage["quantity"]): boolean => quantity === "mttr" || quantity === "mean-life";

/** For a chart of an estimate, its bound and the goal. */
export function boundKeys(confidence: number, isPrediction: boolean, goal?: number): Key[] {
  return [
    ...(isPrediction ? [] : [{ label: "Point estimate", ink: "muted", shape: "line" } as const]),
    { label: isPrediction ? "Prediction" : `${level(confidence)} lower bound`, ink: "accent", shape: "line" },
    ...(goal === undefined ? [] : [{ label: "Goal", ink: "bad", shape: "dashes" } as const]),
  ];
}

export function curveChart(
  width: number,
  { curve = [], confidence, lower, basis, phases }: Analysis,
  study: Study,
): SVGSVGElement {
  const goal = study.goal === undefined ? [] : [study.goal];
  const ends = (phases ?? [{ end: study.mission?.time, lower }]).flatMap(({ end, lower }): Point[] =>
    end === undefined || lower === undefined ? [] : [[end, lower]],
  );
  const keys: Key[] = [
    ...boundKeys(confidence, basis === "prediction", study.goal),
    { label: phases ? "End of a phase" : "Mission", ink: "accent", shape: "dot" },
  ];
  const up = {
    label: "Reliability",
    values: [1, ...goal, ...curve.flatMap((point) => [point.lower, point.estimate])],
    limits: SHARE,
  };
  const times = curve.map((point) => point.time);
  const frame = new Frame(
    width,
    HEIGHT,
    { label: timeLabel(study), values: times, limits: [0, Math.max(...times)] },
    up,
    keys,
  );
  return frame.finish(
    frame.band(curve.map((point) => [point.time, point.lower, point.estimate])),
    goal.map((value) => frame.level(value, "bad")),
    frame.line(
      curve.map((point) => [point.time, point.estimate]),
      "muted",
    ),
    frame.line(
      curve.map((point) => [point.time, point.lower]),
      "accent",
    ),
    ends.map((point) => frame.dot(point, "accent")),
  );
}

export function barChart(width: number, bars: [string, number][], label: string, isShare = false): SVGSVGElement {
  const across: Axis = {
    label,
    values: [0, ...bars.map(([, value]) => value)],
    format: isShare ? asPercent : undefined,
  };
  const frame = rowFrame(
    width,
    bars.map(([name]) => shortened(name, labelRoom(width))),
    across,
  );
  return frame.finish(bars.map(([, value], row) => frame.bar([0, 0.3 - row], [value, -0.3 - row], "accent")));
}

export function methodChart(
  width: number,
  bounds: { name: string; lower: number; isDefault: boolean }[],
  estimate: number,
  goal?: number,
): SVGSVGElement {
  const goals = goal === undefined ? [] : [goal];
  const keys: Key[] = [
    { label: "Default", ink: "accent", shape: "dot" },
    { label: "Other methods", ink: "text", shape: "ring" },
    { label: "Estimate", ink: "muted", shape: "dashes" },
    ...goals.map((): Key => ({ label: "Goal", ink: "bad", shape: "dashes" })),
  ];
  const across = {
    label: "Lower bound on reliability",
    values: [estimate, ...goals, ...bounds.map(({ lower }) => lower)],
    limits: SHARE,
  };
  const frame = rowFrame(
    width,
    bounds.map(({ name }) => shortened(name, labelRoom(width) + 6)),
    across,
    keys,
  );
  return frame.finish(
    frame.upright(estimate, "muted"),
    goals.map((value) => frame.upright(value, "bad")),
    bounds.map(({ lower, isDefault }, row) => frame.dot([lower, -row], isDefault ? "accent" : "text", !isDefault)),
  );
}

export function stepChart(width: number, steps: Step[], study: Study): SVGSVGElement {
  const frame = new Frame(
    width,
    HEIGHT,
    { label: timeLabel(study), values: [0, steps.at(-1)?.time ?? 1] },
    { label: "Estimated reliability", values: SHARE },
  );
  return frame.finish(
    frame.line([[0, 1], ...steps.map(({ time, reliability }): Point => [time, reliability])], "accent", "steps"),
  );
}

export function promiseChart(width: number, { levels }: Coverage): SVGSVGElement {
  const ordered = [...levels].sort((a, b) => Number(a.twoSided) - Number(b.twoSided) || a.confidence - b.confidence);
  const keys: Key[] = [
    { label: "Promised", ink: "text", shape: "ring" },
    { label: "Achieved, with its 95% interval", ink: "accent", shape: "dot" },
  ];
  const across = {
    label: "Share of bounds that were right",
    values: [1, ...levels.flatMap((each) => [each.confidence - 0.02, ...each.interval])],
    limits: SHARE,
    format: asPercent,
  };
  const frame = rowFrame(
    width,
    ordered.map((each) => `${level(each.confidence)}${each.twoSided ? " two-sided" : ""}`),
    across,
    keys,
  );
  return frame.finish(
    ordered.map(({ confidence, coverage, interval, verdict }, row) => {
      const ink = verdict === "optimistic" ? "bad" : "accent";
      return [
        frame.line(
          interval.map((end) => [end, -row]),
          ink,
        ),
        frame.dot([confidence, -row], "text", true),
        frame.dot([coverage, -row], ink),
      ];
    }),
  );
}

export function histogramChart(
  width: number,
  { histogram, trueValue, quantity }: Coverage,
  label: string,
): SVGSVGElement {
  const keys: Key[] = [
    { label: "Right", ink: "accent", shape: "band" },
    { label: "Wrong", ink: "bad", shape: "band" },
    { label: "Truth", ink: "text", shape: "dashes" },
  ];
  const across = {
    label,
    values: [trueValue, ...histogram.flatMap(({ from, to }) => [from, to])],
    limits: isTime(quantity) ? undefined : SHARE,
  };
  const frame = new Frame(
    width,
    150,
    across,
    { label: "Share of bounds", values: [0, ...histogram.map(({ share }) => share)], format: asPercent },
    keys,
  );
  const [below, above] = quantity === "mttr" ? (["bad", "accent"] as const) : (["accent", "bad"] as const);
  const bars = histogram.map(({ from, to, share }) => [
    from <= trueValue && frame.bar([from, 0], [Math.min(to, trueValue), share], below),
    to > trueValue && frame.bar([Math.max(from, trueValue), 0], [to, share], above),
  ]);
  return frame.finish(bars, frame.upright(trueValue, "text"));
}

export function sweepChart(width: number, sweep: Coverage[], confidence: number, label: string): SVGSVGElement {
  const keys: Key[] = [
    { label: "Achieved", ink: "accent", shape: "dot" },
    { label: "95% interval", ink: "wash", shape: "band" },
    { label: "Promised", ink: "text", shape: "dashes" },
  ];
  const up = {
    label: "Coverage",
    values: [1, confidence - 0.05, ...sweep.flatMap(({ interval }) => interval)],
    limits: SHARE,
    format: asPercent,
  };
  const frame = new Frame(width, 150, { label, values: sweep.map(({ trueValue }) => trueValue) }, up, keys);
  const points = sweep.map(({ trueValue, coverage }): Point => [trueValue, coverage]);
  return frame.finish(
    frame.band(sweep.map(({ trueValue, interval }) => [trueValue, ...interval])),
    frame.level(confidence, "text"),
    frame.line(points, "accent"),
    points.map((point) => frame.dot(point, "accent")),
  );
}

export function operatingChart(width: number, plan: Plan): SVGSVGElement {
  const points = plan.operatingCharacteristic
    .map(({ reliability, passProbability }): Point => [reliability, passProbability])
    .sort((a, b) => a[0] - b[0]);
  const marked = [
    [plan.goal, plan.consumerRisk, "Goal"] as const,
    [plan.expectedReliability, plan.passProbability, "Expected"] as const,
  ];
  const across = {
    label: "True system reliability",
    values: [plan.goal, ...points.map(([reliability]) => reliability)],
    limits: SHARE,
  };
  const frame = new Frame(width, HEIGHT, across, { label: "Chance of passing", values: SHARE, format: asPercent });
  return frame.finish(
    frame.line(points, "accent"),
    marked.map(
      ([x, y, name]) =>
        x !== undefined &&
        y !== undefined && [
          frame.dot([x, y], "text", true),
          name === "Goal"
            ? text(frame.x(x) + 8, frame.y(y) + 10, name, "start", "text")
            : text(frame.x(x) - 8, frame.y(y) - 10, name, "end", "text"),
        ],
    ),
  );
}
