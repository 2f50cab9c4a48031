// The reference data is other people's, and not ours to copy. RELBOUND_REFERENCE names its folder.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { load } from "relbound";

const folder = process.env.RELBOUND_REFERENCE;
assert.ok(folder, "Set RELBOUND_REFERENCE to the folder that holds life/, evidence/, files/ and trees/.");

export const relbound = await load();
export const bytes = (path) => readFileSync(join(folder, path));
export const lines = (path) =>
  String(bytes(path))
    .trim()
    .split(/\r?\n/)
    .slice(1)
    .map((line) => line.split(","));
export const near = (actual, expected, tolerance, what) =>
  assert.ok(Math.abs(actual - expected) <= tolerance, `${what}: ${actual} is not ${expected}`);
