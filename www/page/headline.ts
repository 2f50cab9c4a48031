// The answer in words, for the page, the report, the summaries and the command.

import type { Analysis, AnalyzeOptions, Basis, MeanLife, MethodInfo, Study, Warning } from "../generated/types.js";
import { cautiousTime, exact, figure, floorReliability, level, nearReliability, percent, withUnit } from "./format.js";

/** What a coverage check found of one bound. */
export interface Finding {
  coverage: number;
  /** Whether that is short of the confidence, by more than chance. */
  isShort: boolean;
  truth: "assumed" | "other" | "worst";
}

export interface Goal {
  text: string;
  /** `unshown`: the bound meets it, but failed its coverage check. */
  verdict: "met" | "missed" | "unshown";
  isPredicted: boolean;
  /** How well the data shows it. */
  support?: string;
}

export interface Headline {
  /** The sentence, up to its number. */
  words: string;
  number: string;
  /** The same in a few words, for where there is little room. */
  brief: string;
  goal?: Goal;
  /** Why the number cannot be claimed as it stands. */
  doubt?: string;
  /** Whole sentences: the estimate, and what the number means. */
  remarks: string;
  warnings: Warning[];
}

export const PREDICTION =
  "This is a prediction from values taken as known. No test data stands behind it, so it has no confidence level.";

/** As in the core's verdict. A check that seems shorter than this, and yet holds, only had too few programmes. */
const TOLERATED_SHORTFALL = 0.01;

export function seemsShort(coverage: number, confidence: number): boolean {
  return coverage < confidence - TOLERATED_SHORTFALL;
}

const TRUTHS = {
  assumed: "at the assumed truth",
  other: "at a truth near the assumed one",
  worst: "at the worst plausible truth",
};

export function findingSentence({ coverage, isShort, truth }: Finding, confidence: number): string {
  const found = `was right ${isShort ? "only " : ""}${percent(coverage, "down")} of the time ${TRUTHS[truth]}`;
  if (!isShort && seemsShort(coverage, confidence))
    return `Its coverage check was too short to tell: it ${found}. Run it with more programmes.`;
  return isShort
    ? `This bound failed its coverage check: it ${found}. Do not claim ${level(confidence)} for it. Test more, or use a method that passes.`
    : `This bound passed its coverage check: it ${found}.`;
}

/** How a sentence opens that goes on to give a bound. */
export function confidenceWords(confidence: number, finding?: Finding, assurance = "confidence"): string {
  return finding?.isShort
    ? `At a nominal ${level(confidence)} that its check did not bear out`
    : `With ${level(confidence)} ${assurance}`;
}

export function goalOf(
  text: string,
  isMet: boolean | undefined,
  isPredicted: boolean,
  finding?: Finding,
  support?: string,
): Goal {
  const verdict = !isMet ? "missed" : finding?.isShort ? "unshown" : "met";
  return { text, verdict, isPredicted, support: isPredicted || finding?.isShort ? undefined : support };
}

export function goalWords({ text, verdict, isPredicted }: Goal): string {
  if (verdict === "unshown") return `The goal of ${text} is not shown`;
  if (isPredicted) return `Predicted to ${verdict === "met" ? "meet" : "miss"} the goal of ${text}`;
  return `${verdict === "met" ? "Meets" : "Does not meet"} the goal of ${text}`;
}

function goalSupport(confidence = 0): string {
  return confidence < 0.01
    ? "The data gives under 1% confidence in the goal."
    : `The data shows the goal with ${percent(confidence, "down")} confidence.`;
}

