// Installs what is missing, and writes dist/package, dist/site and dist/relbound.html.

import { existsSync } from "node:fs";
import { join } from "node:path";
import { buildCore } from "./lib/core.mjs";
import { fail, root } from "./lib/run.mjs";
import { installNodePackages } from "./lib/toolchain.mjs";

// npm prepares a global install from git without the packages that the build needs.
if (process.env.npm_config_global === "true" && !existsSync(join(root, "node_modules/esbuild"))) {
  fail("npm cannot build a global install from a git URL. Run:\n  npm pack URL\n  npm install -g ./relbound-*.tgz");
}
installNodePackages();
await buildCore();
// Imported late, because it needs the packages just installed.
const { bundle } = await import("./lib/bundle.mjs");
await bundle();
