// Works the diagram and the table as a user would.

import { at, press } from "./support.mjs";

export const diagram = (page) => page.getByRole("application", { name: "Block diagram" });
export const block = (page, name) =>
  diagram(page)
    .locator("[data-box]")
    .filter({ has: page.locator("text", { hasText: name }) });

/** Waits for the diagram to catch up with the text. */
export async function drawn(page) {
  await page.locator(".diagram:not(.waiting)").waitFor({ state: "attached" });
}

export async function selectBlock(page, name, options = {}) {
  await drawn(page);
  await block(page, name).first().click(options);
}

export async function becomes(page, text) {
  const value = () => at(page, "system").inputValue();
  for (let tries = 0; tries < 100 && (await value()) !== text; tries++) await page.waitForTimeout(50);
  if ((await value()) !== text) throw new Error(`The structure is ${await value()}, not ${text}`);
  await drawn(page);
}

/** Answers the open dialog. */
export async function answerWith(page, fields) {
  for (const [label, text] of Object.entries(fields)) await page.getByRole("dialog").getByLabel(label).fill(text);
  await press(page, "OK");
}

/** Types a row's cells from its name on, with Tab between them. `undefined` passes over one. */
export async function typeRow(page, ...cells) {
  await page.locator(".name:focus").waitFor();
  for (const [index, text] of cells.entries()) {
    if (index > 0) await page.keyboard.press("Tab");
    if (text !== undefined) await page.keyboard.type(text);
  }
}

export const listedNames = (page) => page.locator("input.name").evaluateAll((boxes) => boxes.map(({ value }) => value));
