// The pieces of a block diagram. Each has a size, takes its wire in at the middle of its left side, and out at the right.

import { Graph, layout } from "@dagrejs/dagre";
import { curveBasis, line } from "d3-shape";
import type { Link } from "../../generated/types.js";
import { type Attributes, type Child, svg } from "../dom.js";
import { percent, shortened } from "../format.js";
import { paint, rule, text, textWidth } from "./ink.js";

export interface Shape {
  width: number;
  height: number;
  marks: Child;
}

const GAP = 14;

export function placed(shape: Shape, x: number, middle: number): SVGElement {
  return svg("g", { transform: `translate(${x} ${middle - shape.height / 2})` }, shape.marks);
}

export interface BoxStyle {
  isFolded?: boolean;
  isShared?: boolean;
  /** Which of its component's units it is. */
  numbers?: string;
  /** Of its common-cause group. */
  mark?: string;
  /** Its importance, and that as a share of the largest. */
  share?: number;
  heat?: number;
}

/** Dark or light text stays legible on a box up to this much orange. */
const DEEPEST = 0.55;

export function box(label: string, { isFolded, isShared, numbers, mark, share, heat }: BoxStyle = {}): Shape {
  const notes = [isShared && "shared", mark && "common cause", share !== undefined && percent(share)]
    .filter(Boolean)
    .join(", ");
  const shown =
    shortened(label, 22) + (numbers ? ` ${numbers}` : "") + (isShared ? " (shared)" : "") + (mark ? ` [${mark}]` : "");
  const size = { width: Math.max(40, textWidth(shown) + 18), height: 28, rx: 4 };
  const outline = svg("rect", {
    ...size,
    ...paint(isFolded || heat !== undefined ? "paper" : "wash", isShared ? "caution" : "accent", isShared ? 2 : 1),
    "stroke-dasharray": isFolded && "4 2",
    "data-shared": isShared,
  });
  const warmth = heat !== undefined && svg("rect", { ...size, ...paint("heat"), "fill-opacity": DEEPEST * heat });
  const words = text(size.width / 2, size.height / 2, shown, "middle", "text");
  return {
    ...size,
    marks: svg("g", {}, svg("title", {}, notes ? `${label}: ${notes}` : label), outline, warmth, words),
  };
}

/** One that can be clicked anywhere. Being selected does not change its size, so nothing moves under the pointer. */
export function marked({ width, height, marks }: Shape, attributes: Attributes, isSelected: boolean): Shape {
  const around = svg("rect", {
    x: -3,
    y: -3,
    width: width + 6,
    height: height + 6,
    rx: 6,
    class: isSelected ? "around selected" : "around",
  });
  return { width, height, marks: svg("g", { ...attributes, class: "clickable" }, around, marks) };
}

export function chain(items: Shape[]): Shape {
  const height = Math.max(...items.map((item) => item.height));
  let x = -GAP;
  const marks = items.map((item, index) => {
    const start = x + GAP;
    x = start + item.width;
    return [index > 0 && rule(start - GAP, height / 2, start, height / 2), placed(item, start, height / 2)];
  });
  return { width: x, height, marks };
}

/** Branches between two rails, with a label on each branch or a badge where they meet. */
export function branches(items: Shape[], labels: string[] = [], badge = ""): Shape {
  const left = GAP + Math.max(0, ...labels.map((label) => textWidth(label) + 4));
  const inner = Math.max(...items.map((item) => item.width));
  const [right, height] = [left + inner + GAP, items.reduce((sum, item) => sum + item.height + 8, -8)];
  const middles: number[] = [];
  let top = 0;
  const marks = items.map((item, index) => {
    const [middle, x] = [top + item.height / 2, left + (inner - item.width) / 2];
    top += item.height + 8;
    middles.push(middle);
    return [
      rule(0, middle, x, middle),
      rule(x + item.width, middle, right, middle),
      labels[index] && text(5, middle - 8, labels[index], "start"),
      placed(item, x, middle),
    ];
  });
  const rails = [0, right].map((x) => rule(x, Math.min(height / 2, ...middles), x, Math.max(height / 2, ...middles)));
  const pill = badge ? textWidth(badge) + 12 : 0;
  const badgeMarks = badge && [
    rule(right, height / 2, right + 6, height / 2),
    svg("rect", { x: right + 6, y: height / 2 - 11, width: pill, height: 22, rx: 11, ...paint("paper", "muted") }),
    text(right + 6 + pill / 2, height / 2, badge, "middle", "text"),
  ];
  return { width: right + (badge ? pill + 6 : 0), height, marks: [rails, marks, badgeMarks] };
}

/** A dashed outline with a caption. */
export function framed(item: Shape, caption: string, letters = 30): Shape {
  const shown = shortened(caption, letters);
  const [width, height] = [Math.max(item.width, textWidth(shown)) + 16, item.height + 40];
  const x = (width - item.width) / 2;
  const outline = svg("rect", {
    width,
    height: height - 12,
    rx: 6,
    ...paint("none", "muted"),
    "stroke-dasharray": "3 3",
  });
  const wires = [rule(0, height / 2, x, height / 2), rule(x + item.width, height / 2, width, height / 2)];
  return { width, height, marks: [outline, text(6, 10, shown, "start"), wires, placed(item, x, height / 2)] };
}

