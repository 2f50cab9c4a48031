import assert from "node:assert/strict";
import { test } from "node:test";
import axe from "axe-core";
import { answer, at, chooseExample, idle, newContext, open, paste, press, SINGLE_FILE, show } from "./support.mjs";

async function audit(page, state) {
  await idle(page);
  const { violations } = await page.evaluate(() => window.axe.run());
  const serious = violations.filter(({ impact }) => ["serious", "critical"].includes(impact));
  assert.deepEqual(
    serious.map(({ id, nodes }) => `${id}: ${nodes[0].html}`),
    [],
    state,
  );
  assert.ok(
    await page.evaluate(() => document.documentElement.scrollWidth <= window.innerWidth),
    `${state} scrolls sideways`,
  );
}

async function openTables(page) {
  for (const figure of await page.locator("figure:visible").all()) {
    const toggle = figure.getByRole("button", { name: /as a table$/ });
    if ((await toggle.getAttribute("aria-expanded")) === "false") await toggle.click();
    assert.ok((await figure.locator("tbody tr").count()) > 0);
  }
}

for (const [colorScheme, width] of [
  ["light", 1400],
  ["dark", 360],
]) {
  test(`every view and dialog passes axe, fits, and has tables for its charts: ${colorScheme}, ${width} px`, async () => {
    const page = await open(SINGLE_FILE, await newContext({ colorScheme, viewport: { width, height: 900 } }));
    await page.evaluate(axe.source);
    const check = async (state) => {
      await idle(page);
      await openTables(page);
      await audit(page, state);
    };
    await press(page, "Details of bearing");
    await page.getByLabel("Tick pump").check();
    await page.getByLabel("Colour by importance").check();
    await press(page, "Explain confidence");
    for (const view of ["Bound", "Methods", "Life data"]) {
      await show(page, view);
      await check(view);
    }
    await press(page, "Duplicate as an alternative…");
    await audit(page, "naming");
    await press(page, "OK");
    await at(page, "mission.time").fill("1,250");
    await page.getByText("has two readings").waitFor();
    await check("alternatives");
    await chooseExample(page, "A whole programme: a valve actuator");
    for (const name of ["controller", "motor", "shaft", "spring"]) await press(page, `Details of ${name}`);
    await check("a programme");
    await show(page, "Life data");
    await check("a margin");
    await chooseExample(page, "Pump station");
    await page.getByText("9 repairs").click();
    await check("Repair");
    await chooseExample(page, "Actuator qualification");
    for (const label of ["Find a plan", "Rank the tests"]) await press(page, label);
    await check("Plan");
    await show(page, "Coverage");
    await press(page, "Check coverage");
    await check("Coverage");
    for (const label of ["Report", "Share or embed", "Offline copy", "Recent", "Import…"]) {
      await press(page, label);
      await page.getByRole("dialog").waitFor();
      await audit(page, label);
      await page.keyboard.press("Escape");
    }
    await paste(at(page, "components[0].name"), "time\tstate\tlot\n5\tF\tA\n9\tS\tB");
    await page.getByTestId("import-counts").waitFor();
    await audit(page, "preview");
    await page.keyboard.press("Escape");
    await at(page, "confidence").fill("7");
    await audit(page, "error");
  });
}

test("a study can be entered and explored by keyboard alone", async () => {
  const page = await open();
  const tabTo = async (name, key = "Tab") => {
    for (let presses = 0; presses < 150; presses++) {
      if (
        await page.evaluate(
          (name) => (document.activeElement.getAttribute("aria-label") ?? document.activeElement.textContent) === name,
          name,
        )
      )
        return;
      await page.keyboard.press(key);
    }
    assert.fail(`${name} cannot be reached`);
  };
  for (const name of ["New", "Add component"]) {
    await tabTo(name);
    await page.keyboard.press("Enter");
  }
  await page.locator(".name:focus").waitFor();
  for (const key of ["v", "Tab", "Tab", "2", "7", "Tab", "0"]) await page.keyboard.press(key);
  // 0.1^(1/27) = 0.918254, and with a spare 1 − (1 − that)² = 0.993318.
  assert.equal(await answer(page), "0.9182");
  await tabTo("Block diagram", "Shift+Tab");
  await page.keyboard.press("c");
  await page.waitForFunction(() => document.querySelector('[data-path="system"]').value.includes("2*v"));
  assert.equal(await answer(page), "0.99331");
  await tabTo("Bound");
  await page.keyboard.press("ArrowRight");
  await page.getByRole("heading", { name: "Methods that apply" }).waitFor();
});
