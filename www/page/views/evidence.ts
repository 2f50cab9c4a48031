// The figures and plots of one component's margin, stress and strength, growth test, quoted figure or combined tests.

import type { EvidencePlot, EvidenceReport } from "../../generated/types.js";
import { evidencePlot } from "../charts/evidence.js";
import type { Context } from "../context.js";
import { type Child, h } from "../dom.js";
import { figure } from "../format.js";
import { figureOf } from "./figure.js";
import { warningList } from "./parts.js";
import { type Grid, titledTable } from "./table.js";

function plotGrid({ across, up, series }: EvidencePlot): Grid {
  const rows = series.flatMap(({ label, points }) => points.map(([x, y]) => [label, figure(x, 6), figure(y, 6)]));
  // Probability paper is ruled in normal scores.
  return { heads: ["Series", across.label, up.ticks ? "Normal score" : up.label], rows };
}

export function evidenceResults(
  context: Context,
  { figures, plots, warnings }: EvidenceReport,
  name: string,
  description: string,
): Child {
  const rows = figures.map(({ name, value, rounding }) => [name, figure(value, 5, rounding)]);
  return [
    h("p", { class: "lead" }, h("strong", {}, name), `: ${description}.`),
    warningList(warnings),
    plots.map((plot) =>
      figureOf(context, { title: plot.title, draw: (width) => evidencePlot(width, plot), table: () => plotGrid(plot) }),
    ),
    titledTable(context, `Figures of ${name}`, { heads: ["Figure", "Value"], rows }),
  ];
}
