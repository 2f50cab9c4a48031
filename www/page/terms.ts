// Short explanations that open in place.

import { button, h } from "./dom.js";

const TERMS = {
  confidence:
    "How often a bound made this way is right. At 0.9, nine test programmes in ten give a bound below the true reliability.",
  mission:
    "How long the system must work. One pass/fail trial stands for one mission. Every time in the study is in the same unit.",
  evidence:
    "Pass/fail: trials of one mission each. Exposure: total running time at a constant failure rate. " +
    "Life data: each unit's time to failure or removal. Known: a value taken as certain.",
  structure:
    "series(a, b) needs both; parallel(a, b) needs either; kofn(2, a, b, c) needs two. 2*a is two separate units of a. " +
    "a^3 is used for three missions' worth. mix(0.7: a, 0.3: b) is a fleet. pumps = parallel(2*pump); names a block. " +
    "network(in -> x: a, x -> out: b) lists edges. Put quotes round a name with spaces.",
  estimate:
    "The most likely value, with no margin for the size of the tests. It treats a part that never failed as perfect.",
  "simulation error": "How far the bound moves from one seed to another, as a standard error. More draws lessen it.",
  gain: "How much the system's bound would rise if this component's reliability were known to equal its estimate.",
  suspended:
    "Still working when its test ended. Failed before: found failed at the first check. Failed between: found failed at a later one.",
  coverage:
    "The share of simulated test programmes in which the bound was right. It should be at least the confidence promised.",
  AICc: "A score for fit that charges for each parameter. Lower is better; differences under 2 mean little.",
  "mean life":
    "The mean time to the first system failure, with no repair: the MTTF, or the MTBF of a series at constant rates. It needs no mission time.",
  MTTR: "Mean time to repair: the average over repairs, with each component weighted by how often it fails.",
  availability:
    "The long-run share of time that the system works, with each unit repaired on its own as soon as it fails.",
  assurance: "The chance that the planned tests show the goal, if the components are as good as you expect.",
  risks:
    "The producer risks failing a system that is as good as expected. The consumer risks passing one that only just equals the goal. Both are for the tests still to come, with any data in hand taken as given.",
};

export function explain(term: keyof typeof TERMS): HTMLElement {
  const text = h("span", { class: "explanation", hidden: true }, TERMS[term]);
  const flip = () => {
    text.hidden = !text.hidden;
    toggle.setAttribute("aria-expanded", String(!text.hidden));
  };
  const toggle = button("?", flip, { class: "help", "aria-label": `Explain ${term}`, "aria-expanded": "false" });
  return h("span", { class: "term screen-only" }, toggle, text);
}
