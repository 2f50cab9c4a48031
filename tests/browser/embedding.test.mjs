import assert from "node:assert/strict";
import { copyFileSync, mkdtempSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { load } from "relbound";
import { root } from "../../scripts/lib/run.mjs";
import { answer, assertFloorOf, at, example, host, newContext, open, press, scratch, series } from "./support.mjs";

const relbound = await load();
const LISTENER = "<script>window.heard = []; addEventListener('message', (event) => heard.push(event.data));</script>";

/** Someone else's page, on an origin of its own. */
async function wiki(html, headers) {
  const folder = mkdtempSync(join(scratch, "wiki-"));
  writeFileSync(join(folder, "index.html"), `<!doctype html><meta charset="utf-8"><title>Wiki</title>${html}`);
  copyFileSync(join(root, "dist/site/relbound-element.js"), join(folder, "relbound-element.js"));
  const page = await (await newContext()).newPage();
  await page.goto((await host(folder, { headers })).url.replace("localhost", "127.0.0.1"));
  return page;
}

const heard = async (page, type) =>
  (
    await page.waitForFunction((type) => window.heard.findLast((message) => message.type === type), `relbound:${type}`)
  ).jsonValue();

async function snippet(kind) {
  const page = await open((await host()).url);
  await press(page, "Share or embed");
  await page.getByLabel("Embed in a page as").selectOption(kind);
  await page.waitForFunction(
    (isReadOnly) => document.querySelectorAll("dialog textarea")[1].value.includes("readonly") === isReadOnly,
    kind === "read-only",
  );
  return page.getByLabel("Embed snippet", { exact: true }).inputValue();
}

test("the read-only snippet shows the answer in a cross-origin frame, with nothing to edit", async () => {
  const frame = (await wiki(await snippet("read-only"))).frameLocator("iframe");
  assertFloorOf(await answer(frame), relbound.analyze(example("coolant-loop")).lower);
  await frame.getByText("0 failures in 50 trials").waitFor();
  assert.equal(await frame.locator("input, select, textarea").count(), 0);
});

test("the snippet's address, pasted as it stands or escaped again, shows its study", async () => {
  const source = await open((await host()).url);
  await at(source, "title").fill("Not the example");
  await press(source, "Share or embed");
  const [, src] = /src="([^"]*)"/.exec(await source.getByLabel("Embed snippet", { exact: true }).inputValue());
  for (const address of [src, src.replaceAll("&", "&amp;"), src.replaceAll("&amp;", "%26").replace("=", "%3D")]) {
    const frame = (await wiki(`<iframe src="${address.replaceAll("&", "&amp;")}"></iframe>`)).frameLocator("iframe");
    await frame.getByRole("heading", { name: "Not the example" }).waitFor();
    assert.equal(await frame.locator("input").count(), 0);
  }
});

test("a frame or an element that was given no study says that it shows an example, and one that is given none it can read shows no answer", async () => {
  const page =
    await wiki(`<iframe src="${(await host()).url}#embed"></iframe><script src="relbound-element.js"></script>
    <relbound-calculator id="none"></relbound-calculator><relbound-calculator id="empty" study=""></relbound-calculator>
    <relbound-calculator id="stripped">{ "components": [</relbound-calculator>`);
  for (const scope of [page.frameLocator("iframe"), page.locator("#none")])
    await scope.getByText("only an example").waitFor();
  for (const id of ["#empty", "#stripped"]) {
    await page.locator(id).getByText("The study was not opened").waitFor();
    assert.equal(await answer(page.locator(id)), "—");
  }
});

test("the snippet lets its frame write to the clipboard", async () => {
  const page = await wiki(await snippet("editable"));
  await answer(page.frameLocator("iframe"));
  assert.ok(await page.frames()[1].evaluate(() => document.featurePolicy.allowsFeature("clipboard-write")));
  await press(page.frameLocator("iframe"), "Save");
  await press(page.frameLocator("iframe"), "Copy: Content");
  await page.frameLocator("iframe").getByText("Copied.").waitFor();
});

