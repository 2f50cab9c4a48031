// A programme's evidence: typed, pasted, imported, checked, planned and signed. The package gives each expected bound.

import assert from "node:assert/strict";
import { test } from "node:test";
import { load } from "relbound";
import { answerWith, selectBlock } from "./diagram.mjs";
import {
  answer,
  assertFloorOf,
  at,
  chooseExample,
  example,
  host,
  idle,
  open,
  openStudy,
  paste,
  pick,
  press,
  report,
  savedStudy,
  series,
  show,
} from "./support.mjs";

const relbound = await load();
const PROGRAMME = "A whole programme: a valve actuator";
const trials = (failures, trials) => ({ kind: "pass-fail", trials, failures });
const field = (page, key) => at(page, `components[0].data.${key}`);
const importing = (page) => page.locator("dialog .primary").click();

async function withKind(form, url) {
  const page = await open(url);
  await openStudy(page, { ...series([0, 5]), mission: { time: 10, unit: "h" } });
  await field(page, "kind").selectOption(form);
  return page;
}

/** The saved study has this data, and the page its bound. */
async function holds(page, data) {
  await idle(page);
  const study = await savedStudy(page);
  assert.deepEqual(study.components[0].data, data);
  assertFloorOf(await answer(page), relbound.analyze(study).lower + 1e-12);
}

test("a quoted figure is typed in its row, and needs its confidence", async () => {
  const page = await withKind("quoted");
  await field(page, "mtbf").fill("100 000");
  await page.locator('[aria-invalid][data-path="components[0].data.confidence"]').waitFor();
  await field(page, "confidence").fill("60%");
  await page.getByText("was read as 0.6").waitFor();
  await holds(page, { kind: "quoted", mtbf: 100000, confidence: 0.6 });
});

test("a parts list is offered as quoted in place of known", async () => {
  const page = await open();
  await press(page, "New");
  await pick(page, "parts.csv", "Part,MTBF (h)\npsu,200000\nfan,50000\n");
  await page.getByLabel("Take its values as").selectOption({ label: "Quoted at 60% confidence" });
  await page.getByText("Undo my last answer").waitFor();
  await importing(page);
  await at(page, "mission.time").fill("1000");
  await holds(page, { kind: "quoted", mtbf: 200000, confidence: 0.6 });
});

test("a margin is pasted, keeps its limit, shows its error at its field, and outlasts a reload", async () => {
  const page = await withKind("margin", (await host()).url);
  await press(page, "Details of c1");
  await field(page, "lower").fill("-4");
  await paste(field(page, "values"), "Offset\n-0.5\n0.25\n1.5\n0.75\n-1\n");
  await importing(page);
  await field(page, "upper").fill("-9");
  await page.locator('[aria-invalid][data-path="components[0].data.upper"]').waitFor();
  await field(page, "upper").fill("");
  const data = { kind: "margin", lower: -4, values: [-0.5, 0.25, 1.5, 0.75, -1] };
  await holds(page, data);
  await page.getByRole("region", { name: "Answer" }).getByText("extrapolated").waitFor();
  await page.reload();
  await holds(page, data);
  await show(page, "Life data");
  assert.equal(await page.getByRole("group", { name: "Normal probability plot" }).locator("circle").count(), 5 + 1);
});

test("stress and strength are typed as a summary and a sample", async () => {
  const page = await withKind("stress-strength");
  await press(page, "Details of c1");
  for (const [key, text] of Object.entries({ count: "10", mean: "35", sd: "3" }))
    await field(page, `stress.${key}`).fill(text);
  await field(page, "strength.values").fill("48 53 51 55");
  await holds(page, {
    kind: "stress-strength",
    stress: { count: 10, mean: 35, sd: 3 },
    strength: { values: [48, 53, 51, 55] },
  });
});

test("a growth test is pasted over its row, and has its plot and test of fit", async () => {
  const page = await withKind("growth");
  await paste(at(page, "components[0].name"), "12\n40\n155\n390\n810\n");
  await importing(page);
  await holds(page, { kind: "growth", times: [12, 40, 155, 390, 810] });
  await show(page, "Life data");
  assert.match(await page.getByRole("tabpanel").innerText(), /Growth plot.*Test of fit: p-value/is);
});

test("a growth test pasted over another does not keep the other's end", async () => {
  const page = await open();
  const data = { kind: "growth", times: [100, 900, 4000], end: 20000 };
  await openStudy(page, { mission: { time: 10 }, components: [{ name: "c1", data }] });
  await paste(at(page, "components[0].name"), "12\n40\n155\n");
  await importing(page);
  await page.getByText(/^Imported from/).waitFor();
  await holds(page, { kind: "growth", times: [12, 40, 155] });
});

