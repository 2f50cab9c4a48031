// A study's alternatives, and a prediction, in the command.

import assert from "node:assert/strict";
import { test } from "node:test";
import { analysed } from "./command.mjs";

const valve = (data) => ({ goal: 0.95, components: [{ name: "valve", data }] });
const STUDY = {
  version: 2,
  ...valve({ kind: "pass-fail", trials: 27, failures: 0 }),
  alternatives: [{ name: "Datasheet", study: valve({ kind: "known", reliability: 0.99 }) }],
};

test("the command analyses the baseline, or the alternative that is named", () => {
  const baseline = analysed(STUDY);
  // 0.1^(1/27) = 0.918254.
  assert.match(baseline.stdout, /at least 0\.9182.*Analyse "Datasheet" with --alternative/s);
  const [known, unknown] = ["Datasheet", "Other"].map((name) => analysed(STUDY, "--alternative", name));
  assert.match(known.stdout, /predicted reliability is 0\.99.*is met by the prediction/s);
  assert.doesNotMatch(known.stdout, /% confidence/);
  assert.match(unknown.stderr, /no alternative "Other". It has "Datasheet"/);
  assert.deepEqual([baseline.status, known.status, unknown.status], [1, 0, 2]);
});
