// A part's data stays with that part, and with its design.

import assert from "node:assert/strict";
import { test } from "node:test";
import { inflateSync } from "node:zlib";
import { answerWith, listedNames } from "./diagram.mjs";
import { answer, at, host, idle, open, openStudy, paste, press, report, savedStudy, series } from "./support.mjs";

const evidence = (page, name, form) => page.getByLabel(`Evidence for ${name}`).selectOption(form);
const failures = (page, index = 0) => at(page, `components[${index}].data.failures`);
const show = (page, name) =>
  page.getByRole("group", { name: "Alternatives" }).getByRole("button", { name, exact: true }).click();

async function withAlternatives(page, ...names) {
  for (const name of names) {
    await press(page, "Duplicate as an alternative…");
    await answerWith(page, { "Name of the alternative": name });
  }
}

test("a list that is pasted in another order, or over sorted rows, is the same system", async () => {
  const page = await open();
  const study = { ...series([0, 80], [1, 60], [2, 100]), system: "series(c1, parallel(2*series(c2, c3)))" };
  const bound = await openStudy(page, study);
  await paste(page.getByLabel("Name of c1"), "c3\t100\t2\nC1 \t80\t0\nc2\t60\t1");
  await page.getByText("3 rows went to the part of the same name").waitFor();
  await press(page, "Sort by Trials");
  await paste(page.getByLabel("Name of c2"), "c1\t80\t0\nc2\t60\t1\nc3\t100\t2");
  assert.deepEqual([await answer(page), await savedStudy(page)], [bound, study]);
  await paste(page.getByLabel("Name of c2"), "seal\t10\t0\nc2\t61\t1");
  assert.equal((await savedStudy(page)).system, "series(c1, parallel(2*series(c2, c3)), seal)");
});

test("each design keeps its own data that was set aside, through renames and a reload, and hands none on", async () => {
  const page = await open((await host()).url);
  await openStudy(page, { ...series([1, 50]), mission: { time: 1 } });
  await withAlternatives(page, "B");
  for (const [design, count] of [
    ["Baseline", "31"],
    ["B", "37"],
  ]) {
    await show(page, design);
    await failures(page).fill(count);
    await evidence(page, "c1", "known");
    await at(page, "components[0].data.reliability").fill("0.5");
  }
  await page.getByLabel("Name of c1").fill("seal");
  await page.getByText("Autosaved").waitFor();
  await page.getByText("renames c1 to seal").waitFor();
  await press(page, "Share or embed");
  const packed = (await page.getByLabel("Link", { exact: true }).inputValue()).split("study=")[1];
  await press(page, "Close");
  const saved = await savedStudy(page);
  for (const text of [inflateSync(Buffer.from(packed, "base64url")).toString(), JSON.stringify(saved)])
    assert.doesNotMatch(text, /pass-fail|setAside/);
  await page.reload();
  for (const [design, name, count] of [
    ["Baseline", "c1", "31"],
    ["B", "seal", "37"],
  ]) {
    await show(page, design);
    await evidence(page, name, "pass-fail");
    assert.equal(await failures(page).inputValue(), count);
  }
  await openStudy(page, saved);
  await page.getByText("renames c1 to seal").waitFor();
});

test("going to and from several tests loses nothing, and brings nothing old back", async () => {
  const page = await open();
  const data = { kind: "exposure", time: 1000, failures: 20 };
  await openStudy(page, { mission: { time: 1 }, components: [{ name: "pump", data }] });
  await evidence(page, "pump", "combined");
  await evidence(page, "pump", "exposure");
  await failures(page).fill("2");
  await evidence(page, "pump", "combined");
  assert.equal(await page.getByText("Set aside").count(), 0);
  await press(page, "Details of pump");
  const kind = page.getByLabel("Evidence of test 1 of pump");
  await kind.selectOption("life");
  await at(page, "components[0].data.tests[0].data.rows[0].time").fill("310");
  await kind.selectOption("exposure");
  assert.deepEqual((await savedStudy(page)).components[0].data.tests, [{ data: { ...data, failures: 2 } }]);
  await kind.selectOption("life");
  for (const form of ["life", "accelerated", "life"]) await evidence(page, "pump", form);
  await at(page, "components[0].data.rows[0].time").fill("410");
  await evidence(page, "pump", "accelerated");
  assert.deepEqual((await savedStudy(page)).components[0].data.groups[0].rows, [{ state: "failed", time: 410 }]);
});

