// Opens the built page in real Chromium, and fails a test on any uncaught error.

import assert from "node:assert/strict";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, afterEach } from "node:test";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";
import { root } from "../../scripts/lib/run.mjs";
import { serve } from "../../scripts/lib/serve.mjs";
import { browserPath } from "../../scripts/lib/toolchain.mjs";

export const SINGLE_FILE = pathToFileURL(join(root, "dist/relbound.html")).href;
export const scratch = mkdtempSync(join(tmpdir(), "relbound-"));
export const example = (name) => JSON.parse(readFileSync(join(root, "examples", `${name}.json`), "utf8"));

const browser = await chromium.launch({ executablePath: browserPath("chromium") });
const [servers, errors] = [[], []];

afterEach(async () => {
  await Promise.all(browser.contexts().map((context) => context.close()));
  for (const server of servers.splice(0)) server.close();
  assert.deepEqual(errors.splice(0), []);
});

after(async () => {
  await browser.close();
  rmSync(scratch, { recursive: true });
});

export async function host(folder = join(root, "dist/site"), options = {}) {
  servers.push(await serve(folder, options));
  return servers.at(-1);
}

export async function newContext(options = {}) {
  const context = await browser.newContext({ viewport: { width: 1400, height: 900 }, ...options });
  context.setDefaultTimeout(Number(process.env.TEST_PATIENCE_MS ?? 90_000));
  context.on("weberror", (error) => errors.push(error.error().message));
  return context;
}

export async function open(url = SINGLE_FILE, context) {
  const page = await (context ?? (await newContext())).newPage();
  await page.goto(url);
  await answer(page);
  return page;
}

/** The large number, once it is current. */
export async function answer(scope) {
  return scope.getByTestId("lower-bound").filter({ hasNotText: "…" }).textContent();
}

export async function idle(page) {
  await answer(page);
  await page.locator('[aria-busy="true"]').first().waitFor({ state: "detached" });
}

export const at = (scope, path) => scope.locator(`:is(input, select, textarea)[data-path="${path}"]:visible`);
export const press = (scope, name) => scope.getByRole("button", { name, exact: true }).click();

export async function show(page, view) {
  await page.getByRole("tab", { name: view }).click();
  await idle(page);
}

export async function chooseExample(page, label) {
  await page.getByLabel("Examples").selectOption({ label });
  await idle(page);
}

export async function pick(page, name, content) {
  const [chooser] = await Promise.all([page.waitForEvent("filechooser"), press(page, "Open…")]);
  await chooser.setFiles({ name, mimeType: "application/octet-stream", buffer: Buffer.from(content) });
}

export async function openStudy(page, study) {
  await pick(page, "study.json", JSON.stringify(study));
  await page.getByText("Opened study.json").waitFor();
  return answer(page);
}

export async function downloaded(page, name) {
  const [download] = await Promise.all([page.waitForEvent("download"), press(page, name)]);
  const path = join(scratch, download.suggestedFilename());
  await download.saveAs(path);
  return { url: pathToFileURL(path).href, bytes: readFileSync(path), text: readFileSync(path, "utf8") };
}

export async function savedStudy(page) {
  return JSON.parse((await downloaded(page, "Save")).text);
}

export function paste(locator, text) {
  return locator.evaluate((element, text) => {
    const clipboardData = new DataTransfer();
    clipboardData.setData("text/plain", text);
    element.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true, cancelable: true }));
  }, text);
}

/** A series of pass/fail components c1, c2, …, each given as [failures, trials]. */
export function series(...tests) {
  const components = tests.map(([failures, trials], index) => ({
    name: `c${index + 1}`,
    data: { kind: "pass-fail", trials, failures },
  }));
  return { version: 3, components };
}

/** Checks that a number on the page is `value` rounded down. */
export function assertFloorOf(shown, value) {
  const step = 10 ** -(shown.length - 2);
  assert.ok(Number(shown) <= value && value < Number(shown) + step, `${shown} is not ${value} rounded down`);
}

/** The report with these attachments ticked, and the Markdown summary. */
export async function report(page, ...ticked) {
  await press(page, "Report");
  for (const label of ticked) await page.getByRole("dialog").getByLabel(label).check();
  const { url } = await downloaded(page, "Download report");
  const markdown = await page.getByLabel("Markdown summary", { exact: true }).inputValue();
  await press(page, "Close");
  const sheet = await open(url, await newContext({ offline: true, javaScriptEnabled: false }));
  return { sheet, markdown, text: await sheet.locator("article").innerText() };
}
