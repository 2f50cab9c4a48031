// The `relbound` command.

import { RelboundError } from "relbound";
import { analyze } from "./cli/analyze.js";
import { importFile } from "./cli/import.js";
import { EXIT } from "./cli/usage.js";

const args = process.argv.slice(2);
const running = args[0] === "import" ? importFile(args.slice(1)) : analyze(args);

process.exitCode = await running.catch((thrown: Error) => {
  const error =
    thrown instanceof RelboundError ? thrown : new RelboundError({ code: "usage", path: "", message: thrown.message });
  if (process.argv.includes("--json")) console.log(JSON.stringify({ error }, null, 2));
  console.error(error.path ? `${error.path}: ${error.message}` : error.message);
  return EXIT.badInput;
});
