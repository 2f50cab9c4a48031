// Builds the Rust core into www/generated: the wasm module, its glue, the types and the schemas.

import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { root, run } from "./run.mjs";
import { wasmBindgen, wasmCargo } from "./toolchain.mjs";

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

/** @returns {void} */
export function buildCore() {
  mkdirSync(generated, { recursive: true });
  run("cargo", ["run", "--locked", "--quiet", "--features", "schema", "--example", "schema", "--", generated]);
  const { cargo, folder } = wasmCargo();
  // Asked for alone, a cdylib gets link-time optimisation.
  cargo("rustc", ["--lib", "--crate-type", "cdylib"]);
  const built = join(folder, "relbound.wasm");
  const stamp = createHash("sha256")
    .update(readFileSync(built))
    .update(readFileSync(new URL(import.meta.url)))
    .digest("hex");
  const stampFile = join(generated, "stamp");
  if (existsSync(stampFile) && readFileSync(stampFile, "utf8") === stamp) return;

  const work = join(folder, "bindgen");
  run(wasmBindgen("wasm-bindgen"), [built, "--target", "no-modules", "--no-typescript", "--out-dir", work]);
  const optimised = join(work, "optimised.wasm");
  const flags = ["-O2", "--strip-debug", "--strip-producers", ...FEATURES.map((feature) => `--enable-${feature}`)];
  run(process.execPath, [
    join(root, "node_modules/binaryen/bin/wasm-opt"),
    join(work, "relbound_bg.wasm"),
    ...flags,
    "-o",
    optimised,
  ]);

  // The glue keeps its instance in a closure. Wrapped in a function, it can give a fresh one after a trap.
  const glue = readFileSync(join(work, "relbound.js"), "utf8");
  writeFileSync(
    join(generated, "glue.js"),
    `export function createGlue(document) {\n${glue}\nreturn wasm_bindgen;\n}\n`,
  );
  writeFileSync(
    join(generated, "glue.d.ts"),
    `export function createGlue(): {
  initSync(options: { module: WebAssembly.Module }): { memory: WebAssembly.Memory };
  call(name: string, input: Uint8Array, options: string, progress?: (share: number) => void): string;
};\n`,
  );
  const packed = gzipSync(readFileSync(optimised), { level: 9 }).toString("base64");
  writeFileSync(join(generated, "wasm.ts"), `export const packedWasm: string = "${packed}";\n`);
  writeFileSync(stampFile, stamp);
}
