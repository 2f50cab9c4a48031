// What the commands share.

import { readFileSync } from "node:fs";
import { RelboundError } from "relbound";

export const EXIT = { met: 0, goalMissed: 1, badInput: 2, internalFailure: 3 };

export const USAGE = `Usage: relbound analyze study.json [--json] [--mean-life] [--method ID] [--correction VALUE]
                        [--seed N] [--draws N] [--alternative NAME]
       relbound import FILE... [--output study.json] [--json] [--mission TIME] [--confidence C] [--goal R] [--name NAME]
                       [--OPTION VALUE]...
       relbound export study.json

analyze prints the lower confidence bound on the system's reliability. With --mean-life it bounds the mean time to
the first system failure, with no repair, which needs no mission; the goal is then the study's meanLifeGoal.
It exits with 0 if the goal is met or there is none, 1 if it is not met, and 2 on bad input.

import writes a study from a table, a Galileo tree, or the files of an Open-PSA model. Each option of readTable and
readOpenPsa is a flag, such as --failed 1, --rate-unit FIT or --column3 pool. On a question, an unsettled doubt or bad
input it writes no study, prints the flags that would settle the matter, and exits with 2.

export prints the study's structure as an Open-PSA fault tree, with each unit at its estimate.

All exit with 3 if Relbound itself fails. Use - to read standard input.`;

export function usageError(message: string): RelboundError {
  return new RelboundError({ code: "usage", path: "", message });
}

/** Runs a step whose failure the user can mend, such as reading flags or a file. */
export function asUserInput<Value>(step: () => Value): Value {
  try {
    return step();
  } catch (thrown) {
    throw usageError(thrown instanceof Error ? thrown.message : String(thrown));
  }
}

export function readInput(file: string): Buffer {
  return asUserInput(() => readFileSync(file === "-" ? 0 : file));
}
