// Nothing is lost: undo, autosave, files and links.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { deflateSync } from "node:zlib";
import {
  answer,
  at,
  chooseExample,
  downloaded,
  host,
  newContext,
  open,
  pick,
  press,
  SINGLE_FILE,
  savedStudy,
  series,
} from "./support.mjs";

const fixture = (name) => readFileSync(new URL(`../fixtures/${name}`, import.meta.url), "utf8");
const packed = (value) => `#study=${deflateSync(JSON.stringify(value)).toString("base64url")}`;

async function retitle(page, title) {
  await at(page, "title").fill(title);
  await page.waitForFunction((title) => Object.values(localStorage).some((entry) => entry.includes(title)), title);
}

async function recent(page) {
  await press(page, "Recent");
  const text = await page.getByRole("dialog").textContent();
  await press(page, "Close");
  return text;
}

test("undo and redo work by button and by key, and across opening an example", async () => {
  const page = await open();
  const trials = at(page, "components[0].data.trials");
  await trials.fill("");
  await trials.pressSequentially("123");
  await chooseExample(page, "Power bridge");
  await press(page, "Undo");
  assert.equal(await trials.inputValue(), "123");
  await page.keyboard.press("Control+z");
  assert.equal(await trials.inputValue(), "50");
  await page.keyboard.press("Control+Shift+z");
  assert.equal(await trials.inputValue(), "123");
  await press(page, "Redo");
  assert.equal(await at(page, "title").inputValue(), "Power bridge");
});

test("a reload keeps unfinished work, and a link does not destroy it", async () => {
  const { url } = await host();
  const page = await open(url);
  await at(page, "components[0].data.trials").fill("fifty");
  await retitle(page, "Half done");
  await page.reload();
  assert.equal(await at(page, "components[0].data.trials").inputValue(), "fifty");
  await page.goto(url + packed({ version: 1, study: series([0, 27]) }));
  await page.getByText("Opened the link").waitFor();
  await retitle(page, "From the link");
  await page.reload();
  assert.equal(await at(page, "title").inputValue(), "From the link");
  await chooseExample(page, "Power bridge");
  await page.reload();
  assert.equal(await at(page, "title").inputValue(), "Power bridge");
  assert.match(await recent(page), /From the link.*Half done/);
});

test("two tabs, even a duplicated one, do not overwrite each other", async () => {
  const [{ url }, context] = [await host(), await newContext()];
  const first = await open(url, context);
  await retitle(first, "First tab");
  const second = await open(url, context);
  const [duplicate] = await Promise.all([
    context.waitForEvent("page"),
    first.evaluate((url) => void window.open(url), url),
  ]);
  await retitle(second, "Second tab");
  await retitle(duplicate, "Duplicate tab");
  await first.waitForFunction(() => Object.values(localStorage).some((entry) => entry.includes("First tab")));
  for (const [page, title] of [
    [first, "First tab"],
    [second, "Second tab"],
    [duplicate, "Duplicate tab"],
  ]) {
    await page.reload();
    assert.equal(await at(page, "title").inputValue(), title);
  }
});

test("when storage is full it says so, and asks before leaving", async () => {
  const page = await open();
  await page.evaluate(() => {
    Storage.prototype.setItem = () => {
      throw new DOMException("full", "QuotaExceededError");
    };
  });
  await at(page, "title").click();
  await at(page, "title").fill("No room");
  await page.getByText("Not autosaved").waitFor();
  await chooseExample(page, "Power bridge");
  assert.match(await recent(page), /No room/);
  const [dialog] = await Promise.all([page.waitForEvent("dialog"), page.close({ runBeforeUnload: true })]);
  assert.equal(dialog.type(), "beforeunload");
  await dialog.accept();
});

test("a half-finished study can be saved and opened again", async () => {
  const page = await open();
  await at(page, "components[1].data.time").fill("19,520");
  const { text } = await downloaded(page, "Save");
  await press(page, "New");
  await pick(page, "draft.json", text);
  assert.equal(await at(page, "components[1].data.time").inputValue(), "19,520");
  await page.getByText("“19,520” has two readings").waitFor();
});

/** A stored study as it is written again: the same in all but its format's number. */
const rewritten = (name) => JSON.parse(fixture(name), (key, value) => (key === "version" ? 3 : value));

test("the version 1 study, link and autosave open whole", async () => {
  const study = rewritten("study-v1.json");
  const page = await open();
  await pick(page, "study-v1.json", fixture("study-v1.json"));
  await page.getByText("Opened study-v1.json").waitFor();
  assert.deepEqual(await savedStudy(page), study);
  const context = await newContext();
  await context.addInitScript(
    (entry) => location.protocol === "file:" && localStorage.setItem("relbound:work:1", entry),
    fixture("autosave-v1.json"),
  );
  for (const opened of [await open(SINGLE_FILE + fixture("link-v1.txt").trim()), await open(SINGLE_FILE, context)]) {
    assert.deepEqual(await savedStudy(opened), study);
    assert.equal(await at(opened, "seed").inputValue(), "7");
    assert.match(await answer(opened), /^0\./);
  }
});

