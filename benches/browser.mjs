// In Chromium: two workers against one, and how the page responds during a simulation.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";
import { root } from "../scripts/lib/run.mjs";
import { browserPath } from "../scripts/lib/toolchain.mjs";
import { atLeast, atMost, benchDesigns, COVERAGE, ms } from "./measure.mjs";

/** @typedef {import("./measure.mjs").Finding} Finding */

/** Over a second's work for one worker. */
const LONG_CHECK = { ...COVERAGE, replications: 12_000 };

/** @type {(page: import("playwright-core").Page) => Promise<Finding[]>} */
async function workers(page) {
  const source = readFileSync(join(root, "dist/package/index.js"), "utf8");
  const findings = [];
  for (const design of benchDesigns()) {
    // The two take turns, so that a change in the machine's load falls on both.
    const [one, two] = await page.evaluate(
      async ({ source, design, options }) => {
        /** @type {typeof import("relbound")} */
        const { createClient } = await import(URL.createObjectURL(new Blob([source], { type: "text/javascript" })));
        const rival = (/** @type {number} */ workers) => ({
          client: createClient({ workers }),
          seconds: Infinity,
          digits: "",
        });
        const rivals = /** @type {const} */ ([rival(1), rival(2)]);
        for (const each of Array.from({ length: 7 }, () => rivals).flat()) {
          const start = performance.now();
          each.digits = JSON.stringify(await each.client.coverage(design, options));
          each.seconds = Math.min(each.seconds, (performance.now() - start) / 1000);
        }
        for (const { client } of rivals) client.close();
        return /** @type {const} */ ([
          { ...rivals[0], client: null },
          { ...rivals[1], client: null },
        ]);
      },
      { source, design, options: LONG_CHECK },
    );
    if (one.digits !== two.digits) throw new Error("Two workers gave other digits than one.");
    findings.push(
      atLeast(
        `Coverage of "${design.name}": two workers, times faster than one`,
        `${ms(two.seconds)} against ${ms(one.seconds)}`,
        one.seconds / two.seconds,
        1.8,
      ),
    );
  }
  return findings;
}

/** @type {(page: import("playwright-core").Page) => Promise<Finding[]>} */
async function responsiveness(page) {
  await page.goto(pathToFileURL(join(root, "dist/relbound.html")).href);
  await page.getByRole("tab", { name: "Coverage" }).click();
  await page.getByLabel("Simulated programmes").fill("100000");
  await page.waitForTimeout(1000);
  const tasks = await page.evaluateHandle(() => {
    /** @type {number[]} */
    const durations = [];
    new PerformanceObserver((list) => durations.push(...list.getEntries().map(({ duration }) => duration))).observe({
      type: "longtask",
    });
    return durations;
  });
  await page.getByRole("button", { name: "Check coverage" }).click();
  await page.waitForTimeout(8000);
  const cancel = await page.getByRole("button", { name: "Cancel" }).evaluate(async (button) => {
    const start = performance.now();
    /** @type {HTMLElement} */ (button).click();
    await new Promise(requestAnimationFrame);
    return performance.now() - start;
  });
  const long = await tasks.jsonValue();
  return [
    atMost("Main-thread tasks over 50 ms during a coverage check", long.join(", ") || "none in 8 s", long.length, 0),
    atMost("From Cancel to the next frame: ms", "", cancel, 50),
  ];
}

/** @returns {Promise<Finding[]>} */
export async function inChromium() {
  const browser = await chromium.launch({ executablePath: browserPath("chromium") });
  try {
    const page = await browser.newPage();
    return [...(await workers(page)), ...(await responsiveness(page))];
  } finally {
    await browser.close();
  }
}
