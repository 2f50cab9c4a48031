// A plan as words, tables and its operating characteristic.

import type { Mission, NextTests, Plan, PlannedTest } from "../../generated/types.js";
import { operatingChart } from "../charts/plots.js";
import type { Context } from "../context.js";
import { type Child, h } from "../dom.js";
import { counted, exact, figure, floorReliability, level, nearReliability, percent, withUnit } from "../format.js";
import { explain } from "../terms.js";
import { figureOf } from "./figure.js";
import { facts, warningList } from "./parts.js";
import { titledTable } from "./table.js";

function amount(test: PlannedTest | undefined, mission?: Mission): string {
  if (!test) return "–";
  const { trials, time = 0, units } = test;
  if (!(trials ?? units ?? time)) return "none";
  if (trials !== undefined) return counted(trials, "trial");
  if (units !== undefined && time === 0) return counted(units, "unit");
  const span = withUnit(figure(time, 6, "up"), mission);
  return units === undefined ? span : `${counted(units, "unit")} for ${span} each`;
}

export function planResults(context: Context, plan: Plan, isFresh: boolean): Child {
  const { mission } = context.store.study;
  const { apportioned, allowedFailures, confirmation, passProbability, operatingCharacteristic: curve } = plan;
  const habit = (name: string) =>
    apportioned
      ? [
          amount(
            apportioned.components.find((test) => test.name === name),
            mission,
          ),
        ]
      : [];
  const rows = plan.components.map((test) => [
    test.name,
    amount(test, mission),
    figure(test.cost, 6),
    ...habit(test.name),
  ]);
  const heads = ["Component", isFresh ? "Test" : "Further test", "Cost", ...(apportioned ? ["If apportioned"] : [])];
  const condition =
    allowedFailures === undefined
      ? `with a chance of ${percent(passProbability ?? 0, "down")}`
      : allowedFailures === 0
        ? "if nothing fails"
        : `with up to ${counted(allowedFailures, "failure")} in all`;
  const saving = apportioned && apportioned.cost > plan.cost && percent(1 - plan.cost / apportioned.cost, "down");
  const checked =
    confirmation &&
    confirmation.replications > 0 &&
    ` (${percent(confirmation.interval[0], "down")} to ${percent(confirmation.interval[1], "up")} in a fresh simulation)`;
  return [
    h(
      "p",
      { class: "lead", "data-testid": "plan-summary" },
      `At a cost of `,
      h("strong", {}, figure(plan.cost, 6)),
      `, these tests show ${exact(plan.goal)} at ${level(plan.confidence)} confidence ${condition}.`,
    ),
    saving &&
      h(
        "p",
        {},
        `That is ${saving} less than the ${figure(apportioned.cost, 6)} that it costs to show ${nearReliability(1 - apportioned.componentGoal)} on each component alone.`,
      ),
    titledTable(context, "Test plan", { heads, rows }),
    warningList(plan.warnings),
    facts(
      ["Bound if nothing fails", floorReliability(1 - plan.lower, plan.goal)],
      passProbability !== undefined && ["Chance of passing", [percent(passProbability, "down"), checked]],
      plan.producerRisk !== undefined && [["Producer's risk", explain("risks")], percent(plan.producerRisk, "up")],
      plan.consumerRisk !== undefined && ["Consumer's risk", percent(plan.consumerRisk, "up")],
    ),
    curve.length > 1 &&
      figureOf(context, {
        title: "Operating characteristic",
        draw: (width) => operatingChart(width, plan),
        table: () => ({
          heads: ["True reliability", "Chance of passing"],
          rows: curve.map((point) => [nearReliability(1 - point.reliability), percent(point.passProbability)]),
        }),
      }),
  ];
}

export function nextResults(context: Context, next: NextTests): Child {
  const { mission, goal } = context.store.study;
  const needed = next.together?.filter((test) => amount(test) !== "none") ?? [];
  const isShort = goal !== undefined && next.lower < goal;
  const rows = next.components.map(({ name, step, expectedGain, gainPerCost, toReachGoal }) => [
    name,
    amount(step, mission),
    figure(expectedGain, 2),
    figure(gainPerCost, 2),
    ...(isShort ? [toReachGoal ? amount(toReachGoal, mission) : "not enough"] : []),
  ]);
  const heads = [
    "Component",
    "As much again",
    "Expected gain",
    "Gain for cost",
    ...(isShort ? ["Alone, to reach the goal"] : []),
  ];
  return [
    goal !== undefined && !isShort && h("p", { class: "lead" }, "The goal is already met."),
    needed.length > 0 &&
      h(
        "p",
        { class: "lead", "data-testid": "next-summary" },
        `With no further failure, this reaches the goal: ${needed.map((test) => `${test.name}, ${amount(test, mission)}`).join("; ")}.`,
      ),
    next.reason && h("p", { class: "lead" }, next.reason),
    titledTable(context, "Best value first", { heads, rows }),
    next.components.some(({ expectedGain }) => expectedGain < 0) &&
      h(
        "p",
        { class: "muted" },
        "A negative gain means that the failures to be expected there outweigh the extra testing.",
      ),
    warningList(next.warnings),
  ];
}
