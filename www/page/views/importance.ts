// Which parts hold the bound down: a Pareto chart that leads to their rows.

import { paretoChart } from "../charts/pareto.js";
import type { Context } from "../context.js";
import { button, type Child, h } from "../dom.js";
import { counted, figure, percent, withUnit } from "../format.js";
import type { Importance } from "../state/importance.js";
import { explain } from "../terms.js";
import { figureOf } from "./figure.js";

const MOST_NAMED = 5;
const MOST_CHARTED = 10;
/** A smaller share would be shown as 0%. */
const LEAST_SHARE = 0.0005;

/** `isLinked`: a part's name or bar leads to its row. */
export function importanceResults(context: Context, importance: Importance | undefined, isLinked: boolean): Child {
  if (!importance || importance.parts.length < 2) return undefined;
  const { parts, isPrediction, standIn } = importance;
  const goTo = isLinked ? (name: string) => context.selection.select(name, "edit") : undefined;
  const worst = parts.slice(0, MOST_NAMED).filter(({ share }, rank) => rank === 0 || share >= LEAST_SHARE);
  const named = worst.map(({ name, share }, rank) => [
    rank > 0 && ", ",
    goTo ? button(name, () => goTo(name), { class: "link", "aria-label": `Go to ${name}` }) : h("strong", {}, name),
    ` (${percent(share)})`,
  ]);
  const together = percent(worst.reduce((sum, { share }) => sum + share, 0));
  const at = standIn === undefined ? "" : ` by ${withUnit(figure(standIn, 3, "down"), context.store.study.mission)}`;
  const rest =
    parts.length > worst.length &&
    ` They are ${together} of the chance of failure${at}, among ${counted(parts.length, "part")}.`;
  const table = () => {
    let total = 0;
    const rows = parts.map(({ name, share, estimate, uncertainty }) => {
      total += share;
      return [name, ...[share, total, estimate, uncertainty].map((value) => percent(Math.min(1, value)))];
    });
    return { heads: ["Component", "Share", "Cumulative", "From its estimate", "From its uncertainty"], rows };
  };
  const what = isPrediction ? "prediction" : "bound";
  return [
    figureOf(context, {
      title: `What holds the ${what} down`,
      help: explain("share"),
      draw: (width, isExport) =>
        paretoChart(
          width,
          parts.slice(0, MOST_CHARTED),
          `Share of the chance of failure${at}`,
          isExport ? undefined : goTo,
        ),
      table,
    }),
    h("p", { "data-testid": "worst-parts" }, "Worst first: ", named, ".", rest),
  ];
}
