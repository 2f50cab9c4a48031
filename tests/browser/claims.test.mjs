// The page and its report claim no more, and no less, than the result supports.

import assert from "node:assert/strict";
import { test } from "node:test";
import { answerWith, becomes } from "./diagram.mjs";
import {
  answer,
  at,
  chooseExample,
  host,
  idle,
  open,
  openStudy,
  press,
  report,
  savedStudy,
  series,
  show,
} from "./support.mjs";

const card = (page) => page.getByRole("region", { name: "Answer" });

const pagesOf = async (sheet, format) =>
  (await sheet.pdf({ format })).toString("latin1").match(/\/Type \/Page\b/g).length;

test("known values alone are a prediction, wherever they are shown", async () => {
  const page = await open();
  const components = [1e-4, 2e-4].map((rate, index) => ({ name: `c${index}`, data: { kind: "known", rate } }));
  // exp(−0.03) = 0.970446.
  assert.equal(await openStudy(page, { mission: { time: 100 }, goal: 0.9, meanLifeGoal: 5000, components }), "0.9704");
  await idle(page);
  assert.match(
    await card(page).textContent(),
    /predicted reliability.*Predicted to meet.*predicted mean life.*Predicted to miss/,
  );
  const { text, markdown } = await report(page, "Curve and weakest parts");
  const shown = [text, markdown, await page.getByRole("main").innerText()];
  await show(page, "Methods");
  for (const words of [...shown, await page.getByRole("tabpanel").innerText()]) {
    assert.match(words, /prediction/);
    assert.doesNotMatch(words, /% (confidence|lower|bound)|at least|no proof/);
  }
});

test("a failed coverage check stands in the headline and the report until the design or method changes", async () => {
  const page = await open();
  await openStudy(page, { ...series([1, 40]), goal: 0.9 });
  await at(page, "method").selectOption("bayes-jeffreys");
  await page.getByText("✓ Meets the goal").waitFor();
  await show(page, "Coverage");
  await page.getByLabel("True reliability of c1").fill("96.6%");
  await page.getByLabel("Sweep over other truths").uncheck();
  await press(page, "Check coverage");
  // Jeffreys' bound for no failure is 0.96695, so here the bound is right 1 − 0.966^40 = 74.93% of the time.
  const failure =
    /nominal 90%.*failed its coverage check: it was right only 74\.9% of the time.*goal of 0\.9 is not shown/s;
  await page.getByTestId("failed-check").waitFor();
  assert.match(await card(page).textContent(), failure);

  // Passing at another truth does not undo it.
  await page.getByLabel("True reliability of c1").fill("0.9999");
  await press(page, "Check coverage");
  await page.getByTestId("verdict").filter({ hasNotText: "So far" }).waitFor();
  const { text, markdown } = await report(page);
  assert.match(text, failure);
  assert.match(markdown, /is not shown.*failed its coverage check/s);
  await show(page, "Bound");
  await at(page, "method").selectOption("worst-cut");
  await page.getByText("✓ Meets the goal").waitFor();
  await press(page, "Undo");
  await page.getByTestId("failed-check").waitFor();
  await at(page, "components[0].data.trials").fill("50");
  await idle(page);
  assert.equal(await page.getByTestId("failed-check").count(), 0);
});

test("the report of an exact bound says so", async () => {
  const page = await open();
  await openStudy(page, series([0, 27], [0, 50]));
  const { text } = await report(page);
  assert.match(text, /That bound is exact/);
  assert.doesNotMatch(text, /no proof|No coverage check/);
});