test("under allow-scripts alone it can be edited, and offers text in place of downloads", async () => {
  const page = await wiki((await snippet("editable")).replace(/sandbox="[^"]*"/, 'sandbox="allow-scripts"'));
  const frame = page.frameLocator("iframe");
  const before = await answer(frame);
  await frame.getByText("Edit the study").click();
  await at(frame, "components[0].data.failures").fill("5");
  assert.ok(Number(await answer(frame)) < Number(before));
  await press(frame, "Save");
  assert.equal(
    JSON.parse(await frame.getByLabel("Content", { exact: true }).inputValue()).components[0].data.failures,
    5,
  );
  await press(frame, "Copy: Content");
  await frame.getByText(/Copied|clipboard is blocked/).waitFor();
  await press(frame, "Close");
  await frame.getByText("More results").click();
  await press(frame, "Reliability over time as PNG");
  await frame.getByRole("dialog").getByRole("img").waitFor();
});

test("postMessage sets the study and reports results and height, for the parent only", async () => {
  const { url } = await host();
  const page = await wiki(
    `${LISTENER}<iframe src="${url}#embed" sandbox="allow-scripts" width="700"></iframe><iframe srcdoc="${LISTENER}"></iframe>`,
  );
  await heard(page, "ready");
  const send = (from, study) =>
    from.evaluate((study) => top.frames[0].postMessage({ type: "relbound:set-study", study }, "*"), study);
  const study = example("inspections");
  await send(page, study);
  await page.waitForFunction((title) => window.heard.some((message) => message.study?.title === title), study.title);
  assert.deepEqual((await heard(page, "result")).result, relbound.analyze(study));
  assert.ok((await heard(page, "height")).height > 200);
  const sibling = page.frames().find((frame) => frame.url() === "about:srcdoc");
  await send(sibling, { ...series([0, 5]), title: "From a sibling" });
  await page.waitForTimeout(1000);
  assert.equal((await heard(page, "result")).study.title, study.title);
  assert.deepEqual(await sibling.evaluate(() => window.heard), []);
  await send(page, { ...study, colour: "red" });
  assert.equal((await heard(page, "error")).error.path, "colour");
  assert.equal(await answer(page.frameLocator("iframe[src]")), "—");
  await send(page, series([6, 5]));
  await page.waitForFunction(() => window.heard.some(({ error }) => error?.path === "components[0].data.failures"));
});

test("where workers are forbidden it runs on the page's thread, with the same digits", async () => {
  const { url } = await host(undefined, { headers: { "content-security-policy": "worker-src 'none'" } });
  const verdicts = [];
  for (const page of [await open(url), await open()]) {
    await page.getByRole("tab", { name: "Coverage" }).click();
    await page.getByLabel("Sweep over other truths").uncheck();
    await press(page, "Check coverage");
    const verdict = await page.getByTestId("verdict").filter({ hasNotText: "So far" }).textContent();
    verdicts.push([await answer(page), verdict]);
    assert.equal(page.workers().length > 0, verdicts.length === 2);
  }
  assert.deepEqual(verdicts[0], verdicts[1]);
});

test("several elements share a page, and styles pass neither way", async () => {
  const page =
    await wiki(`<style>body { color: rgb(200, 0, 0); text-transform: uppercase; font-size: 40px } p { margin: 33px }</style>
    <p class="muted" id="own">Wiki text</p>
    <script src="relbound-element.js"></script>
    <relbound-calculator readonly study='${JSON.stringify(series([0, 27]))}'></relbound-calculator>
    <relbound-calculator><script type="application/json">${JSON.stringify(series([0, 22]))}</script></relbound-calculator>`);
  const [first, second] = [0, 1].map((index) => page.locator("relbound-calculator").nth(index));
  // 0.1^(1/n) for n = 27, 22 and 50.
  assert.deepEqual([await answer(first), await answer(second)], ["0.9182", "0.9006"]);
  const result = await second.evaluate(
    (element, study) =>
      new Promise((resolve) => {
        element.addEventListener("relbound-result", (event) => resolve(event.detail));
        element.study = study;
      }),
    series([0, 50]),
  );
  assert.ok(Math.abs(result.lower - 0.1 ** (1 / 50)) < 1e-12);
  assert.equal(await answer(first), "0.9182");
  const style = (locator) =>
    locator.evaluate((element) => ["color", "textTransform", "margin"].map((name) => getComputedStyle(element)[name]));
  assert.deepEqual(await style(page.locator("#own")), ["rgb(200, 0, 0)", "uppercase", "33px"]);
  assert.deepEqual((await style(first.locator(".sentence"))).slice(1), ["none", "0px"]);
  assert.equal(await page.evaluate(() => document.adoptedStyleSheets.length + localStorage.length), 0);
});
