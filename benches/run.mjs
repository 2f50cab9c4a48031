// Builds, measures the shipped wasm, and prints the table of docs/performance.md. Name groups to run only those.

import { cpus } from "node:os";

await import("../scripts/build.mjs");
const { load } = await import("relbound");

/** @type {Record<string, () => Promise<import("./measure.mjs").Finding[]>>} */
const GROUPS = {
  ordinary: async () => (await import("./ordinary.mjs")).ordinary(load),
  features: async () => (await import("./features.mjs")).features(await load()),
  rivals: async () => (await import("./rivals.mjs")).againstRivals(await load()),
  browser: async () => (await import("./browser.mjs")).inChromium(),
  typing: async () => (await import("./typing.mjs")).typing(),
  scaling: async () => (await import("./scaling.mjs")).scaling(load),
  standby: async () => (await import("./architectures.mjs")).standbyGroups(await load()),
  build: async () => (await import("./released.mjs")).firstBuild(),
  released: async () => (await import("./released.mjs")).againstRelease(load),
};

const wanted = process.argv.slice(2);
const lines = ["| Work | Measured | Figure | Goal | |", "| --- | --- | --- | --- | --- |"];
for (const [name, group] of Object.entries(GROUPS)) {
  for (const { work, measured, figure, goal, isMet } of wanted.length === 0 || wanted.includes(name)
    ? await group()
    : []) {
    lines.push(
      `| ${work} | ${measured} | ${Number(figure.toPrecision(3))} | ${goal} | ${isMet ? "met" : "**missed**"} |`,
    );
  }
}
console.log(`${cpus().length} × ${cpus()[0]?.model}, Node ${process.versions.node}\n\n${lines.join("\n")}`);
