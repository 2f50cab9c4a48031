// The results of commit d17cb62, as record.mjs wrote them.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { load } from "relbound";
import { unmoved } from "./moved.mjs";
import { outcome } from "./outcome.mjs";

const relbound = await load();
const lines = readFileSync(new URL("results.jsonl", import.meta.url), "utf8")
  .trim()
  .split("\n");

/** A result may gain keys. Every number that it had keeps every digit. */
function assertHolds(now, then, path) {
  if (typeof then !== "object") return assert.equal(now, then, path);
  if (Array.isArray(then)) assert.equal(now?.length, then.length, path);
  for (const key of Object.keys(then)) assertHolds(now?.[key], then[key], `${path}.${key}`);
}

/**
 * A simulated curve or life may move within three simulation errors. The bound's error, as a share of its cumulative
 * hazard, stands for theirs.
 */
function assertCloseOverTime(now, then) {
  const allowed = (3 * then.simulationError) / (then.lower * -Math.log(then.lower));
  const assertClose = (value, recorded) =>
    assert.ok(value === recorded || Math.abs(value / recorded - 1) <= allowed, `${value}, not ${recorded}`);
  for (const [index, point] of then.curve.entries()) {
    assertClose(Math.log(now.curve[index].lower), Math.log(point.lower));
    delete point.lower;
  }
  assertClose(now.life.lower, then.life.lower);
  delete then.life.lower;
}

for (const { name, input, calls } of lines.map((line) => JSON.parse(line))) {
  test(`${name} keeps its results`, () => {
    for (const recorded of calls) {
      const { call, options } = recorded;
      const now = outcome(relbound, { call, input, options });
      const result = unmoved(name, recorded, now);
      if (result.curve && result.draws > 0) assertCloseOverTime(now, result);
      // Methods may be added.
      if (result.methods)
        now.methods = now.methods.filter(({ method }) => result.methods.some((row) => row.method.id === method.id));
      assertHolds(now, result, call);
    }
  });
}
