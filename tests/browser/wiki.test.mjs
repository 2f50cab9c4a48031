// A wiki page that uses the frame's documented messages, and the element's attributes, properties and events.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { after, test } from "node:test";
import { chromium } from "playwright-core";
import { load, version } from "relbound";
import { browserPath } from "../../scripts/lib/toolchain.mjs";

const relbound = await load();
const study = (failures) => ({ components: [{ name: "valve", data: { kind: "pass-fail", trials: 27, failures } }] });
const BAYES = { method: "bayes-uniform", seed: 5 };

let wikiPage = "";
const server = createServer(({ url }, response) => {
  const name = url.split("?")[0].slice(1);
  try {
    const body =
      name === "wiki" ? wikiPage : readFileSync(new URL(`../../dist/site/${name || "index.html"}`, import.meta.url));
    response
      .writeHead(200, { "content-type": `text/${name.endsWith(".js") ? "javascript" : "html"}; charset=utf-8` })
      .end(body);
  } catch {
    response.writeHead(404).end();
  }
});
await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
const browser = await chromium.launch({ executablePath: browserPath("chromium") });
after(() => browser.close().then(() => server.close()));

async function wiki(html) {
  wikiPage = `<!doctype html><script>window.heard = [];
    addEventListener("message", ({ data }) => heard.push(data));
    for (const type of ["relbound-result", "relbound-error"]) addEventListener(type, ({ detail }) => heard.push({ type, detail }));
    </script>${html}`;
  const page = await browser.newPage();
  page.setDefaultTimeout(90_000);
  await page.goto(`http://127.0.0.1:${server.address().port}/wiki`);
  const next = async (type) =>
    (await page.waitForFunction((type) => heard.find((each) => each.type === type), type)).jsonValue();
  const act = (action, value) => page.evaluate(`heard.length = 0; (${action})(${JSON.stringify(value)})`);
  return { page, next, act };
}

for (const fragment of ["#embed", "#embed&readonly"]) {
  test(`the frame at ${fragment} takes a study, and sends its five messages`, async () => {
    const { next, act } = await wiki(`<iframe src="/${fragment}" sandbox="allow-scripts" width="700"></iframe>`);
    assert.deepEqual(await next("relbound:ready"), { type: "relbound:ready", version });
    assert.ok((await next("relbound:height")).height > 0);
    await next("relbound:result");
    const send = (fields) =>
      act((fields) => frames[0].postMessage({ type: "relbound:set-study", ...fields }, "*"), fields);
    await send({ study: study(1), settings: BAYES });
    assert.deepEqual(await next("relbound:busy"), { type: "relbound:busy" });
    const result = relbound.analyze(study(1), BAYES);
    assert.deepEqual(await next("relbound:result"), { type: "relbound:result", result, study: study(1) });
    await send({ study: study(28) });
    const { code, path, message } = (await next("relbound:error")).error;
    assert.deepEqual([code, path, typeof message], ["out-of-range", "components[0].data.failures", "string"]);
  });
}

test("the element keeps its attributes, properties and events", async () => {
  const { page, next, act } = await wiki(`<script src="relbound-element.js"></script>
    <relbound-calculator id="c" readonly theme="dark" method="bayes-uniform" seed="5">
    <script type="application/json">${JSON.stringify(study(0))}</script></relbound-calculator>`);
  assert.deepEqual((await next("relbound-result")).detail, relbound.analyze(study(0), BAYES));
  assert.deepEqual(await page.evaluate(() => [c.study, c.result]), [study(0), relbound.analyze(study(0), BAYES)]);
  assert.equal(await page.locator("input").count(), 0);
  assert.equal(await page.locator('[data-theme="dark"]').count(), 1);
  await act((json) => c.setAttribute("study", json), JSON.stringify(study(2)));
  assert.deepEqual((await next("relbound-result")).detail, relbound.analyze(study(2), BAYES));
  await act(() => c.setAttribute("method", "worst-cut"));
  assert.deepEqual((await next("relbound-result")).detail, relbound.analyze(study(2), { seed: 5 }));
  await act((study) => Object.assign(c, { study }).id, study(28));
  assert.equal((await next("relbound-error")).detail.path, "components[0].data.failures");
  assert.equal(await page.evaluate(() => c.result), undefined);
});
