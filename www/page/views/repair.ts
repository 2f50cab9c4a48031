// Bounds on repair time and availability.

import type { Maintainability, MaintainabilityOptions, Quantity, UpperBound } from "../../generated/types.js";
import { barChart } from "../charts/plots.js";
import type { Context } from "../context.js";
import { exampleButton } from "../delivery/opening.js";
import { type Child, fill, h } from "../dom.js";
import { choiceSetting, field } from "../editor/fields.js";
import { numberInput, numberSetting } from "../editor/numbers.js";
import { cautiousTime, exact, figure, floorReliability, level, nearReliability, percent, withUnit } from "../format.js";
import { confidenceWords, findingSentence, goalOf } from "../headline.js";
import { Task } from "../state/task.js";
import { isMeanAlone, optionsFrom, resultInputs } from "../state/work.js";
import { explain } from "../terms.js";
import { figureOf } from "./figure.js";
import { controlsOf, detailTable, goalBadge, outputOf, problem, type View, warningList } from "./parts.js";
import { titledTable } from "./table.js";

/** Within this share of its estimate, a bound allows for no uncertainty at all. */
const NO_MARGIN = 1e-9;

function sentences({ store, checks }: Context, result: Maintainability): Child {
  const { mission, mttrGoal, availabilityGoal } = store.study;
  const { mttr, unavailability, downtimePerYear: downtime, percentile, confidence } = result;
  const time = (value: number) => withUnit(figure(value, 3), mission);
  const basisOf = ({ estimate, upper }: UpperBound, quantity?: Quantity) => ({
    isPrediction: Math.abs(upper - estimate) <= NO_MARGIN * upper,
    finding: quantity && checks.worst(store.work, quantity),
  });
  const statement = (
    { isPrediction, finding }: ReturnType<typeof basisOf>,
    [subject, limit]: [string, string],
    number: string,
    id: string,
    ...notes: Child[]
  ) =>
    h(
      "div",
      { class: "block" },
      h(
        "p",
        { class: finding?.isShort ? "sentence doubted" : "sentence" },
        isPrediction
          ? `As a prediction from known values, ${subject} `
          : `${confidenceWords(confidence, finding)}, ${subject} ${limit} `,
        h("strong", { class: "large", "data-testid": id }, number),
      ),
      finding?.isShort && h("p", { class: "problem" }, findingSentence(finding, confidence)),
      h("p", { class: "actions" }, notes),
    );
  const note = (text: string, help?: Child) => h("span", { class: "muted" }, text, help);
  const repairs = result.repairs === "all" ? "repairs" : "the repairs that stop the system";
  const [ofMttr, ofAvailability] = [basisOf(mttr, "mttr"), basisOf(unavailability, "availability")];
  const hours = `${figure(downtime.upper, 3, "up")} hours down in a year of continuous use`;
  const estimated = `The point estimate is ${nearReliability(unavailability.estimate)}, or ${figure(downtime.estimate, 3)} hours.`;
  return [
    statement(
      ofMttr,
      [`the mean time of ${repairs} (MTTR) is`, "at most"],
      withUnit(cautiousTime(mttr.upper, "up", result.meetsMttrGoal ? mttrGoal : undefined), mission),
      "mttr-bound",
      mttrGoal !== undefined &&
        goalBadge(
          goalOf(withUnit(exact(mttrGoal), mission), result.meetsMttrGoal, ofMttr.isPrediction, ofMttr.finding),
        ),
      !ofMttr.isPrediction && note(`The point estimate is ${time(mttr.estimate)}.`, explain("MTTR")),
    ),
    percentile &&
      statement(
        basisOf(percentile),
        [`${level(percentile.share)} of ${repairs} take at most`, ""],
        withUnit(figure(percentile.upper, 3, "up"), mission),
        "percentile-bound",
        note(`The point estimate is ${time(percentile.estimate)}.`),
      ),
    statement(
      ofAvailability,
      ["the system's availability is", "at least"],
      floorReliability(unavailability.upper, availabilityGoal),
      "availability-bound",
      availabilityGoal !== undefined &&
        goalBadge(
          goalOf(
            exact(availabilityGoal),
            result.meetsAvailabilityGoal,
            ofAvailability.isPrediction,
            ofAvailability.finding,
          ),
        ),
      note(
        ofAvailability.isPrediction ? `That is ${hours}.` : `That is at most ${hours}. ${estimated}`,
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
    sentences(context, result),
    warningList(result.warnings),
    figureOf(context, {
      title: "What causes the downtime",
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
  // A mean alone gives no percentile, and must not hold up the rest.
  const hasSpreads = () =>
    store.study.components.every(({ repair }) => !repair || !isMeanAlone(repair) || repair.model === "exponential");
  const options = () =>
    ({
      percentile: hasSpreads() ? 0.95 : undefined,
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
      field("MTTR goal", numberInput(context, ["mttrGoal"], "time", { placeholder: "none" })),
      field("Availability goal", numberInput(context, ["availabilityGoal"], "probability", { placeholder: "none" })),
      field("Percentile", numberSetting(context, "percentile", "probability", { placeholder: "95%" })),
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
      "No component has repair data. Type an MTTR for each component that can fail, enter its repair times under its details, or import a table of them. ",
      exampleButton(context, "Repair"),
    );
  const report = async () => {
    const result = await task.settled();
    return task.status.is === "failed" ? problem(context, task.status.error) : result && drawn(context, result);
  };
  const output = outputOf(context, task, (result) => (result ? drawn(context, result) : none()), controls);
  context.checks.subscribe(() => task.result && fill(output, drawn(context, task.result)));
  return {
    name: "Repair",
    element: h("div", { class: "stack" }, output, controls),
    refresh: (isShown) => task.refresh(isShown),
    report,
  };
}
