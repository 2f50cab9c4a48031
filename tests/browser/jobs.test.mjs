// Three whole jobs, with no typing in the structure's text. Set SCREENSHOTS to a folder to run and picture them at both
// widths in both themes.

import assert from "node:assert/strict";
import { join } from "node:path";
import { test } from "node:test";
import { load } from "relbound";
import { answerWith, becomes, block, listedNames, selectBlock, typeRow } from "./diagram.mjs";
import {
  answer,
  assertFloorOf,
  at,
  downloaded,
  idle,
  newContext,
  open,
  paste,
  press,
  SINGLE_FILE,
  savedStudy,
} from "./support.mjs";

const relbound = await load();
const folder = process.env.SCREENSHOTS;
const SCREENS = [
  ["light", 1440],
  ["dark", 390],
  ...(folder
    ? [
        ["dark", 1440],
        ["light", 390],
      ]
    : []),
];

function job(name, work) {
  for (const [colorScheme, width] of SCREENS) {
    test(`${name}: ${colorScheme}, ${width} px`, async () => {
      const page = await open(SINGLE_FILE, await newContext({ colorScheme, viewport: { width, height: 900 } }));
      const look = async (step, shown = page) => {
        await idle(page);
        assert.ok(
          await shown.evaluate(() => document.documentElement.scrollWidth <= innerWidth),
          `${step} scrolls sideways`,
        );
        await shown.evaluate(() => scrollTo(0, 0));
        if (folder)
          await shown.screenshot({ path: join(folder, `${step}-${width}-${colorScheme}.png`), fullPage: true });
      };
      await press(page, "New");
      await work(page, look);
    });
  }
}

job("two redundant trains feeding 2 of 3 pumps", async (page, look) => {
  await press(page, "Add component");
  await typeRow(page, "filter", undefined, "40", "1");
  await selectBlock(page, "filter");
  await press(page, "Add in series");
  await typeRow(page, "valve", undefined, "60", "2");
  await press(page, "Select System");
  await press(page, "Copy in parallel");
  await becomes(page, "parallel(2*series(filter, valve))");
  await press(page, "Select System");
  await press(page, "Add in series");
  await typeRow(page, "pump", undefined, "1 200", "30");
  await press(page, "k of n…");
  await answerWith(page, { "Needed (k)": "2", "Out of (n)": "3" });
  const system = "series(parallel(2*series(filter, valve)), kofn(2, 3*pump))";
  await becomes(page, system);
  await at(page, "confidence").fill("95%");
  await at(page, "goal").fill("96");
  await page.getByLabel("Colour by importance").check();
  await look("trains");

  assert.deepEqual([await block(page, "valve").count(), await block(page, "pump").count()], [2, 3]);
  const saved = await savedStudy(page);
  assert.deepEqual([saved.version, saved.confidence, saved.goal, saved.system], [3, 0.95, 0.96, system]);
  const result = relbound.analyze(saved);
  // In closed form: (1 − (1 − 39/40 · 58/60)²) · (3p² − 2p³), with p = 0.975.
  assert.ok(Math.abs(result.estimate - 0.99669375 * 0.99815625) < 1e-12);
  assert.deepEqual(result.warnings, []);
  assertFloorOf(await answer(page), result.lower);
});

