// Each part's share of the chance of failure at the bound, for the Pareto chart, the table and the diagram.

import type { Analysis, MeanLife, Share } from "../../generated/types.js";
import type { Context } from "../context.js";
import { isMeanLifeOnly } from "./questions.js";
import { Task } from "./task.js";
import { boundOptions, meanLifeOptions, resultInputs } from "./work.js";

export interface Importance {
  /** The largest first. */
  parts: (Share & { name: string; share: number })[];
  byName: Map<string, number>;
  isPrediction: boolean;
  /** The time that stands in for a mission, where the study has none. */
  standIn?: number;
}

function ranked({ components, basis }: Analysis, standIn?: number): Importance {
  const parts = components.flatMap(({ name, share }) =>
    share ? { ...share, name, share: share.estimate + share.uncertainty } : [],
  );
  parts.sort((a, b) => b.share - a.share);
  return {
    parts,
    byName: new Map(parts.map(({ name, share }) => [name, share])),
    isPrediction: basis === "prediction",
    standIn,
  };
}

/** It has no result while the headline has none. */
export function importanceTask(
  { store, client, core }: Context,
  answer: Task<Analysis>,
  meanLife: Task<MeanLife | undefined>,
): Task<Importance | undefined> {
  return new Task(
    () => [...resultInputs(store.study), JSON.stringify(boundOptions(store.settings))],
    async ({ signal }) => {
      const { study, settings } = store;
      if (!isMeanLifeOnly(core, store.work)) {
        const result = await answer.settled();
        return result && ranked(result);
      }
      const time = (await meanLife.settled())?.lower;
      const options = { ...meanLifeOptions(settings), signal };
      return time
        ? ranked(await client.analyze({ ...study, mission: { ...study.mission, time } }, options), time)
        : undefined;
    },
  );
}
