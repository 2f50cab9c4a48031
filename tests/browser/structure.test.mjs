// The diagram as the editor, by mouse and by keyboard.

import assert from "node:assert/strict";
import { test } from "node:test";
import { answerWith, becomes, block, diagram, drawn, listedNames, selectBlock } from "./diagram.mjs";
import { answer, at, idle, open, openStudy, press, series } from "./support.mjs";

async function opened(system, names) {
  const page = await open();
  await openStudy(page, {
    system,
    components: names.map((name) => ({ name, data: { kind: "known", reliability: 0.9 } })),
  });
  await drawn(page);
  return page;
}

async function add(page, name, label, unit) {
  await at(page, "part to add").selectOption({ label: name });
  if (unit) await at(page, "unit to add").selectOption(unit);
  await press(page, label);
}

test("a part that is there already is added as another unit, unless the same one is asked for", async () => {
  const page = await opened("series(f, v)", ["f", "v"]);
  await add(page, "f", "Add in parallel");
  await becomes(page, "parallel(series(f, v), 1*f)");
  await add(page, "v", "Add in series");
  await becomes(page, "parallel(series(f, v), series(1*f, 1*v))");
  // 1 − (1 − 0.81)².
  assert.equal(await answer(page), "0.9639");
  assert.equal(await diagram(page).locator("[data-shared]").count(), 0);

  await press(page, "Select System");
  await add(page, "f", "Add in parallel", "same");
  await becomes(page, "parallel(series(f, v), series(1*f, 1*v), f)");
  assert.equal(await block(page, "f (shared)").count(), 2);
  await page.getByLabel("Warnings").filter({ hasText: 'The branch with "f", "v" adds no redundancy' }).waitFor();
  await press(page, "Make separate");
  await becomes(page, "parallel(series(f, v), series(1*f, 1*v), 1*f)");
  await idle(page);
  assert.equal(await page.getByText("adds no redundancy").count(), 0);
});

test("blocks are grouped, named, dragged and deleted by mouse, and comments stay", async () => {
  const page = await opened("# Plant\nseries(a, b, # the spare\n c, d)", ["a", "b", "c", "d"]);
  await selectBlock(page, "a");
  assert.equal(await page.locator('.component[aria-current="true"] .name').inputValue(), "a");
  await selectBlock(page, "b", { modifiers: ["Shift"] });
  await press(page, "Group and name…");
  await answerWith(page, { "Name of the block": "c" });
  await page.getByText("The name “c” is taken").waitFor();
  await answerWith(page, { "Name of the block": "main line" });
  await becomes(page, '# Plant\n"main line" = series(a, b);\nseries("main line", # the spare\n c, d)');
  await press(page, "Rename…");
  await answerWith(page, { "Name of the block": "line" });
  await becomes(page, "# Plant\nline = series(a, b);\nseries(line, # the spare\n c, d)");

  await block(page, "d").dragTo(block(page, "b"), { targetPosition: { x: 23, y: 28 } });
  await becomes(page, "# Plant\nline = series(a, parallel(b, d));\nseries(line, # the spare\n c)");
  await block(page, "c").dragTo(block(page, "a"), { targetPosition: { x: 5, y: 17 } });
  await becomes(page, "# Plant\nline = series(c, a, parallel(b, d));\nline # the spare\n ");
  await selectBlock(page, "b");
  await press(page, "Delete");
  await becomes(page, "# Plant\nline = series(c, a, d);\nline # the spare\n ");
  assert.deepEqual(await listedNames(page), ["a", "b", "c", "d"]);
  await page.getByLabel("Warnings").filter({ hasText: 'does not use "b"' }).waitFor();
});

test("the same is done by keyboard, however fast", async () => {
  const page = await opened("series(a, b, c)", ["a", "b", "c"]);
  const keys = async (...names) => {
    for (const name of names) await page.keyboard.press(name);
  };
  await diagram(page).focus();
  await keys("ArrowRight", "c", "c", "ArrowRight", "m", "ArrowRight", "p");
  await becomes(page, "series(parallel(3*a), parallel(c, b))");
  await keys("ArrowLeft", "ArrowLeft", "k");
  await page.getByLabel("Needed (k)").fill("2");
  await keys("Enter");
  await becomes(page, "series(kofn(2, 3*a), parallel(c, b))");
  await keys("ArrowDown", "Delete", "Delete");
  await becomes(page, "series(kofn(2, 2*a), parallel(c, b))");
  await page.getByRole("alert").filter({ hasText: "Lower k first" }).waitFor();
  await keys("ArrowUp", "s");
  await becomes(page, "series(kofn(2, 2*a), part_4, parallel(c, b))");
  await keys("Delete");
  await page.getByLabel("Name of part_4").waitFor({ state: "detached" });
  await keys("Control+z");
  await becomes(page, "series(kofn(2, 2*a), part_4, parallel(c, b))");
  await keys("ArrowRight", "Enter");
  await page.locator(".name:focus").waitFor();
});

test("a row's part is found in the diagram, however deep or far along", async () => {
  const page = await open();
  const groups = Array.from(
    { length: 40 },
    (_, at) => `g${at} = parallel(${[1, 2, 3, 4, 5, 6, 7].map((unit) => `c${7 * at + unit}`)});`,
  );
  await openStudy(page, {
    ...series(...Array(280).fill([0, 9])),
    system: `${groups.join("")} series(${groups.map((_, at) => `g${at}`)})`,
  });
  await page.getByLabel("Search the components").fill("c271");
  await page.getByLabel("Trials of c271").focus();
  await block(page, "c271").locator(".selected").waitFor();
  await press(page, "Select System");
  await block(page, "31 more").waitFor();
});
