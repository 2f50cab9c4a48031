// `relbound export`.

import { load } from "relbound";
import { EXIT, readInput, USAGE, usageError } from "./usage.js";

export async function exportTree([file, ...extra]: string[]): Promise<number> {
  if (file === "--help" || file === "-h") console.log(USAGE);
  else if (file === undefined || extra.length > 0) throw usageError(USAGE);
  else {
    const relbound = await load();
    const study = relbound.readStudy(readInput(file));
    console.log(relbound.writeOpenPsa(study).trimEnd());
    if (study.tests?.length)
      console.error(
        "Note: A fault tree cannot hold tests of blocks or of the system, so its estimate is not this study's.",
      );
  }
  return EXIT.met;
}
