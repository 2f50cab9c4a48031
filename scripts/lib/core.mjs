// Builds the Rust core into www/generated: the wasm module, its glue, the types and the schemas.

import { createHash } from "node:crypto";
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { root, run } from "./run.mjs";
import { cache, wasmBindgen, wasmCargo } from "./toolchain.mjs";

export const generated = join(root, "www/generated");
const FEATURES = [
  "simd",
  "bulk-memory",
  "nontrapping-float-to-int",
  "sign-ext",
  "mutable-globals",
  "reference-types",
  "multivalue",
];

/** Less inlining and unrolling keep the page small; opt-level "s" would turn SIMD off. */
const LLVM = [
  "inline-threshold=35",
  "inlinehint-threshold=200",
  "unroll-threshold=0",
  "unroll-runtime=false",
  "unroll-allow-partial=false",
];

/** @returns {string} a digest of everything that the core is built from */
function sourceDigest() {
  const rust = readdirSync(join(root, "src"), { recursive: true, encoding: "utf8" }).filter((name) =>
    name.endsWith(".rs"),
  );
  const others = ["Cargo.toml", "Cargo.lock", "scripts/schema.rs", "scripts/lib/core.mjs", "scripts/lib/toolchain.mjs"];
  const hash = createHash("sha256");
  for (const name of [...rust.sort().map((name) => join("src", name)), ...others])
    hash.update(name).update(readFileSync(join(root, name)));
  return hash.digest("hex");
}

/** @returns {Promise<void>} */
export async function buildCore() {
  const [kept, digest] = [join(cache, "core"), sourceDigest()];
  const stamp = join(kept, "digest");
  if (!existsSync(stamp) || readFileSync(stamp, "utf8") !== digest) {
    rmSync(kept, { recursive: true, force: true });
    await compileCore(kept);
    writeFileSync(stamp, digest);
  }
  cpSync(kept, generated, { recursive: true });
}

/**
 * @param {string} output
 * @returns {Promise<void>}
 */
async function compileCore(output) {
  const { cargo, folder } = wasmCargo();
  mkdirSync(output, { recursive: true });
  run("cargo", ["fetch", "--locked", "--quiet"]);
  // Asked for alone, a cdylib gets link-time optimisation.
  const compiled = cargo("rustc", [
    "--lib",
    "--crate-type",
    "cdylib",
    "--",
    "-Copt-level=2",
    ...LLVM.map((flag) => `-Cllvm-args=-${flag}`),
  ]);
  run("cargo", ["run", "--locked", "--quiet", "--features", "schema", "--example", "schema", "--", output]);
  const bindgen = wasmBindgen("wasm-bindgen");
  await compiled;
  const built = join(folder, "relbound.wasm");
  const work = join(folder, "bindgen");
  run(bindgen, [built, "--target", "no-modules", "--no-typescript", "--out-dir", work]);
  const optimised = join(work, "optimised.wasm");
  const flags = ["-Os", "--strip-debug", "--strip-producers", ...FEATURES.map((feature) => `--enable-${feature}`)];
  run(process.execPath, [
    join(root, "node_modules/binaryen/bin/wasm-opt"),
    join(work, "relbound_bg.wasm"),
    ...flags,
    "-o",
    optimised,
  ]);

  // The glue keeps its instance in a closure. Wrapped in a function, it can give a fresh one after a trap.
  const glue = readFileSync(join(work, "relbound.js"), "utf8");
  writeFileSync(join(output, "glue.js"), `export function createGlue(document) {\n${glue}\nreturn wasm_bindgen;\n}\n`);
  writeFileSync(
    join(output, "glue.d.ts"),
    `export function createGlue(): {
  initSync(options: { module: WebAssembly.Module }): { memory: WebAssembly.Memory };
  call(name: string, input: Uint8Array, options: string, progress?: (share: number) => void): string;
};\n`,
  );
  const packed = gzipSync(readFileSync(optimised), { level: 9 }).toString("base64");
  writeFileSync(join(output, "wasm.ts"), `export const packedWasm: string = "${packed}";\n`);
}
