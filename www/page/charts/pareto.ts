// A Pareto chart, lying on its side so that long names can be read.

import { svg } from "../dom.js";
import { percent, shortened } from "../format.js";
import type { Importance } from "../state/importance.js";
import { asPercent, type Key, labelRoom, type Point, ROW_HEIGHT, rowFrame } from "./frame.js";

export function paretoChart(
  width: number,
  parts: Importance["parts"],
  label: string,
  onChoose?: (name: string) => void,
): SVGSVGElement {
  let total = 0;
  const cumulative = parts.map(({ share }, row): Point => {
    total += share;
    return [total, -row];
  });
  const keys: Key[] = [
    { label: "From its estimate", ink: "accent", shape: "band" },
    ...(parts.some(({ uncertainty }) => uncertainty > 0)
      ? [{ label: "From uncertainty", ink: "pale", shape: "band" } as const]
      : []),
    { label: "Cumulative", ink: "text", shape: "ring" },
  ];
  const names = parts.map(({ name }) => shortened(name, labelRoom(width)));
  const frame = rowFrame(width, names, { label, values: [0, total], limits: [0, 1], format: asPercent }, keys);
  const target = ({ name, share }: Importance["parts"][number], row: number) => {
    const area = {
      y: frame.y(-row) - ROW_HEIGHT / 2,
      width,
      height: ROW_HEIGHT,
      class: "around clickable",
      "data-part": name,
    };
    return svg("rect", { ...area, onclick: () => onChoose?.(name) }, svg("title", {}, `${name}: ${percent(share)}`));
  };
  return frame.finish(
    parts.map(({ estimate, uncertainty, share }, row) => [
      estimate > 0 && frame.bar([0, 0.3 - row], [estimate, -0.3 - row], "accent"),
      uncertainty > 0 && frame.bar([estimate, 0.3 - row], [share, -0.3 - row], "pale"),
    ]),
    frame.line(cumulative, "muted", "dashes"),
    cumulative.map((point) => frame.dot(point, "text", true)),
    onChoose && parts.map(target),
  );
}
