// Numbers as people type them.

import assert from "node:assert/strict";
import { test } from "node:test";
import { answer, at, idle, newContext, open, openStudy, press, SINGLE_FILE, savedStudy, show } from "./support.mjs";

const radio = { name: "radio", data: { kind: "exposure", time: 5000, failures: 0 } };

test("each is read, says how, and is stored as a plain number", async () => {
  const page = await open();
  for (const [path, text, reading] of [
    ["confidence", "95", "0.95 (95%)"],
    ["confidence", "80%", "0.8 (80%)"],
    ["confidence", "0,95", "0.95 (95%)"],
    ["goal", "99.9%", "0.999 (99.9%)"],
    ["components[0].data.trials", "1 200", "1200"],
    ["components[1].data.time", "12,000", "12000"],
    ["components[1].repair.mean", "90 min", "1.5"],
  ]) {
    await at(page, path).fill(text);
    // On its way it is never an error.
    assert.match(await answer(page), /^0\./);
    await page.getByText(`“${text}” was read as ${reading}.`).waitFor();
    assert.equal(await at(page, path).inputValue(), text);
  }
  const { confidence, goal, components } = await savedStudy(page);
  assert.deepEqual(
    [confidence, goal, components[0].data.trials, components[1].data.time, components[1].repair],
    [0.95, 0.999, 1200, 12000, { mean: 1.5 }],
  );
});

test("with two readings there is a question, and no answer until it is settled", async () => {
  const page = await open(SINGLE_FILE, await newContext({ locale: "de-DE" }));
  await openStudy(page, { components: [radio] });
  for (const [text, choice, bound] of [
    // With no failure the bound is T / ln 10.
    ["1,250", "1250", "542"],
    ["2.303", "2303", "1,000"],
    ["2.303", "2.303", "1"],
  ]) {
    await page.getByLabel("Total time of radio").fill(text);
    assert.equal(await answer(page), "—");
    await press(page, choice);
    assert.equal(await answer(page), bound);
  }
});

test("an MTBF and a FIT are one known rate, and a plain MTTR gives an availability", async () => {
  const page = await open();
  await openStudy(page, { components: [radio] });
  await page.getByLabel("Evidence for radio").selectOption({ label: "Known FIT" });
  await page.getByLabel("FIT of radio", { exact: true }).fill("20,000");
  await idle(page);
  assert.equal(await answer(page), "50,000 h");
  await at(page, "mission.unit").fill("days");
  await page.getByText("1 rate entered as FIT, which is per hour, will now be read per days").waitFor();
  await at(page, "mission.unit").fill("h");
  await page.getByLabel("Evidence for radio").selectOption({ label: "Known MTBF" });
  assert.equal(await page.getByLabel("MTBF of radio", { exact: true }).inputValue(), "50000");
  await page.getByLabel("MTBF of radio", { exact: true }).fill("0");
  await page.getByText("Enter a number above 0.").waitFor();
  await page.getByLabel("MTBF of radio", { exact: true }).fill("990");
  await page.getByLabel("MTTR of radio").fill("10");
  await show(page, "Repair");
  // 990 / (990 + 10).
  assert.equal(Number(await page.getByTestId("availability-bound").textContent()), 0.99);
  assert.doesNotMatch(await page.getByRole("tabpanel").textContent(), /% confidence/);
  assert.deepEqual(Object.keys((await savedStudy(page)).components[0].data), ["kind", "rate"]);
});
