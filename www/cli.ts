// The `relbound` command.

import { RelboundError } from "relbound";
import { analyze } from "./cli/analyze.js";
import { exportTree } from "./cli/export.js";
import { importFile } from "./cli/import.js";
import { EXIT, usageError } from "./cli/usage.js";

/** The codes of errors that no change to the input would mend. */
const INTERNAL = ["internal", "unsupported"];

function report(thrown: unknown): number {
  const message = `Relbound failed unexpectedly (${thrown instanceof Error ? thrown.message : thrown}). Nothing was decided.`;
  const error = thrown instanceof RelboundError ? thrown : new RelboundError({ code: "internal", path: "", message });
  if (process.argv.includes("--json")) console.log(JSON.stringify({ error }, null, 2));
  console.error(error.path ? `${error.path}: ${error.message}` : error.message);
  return INTERNAL.includes(error.code) ? EXIT.internalFailure : EXIT.badInput;
}

// Node's own status for an uncaught error is 1, which here would say that the goal is not met.
process.on("uncaughtException", (thrown) => process.exit(report(thrown)));

// The console hides a failed write, so a full disk would pass for success. A reader that stops early is no failure.
process.stdout.once("error", ({ code, message }: NodeJS.ErrnoException) => {
  if (code === "EPIPE") return;
  process.exit(report(usageError(`The output could not be written (${message}). Send it somewhere else.`)));
});

const args = process.argv.slice(2);
const other = args[0] === "import" ? importFile : args[0] === "export" ? exportTree : undefined;
const running = other ? other(args.slice(1)) : analyze(args);
process.exitCode = await running.catch(report);
