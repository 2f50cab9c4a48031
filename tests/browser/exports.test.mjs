import assert from "node:assert/strict";
import { test } from "node:test";
import { downloaded, idle, open, openStudy, press } from "./support.mjs";

const MARKUP = `</title></script><img src=x onerror="window.ran=1"> & 'x' [a](b) | *c*`;
const NAMES = ["=1+1", "+2", "-3", "@SUM(A1)", MARKUP];
const data = { kind: "exposure", time: 5000, failures: 1 };
const HOSTILE = {
  title: MARKUP,
  notes: MARKUP,
  mission: { time: 10, unit: "<b>h" },
  components: NAMES.map((name) => ({ name, data })),
  alternatives: ["=1+1", MARKUP].map((name) => ({
    name,
    study: { system: JSON.stringify(MARKUP), components: [{ name: MARKUP, data }] },
  })),
};

test("users' text stays text in the page, the report and every export", async () => {
  const page = await open();
  await openStudy(page, HOSTILE);
  await idle(page);
  const csv = (await downloaded(page, "Each component alone as CSV")).text.split("\r\n");
  assert.deepEqual(
    csv.slice(1, 5).map((line) => line.split(",")[0]),
    NAMES.slice(0, 4).map((name) => `'${name}`),
  );
  assert.match((await downloaded(page, "Alternatives as CSV")).text, /\r\n'=1\+1,/);
  const parsed = (text, type) =>
    page.evaluate(
      ([text, type]) => {
        const document = new DOMParser().parseFromString(text, type);
        return {
          strays: document.querySelectorAll("img, b, script, parsererror").length,
          text: document.documentElement.textContent,
          title: document.querySelector("iframe")?.title,
        };
      },
      [text, type],
    );
  const drawing = await parsed((await downloaded(page, "Block diagram as SVG")).text, "image/svg+xml");
  assert.ok(drawing.strays === 0 && drawing.text.includes(MARKUP));
  await press(page, "Report");
  await page.getByLabel("Author").fill(MARKUP);
  for (const [label, type] of [
    ["Download report", "text/html"],
    ["Summary image, SVG", "image/svg+xml"],
  ]) {
    const file = await parsed((await downloaded(page, label)).text, type);
    assert.ok(file.strays === 0 && file.text.includes(MARKUP), label);
  }
  const markdown = await page.getByLabel("Markdown summary", { exact: true }).inputValue();
  assert.doesNotMatch(markdown, /[<>[\]]|\*c/);
  assert.ok((await parsed(markdown, "text/html")).text.includes(MARKUP));
  await press(page, "Close");
  await press(page, "Share or embed");
  const frame = await parsed(await page.getByLabel("Embed snippet", { exact: true }).inputValue(), "text/html");
  assert.deepEqual([frame.strays, frame.title], [0, MARKUP]);
  assert.equal(await page.locator("img, b").count(), 0);
});

test("a chart exports as a PNG at twice its size", async () => {
  const page = await open();
  const { bytes } = await downloaded(page, "Reliability over time as PNG");
  assert.deepEqual([bytes.subarray(1, 4).toString(), bytes.readUInt32BE(16)], ["PNG", 1360]);
});
