// The coverage check that runs by itself.

import assert from "node:assert/strict";
import { test } from "node:test";
import { load } from "relbound";
import { answer, at, open, openStudy, series, show } from "./support.mjs";

const relbound = await load();
const verdict = (page) => page.getByTestId("coverage-verdict");
const settled = (page) => verdict(page).filter({ hasNotText: "Checking" }).textContent();

test("a verdict appears beside the answer, and an edit withdraws it at once", async () => {
  const page = await open();
  await openStudy(page, series([2, 22]));
  // The binomial: Clopper and Pearson's bound on 22 trials is under 20/22 unless none fails, and even then.
  assert.match(await settled(page), /Coverage holds.*Right 100% of the time/);
  await at(page, "components[0].data.trials").fill("40");
  assert.equal(await verdict(page).textContent(), "Checking coverage…");
  const { coverage } = relbound.coverage(relbound.designFromStudy(series([2, 40])));
  assert.ok((await settled(page)).includes(`Right ${Math.floor(1000 * coverage) / 10}%`));
});

test("a method that falls short loses its claim with no click", async () => {
  const page = await open();
  await openStudy(page, { ...series([1, 30], [1, 40]), goal: 0.8 });
  await show(page, "Bound");
  await at(page, "method").selectOption("wald");
  await page.getByTestId("failed-check").waitFor();
  assert.match(await settled(page), /falls short/);
  assert.match(await page.getByTestId("reliability").textContent(), /goal of 0.8 is not shown/);
});

test("the switch stops it, and outlasts a reload", async () => {
  const page = await open();
  await page.getByLabel("Check as I work").uncheck();
  assert.equal(await verdict(page).textContent(), "Coverage is not checked.");
  await page.reload();
  await answer(page);
  assert.equal(await settled(page), "Coverage is not checked.");
  await page.getByLabel("Check as I work").check();
  assert.match(await settled(page), /of 2,?000 simulated programmes/);
});

test("a check that cannot end in its budget says so, and an edit during it stops its worker", async () => {
  const page = await open();
  const rows = Array.from({ length: 200 }, (_, unit) => ({
    time: 100 + unit,
    state: unit % 2 ? "failed" : "suspended",
  }));
  const components = Array.from({ length: 90 }, (_, part) => ({
    name: `c${part}`,
    data: { kind: "life", model: "gamma", rows },
  }));
  await openStudy(page, { mission: { time: 70 }, components });
  assert.match(await settled(page), /not checked, as that would take over 10 seconds/);
  await at(page, "mission.time").fill("71");
  await answer(page);
  await page.locator('[aria-busy="true"]').first().waitFor({ state: "detached" });
  const others = page.workers().length;
  await page.getByLabel("Check as I work").uncheck();
  await page.getByLabel("Check as I work").check();
  const worker = await page.waitForEvent("worker");
  await Promise.all([worker.waitForEvent("close", { timeout: 5000 }), at(page, "mission.time").fill("72")]);
  assert.ok(page.workers().length <= others);
});

test("a prediction has no bound to check", async () => {
  const page = await open();
  await openStudy(page, { components: [{ name: "a", data: { kind: "known", reliability: 0.9 } }] });
  await verdict(page).waitFor({ state: "hidden" });
});
