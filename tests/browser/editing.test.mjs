import assert from "node:assert/strict";
import { test } from "node:test";
import { load } from "relbound";
import {
  answer,
  assertFloorOf,
  at,
  example,
  idle,
  newContext,
  open,
  openStudy,
  press,
  SINGLE_FILE,
  savedStudy,
  series,
} from "./support.mjs";

const relbound = await load();

test("it opens from a file, with the network off, on a worked example", async () => {
  const page = await open(SINGLE_FILE, await newContext({ offline: true }));
  assertFloorOf(await answer(page), relbound.analyze(example("coolant-loop")).lower);
  assert.match(await at(page, "notes").inputValue(), /Invented/);
  await page.getByText("Meets the goal of 0.85").waitFor();
  await page.getByText("Worst first: ").waitFor();
  assert.ok(page.workers().length > 0);
});

test("the bound is rounded down, and keeps its digits near 1", async () => {
  const page = await open();
  // With no failures the bound is 0.1^(1/n): 0.918254 for 27, and 0.999999769741 for 10 million.
  assert.equal(await openStudy(page, series([0, 27])), "0.9182");
  await at(page, "components[0].data.trials").fill("10000000");
  assert.equal(await answer(page), "0.999999769");
  // 0.1^(1/22) = 0.900628 meets this goal, which 0.900 or 0.9006 would seem to miss.
  await at(page, "components[0].data.trials").fill("22");
  await at(page, "goal").fill("0.90062");
  assert.equal(await answer(page), "0.90062");
  await at(page, "goal").fill("0.90063");
  await page.getByText("Does not meet the goal").waitFor();
});

test("the old number is withdrawn in the same keystroke", async () => {
  const page = await open();
  const shown = await at(page, "components[0].data.failures").evaluate((input) => {
    input.value = "3";
    input.dispatchEvent(new Event("input", { bubbles: true }));
    return document.querySelector('[data-testid="lower-bound"]').textContent;
  });
  assert.equal(shown, "…");
});

test("an error appears at its field, the text stays, and the page recovers", async () => {
  const page = await open();
  const before = await answer(page);
  const cases = [
    ["components[0].data.failures", "51", /51/],
    ["components[1].data.time", "12,5x", /12,5x/],
    ["components[1].data.time", "-4", /-4/],
    ["components[0].data.trials", "", /missing/],
    ["confidence", "190", /190/],
    ["mission.time", "1e999", /1e999/],
    ["system", "series(valve, pmup)", /pmup/],
    ["system", "series(valve, pump", /\)/],
    ["draws", "-1", /-1/],
  ];
  for (const [path, text, message] of cases) {
    const good = await at(page, path).inputValue();
    await at(page, path).fill(text);
    assert.equal(await answer(page), "—", path);
    await idle(page);
    assert.equal(await at(page, path).inputValue(), text);
    assert.match(
      await page.locator(`#${await at(page, path).getAttribute("aria-describedby")}`).textContent(),
      message,
    );
    await at(page, path).fill(good);
    assert.equal(await answer(page), before);
  }
});

test("renaming, adding and removing a component carry through to the structure", async () => {
  const page = await open();
  await at(page, "components[1].name").focus();
  await page.keyboard.press("End");
  await page.keyboard.type(" B", { delay: 100 });
  await answer(page);
  await press(page, "Remove valve");
  await page.getByRole("button", { name: "Remove valve" }).waitFor({ state: "detached" });
  await press(page, "Add component");
  await at(page, "components[3].name").waitFor();
  assert.equal((await savedStudy(page)).system, 'series(parallel(2*"pump B"), bearing, frame, part_4)');
});

test("a Weibull with one failure asks for a known shape, which then gives an answer", async () => {
  const page = await open();
  const data = { kind: "life", rows: [{ time: 100, state: "failed" }] };
  assert.equal(await openStudy(page, { mission: { time: 10 }, components: [{ name: "seal", data }] }), "—");
  assert.match(await page.locator(".field-error").first().textContent(), /shape/);
  await page.getByRole("button", { name: "Show me" }).first().click();
  await page.getByLabel("Known shape β of seal").fill("2");
  // One exponential life in t²: exp(−(10/100)² · ln 10) = 0.977237.
  assert.equal(await answer(page), "0.9772");
});

test("a field on a later page of a long study can be reached from its error", async () => {
  const page = await open();
  await openStudy(page, series(...Array(999).fill([0, 50]), [9, 5]));
  assert.ok((await page.locator(".component").count()) <= 20);
  await page.getByRole("button", { name: "Show me" }).first().click();
  assert.equal(await page.evaluate(() => document.activeElement.dataset.path), "components[999].data.failures");
});
