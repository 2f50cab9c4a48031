// Every documented call and option of the package, and its types.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { createRequire } from "node:module";
import { test } from "node:test";
import { fileURLToPath } from "node:url";
import Ajv from "ajv/dist/2020.js";
import { createClient, load, RelboundError, version } from "relbound";

const relbound = await load();
const rows = [310, 480, 655, 790, 1120].map((time) => ({ time, state: "failed", count: 1 }));
const DATA = {
  trials: { kind: "pass-fail", trials: 27, failures: 0 },
  exposure: { kind: "exposure", time: 5000, failures: 3, stopped: "time" },
  lives: { kind: "life", model: "weibull", location: 0, stopped: "failure", rows },
  shaped: { kind: "life", shape: 2, rows: [...rows, { time: 90, from: 40, state: "failed-between" }] },
  reliability: { kind: "known", reliability: 0.99 },
  unreliability: { kind: "known", unreliability: 1e-9 },
  rate: { kind: "known", rate: 1e-5 },
};
const study = (...names) => ({
  version: 1,
  title: "Title",
  notes: "Notes",
  mission: { time: 100, unit: "h" },
  confidence: 0.9,
  goal: 0.8,
  mttrGoal: 20,
  availabilityGoal: 0.9,
  system: `series(${names})`,
  components: names.map((name) => ({ name, data: DATA[name], repair: { model: "exponential", times: [2, 3, 7] } })),
});
const VALVE = { components: [{ name: "valve", kind: "pass-fail", trials: 22, reliability: 0.9 }] };
const repair = { model: "gamma", count: 5, mean: 2, sd: 1 };
const DESIGN = {
  name: "Every key",
  mission: { time: 1, unit: "h" },
  system: "series(a, b, c, d, e, f)",
  trueReliability: 0.9,
  worstCut: { 0.9: { coverage: 0.9 } },
  lindstromMadden: { 0.9: { coverage: 0.9 } },
  components: [
    { name: "a", kind: "exposure", stopped: "time", time: 400, rate: 0.01, repair },
    { name: "b", kind: "exposure", failures: 3, unreliability: 0.01, repair: { count: 5, mean: 2, shape: 2 } },
    { name: "c", kind: "life", units: 9, shape: 2, knownShape: true, stopAtFailure: 5, reliability: 0.99, repair },
    { name: "d", kind: "life", model: "lognormal", units: 9, sigma: 0.5, location: 0.1, reliability: 0.99, repair },
    { name: "e", kind: "life", units: 30, shape: 2, inspections: [2, 5], stopAtTime: 9, reliability: 0.98, repair },
    { name: "f", kind: "life", shape: 2, cohorts: [{ units: 20, stopAtTime: 9 }], reliability: 0.98, repair },
  ],
};
const TREE = `<opsa-mef><define-fault-tree name="t"><define-gate name="top"><and><basic-event name="a"/>
  <basic-event name="b"/></and></define-gate><define-basic-event name="a"><float value="0.1"/></define-basic-event>
  <define-basic-event name="b"><float value="0.2"/></define-basic-event></define-fault-tree></opsa-mef>`;
const quick = { seed: 2, draws: 2000 };
const everyBound = { method: "worst-cut", confidence: 0.8, twoSided: true, curve: true, lifeAt: 0.9, gains: true };
const everyCheck = { confidence: 0.8, levels: [0.9], twoSided: true, replications: 20, exact: false, hazardFactor: 2 };
const lifeColumns = { time: "T", state: 2, count: "N", component: "Part", failed: 1 };
const life = { kind: "life", shape: 2, reliability: 0.99, cost: 5, timeCost: 1, maxTime: 3 };

