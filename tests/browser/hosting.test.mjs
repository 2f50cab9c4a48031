// The hosted page and the offline file.

import assert from "node:assert/strict";
import { createHash } from "node:crypto";
import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import puppeteer from "puppeteer-core";
import { load } from "relbound";
import { root } from "../../scripts/lib/run.mjs";
import { browserPath } from "../../scripts/lib/toolchain.mjs";
import {
  answer,
  assertFloorOf,
  at,
  downloaded,
  example,
  host,
  idle,
  newContext,
  open,
  press,
  SINGLE_FILE,
  scratch,
  show,
} from "./support.mjs";

const relbound = await load();
const documented = /^Content-Security-Policy: (.*)$/m.exec(readFileSync(join(root, "docs/hosting.md"), "utf8"))[1];

test("under the documented policy and a sub-path, everything works and no request leaves the origin", async () => {
  const { url } = await host(undefined, { base: "/tools/rb/", headers: { "content-security-policy": documented } });
  const [context, requests, complaints] = [await newContext(), [], []];
  context.on("request", (request) => requests.push(request.url()));
  context.on("console", (message) => message.type() === "error" && complaints.push(message.text()));
  const page = await open(url, context);
  for (const view of ["Methods", "Coverage", "Life data", "Repair", "Plan", "Bound"]) await show(page, view);
  await downloaded(page, "Reliability over time as PNG");
  assert.ok(page.workers().length > 0);
  assert.ok(requests.some((request) => request.startsWith(`${url}relbound.js`)));
  assert.deepEqual(
    requests.filter((request) => !request.startsWith(url) && !/^(blob|data):/.test(request)),
    [],
  );
  assert.deepEqual(complaints, []);
});

test("it picks up a new release, and works offline after a visit", async () => {
  const site = join(scratch, "site");
  cpSync(join(root, "dist/site"), site, { recursive: true });
  const server = await host(site, { base: "/rb/" });
  const page = await open(server.url);
  const isKept = async (release) => {
    for (let tries = 0; tries < 300; tries++) {
      const names = await page.evaluate(async () => (navigator.serviceWorker.controller ? await caches.keys() : []));
      if (names.length === 1 && names[0].endsWith(release)) return true;
      await page.waitForTimeout(100);
    }
    return false;
  };
  const release = /relbound\.js\?(\w+)/.exec(readFileSync(join(site, "index.html"), "utf8"))[1];
  assert.ok(await isKept(release));
  const read = (name) => readFileSync(join(site, name), "utf8");
  const script = read("relbound.js").replace("System reliability from component tests", "The next release");
  const [old, hash] = [read("relbound.js"), script].map((text) => createHash("sha256").update(text).digest("base64"));
  // The host's files change one at a time, with a visit in between.
  for (const name of ["index.html", "service-worker.js"])
    writeFileSync(join(site, name), read(name).replaceAll(release, "next").replaceAll(old, hash));
  await page.reload();
  await page.evaluate(async () => {
    const registration = await navigator.serviceWorker.ready;
    await registration.update();
    while (registration.installing) await new Promise((resolve) => setTimeout(resolve, 50));
  });
  await press(page, "Offline copy");
  assert.ok((await downloaded(page, "Calculator only")).text.includes(`'sha256-${old}'`));
  writeFileSync(join(site, "relbound.js"), script);
  await page.reload();
  await page.getByText("The next release").waitFor();
  await page.evaluate(async () => void (await (await navigator.serviceWorker.ready).update()));
  assert.ok(await isKept("next"));
  server.close();
  await page.reload();
  await page.getByText("The next release").waitFor();
  assert.match(await answer(page), /^0\./);
});

test("the page downloads itself, with or without the study, and so does the copy", async () => {
  const page = await open((await host()).url);
  await at(page, "title").fill("Carried </script><!-- in");
  await at(page, "components[0].data.failures").fill("2");
  await press(page, "Offline copy");
  assert.equal((await downloaded(page, "Calculator only")).text, readFileSync(new URL(SINGLE_FILE), "utf8"));
  const file = await downloaded(page, "With this study inside");
  const copy = await open(file.url, await newContext({ offline: true }));
  assert.equal(await at(copy, "title").inputValue(), "Carried </script><!-- in");
  assert.equal(await answer(copy), await answer(page));
  await press(copy, "Offline copy");
  assert.equal((await downloaded(copy, "With this study inside")).text, file.text);
});

test("a reload resumes the edits to an offline copy, until that file is replaced by another", async () => {
  const [source, path] = [await open(), join(scratch, "carried.html")];
  const carry = async (title) => {
    await at(source, "title").fill(title);
    await press(source, "Offline copy");
    writeFileSync(path, (await downloaded(source, "With this study inside")).text);
    await press(source, "Close");
  };
  await carry("First");
  const page = await open(pathToFileURL(path).href);
  await at(page, "title").fill("First, edited");
  await page.reload();
  assert.equal(await at(page, "title").inputValue(), "First, edited");
  await carry("Second");
  await page.reload();
  assert.equal(await at(page, "title").inputValue(), "Second");
  await press(page, "Recent");
  await page.getByText("First, edited").waitFor();
});

