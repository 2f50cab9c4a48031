// Builds the Rust core into www/generated: the wasm module, its glue, the types and the schemas.

import { createHash } from "node:crypto";
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { root, run } from "./run.mjs";
import { cache, licenceTool, wasmCargo } from "./toolchain.mjs";

export const generated = join(root, "www/generated");

/** @returns {string} a digest of everything that the core is built from */
function sourceDigest() {
  const rust = readdirSync(join(root, "src"), { recursive: true, encoding: "utf8" }).filter((name) =>
    name.endsWith(".rs"),
  );
  const bindgen = ["main.rs", "Cargo.toml", "Cargo.lock"].map((name) => `scripts/bindgen/${name}`);
  const others = ["Cargo.toml", "Cargo.lock", ...bindgen, "scripts/lib/core.mjs", "scripts/lib/toolchain.mjs"];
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
  // These are committed, as writing them takes a second build of the crate. The tests check that they are current.
  cpSync(join(root, "schema"), generated, { recursive: true });
}

/**
 * @param {string} output
 * @returns {Promise<void>}
 */
async function compileCore(output) {
  const { cargo, folder } = wasmCargo();
  mkdirSync(output, { recursive: true });
  run("cargo", ["fetch", "--locked", "--quiet"]);
  const compiled = cargo("rustc", ["--lib", "--crate-type", "cdylib"]);
  const bindgen = ["--locked", "--quiet", "--manifest-path", "scripts/bindgen/Cargo.toml"];
  const target = ["--target-dir", join(cache, "bindgen")];
  run("cargo", ["build", ...bindgen, ...target]);
  // Built while the crate is.
  licenceTool();
  await compiled;
  const work = join(folder, "bindgen");
  run("cargo", ["run", ...bindgen, ...target, "--", join(folder, "relbound.wasm"), work]);

  // The glue keeps its instance in a closure. Wrapped in a function, it can give a fresh one after a trap.
  const glue = readFileSync(join(work, "relbound.js"), "utf8");
  writeFileSync(join(output, "glue.js"), `export function createGlue(document) {\n${glue}\nreturn wasm_bindgen;\n}\n`);
  writeFileSync(
    join(output, "glue.d.ts"),
    `export function createGlue(): {
  (options: { module_or_path: WebAssembly.Module }): Promise<{ memory: WebAssembly.Memory }>;
  initSync(options: { module: WebAssembly.Module }): { memory: WebAssembly.Memory };
  result(name: string, input: Uint8Array, options: string, progress?: (share: number) => void): unknown;
};\n`,
  );
  const packed = gzipSync(readFileSync(join(work, "relbound_bg.wasm")), { level: 9 }).toString("base64");
  writeFileSync(join(output, "wasm.ts"), `export const packedWasm: string = "${packed}";\n`);
}
