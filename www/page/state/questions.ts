// Which bounds the headline gives.

import type { Study } from "../../generated/types.js";
import { hasTime, kindOf } from "../kinds/list.js";
import { usesForm, type Work } from "./work.js";

/** With no mission time there is no reliability to give, unless a goal asks for one or phases give the time. */
export function isMeanLifeOnly({ study }: Work): boolean {
  const { mission, goal, meanLifeGoal, components, tests } = study;
  const isAsked = meanLifeGoal !== undefined || (components.length > 0 && components.every(hasTime) && !tests?.length);
  return isAsked && mission?.time === undefined && goal === undefined && !usesForm(study, "phases");
}

export function isAllKnown({ components, tests }: Study): boolean {
  return !tests?.length && components.every(({ data }) => !kindOf(data).isTested);
}

export function wantsMeanLife(work: Work): boolean {
  return work.study.meanLifeGoal !== undefined || work.settings.meanLife === true || isMeanLifeOnly(work);
}
