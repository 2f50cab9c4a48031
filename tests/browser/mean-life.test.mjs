// The mean life in the page's headline, its coverage check and its report.

import assert from "node:assert/strict";
import { test } from "node:test";
import { answer, at, downloaded, idle, open, openStudy, press, savedStudy, show } from "./support.mjs";

const radio = { name: "radio", data: { kind: "exposure", time: 5000, failures: 3 } };
const seal = { name: "seal", data: { kind: "pass-fail", trials: 50, failures: 0 } };
const card = (page) => page.getByRole("region", { name: "Answer" });

test("with no mission the headline is the mean life, and it follows the goal and the mission", async () => {
  const page = await open();
  // 2T/χ² on 8 degrees of freedom is 748.4153, by SciPy.
  assert.equal(await openStudy(page, { components: [radio] }), "748");
  assert.match(await card(page).textContent(), /mean life is at least.*first system failure, with no repair/);
  assert.equal(await page.locator(".field-error").count(), 0);
  await at(page, "mission.unit").fill("h");
  await at(page, "meanLifeGoal").fill("748.4");
  await page.getByText("✓ Meets the goal of 748.4 h").waitFor();
  assert.equal(await answer(page), "748.4 h");
  await at(page, "meanLifeGoal").fill("750");
  await page.getByText("✕ Does not meet the goal of 750 h").waitFor();
  const saved = await savedStudy(page);
  assert.deepEqual([saved.version, saved.meanLifeGoal, saved.mission], [3, 750, { unit: "h" }]);
  assert.equal(await openStudy(await open(), saved), "748 h");

  await at(page, "mission.time").fill("100");
  await idle(page);
  // exp(−100/748.4153) is 0.8749.
  assert.equal(await answer(page), "0.874");
  assert.match(await page.getByTestId("mean-life").textContent(), /at least 748 h/);
  await at(page, "meanLifeGoal").fill("");
  await idle(page);
  assert.doesNotMatch(await card(page).textContent(), /mean life/);
  assert.equal((await savedStudy(page)).meanLifeGoal, undefined);
  await page.getByLabel("Also bound the mean life").check();
  await page.getByTestId("mean-life").getByText("748 h").waitFor();
});

test("an edit withdraws the mean life at once", async () => {
  const page = await open();
  await openStudy(page, { meanLifeGoal: 700, mission: { time: 100 }, components: [radio] });
  await idle(page);
  const shown = await at(page, "components[0].data.failures").evaluate((input) => {
    input.value = "9";
    input.dispatchEvent(new Event("input"));
    const parts = [...document.querySelector('[data-testid="mean-life"]').children];
    return parts.flatMap((part) => (getComputedStyle(part).visibility === "visible" ? part.textContent : [])).join();
  });
  assert.equal(shown, "With 90% confidence, the system's mean life is at least …");
});

test("evidence with no time is refused by name, and holds back the report", async () => {
  const page = await open();
  assert.equal(await openStudy(page, { meanLifeGoal: 700, components: [radio, seal] }), "—");
  assert.match(await card(page).textContent(), /"seal": It has pass\/fail data.*operating time/);
  await at(page, "mission.time").fill("100");
  await idle(page);
  assert.match(await answer(page), /^0\.8/);
  assert.match(await page.getByTestId("mean-life").textContent(), /no mean life until.*"seal"/);
  await press(page, "Report");
  await page.getByText("There is no answer to report yet").waitFor();
});

test("a study with no mission has a coverage check and a report", async () => {
  const page = await open();
  await openStudy(page, { meanLifeGoal: 700, mission: { unit: "h" }, components: [radio] });
  await show(page, "Coverage");
  await press(page, "Check coverage");
  // The bound is above 5000/3 only when nothing fails, which has the chance e⁻³.
  await page.getByTestId("verdict").filter({ hasText: "Holds" }).filter({ hasText: "right 95% of the time" }).waitFor();
  await press(page, "Report");
  await page.getByLabel("Coverage check").check();
  const report = (await downloaded(page, "Download report")).text;
  for (const words of ["mean life is at least", "748 h", "Meets the goal of 700 h", "The true mean life is 1,667"])
    assert.ok(report.includes(words), words);
  assert.doesNotMatch(report, /undefined|NaN/);
  assert.match(
    await page.getByRole("textbox", { name: "Markdown summary" }).inputValue(),
    /\*\*748 h\*\*\. Meets the goal of 700 h/,
  );
  assert.match((await downloaded(page, "Summary image, SVG")).text, /748 h/);
});