test("several tests start from the one that was there, and take a file of lives", async () => {
  const page = await withKind("combined");
  await press(page, "Details of c1");
  await press(page, "Import more…");
  await page.getByLabel("Pasted cells").fill("Hours,State\n30,F\n55,F\n80,F\n90,S");
  await press(page, "Read");
  await importing(page);
  await field(page, "tests[1].factor").fill("0");
  await page.locator('[aria-invalid][data-path="components[0].data.tests[1].factor"]').waitFor();
  await field(page, "tests[1].factor").fill("2");
  await press(page, "Add test");
  await page.getByLabel("Evidence of test 3 of c1").selectOption("pass-fail");
  await field(page, "tests[2].data.trials").fill("20");
  await field(page, "tests[2].data.failures").fill("1");
  const rows = [30, 55, 80, 90].map((time) => ({ time, state: time < 90 ? "failed" : "suspended" }));
  await holds(page, {
    kind: "combined",
    tests: [{ data: trials(0, 5) }, { data: { kind: "life", rows }, factor: 2 }, { data: trials(1, 20) }],
  });
  await show(page, "Life data");
  await page.getByRole("heading", { name: "Weibull probability plot" }).waitFor();
});

test("a block named by mouse is tested, renamed with its test, and stands for a part with no test", async () => {
  const page = await open();
  await openStudy(page, series([0, 50], [1, 60], [0, 80]));
  await press(page, "Add a test");
  await at(page, "tests[0].data.trials").fill("40");
  await at(page, "tests[0].data.failures").fill("1");
  await selectBlock(page, "c1");
  await selectBlock(page, "c2", { modifiers: ["Shift"] });
  for (const [command, name] of [
    ["Group and name…", "front"],
    ["Rename…", "head"],
  ]) {
    await press(page, command);
    await answerWith(page, { "Name of the block": name });
    if (name === "front") await at(page, "tests[0].of").selectOption("front");
  }
  await field(page, "kind").selectOption("untested");
  await paste(at(page, "tests[0].data.trials"), "Block\tTrials\tFailures\nsystem\t12\t0\n");
  await importing(page);
  await holds(page, { kind: "untested" });
  assert.deepEqual((await savedStudy(page)).tests, [{ of: "head", data: trials(1, 40) }, { data: trials(0, 12) }]);
  await at(page, "tests[1].data.failures").fill("9");
  await page.getByRole("region", { name: "Answer" }).getByText("The levels disagree").waitFor();
});

test("a plan buys system trials where they are cheaper", async () => {
  const page = await open();
  await openStudy(page, { ...series([0, 2], [0, 2], [0, 2]), goal: 0.9 });
  await show(page, "Plan");
  await page.getByLabel("Also buy trials of the whole system").check();
  await page.getByLabel("Cost each of whole system").fill("2");
  await press(page, "Find a plan");
  // 0.9^22 < 0.1, and two trials of every part are in hand.
  assert.match(await page.getByTestId("plan-summary").innerText(), /cost of 40,/);
  assert.match(await page.getByRole("tabpanel").innerText(), /whole system\s+20 trials/);
});

test("a plan that leaves out the data in hand buys hours for a quoted part", async () => {
  const page = await open();
  const data = { kind: "quoted", mtbf: 500, confidence: 0.6 };
  await openStudy(page, { mission: { time: 10, unit: "h" }, goal: 0.9, components: [{ name: "fan", data }] });
  await show(page, "Plan");
  await page.getByLabel("Count the data already in the study").uncheck();
  await press(page, "Find a plan");
  // 10·ln 0.1/ln 0.9 = 218.5.
  assert.match(await page.getByTestId("plan-summary").innerText(), /cost of 21[89]/);
});

test("the worked example shows three bounds, passes its check, and is all in the report", async () => {
  const page = await open();
  await chooseExample(page, PROGRAMME);
  const { lower, levels } = relbound.analyze(example("programme"));
  assertFloorOf(await answer(page), lower);
  const shown = /parts alone give ([\d.]+), the higher tests alone ([\d.]+), and both (0\.\d+)/.exec(
    await page.getByRole("main").innerText(),
  );
  for (const [index, key] of ["parts", "higher", "both"].entries()) assertFloorOf(shown[index + 1], levels[key]);
  await show(page, "Coverage");
  await page.getByLabel("Sweep over other truths").uncheck();
  await at(page, "replications").fill("200");
  await press(page, "Check coverage");
  await page.getByTestId("verdict").filter({ hasNotText: "So far" }).waitFor();
  const { text, markdown } = await report(page, "Measurements and failure times", "Probability plots");
  for (const words of [
    /growth test: 10 failures/,
    /quoted MTBF of at least 120,000 h at 60%/,
    /factor 4/,
    /lower limit 45\.5/,
    /The whole system\W+1 failure in 40 trials/,
  ])
    for (const whole of [text, markdown]) assert.match(whole, words);
  assert.match(
    text,
    /acceleration factors are taken as certain.*passed its coverage check.*52\.1, 50\.4.*Growth plot/is,
  );
});
