// Finds or installs what the build needs. It imports nothing from npm, since it may have to install that first.

import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { dirname, join } from "node:path";
import { aptInstall, attempt, fail, findProgram, output, root, run, runBeside } from "./run.mjs";

export const TARGET = "wasm32-unknown-unknown";
/** Tools and finished cores. Checkouts can share one by setting RELBOUND_CACHE. */
export const cache = process.env.RELBOUND_CACHE ?? join(root, ".cache");
const DEBIAN_PACKAGES = ["rustc-web", "cargo-web", "rust-web-src"];

/** @returns {void} */
export function installNodePackages() {
  const installed = join(root, "node_modules/.package-lock.json");
  const lock = join(root, "package-lock.json");
  const isCurrent =
    existsSync(installed) && (!existsSync(lock) || statSync(installed).mtimeMs >= statSync(lock).mtimeMs - 5000);
  if (!isCurrent && process.env.npm_lifecycle_event !== "prepare") {
    run("npm", ["ci", "--include=dev", "--ignore-scripts", "--no-audit", "--no-fund"]);
  }
}

/**
 * @param {string} name a Debian package
 * @param {string} program
 * @returns {string | undefined}
 */
function debianProgram(name, program) {
  return output("dpkg", ["-L", name])
    ?.split("\n")
    .find((path) => path.endsWith(`bin/${program}`));
}

/**
 * @typedef {object} WasmCargo
 * @property {(command: string, args: string[], env?: Record<string, string>) => Promise<void>} cargo runs for the wasm target, beside the script
 * @property {string} folder where release builds go
 */

/**
 * rustup's wasm target where it can be had. Otherwise Debian's compiler, building the standard library from source.
 * @returns {WasmCargo}
 */
export function wasmCargo() {
  const hostLibraries = output("rustc", ["--print", "target-libdir"]);
  if (!hostLibraries) fail("Rust is not installed. Install rustup, then run:\n  rustup default stable");
  const hasTarget = () => existsSync(join(hostLibraries, "../..", TARGET));
  const hasDebian = () => DEBIAN_PACKAGES.every((name) => output("dpkg", ["-L", name]));
  if (!hasTarget() && !hasDebian())
    attempt("rustup", ["target", "add", TARGET], { RUSTUP_MAX_RETRIES: "0", RUSTUP_DOWNLOAD_TIMEOUT: "30" });
  /** @type {(program: string, folder: string, more: string[], route: Record<string, string>) => WasmCargo} */
  const using = (program, folder, more, route) => ({
    folder: join(root, folder, TARGET, "release"),
    cargo: (command, args, env) => {
      const flags = { CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_RUSTFLAGS: wasmFlags() };
      return runBeside(
        program,
        [command, "--locked", "--release", "--target", TARGET, "--target-dir", folder, ...more, ...args],
        {
          ...flags,
          ...route,
          ...env,
        },
      );
    },
  });
  if (hasTarget()) return using("cargo", "target/wasm", [], {});
  if (!hasDebian()) aptInstall(DEBIAN_PACKAGES);
  const [rustc, cargo] = [debianProgram("rustc-web", "rustc"), debianProgram("cargo-web", "cargo")];
  // Debian's compiler ships no linker, so it borrows rustup's.
  const linker = findProgram([join(dirname(hostLibraries), "bin/rust-lld"), "wasm-ld"]);
  if (!rustc || !cargo || !linker) fail(`Rust's WebAssembly target is missing. Run:\n  rustup target add ${TARGET}`);
  const route = { RUSTC: rustc, RUSTC_BOOTSTRAP: "1", CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER: linker };
  return using(cargo, "target/debian", ["-Zbuild-std=std,panic_abort"], route);
}

/**
 * SIMD, and no path of the building machine in the module's panic messages.
 * @returns {string}
 */
function wasmFlags() {
  const cargoHome = process.env.CARGO_HOME ?? join(process.env.HOME ?? "", ".cargo");
  const sources = join(cargoHome, "registry/src");
  const registries = existsSync(sources) ? readdirSync(sources).map((name) => join(sources, name)) : [];
  const remaps = registries.filter((path) => !/\s/.test(path)).map((path) => `--remap-path-prefix=${path}=crates`);
  return ["-Ctarget-feature=+simd128", ...remaps].join(" ");
}

/**
 * wasm-bindgen's test runner, which must match the crate's version exactly. Only the tests need it.
 * @returns {string}
 */
export function wasmTestRunner() {
  const name = "wasm-bindgen-test-runner";
  const version =
    /name = "wasm-bindgen"\r?\nversion = "([^"]+)"/.exec(readFileSync(join(root, "Cargo.lock"), "utf8"))?.[1] ?? "";
  if (output("wasm-bindgen", ["--version"])?.split(" ")[1] === version) return name;
  // Its own lock file names versions that a registry's mirror may lack, and nothing of it is shipped.
  return cargoTool("wasm-bindgen-cli", version, name, []);
}

/**
 * A program from a crate, which is built the first time that it is needed.
 * @param {string} crate
 * @param {string} version
 * @param {string} [name]
 * @param {string[]} [flags]
 * @returns {string} its path
 */
export function cargoTool(crate, version, name = crate, flags = ["--locked"]) {
  const folder = join(cache, `${crate}-${version}`);
  const program = join(folder, "bin", process.platform === "win32" ? `${name}.exe` : name);
  if (!existsSync(program)) {
    run("cargo", ["install", crate, ...flags, "--quiet", "--debug", "--version", version, "--root", folder], {
      CARGO_PROFILE_DEV_DEBUG: "false",
    });
  }
  return program;
}

/** @returns {string} the program that finds the crates' licences */
export function licenceTool() {
  return cargoTool("cargo-bundle-licenses", "5.0.0");
}

const BROWSERS = {
  chromium: {
    setting: "CHROMIUM",
    names: [
      "chromium",
      "chromium-browser",
      "google-chrome",
      "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
    ],
    debian: "chromium",
  },
  firefox: {
    setting: "FIREFOX",
    names: ["firefox-esr", "firefox", "/Applications/Firefox.app/Contents/MacOS/firefox"],
    debian: "firefox-esr",
  },
};

/**
 * @param {"chromium" | "firefox"} browser
 * @returns {string} its path
 */
export function browserPath(browser) {
  const { setting, names, debian } = BROWSERS[browser];
  const find = () => process.env[setting] ?? findProgram(names);
  if (!find()) aptInstall([debian, "fonts-liberation"]);
  return find() ?? fail(`The tests need ${browser}. Install it, or set ${setting} to its path.`);
}
