// The command's documented flags and exit codes.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { fileURLToPath } from "node:url";

const path = (relative) => fileURLToPath(new URL(`../../${relative}`, import.meta.url));
const { bin, version } = JSON.parse(readFileSync(path("package.json"), "utf8"));
const STUDY = { components: [{ name: "valve", data: { kind: "pass-fail", trials: 27, failures: 0 } }] };

function relbound(args, study = STUDY) {
  const input = typeof study === "string" ? study : JSON.stringify(study);
  return spawnSync(process.execPath, [path(bin.relbound), ...args], { input, encoding: "utf8" });
}

test("it exits with 0 for a goal met or none, 1 for a goal missed, and 2 for bad input", () => {
  for (const [args, study, status] of [
    [["analyze", "-"], STUDY, 0],
    [["analyze", "-"], { ...STUDY, goal: 0.9 }, 0],
    [["analyze", path("tests/fixtures/study-v1.json"), "--help"], STUDY, 0],
    [["-h"], STUDY, 0],
    [["analyze", "-"], { ...STUDY, goal: 0.95 }, 1],
    [["analyze", "-"], { ...STUDY, goal: 7 }, 2],
    [["analyze", "-"], "{", 2],
    [["analyze", "-", "--what"], STUDY, 2],
    [["analyze", "-", "--seed", "x"], STUDY, 2],
    [["analyze", "-", "--method", "guess"], STUDY, 2],
    [["analyze", path("no-such-study.json")], STUDY, 2],
    [["analyze", path("tests")], STUDY, 2],
    [["analyze", "-", "more"], STUDY, 2],
    [["analyze"], STUDY, 2],
    [[], STUDY, 2],
  ]) {
    assert.equal(relbound(args, study).status, status, args.join(" "));
  }
});

test("its flags keep their meanings", () => {
  // 0.1^(1/27) is 0.918254.
  assert.match(relbound(["analyze", "-"]).stdout, /90% confidence.* at least 0\.9182\./);
  const flags = ["--json", "--method", "bayes-uniform", "--seed", "5", "--draws", "3000"];
  const { method, seed, draws } = JSON.parse(relbound(["analyze", "-", ...flags]).stdout);
  assert.deepEqual([method, seed, draws], ["bayes-uniform", 5, 3000]);
  assert.equal(
    typeof JSON.parse(relbound(["--json", "analyze", path("tests/fixtures/study-v1.json")]).stdout).lower,
    "number",
  );
  assert.equal(relbound(["--version"]).stdout.trim(), version);
  assert.match(relbound(["--help"]).stdout, /relbound analyze/);
});

test("an error goes to stderr, and with --json to stdout as well", () => {
  const { stdout, stderr } = relbound(["analyze", "-", "--json"], { ...STUDY, goal: 7 });
  const { code, path } = JSON.parse(stdout).error;
  assert.deepEqual([code, path], ["out-of-range", "goal"]);
  assert.match(stderr, /^goal: /);
  assert.equal(JSON.parse(relbound(["analyze", "--json"]).stdout).error.code, "usage");
});
