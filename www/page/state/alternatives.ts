// A study and its alternatives, as one list of designs. The baseline is the first.

import type { Alternative, Study } from "../../generated/types.js";
import { identified, withIds } from "./parts.js";
import type { Work } from "./work.js";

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

function joined([, ...others]: Alternative[], [baseline = { components: [] }, ...studies]: Study[]): Study {
  const alternatives = studies.map((study, index) => ({ name: others[index]?.name ?? "", study }));
  return alternatives.length > 0 ? { ...baseline, alternatives } : baseline;
}

/** With a change that is made to all its designs together. */
export function withDesigns(whole: Study, change: (studies: Study[]) => Study[]): Study {
  const designs = designsOf(whole);
  const studies = change(designs.map(({ study }) => study));
  return studies.every((study, index) => study === designs[index]?.study) ? whole : joined(designs, studies);
}

/** After an edit. */
export function wholeOf(designs: Alternative[]): Study {
  return joined(designs, withIds(identified(designs.map(({ study }) => study))));
}

/** The place in that list of the design that the page shows. */
export function shownIndex({ study, settings }: Work): number {
  const index = Number(settings.alternative);
  return study.alternatives?.[index - 1] ? index : 0;
}
