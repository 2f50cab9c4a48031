import assert from "node:assert/strict";
import { test } from "node:test";
import { answer, at, downloaded, idle, open, openStudy, paste, pick, press, savedStudy, series } from "./support.mjs";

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
  await page.getByText("12 units").waitFor();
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
  await press(page, "Details of pump");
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
  await page.locator("[data-box]", { hasText: "291 more" }).waitFor();
  assert.ok((await page.locator("[data-box]").count()) <= 60);
});

test("a column's role is changed in the preview, also where the reader found no way to read the table", async () => {
  const page = await open();
  await pick(page, "rig.csv", "Serial,Status\n410,F\n290,F\n913,S\n");
  await page.getByRole("dialog").getByRole("alert").filter({ hasText: "No column holds the time" }).waitFor();
  await page.getByLabel("Role of Serial").selectOption("time");
  await page.getByText("3 lines, 2 failures, 1 suspension.").waitFor();
  await page.getByLabel("Role of Status").selectOption("ignore");
  await page.getByText("3 lines, 3 failures, 0 suspensions.").waitFor();
  await press(page, "Undo my last answer");
  await page.getByText("3 lines, 2 failures, 1 suspension.").waitFor();
});

test("the study keeps its source and what was pooled, through a rename and a reload, until the data is replaced", async () => {
  const page = await open();
  const lots = "Lot,Hours,Status\nA,310,F\nA,480,F\nB,120,F\nB,900,S\n";
  const replaceBearing = async () => {
    await page.getByLabel("Put it in").selectOption("2");
    await press(page, "Import");
  };
  await pick(page, "lots.csv", lots);
  await press(page, "Pool them on purpose");
  await page.getByText('Rows that differ in "Lot" are pooled.').waitFor();
  await replaceBearing();
  await page.getByTestId("sources").filter({ hasText: "lots.csv" }).waitFor();
  await at(page, "components[2].name").fill("bush");
  await page.getByText("Autosaved", { exact: true }).waitFor();
  await idle(page);
  await page.reload();
  await page
    .getByLabel("Warnings")
    .filter({ hasText: 'In "lots.csv": Rows that differ in "Lot" are pooled.' })
    .waitFor();
  const { version, sources } = await savedStudy(page);
  assert.deepEqual([version, sources[0].components], [3, ["bush"]]);
  await press(page, "Report");
  assert.match(
    (await downloaded(page, "Download report")).text,
    /<h2>Sources<\/h2>.*lots\.csv.*evidence of bush.*are pooled/s,
  );
  await press(page, "Close");

  await pick(page, "clean.csv", "Hours,Status\n310,F\n480,F\n900,S\n");
  await replaceBearing();
  await page.getByTestId("sources").filter({ hasText: "Data imported from clean.csv." }).waitFor();
  await press(page, "Forget the source clean.csv");
  assert.equal((await savedStudy(page)).sources, undefined);
});

test("a table in days is converted for a study in hours, and a new study does not inherit the mission", async () => {
  const page = await open();
  const days = "Days,Status\n10,F\n20,F\n35,S\n";
  await pick(page, "days.csv", days);
  await page.getByText("The table is in days, and the study is in h.").waitFor();
  assert.ok(await page.getByRole("button", { name: "Import", exact: true }).isDisabled());
  await press(page, "Convert to h");
  await page.getByText("converted from days to h").waitFor();
  await press(page, "Import");
  await page.getByText("Imported from days.csv.", { exact: false }).first().waitFor();
  assert.deepEqual(
    (await savedStudy(page)).components.at(-1).data.rows.map(({ time }) => time),
    [240, 480, 840],
  );
  await pick(page, "days.csv", days);
  await press(page, "Start a new study");
  assert.deepEqual((await savedStudy(page)).mission, { unit: "days" });
});

test("a study with no mission takes the unit of the first table that needs one", async () => {
  const page = await open();
  await openStudy(page, series([0, 9]));
  await pick(page, "days.csv", "Days,Status\n10,F\n20,F\n35,S\n");
  await press(page, "Import");
  await page.getByText("Imported from days.csv.", { exact: false }).first().waitFor();
  assert.deepEqual((await savedStudy(page)).mission, { unit: "days" });
});

test("quantities join the study's structure, or the study says that they could not", async () => {
  const page = await open();
  const list = "Part,Qty,FIT\nc1,4,100\nc2,3,200\nrelay,6,50\n";
  const study = { ...series([0, 9], [0, 9], [0, 9]), mission: { time: 100, unit: "h" } };
  for (const [system, expected, caveat] of [
    [undefined, "series(4*c1, 3*c2, c3, 6*relay)", undefined],
    ["series(2*c1, parallel(c2, c3))", "series(4*c1, parallel(c2, c3), 6*relay)", "quantities of c2 are not applied"],
  ]) {
    await openStudy(page, { ...study, system });
    await pick(page, "list.csv", list);
    await press(page, "Add to this study");
    await page.getByTestId("sources").waitFor();
    const saved = await savedStudy(page);
    assert.equal(saved.system, expected);
    assert.equal(saved.sources[0].caveats?.[0].match(caveat)[0], caveat);
  }
});
