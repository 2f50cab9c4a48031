// In Chromium: how long a keystroke takes to show in a study of 1,000 parts.

import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";
import { root } from "../scripts/lib/run.mjs";
import { browserPath } from "../scripts/lib/toolchain.mjs";
import { atMost } from "./measure.mjs";

const PARTS = 1000;
const GOAL_MS = 50;
/** Fast typing, and typing slow enough that a calculation starts between the keys. */
const PAUSES_MS = [30, 30, 80, 150, 300, 30, 80, 700];
const KEYSTROKES = 40;

/** @type {(index: number) => import("relbound").Data} */
function dataOf(index) {
  if (index % 3 === 0) return { kind: "pass-fail", trials: 5000 + index, failures: index % 2 };
  return index % 3 === 1
    ? { kind: "exposure", time: 1e6 + index, failures: index % 4 }
    : { kind: "known", rate: 1e-8 * index };
}

/** @returns {import("relbound").Study} */
function largeStudy() {
  const components = Array.from({ length: PARTS }, (_, index) => ({ name: `part${index}`, data: dataOf(index) }));
  const items = components.map(({ name }, index) => (index % 10 === 0 ? `parallel(2*${name})` : name));
  return { mission: { time: 10, unit: "h" }, system: `series(${items.join(", ")})`, components };
}

/**
 * From each key's own time stamp, so that any wait for the page's thread counts, to the end of the next frame.
 * @type {(page: import("playwright-core").Page, label: string, keys: string[]) => Promise<number[]>}
 */
async function timed(page, label, keys) {
  await page.getByLabel(label, { exact: true }).focus();
  await page.keyboard.press("End");
  const times = await page.evaluateHandle(() => {
    /** @type {number[]} */
    const durations = [];
    addEventListener(
      "keydown",
      ({ timeStamp }) => requestAnimationFrame(() => setTimeout(() => durations.push(performance.now() - timeStamp))),
      true,
    );
    return durations;
  });
  for (let count = 0; count < KEYSTROKES; count++) {
    await page.keyboard.press(keys[count % keys.length] ?? "");
    await page.waitForTimeout(PAUSES_MS[count % PAUSES_MS.length] ?? 0);
  }
  return (await times.jsonValue()).sort((a, b) => a - b);
}

/** @returns {Promise<import("./measure.mjs").Finding[]>} */
export async function typing() {
  const browser = await chromium.launch({ executablePath: browserPath("chromium") });
  try {
    const page = await browser.newPage({ viewport: { width: 1440, height: 900 } });
    await page.goto(pathToFileURL(join(root, "dist/relbound.html")).href);
    const [chooser] = await Promise.all([page.waitForEvent("filechooser"), page.getByText("Open…").click()]);
    await chooser.setFiles({
      name: "large.json",
      mimeType: "application/json",
      buffer: Buffer.from(JSON.stringify(largeStudy())),
    });
    const findings = [];
    for (const [what, label, keys] of /** @type {[string, string, string[]][]} */ ([
      ["in a number", "Trials of part3", ["7", "Backspace"]],
      ["in a name", "Name of part4", ["x", "Backspace"]],
      ["that moves down the table", "Name of part0", ["ArrowDown"]],
      ["in the search", "Search the components", ["1", "Backspace"]],
    ])) {
      // With every result on the page, as a user would have it.
      await page.getByText(`The first 200 of 1,000 rows`).waitFor({ timeout: 300_000 });
      await page.locator('[aria-busy="true"]').first().waitFor({ state: "detached", timeout: 300_000 });
      const times = await timed(page, label, keys);
      const [median = 0, slow = 0, slowest = 0] = [0.5, 0.95, 1].map(
        (share) => times[Math.ceil(share * times.length) - 1],
      );
      const measured = `median ${median.toFixed(0)} ms, slowest ${slowest.toFixed(0)} ms`;
      findings.push(atMost(`1,000 parts: a keystroke ${what}, 95th percentile in ms`, measured, slow, GOAL_MS));
    }
    return findings;
  } finally {
    await browser.close();
  }
}
