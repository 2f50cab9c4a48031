// Checks the built package against other people's life data, files and fault trees.

import assert from "node:assert/strict";
import { test } from "node:test";
import { assertBound, openAnswering } from "../browser/answering.mjs";
import { open } from "../browser/support.mjs";
import { bytes, lines, near, relbound } from "./support.mjs";

/** Read here, not by `readTable`, so that each checks the other. */
function rowsOf(name) {
  return lines(`life/${name}.csv`).map(([lower, upper, count]) => {
    const row = { time: Number(upper || lower), count: Number(count) };
    if (!upper) return { ...row, state: "suspended" };
    if (!lower) return { ...row, state: "failed-before" };
    return lower === upper ? { ...row, state: "failed" } : { ...row, state: "failed-between", from: Number(lower) };
  });
}

function tally(rows) {
  const counts = {};
  for (const { time, state, from, count = 1 } of rows) {
    if (count > 0) counts[[state, from, time]] = (counts[[state, from, time]] ?? 0) + count;
  }
  return counts;
}

const studyOf = (name, model, time) => ({
  mission: { time },
  components: [{ name, data: { kind: "life", model, rows: rowsOf(name) } }],
});

for (const [name, model, mu, sigma, logLikelihood] of lines("life/expected.csv")) {
  test(`${name}, ${model}: the fit matches survreg, and has a bound`, () => {
    const result = relbound.analyze(studyOf(name, model, rowsOf(name)[0].time));
    const { fit } = result.components[0];
    near(fit.logLikelihood, Number(logLikelihood), 0.001, "log-likelihood");
    assert.ok(result.lower <= result.estimate);
    // Its likelihood is flat.
    if (name === "electronics") return;
    near(
      fit.mu,
      Number(mu),
      1e-4 * Math.min(Math.abs(mu), ["normal", "logistic"].includes(model) ? Infinity : 1),
      "mu",
    );
    near(fit.sigma, Number(sigma), 1e-4 * sigma, "sigma");
  });
}

test("the ball bearings give SciPy's conditional bounds and the SMRD package's gamma fit", () => {
  for (const [confidence, bound] of [
    [0.9, 0.695292],
    [0.95, 0.66457],
  ])
    near(relbound.analyze(studyOf("ball_bearings", "weibull", 40), { confidence }).lower, bound, 1e-6, "bound");
  const { shape, scale } = relbound.analyze(studyOf("ball_bearings", "gamma", 40)).components[0].fit;
  near(shape, 4.025, 1e-3, "shape");
  near(scale, 17.944, 5e-3, "scale");
});

test("data with no failures has no fit, and the error offers a known shape", () => {
  assert.throws(() => relbound.analyze(studyOf("component_b_zero_failures", "weibull", 100)), /shape/);
});

test("each file reads as its README says, and a coded state is asked about", () => {
  const read = (name, options) => relbound.readTable(bytes(`files/${name}`), options);
  const asks = (name, option, options) =>
    assert.throws(
      () => read(name, options),
      (error) => error.question?.option === option && error.message.includes(option),
    );
  assert.deepEqual(tally(read("smrd2_BearingCage.csv").rows), tally(rowsOf("bearing_cage")));
  assert.deepEqual(tally(read("smrd2_HeatExchanger.csv").rows), tally(rowsOf("heat_exchanger")));
  assert.deepEqual(tally(read("survival_data.turbine").rows), tally(rowsOf("turbine_wheel")));
  const motors = lines("files/smrd2_MotorA.csv").map(([days, state, count]) => ({
    time: Number(days),
    state: /Failed/.test(state) ? "failed" : "suspended",
    count: Number(count),
  }));
  assert.deepEqual(tally(read("smrd2_MotorA.csv").rows), tally(motors));
  asks("dataplot_NELS28.DAT", "failed");
  assert.deepEqual(tally(read("dataplot_NELS28.DAT", { failed: 1 }).rows), tally(rowsOf("generator_fan")));
  asks("surpyval_tires.csv", "failed", { time: "Survival" });
  const { failures, suspensions } = read("surpyval_tires.csv", { time: "Survival", failed: 0 }).preview;
  assert.deepEqual([failures, suspensions], [11, 23]);
});

