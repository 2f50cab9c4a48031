// The answer in words, for the page, the report, the summaries and the command.

import type { Analysis, AnalyzeOptions, MeanLife, MethodInfo, Study, Warning } from "../generated/types.js";
import { cautiousTime, exact, figure, floorReliability, level, nearReliability, percent, withUnit } from "./format.js";

export interface Headline {
  /** The sentence, up to its number. */
  words: string;
  number: string;
  /** `support` says how well the data shows it. */
  goal?: { text: string; isMet: boolean; support?: string };
  /** Whole sentences: the estimate, and what the number means. */
  remarks: string;
  warnings: Warning[];
}

function goalSupport(confidence = 0): string {
  return confidence < 0.01
    ? "The data gives under 1% confidence in the goal."
    : `The data shows the goal with ${percent(confidence, "down")} confidence.`;
}

export function reliabilityHeadline(result: Analysis, { mission, goal }: Study, method?: MethodInfo): Headline {
  const over = typeof mission?.time === "number" ? ` over a mission of ${withUnit(exact(mission.time), mission)}` : "";
  // A Bayesian bound states a probability under its prior, not a confidence.
  const assurance = method?.isCredible ? "posterior probability" : "confidence";
  const isMet = result.meetsGoal === true;
  return {
    words: `With ${level(result.confidence)} ${assurance}, the system's reliability${over} is at least`,
    number: floorReliability(result.unreliability.upper, goal),
    goal: goal === undefined ? undefined : { text: exact(goal), isMet, support: goalSupport(result.goalConfidence) },
    remarks: `The estimate is ${nearReliability(result.unreliability.estimate)}.`,
    warnings: result.warnings,
  };
}

/** The options that give the proved bound to stand beside `result`; none if it is not by the default or is not simulated. */
export function exactOptions({ method, draws }: Analysis): AnalyzeOptions | undefined {
  return method === "worst-cut" && draws > 0 ? { method: "buehler" } : undefined;
}

/** Buehler's bound, to stand beside the default's. */
export function exactSentence({ unreliability }: Analysis, { goal }: Study): string {
  return (
    `Buehler's exact bound is ${floorReliability(unreliability.upper, goal)}, with outcomes ordered by their limits. ` +
    "It is proved. Claim it only if you chose it before you saw the results."
  );
}

/** Why Buehler's bound is missing. Nothing if it does not apply to the study, or would take over a second. */
export function exactFailure({ code, message }: { code: string; message: string }): string | undefined {
  return code === "not-applicable" ? undefined : `Buehler's exact bound could not be worked out. ${message}`;
}

/** `shown` are the warnings that already stand beside it. */
export function meanLifeHeadline(result: MeanLife, { mission, meanLifeGoal }: Study, shown: Warning[] = []): Headline {
  const { lower, estimate, meetsGoal: isMet = false } = result;
  const estimated = estimate === undefined ? "" : `The estimate is ${withUnit(figure(estimate, 3), mission)}. `;
  return {
    words: `With ${level(result.confidence)} confidence, the system's mean life is at least`,
    number: withUnit(cautiousTime(lower, "down", isMet ? meanLifeGoal : undefined), mission),
    goal: meanLifeGoal === undefined ? undefined : { text: withUnit(exact(meanLifeGoal), mission), isMet },
    remarks: `${estimated}This is the mean time to the first system failure, with no repair.`,
    warnings: result.warnings.filter(({ message }) => !shown.some((warning) => warning.message === message)),
  };
}
