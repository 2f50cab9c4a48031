// The `relbound` command.

import { readFileSync } from "node:fs";
import { parseArgs } from "node:util";
import { type Analysis, load, RelboundError, type Study, version } from "relbound";
import { boundSentence, floorReliability, nearReliability, percent } from "./page/format.js";

const EXIT = { met: 0, goalMissed: 1, badInput: 2 };
const USAGE = `Usage: relbound analyze study.json [--json] [--method ID] [--seed N] [--draws N]

Prints the lower confidence bound on the system's reliability. Use - to read standard input.
Exits with 0 if the study's goal is met or it has none, 1 if it is not met, and 2 on bad input.`;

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
  return [...lines, ...result.warnings.map((warning) => `Note: ${warning.message}`)].join("\n");
}

async function main(): Promise<number> {
  const [flag, text] = [{ type: "boolean" }, { type: "string" }] as const;
  const options = { json: flag, help: { ...flag, short: "h" }, version: flag, method: text, seed: text, draws: text };
  const { values, positionals } = parseArgs({ options, allowPositionals: true });
  const [command, file, ...extra] = positionals;
  if (values.help || values.version) {
    console.log(values.version ? version : USAGE);
    return EXIT.met;
  }
  if (command !== "analyze" || file === undefined || extra.length > 0) throw new Error(USAGE);
  const relbound = await load();
  const study = relbound.readStudy(readFileSync(file === "-" ? 0 : file));
  const number = (value?: string) => (value === undefined ? undefined : Number(value));
  const result = relbound.analyze(study, {
    method: values.method,
    seed: number(values.seed),
    draws: number(values.draws),
  });
  console.log(values.json ? JSON.stringify(result, null, 2) : describe(study, result));
  return result.meetsGoal === false ? EXIT.goalMissed : EXIT.met;
}

process.exitCode = await main().catch((thrown: Error) => {
  const error =
    thrown instanceof RelboundError ? thrown : new RelboundError({ code: "usage", path: "", message: thrown.message });
  if (process.argv.includes("--json")) console.log(JSON.stringify({ error }, null, 2));
  console.error(error.path ? `${error.path}: ${error.message}` : error.message);
  return EXIT.badInput;
});