/** Each call with its input, its options, and keys that its result must have. */
const CALLS = [
  [
    "analyze",
    study(...Object.keys(DATA)),
    { ...quick, ...everyBound },
    "estimate lower unreliability.upper confidence method seed draws simulationError goalConfidence meetsGoal interval.upper curve.0.lower life.lower details.0.value warnings.0.code components.2.fit.shape components.0.gain",
  ],
  ["analyze", study("trials"), { method: "log-gamma", correction: -1 }, "lower"],
  ["analyze", study("trials"), { method: "woods-borsting", correction: "tabulated" }, "lower"],
  ["compare", study("trials"), quick, "estimate confidence methods.0.lower methods.0.method.id methods.2.reason"],
  [
    "systemLife",
    study("lives"),
    { times: [500], draws: 10, seed: 2 },
    "exact orderings steps.0.time at.0.reliability meanSystems generatedSize.mean",
  ],
  [
    "fitLife",
    DATA.lives,
    { confidence: 0.8, time: 100, seed: 2 },
    "fit.scale failures suspensions parameters.0.upper models.0.aicc isLogTime location points.0.height line.0.band ticks.0.height warnings",
  ],
  [
    "maintainability",
    study("exposure", "rate"),
    { ...quick, method: "logan", confidence: 0.8, repairs: "stopping", percentile: 0.95 },
    "mttr.upper availability.lower unavailability.upper downtimePerYear.upper percentile.upper meetsMttrGoal meetsAvailabilityGoal repairs components.0.downtimeShare",
  ],
  [
    "designFromStudy",
    study("lives", "exposure"),
    {},
    "components.0.units components.0.shape components.1.time components.1.repair.mean",
  ],
  ["designFromStudy", study("trials"), { forPlanning: true }, "components.0.data.trials"],
  [
    "coverage",
    DESIGN,
    { ...quick, ...everyCheck },
    "trueReliability trueValue coverage interval.1 meanBound sdBound percentiles.50 verdict levels.3.twoSided histogram.0.share refused quantity method exact replications draws seed",
  ],
  ["coverage", VALVE, { method: "log-gamma", correction: 0, quantity: "reliability" }, "coverage"],
  ["coverage", DESIGN, { ...quick, replications: 20, quantity: "mttr", repairs: "all" }, "coverage"],
  ["coverage", DESIGN, { ...quick, replications: 20, quantity: "availability" }, "coverage"],
  [
    "plan",
    VALVE,
    { goal: 0.7, confidence: 0.8, assurance: 0.8, allowedFailures: 1, seed: 2 },
    "components.0.trials cost passProbability confirmation.interval producerRisk consumerRisk operatingCharacteristic.0.reliability expectedReliability lower goal allowedFailures",
  ],
  [
    "plan",
    {
      components: [
        { name: "a", ...life, minimum: 2, maximum: 90 },
        { name: "b", kind: "exposure", min: 1, max: 900, data: DATA.exposure },
      ],
    },
    {},
    "components.0.units components.1.time apportioned.cost",
  ],
  [
    "nextTests",
    study("trials"),
    { costs: { trials: 2 }, seed: 2 },
    "lower components.0.step.cost components.0.expectedGain components.0.gainPerCost together",
  ],
  [
    "readTable",
    "Note\nT;S;N;Part\n3,5;1;2;a\n4;0;1;a\n",
    { ...lifeColumns, header: 2, decimal: ",", encoding: "windows-1250", content: "life" },
    "components.0.data.rows.1.state preview.content preview.sheets preview.columns.0.role preview.lines preview.records preview.failures preview.suspensions preview.skipped preview.skippedCount preview.notes",
  ],
  ["readTable", new TextEncoder().encode("A,B\n1,2\n2,5\n"), { from: "A", to: "B", sheet: undefined }, "rows.0.from"],
  [
    "readTable",
    new TextEncoder().encode("A,B\n1,2\n3,5\n").buffer,
    { failures: "A", suspensions: "B" },
    "rows.3.state",
  ],
  ["readTable", "Name,A,B\nseal,9,8\n", { trials: "A", successes: "B" }, "components.0.data.failures"],
  ["readTable", "A\n2\n3\n", { repair: "A" }, "times.1"],
  ["readOpenPsa", TREE, {}, "system components.1.data"],
  ["readStudy", JSON.stringify(study("lives")), {}, "components.0.data.rows.4.time"],
  [
    "outline",
    "p = network(in -> x: a, x -- out: b); kofn(2, p, 2*c^3)",
    {},
    "root.form root.numbers.0 root.items.1.end blocks.0.term.links.1.twoWay",
  ],
];

test("every call takes its options and gives its keys, as plain data, directly and through workers", async () => {
  const clients = [createClient({ workers: 2 }), createClient({ workers: 0 })];
  try {
    for (const [name, input, options, keys] of CALLS) {
      const result = relbound[name](input, { ...options, onProgress: () => {} });
      for (const key of keys.split(" ")) {
        assert.notEqual(
          key.split(".").reduce((value, step) => value?.[step], result),
          undefined,
          `${name}: ${key}`,
        );
      }
      assert.deepEqual(JSON.parse(JSON.stringify(result)), result);
      for (const client of clients) assert.deepEqual(await client[name](input, options), result);
    }
    assert.deepEqual(await clients[0].methods(), relbound.methods());
    assert.deepEqual(
      clients.map((client) => client.usesWorkers()),
      [true, false],
    );
  } finally {
    for (const client of clients) client.close();
  }
});

test("the methods, the version and the memory are there", () => {
  const ids = relbound.methods().map(({ id }) => id);
  const documented =
    "likelihood-ratio wald woods-borsting log-gamma lieberman-ross lannon lindstrom-madden easterling coit bayes-jeffreys bayes-uniform bootstrap";
  assert.equal(ids[0], "worst-cut");
  for (const id of documented.split(" ")) assert.ok(ids.includes(id), id);
  assert.match(version, /^\d+\.\d+\.\d+/);
  assert.ok(relbound.memoryBytes() > 0);
});

