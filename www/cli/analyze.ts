// `relbound analyze`.

import { parseArgs } from "node:util";
import { type Analysis, load, type Study, version } from "relbound";
import { boundSentence, floorReliability, nearReliability, percent } from "../page/format.js";
import { sourceSentence } from "../page/state/sources.js";
import { asUserInput, EXIT, readInput, USAGE, usageError } from "./usage.js";

function describe(study: Study, result: Analysis): string {
  const [before, after] = boundSentence(result.confidence, study.mission);
  const lines = [
    ...(study.title ? [study.title] : []),
    `${before} ${floorReliability(result.unreliability.upper, study.goal)}${after}`,
    `Estimate ${nearReliability(result.unreliability.estimate)}; method ${result.method}, seed ${result.seed}, ${result.draws} draws.`,
  ];
  if (result.goalConfidence !== undefined) {
    lines.push(
      `The goal of ${study.goal} is ${result.meetsGoal ? "met" : "NOT met"}: the data shows it with ${percent(result.goalConfidence, "down")} confidence.`,
    );
  }
  return [...lines, sourceSentence(study) ?? [], ...result.warnings.map((warning) => `Note: ${warning.message}`)]
    .flat()
    .join("\n");
}

export async function analyze(args: string[]): Promise<number> {
  const [flag, text] = [{ type: "boolean" }, { type: "string" }] as const;
  const options = { json: flag, help: { ...flag, short: "h" }, version: flag, method: text, seed: text, draws: text };
  const { values, positionals } = asUserInput(() => parseArgs({ args, options, allowPositionals: true }));
  const [command, file, ...extra] = positionals;
  if (values.help || values.version) {
    console.log(values.version ? version : USAGE);
    return EXIT.met;
  }
  if (command !== "analyze" || file === undefined || extra.length > 0) throw usageError(USAGE);
  const relbound = await load();
  const study = relbound.readStudy(readInput(file));
  const number = (value?: string) => (value === undefined ? undefined : Number(value));
  const result = relbound.analyze(study, {
    method: values.method,
    seed: number(values.seed),
    draws: number(values.draws),
  });
  console.log(values.json ? JSON.stringify(result, null, 2) : describe(study, result));
  return result.meetsGoal === false ? EXIT.goalMissed : EXIT.met;
}
