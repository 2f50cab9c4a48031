import assert from "node:assert/strict";
import { test } from "node:test";
import { load } from "relbound";
import { answer, at, chooseExample, example, idle, open, openStudy, press, series, show } from "./support.mjs";

const relbound = await load();
const row = (page, table, name) => page.getByRole("group", { name: table, exact: true }).getByRole("row", { name });

test("every example opens on an answer, with no error in its view", async () => {
  const page = await open();
  const titles = await page.getByLabel("Examples").locator("optgroup option").allTextContents();
  assert.equal(titles.length, 16);
  for (const title of titles) {
    await chooseExample(page, title);
    assert.match(await answer(page), /^0\.\d+$/, title);
    assert.deepEqual(await page.locator(".problem:visible").allTextContents(), [], title);
  }
});

test("Methods gives each method's bound, its workings, and why others do not apply", async () => {
  const page = await open();
  await chooseExample(page, "Woods and Borsting, example 1");
  // Woods and Borsting (1968), example 1 by their formula: 0.951481, with S = 0.0285582.
  assert.equal(await answer(page), "0.9514");
  assert.equal(await row(page, "Methods that apply", /default/).count(), 1);
  await page.locator("summary", { hasText: /Woods.*0\.9514/ }).click();
  await page
    .getByRole("cell", { name: /^0\.028558/ })
    .first()
    .waitFor();
  assert.match(await row(page, "Methods that do not apply", /Lannon/).textContent(), /\.$/);
  await chooseExample(page, "Saunders, two of three");
  await page.getByText("all 96 orderings").waitFor();
});

test("Coverage takes the design from the study and the truth from the user", async () => {
  const page = await open();
  await openStudy(page, series([0, 22]));
  await show(page, "Coverage");
  const truth = page.getByLabel("True reliability of c1");
  assert.ok(Number(await truth.getAttribute("placeholder")) < 1);
  await truth.fill("0.9");
  await press(page, "Check coverage");
  // The bound is wrong only when all 22 trials succeed: 1 − 0.9^22 = 90.15%.
  await page
    .getByTestId("verdict")
    .filter({ hasText: /Holds.*right 90\.2%/ })
    .waitFor();
  await page.getByRole("heading", { name: /coverage at other truths/ }).waitFor();
  await truth.fill("0.95");
  assert.equal(await page.getByTestId("verdict").count(), 0);
});

test("Coverage calls a method optimistic when it is", async () => {
  const page = await open();
  await chooseExample(page, "Lannon's system B");
  await at(page, "system").fill("parallel(4*c1)");
  await show(page, "Coverage");
  await page.getByLabel("Sweep over other truths").uncheck();
  await page.getByRole("checkbox", { name: /Wald/ }).check();
  await press(page, "Check coverage");
  await page
    .getByTestId("verdict")
    .filter({ hasText: /^Optimistic Wald/ })
    .waitFor();
});

test("a long check shows results so far, and can be cancelled", async () => {
  const page = await open();
  await show(page, "Coverage");
  await at(page, "replications").fill("500000");
  await press(page, "Check coverage");
  await page.getByTestId("verdict").filter({ hasText: "So far" }).waitFor();
  assert.ok((await page.getByRole("progressbar").evaluate((bar) => bar.value)) > 0);
  await press(page, "Cancel");
  await page.getByText("Cancelled.").waitFor();
  await at(page, "components[0].data.failures").fill("1");
  assert.match(await answer(page), /^0\./);
});

test("Life data plots the fit, ranks the models, and warns of extrapolation", async () => {
  const page = await open();
  await show(page, "Life data");
  const { shape } = relbound.analyze(example("coolant-loop")).components[2].fit;
  assert.match(
    await row(page, "Parameters, with two-sided 90% intervals", /β/).textContent(),
    new RegExp(shape.toPrecision(4)),
  );
  const plot = page.getByRole("group", { name: "Weibull probability plot" });
  assert.match(
    await plot.textContent(),
    /Mission.*63\.2%.*Weibull: β .*η .*6 failures, 14 suspensions.*maximum likelihood.*median ranks/,
  );
  assert.equal(await plot.locator('[data-mark="suspension"]').count(), 1);
  // From the mission, 200 h, to past the last suspension, 900 h.
  assert.ok((await plot.locator('[data-mark="grid"]').count()) >= 8);
  await press(page, "Use the Lognormal model");
  await page.getByRole("heading", { name: "Lognormal probability plot" }).waitFor();
  await at(page, "mission.time").fill("90000");
  await idle(page);
  assert.match(await page.getByRole("tabpanel").getByRole("list", { name: "Warnings" }).textContent(), /mission/i);
});

test("Repair gives Logan's bound, rounded up, and judges the goal", async () => {
  const page = await open();
  await chooseExample(page, "Logan's repair-time method");
  // Logan (1971), by his formula with 1/n: 1.353449 at 80%.
  assert.equal(await page.getByTestId("mttr-bound").textContent(), "1.36 h");
  await at(page, "mttrGoal").fill("1.3");
  await page.getByText("Does not meet the goal of 1.3 h").waitFor();
  await page.getByText("5 repairs").first().click();
  await at(page, "components[0].repair.times").fill("1.2 -3");
  assert.equal(await answer(page), "—");
  assert.match(await page.locator(".answer .problem").textContent(), /c1/);
});

test("Plan finds the textbook sizes, and the next tests reach the goal", async () => {
  const page = await open();
  await openStudy(page, { ...series([0, 5], [0, 8]), goal: 0.9 });
  await show(page, "Plan");
  await press(page, "Rank the tests");
  // 22 clean trials show 0.9 at 90%, and 38 allow one failure (binomial).
  assert.match(await page.getByTestId("next-summary").textContent(), /c1, 17 trials; c2, 14 trials/);
  await page.getByLabel("Count the data already in the study").uncheck();
  await at(page, "allowedFailures").fill("1");
  await press(page, "Find a plan");
  assert.match(await row(page, "Test plan", /c2/).textContent(), /^c238 trials/);
  await page.getByRole("heading", { name: "Operating characteristic" }).waitFor();
  await page.getByLabel("At most of c1").fill("10");
  await press(page, "Find a plan");
  assert.match(await page.getByRole("tabpanel").locator(".field-error").textContent(), /maximum/);
});

test("New seed repeats the simulation with a seed that is shown, and can be undone", async () => {
  const page = await open();
  await chooseExample(page, example("coolant-loop").title);
  const seeds = new Set();
  for (let round = 0; round < 2; round++) {
    const before = await at(page, "seed").inputValue();
    await press(page, "New seed");
    await page.waitForFunction((old) => document.querySelector('[data-path="seed"]').value !== old, before);
    const seed = await at(page, "seed").inputValue();
    await page.getByText(`draws, seed ${seed})`).waitFor();
    seeds.add(seed);
  }
  assert.equal(seeds.size, 2);
  await press(page, "Undo");
  assert.equal(await at(page, "seed").inputValue(), [...seeds][0]);
});
