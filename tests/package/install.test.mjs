// The package, installed into an empty folder from `npm pack` and from a git URL.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { closeSync, cpSync, existsSync, mkdirSync, mkdtempSync, openSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, test } from "node:test";
import { pathToFileURL } from "node:url";
import { build } from "esbuild";
import { chromium } from "playwright-core";
import { root } from "../../scripts/lib/run.mjs";
import { browserPath } from "../../scripts/lib/toolchain.mjs";

const scratch = mkdtempSync(join(tmpdir(), "relbound-"));
after(() => rmSync(scratch, { recursive: true }));

const STUDY = { components: [{ name: "valve", data: { kind: "pass-fail", trials: 27, failures: 0 } }] };
/** 0.1^(1/27), to six places. */
const BOUND = "0.918254";

function run(cwd, program, args, env = {}) {
  const result = spawnSync(program, args, { cwd, encoding: "utf8", env: { ...process.env, ...env } });
  assert.equal(result.status, 0, result.stdout + result.stderr);
  return result.stdout;
}

function installed(name, source, env) {
  const folder = join(scratch, name);
  mkdirSync(folder);
  writeFileSync(join(folder, "package.json"), '{ "type": "module" }');
  run(folder, "npm", ["install", "--no-audit", "--no-fund", source], env);
  return folder;
}

function assertRunsWithTypes(folder) {
  const program = (type) =>
    `import { load } from "relbound";\nconst lower${type} = (await load()).analyze(${JSON.stringify(STUDY)}).lower;\nconsole.log(lower.toFixed(6));\n`;
  writeFileSync(join(folder, "main.js"), program(""));
  assert.equal(run(folder, process.execPath, ["main.js"]).trim(), BOUND);
  writeFileSync(
    join(folder, "main.ts"),
    `${program(": number")}// @ts-expect-error\n(await load()).analyze({ components: [{ name: "a", data: { kind: "pass-fail" } }] });\n`,
  );
  run(folder, process.execPath, [
    join(root, "node_modules/typescript/bin/tsc"),
    "--noEmit",
    "--strict",
    "--module",
    "nodenext",
    "--target",
    "es2022",
    "main.ts",
  ]);
}

// npm runs `prepare` on any folder that it packs, so it is given a copy that holds the build and no scripts.
const built = join(scratch, "built");
for (const name of ["package.json", "README.md", "LICENSE", "dist"])
  cpSync(join(root, name), join(built, name), { recursive: true });
run(built, "npm", ["pkg", "delete", "scripts"]);
const packed = installed("from-pack", join(built, JSON.parse(run(built, "npm", ["pack", "--json"]))[0].filename));

test("from npm pack it runs in Node, with types", () => assertRunsWithTypes(packed));

test("from npm pack it runs in a bundled browser app, also in workers", async () => {
  const app = `import { createClient, load } from "relbound";
    const study = ${JSON.stringify(STUDY)};
    Promise.all([load().then((relbound) => relbound.analyze(study)), createClient().analyze(study)])
      .then((results) => { document.body.innerHTML = "<output>" + results.map(({ lower }) => lower.toFixed(6)) + "</output>"; });`;
  await build({
    stdin: { contents: app, resolveDir: packed },
    bundle: true,
    minify: true,
    outfile: join(packed, "app.js"),
  });
  writeFileSync(
    join(packed, "index.html"),
    '<!doctype html><meta charset="utf-8"><body><script src="app.js"></script>',
  );
  const browser = await chromium.launch({ executablePath: browserPath("chromium") });
  try {
    const page = await browser.newPage();
    await page.goto(pathToFileURL(join(packed, "index.html")).href);
    assert.equal(await page.locator("output").textContent(), `${BOUND},${BOUND}`);
  } finally {
    await browser.close();
  }
});

test("the command exits with 0, 1 for a missed goal, and 2 for bad input", () => {
  const command = (content, ...flags) => {
    writeFileSync(join(packed, "study.json"), typeof content === "string" ? content : JSON.stringify(content));
    return spawnSync(join(packed, "node_modules/.bin/relbound"), ["analyze", "study.json", ...flags], {
      cwd: packed,
      encoding: "utf8",
    });
  };
  const [met, missed, bad] = [
    command({ ...STUDY, goal: 0.9 }),
    command({ ...STUDY, goal: 0.95 }, "--json"),
    command({ ...STUDY, goal: 7 }, "--json"),
  ];
  assert.deepEqual(
    [met, missed, bad, command("{"), command(STUDY, "--what"), command(STUDY)].map(({ status }) => status),
    [0, 1, 2, 2, 2, 0],
  );
  assert.match(met.stdout, /at least 0\.9182\./);
  assert.equal(JSON.parse(missed.stdout).lower.toFixed(6), BOUND);
  assert.equal(JSON.parse(bad.stdout).error.path, "goal");
});