job("a pasted 300-part list, down to its five worst parts", async (page, look) => {
  const worst = new Map([
    [217, [4, 2500]],
    [41, [1, 8000]],
    [299, [12, 500]],
    [5, [2, 2000]],
    [130, [1, 3000]],
  ]);
  const parts = Array.from({ length: 300 }, (_, row) => [
    `U${row + 1}`,
    ...(worst.get(row + 1) ?? [1 + (row % 3), 5 + (row % 40)]),
  ]);
  await page.evaluate(() => document.activeElement.blur());
  await paste(page.locator("body"), ["Part\tQty\tFIT", ...parts.map((cells) => cells.join("\t"))].join("\n"));
  await press(page, "Add to this study");
  await page.getByText("The system's predicted mean life").waitFor();
  await idle(page);

  // In a series at constant rates, the MTBF is one over the summed rate, and a part's share is its share of that sum.
  const total = parts.reduce((sum, [, count, fit]) => sum + count * fit, 0);
  assert.equal(await answer(page), `${(Math.floor(1e7 / total) * 100).toLocaleString("en-US")} h`);
  const shares = [...worst].map(([row, [count, fit]]) => `U${row} (${Math.round((1000 * count * fit) / total) / 10}%)`);
  assert.ok((await page.getByTestId("worst-parts").textContent()).startsWith(`Worst first: ${shares.join(", ")}.`));
  assert.doesNotMatch(await page.getByRole("region", { name: "Answer" }).textContent(), /% confidence/);

  await page.locator('[data-part="U299"]').click();
  assert.equal(await page.locator("input.name:focus").inputValue(), "U299");
  await block(page, "12 × U299").locator(".selected").waitFor();
  await press(page, "Sort by Share");
  assert.deepEqual((await listedNames(page)).slice(0, 5), ["U217", "U41", "U299", "U5", "U130"]);
  await page.getByLabel("Tick all listed rows").check();
  await page.getByLabel("Column to set").selectOption("Evidence");
  await page.getByLabel("Value for the ticked rows").selectOption({ label: "Known FIT" });
  await press(page, "Set all");
  assert.equal(await page.getByLabel("FIT of U217", { exact: true }).inputValue(), "2500");
  await press(page, "Untick");
  await page.getByLabel("Colour by importance").check();
  await page.getByLabel("Name of U217").focus();
  await look("list");
});

job("an MTBF claim with two alternatives, through to the report", async (page, look) => {
  await at(page, "title").fill("Radio link");
  await at(page, "mission.unit").fill("h");
  await at(page, "meanLifeGoal").fill("2,000");
  await press(page, "Add component");
  await typeRow(page, "radio");
  await page.getByLabel("Evidence for radio").selectOption("exposure");
  await page.getByLabel("Total time of radio").fill("12,000");
  await page.getByLabel("Failures of radio").fill("3");
  await press(page, "Add component");
  await typeRow(page, "supply");
  await page.getByLabel("Evidence for supply").selectOption({ label: "Known MTBF" });
  await page.getByLabel("MTBF of supply").fill("50 000");
  await page.getByText("✕ Does not meet the goal of 2,000 h").waitFor();

  await press(page, "Duplicate as an alternative…");
  await answerWith(page, { "Name of the alternative": "Two radios" });
  await selectBlock(page, "radio");
  await press(page, "Copy in parallel");
  await becomes(page, "series(parallel(2*radio), supply)");
  await press(page, "Baseline");
  await press(page, "Duplicate as an alternative…");
  await answerWith(page, { "Name of the alternative": "Longer test" });
  await page.getByLabel("Total time of radio").fill("20000");
  await press(page, "Show Two radios");
  await look("alternatives");

  // The rate's bound is χ²/2T, and χ² on 8 degrees of freedom is 13.36157 (SciPy). With μ = 1/50,000 the MTBFs are
  // 1/(λ + μ) = 1,733.9; 2/(λ + μ) − 1/(2λ + μ) = 2,585.5; and for 20,000 h, 2,824.5.
  const rows = async (scope) =>
    (await scope.getByRole("group", { name: "Bounds side by side" }).locator("tbody tr").allTextContents()).join("\n");
  const expected =
    /^Baseline.*≥ 1,730 h at 90%.*Missed\nTwo radiosother structure.*≥ 2,580 h.*Met\nLonger testother data for radio.*≥ 2,820 h.*Met$/;
  assert.match(await rows(page), expected);
  const saved = await savedStudy(page);
  assert.deepEqual(
    [saved.version, saved.components[1].data, saved.alternatives.map(({ name }) => name)],
    [3, { kind: "known", rate: 2e-5 }, ["Two radios", "Longer test"]],
  );

  await press(page, "Report");
  await page.getByLabel("Author").fill("Test engineering");
  await page.getByLabel("Revision").fill("B");
  await look("report-dialog");
  const report = await open((await downloaded(page, "Download report")).url, page.context());
  await look("report", report);
  assert.equal(await answer(report), "2,580 h");
  assert.match(await rows(report), expected);
  assert.match(
    await report.locator("article").textContent(),
    /Radio link: Two radios.*bound is exact.*AuthorTest engineeringRevisionB.*Signature/s,
  );
  assert.doesNotMatch(await report.locator("article").textContent(), /no proof/);
});
