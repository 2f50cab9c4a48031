// The exact bound beside the default, and "Find the worst case".

import assert from "node:assert/strict";
import { test } from "node:test";
import { answer, at, downloaded, idle, open, openStudy, press, show } from "./support.mjs";

const trials = (name, failures, count) => ({ name, data: { kind: "pass-fail", trials: count, failures } });

test("the exact bound stands beside the default, follows edits, and goes where it does not apply", async () => {
  const page = await open();
  await openStudy(page, { goal: 0.6, components: [trials("a", 1, 10), trials("b", 1, 10)] });
  const exact = page.getByTestId("exact-bound");
  // 0.607109, by SciPy. The goal is still judged by the default.
  assert.match(await exact.textContent(), /Exact.*0\.607.*before you saw the results/);
  assert.match(await answer(page), /^0\.5[78]/);
  await page.getByText("✕ Does not meet the goal").waitFor();
  const visibility = await at(page, "components[0].data.failures").evaluate((input) => {
    input.value = "3";
    input.dispatchEvent(new Event("input"));
    return getComputedStyle(document.querySelector('[data-testid="exact-bound"]')).visibility;
  });
  assert.equal(visibility, "hidden");
  await at(page, "components[1].data.failures").fill("3");
  await idle(page);
  // 0.267, by SciPy.
  assert.match(await exact.textContent(), /0\.26[67]/);
  await press(page, "Report");
  assert.match((await downloaded(page, "Download report")).text, /exact bound is 0\.26[67]/);
  await page.keyboard.press("Escape");
  await at(page, "method").selectOption("buehler");
  await idle(page);
  assert.match(await answer(page), /^0\.26[67]/);
  assert.equal(await exact.count(), 0);

  const large = await open();
  await openStudy(large, { components: ["a", "b", "c", "d", "e"].map((name) => trials(name, 1, 10)) });
  await idle(large);
  assert.equal(await large.getByTestId("exact-bound").count(), 0);
  assert.equal(await large.locator(".problem").count(), 0);
});

test("the worst case is found for the method in use, goes into the report, and is cleared by an edit", async () => {
  const page = await open();
  await openStudy(page, { components: [trials("valve", 1, 40)] });
  await at(page, "method").selectOption("bayes-jeffreys");
  await show(page, "Coverage");
  await press(page, "Find the worst case");
  const worst = page.getByTestId("worst-case");
  // Just above Jeffreys' bound for no failure, 0.03305, the coverage is 1 − 0.96695^40 = 0.739.
  assert.match(await worst.textContent(), /Optimistic.*worst case: the 90% bound was right 7\d\.\d% of the time/);
  assert.match(await page.getByRole("row", { name: /valve.*R 0\.975.*R 0\.96/ }).textContent(), /40 trials/);
  await press(page, "Report");
  await page.getByLabel("Coverage check").check();
  assert.match((await downloaded(page, "Download report")).text, /Coverage check.*worst case: /s);
  await page.keyboard.press("Escape");
  await at(page, "components[0].data.trials").fill("50");
  await page.getByText("The inputs changed, so the last result was cleared.").waitFor();
  assert.equal(await worst.count(), 0);
});