test("the command exits with 3 when it fails itself, and with 2 for a file that it cannot read or write", () => {
  writeFileSync(join(packed, "missed.json"), JSON.stringify({ ...STUDY, goal: 0.95 }));
  writeFileSync(join(packed, "lives.csv"), "time,state\n12,failed\n30,failed\n47,failed\n");
  const command = (fault, ...args) => {
    writeFileSync(join(packed, "fault.cjs"), fault);
    const program = ["--require", "./fault.cjs", "node_modules/relbound/dist/package/cli.js"];
    return spawnSync(process.execPath, [...program, ...args], { cwd: packed, encoding: "utf8" });
  };
  const faults = [
    'WebAssembly.Instance = class { constructor() { throw new RangeError("no memory"); } };',
    'WebAssembly.compile = async () => { throw new Error("no SIMD"); };',
    'console.log = () => setImmediate(() => { throw new Error("late"); });',
  ];
  for (const fault of faults) assert.equal(command(fault, "analyze", "missed.json").status, 3, fault);
  assert.equal(command(faults[0], "import", "lives.csv").status, 3);
  assert.equal(JSON.parse(command(faults[0], "analyze", "missed.json", "--json").stdout).error.code, "internal");
  assert.equal(command("", "analyze", "missed.json").status, 1);
  assert.equal(command("", "analyze", "absent.json").status, 2);
  assert.equal(command("", "import", "lives.csv", "--output", "absent/study.json").status, 2);
});

test("the command exits with 2 when its output cannot be written", () => {
  writeFileSync(join(packed, "met.json"), JSON.stringify(STUDY));
  writeFileSync(join(packed, "lives.csv"), "time,state\n12,failed\n30,failed\n47,failed\n");
  const readOnly = openSync(join(packed, "met.json"), "r");
  for (const args of ["analyze met.json", "analyze met.json --json", "import lives.csv"]) {
    const program = ["node_modules/relbound/dist/package/cli.js", ...args.split(" ")];
    const options = { cwd: packed, encoding: "utf8", stdio: ["ignore", readOnly, "pipe"] };
    const { status, stderr } = spawnSync(process.execPath, program, options);
    assert.equal(status, 2, args);
    assert.match(stderr, /output could not be written/);
  }
  closeSync(readOnly);
});

test("from a git URL it builds itself and runs with types, and packs for a global install", () => {
  const repository = join(scratch, "repository");
  const isSource = (path) =>
    !/^(\.git|\.cache|dist|node_modules|target|www.generated)($|[\\/])/.test(path.slice(root.length));
  cpSync(root, repository, { recursive: true, filter: isSource, preserveTimestamps: true });
  const identity = [
    "-c",
    "user.name=Relbound tests",
    "-c",
    "user.email=tests@example.invalid",
    "-c",
    "commit.gpgsign=false",
  ];
  for (const args of [
    ["init", "-q"],
    ["add", "-A"],
    [...identity, "commit", "-qm", "Copy"],
  ])
    run(repository, "git", args);
  // The clone has the same Rust source, so it finds this build's core in the cache and need not compile it again.
  const env = { RELBOUND_CACHE: process.env.RELBOUND_CACHE ?? join(root, ".cache") };
  const url = `git+${pathToFileURL(repository).href}`;
  const folder = installed("from-git", url, env);
  assert.ok(!existsSync(join(folder, "node_modules/relbound/src")));
  assertRunsWithTypes(folder);

  // The two commands of docs/api.md.
  const prefix = join(scratch, "global");
  const [{ filename }] = JSON.parse(run(folder, "npm", ["pack", "--json", url], env));
  run(folder, "npm", ["install", "-g", "--prefix", prefix, "--no-audit", "--no-fund", `./${filename}`]);
  writeFileSync(join(folder, "study.json"), JSON.stringify(STUDY));
  assert.match(run(folder, join(prefix, "bin/relbound"), ["analyze", "study.json"]), /at least 0\.9182\./);
});
