// Which unit is which, across phases; and edits that are completed or refused. Expected values are closed forms.

import assert from "node:assert/strict";
import { test } from "node:test";
import { answerWith, becomes, block, diagram, drawn, listedNames, selectBlock } from "./diagram.mjs";
import { answer, assertFloorOf, at, idle, newContext, open, openStudy, press, SINGLE_FILE } from "./support.mjs";

const PUMP = Math.exp(-0.2);
const parts = {
  pump: { kind: "known", rate: 0.001 },
  bolt: { kind: "known", reliability: 0.9 },
  nut: { kind: "known", reliability: 0.8 },
};

async function opened(system, names, more = {}, context) {
  const page = await open(SINGLE_FILE, context);
  const components = names.map((name) => ({ name, data: parts[name] }));
  await openStudy(page, { mission: { time: 200 }, system, components, ...more });
  await drawn(page);
  return page;
}

const labels = (page) => diagram(page).locator("[data-box] text").allTextContents();
const counts = async (page, reliability) => assertFloorOf(await answer(page), reliability + 1e-12);

async function inPhases(page) {
  await press(page, "Phases…");
  await press(page, "OK");
  await diagram(page).getByText("Phase 2").waitFor();
}

test("another unit in a later phase is drawn as another, and counted", async () => {
  const page = await opened("pump", ["pump", "bolt"]);
  await inPhases(page);
  await at(page, "part to add").selectOption({ label: "bolt" });
  for (const phase of [0, 1]) {
    await block(page, "pump").nth(phase).click();
    await press(page, "Add in series");
  }
  assert.deepEqual(await labels(page), ["pump", "bolt #1", "pump", "bolt #2"]);
  await counts(page, PUMP * 0.81);
  await press(page, "Delete");
  await block(page, "pump").nth(1).click();
  await at(page, "unit to add").selectOption("same");
  await press(page, "Add in series");
  assert.deepEqual(await labels(page), ["pump", "bolt", "pump", "bolt"]);
  await counts(page, PUMP * 0.9);
});

test("a copy that is deleted or made in one phase leaves the others their units", async () => {
  const page = await opened("pump", ["pump"]);
  await press(page, "Copy in parallel");
  await inPhases(page);
  await block(page, "pump #1").nth(1).click();
  await press(page, "Delete one of 2");
  assert.deepEqual(await labels(page), ["pump #1", "pump #2", "pump #2"]);
  await counts(page, PUMP);
  await press(page, "Copy in parallel");
  await page.getByText("The copies are units that another phase has already").waitFor();
  await counts(page, 1 - (1 - PUMP) ** 2);

  await openStudy(page, { system: "phases(100: pump, 100: pump)", components: [{ name: "pump", data: parts.pump }] });
  await selectBlock(page, "pump");
  await press(page, "Copy in parallel");
  assert.deepEqual(await labels(page), ["pump #1", "pump #2", "pump #1"]);
  await counts(page, PUMP);
});

test("a named block that is changed in one phase stays as it was in the other", async () => {
  const page = await opened("x = series(pump, bolt, nut); phases(100: x, 100: x)", ["pump", "bolt", "nut"]);
  await block(page, "pump").nth(1).click();
  await press(page, "Delete");
  assert.deepEqual(await labels(page), ["pump", "bolt", "nut", "bolt", "nut"]);
  await counts(page, Math.sqrt(PUMP) * 0.72);
});

test("an edit is completed, or refused before it is made", async () => {
  const refused = (words) => page.getByRole("alert").filter({ hasText: words }).waitFor();
  const tests = [{ of: "x", data: { kind: "pass-fail", trials: 20, failures: 0 } }];
  const page = await opened("x = kofn(2, bolt, nut); series(x, pump)", ["pump", "bolt", "nut"], { tests });
  await press(page, "Remove bolt");
  await refused("Lower k first");
  await selectBlock(page, "bolt");
  await press(page, "Select x");
  await press(page, "Ungroup");
  await refused("Remove its test first");
  assert.deepEqual(await listedNames(page), ["pump", "bolt", "nut"]);

  await press(page, "New");
  const components = ["pump", "bolt"].map((name) => ({ name, data: parts[name] }));
  await openStudy(page, {
    system: "phases(100: standby(2*pump, switch: bolt), 100: standby(2*pump, switch: bolt))",
    components,
  });
  await press(page, "Remove bolt");
  await page.getByText("now has a switch that never fails").waitFor();
  await counts(page, PUMP * 1.2);
  await selectBlock(page, "pump");
  await press(page, "Standby…");
  await page.getByLabel("Waiting spares").selectOption("hot");
  await press(page, "OK");
  await page.getByText("so the other phases changed too").waitFor();
  await counts(page, 1 - (1 - PUMP) ** 2);

  await press(page, "Standby…");
  await page.getByLabel("The switch").selectOption("new");
  await answerWith(page, {});
  assert.equal(await page.locator(".name:focus").inputValue(), "switch_1");
});

test("a finger can select two blocks, and the bar with the bound covers nothing that has the focus", async () => {
  const phone = await newContext({ viewport: { width: 390, height: 700 }, hasTouch: true, isMobile: true });
  const page = await opened("series(pump, bolt, nut)", ["pump", "bolt", "nut"], {}, phone);
  await block(page, "pump").tap();
  await page.getByRole("button", { name: "Select several" }).tap();
  await block(page, "bolt").tap();
  await press(page, "Group and name…");
  await answerWith(page, { "Name of the block": "x" });
  await becomes(page, "x = series(pump, bolt);\nseries(x, nut)");
  await idle(page);
  const tab = page.getByRole("tab", { name: "Plan" });
  await tab.evaluate((element) => element.scrollIntoView({ block: "start" }));
  const [bar, under] = [await page.locator(".ticker > *").boundingBox(), await tab.boundingBox()];
  assert.ok(bar.width === 390 && bar.y + bar.height <= under.y, JSON.stringify([bar, under]));
});
