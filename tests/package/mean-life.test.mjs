// `meanLife` in the package and the command.

import assert from "node:assert/strict";
import { test } from "node:test";
import { createClient, load } from "relbound";
import { command } from "./command.mjs";

const radio = { name: "radio", data: { kind: "exposure", time: 5000, failures: 3 } };
const analysed = (study, ...flags) => command(["analyze", "-", ...flags], JSON.stringify(study));

test("the command bounds the mean life with no mission, and exits by its goal", () => {
  const study = (meanLifeGoal) => ({ meanLifeGoal, mission: { unit: "h" }, components: [radio] });
  // 2T/χ² on 8 degrees of freedom is 748.4153, by SciPy.
  const statuses = [undefined, 748, 749, -1].map((goal) => analysed(study(goal), "--mean-life").status);
  assert.deepEqual(statuses, [0, 0, 1, 2]);
  assert.match(
    analysed(study(749), "--mean-life").stdout,
    /mean life is at least 748 h\..*first system failure, with no repair.*goal of 749 h is NOT met/s,
  );
  assert.equal(JSON.parse(analysed(study(), "--mean-life", "--json").stdout).lower.toFixed(4), "748.4153");
  assert.equal(analysed(study(), "--mean-life", "--method", "wald").status, 2);
});

test("without --mean-life the command says that it has not checked that goal", () => {
  const { status, stdout } = analysed({ meanLifeGoal: 9000, mission: { time: 10 }, components: [radio] });
  assert.equal(status, 0);
  assert.match(stdout, /mean life goal is checked only with --mean-life/);
});

test("workers give the same digits for a mean life and its coverage", async () => {
  const [relbound, client] = [await load(), createClient({ workers: 2 })];
  const study = {
    meanLifeGoal: 900,
    system: "parallel(radio, spare)",
    components: [radio, { ...radio, name: "spare" }],
  };
  assert.deepEqual(await client.meanLife(study, { seed: 4 }), relbound.meanLife(study, { seed: 4 }));
  const [design, options] = [
    relbound.designFromStudy(study),
    { quantity: "mean-life", replications: 200, exact: false },
  ];
  assert.deepEqual(await client.coverage(design, options), relbound.coverage(design, options));
  client.close();
});
