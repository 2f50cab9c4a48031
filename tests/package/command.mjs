// Runs the built command, in the folder of test files.

import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { root } from "../../scripts/lib/run.mjs";

export const command = (args, input) =>
  spawnSync(process.execPath, [join(root, "dist/package/cli.js"), ...args], {
    cwd: join(root, "tests/files"),
    encoding: "utf8",
    input,
  });

/** The same on a terminal, which Python lends. Both streams come as `stdout`. */
export const onTerminal = (args) =>
  spawnSync(
    "python3",
    ["-c", "import pty, sys; pty.spawn(sys.argv[1:])", process.execPath, join(root, "dist/package/cli.js"), ...args],
    { encoding: "utf8", input: "", env: { ...process.env, TERM: "xterm" } },
  );

export const analysed = (study, ...flags) => command(["analyze", "-", ...flags], JSON.stringify(study));
