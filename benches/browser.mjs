// In Chromium: two workers against one, and how the page responds during a simulation.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";
import { root } from "../scripts/lib/run.mjs";
import { browserPath } from "../scripts/lib/toolchain.mjs";
import { atLeast, atMost, benchDesigns, COVERAGE, ms } from "./measure.mjs";

/** @typedef {import("./measure.mjs").Finding} Finding */

/** @type {(page: import("playwright-core").Page) => Promise<Finding[]>} */
async function workers(page) {
  const source = readFileSync(join(root, "dist/package/index.js"), "utf8");
  const findings = [];
  for (const design of benchDesigns()) {
    const timed = (/** @type {number} */ workers) =>
      page.evaluate(
        async ({ source, design, options, workers }) => {
          /** @type {typeof import("relbound")} */
          const { createClient } = await import(URL.createObjectURL(new Blob([source], { type: "text/javascript" })));
          const client = createClient({ workers });
          const best = { seconds: Infinity, digits: "" };
          for (let run = 0; run < 6; run++) {
            const start = performance.now();
            best.digits = JSON.stringify(await client.coverage(design, options));
            best.seconds = Math.min(best.seconds, (performance.now() - start) / 1000);
          }
          client.close();
          return best;
        },
        { source, design, options: COVERAGE, workers },
      );
    const [one, two] = [await timed(1), await timed(2)];
    if (one.digits !== two.digits) throw new Error("Two workers gave other digits than one.");
    findings.push(
      atLeast(
        `Coverage of "${design.name}": two workers, times faster than one`,
        `${ms(two.seconds)} against ${ms(one.seconds)}`,
        one.seconds / two.seconds,
        1.7,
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
