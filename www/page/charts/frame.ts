// Axes, legend and the common marks.

import { scaleLinear, scaleLog } from "d3-scale";
import { area, curveLinear, curveStepAfter, line } from "d3-shape";
import type { Study } from "../../generated/types.js";
import { type Child, svg } from "../dom.js";
import { figure, shortened } from "../format.js";
import { canvas, type Ink, paint, rule, text, textWidth, wrapped } from "./ink.js";

export type Point = [number, number];

export const ROW_HEIGHT = 24;
export const asPercent = (share: number): string => `${figure(100 * share, 6)}%`;
export const timeLabel = ({ mission }: Study): string =>
  mission?.unit ? `Time (${shortened(mission.unit, 20)})` : "Time";
/** How many letters of a row's name fit. */
export const labelRoom = (width: number): number => Math.floor(width / 17);

const NOTE_HEIGHT = 17;

export interface Axis {
  label: string;
  /** Values that must be in view. */
  values: number[];
  isLog?: boolean;
  /** Ends that rounding and padding may not pass. */
  limits?: [number, number];
  /** In place of round numbers. The axis then spans `values` exactly. */
  ticks?: [number, string][];
  format?: (value: number) => string;
  /** Where to rule fine lines. The axis's own are its round numbers, or nine to a decade. */
  grid?: number[] | "own";
}

export interface Key {
  label: string;
  ink: Ink;
  shape: "line" | "dashes" | "band" | Marker;
}

export type Marker = "dot" | "ring" | "triangle" | "square" | "diamond" | "wedge";

function marker(shape: Marker, x: number, y: number, ink: Ink): SVGElement {
  const colours = shape === "triangle" ? paint(ink) : paint(shape === "dot" ? ink : "paper", ink, 1.5);
  if (shape === "dot" || shape === "ring") return svg("circle", { cx: x, cy: y, r: 4, ...colours });
  const outlines = {
    triangle: "m0-4l4.5 8h-9z",
    square: "m-3.5-3.5h7v7h-7z",
    diamond: "m0-5l5 5l-5 5l-5-5z",
    wedge: "m0 5l4.5-8h-9z",
  };
  return svg("path", { d: `M${x} ${y}${outlines[shape]}`, ...colours });
}

function scaleFor(
  { values, isLog, limits = [-Infinity, Infinity], ticks, grid = [], format = (value) => figure(value, 12) }: Axis,
  count: number,
) {
  let [low, high] = [Math.min(...values), Math.max(...values)];
  if (high - low <= 1e-11 * Math.abs(high))
    [low, high] = high === 0 ? [0, 1] : [low - 0.05 * Math.abs(low), high + 0.05 * Math.abs(high)];
  const scale = (isLog ? scaleLog() : scaleLinear()).domain([low, high]).clamp(true);
  if (!ticks && !isLog) scale.nice(count);
  const [from = low, to = high] = scale.domain();
  scale.domain([Math.max(from, limits[0]), Math.min(to, limits[1])]);
  const isRound = (tick: number) => !isLog || high / low < 8 || /^[125]e/.test(tick.toExponential());
  return {
    scale,
    grid: grid === "own" ? scale.ticks(isLog ? Math.max(count, 1 + Math.log10(high / low)) : count) : grid,
    ticks:
      ticks ??
      scale
        .ticks(count)
        .filter(isRound)
        .map((tick): [number, string] => [tick, format(tick)]),
  };
}

/** Drops ticks whose labels would collide. */
function spaced(
  ticks: [number, string][],
  position: (value: number) => number,
  room: (label: string) => number,
): [number, string][] {
  let last = Infinity;
  return ticks.filter(([value, label]) => {
    const fits = Math.abs(position(value) - last) >= room(label);
    if (fits) last = position(value);
    return fits;
  });
}

const FINE = { "stroke-width": 0.6 };
const DASHES = { "stroke-dasharray": "5 4" };

function legend(keys: Key[], width: number): { marks: Child; height: number } {
  let [x, y] = [4, 10];
  const marks = keys.map(({ label, ink, shape }) => {
    if (x > 4 && x + 26 + textWidth(label) > width) [x, y] = [4, y + 18];
    const swatches = {
      line: rule(x, y, x + 18, y, ink, { "stroke-width": 2 }),
      dashes: rule(x, y, x + 18, y, ink, { "stroke-width": 1.5, ...DASHES }),
      band: svg("rect", { x, y: y - 5, width: 18, height: 10, ...paint(ink) }),
    };
    const isStroke = shape === "line" || shape === "dashes" || shape === "band";
    const entry = [isStroke ? swatches[shape] : marker(shape, x + 12, y, ink), text(x + 23, y, label, "start", "text")];
    x += 38 + textWidth(label);
    return entry;
  });
  return { marks, height: keys.length > 0 ? y + 12 : 0 };
}

export class Frame {
  readonly x: (value: number) => number;
  readonly y: (value: number) => number;
  #size: Point;
  #axes: Child;
  #under: Child[] = [];
  #notes: Child;
  #box: { left: number; right: number; top: number; bottom: number };

