// Tests of blocks and of the system: the study's own, and what they add to the bound.

import type { Analysis, Levels, Study } from "../../generated/types.js";
import { exact, figure, floorReliability, level } from "../format.js";
import { kindOf } from "../kinds/list.js";
import type { Grid } from "./table.js";

export const LEVELS = "The bound at each level";
export const HIGHER_TESTS = "Tests of assemblies and the system";

const titleOf = (block: string | undefined) => block ?? "The whole system";

export function levelGrid({ parts, higher, both }: Levels, { confidence }: Analysis): Grid {
  const line = (label: string, bound?: number) => [label, bound === undefined ? "–" : floorReliability(1 - bound)];
  return {
    heads: ["Evidence", `${level(confidence)} bound`],
    rows: [line("The parts alone", parts), line("The higher tests alone", higher), line("Both", both)],
  };
}

export function agreementGrid({ tests }: Levels): Grid {
  const rows = tests.map(({ of, trials, failures, pValue, disagrees }) => [
    titleOf(of),
    exact(trials),
    exact(failures),
    pValue === undefined ? "–" : `${disagrees ? "No" : "Yes"} (p ${pValue < 1e-4 ? "< 0.0001" : figure(pValue, 2)})`,
  ]);
  return { heads: ["Test of", "Trials", "Failures", "Agrees with its parts"], rows };
}

export function testGrid(study: Study): Grid {
  const rows = (study.tests ?? []).map(({ of, data }) => [titleOf(of), kindOf(data).describe(data, study)]);
  return { heads: ["Test of", "Evidence"], rows, isText: true };
}
