// The table of components.

import assert from "node:assert/strict";
import { test } from "node:test";
import { becomes, listedNames } from "./diagram.mjs";
import { answer, at, host, idle, open, openStudy, paste, press, savedStudy, series } from "./support.mjs";

const focused = (page) => page.evaluate(() => document.activeElement.getAttribute("aria-label"));
const counts = async (page) =>
  (await savedStudy(page)).components.map(({ name, data }) => [name, data.trials, data.failures]);

test("arrow keys and Enter move among the cells, over pages, and past rows with no such cell", async () => {
  const page = await open();
  const study = series(...Array(30).fill([0, 50]));
  study.components[1].data = { kind: "known", reliability: 0.99 };
  await openStudy(page, study);
  await page.getByLabel("Name of c1", { exact: true }).focus();
  for (const [key, label] of [
    ["End", "Name of c1"],
    ["ArrowRight", "Evidence for c1"],
    ["ArrowDown", "Evidence for c2"],
    ["ArrowRight", "Reliability of c2"],
    ["ArrowUp", "Trials of c1"],
    ["ArrowRight", "Failures of c1"],
    ["Enter", "Failures of c3"],
    ["PageDown", "Failures of c23"],
    ["F2", "Failures of c23"],
    ["ArrowLeft", "Failures of c23"],
    ["ArrowLeft", "Trials of c23"],
  ]) {
    await page.keyboard.press(key);
    assert.equal(await focused(page), label, key);
  }
  await page.keyboard.type("75");
  const { components } = await savedStudy(page);
  assert.deepEqual([components[1], components[22].data.trials], [study.components[1], 75]);
});

test("a pasted range fills the cells from the cursor, and adds rows", async () => {
  const page = await open();
  await openStudy(page, { ...series([0, 5], [0, 6], [0, 7]), system: "series(c1, parallel(c2, c3))" });
  await paste(page.getByLabel("Trials of c2"), "1 200\t3\r\n12,000\t4\r\n90\t0\r\n");
  await page.getByText("Pasted 3 rows, adding 1 component in series.").waitFor();
  assert.deepEqual(await counts(page), [
    ["c1", 5, 0],
    ["c2", 1200, 3],
    ["c3", 12000, 4],
    ["part_4", 90, 0],
  ]);

  await paste(page.getByLabel("Name of c1"), "x\t10\t1\ny\t20\t2");
  await page.getByText("In the table and the diagram, c1 is now x, c2 is now y.").waitFor();
  await paste(page.getByLabel("Name of x"), "c3\nc3");
  await page.getByText("the name “c3” would be used twice").waitFor();
  await paste(
    page.getByLabel("Name of part_4"),
    "fan\tKnown MTBF\t50,000\nseal\texposure\t900\t1\tfailure-terminated\t2",
  );
  await becomes(page, "series(x, parallel(y, c3), fan, seal)");
  assert.deepEqual((await savedStudy(page)).components.slice(3), [
    { name: "fan", data: { kind: "known", rate: 2e-5 }, enteredAs: "known mtbf" },
    { name: "seal", data: { kind: "exposure", time: 900, failures: 1, stopped: "failure" }, repair: { mean: 2 } },
  ]);
  await press(page, "Undo the paste");
  assert.deepEqual(await listedNames(page), ["x", "y", "c3", "part_4"]);

  // These are for the importer, and must not become names.
  for (const text of [
    "120\n250\n310",
    "Name,Trials,Failures\nigniter,50,0\nlatch,27,0",
    "Name;Trials;Failures\nigniter;50;0\nlatch;27;some",
    "| Name | Trials | Failures |\n| --- | --- | --- |\n| igniter | 50 | 0 |",
    "time state\n310 F\n900 S",
    "igniter\t50\t0\nlatch\t27\t0\nTotal\t77\t0",
  ]) {
    await paste(page.getByLabel("Name of y"), text);
    await page.getByRole("dialog", { name: "Import pasted cells" }).waitFor();
    await press(page, "Close");
  }
  await paste(page.getByLabel("Name of y"), "pump, main\nvalve 2\nseal");
  await becomes(page, 'series(x, parallel("pump, main", "valve 2"), seal)');
});

