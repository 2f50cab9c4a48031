// Gathers the licences of the other people's code that is built into Relbound, which their terms ask to travel with it.

import { existsSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { promisify } from "node:util";
import { init } from "license-checker-rseidelsohn";
import { fail, output, root } from "./run.mjs";
import { licenceTool, TARGET } from "./toolchain.mjs";

/** @typedef {{ name: string, text: string }} Notice */

const MISSING = "NOT FOUND";
/** Licence files whose names the tool does not know. */
const OTHER_FILES = new Map([["encoding_rs BSD-3-Clause", "LICENSE-WHATWG"]]);

/**
 * @param {string} program
 * @param {string[]} args
 * @returns {string}
 */
const printed = (program, ...args) =>
  output(program, args) ?? fail(`That command failed: ${program} ${args.join(" ")}`);

/** @returns {Notice[]} */
function ofCrates() {
  const tree = printed(
    "cargo",
    "tree",
    "--locked",
    "--target",
    TARGET,
    "-e",
    "normal,no-proc-macro",
    "--prefix",
    "none",
  );
  const built = new Set(tree.split("\n").map((line) => line.split(" ", 2).join(" ")));
  /** @type {{ name: string, manifest_path: string }[]} */
  const packages = JSON.parse(printed("cargo", "metadata", "--locked", "--format-version", "1")).packages;
  /** @type {{ package_name: string, package_version: string, license: string, licenses: { license: string, text: string }[] }[]} */
  const crates = JSON.parse(printed(licenceTool(), "--format", "json")).third_party_libraries;
  return crates.flatMap(({ package_name: name, package_version: version, license: terms, licenses }) => {
    const folder = dirname(packages.find((each) => each.name === name)?.manifest_path ?? "");
    if (!built.has(`${name} v${version}`)) return [];
    // Where there is a choice, the shortest text that was found is taken.
    const found = licenses.filter(({ text }) => text !== MISSING).sort((a, b) => a.text.length - b.text.length);
    const taken = terms.includes("AND") || found.length === 0 ? licenses : found.slice(0, 1);
    return taken.map(({ license, text }) => {
      const file =
        OTHER_FILES.get(`${name} ${license}`) ??
        (text === MISSING ? fail(`No ${license} text was found for ${name}.`) : "");
      return { name: `${name} ${version} (${license})`, text: file ? readFileSync(join(folder, file), "utf8") : text };
    });
  });
}

/**
 * @param {string[]} inputs the files that are bundled
 * @returns {Promise<Notice[]>}
 */
async function ofPackages(inputs) {
  const names = new Set(inputs.flatMap((path) => /node_modules\/((?:@[^/]+\/)?[^/]+)/.exec(path)?.[1] ?? []));
  // A package's own bundle may hold those that it depends on.
  for (const name of names) {
    const { dependencies = {} } = JSON.parse(readFileSync(join(root, "node_modules", name, "package.json"), "utf8"));
    for (const other of Object.keys(dependencies)) names.add(other);
  }
  const installed = Object.entries(await promisify(init)({ start: root }));
  const found = installed.filter(([name]) => names.has(name.slice(0, name.lastIndexOf("@"))));
  return found.map(([name, { licenses, licenseFile = "" }]) => ({
    name: `${name.replace(/(?<=.)@/, " ")} (${licenses})`,
    text: existsSync(licenseFile) ? readFileSync(licenseFile, "utf8") : fail(`No licence file was found for ${name}.`),
  }));
}

/**
 * Relbound's own licence, and then each other text once, under all that it covers.
 * @param {string[]} inputs the files that are bundled
 * @returns {Promise<string>}
 */
export async function noticesFor(inputs) {
  const standard =
    "Copyright (c) The Rust Project Contributors. It is used under the Apache License 2.0, whose text is given here.";
  const all = [
    { name: "Relbound (MIT)", text: readFileSync(join(root, "LICENSE"), "utf8") },
    ...(await ofPackages(inputs)),
    ...ofCrates(),
    { name: "The Rust standard library (Apache-2.0)", text: standard },
  ];
  /** @type {Map<string, string[]>} */
  const byText = new Map();
  for (const { name, text } of all) {
    const tidy = text.replaceAll("\r\n", "\n").trim();
    byText.set(tidy, [...(byText.get(tidy) ?? []), name]);
  }
  return [...byText].map(([text, names]) => `${"=".repeat(80)}\n${names.join("\n")}\n\n${text}\n`).join("\n");
}