test("the version 2 study, link, autosaves and offline copy open whole", async () => {
  const study = rewritten("study-v2.json");
  // The form in which a rate was entered has moved from the settings to its part.
  const components = study.components.map((part) =>
    part.name === "bolt" ? { ...part, enteredAs: "known fit" } : part,
  );
  const assertWhole = async (page) => {
    assert.deepEqual(await savedStudy(page), { ...study, components });
    assert.deepEqual(
      [await at(page, "seed").inputValue(), await page.getByLabel("FIT of bolt").inputValue()],
      ["7", "5000"],
    );
    assert.match(await answer(page), /^0\.9/);
  };
  const page = await open();
  await pick(page, "study-v2.json", fixture("study-v2.json"));
  await page.getByText("Opened study-v2.json").waitFor();
  assert.deepEqual(await savedStudy(page), study);
  await pick(page, "offline-v2.html", fixture("offline-v2.html"));
  await page.getByText("Opened offline-v2.html").waitFor();
  await assertWhole(page);
  await assertWhole(await open(SINGLE_FILE + fixture("link-v2.txt").trim()));
  assert.deepEqual(
    await savedStudy(await open(new URL("../fixtures/offline-v2.html", import.meta.url).href)),
    JSON.parse(fixture("study-v2.json")),
  );

  const [{ url }, context] = [await host(), await newContext()];
  await context.addInitScript(
    (stored) => {
      if (location.protocol === "http:" && localStorage.length === 0)
        for (const area in stored) Object.assign(window[area], stored[area]);
    },
    JSON.parse(fixture("autosave-v2.json")),
  );
  const resumed = await open(url, context);
  await assertWhole(resumed);
  assert.match(await recent(resumed), /Format 2, with every key.*Half done.*An earlier study/);
  await retitle(resumed, "Stored again");
  await resumed.reload();
  await press(resumed, "Restore the Exposure time of latch");
  assert.equal(await at(resumed, "components[16].data.time").inputValue(), "4321");
  await press(resumed, "Two phases");
  await press(resumed, "Restore the Known R of pump");
  assert.equal(await at(resumed, "components[1].data.reliability").inputValue(), "0.975");
  await press(resumed, "Recent");
  await press(resumed, "Open Half done");
  assert.equal(await at(resumed, "components[0].data.trials").inputValue(), "fifty");
});

test("the theme is remembered", async () => {
  const page = await open((await host()).url);
  await press(page, "Switch between light and dark");
  await page.reload();
  await page.locator('[data-theme="dark"]').waitFor();
});

test("a share link reproduces the answer, and a long one is warned about", async () => {
  const page = await open((await host()).url);
  await at(page, "method").selectOption("likelihood-ratio");
  await press(page, "Share or embed");
  const link = await page.getByLabel("Link", { exact: true }).inputValue();
  assert.equal(await page.getByText("This link has").count(), 0);
  assert.equal(await answer(await open(link)), await answer(page));
  await press(page, "Close");
  await at(page, "notes").fill(Array.from({ length: 400 }, (_, n) => Math.sin(n)).join(" "));
  await press(page, "Share or embed");
  await page.getByText(/This link has .* Past 2,000/).waitFor();
});

test("damaged and newer links and files get a message, and no other study's answer", async () => {
  const link = fixture("link-v1.txt").trim();
  const links = [
    [link.slice(0, -9), /damaged/],
    ["#study=%%%", /damaged/],
    [link.replace("study=", "embed&stu"), /damaged/],
    [packed([]), /does not hold/],
    [packed({ version: 2, study: series([0, 5]) }), /newer version/],
    [packed({ version: 1, study: { version: 4, parts: [] } }), /version/],
  ];
  for (const [fragment, message] of links) {
    const page = await open(SINGLE_FILE + fragment);
    assert.match(await page.getByRole("alert").textContent(), message);
    assert.equal(await answer(page), "—");
    await page.context().close();
  }
  const page = await open();
  await page.goto(`${SINGLE_FILE}#study=cut`);
  await page.getByRole("alert").filter({ hasText: "damaged" }).waitFor();
  assert.equal(await answer(page), "—");
  await press(page, "Undo");
  for (const [content, message] of [
    ['{"version": 1, "compo', /not valid JSON/],
    ['{"version": 4}', /version/],
    ['{"components": 3}', /list/],
  ]) {
    await pick(page, "bad.json", content);
    await page.getByRole("alert").filter({ hasText: message }).waitFor();
    assert.equal(await at(page, "title").inputValue(), "Coolant loop");
  }
});
