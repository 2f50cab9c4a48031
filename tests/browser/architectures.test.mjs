// Standby, common cause and phases, built by mouse and carried to a report and to a file.

import assert from "node:assert/strict";
import { test } from "node:test";
import { answerWith, becomes, diagram, selectBlock } from "./diagram.mjs";
import {
  answer,
  assertFloorOf,
  at,
  chooseExample,
  downloaded,
  idle,
  open,
  openStudy,
  pick,
  press,
  savedStudy,
  show,
} from "./support.mjs";

const rate = (name, rate) => ({ name, data: { kind: "known", rate } });
const PLANT = {
  mission: { time: 100, unit: "h" },
  system: "series(pump, valve)",
  components: [rate("pump", 1e-3), rate("valve", 1e-4)],
};
const inDialog = (page, label) => page.getByRole("dialog").getByLabel(label, { exact: true });

async function shows(page, reliability) {
  await idle(page);
  assertFloorOf(await answer(page), reliability);
}

test("a spare is added, given a tested switch, renamed and made to run", async () => {
  const page = await open();
  await openStudy(page, PLANT);
  await selectBlock(page, "pump");
  await press(page, "Standby…");
  await press(page, "OK");
  await becomes(page, "series(standby(2*pump), valve)");
  // A cold pair has e^−λt·(1 + p·λt).
  await shows(page, Math.exp(-0.11) * 1.1);
  assert.match(await diagram(page).textContent(), /cold standby.*runs.*waits/);

  await selectBlock(page, "pump");
  await press(page, "Standby…");
  await inDialog(page, "The switch").selectOption("Is a new component");
  await press(page, "OK");
  await becomes(page, "series(standby(2*pump, switch: switch_1), valve)");
  await at(page, "components[2].name").fill("relay");
  await becomes(page, "series(standby(2*pump, switch: relay), valve)");
  await at(page, "components[2].data.trials").fill("20");
  await at(page, "components[2].data.failures").fill("0");
  await shows(page, Math.exp(-0.11) * (1 + 0.1 * 0.1 ** (1 / 20)));
  assert.equal((await savedStudy(page)).version, 3);

  await selectBlock(page, "pump");
  await press(page, "Copy in parallel");
  await becomes(page, "series(standby(3*pump, switch: relay), valve)");
  await press(page, "k of n…");
  await page.getByText("Its spares will run from the start").waitFor();
  await answerWith(page, { "Needed (k)": "2" });
  await becomes(page, "series(kofn(2, 3*pump), valve)");
});

test("a redundant study shows where its goal is lost, and then counts a common cause", async () => {
  const page = await open();
  const known = (name) => ({ name, data: { kind: "known", reliability: 0.98 } });
  await openStudy(page, { goal: 0.999, system: "parallel(a, b)", components: [known("a"), known("b")] });
  // 0.02·β + (0.02·(1 − β))² is 0.001 there.
  await page.getByTestId("beta").filter({ hasText: "lost at a beta of about 0.0312" }).waitFor();
  await press(page, "Common cause…");
  await inDialog(page, "Beta").fill("10%");
  await page.getByText("“10%” was read as 0.1").waitFor();
  await press(page, "OK");
  await becomes(page, "common(a, b, beta: 0.1);\nparallel(a, b)");
  // 0.002 + 0.998 × 0.018², of which all but 0.018² is common cause.
  await shows(page, 1 - 0.002323352);
  await page.getByText(/Common cause is 86(\.\d)?% of the unreliability/).waitFor();

  const { text } = await downloaded(page, "Export as Open-PSA");
  await selectBlock(page, "b");
  await press(page, "Delete");
  await becomes(page, "common(a, beta: 0.1);\na");
  await pick(page, "tree.xml", text);
  await page.getByText("Opened tree.xml").waitFor();
  await shows(page, 1 - 0.002323352);
});

test("a mission is split into phases, each with its own diagram and bound", async () => {
  const page = await open();
  await openStudy(page, PLANT);
  await press(page, "Phases…");
  await answerWith(page, { "Phase 1 lasts": "20", "Phase 2 lasts": "180" });
  await becomes(page, "phases(\n  20: series(pump, valve),\n  180: series(pump, valve))");
  assert.equal(await at(page, "mission.time").inputValue(), "200");
  await diagram(page).locator("[data-box]").filter({ hasText: "pump" }).last().click();
  await press(page, "Delete");
  await becomes(page, "phases(\n  20: series(pump, valve),\n  180: valve)");
  await shows(page, Math.exp(-0.02 - 0.02));
  assert.match(await diagram(page).textContent(), /Phase 1: 0 to 20 h.*Phase 2: 20 to 200 h/);
  assert.equal(await diagram(page).locator("[data-shared]").count(), 0);
  // e^−0.022.
  await page.getByRole("row", { name: /Phase 1 20 h 0\.978/ }).waitFor();
  await press(page, "Delete");
  await page.getByText("A phase needs at least one block").waitFor();
  await press(page, "Add component");
  await becomes(page, "phases(\n  20: series(pump, valve, part_3),\n  180: series(valve, part_3))");
});

test("each worked example has its checks, its plan and a report that states what it assumes", async () => {
  const page = await open();
  for (const [title, assumption, drawn] of [
    ["Standby feed pumps", /one failed switchover stops its group/, /warm \(0\.1\) standby, switch changeover/],
    ["Trip channels with common cause", /but for the common causes stated/, /CC2: all units of valve_a, valve_b/],
    ["Survey flight in three phases", /ages at the same pace in every phase/, /Phase 3: 11\.5 to 12 h/],
  ]) {
    await chooseExample(page, title);
    await show(page, "Plan");
    await press(page, "Rank the tests");
    await idle(page);
    assert.equal(await page.locator(".problem:visible").count(), 0, title);
    await show(page, "Coverage");
    await at(page, "replications").fill("200");
    await press(page, "Check coverage");
    await page
      .getByText(/Holds|Unsure|Conservative/)
      .first()
      .waitFor();
    await idle(page);
    await press(page, "Report");
    const { text } = await downloaded(page, "Download report");
    assert.match(text, assumption);
    assert.match(text, drawn);
    await press(page, "Close");
  }
});

test("the files of one Open-PSA model open together", async () => {
  const page = await open();
  const file = (name, text) => ({
    name,
    mimeType: "application/xml",
    buffer: Buffer.from(`<opsa-mef>${text}</opsa-mef>`),
  });
  const gates = file("gates.xml", '<define-gate name="top"><or><event name="a"/><event name="b"/></or></define-gate>');
  const event = (name) => `<define-basic-event name="${name}"><float value="0.15"/></define-basic-event>`;
  const [chooser] = await Promise.all([page.waitForEvent("filechooser"), press(page, "Open…")]);
  await chooser.setFiles([gates, file("data.xml", `<model-data>${event("a")}${event("b")}</model-data>`)]);
  await page.getByText("Opened gates.xml, data.xml").waitFor();
  await shows(page, 0.85 ** 2);
});
