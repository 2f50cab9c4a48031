// Buehler's bound in the command, and the search for the worst case in the package.

import assert from "node:assert/strict";
import { test } from "node:test";
import { createClient, load } from "relbound";
import { analysed } from "./command.mjs";

const parts = (count) =>
  Array.from({ length: count }, (_, index) => ({
    name: `c${index + 1}`,
    data: { kind: "pass-fail", trials: 10, failures: 0 },
  }));

test("the command shows the exact bound beside the default, and takes an ordering", () => {
  const pair = { system: "parallel(c1, c2)", components: parts(2) };
  // 1 − (1 − 0.1^(1/20))² by limits, and 0.1^(1/10) by the estimate.
  assert.match(analysed(pair).stdout, /method worst-cut.*exact bound is 0\.9881/s);
  const byEstimate = analysed(pair, "--method", "buehler", "--correction", "estimate").stdout;
  assert.match(byEstimate, /at least 0\.794.*chosen before the results/s);
  const five = analysed({ system: "parallel(c1, c2, c3, c4, c5)", components: parts(5) });
  assert.deepEqual([five.status, /exact/.test(five.stdout)], [0, false]);
  assert.equal(analysed(pair, "--correction", "limits").status, 2);
  assert.equal(analysed({ components: parts(2) }, "--method", "log-gamma", "--correction=-1").status, 0);
});

test("workers find the same worst case as the calling thread", async () => {
  const design = { components: ["a", "b"].map((name) => ({ name, kind: "exposure", failures: 3, reliability: 0.9 })) };
  const options = { search: true, replications: 200, draws: 200 };
  const client = createClient({ workers: 2 });
  const shared = await client.coverage(design, options).finally(() => client.close());
  assert.equal(shared.worst.design.components.length, 2);
  assert.deepEqual(shared, (await load()).coverage(design, options));
});
