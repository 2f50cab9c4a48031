// Running other programs.

import { spawn, spawnSync } from "node:child_process";
import { accessSync, constants } from "node:fs";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";

export const root = fileURLToPath(new URL("../..", import.meta.url));

/**
 * Ends the script with a message for the user.
 * @param {string} message
 * @returns {never}
 */
export function fail(message) {
  console.error(`\n${message}`);
  process.exit(1);
}

/**
 * Runs a program from the project's root. Its output goes to stderr, as npm reads the stdout of a `prepare` script.
 * @param {string} program
 * @param {string[]} args
 * @param {Record<string, string>} [env]
 * @returns {boolean} whether it succeeded
 */
export function attempt(program, args, env = {}) {
  console.error(`$ ${[program, ...args].join(" ").replaceAll(root, "")}`);
  const shell = process.platform === "win32" && program === "npm";
  const output = process.env.npm_lifecycle_event === "prepare" ? 2 : 1;
  return (
    spawnSync(program, args, { cwd: root, stdio: [0, output, 2], shell, env: { ...process.env, ...env } }).status === 0
  );
}

/**
 * As `attempt`, but a failure ends the script.
 * @param {string} program
 * @param {string[]} args
 * @param {Record<string, string>} [env]
 * @returns {void}
 */
export function run(program, args, env) {
  if (!attempt(program, args, env)) fail(`That command failed: ${program} ${args.join(" ")}`);
}

/**
 * Runs a program while the script goes on. Much of a Rust build uses one core, so two at once save minutes.
 * @param {string} program
 * @param {string[]} args
 * @param {Record<string, string>} [env]
 * @returns {Promise<void>}
 */
export function runBeside(program, args, env = {}) {
  console.error(`$ ${[program, ...args].join(" ").replaceAll(root, "")}`);
  const child = spawn(program, args, { cwd: root, stdio: ["ignore", 2, 2], env: { ...process.env, ...env } });
  process.once("exit", () => child.kill());
  const failed = () => fail(`That command failed: ${program} ${args.join(" ")}`);
  return new Promise((resolve) =>
    child.once("error", failed).once("exit", (status) => (status === 0 ? resolve() : failed())),
  );
}

/**
 * @param {string} program
 * @param {string[]} args
 * @returns {string | undefined} what it printed, if it ran and succeeded
 */
export function output(program, args) {
  const result = spawnSync(program, args, { cwd: root, encoding: "utf8", maxBuffer: 1 << 28 });
  return result.status === 0 ? result.stdout.trim() : undefined;
}

/**
 * @param {string[]} names programs on the PATH, or full paths
 * @returns {string | undefined} the first that exists
 */
export function findProgram(names) {
  const folders = (process.env.PATH ?? "").split(delimiter);
  const paths = names.flatMap((name) => (/[\\/]/.test(name) ? [name] : folders.map((folder) => join(folder, name))));
  return paths.find((path) => {
    try {
      accessSync(path, constants.X_OK);
      return true;
    } catch {
      return false;
    }
  });
}

/**
 * Installs Debian packages as root. Anyone else is shown the command, and left to run it.
 * @param {string[]} packages
 * @returns {boolean} whether it did
 */
export function aptInstall(packages) {
  if (!findProgram(["apt-get"])) return false;
  if (process.getuid?.() !== 0) {
    console.error(`\nDebian has what is missing. To install it, run:\n  sudo apt-get install ${packages.join(" ")}`);
    return false;
  }
  /** @type {(args: string[]) => boolean} */
  const apt = (args) => attempt("apt-get", args, { DEBIAN_FRONTEND: "noninteractive" });
  apt(["update", "-qq"]);
  return apt(["install", "-y", "-qq", "--no-install-recommends", ...packages]);
}
