// The figures, tables and plots that the core gives for one component's evidence.

import type { EvidencePlot, EvidenceReport, EvidenceTable } from "../../generated/types.js";
import { evidencePlot } from "../charts/evidence.js";
import type { Context } from "../context.js";
import { type Child, h } from "../dom.js";
import { figure, level, orDash } from "../format.js";
import { figureOf } from "./figure.js";
import { warningList } from "./parts.js";
import { type Grid, titledTable } from "./table.js";

function plotGrid({ across, up, series }: EvidencePlot): Grid {
  const nameOf = (group: number) => `${series.find((each) => each.group === group)?.label}, fitted`;
  const rows = series.flatMap(({ label, group, points }) =>
    points.map(([x, y]) => [label || nameOf(group), figure(x, 6), figure(y, 6)]),
  );
  // An axis with ticks of its own is not ruled in the quantity that labels it.
  const [along, height] = [across.ticks && `Place along ${across.label}`, up.ticks && "Height on the paper"];
  return { heads: ["Series", along ?? across.label, height ?? up.label], rows };
}

export function plotFigure(context: Context, plot: EvidencePlot): Child {
  const { study } = context.store;
  const draw = (width: number) => evidencePlot(width, plot, study);
  return figureOf(context, { title: plot.title, draw, table: () => plotGrid(plot) });
}

function tableGrid({ heads, rows }: EvidenceTable): Grid {
  return {
    heads,
    rows: rows.map(([name, values]) => [name, ...heads.slice(1).map((_, place) => orDash(values[place], figure))]),
  };
}

export function evidenceResults(
  context: Context,
  { figures, plots, tables, warnings }: EvidenceReport,
  name: string,
  description: string,
): Child {
  const hasIntervals = figures.some(({ interval }) => interval);
  const rows = figures.map(({ name, value, rounding, interval }) => [
    name,
    figure(value, 5, rounding),
    ...(hasIntervals ? [interval ? `${figure(interval[0], 3, "down")} to ${figure(interval[1], 3, "up")}` : ""] : []),
  ]);
  const heads = ["Figure", "Value", `Two-sided ${level(context.store.study.confidence ?? 0.9)} interval`];
  return [
    h("p", { class: "lead" }, h("strong", {}, name), `: ${description}.`),
    warningList(warnings),
    plots.map((plot) => plotFigure(context, plot)),
    rows.length > 0 &&
      titledTable(context, `Figures of ${name}`, { heads: heads.slice(0, hasIntervals ? 3 : 2), rows }),
    tables.map((table) => titledTable(context, table.title, tableGrid(table))),
  ];
}
