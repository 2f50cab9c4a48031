// How the bound falls as the beta factor rises, for a system with redundancy.

import type { Analysis, BetaOptions, BetaSweep, Study } from "../../generated/types.js";
import { betaChart } from "../charts/beta.js";
import type { Context } from "../context.js";
import { type Child, fill, h } from "../dom.js";
import { counted, exact, floorReliability, nearReliability, withLabels } from "../format.js";
import { Task } from "../state/task.js";
import { boundOptions, resultInputs } from "../state/work.js";
import { explain } from "../terms.js";
import { figureOf } from "./figure.js";

const MOST_GROUPS = 4;
const MOST_NAMES = 6;

function groupWords({ groups, isAssumed }: BetaSweep): string {
  const names = (group: string[]) =>
    group.length > MOST_NAMES ? `${counted(group.length, "component")} from ${group[0]} on` : group.join(", ");
  const listed =
    groups.slice(0, MOST_GROUPS).map(names).join("; ") +
    (groups.length > MOST_GROUPS ? `; and ${groups.length - MOST_GROUPS} more` : "");
  const which = groups.length > 1 ? `each of these groups: ${listed}` : `the units of ${listed}`;
  return isAssumed
    ? `The study has no common cause, so its answer is that at a beta of 0. The chart supposes one for ${which}.`
    : `The chart puts one beta in place of the factors for ${which}.`;
}

function goalWords({ goalLostAt }: BetaSweep, { goal }: Study): string {
  if (goal === undefined) return "Enter a reliability goal to find the beta at which it is lost.";
  if (goalLostAt === undefined) return `The goal of ${exact(goal)} is met at any beta.`;
  return goalLostAt === 0
    ? `The goal of ${exact(goal)} is missed even with no common cause.`
    : `The goal of ${exact(goal)} is lost at a beta of about ${exact(goalLostAt)}.`;
}

function drawn(context: Context, sweep: BetaSweep, isPrediction: boolean): Child {
  const { study } = context.store;
  const rows = () =>
    sweep.points.map(({ beta, estimate, lower }) => [
      exact(beta),
      nearReliability(1 - estimate),
      ...(isPrediction ? [] : [floorReliability(1 - lower)]),
    ]);
  return [
    figureOf(context, {
      title: `The ${isPrediction ? "prediction" : "bound"} against common cause`,
      help: explain("beta"),
      draw: (width) => betaChart(width, sweep, study.goal, isPrediction),
      table: () => ({
        heads: isPrediction ? ["Beta", "Prediction"] : ["Beta", "Estimate", "Lower bound"],
        rows: rows(),
      }),
    }),
    h("p", { "data-testid": "beta" }, h("strong", {}, goalWords(sweep, study)), " ", groupWords(sweep)),
    sweep.warnings.map(({ message }) => h("p", { class: "muted" }, message)),
  ];
}

/** It waits for `bound`, and is empty for a system with no redundancy. */
export function betaPart(
  context: Context,
  bound: Task<Analysis>,
): { element: HTMLElement; task: Task<BetaSweep | undefined>; report(): Promise<Child> } {
  const { store, client } = context;
  const options = (): BetaOptions => boundOptions(store.settings);
  const task = new Task<BetaSweep | undefined>(
    () => [...resultInputs(store.study), JSON.stringify(options())],
    async ({ signal }) =>
      store.study.system && (await bound.settled())
        ? client.betaSweep(store.study, { ...options(), signal })
        : undefined,
  );
  const content = () => task.result && drawn(context, task.result, bound.result?.basis === "prediction");
  const element = h("div", { class: "stack", hidden: true });
  task.subscribe((status) => {
    element.classList.toggle("stale", status.is === "running");
    element.setAttribute("aria-busy", String(status.is === "running"));
    if (status.is === "running") return;
    const isInSeries =
      status.is === "failed" && status.error.code === "not-applicable" && status.error.path === "system";
    const failure =
      status.is === "failed" &&
      !isInSeries &&
      `The bound against common cause could not be drawn. ${withLabels(status.error.message)}`;
    fill(element, failure ? h("p", { class: "muted" }, failure) : content());
    element.hidden = element.childElementCount === 0;
  });
  return { element, task, report: async () => (await task.settled()) && content() };
}