  constructor(width: number, plotHeight: number, across: Axis, up: Axis, keys: Key[] = []) {
    const [key, vertical] = [legend(keys, width), scaleFor(up, 5)];
    const left = 12 + Math.max(...vertical.ticks.map(([, label]) => textWidth(label)), 10);
    const top = key.height + (up.label ? 28 : 6);
    const [right, bottom] = [width - 24, top + plotHeight];
    const horizontal = scaleFor(across, Math.max(3, Math.floor((right - left) / 80)));
    [this.x, this.y] = [horizontal.scale.range([left, right]), vertical.scale.range([bottom, top])];
    this.#box = { left, right, top, bottom };
    this.#size = [width, bottom + 44];
    this.#axes = [
      key.marks,
      vertical.grid.map((value) => rule(left, this.y(value), right, this.y(value), "rule", FINE)),
      horizontal.grid.map((value) => rule(this.x(value), top, this.x(value), bottom, "rule", { "data-mark": "grid" })),
      text(4, key.height + 9, up.label, "start"),
      spaced(vertical.ticks, this.y, () => 14).map(([value, label]) => [
        rule(left, this.y(value), right, this.y(value), "rule"),
        text(left - 7, this.y(value), label, "end"),
      ]),
      spaced(horizontal.ticks, this.x, (label) => textWidth(label) + 10).map(([value, label]) => [
        rule(this.x(value), bottom, this.x(value), bottom + 4),
        text(this.x(value), bottom + 14, label),
      ]),
      rule(left, bottom, right, bottom),
      text((left + right) / 2, bottom + 34, across.label),
    ];
  }

  line(points: Point[], ink: Ink, style?: "dashes" | "steps"): SVGElement {
    const path = line(
      ([x]) => this.x(x),
      ([, y]) => this.y(y),
    ).curve(style === "steps" ? curveStepAfter : curveLinear);
    return svg("path", {
      d: path(points) ?? "",
      ...paint("none", ink, style === "dashes" ? 1.5 : 2),
      ...(style === "dashes" ? DASHES : {}),
    });
  }

  band(points: [number, number, number][]): SVGElement {
    const path = area<[number, number, number]>(
      ([x]) => this.x(x),
      ([, low]) => this.y(low),
      ([, , high]) => this.y(high),
    );
    return svg("path", { d: path(points) ?? "", ...paint("wash") });
  }

  dot([x, y]: Point, ink: Ink, isHollow = false): SVGElement {
    return this.marker([x, y], ink, isHollow ? "ring" : "dot");
  }

  marker([x, y]: Point, ink: Ink, shape: Marker): SVGElement {
    return marker(shape, this.x(x), this.y(y), ink);
  }

  area(outline: Point[]): SVGElement {
    return svg("polygon", { points: outline.map(([x, y]) => `${this.x(x)},${this.y(y)}`).join(" "), ...paint("wash") });
  }

  bar([x1, y1]: Point, [x2, y2]: Point, ink: Ink): SVGElement {
    const [x, y] = [Math.min(this.x(x1), this.x(x2)), Math.min(this.y(y1), this.y(y2))];
    return svg("rect", {
      x,
      y,
      width: Math.max(0.5, Math.abs(this.x(x2) - this.x(x1)) - 1),
      height: Math.abs(this.y(y2) - this.y(y1)),
      ...paint(ink),
    });
  }

  upright(x: number, ink: Ink): SVGElement {
    return rule(this.x(x), this.#box.top, this.x(x), this.#box.bottom, ink, { "stroke-width": 1.5, ...DASHES });
  }

  level(y: number, ink: Ink): SVGElement {
    return rule(this.#box.left, this.y(y), this.#box.right, this.y(y), ink, { "stroke-width": 1.5, ...DASHES });
  }

  /** Puts a mark behind the grid. */
  underlay(mark: Child): void {
    this.#under.push(mark);
  }

  /** Adds a box under the axis, where it can hide no data. */
  annotate(notes: string[]): void {
    const [width, top] = this.#size;
    const lines = notes.flatMap((note) => wrapped(note, width - 24));
    const height = NOTE_HEIGHT * lines.length + 10;
    const outline = svg("rect", { x: 4, y: top + 6, width: width - 8, height, rx: 4, ...paint("none", "muted") });
    this.#notes = [outline, lines.map((words, row) => text(12, top + 20 + NOTE_HEIGHT * row, words, "start", "text"))];
    this.#size = [width, top + height + 8];
  }

  finish(...marks: Child[]): SVGSVGElement {
    return canvas(...this.#size, this.#under, this.#axes, this.#notes, marks);
  }
}

/** A frame with one labelled row for each name; row `i` is at y = −i. */
export function rowFrame(width: number, names: string[], across: Axis, keys: Key[] = []): Frame {
  const ticks = names.map((name, index): [number, string] => [-index, name]);
  return new Frame(
    width,
    ROW_HEIGHT * names.length + 8,
    across,
    { label: "", values: [0.6, 0.4 - names.length], ticks },
    keys,
  );
}
