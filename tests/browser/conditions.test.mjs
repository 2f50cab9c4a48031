// Stresses, entry ages, failure modes and groups: typed, imported, plotted and signed. The package gives each expected number.

import assert from "node:assert/strict";
import { test } from "node:test";
import { load } from "relbound";
import { assertBound, openAnswering, rowsOf } from "./answering.mjs";
import {
  answer,
  assertFloorOf,
  at,
  chooseExample,
  idle,
  open,
  openStudy,
  press,
  report,
  savedStudy,
  show,
} from "./support.mjs";

const relbound = await load();
const csv = (text) => text.replaceAll(" / ", "\n");
const field = (page, key) => at(page, `components[0].data.${key}`);
const lives = (name, text) => ({ name, data: { kind: "life", rows: rowsOf(text) } });
const viewText = (page) => page.getByRole("tabpanel").innerText();

async function withLives(text) {
  const page = await open();
  await openStudy(page, { mission: { time: 1000, unit: "h" }, components: [lives("seal", text)] });
  return page;
}

async function savedData(page) {
  await idle(page);
  const study = await savedStudy(page);
  assertFloorOf(await answer(page), relbound.analyze(study).lower + 1e-12);
  return study.components[0].data;
}

test("life data becomes an accelerated test, which needs a second level or a known energy", async () => {
  const page = await withLives("200F 350F 420F 610F");
  await field(page, "kind").selectOption("accelerated");
  await page.getByRole("button", { name: /etails of seal/ }).click();
  await field(page, "stresses[0].use").fill("55");
  await field(page, "groups[0].at[0]").fill("150");
  await page.locator(".answer .problem", { hasText: "only one level" }).waitFor();
  await field(page, "stresses[0].coefficient").fill("0.7");
  assert.equal((await savedData(page)).stresses[0].coefficient, 0.7);
  await field(page, "stresses[0].coefficient").fill("");
  await press(page, "Add level");
  await field(page, "groups[1].at[0]").fill("125");
  await field(page, "groups[1].rows[0].time").fill("1500");
  const { stresses, groups } = await savedData(page);
  assert.deepEqual(stresses, [{ name: "temperature", relation: "arrhenius", unit: "C", use: 55 }]);
  assert.deepEqual([groups[0].rows.length, groups[1]], [4, { at: [125], rows: [{ state: "failed", time: 1500 }] }]);
});

test("an entry age is typed beside its row", async () => {
  const page = await withLives("900F 1350F 2420F 3100F");
  await page.getByRole("button", { name: /etails of seal/ }).click();
  await press(page, "Add entry ages to seal");
  await field(page, "rows[2].from").fill("2000");
  assert.equal((await savedData(page)).rows[2].from, 2000);
  await show(page, "Life data");
  assert.match(await viewText(page), /watched\sat each age/);
});

test("an oven file goes from Open to its bound, and its temperatures' unit is asked for", async () => {
  const page = await open();
  const text = "Hours,Status,Temp / 900,F,398 / 1500,F,398 / 2000,S,398 / 200,F,423 / 350,F,423 / 420,F,423";
  await openAnswering(page, "ovens.csv", csv(text), [
    ["column3", "arrhenius"],
    ["degrees", "K"],
    ["use3", "330"],
  ]);
  const groups = [
    { at: [398], rows: rowsOf("900F 1500F 2000S") },
    { at: [423], rows: rowsOf("200F 350F 420F") },
  ];
  const data = { kind: "accelerated", stresses: [{ relation: "arrhenius", use: 330, unit: "K" }], groups };
  await assertBound(page, { components: [{ name: "part_1", data }] }, 5000);
});

test("the oven example shows its plots and energy, and its report states the assumptions", async () => {
  const page = await open();
  await chooseExample(page, "From oven data to a bound: a power supply");
  await show(page, "Life data");
  const { figures } = relbound.describeEvidence((await savedStudy(page)).components[0].data);
  const shown = await viewText(page);
  for (const words of ["plot by level", "Life against temperature", "Acceleration factor", figures[0].value.toFixed(4)])
    assert.ok(shown.includes(words), words);
  const { text } = await report(page);
  for (const words of [/same mechanism causes failure/, /known activation energy/, /entry age is unrelated/])
    assert.match(text, words);
});

test("failure modes become a series, and are plotted with the whole", async () => {
  const page = await open();
  const text = "Hours,Status,Mode / 10,F,seal / 25,F,seal / 30,F,seal / 40,F,<b>shaft / 55,F,<b>shaft / 60,S,";
  await openAnswering(page, "modes.csv", csv(text), [["modes", "split"]]);
  const components = [lives("<b>shaft", "10S 25S 30S 40F 55F 60S"), lives("seal", "10F 25F 30F 40S 55S 60S")];
  await assertBound(page, { components }, 10);
  await show(page, "Life data");
  const shown = await viewText(page);
  for (const words of [/2 failure modes in series/, /taken as independent/, /"<b>shaft" has too few failures/])
    assert.match(shown, words);
});

test("groups are overlaid with their test, and any two can be chosen", async () => {
  const page = await open();
  const components = [
    lives("north", "16F 34F 53F 75F 93F 120F"),
    lives("south", "110F 150F 190F 240F 310F"),
    lives("east", "20F 41F 60F 88F 115F"),
  ];
  await openStudy(page, { mission: { time: 10 }, components });
  await show(page, "Life data");
  await page.getByLabel("Show", { exact: true }).selectOption("groups");
  await page.getByText("The groups differ").waitFor();
  await page.getByRole("tabpanel").getByLabel("south", { exact: true }).uncheck();
  await page.getByText("No difference is shown").waitFor();
  const { statistic } = relbound.compareGroups([components[0], components[2]]).test;
  assert.ok((await viewText(page)).includes(String(Number(statistic.toPrecision(4)))));
});

test("other tools' figures stand beside ours under their own names", async () => {
  const page = await withLives("16F 34F 53F 60S 75F 93F 120F 130Sx2");
  await show(page, "Life data");
  await page.getByText("Why does my other tool differ?").click();
  const shown = await viewText(page);
  // SciPy gives the two shapes by rank regression.
  for (const words of ["RRX", "RRY", "LSXY", "Fisher Matrix (FM)", "1.3036", "1.3009"])
    assert.ok(shown.includes(words), words);
});
