// Bundles the package, the site and the single file into dist/.

import { createHash } from "node:crypto";
import { chmodSync, copyFileSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { build } from "esbuild";
import { generated } from "./core.mjs";
import { noticesFor } from "./notices.mjs";
import { fail, root, run } from "./run.mjs";

const NOTICES = "THIRD-PARTY-NOTICES.txt";
const dist = join(root, "dist");
/** @type {string} */
const version = JSON.parse(readFileSync(join(root, "package.json"), "utf8")).version;

/**
 * @param {string} entry
 * @param {import("esbuild").BuildOptions} [options]
 * @returns {Promise<string>}
 */
async function bundled(entry, options = {}) {
  const result = await build({
    entryPoints: [join(root, entry)],
    absWorkingDir: root,
    bundle: true,
    write: false,
    minify: true,
    format: "iife",
    target: "es2022",
    legalComments: "none",
    loader: { ".css": "text" },
    ...options,
  });
  return result.outputFiles?.[0]?.text ?? fail(`${entry} gave no output.`);
}

/** @returns {Promise<void>} */
async function buildPackage() {
  const folder = join(dist, "package");
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, "index.js"), await bundled("www/api/index.ts", { format: "esm", minify: false }));
  const cli = await bundled("www/cli.ts", { format: "esm", platform: "node", minify: false, external: ["relbound"] });
  writeFileSync(join(folder, "cli.js"), `#!/usr/bin/env node\n${cli.replaceAll('"relbound";', '"./index.js";')}`);
  chmodSync(join(folder, "cli.js"), 0o755);
  writeFileSync(join(folder, "relbound-element.js"), await bundled("www/page/element.ts"));
  for (const name of ["study.schema.json", "design.schema.json"])
    copyFileSync(join(generated, name), join(folder, name));
  run(process.execPath, [join(root, "node_modules/typescript/bin/tsc"), "-p", "www/api/tsconfig.json"]);
}

/** @returns {Promise<void>} */
async function buildPages() {
  /** @type {typeof import("../../www/page/delivery/shell.js")} */
  const shell = await import(
    `data:text/javascript,${encodeURIComponent(await bundled("www/page/delivery/shell.ts", { format: "esm" }))}`
  );
  // The page reads its own source from this function to download itself, with no request.
  const script = shell.selfRunning(`function relboundPage(){${await bundled("www/page/main.ts")}}`);
  if (/<\/script|<!--/i.test(script)) fail("The bundle holds text that would end its script element.");
  const hash = createHash("sha256").update(script).digest("base64");
  const single = shell.singleFile(script, hash);
  writeFileSync(join(dist, "relbound.html"), single);

  const site = join(dist, "site");
  mkdirSync(site);
  const release = createHash("sha256").update(script).digest("hex").slice(0, 12);
  writeFileSync(join(site, "index.html"), shell.hostedPage(`relbound.js?${release}`, hash));
  writeFileSync(join(site, "relbound.js"), script);
  writeFileSync(
    join(site, "service-worker.js"),
    await bundled("www/service-worker.ts", {
      define: { RELEASE: JSON.stringify(release), HASH: JSON.stringify(hash) },
    }),
  );
  copyFileSync(join(dist, "package/relbound-element.js"), join(site, "relbound-element.js"));

  const [bytes, gzipped] = [Buffer.byteLength(single), gzipSync(single).length];
  console.error(`dist/relbound.html: ${Math.round(bytes / 1000)} kB, ${Math.round(gzipped / 1000)} kB gzipped`);
}

/** @returns {Promise<void>} */
export async function bundle() {
  rmSync(dist, { recursive: true, force: true });
  const constants = { version, workerSource: await bundled("www/api/worker.ts") };
  const lines = Object.entries(constants).map(
    ([name, value]) => `export const ${name}: string = ${JSON.stringify(value)};\n`,
  );
  writeFileSync(join(generated, "constants.ts"), lines.join(""));
  const options = { absWorkingDir: root, bundle: true, write: false, external: ["*/notices.js", "*.css"] };
  const { metafile } = await build({ ...options, entryPoints: ["www/page/main.ts"], metafile: true });
  const notices = await noticesFor(Object.keys(metafile.inputs));
  // The page's script carries them, so that every copy of it does.
  writeFileSync(join(generated, "notices.ts"), `export const notices: string = ${JSON.stringify(notices)};\n`);
  await buildPackage();
  await buildPages();
  for (const folder of ["package", "site"]) writeFileSync(join(dist, folder, NOTICES), notices);
}
