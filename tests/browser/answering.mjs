// Takes a file from Open to its bound, as a user would.

import assert from "node:assert/strict";
import { load } from "relbound";
import { answer, assertFloorOf, at, pick, press } from "./support.mjs";

const relbound = await load();
const STATES = { F: "failed", S: "suspended", L: "failed-before", I: "failed-between" };

/** From the notation of tests/files/README.md. */
export function rowsOf(lives) {
  return lives.split(" ").map((text) => {
    const [, from, time, state, count = 1] = /^(?:([\d.]+)-)?([\d.]+)([FSLI])(?:x(\d+))?$/.exec(text);
    return { time: Number(time), state: STATES[state], from: from && Number(from), count: Number(count) };
  });
}

/** Opens the file into an empty study, and gives each answer. No import can be made while a doubt stands. */
export async function openAnswering(page, name, bytes, answers = []) {
  await press(page, "New");
  await pick(page, name, bytes);
  for (const [option, value] of answers) {
    const choices = page.locator(`dialog [data-option="${option}"]`);
    await choices.waitFor();
    assert.equal(await page.locator("dialog .primary:enabled").count(), 0, `${name} can be imported unsettled`);
    if (/^(asOf|use\d+)$/.test(option)) {
      await page.getByLabel(/^Another (date|level)/).fill(value);
      await press(page, "Use this");
    } else {
      await choices.locator(`button[value="${value}"]`).click();
    }
    await choices.waitFor({ state: "detached" });
  }
}

/** Imports the table, and checks the page's bound against that of the study that it should have made. */
export async function assertBound(page, study, time) {
  await page.locator("dialog .primary").click();
  await page.getByText(/^Imported from/).waitFor();
  await at(page, "mission.time").fill(String(time));
  let expected;
  try {
    expected = relbound.analyze({ ...study, mission: { time } }).lower;
  } catch (error) {
    // Some samples are too small for a fit, and the page must say the same.
    return page
      .locator(".answer .problem", { hasText: error.message.replace(/^"[^"]*": /, "").slice(0, 25) })
      .waitFor();
  }
  await page.getByTestId("lower-bound").filter({ hasText: /\d/ }).waitFor();
  assertFloorOf(await answer(page), expected + 1e-12);
}
