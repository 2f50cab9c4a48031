// Installs what is missing, and writes dist/package, dist/site and dist/relbound.html.

import { buildCore } from "./lib/core.mjs";
import { installNodePackages } from "./lib/toolchain.mjs";

installNodePackages();
await buildCore();
// Imported late, because it needs the packages just installed.
const { bundle } = await import("./lib/bundle.mjs");
await bundle();