test("the package, the site and the single file carry the licences of what is built in", async () => {
  const page = await open();
  await press(page, "Licences");
  const notices = await page.locator("dialog pre").textContent();
  for (const words of [
    "d3-scale",
    "Mike Bostock",
    "@dagrejs/graphlib",
    "calamine",
    "WHATWG",
    "Apache License",
    "Rust standard library",
  ])
    assert.ok(notices.includes(words), words);
  for (const folder of ["package", "site"])
    assert.equal(readFileSync(join(root, "dist", folder, "THIRD-PARTY-NOTICES.txt"), "utf8"), notices);
});

for (const [where, fragment] of [
  ["with locks", "window.stay = 1"],
  ["with none", "delete Navigator.prototype.locks"],
]) {
  test(`a worker that is lost is replaced, ${where}`, async () => {
    const context = await newContext();
    await context.addInitScript(`${fragment}; window.made = [];
      window.Worker = class extends Worker { constructor(...given) { super(...given); made.push(this); } };`);
    const page = await open((await host()).url, context);
    const before = await answer(page);
    await idle(page);
    await page.evaluate(() => made.map((worker) => worker.terminate()));
    await at(page, "components[0].data.failures").fill("5");
    assert.ok(Number(await answer(page)) < Number(before));
    assert.ok(page.workers().length > 0);
  });
}

test("a browser without WebAssembly SIMD is told what it needs", async () => {
  const context = await newContext();
  await context.addInitScript(() => {
    WebAssembly.compile = () => Promise.reject(new WebAssembly.CompileError("invalid opcode 0xfd"));
    window.Worker = undefined;
  });
  const page = await context.newPage();
  await page.goto(SINGLE_FILE);
  assert.match(await page.getByRole("alert").textContent(), /needs WebAssembly with SIMD/);
});

test("the file does everything in Firefox, with the same digits as Node", async () => {
  const firefox = await puppeteer.launch({
    browser: "firefox",
    executablePath: browserPath("firefox"),
    timeout: 120_000,
  });
  try {
    const page = await firefox.newPage();
    const text = async (selector, pattern) => {
      const find = (selector, pattern) =>
        [...document.querySelectorAll(selector)]
          .map((element) => element.value ?? element.textContent)
          .find((text) => new RegExp(pattern).test(text));
      for (let tries = 0; tries < 600; tries++) {
        const found = await page.evaluate(find, selector, pattern);
        if (found) return found;
        await new Promise((resolve) => setTimeout(resolve, 100));
      }
      assert.fail(`no ${selector} matches ${pattern}`);
    };
    const click = async (label) => {
      const find = (label) => [...document.querySelectorAll("button")].find((button) => button.textContent === label);
      await (await page.waitForFunction(find, { timeout: 60_000 }, label)).evaluate((button) => button.click());
    };
    await page.goto(SINGLE_FILE);
    assertFloorOf(await text(".big", "^0"), relbound.analyze(example("coolant-loop")).lower);
    await click("Life data");
    await text("h3", "probability plot");
    await page.select(".examples", "3");
    const study = example("pump-station");
    assertFloorOf(
      await text('[data-testid="availability-bound"]', "^0"),
      relbound.maintainability(study).availability.lower,
    );
    await click("Methods");
    await text("h3", "Methods that apply");
    await click("Coverage");
    await click("Check coverage");
    const { coverage } = relbound.coverage(relbound.designFromStudy(study), { levels: [0.8, 0.9, 0.95] });
    assert.ok(
      (await text('[data-testid="verdict"]', "^(?!So far)")).includes(`right ${Math.round(1000 * coverage) / 10}% of`),
    );
    await click("Plan");
    await click("Find a plan");
    await text('[data-testid="plan-summary"]', "these tests show");
    await page.evaluate(() => {
      const create = URL.createObjectURL;
      URL.createObjectURL = (blob) => {
        void blob
          .text()
          .then((text) =>
            document.body.append(
              Object.assign(document.createElement("output"), { value: `${blob.type} ${text.length}` }),
            ),
          );
        return create(blob);
      };
      HTMLAnchorElement.prototype.click = () => {};
    });
    await click("PNG");
    await text("output", "^image/png");
    await click("Offline copy");
    await click("Calculator only");
    await text("output", `^text/html ${readFileSync(new URL(SINGLE_FILE), "utf8").length}$`);
    await click("Close");
    await click("Report");
    await text("dialog textarea", "Pump station");
  } finally {
    await firefox.close();
  }
});