test("the worked example's report is two pages that stand alone, and more is attached by tick box", async () => {
  const page = await open();
  const usual = await report(page);
  const SIGNED = ["Block diagram", "Inputs", "Assumptions", "Warnings", "Method", "Sign-off"];
  assert.deepEqual(await usual.sheet.locator("h2").allTextContents(), SIGNED);
  assert.match(
    usual.text,
    /taken as certain.*no proof.*No coverage check.*Relbound \d+\.\d+\.\d+, method worst-cut, seed 1.*Author.*Revision.*Date\s+\d{4}-.*Signature/s,
  );
  assert.deepEqual([await pagesOf(usual.sheet, "A4"), await pagesOf(usual.sheet, "Letter")], [2, 2]);

  await show(page, "Coverage");
  await page.getByLabel("Sweep over other truths").uncheck();
  await press(page, "Check coverage");
  await page.getByTestId("verdict").filter({ hasNotText: "So far" }).waitFor();
  const ATTACHED = ["Life data, row by row", "Curve and weakest parts", "Coverage check", "Probability plots"];
  const { sheet, text } = await report(page, ...ATTACHED);
  assert.deepEqual(await sheet.locator("h2").allTextContents(), [...SIGNED, ...ATTACHED]);
  assert.match(text, /passed its coverage check/);
  assert.equal(await sheet.locator("script, button, input, [src], [href]").count(), 0);
  const before = await answer(page);
  assert.equal(await answer(sheet), before);
  assert.equal(await openStudy(page, JSON.parse(await sheet.locator("pre").last().textContent())), before);
});

test("printing from the page gives the report alone", async () => {
  const page = await open();
  await page.evaluate(() => {
    window.print = () => {};
  });
  await press(page, "Report");
  await press(page, "Print report");
  assert.equal(await pagesOf(page, "A4"), 2);
});

test("alternatives are withdrawn one at a time, and travel in a link, a file and the autosave", async () => {
  const page = await open((await host()).url);
  await openStudy(page, series([0, 27]));
  await press(page, "Duplicate as an alternative…");
  await answerWith(page, { "Name of the alternative": "Baseline" });
  await page.getByText("is taken").waitFor();
  await answerWith(page, { "Name of the alternative": "Pair" });
  await press(page, "Copy in parallel");
  await becomes(page, "parallel(2*series(c1))");
  const bounds = async (shown) => {
    await idle(shown);
    return shown.locator(".designs .bound").allTextContents();
  };
  // 0.1^(1/27) = 0.918254, and 1 − (1 − that)² = 0.993318.
  const expected = ["R ≥ 0.9182 at 90%", "R ≥ 0.99331 at 90%"];
  assert.deepEqual(await bounds(page), expected);
  const meanwhile = await at(page, "components[0].data.trials").evaluate((input) => {
    input.value = "2";
    input.dispatchEvent(new Event("input"));
    return [...document.querySelectorAll(".designs .bound")].map(({ textContent }) => textContent);
  });
  assert.deepEqual(meanwhile, expected.slice(0, 1));
  await at(page, "components[0].data.trials").fill("many");
  await page.getByText("No answer. ").waitFor();
  const other = await open();
  await openStudy(other, await savedStudy(page));
  assert.deepEqual(await bounds(other), expected.slice(0, 1));
  await at(page, "components[0].data.trials").fill("27");

  await press(page, "Share or embed");
  const link = await page.getByLabel("Link", { exact: true }).inputValue();
  await page.reload();
  for (const shown of [page, await open(link), await open(link.replace("#", "#readonly&"))])
    assert.deepEqual([await bounds(shown), await answer(shown)], [expected, "0.99331"]);
  await press(page, "Delete this alternative");
  assert.deepEqual(await savedStudy(page), series([0, 27]));
});

test("a check too short to tell is not called a pass", async () => {
  const page = await open();
  await chooseExample(page, "Power bridge");
  await at(page, "method").selectOption("bootstrap");
  await show(page, "Coverage");
  await page.getByLabel("Sweep over other truths").uncheck();
  // The bootstrap is a few points short here, and 200 programmes measure coverage only to ± 5.
  await at(page, "replications").fill("200");
  await press(page, "Check coverage");
  await page
    .getByTestId("verdict")
    .filter({ hasText: /^Unsure/ })
    .waitFor();
  assert.match((await report(page)).text, /too short to tell/);
});
