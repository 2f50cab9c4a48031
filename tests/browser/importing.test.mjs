import assert from "node:assert/strict";
import { test } from "node:test";
import { answer, at, open, paste, pick, press, savedStudy } from "./support.mjs";

test("cells pasted into the grid become components", async () => {
  const page = await open();
  await paste(at(page, "components[0].name"), "Name\tTrials\tFailures\r\nigniter\t50\t0\r\nlatch pin\t27\t0\r\n");
  assert.match(await page.getByTestId("import-counts").textContent(), /2 components, 0 failures/);
  await press(page, "Start a new study");
  // 0.1^(1/27) = 0.918254.
  assert.equal(await answer(page), "0.9182");
  await page.getByText("Autosaved", { exact: true }).waitFor();
});

test("a 0/1 column gets a question, and nothing changes before the preview is accepted", async () => {
  const page = await open();
  const before = await answer(page);
  await pick(page, "fans.csv", "Fan test\n\nHours;Censor;Count\n450,5;1;1\n800;1;2\n1150;0;9\n");
  await page.getByText("which value marks a failure").waitFor();
  await page.getByRole("dialog").getByRole("button", { name: /^1/ }).click();
  assert.equal(await page.getByTestId("import-counts").textContent(), "3 lines, 3 failures, 9 suspensions.");
  await page.getByText(/Line 1 .*Fan test/).waitFor();
  assert.equal(await answer(page), before);
  await page.getByLabel("Put it in").selectOption({ label: "Replace the test data of bearing" });
  await press(page, "Import");
  await page.getByText("3 failures, 9 suspensions").waitFor();
  assert.equal((await savedStudy(page)).components[2].data.rows[0].time, 450.5);
});

test("a dropped file is read, and a bad line is named", async () => {
  const page = await open();
  const dataTransfer = await page.evaluateHandle(() => {
    const transfer = new DataTransfer();
    transfer.items.add(new File(["time,state\n10,F\n20,F\nperhaps,S\n"], "lives.csv"));
    return transfer;
  });
  await page.getByRole("main").dispatchEvent("drop", { dataTransfer });
  assert.match(await page.getByRole("dialog").getByRole("alert").textContent(), /line 4.*perhaps/);
});

test("repair times are pasted into a component", async () => {
  const page = await open();
  await press(page, "Add repair data to pump");
  await paste(at(page, "components[1].repair.times"), "1.5\n2.5\n4\n");
  await press(page, "Import");
  await page.getByText("3 repairs").waitFor();
  assert.deepEqual((await savedStudy(page)).components[1].repair, { times: [1.5, 2.5, 4] });
});

test("a large fault tree opens with its diagram folded", async () => {
  const page = await open();
  const numbers = [...Array(300).keys()];
  const gates = numbers.map(
    (n) => `<define-gate name="g${n}"><and><basic-event name="a${n}"/><basic-event name="b${n}"/></and></define-gate>`,
  );
  const events = numbers.flatMap((n) =>
    ["a", "b"].map((side) => `<define-basic-event name="${side}${n}"><float value="0.01"/></define-basic-event>`),
  );
  const top = `<define-gate name="top"><or>${numbers.map((n) => `<gate name="g${n}"/>`).join("")}</or></define-gate>`;
  await pick(
    page,
    "tree.xml",
    `<opsa-mef><define-fault-tree name="t">${top}${gates.join("")}</define-fault-tree><model-data>${events.join("")}</model-data></opsa-mef>`,
  );
  await page.getByText("Opened tree.xml").waitFor();
  // (1 − 0.01²)^300 = 0.970444.
  assert.equal(await answer(page), "0.9704");
  await page.locator(".clickable", { hasText: "291 more" }).waitFor();
  assert.ok((await page.locator(".clickable").count()) <= 60);
});
