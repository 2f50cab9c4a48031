// Every method's bound, side by side.

import type { Compared, CompareOptions, Comparison, SystemLife } from "../../generated/types.js";
import { methodChart, stepChart } from "../charts/plots.js";
import type { Context } from "../context.js";
import { button, type Child, h } from "../dom.js";
import { exact, figure, floorReliability, level, withLabels } from "../format.js";
import { PREDICTION } from "../headline.js";
import { isAllKnown } from "../state/questions.js";
import { Task } from "../state/task.js";
import { optionsFrom, resultInputs } from "../state/work.js";
import { figureOf } from "./figure.js";
import { detailTable, outputOf, runControls, type View, warningList } from "./parts.js";
import { plainTable, titledTable } from "./table.js";

interface Result {
  comparison: Comparison;
  /** Or the reason that it does not apply. */
  life: SystemLife | string;
}

function nameOf({ method, correction }: Compared): string {
  return correction === undefined ? method.title : `${method.title}, ${correction}`;
}

function workings({ store }: Context, entry: Compared, bound: string): HTMLElement {
  const { method, correction, details, warnings } = entry;
  const use = () => store.edit({ settings: { ...store.settings, method: method.id, correction } });
  return h(
    "details",
    {},
    h("summary", {}, `${nameOf(entry)}: ${bound}`),
    h("p", {}, method.summary, " ", h("span", { class: "muted" }, `Source: ${method.source}.`)),
    warningList(warnings),
    detailTable(`Intermediate values of ${nameOf(entry)}`, details),
    button("Use this method for the answer", use, { class: "screen-only" }),
  );
}

function systemLife(context: Context, life: SystemLife): Child {
  const { generatedSize: size, steps } = life;
  const sizes = size?.probabilities.map((chance, index) => [String(index + 1), figure(chance)]) ?? [];
  return [
    figureOf(context, {
      title: `Saunders' estimate of system life, ${life.exact ? "U" : "U*"}`,
      draw: (width) => stepChart(width, steps, context.store.study),
      table: () => ({
        heads: ["From time", "Estimated reliability"],
        rows: steps.map(({ time, reliability }) => [figure(time, 6), figure(reliability, 6)]),
      }),
    }),
    h(
      "p",
      { class: "muted" },
      `An estimate, not a bound. It averages ${life.exact ? "all" : "a random"} ${exact(life.orderings)} orderings of the lives, which make ${figure(life.meanSystems, 3)} systems on average.`,
    ),
    size &&
      h(
        "details",
        {},
        h("summary", {}, `Generated sample size K: mean ${figure(size.mean)}`),
        plainTable("Generated sample size", { heads: ["K", "Probability"], rows: sizes }),
      ),
  ];
}

function drawn(context: Context, { comparison, life }: Result): Child {
  const { goal } = context.store.study;
  if (isAllKnown(context.store.study)) return h("p", {}, `${PREDICTION} There are no methods to compare.`);
  const applied = comparison.methods.flatMap((entry) =>
    entry.lower === undefined ? [] : [{ entry, lower: entry.lower, bound: floorReliability(1 - entry.lower, goal) }],
  );
  const refused = comparison.methods.flatMap((entry) =>
    entry.reason ? [[nameOf(entry), withLabels(entry.reason)]] : [],
  );
  if (typeof life === "string") refused.push(["Saunders' system life", life]);
  const rows = applied.map(({ entry, bound }) => [
    `${nameOf(entry)}${entry.method.isDefault ? " (default)" : entry.method.isCredible ? " (credible bound)" : ""}`,
    bound,
    entry.draws === 0 ? "none" : `± ${figure(entry.simulationError, 2)}`,
    String(entry.warnings.length),
  ]);
  const grid = { heads: ["Method", `${level(comparison.confidence)} bound`, "Simulation error", "Warnings"], rows };
  const dots = applied.map(({ entry, lower }) => ({ name: nameOf(entry), lower, isDefault: entry.method.isDefault }));
  return [
    figureOf(context, {
      title: "The bound by each method",
      draw: (width) => methodChart(width, dots, comparison.estimate, goal),
      table: () => grid,
    }),
    titledTable(context, "Methods that apply", grid),
    h(
      "div",
      { class: "block" },
      h("h3", {}, "How each was worked out"),
      applied.map(({ entry, bound }) => workings(context, entry, bound)),
    ),
    typeof life !== "string" && systemLife(context, life),
    refused.length > 0 &&
      titledTable(context, "Methods that do not apply", { heads: ["Method", "Why"], rows: refused, isText: true }),
  ];
}

export function compareView(context: Context): View {
  const { store, client } = context;
  const task = new Task<Result>(
    () => [...resultInputs(store.study), store.settings.seed, store.settings.draws],
    async ({ signal, report }) => {
      const options = optionsFrom<CompareOptions>(store.settings, ["seed", "draws"]);
      const [comparison, life] = await Promise.all([
        client.compare(store.study, { ...options, signal, onProgress: report }),
        client.systemLife(store.study, { seed: options.seed, signal }).catch((error: Error) => error.message),
      ]);
      return { comparison, life };
    },
  );
  const controls = runControls(task, "Compare the methods");
  task.subscribe((status) => {
    controls.hidden = status.is === "done" || status.is === "failed";
  });
  const intro = h(
    "p",
    {},
    "A higher bound is not a better one: it may be wrong more often than it promises. The Coverage view measures that.",
  );
  return {
    name: "Methods",
    element: h(
      "div",
      { class: "stack" },
      intro,
      controls,
      outputOf(context, task, (result) => drawn(context, result)),
    ),
    refresh: (isShown) => task.refresh(isShown),
    report: () => task.result && drawn(context, task.result),
  };
}
