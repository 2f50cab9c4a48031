// The TypeScript files import one way.

import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { test } from "node:test";
import { root } from "../../scripts/lib/run.mjs";

/** The files that are on a cycle or lead to one. Type imports count, though a bundler drops them. */
function circular(imports) {
  let left = [...imports.keys()];
  for (let round = 0; round < imports.size; round++)
    left = left.filter((file) => imports.get(file).some((other) => left.includes(other)));
  return left;
}

test("no TypeScript file imports itself, directly or through others", () => {
  assert.deepEqual(circular(new Map(Object.entries({ a: ["b", "c"], b: ["a"], c: [] }))), ["a", "b"]);
  const files = readdirSync(join(root, "www"), { recursive: true }).filter((name) => name.endsWith(".ts"));
  const importsOf = (file) =>
    [...readFileSync(join(root, "www", file), "utf8").matchAll(/from "(\.[^"]*)\.js"/g)].map(([, path]) =>
      join(dirname(file), `${path}.ts`),
    );
  assert.deepEqual(circular(new Map(files.map((file) => [file, importsOf(file)]))), []);
});
