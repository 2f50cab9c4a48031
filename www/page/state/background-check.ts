// Checks the coverage of the headline's bound, once editing pauses.

import { type Client, createClient } from "../../api/client.js";
import type { Analysis, Coverage, CoverageOptions, MeanLife, Study } from "../../generated/types.js";
import type { Context } from "../context.js";
import { rowCount } from "../kinds/list.js";
import { findingOf } from "./checks.js";
import { isMeanLifeOnly, withStandInTime } from "./questions.js";
import { Task } from "./task.js";
import { boundOptions, resultInputs } from "./work.js";

export const BUDGET_SECONDS = 10;
const PAUSE_MS = 800;
/** A check that the budget cuts off counts if it has had this many programmes. */
const FEWEST_PROGRAMMES = 300;
/** A larger study would hold up the page as it is sent, and get nowhere in the budget. */
const MOST = { components: 300, rows: 20_000 };
const SWITCH_KEY = "relbound:background-check";

/** `none`: there is no bound to check. `slow`: the budget allows no verdict. */
export type Outcome =
  { is: "none" | "off" | "slow" | "no-workers" } | { is: "checked"; result: Coverage; isWhole: boolean };

/** The switch belongs to the browser and not to a study. Nothing if storage is forbidden. */
function storedSwitch(change?: boolean): boolean | undefined {
  try {
    if (change !== undefined) localStorage.setItem(SWITCH_KEY, change ? "on" : "off");
    return localStorage.getItem(SWITCH_KEY) !== "off";
  } catch {
    return undefined;
  }
}

/** It has a worker of its own, so that no answer waits behind it. */
async function withinBudget(study: Study, options: CoverageOptions, signal: AbortSignal): Promise<Outcome> {
  const client: Client = createClient({ workers: 1 });
  let [partial, isOver]: [Coverage | undefined, boolean] = [undefined, false];
  const timer = setTimeout(() => {
    isOver = true;
    client.close();
  }, 1000 * BUDGET_SECONDS);
  signal.addEventListener("abort", client.close);
  try {
    const onPartial = (soFar: Coverage) => {
      partial = soFar;
    };
    const result = await client.coverage(await client.designFromStudy(study), { ...options, onPartial });
    return { is: "checked", result, isWhole: true };
  } catch (thrown) {
    if (!isOver) throw thrown;
    const result = partial as Coverage | undefined;
    return result && result.replications >= FEWEST_PROGRAMMES
      ? { is: "checked", result, isWhole: false }
      : { is: "slow" };
  } finally {
    clearTimeout(timer);
    client.close();
  }
}

export class BackgroundCheck {
  readonly task: Task<Outcome>;
  #isOn: boolean;
  #mayStore: boolean;

  /** It waits for `answer` and `meanLife`. An element may not store its switch, as the storage is its host's. */
  constructor(context: Context, answer: Task<Analysis>, meanLife: Task<MeanLife | undefined>, mayStore: boolean) {
    [this.#mayStore, this.#isOn] = [mayStore, !mayStore || storedSwitch() !== false];
    const { store, client, checks } = context;
    const inputs = () => [...resultInputs(store.study), JSON.stringify(boundOptions(store.settings)), this.#isOn];
    this.task = new Task<Outcome>(inputs, async ({ signal }) => {
      const [reliability, life] = [await answer.settled(), await meanLife.settled()];
      const [{ study, settings }, isForLife] = [store, isMeanLifeOnly(context.core, store.work)];
      const shown = isForLife ? life : reliability;
      if (!shown || shown.basis === "prediction") return { is: "none" };
      if (!this.#isOn) return { is: "off" };
      if (!client.usesWorkers()) return { is: "no-workers" };
      if (study.components.length > MOST.components || rowCount(study.components) > MOST.rows) return { is: "slow" };
      await new Promise((resolve) => setTimeout(resolve, PAUSE_MS));
      signal.throwIfAborted();
      const { method, correction, seed } = boundOptions(settings);
      const bound = isForLife ? ({ quantity: "mean-life" } as const) : { method, correction };
      const options: CoverageOptions = { ...bound, seed, confidence: study.confidence };
      const outcome = await withinBudget(withStandInTime(study, isForLife ? life : undefined), options, signal);
      // A pass is kept for the report only if anyone can repeat it.
      if (outcome.is === "checked" && (outcome.isWhole || outcome.result.verdict === "optimistic")) {
        checks.record(study, outcome.result, options.correction, findingOf(outcome.result, "assumed"));
      }
      return outcome;
    });
  }

  get isOn(): boolean {
    return this.#isOn;
  }

  set isOn(isOn: boolean) {
    this.#isOn = isOn;
    if (this.#mayStore) storedSwitch(isOn);
    this.task.refresh(true);
  }
}
