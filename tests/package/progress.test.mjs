// Progress, from the core and on a terminal.

import assert from "node:assert/strict";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, test } from "node:test";
import { load } from "relbound";
import { command, onTerminal } from "./command.mjs";

const folder = mkdtempSync(join(tmpdir(), "relbound-"));
after(() => rmSync(folder, { recursive: true }));

const components = Array.from({ length: 400 }, (_, at) => ({
  name: `c${at}`,
  data: { kind: "pass-fail", trials: 5000 + at, failures: 3 },
}));

test("an analysis reports shares that rise to 1, and gives the same digits", async () => {
  const [relbound, shares] = [await load(), []];
  const watched = relbound.analyze({ components }, { draws: 100_000, onProgress: (share) => shares.push(share) });
  assert.deepEqual(
    shares,
    [...shares].sort((a, b) => a - b),
  );
  assert.ok(shares.length > 2 && shares.at(-1) === 1, String(shares));
  assert.deepEqual(watched, relbound.analyze({ components }, { draws: 100_000 }));
});

test("a long call shows its progress on a terminal, wipes it, and shows none in a pipe", () => {
  const file = join(folder, "study.json");
  writeFileSync(file, JSON.stringify({ components }));
  const args = ["analyze", file, "--draws", "500000"];
  const [shown, piped] = [onTerminal(args).stdout, command(args)];
  assert.match(shown, /Analysing… \d+%, \d+ s/);
  assert.equal(shown.split("\r\x1b[K").at(-1).replaceAll("\r", ""), piped.stdout);
  assert.equal(piped.stderr, "");
});
