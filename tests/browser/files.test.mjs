// Each file in tests/files, from Open to its bound, question or refusal.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { root } from "../../scripts/lib/run.mjs";
import { assertBound, openAnswering, rowsOf } from "./answering.mjs";
import { answer, open, press, savedStudy } from "./support.mjs";

const bytes = (file) => readFileSync(join(root, "tests/files", file));
const READINGS = JSON.parse(bytes("readings.json"));
const life = (lives) => ({ kind: "life", rows: rowsOf(lives) });

async function check(page, reading) {
  const { file, answers, lives, parts, system, times, mission, unreliability, warning, refused } = reading;
  await openAnswering(page, file, bytes(file), answers);
  if (refused) {
    await page.getByRole("alert").filter({ hasText: refused[1] }).waitFor();
    await page.keyboard.press("Escape");
  } else if (unreliability) {
    await page.getByText(`Opened ${file}`).waitFor();
    if (mission) await page.locator('[data-path="mission.time"]').fill(String(mission));
    // The page shows three digits of the unreliability, rounded up.
    const shown = 1 - Number(await answer(page));
    assert.ok(shown >= 0.99999 * unreliability && shown <= 1.011 * unreliability, `${shown} is not ${unreliability}`);
    if (warning)
      assert.match(await page.getByLabel("Warnings").first().textContent(), new RegExp(`${file}.*${warning}`));
  } else if (times) {
    await press(page, "Import");
    await page.getByText(`${times.length} repairs`).waitFor();
    assert.deepEqual((await savedStudy(page)).components[0].repair.times, times);
  } else {
    const named = Object.entries(parts ?? { part_1: { lives } });
    const components = named.map(([name, part]) => (part.lives ? { name, data: life(part.lives) } : { name, ...part }));
    const first = components[0].data;
    await assertBound(page, { system, components }, first.rows ? Math.min(...first.rows.map(({ time }) => time)) : 500);
  }
}

test("every file gives its bound, question or refusal", async () => {
  const page = await open();
  for (const reading of READINGS) {
    await check(page, reading).catch((error) => assert.fail(`${reading.file}: ${error.message}`));
  }
});