test("a double click removes one row, with a notice that can undo it", async () => {
  const page = await open();
  await openStudy(page, {
    ...series([0, 5], [0, 6], [0, 7]),
    tests: [{ data: { kind: "pass-fail", trials: 9, failures: 0 } }],
  });
  await page.getByRole("button", { name: "Remove c1" }).dblclick();
  assert.deepEqual(await listedNames(page), ["c2", "c3"]);
  await page.getByText("Removed c1.").waitFor();
  await press(page, "Undo the removal");
  await page.getByLabel("Tick all listed rows").check();
  await press(page, "Remove");
  await page.getByText("The tests of the whole system are still listed").waitFor();
  assert.equal(await at(page, "tests[0].data.trials").inputValue(), "9");
});

test("a correction is offered to the designs that had the same data, and looking at one keeps Redo", async () => {
  const page = await open();
  await openStudy(page, series([20, 50]));
  await withAlternatives(page, "B", "C");
  await failures(page).fill("9");
  await press(page, "Only in this design");
  await show(page, "B");
  await page.getByLabel("Name of c1").fill("seal");
  await failures(page).fill("2");
  await page.getByText("You changed the data of seal. The old data is still in Baseline.").waitFor();
  await press(page, "Change it there too");
  const counts = ({ components, alternatives }) =>
    [{ components }, ...alternatives.map(({ study }) => study)].map((each) => each.components[0].data.failures);
  assert.deepEqual(counts(await savedStudy(page)), [2, 2, 9]);
  await press(page, "Undo");
  await show(page, "C");
  await press(page, "Redo");
  assert.deepEqual(counts(await savedStudy(page)), [2, 2, 9]);
});

test("a name is not taken twice by way of a space, and a FIT reopens as a FIT", async () => {
  const page = await open();
  await openStudy(page, series([0, 5], [0, 6]));
  await page.getByLabel("Name of c2").fill("c1 ");
  await page.getByText("The name “c1” is taken").waitFor();
  await evidence(page, "c1", "known fit");
  await page.getByLabel("FIT of c1").fill("5000");
  await at(page, "mission.time").fill("10");
  const saved = await savedStudy(page);
  await press(page, "New");
  await openStudy(page, saved);
  assert.deepEqual([saved.version, await page.getByLabel("FIT of c1").inputValue()], [3, "5000"]);
});

test("a list of times is parted at its commas, and asked about where a space may group thousands", async () => {
  const page = await open();
  await openStudy(page, { mission: { time: 1 }, components: [{ name: "a", data: { kind: "growth", times: [1, 2] } }] });
  await press(page, "Details of a");
  await page.getByLabel("Total time on test at each failure").fill("120,340,560,910");
  await page.getByLabel("Repair times").fill("1 200");
  assert.equal(await answer(page), "—");
  await press(page, "1200");
  const [{ data, repair }] = (await savedStudy(page)).components;
  assert.deepEqual([data.times, repair.times], [[120, 340, 560, 910], [1200]]);
});

test("failure modes say which are left out, and the summary's numbers are plain", async () => {
  const page = await open();
  const mode = (name, times) => ({
    name,
    data: { kind: "life", rows: times.map((time) => ({ time, state: "failed" })) },
  });
  await openStudy(page, {
    mission: { time: 20 },
    components: [mode("wear", [90, 120, 150]), mode("crack", [70, 200, 300]), mode("leak", [60, 99, 400])],
  });
  await page.getByRole("tab", { name: "Life data" }).click();
  await at(page, "lives.view").selectOption("modes");
  await at(page, "sample leak").uncheck();
  await page.getByText("This leaves out leak.").waitFor();
  await page.getByText("B10 life of these modes alone").waitFor();
  await idle(page);
  const { markdown } = await report(page);
  assert.ok(markdown.includes(`**${await answer(page)}**`) && !markdown.includes("&#46;"), markdown);
});
