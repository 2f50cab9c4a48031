// The built package, as a program sees it.

import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { test } from "node:test";
import Ajv from "ajv/dist/2020.js";
import { createClient, load, RelboundError } from "relbound";

const relbound = await load();
const json = (path) => JSON.parse(readFileSync(new URL(`../../${path}`, import.meta.url), "utf8"));
const study = json("examples/coolant-loop.json");
const design = relbound.designFromStudy(study);
const single = (data) => ({ components: [{ name: "a", data }] });

test("the calls of the public contract answer with their documented fields", () => {
  // Clopper and Pearson's bound for 1 failure in 30, from SciPy.
  const result = relbound.analyze({ ...single({ kind: "pass-fail", trials: 30, failures: 1 }), confidence: 0.975 });
  assert.ok(Math.abs(result.lower - 0.827831) < 1e-6);
  const fields = (value, names) =>
    assert.deepEqual(
      names.split(" ").filter((name) => value[name] === undefined),
      [],
    );
  fields(
    relbound.analyze(study),
    "estimate lower unreliability confidence method seed draws simulationError goalConfidence warnings components",
  );
  fields(
    relbound.coverage(design, { replications: 100 }),
    "trueReliability coverage interval meanBound sdBound refused",
  );
  fields(relbound.maintainability(json("examples/pump-station.json")), "mttr availability warnings");
  fields(
    relbound.plan({ components: [{ name: "a", kind: "pass-fail", reliability: 0.99 }] }),
    "components cost passProbability",
  );
  assert.deepEqual(relbound.readTable(Buffer.from("time,state\n5,F\n")).rows, [{ time: 5, state: "failed" }]);
});

test("bad input throws an Error with code, path and message, and the module still works", () => {
  const circular = {};
  circular.components = circular;
  const cases = [
    [single({ kind: "pass-fail", trials: Number.NaN, failures: 0 }), {}, "components[0].data.trials"],
    [{ ...study, goal: Number.POSITIVE_INFINITY }, {}, "goal"],
    [{ ...study, colour: 1 }, {}, "colour"],
    [study, { sead: 1 }, "sead"],
    [study, { draws: 1e8 }, "draws"],
    [study, { method: "none" }, "method"],
    [undefined, {}, ""],
    [circular, {}, ""],
  ];
  const before = relbound.analyze(study);
  for (const [input, options, path] of cases) {
    assert.throws(
      () => relbound.analyze(input, options),
      (error) =>
        error instanceof RelboundError && error.path === path && error.code !== "internal" && error.message.length > 20,
      path,
    );
  }
  assert.deepEqual(relbound.analyze(study), before);
});

test("a table in an East Asian code page is read once it is named", () => {
  // 弁 is 95 D9 in Shift JIS.
  const bytes = Buffer.from("Name,Trials,Failures\n\x95\xd9,5,0\n", "latin1");
  assert.equal(relbound.readTable(bytes, { encoding: "shift_jis" }).components[0].name, "弁");
});

test("any number of workers gives the same digits as the synchronous call", async () => {
  const options = { replications: 500, draws: 500 };
  for (const workers of [0, 1, 3]) {
    const [client, shares] = [createClient({ workers }), []];
    assert.deepEqual(
      await client.coverage(design, { ...options, onProgress: (share) => shares.push(share) }),
      relbound.coverage(design, options),
    );
    assert.equal(shares.at(-1), 1);
    assert.deepEqual(await client.analyze(study), relbound.analyze(study));
    await assert.rejects(client.analyze({ components: [] }), { name: "RelboundError", path: "components" });
    client.close();
  }
});

test("an aborted call rejects, and the client goes on", async () => {
  const [client, controller] = [createClient({ workers: 1 }), new AbortController()];
  const running = client.coverage(design, {
    replications: 1e6,
    signal: controller.signal,
    onProgress: () => controller.abort(),
  });
  await assert.rejects(running, { name: "AbortError" });
  await assert.rejects(client.analyze(study, { draws: 1e7, signal: AbortSignal.timeout(50) }), {
    name: "TimeoutError",
  });
  assert.deepEqual(await client.analyze(study), relbound.analyze(study));
  client.close();
});

test("the schemas take every example and design, and refuse an unknown key", () => {
  const ajv = new Ajv({ validateFormats: false });
  const [isStudy, isDesign] = ["study", "design"].map((name) => ajv.compile(json(`dist/package/${name}.schema.json`)));
  const examples = readdirSync(new URL("../../examples", import.meta.url)).map((name) => `examples/${name}`);
  for (const path of [...examples, "tests/fixtures/study-v1.json", "tests/fixtures/study-v2.json"])
    assert.ok(isStudy(json(path)), `${path}: ${ajv.errorsText(isStudy.errors)}`);
  assert.ok(isDesign(design));
  assert.ok(!isStudy({ ...study, colour: 1 }) && !isStudy(single({ kind: "pass-fail", trials: 3 })));
});

test("a worker that is stopped, idle or at work, is replaced", async () => {
  const workers = [];
  const keep = (worker) => workers.push(worker);
  process.on("worker", keep);
  const client = createClient({ workers: 1 });
  const first = await client.analyze(study);
  await workers.at(-1).terminate();
  assert.deepEqual(await client.analyze(study), first);
  const onProgress = () => workers.length === 2 && workers[1].terminate();
  assert.deepEqual(await client.compare(study, { onProgress }), relbound.compare(study));
  assert.equal(workers.length, 3);
  client.close();
  process.off("worker", keep);
});

test("the package's types need no TypeScript that knows a generic Uint8Array", () => {
  const folder = new URL("../../dist/package/types/api/", import.meta.url);
  for (const name of readdirSync(folder))
    assert.doesNotMatch(readFileSync(new URL(name, folder), "utf8"), /Array<ArrayBuffer/, name);
});
