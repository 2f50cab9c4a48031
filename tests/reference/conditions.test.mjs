// Stresses, entry ages, failure modes and groups. Unless a comment says more, lifelines 0.30.3 gives each fit, and a constrained
// optimiser each likelihood-ratio bound.

import assert from "node:assert/strict";
import { test } from "node:test";
import { assertBound, openAnswering } from "../browser/answering.mjs";
import { open } from "../browser/support.mjs";
import { bytes, lines, near, relbound } from "./support.mjs";

/** The figures have six digits. */
const agrees = (actual, expected, what) => near(actual, expected, 1e-5 * Math.abs(expected), what);
const read = (name, options) => relbound.readTable(bytes(`evidence/${name}.csv`), options);
const studyOf = (data, time) => ({ mission: { time }, components: [{ name: "part_1", data }] });

/** Read here, not by `readTable`, so that each checks the other. The stresses are the last columns. */
function accelerated(name, model, stresses) {
  const groups = new Map();
  for (const cells of lines(`evidence/${name}.csv`)) {
    const [[time, state, count = 1], at] = [cells.slice(0, -stresses.length), cells.slice(-stresses.length)];
    if (!groups.has(String(at))) groups.set(String(at), { at: at.map(Number), rows: [] });
    groups.get(String(at)).rows.push({ time: Number(time), state, count: Number(count) });
  }
  const stress = ([relation, use]) => ({ relation, use });
  return { kind: "accelerated", model, stresses: stresses.map(stress), groups: [...groups.values()] };
}

const TWO_STRESSES = [
  ["exponential", 150],
  ["exponential", 150],
];

// The coefficients, σ, the log-likelihood, B10 in use, and its 90% lower bound by the likelihood ratio.
for (const [name, model, stresses, coefficients, sigma, logLikelihood, b10, bound] of [
  ["device_a", "lognormal", [["arrhenius", 10]], [0.627879], 0.977823, -321.702778, 60535.7, 35878.4],
  ["insulating_fluid", "weibull", [["power", 20]], [-17.86966], 1.19929, -160.820197, 8711.09, 2180.5],
  ["motor_insulation", "lognormal", [["arrhenius", 130]], [0.855258], 0.596787, -148.537306, 21937.7, 14539.8],
  // These two fits also equal the saved output of R's MASS and survival.
  ["motor_insulation", "weibull", [["exponential", 130]], [-0.0453071], 0.334325, -147.365061, 15934.6, 11760.2],
  ["glass_capacitors", "weibull", TWO_STRESSES, [-0.0289047, -0.00591082], 0.363809, -244.242343, 1581.28, 958.97],
]) {
  test(`${name}, ${model}: the accelerated fit and its bound on B10`, () => {
    const data = accelerated(name, model, stresses);
    const { fit } = relbound.analyze(studyOf(data, b10)).components[0];
    assert.equal(fit.coefficients.length, coefficients.length);
    for (const [index, expected] of coefficients.entries()) agrees(fit.coefficients[index], expected, "coefficient");
    agrees(fit.sigma, sigma, "sigma");
    near(fit.logLikelihood, logLikelihood, 1e-5, "log-likelihood");
    const { otherIntervals } = relbound.fitLife(data, { confidence: 0.8 });
    const life = otherIntervals
      .find(({ method }) => method === "likelihood-ratio")
      .parameters.find((parameter) => parameter.name === "B10 life");
    agrees(life.estimate, b10, "B10");
    agrees(life.lower, bound, "bound on B10");
    // The same bound, reached as one on reliability.
    near(relbound.analyze(studyOf(data, bound), { method: "likelihood-ratio" }).lower, 0.9, 1e-5, "reliability");
  });
}

const transformers = lines("evidence/power_transformers.csv").map(([from, time, state, count]) => ({
  from: Number(from),
  time: Number(time),
  state,
  count: Number(count),
}));