/** `quantity` follows "the system's", and `symbol` stands for it. */
function claim(
  { basis, confidence }: { basis: Basis; confidence: number },
  [quantity, symbol, number]: [string, string, string],
  finding?: Finding,
  assurance?: string,
): Pick<Headline, "words" | "number" | "brief" | "doubt"> {
  if (basis === "prediction")
    return { words: `The system's predicted ${quantity} is`, number, brief: `Predicted ${symbol} = ${number}` };
  return {
    words: `${confidenceWords(confidence, finding, assurance)}, the system's ${quantity} is at least`,
    number,
    brief: `${symbol} ≥ ${number} at ${level(confidence)}${finding?.isShort ? ", which failed its check" : ""}`,
    doubt: finding?.isShort ? findingSentence(finding, confidence) : undefined,
  };
}

/** A prediction says that of itself. */
const withoutKnown = (basis: Basis, warnings: Warning[]) =>
  warnings.filter(({ code }) => basis !== "prediction" || code !== "known-value");

export function commonCauseSentence({ commonCause, basis }: Analysis): string | undefined {
  const { share, shareAtBound } = commonCause ?? {};
  if (basis === "prediction")
    return share === undefined ? undefined : `Common cause is ${percent(share)} of the unreliability.`;
  const atEstimate = share === undefined ? "" : `, and ${percent(share)} at the estimate`;
  return shareAtBound === undefined
    ? undefined
    : `Common cause is ${percent(shareAtBound)} of the unreliability at the bound${atEstimate}.`;
}

export function levelsSentence({ levels }: Analysis): string | undefined {
  if (!levels) return undefined;
  const [parts, higher, both] = [levels.parts, levels.higher, levels.both].map(
    (bound) => bound !== undefined && floorReliability(1 - bound),
  );
  return `${parts ? `The parts alone give ${parts}, the` : "The"} higher tests alone ${parts ? "" : "give "}${higher}, and both ${both}.`;
}

export function reliabilityHeadline(
  result: Analysis,
  { mission, goal }: Study,
  method?: MethodInfo,
  finding?: Finding,
): Headline {
  const time = mission?.time ?? result.phases?.at(-1)?.end;
  const over = typeof time === "number" ? ` over a mission of ${withUnit(exact(time), mission)}` : "";
  // A Bayesian bound states a probability under its prior, not a confidence.
  const assurance = method?.isCredible ? "posterior probability" : "confidence";
  const isPrediction = result.basis === "prediction";
  return {
    ...claim(
      result,
      [`reliability${over}`, "R", floorReliability(result.unreliability.upper, goal)],
      finding,
      assurance,
    ),
    goal:
      goal === undefined
        ? undefined
        : goalOf(exact(goal), result.meetsGoal, isPrediction, finding, goalSupport(result.goalConfidence)),
    remarks: [
      isPrediction ? PREDICTION : `The point estimate is ${nearReliability(result.unreliability.estimate)}.`,
      levelsSentence(result),
      commonCauseSentence(result),
    ]
      .filter(Boolean)
      .join(" "),
    warnings: withoutKnown(result.basis, result.warnings),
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
export function meanLifeHeadline(
  result: MeanLife,
  { mission, meanLifeGoal }: Study,
  shown: Warning[] = [],
  finding?: Finding,
): Headline {
  const { lower, estimate, meetsGoal, basis } = result;
  const isPrediction = basis === "prediction";
  const estimated = estimate === undefined ? "" : `The point estimate is ${withUnit(figure(estimate, 3), mission)}. `;
  const number = withUnit(cautiousTime(lower, "down", meetsGoal ? meanLifeGoal : undefined), mission);
  return {
    ...claim(result, ["mean life", "Mean life", number], finding),
    goal:
      meanLifeGoal === undefined
        ? undefined
        : goalOf(withUnit(exact(meanLifeGoal), mission), meetsGoal, isPrediction, finding),
    remarks: `${isPrediction ? `${PREDICTION} ` : estimated}It is the mean time to the first system failure, with no repair: the MTTF, or for a series at constant rates the MTBF.`,
    warnings: withoutKnown(basis, result.warnings).filter(
      ({ message }) => !shown.some((warning) => warning.message === message),
    ),
  };
}