test("rows are searched, sorted, and changed, duplicated and removed together", async () => {
  const page = await open();
  await openStudy(page, {
    ...series(...Array.from({ length: 12 }, (_, row) => [0, 100 - row])),
    system: "series(c1, parallel(c2, c10), c11, c12)",
  });
  await page.getByLabel("Search the components").fill("C1");
  await press(page, "Sort by Trials");
  assert.deepEqual(await listedNames(page), ["c12", "c11", "c10", "c1"]);
  await page.getByLabel("Tick c12").click();
  await page.getByLabel("Tick c10").click({ modifiers: ["Shift"] });
  await page.getByLabel("Value for the ticked rows").fill("1 500");
  await press(page, "Set all");
  await page.getByText("Trials was set to 1500 in 3 of the 3 ticked rows.").waitFor();
  assert.deepEqual(
    (await counts(page)).map(([, trials]) => trials),
    [100, 99, 98, 97, 96, 95, 94, 93, 92, 1500, 1500, 1500],
  );
  await page.getByLabel("Tick c12").click();
  await press(page, "Remove");
  await becomes(page, "series(c1, c2, c12)");
  await page.getByLabel("Tick c12").click();
  await press(page, "Duplicate");
  await becomes(page, "series(c1, c2, c12, c12_2)");
  await page.getByText("counts as a separate test").waitFor();
});

test("renaming through another part's name, or onto it, leaves the structure whole", async () => {
  const page = await open();
  await openStudy(page, { ...series([0, 5], [0, 6]), system: "pair = parallel(c1, c2); series(pair, 2*c2)" });
  const name = at(page, "components[1].name");
  await name.fill("c1");
  await page.getByText("The name “c1” is taken").waitFor();
  await at(page, "title").focus();
  await page.getByText("It is still “c2”.").waitFor();
  await name.selectText();
  await page.keyboard.type("pair c1x", { delay: 30 });
  await becomes(page, 'pair = parallel(c1, "pair c1x"); series(pair, 2*"pair c1x")');
  await name.selectText();
  await page.keyboard.type("c10", { delay: 80 });
  await becomes(page, "pair = parallel(c1, c10); series(pair, 2*c10)");
  const labels = await page
    .locator('[data-index="1"] [aria-label]')
    .evaluateAll((all) => all.map(({ ariaLabel }) => ariaLabel));
  assert.deepEqual([labels.length, labels.filter((label) => !label.endsWith(" c10"))], [8, []]);
});

test("lives outlast a change of evidence, a rename and a reload, and are not handed on", async () => {
  const page = await open((await host()).url);
  const [before, { data }] = [await answer(page), (await savedStudy(page)).components[2]];
  await page.getByLabel("Evidence for bearing").selectOption("exposure");
  await page.getByLabel("Total time of bearing").fill("5000");
  await page.getByLabel("Name of bearing").fill("bush");
  await becomes(page, "series(valve, parallel(2*pump), bush, frame)");
  await page.reload();
  await page.getByText("Set aside: Life data, 6 failures, 14 suspensions.").waitFor();
  assert.doesNotMatch(JSON.stringify(await savedStudy(page)), /suspended/);
  await page.getByLabel("Name of bush").fill("bearing");
  await page.getByLabel("Evidence for bearing").selectOption("life");
  await idle(page);
  assert.deepEqual([await answer(page), (await savedStudy(page)).components[2].data], [before, data]);
  await page.getByLabel("Name of bearing").fill("race");
  await press(page, "Restore the Exposure time of race");
  assert.equal(await page.getByLabel("Total time of race").inputValue(), "5000");
  assert.equal(await page.getByText("Set aside: ").count(), 1);
});

test("the real clipboard pastes a list straight after New", async () => {
  const page = await open();
  await at(page, "notes").fill("Name\tTrials\tFailures\nigniter\t27\t0");
  await at(page, "notes").selectText();
  await page.keyboard.press("Control+c");
  await press(page, "New");
  await page.keyboard.press("Control+v");
  await press(page, "Add to this study");
  await page.getByLabel("Name of igniter").waitFor();
  // 0.1^(1/27) = 0.918254.
  assert.equal(await answer(page), "0.9182");
});
