// `relbound analyze`.

import { parseArgs } from "node:util";
import { type Analysis, type MeanLife, RelboundError, type Study, version } from "relbound";
import { nearReliability, percent } from "../page/format.js";
import {
  commonCauseSentence,
  exactFailure,
  exactOptions,
  exactSentence,
  levelsSentence,
  meanLifeHeadline,
  reliabilityHeadline,
} from "../page/headline.js";
import { sourceSentence } from "../page/state/sources.js";
import { phaseGrid } from "../page/views/phases.js";
import { type Core, start, watched } from "./progress.js";
import { asUserInput, EXIT, readInput, USAGE, usageError } from "./usage.js";

function describe(study: Study, result: Analysis | MeanLife, exact?: string): string {
  const isReliability = "method" in result;
  const { words, number, goal, remarks, warnings } = isReliability
    ? reliabilityHeadline(result, study)
    : meanLifeHeadline(result, study);
  const run = `seed ${result.seed}, ${result.draws} draws.`;
  const isPrediction = result.basis === "prediction";
  const support =
    isReliability &&
    !isPrediction &&
    `: the data shows it with ${percent(result.goalConfidence ?? 0, "down")} confidence`;
  const basis = isReliability
    ? `Estimate ${nearReliability(result.unreliability.estimate)}; method ${result.method}, ${run}`
    : `${remarks} Method worst-cut, ${run}`;
  const names = study.alternatives?.map(({ name }) => JSON.stringify(name)) ?? [];
  const lines = [
    study.title,
    `${words} ${number}.`,
    isPrediction ? remarks : basis,
    goal &&
      `The goal of ${isReliability ? study.goal : goal.text} is ${goal.verdict === "met" ? "met" : "NOT met"}${isPrediction ? " by the prediction" : support || ""}.`,
    ...(isReliability ? phaseGrid(result, study).rows : []).map(
      (row) => `${row[0]}, to ${row[1]}: ${isPrediction ? "" : "at least "}${row.at(-1)}.`,
    ),
    isReliability && levelsSentence(result),
    isReliability && !isPrediction && commonCauseSentence(result),
    names.length > 0 && `This is the baseline. Analyse ${names.join(" or ")} with --alternative.`,
    isReliability && study.meanLifeGoal !== undefined && "The mean life goal is checked only with --mean-life.",
    exact,
    sourceSentence(study),
    ...warnings.map((warning) => `Note: ${warning.message}`),
  ];
  return lines.filter(Boolean).join("\n");
}

async function exactLine(relbound: Core, study: Study, result: Analysis | MeanLife): Promise<string | undefined> {
  const options = "method" in result ? exactOptions(result) : undefined;
  try {
    const find = () => relbound.analyze({ ...study, goal: undefined }, options);
    return options && exactSentence(await watched("Finding the exact bound", find), study);
  } catch (error) {
    if (error instanceof RelboundError) return exactFailure(error);
    throw error;
  }
}

function designNamed(study: Study, name: string | undefined): Study {
  if (name === undefined) return study;
  const { alternatives = [] } = study;
  const found = alternatives.find((alternative) => alternative.name === name)?.study;
  const names = alternatives.map((alternative) => JSON.stringify(alternative.name)).join(", ");
  if (!found) throw usageError(`The study has no alternative ${JSON.stringify(name)}. It has ${names || "none"}.`);
  return { ...found, title: [found.title, name].filter(Boolean).join(": ") };
}

export async function analyze(args: string[]): Promise<number> {
  const [flag, text] = [{ type: "boolean" }, { type: "string" }] as const;
  const options = {
    json: flag,
    help: { ...flag, short: "h" },
    version: flag,
    "mean-life": flag,
    alternative: text,
    method: text,
    correction: text,
    seed: text,
    draws: text,
  };
  const { values, positionals } = asUserInput(() => parseArgs({ args, options, allowPositionals: true }));
  const [command, file, ...extra] = positionals;
  if (values.help || values.version) {
    console.log(values.version ? version : USAGE);
    return EXIT.met;
  }
  if (command !== "analyze" || file === undefined || extra.length > 0) throw usageError(USAGE);
  const relbound = await start();
  const study = designNamed(await relbound.readStudy(readInput(file)), values.alternative);
  const number = (value?: string) => (value === undefined ? undefined : Number(value));
  const run = { seed: number(values.seed), draws: number(values.draws) };
  const correction = Number.isFinite(number(values.correction)) ? number(values.correction) : values.correction;
  if (values["mean-life"] && ((values.method ?? "worst-cut") !== "worst-cut" || correction !== undefined))
    throw usageError("Only the default method bounds the mean life. Remove --method and --correction.");
  const result = values["mean-life"]
    ? await watched("Bounding the mean life", () => relbound.meanLife(study, run))
    : await watched("Analysing", (watching) =>
        relbound.analyze(study, { ...run, ...watching, method: values.method, correction }),
      );
  console.log(
    values.json ? JSON.stringify(result, null, 2) : describe(study, result, await exactLine(relbound, study, result)),
  );
  return result.meetsGoal === false ? EXIT.goalMissed : EXIT.met;
}
