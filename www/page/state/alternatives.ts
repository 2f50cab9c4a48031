// A study and its alternatives, as one list of designs. The baseline is the first.

import type { Alternative, Study } from "../../generated/types.js";
import { versioned, type Work } from "./work.js";

const BASELINE = "Baseline";

/** Kept, so that the baseline is the same object for as long as the study is. */
const baselines = new WeakMap<Study, Study>();

export function designsOf(whole: Study): [Alternative, ...Alternative[]] {
  const { alternatives, ...own } = whole;
  if (alternatives && !baselines.has(whole)) baselines.set(whole, own);
  return [{ name: BASELINE, study: baselines.get(whole) ?? whole }, ...(alternatives ?? [])];
}

/** The name of one design, if there are others to tell it from. */
export function designName(whole: Study, index: number): string | undefined {
  return whole.alternatives?.length ? designsOf(whole)[index]?.name : undefined;
}

export function wholeOf([baseline, ...others]: Alternative[]): Study {
  const study = baseline?.study ?? { components: [] };
  const alternatives = others.map(({ name, study }) => ({ name, study: versioned(study) }));
  return versioned(others.length > 0 ? { ...study, alternatives } : study);
}

/** The place in that list of the design that the page shows. */
export function shownIndex({ study, settings }: Work): number {
  const index = Number(settings.alternative);
  return study.alternatives?.[index - 1] ? index : 0;
}
