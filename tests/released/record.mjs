// Writes results.jsonl from the built checkout in the folder given. A line is an input, with each call made on it.

import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { outcome } from "./outcome.mjs";

const folder = process.argv[2];
const relbound = await (await import(pathToFileURL(join(folder, "dist/package/index.js")).href)).load();
const read = (path) => JSON.parse(readFileSync(join(folder, path), "utf8"));
const studies = readdirSync(join(folder, "examples")).map((name) => [name, read(`examples/${name}`)]);

// The examples leave some life models and kinds of censoring out.
const failed = [310, 480, 655, 790, 1120, 1300].map((time) => ({ time, state: "failed" }));
const rows = [...failed, { time: 1400, state: "suspended", count: 3 }];
const repair = { times: [2, 3, 7, 4] };
for (const [name, data] of Object.entries({
  ...Object.fromEntries(
    ["exponential", "lognormal", "gamma", "normal", "logistic", "loglogistic"].map((model) => [model, { model }]),
  ),
  "known shape": { shape: 1.5, location: 50 },
  "known shape, stopped at a failure": { shape: 2, rows: failed },
  "known shape, inspected": { shape: 2, rows: [...rows, { time: 300, state: "failed-before" }] },
})) {
  const components = [
    { name: "a", data: { kind: "life", rows, ...data }, repair },
    { name: "b", data: { kind: "exposure", time: 9000, failures: 2, stopped: "failure" }, repair },
  ];
  studies.push([name, { mission: { time: 200 }, goal: 0.85, system: "series(parallel(2*a), b)", components }]);
}

const lines = [];
function record(name, input, calls) {
  const made = calls.map(([call, options]) => ({ call, options, result: outcome(relbound, { call, input, options }) }));
  lines.push(JSON.stringify({ name, input, calls: made }));
}

for (const [name, study] of studies) {
  record(name, study, [
    ["analyze", { twoSided: true, gains: true, curve: true, lifeAt: 0.9 }],
    ["compare", name === "gamma" ? { draws: 200 } : {}],
    ["systemLife", { times: [100], draws: 3 }],
    ["maintainability", { percentile: 0.9, draws: 4000 }],
    ["maintainability", { method: "logan", repairs: "stopping", draws: 2000 }],
    ["designFromStudy", {}],
    ["designFromStudy", { forPlanning: true }],
    ["nextTests", {}],
  ]);
  const life = study.components.find(({ data }) => data.kind === "life");
  if (life) record(`${name}: ${life.name}`, life.data, [["fitLife", { time: study.mission.time }]]);
  if (outcome(relbound, { call: "designFromStudy", input: study }).error) continue;
  const checks = ["reliability", "mttr", "availability"].map((quantity) => [
    "coverage",
    { replications: 20, draws: 200, quantity },
  ]);
  record(`${name}: its design`, relbound.designFromStudy(study), checks);
}
const tests = [
  { name: "a", kind: "pass-fail", reliability: 0.995, cost: 2 },
  { name: "b", kind: "exposure", reliability: 0.99 },
  { name: "c", kind: "life", shape: 2, reliability: 0.995, timeCost: 3 },
  { name: "d", kind: "life", model: "exponential", stopAtTime: 2, reliability: 0.995 },
];
record("a plan of every kind", { components: tests }, [["plan", { allowedFailures: 1 }]]);
record("a plan with an assurance", { components: tests.slice(1, 3) }, [["plan", { assurance: 0.7 }]]);
writeFileSync(new URL("results.jsonl", import.meta.url), `${lines.join("\n")}\n`);
