// Builds, and runs every test: Rust, wasm, the package, and the page in Chromium and Firefox.

import { readdirSync } from "node:fs";
import { join } from "node:path";
import { aptInstall, fail, findProgram, root, run } from "./lib/run.mjs";
import { browserPath, wasmCargo, wasmTestRunner } from "./lib/toolchain.mjs";

await import("./build.mjs");
const browsers = { CHROMIUM: browserPath("chromium"), FIREFOX: browserPath("firefox") };
// It lends the command a terminal.
if (!findProgram(["python3"]) && !aptInstall(["python3"])) fail("The tests need Python 3. Install it.");

// Optimising the crate again would take minutes. The shipped module is tested through the package.
const wasm = wasmCargo().cargo("test", ["--test", "wasm", "--config", "profile.release.opt-level=1"], {
  CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_RUNNER: wasmTestRunner(),
});
// The same features throughout, so that nothing is compiled twice.
run("cargo", ["run", "--locked", "--features", "schema", "--example", "schema", "--", "--check"]);
run("cargo", ["test", "--locked", "--features", "schema", "--lib", "--test", "core"]);
run("cargo", ["test", "--locked", "--features", "schema", "--doc"]);
await wasm;

for (const folder of ["tests/package", "tests/browser"]) {
  const files = readdirSync(join(root, folder)).filter((name) => name.endsWith(".test.mjs"));
  run(
    process.execPath,
    ["--test", "--test-reporter=spec", "--test-concurrency=2", ...files.map((name) => join(folder, name))],
    browsers,
  );
}