test("progress reaches 1, partial results are taken, and a signal cancels", async () => {
  const shares = [];
  relbound.compare(study("trials"), { onProgress: (share) => shares.push(share) });
  assert.equal(shares.at(-1), 1);
  const client = createClient();
  try {
    await client.coverage(VALVE, { onProgress: (share) => shares.push(-share), onPartial: () => {} });
    assert.equal(shares.at(-1), -1);
    const controller = new AbortController();
    const running = client.coverage(DESIGN, { replications: 100_000, signal: controller.signal });
    controller.abort();
    await assert.rejects(running, { name: "AbortError" });
  } finally {
    client.close();
  }
});

test("errors keep their codes and paths, wherever the kind stands among the keys", () => {
  const withData = (data) => () => relbound.analyze({ mission: { time: 1 }, components: [{ name: "a", data }] });
  const withTest = (keys) => () => relbound.coverage({ components: [{ ...keys, ...VALVE.components[0], ...keys }] });
  for (const [run, code, path] of [
    [withData({ ...DATA.trials, failures: 28 }), "out-of-range", "components[0].data.failures"],
    [withData({ failures: "x", trials: 3, kind: "pass-fail" }), "wrong-type", "components[0].data.failures"],
    [withData({ ...DATA.trials, trials: Number.NaN }), "wrong-type", "components[0].data.trials"],
    [withData({ ...DATA.trials, trials: null }), "missing-value", "components[0].data.trials"],
    [withData({ ...DATA.trials, time: 5 }), "unknown-key", "components[0].data.time"],
    [withData({ ...DATA.trials, colour: 5 }), "unknown-key", "components[0].data.colour"],
    [withData({ trials: 3, failures: 0 }), "missing-value", "components[0].data.kind"],
    [withData({ kind: "guess" }), "unknown-value", "components[0].data.kind"],
    [withData(7), "wrong-type", "components[0].data"],
    [
      withData({ rows: [rows[0], { time: "x", state: "failed" }], kind: "life" }),
      "wrong-type",
      "components[0].data.rows[1].time",
    ],
    [withData({ kind: "life", rows: [{ time: 1 }] }), "missing-value", "components[0].data.rows[0].state"],
    [withTest({ units: 3 }), "unknown-key", "components[0].units"],
    [withTest({ trials: "x" }), "wrong-type", "components[0].trials"],
    [withTest({ cost: "x" }), "wrong-type", "components[0].cost"],
    [withTest({ data: { kind: "life", rows: 4 } }), "wrong-type", "components[0].data.rows"],
    [() => relbound.analyze(study("trials"), { drawz: 5 }), "unknown-key", "drawz"],
    [() => relbound.analyze({ ...study("trials"), system: "series(" }), "syntax", "system[7]"],
    [() => relbound.analyze(study("lives"), { method: "coit" }), "not-applicable", "method"],
  ]) {
    assert.throws(run, (error) => {
      assert.ok(error instanceof RelboundError && error instanceof Error);
      assert.deepEqual([error.name, error.toJSON().code, error.path], ["RelboundError", code, path]);
      return true;
    });
  }
  assert.throws(
    () => relbound.readTable("Hours,Censor\n31,1\n48,0\n"),
    ({ code, question }) => code === "ambiguous" && question.option === "failed" && question.choices.length > 1,
  );
  // A key that is null counts as absent.
  assert.equal(withData({ ...DATA.trials, time: null })().lower, withData(DATA.trials)().lower);
  assert.equal(withTest({ units: null })().coverage, withTest({})().coverage);
});

test("the schemas and the element are exported, and the schemas take every key", () => {
  const require = createRequire(import.meta.url);
  const fits = (name, value) => new Ajv().validate(require(`relbound/${name}.schema.json`), value);
  assert.deepEqual([fits("study", study(...Object.keys(DATA))), fits("design", DESIGN)], [true, true]);
  const foreign = { components: [{ ...VALVE.components[0], colour: 1 }] };
  assert.deepEqual([fits("study", { ...study("rate"), colour: 1 }), fits("design", foreign)], [false, false]);
  assert.match(require.resolve("relbound/element"), /\.js$/);
  assert.equal(require("relbound/package.json").version, version);
});

test("a typed program still compiles", () => {
  const path = (relative) => fileURLToPath(new URL(relative, import.meta.url));
  const flags = ["--ignoreConfig", "--noEmit", "--strict", "--module", "nodenext", "--target", "es2022"];
  const tsc = [path("../../node_modules/typescript/bin/tsc"), ...flags, path("typed-program.ts")];
  const { status, stdout } = spawnSync(process.execPath, tsc, { encoding: "utf8" });
  assert.equal(status, 0, stdout);
});
