// The bound against the beta factor.

import type { BetaSweep } from "../../generated/types.js";
import { Frame, type Key, type Point } from "./frame.js";
import { boundKeys } from "./plots.js";

const HEIGHT = 180;

export function betaChart(
  width: number,
  sweep: BetaSweep,
  goal: number | undefined,
  isPrediction: boolean,
): SVGSVGElement {
  const { points, goalLostAt = 0, confidence } = sweep;
  const [goals, last] = [goal === undefined ? [] : [goal], points.at(-1)?.beta ?? 1];
  const lost = goals.filter(() => goalLostAt > 0 && goalLostAt <= last).map((value): Point => [goalLostAt, value]);
  const keys: Key[] = [
    ...boundKeys(confidence, isPrediction, goal),
    ...lost.map((): Key => ({ label: "Goal lost", ink: "bad", shape: "dot" })),
  ];
  const frame = new Frame(
    width,
    HEIGHT,
    { label: "Beta factor", values: [0, last] },
    {
      label: "Reliability",
      values: [...goals, ...points.flatMap(({ lower, estimate }) => [lower, estimate])],
      limits: [0, 1],
    },
    keys,
  );
  return frame.finish(
    frame.band(points.map(({ beta, lower, estimate }) => [beta, lower, estimate])),
    goals.map((value) => frame.level(value, "bad")),
    frame.line(
      points.map(({ beta, estimate }) => [beta, estimate]),
      "muted",
    ),
    frame.line(
      points.map(({ beta, lower }) => [beta, lower]),
      "accent",
    ),
    lost.map((point) => frame.dot(point, "bad")),
  );
}
