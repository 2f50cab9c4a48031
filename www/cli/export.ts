// `relbound export`.

import { load } from "relbound";
import { EXIT, readInput, USAGE, usageError } from "./usage.js";

export async function exportTree([file, ...extra]: string[]): Promise<number> {
  if (file === "--help" || file === "-h") console.log(USAGE);
  else if (file === undefined || extra.length > 0) throw usageError(USAGE);
  else {
    const relbound = await load();
    console.log(relbound.writeOpenPsa(relbound.readStudy(readInput(file))).trimEnd());
  }
  return EXIT.met;
}
