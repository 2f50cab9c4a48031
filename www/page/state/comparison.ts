// The headline's bounds for the baseline and for every alternative.

import { asRelboundError, type RelboundError } from "../../api/errors.js";
import type { Alternative, Analysis, MeanLife, Study } from "../../generated/types.js";
import type { Context } from "../context.js";
import { designsOf } from "./alternatives.js";
import { isMeanLifeOnly, wantsMeanLife } from "./questions.js";
import { Task } from "./task.js";
import { boundOptions, meanLifeOptions, resultInputs, type Work } from "./work.js";

/** It has an error, or each bound that its headline gives. */
export interface Outcome {
  result?: Analysis;
  meanLife?: MeanLife;
  error?: RelboundError;
}

export interface Compared extends Alternative {
  /** Absent while it is being worked out. */
  outcome?: Outcome;
}

export class Comparison {
  readonly task: Task<Compared[]>;
  #context: Context;
  #answer: Task<Analysis>;
  #meanLife: Task<MeanLife | undefined>;
  /** An edit to one design leaves the others' outcomes standing. */
  #known: { inputs: unknown[]; outcome: Outcome }[] = [];

  constructor(context: Context, answer: Task<Analysis>, meanLife: Task<MeanLife | undefined>) {
    [this.#context, this.#answer, this.#meanLife] = [context, answer, meanLife];
    this.task = new Task(
      () => this.#designs().flatMap(({ name, study }) => [name, ...this.#inputs(study)]),
      async ({ signal, report }) => {
        await answer.settled();
        await meanLife.settled();
        for (const { study, outcome } of signal.aborted ? [] : this.now()) {
          const inputs = this.#inputs(study);
          if (outcome) continue;
          const found = await this.#outcome({ study, settings: context.store.settings }, signal);
          this.#known = [...this.#known.slice(-2 * this.#designs().length), { inputs, outcome: found }];
          report(undefined);
        }
        return this.now();
      },
    );
  }

  /** Empty where the study has no alternatives. */
  now(): Compared[] {
    return this.#designs().map((design) => {
      const inputs = this.#inputs(design.study);
      const entry = this.#known.find((known) => known.inputs.every((input, index) => input === inputs[index]));
      // The last used are the last to be dropped.
      if (entry) this.#known = [...this.#known.filter((known) => known !== entry), entry];
      return { ...design, outcome: entry?.outcome };
    });
  }

  #designs(): Alternative[] {
    const designs = designsOf(this.#context.store.whole.study);
    return designs.length > 1 ? designs : [];
  }

  #inputs(study: Study): unknown[] {
    const { settings } = this.#context.store;
    return [
      ...resultInputs(study),
      JSON.stringify(boundOptions(settings)),
      wantsMeanLife(this.#context.core, { study, settings }),
    ];
  }

  async #outcome(work: Work, signal: AbortSignal): Promise<Outcome> {
    const [{ client, store }, { study, settings }] = [this.#context, work];
    const shown: Outcome =
      study === store.study ? { result: this.#answer.result, meanLife: this.#meanLife.result } : {};
    try {
      const result = isMeanLifeOnly(this.#context.core, work)
        ? undefined
        : (shown.result ?? (await client.analyze(study, { ...boundOptions(settings), signal })));
      const options = { ...meanLifeOptions(settings), signal };
      return {
        result,
        meanLife: wantsMeanLife(this.#context.core, work)
          ? (shown.meanLife ?? (await client.meanLife(study, options)))
          : undefined,
      };
    } catch (thrown) {
      signal.throwIfAborted();
      return { error: asRelboundError(thrown) };
    }
  }
}
