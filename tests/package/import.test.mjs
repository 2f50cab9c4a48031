// `relbound import`. The expected values are those of tests/files/readings.json.

import assert from "node:assert/strict";
import { test } from "node:test";
import { command } from "./command.mjs";

test("a parts list becomes a study that misses its goal", () => {
  const imported = command(["import", "parts-quantity.csv", "--mission", "5000", "--goal", "0.95"]);
  const analysed = command(["analyze", "-"], imported.stdout);
  assert.deepEqual([imported.status, analysed.status], [0, 1]);
  // exp(−2.5e-5 × 5,000) = 0.882497.
  assert.match(
    analysed.stdout,
    /predicted reliability over a mission of 5,000 h is 0\.882\..*imported from parts-quantity\.csv/s,
  );
});

test("a question or a doubt writes no study, exits with 2, and names the flags that settle it", () => {
  for (const [file, flag] of [
    ["two-suppliers.csv", "--column1 'only North'"],
    ["install-and-failure-dates.csv", "--as-of 2022-03-15"],
    ["tree-phases.xml", "--phase Normal"],
  ]) {
    const { status, stdout, stderr } = command(["import", file]);
    assert.deepEqual([status, stdout], [2, ""]);
    assert.ok(stderr.includes(flag), stderr);
  }
  assert.equal(JSON.parse(command(["import", "two-suppliers.csv", "--json"]).stdout).doubts[0].code, "pooled");
  for (const flags of [["--what", "1"], ["--mission", "soon"], ["--failed"], ["degradation-readings.csv"]])
    assert.equal(command(["import", "units-row.csv", ...flags]).status, 2);
});

test("the flags settle them, and the study keeps what was left out", () => {
  const chosen = JSON.parse(
    command(["import", "two-suppliers.csv", "--column1", "only South", "--name", "clip"]).stdout,
  );
  assert.deepEqual(
    chosen.components[0].data.rows.map(({ time }) => time),
    [1900, 2600, 3400],
  );
  assert.deepEqual([chosen.version, chosen.sources[0].components], [3, ["clip"]]);
  assert.match(chosen.sources[0].caveats[0], /leaves out 3 other rows/);
  const coded = command(
    ["import", "-", "--states", "-1=failed-before,0=failed,1=suspended"],
    "t,censor\n5,-1\n6,0\n7,1\n",
  );
  assert.deepEqual(
    JSON.parse(coded.stdout).components[0].data.rows.map(({ state }) => state),
    ["failed-before", "failed", "suspended"],
  );
  const tree = command(["import", "tree-phases.xml", "--phase=Maintenance"]).stdout;
  assert.equal(JSON.parse(command(["analyze", "-", "--json"], tree).stdout).estimate.toFixed(9), "0.980000000");
});

test("a Galileo tree is imported, and a study exported and read back", () => {
  const study = command(["import", "galileo-static.dft", "--mission", "1000"]).stdout;
  const again = command(["import", "-"], command(["export", "-"], study).stdout).stdout;
  for (const text of [study, again])
    assert.equal(
      JSON.parse(command(["analyze", "-", "--json"], text).stdout).unreliability.estimate.toFixed(7),
      "0.0273913",
    );
  const spares = command(["import", "-", "--mission", "1"], "toplevel T; T csp A B; A lambda=1; B lambda=1;").stdout;
  const refused = command(["export", "-"], spares);
  assert.deepEqual([JSON.parse(spares).version, refused.status, refused.stdout], [3, 2, ""]);
  assert.match(refused.stderr, /standby group/);
});
