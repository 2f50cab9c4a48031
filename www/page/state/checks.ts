// What coverage checks have found. A finding stands for as long as the design is the same, whatever is run next.

import type { Coverage, Quantity, Study } from "../../generated/types.js";
import type { Finding } from "../headline.js";
import type { Work } from "./work.js";

const MOST_KEPT = 200;

interface Entry extends Finding {
  design: unknown[];
  bound: string;
}

const designOf = ({ components, tests, system, mission, confidence }: Study) => [
  components,
  tests,
  system,
  mission?.time,
  confidence,
];
const boundOf = (quantity: Quantity, method = "worst-cut", variant?: unknown) => `${quantity} ${method} ${variant}`;

export function findingOf(
  { coverage, verdict }: Pick<Coverage, "coverage" | "verdict">,
  truth: Finding["truth"],
): Finding {
  return { coverage, isShort: verdict === "optimistic", truth };
}

export class Checks {
  #entries: Entry[] = [];
  #listeners: (() => void)[] = [];

  subscribe(listener: () => void): void {
    this.#listeners.push(listener);
  }

  /** `variant` is the method's correction, or the repairs that it counts. */
  record(study: Study, { quantity, method }: Coverage, variant: unknown, finding: Finding): void {
    const entry = { ...finding, design: designOf(study), bound: boundOf(quantity, method, variant) };
    this.#entries = [...this.#entries.slice(-MOST_KEPT), entry];
    for (const listener of this.#listeners) listener();
  }

  /** For the bound that these settings give: its worst failure, or else the last check of the assumed or worst truth. */
  worst({ study, settings }: Work, quantity: Quantity): Finding | undefined {
    const chosen = {
      reliability: [settings.method, settings.correction],
      mttr: [settings.repairMethod, settings.repairs],
    };
    const [method, variant] = chosen[quantity as keyof typeof chosen] ?? [];
    const found = this.#of(study, boundOf(quantity, method as string | undefined, variant));
    const failures = found.filter(({ isShort }) => isShort).sort((a, b) => a.coverage - b.coverage);
    return failures[0] ?? found.filter(({ truth }) => truth !== "other").at(-1);
  }

  #of(study: Study, bound: string): Entry[] {
    const design = designOf(study);
    return this.#entries.filter(
      (entry) => entry.bound === bound && entry.design.every((input, at) => input === design[at]),
    );
  }
}