/** With a terminal at each end. */
export function terminated(item: Shape): Shape {
  const [width, middle] = [item.width + 44, item.height / 2];
  const ends = [6, width - 6].map((cx) => svg("circle", { cx, cy: middle, r: 3.5, ...paint("text") }));
  const wires = [rule(6, middle, 22, middle), rule(width - 22, middle, width - 6, middle)];
  return { width, height: item.height, marks: [wires, ends, placed(item, 22, middle)] };
}

/** Whole diagrams, one under another, each below its caption. */
export function stacked(items: [string, Shape][]): Shape {
  const width = Math.max(...items.map(([caption, item]) => Math.max(item.width, textWidth(caption) + 16)));
  let height = -GAP;
  const marks = items.map(([caption, item], index) => {
    const top = height + GAP;
    height = top + 24 + item.height;
    return [
      index > 0 && rule(0, top - GAP / 2, width, top - GAP / 2, "rule"),
      text(3, top + 8, caption, "start", "text", { "font-weight": 600 }),
      placed(item, 0, height - item.height / 2),
    ];
  });
  return { width, height, marks };
}

const junction = (name: string) => `junction ${name}`;

/** Pairs of links that swap places from top to bottom, with no junction where they meet. */
function crossings(graph: Graph): number {
  const paths: { x: number; y: number }[][] = graph.edges().map((edge) => graph.edge(edge).points.slice(1, -1));
  const sides = (first: (typeof paths)[number], second: typeof first) =>
    new Set(
      first.flatMap(({ x, y }) => second.filter((other) => Math.abs(other.x - x) < 1).map((other) => other.y > y)),
    );
  const ended = graph.edges().map((edge, index) => [graph.node(edge.v), ...(paths[index] ?? []), graph.node(edge.w)]);
  const apart = (path: (typeof paths)[number], other: typeof path) => path.filter((point) => !other.includes(point));
  return ended.flatMap((first) => ended.filter((second) => sides(apart(first, second), second).size > 1)).length;
}

/** dagre's result depends on the order of the links, so a few orders are tried. */
function arranged(items: Shape[], links: Link[]): Graph {
  const attempt = (order: number[]) => {
    const graph = new Graph({ multigraph: true }).setGraph({
      rankdir: "LR",
      nodesep: 14,
      edgesep: 14,
      ranksep: 30,
      marginx: GAP,
      marginy: 12,
    });
    for (const index of order) {
      const [from = "", to = ""] = [links[index]?.from, links[index]?.to].map((name) => junction(name ?? ""));
      graph.setNode(from, { width: 8, height: 8 }).setNode(to, { width: 8, height: 8 });
      graph.setEdge(
        from,
        to,
        { width: items[index]?.width, height: items[index]?.height, labelpos: "c" },
        String(index),
      );
    }
    layout(graph);
    return { graph, crossings: crossings(graph) };
  };
  const given = [...links.keys()];
  let best = attempt(given);
  for (let turn = 1; turn < Math.min(6, links.length) && best.crossings > 0 && links.length <= 15; turn++) {
    const next = attempt([...given.slice(turn), ...given.slice(0, turn)]);
    if (next.crossings < best.crossings) best = next;
  }
  return best.graph;
}

/** Each item lies on its link, between two junctions. An arrow marks a one-way link. */
export function network(items: Shape[], links: Link[]): Shape {
  const graph = arranged(items, links);
  const names = [...new Set(links.flatMap(({ from, to }) => [from, to]))];
  const { width = 0, height = 0 } = graph.graph();
  const at = (name: string): { x: number; y: number } => graph.node(junction(name));
  const curve = line<{ x: number; y: number }>(
    ({ x }) => x,
    ({ y }) => y,
  ).curve(curveBasis);
  const wire = (points: { x: number; y: number }[]) =>
    svg("path", { d: curve(points) ?? "", ...paint("none", "muted") });
  const edges = links.map(({ from, to, twoWay }, index) => {
    const [edge, item] = [graph.edge(junction(from), junction(to), String(index)), items[index] ?? box("")];
    const way = at(to).x >= at(from).x ? 1 : -1;
    const [entry, exit] = [edge.x - (way * item.width) / 2, edge.x + (way * item.width) / 2];
    const bends: { x: number; y: number }[] = edge.points.slice(1, -1);
    const before = [
      at(from),
      ...bends.filter(({ x }) => way * (entry - x) > 12),
      { x: entry - 10 * way, y: edge.y },
      { x: entry, y: edge.y },
    ];
    const after = [
      { x: exit, y: edge.y },
      { x: exit + 10 * way, y: edge.y },
      ...bends.filter(({ x }) => way * (x - exit) > 12),
      at(to),
    ];
    const arrow = !twoWay && svg("path", { d: `M${entry} ${edge.y}l${-6 * way} -3.5v7z`, ...paint("muted") });
    return [wire(before), wire(after), arrow, placed(item, edge.x - item.width / 2, edge.y)];
  });
  const ends = [["in", 0] as const, ["out", width] as const].filter(([name]) => names.includes(name));
  const leads = ends.map(([name, x]) =>
    svg("path", { d: `M${x} ${height / 2}V${at(name).y}H${at(name).x}`, ...paint("none", "muted") }),
  );
  const dots = names.map((name) => [
    svg("circle", { cx: at(name).x, cy: at(name).y, r: 3.5, ...paint("text") }),
    text(at(name).x, at(name).y - 13, shortened(name, 8)),
  ]);
  return { width, height, marks: [leads, edges, dots] };
}
