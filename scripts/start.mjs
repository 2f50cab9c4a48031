// Builds, and serves the page on localhost. PORT chooses the port.

import { join } from "node:path";
import { root } from "./lib/run.mjs";
import { serve } from "./lib/serve.mjs";

await import("./build.mjs");
const site = join(root, "dist/site");
const { url } = await serve(site, { port: Number(process.env.PORT ?? 8080) }).catch(() => serve(site));
console.log(`\nRelbound is running at ${url}\nPress Ctrl+C to stop.`);
