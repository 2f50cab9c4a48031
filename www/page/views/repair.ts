// Bounds on repair time and availability.

import type { Maintainability, MaintainabilityOptions, Study } from "../../generated/types.js";
import { barChart } from "../charts/plots.js";
import type { Context } from "../context.js";
import { exampleButton } from "../delivery/opening.js";
import { type Child, h } from "../dom.js";
import { choiceSetting, field, numberInput, numberSetting } from "../editor/fields.js";
import { cautiousTime, exact, figure, floorReliability, level, nearReliability, percent, withUnit } from "../format.js";
import { Task } from "../state/task.js";
import { optionsFrom, resultInputs } from "../state/work.js";
import { explain } from "../terms.js";
import { figureOf } from "./figure.js";
import { controlsOf, detailTable, goalBadge, outputOf, problem, type View, warningList } from "./parts.js";
import { titledTable } from "./table.js";

function sentences(result: Maintainability, { mission, mttrGoal = 0, availabilityGoal }: Study): Child {
  const { mttr, unavailability, downtimePerYear: downtime, percentile } = result;
  const time = (value: number) => withUnit(figure(value, 3), mission);
  const statement = (words: Child, number: string, id: string, ...notes: Child[]) =>
    h(
      "div",
      { class: "block" },
      h(
        "p",
        { class: "sentence" },
        `With ${level(result.confidence)} confidence, `,
        words,
        " ",
        h("strong", { class: "large", "data-testid": id }, number),
      ),
      h("p", { class: "actions" }, notes),
    );
  const note = (text: string, help?: Child) => h("span", { class: "muted" }, text, help);
  const repairs = result.repairs === "all" ? "repairs" : "the repairs that stop the system";
  return [
    statement(
      `the mean time of ${repairs} is at most`,
      withUnit(cautiousTime(mttr.upper, "up", result.meetsMttrGoal ? mttrGoal : undefined), mission),
      "mttr-bound",
      goalBadge(result.meetsMttrGoal, withUnit(exact(mttrGoal), mission)),
      note(`The estimate of the MTTR is ${time(mttr.estimate)}.`, explain("MTTR")),
    ),
    percentile &&
      statement(
        `${level(percentile.share)} of ${repairs} take at most`,
        withUnit(figure(percentile.upper, 3, "up"), mission),
        "percentile-bound",
        note(`The estimate is ${time(percentile.estimate)}.`),
      ),
    statement(
      "the system's availability is at least",
      floorReliability(unavailability.upper, availabilityGoal),
      "availability-bound",
      goalBadge(result.meetsAvailabilityGoal, exact(availabilityGoal ?? 0)),
      note(
        `That is at most ${figure(downtime.upper, 3, "up")} hours down in a year of continuous use. The estimate is ${nearReliability(unavailability.estimate)}, or ${figure(downtime.estimate, 3)} hours.`,
        explain("availability"),
      ),
    ),
  ];
}

function drawn(context: Context, result: Maintainability): Child {
  const ranked = [...result.components].sort((a, b) => b.downtimeShare - a.downtimeShare);
  const rows = ranked.map(({ name, rate, meanRepair, repairShare, downtimeShare }) => [
    name,
    figure(rate, 3),
    figure(meanRepair, 3),
    percent(repairShare),
    percent(downtimeShare),
  ]);
  const grid = { heads: ["Component", "Failure rate", "Mean repair", "Share of repairs", "Share of downtime"], rows };
  const bars = ranked.slice(0, 12).map(({ name, downtimeShare }): [string, number] => [name, downtimeShare]);
  const simulation =
    result.draws === 0
      ? "not simulated"
      : `${exact(result.draws)} draws, simulation error ± ${figure(result.simulationError, 2)}`;
  return [
    sentences(result, context.store.study),
    warningList(result.warnings),
    figureOf(context, {
      title: "Who causes the downtime",
      draw: (width) => barChart(width, bars, "Share of system downtime", true),
      table: () => grid,
    }),
    titledTable(context, "Repairs by component", grid),
    h("p", { class: "muted" }, `MTTR method: ${result.method}, ${simulation}. Seed ${result.seed}.`),
    result.details.length > 0 &&
      h(
        "details",
        {},
        h("summary", {}, "Intermediate values"),
        detailTable("Intermediate values of the MTTR", result.details),
      ),
  ];
}

export function repairView(context: Context): View {
  const { store, client } = context;
  const hasRepairs = () => store.study.components.some(({ repair }) => repair);
  const options = () =>
    ({
      percentile: 0.95,
      method: store.settings.repairMethod,
      ...optionsFrom<MaintainabilityOptions>(store.settings, ["seed", "repairs", "percentile"]),
    }) as MaintainabilityOptions;
  const task = new Task<Maintainability | undefined>(
    () => [...resultInputs(store.study), JSON.stringify(options())],
    async ({ signal }) => (hasRepairs() ? client.maintainability(store.study, { ...options(), signal }) : undefined),
  );
  const controls = controlsOf(context, () => [
    h("h3", {}, "Goals and settings"),
    h(
      "div",
      { class: "fields" },
      field("MTTR goal", numberInput(store, ["mttrGoal"], { placeholder: "none" })),
      field("Availability goal", numberInput(store, ["availabilityGoal"], { placeholder: "none" })),
      field("Percentile", numberSetting(store, "percentile", { placeholder: "0.95" })),
      field(
        "Repairs counted",
        choiceSetting(store, "repairs", [
          ["", "All repairs"],
          ["stopping", "Those that stop the system"],
        ]),
        undefined,
        "wide",
      ),
      field(
        "MTTR method",
        choiceSetting(store, "repairMethod", [
          ["", "Worst cut (default)"],
          ["logan", "Logan"],
        ]),
        undefined,
        "wide",
      ),
    ),
  ]);
  const none = () =>
    h(
      "p",
      {},
      "No component has repair data. Choose “+ repair data” under each component that can fail, or import a table of repair times. ",
      exampleButton(context, "Repair"),
    );
  const report = async () => {
    const result = await task.settled();
    return task.status.is === "failed" ? problem(context, task.status.error) : result && drawn(context, result);
  };
  const output = outputOf(context, task, (result) => (result ? drawn(context, result) : none()), controls);
  return {
    name: "Repair",
    element: h("div", { class: "stack" }, output, controls),
    refresh: (isShown) => task.refresh(isShown),
    report,
  };
}