test("the transformers' entry ages give relife's fit, and another without them", () => {
  for (const rows of [transformers, read("power_transformers").rows]) {
    const { fit } = relbound.fitLife({ kind: "life", rows });
    agrees(fit.shape, 3.46597, "shape");
    agrees(fit.scale, 81.4432, "scale");
  }
  const rows = transformers.map(({ from, ...row }) => row);
  near(relbound.fitLife({ kind: "life", rows }).fit.shape, 4.119, 5e-4, "shape from new");
});

const shockModes = ["1", "2"].map((own) => ({
  name: `mode ${own}`,
  data: {
    kind: "life",
    rows: lines("evidence/shock_absorbers.csv").map(([time, , mode]) => ({
      time: Number(time),
      state: mode === own ? "failed" : "suspended",
    })),
  },
}));

test("the shock absorbers' modes are fitted apart, and stand in series", () => {
  const { components, system } = read("shock_absorbers", { modes: "split" });
  const result = relbound.analyze({ mission: { time: 10000 }, system, components });
  for (const [index, [shape, scale]] of [
    [3.38395, 31205.8],
    [2.82221, 40865.9],
  ].entries()) {
    agrees(result.components[index].fit.shape, shape, "shape");
    agrees(result.components[index].fit.scale, scale, "scale");
  }
  near(result.estimate, 0.960714, 1e-6, "reliability");
  near(relbound.combineModes(shockModes, { time: 10000 }).reliability, 0.960714, 1e-6, "the whole");
});

test("rank regression on the pooled shock absorbers gives weibulltools' fits", () => {
  const data = { kind: "life", rows: read("shock_absorbers", { modes: "pool" }).rows };
  for (const [method, shape, scale] of [
    ["rank-regression", 2.753265, 28554.8],
    ["rank-regression-y", 2.726169, 28720.45],
  ]) {
    const { fit } = relbound.fitLife(data, { method });
    near(fit.shape, shape, 1e-6, "shape");
    near(fit.scale, scale, 0.01, "scale");
  }
});

test("the snubbers' two designs do not differ significantly", () => {
  const { groups, test: ratio } = relbound.compareGroups(read("snubbers", { column4: "split" }).components);
  const likelihoods = groups.map(({ fit }) => fit.logLikelihood).sort((a, b) => a - b);
  near(likelihoods[0], -147.356752, 1e-5, "one design");
  near(likelihoods[1], -137.199604, 1e-5, "the other");
  near(ratio.statistic, 2.5187, 1e-5, "statistic");
  // The published p-value is that of plain χ². Ours has a small correction for the samples' size.
  near(Math.exp(-ratio.statistic / 2), 0.28384, 1e-5, "p-value of χ²");
  assert.ok(ratio.pValue >= 0.28384 && ratio.pValue < 0.32, `${ratio.pValue}`);
});

test("each file goes from Open to its model and its bound on the page", async () => {
  const page = await open();
  const stress = (column, relation, use) => [
    [`column${column}`, relation],
    [`use${column}`, use],
  ];
  const ofStresses = (name, stresses) => studyOf(accelerated(name, "weibull", stresses));
  for (const [name, answers, study, time] of [
    ["device_a", stress(4, "arrhenius", "10"), ofStresses("device_a", [["arrhenius", 10]]), 30000],
    ["insulating_fluid", stress(3, "power", "20"), ofStresses("insulating_fluid", [["power", 20]]), 1000],
    [
      "glass_capacitors",
      [...stress(4, "exponential", "150"), ...stress(5, "exponential", "150")],
      ofStresses("glass_capacitors", TWO_STRESSES),
      1000,
    ],
    ["power_transformers", [], studyOf({ kind: "life", rows: transformers }), 30],
    ["shock_absorbers", [["modes", "split"]], { components: shockModes }, 10000],
  ]) {
    await openAnswering(page, `${name}.csv`, bytes(`evidence/${name}.csv`), answers);
    await assertBound(page, study, time);
  }
});
