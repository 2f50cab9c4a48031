// Which bounds the headline gives.

import type { Relbound } from "../../api/index.js";
import type { MeanLife, Study } from "../../generated/types.js";
import { hasTime, kindOf } from "../kinds/list.js";
import { hasFeature } from "../structure/text.js";
import type { Work } from "./work.js";

/** With no mission time there is no reliability to give, unless a goal asks for one or phases give the time. */
export function isMeanLifeOnly(core: Relbound, { study }: Work): boolean {
  const { mission, goal, meanLifeGoal, components, tests } = study;
  const isAsked = meanLifeGoal !== undefined || (components.length > 0 && components.every(hasTime) && !tests?.length);
  return isAsked && mission?.time === undefined && goal === undefined && !hasFeature(core, study, "phases");
}

/** A design states its truth at some time. With no mission, a round one near the bound on mean life serves. */
export function withStandInTime(study: Study, meanLife: MeanLife | undefined): Study {
  return meanLife ? { ...study, mission: { ...study.mission, time: Number(meanLife.lower.toPrecision(1)) } } : study;
}

export function isAllKnown({ components, tests }: Study): boolean {
  return !tests?.length && components.every(({ data }) => !kindOf(data).isTested);
}

export function wantsMeanLife(core: Relbound, work: Work): boolean {
  return work.study.meanLifeGoal !== undefined || work.settings.meanLife === true || isMeanLifeOnly(core, work);
}
