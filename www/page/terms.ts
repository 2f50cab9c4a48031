// Short explanations that open in place.

import { button, h } from "./dom.js";

const TERMS = {
  confidence:
    "The one-sided confidence level. At 90%, nine test programmes in ten give a lower bound that is below the true reliability.",
  mission:
    "How long the system must work. One pass/fail trial stands for one mission. Every time in the study is in the same unit, which is only a label: changing it converts nothing.",
  evidence:
    "Pass/fail: trials of one mission each. Exposure time: total time on test, at a constant failure rate. " +
    "Life data: each unit's time to failure or suspension. Accelerated test: the same, at raised stresses. Known: a handbook value, taken as certain. " +
    "Quoted: a vendor's figure at a stated confidence. Several tests: of one part, each with its acceleration factor. " +
    "Margin: measurements against limits. Stress–strength: a sample of each. Growth test: the failure times of test-and-fix. " +
    "No own test: for a part of a tested assembly. " +
    "Arrow keys and Enter move among the cells, and a range pasted from a spreadsheet fills them from the cursor.",
  factor: "One unit of time in this test is worth this many in use. It is taken as certain.",
  relation:
    "How life depends on the stress. Arrhenius: as exp(E/kT), with an activation energy E. Inverse power: as the stress to a power, whose exponent is negative, such as −3. Exponential: as exp(b × stress), with b negative. Leave the coefficient blank to fit it, which needs failures at two levels.",
  "entry age":
    "The age at which watching began, if a unit that failed before then would have gone unrecorded (left truncation). The time is still the age from new.",
  "higher tests":
    "Pass/fail trials of a named block, or of the whole system, each of one mission. They are joined with the components' evidence. Count a trial here or under a component, and never in both.",
  diagram:
    "Click a block to select it, and Shift-click to add its neighbours. Drag it to an end of another for series, or to its middle for parallel. " +
    "By keyboard: ← → move, ↑ selects the group round it, ↓ goes in, Shift+← → widens, and Enter goes to its row. " +
    "S adds in series, P in parallel, D copies in series, C in parallel, K sets k of n, G groups, W sets standby, O common cause, F phases, M moves, and Delete deletes.",
  beta: "The beta factor is the share of a unit's failures that also take out the other units of its group. Test data on single units cannot show it, so see how much of it the goal can bear. To count one in the answer, choose Common cause… under the diagram.",
  draws:
    "The number of Monte Carlo samples. Left blank, it is enough to keep the simulation error under 1% of the unreliability bound.",
  importance:
    "The deeper a block's orange, the larger its part's share of the system's chance of failure. The Pareto chart gives the same shares.",
  Weibayes: "With β known, the Weibull has one parameter and needs no failures. The bound then takes β as certain.",
  share:
    "Each part's share of the system's chance of failure at the bound. The first part of its bar comes from its estimated unreliability, and takes a better part or redundancy to shorten. " +
    "The second comes from the uncertainty of that estimate, and takes more testing.",
  structure:
    "series(a, b) needs both; parallel(a, b) needs either; kofn(2, a, b, c) needs two. A name written twice is one unit; 2*a is two separate units, and 1*a one more. " +
    "a^3 is used for three missions' worth. mix(0.7: a, 0.3: b) is a fleet. pumps = parallel(2*pump); names a block. " +
    "network(in -> x: a, x -> out: b) lists edges. " +
    "standby(3*a, need: 2, switch: 0.99, dormancy: 0.1) has spares that wait. common(a, beta: 0.1); gives a's units a common cause. phases(20: a, 5: b) is a mission in parts. Put quotes round a name with spaces.",
  estimate:
    "The maximum-likelihood value, with no margin for the size of the tests. It treats a part that never failed as perfect.",
  "simulation error": "How far the bound moves from one seed to another, as a standard error. More draws lessen it.",
  gain: "Gain is how much the system's bound would rise if this component's reliability were known to equal its estimate.",
  suspended:
    "Suspended (right censored): still working when its test ended. Failed before: found failed at the first inspection. Failed between: found failed at a later one.",
  coverage:
    "The share of simulated test programmes in which the bound was right. It should be at least the confidence promised.",
  AICc: "A score for fit that charges for each parameter. Lower is better; differences under 2 mean little.",
  "mean life":
    "The mean life to demonstrate: the mean time to the first system failure, with no repair. That is the MTBF of a series at constant rates, and otherwise the MTTF. It needs no mission time.",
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
    toggle.closest(".field")?.classList.toggle("explained", !text.hidden);
    toggle.setAttribute("aria-expanded", String(!text.hidden));
  };
  const toggle = button("?", flip, { class: "help", "aria-label": `Explain ${term}`, "aria-expanded": "false" });
  return h("span", { class: "term screen-only" }, toggle, text);
}