test("each file goes from Open to its bound on the page", async () => {
  const page = await open();
  const rowsIn = (name, [time, state, count], isFailed) =>
    lines(`files/${name}`).map((cells) => ({
      time: Number(cells[time]),
      state: isFailed(cells[state]) ? "failed" : "suspended",
      count: Number(cells[count] ?? 1),
    }));
  const covariates = [2, 3, 4, 5, 6, 7].map((column) => [`column${column}`, column === 6 ? "pool" : "ignore"]);
  for (const [name, answers, rows, time] of [
    ["smrd2_BearingCage.csv", [], rowsOf("bearing_cage"), 1000],
    ["smrd2_HeatExchanger.csv", [["column5", "pool"]], rowsOf("heat_exchanger"), 2],
    ["smrd2_MotorA.csv", [], rowsIn("smrd2_MotorA.csv", [0, 1, 2], (state) => state === "Failed"), 300],
    [
      "surpyval_tires.csv",
      [["time", "Survival"], ["failed", "0"], ...covariates],
      rowsIn("surpyval_tires.csv", [7, 8], (state) => state === "0"),
      1,
    ],
    ["dataplot_NELS28.DAT", [["failed", "1"]], rowsOf("generator_fan"), 8000],
    ["survival_data.turbine", [], rowsOf("turbine_wheel"), 20],
  ]) {
    await openAnswering(page, name, bytes(`files/${name}`), answers);
    await assertBound(page, { components: [{ name: "part_1", data: { kind: "life", rows } }] }, time);
  }
});

test("stresses, groups, failure modes and a growth test each get a doubt, and clear entry ages none", () => {
  for (const [name, codes] of [
    ["device_a", ["pooled"]],
    ["glass_capacitors", ["pooled", "pooled"]],
    ["insulating_fluid", ["pooled"]],
    ["motor_insulation", ["pooled"]],
    ["snubbers", ["pooled"]],
    ["power_transformers", []],
    ["growth_test", ["repeated-failures"]],
    ["shock_absorbers", ["failure-modes"]],
  ])
    assert.deepEqual(
      relbound.readTable(bytes(`evidence/${name}.csv`)).doubts.map(({ code }) => code),
      codes,
      name,
    );
});

test("the growth test gives its published shape, and Crow's bounds", () => {
  const { data } = relbound.readTable(bytes("evidence/growth_test.csv"), { repeats: "growth" });
  // RAMSTK's tests have the shape. The MTBFs are SciPy's, from Crow's coefficients.
  for (const [end, expected] of [
    [undefined, 34.1111],
    [620, 30.7474],
  ]) {
    const result = relbound.analyze({ mission: { time: 1 }, components: [{ name: "a", data: { ...data, end } }] });
    near(result.components[0].fit.shape, 0.61421, 1e-6, "shape");
    near(-1 / Math.log(result.estimate), 45.883, 1e-4, "MTBF");
    near(-1 / Math.log(result.lower), expected, 1e-4, "bound");
  }
});

for (const [name, events, probability] of lines("trees/expected.csv")) {
  test(`${name}: the published probability, and a bound once its events have test data`, () => {
    const study = relbound.readOpenPsa(bytes(`trees/${name}.xml`));
    assert.equal(study.components.length, Number(events));
    assert.equal(Number(relbound.analyze(study).unreliability.estimate.toPrecision(6)), Number(probability));
    const components = study.components.map(({ name }, index) => ({
      name,
      data: { kind: "pass-fail", trials: 100, failures: index % 3 },
    }));
    const { estimate, upper } = relbound.analyze({ ...study, components }).unreliability;
    assert.ok(estimate < upper && upper < 1);
  });
}
