// Every kind of evidence, in the order that the editor offers them.

import type { Component, Data, Kind } from "../../generated/types.js";
import { isSame } from "../state/work.js";
import { accelerated } from "./accelerated.js";
import { combined } from "./combined.js";
import { exposure } from "./exposure.js";
import { growth } from "./growth.js";
import type { DataOf, EvidenceKind } from "./kind.js";
import { known } from "./known.js";
import { life } from "./life.js";
import { margin } from "./margin.js";
import { passFail } from "./pass-fail.js";
import { quoted } from "./quoted.js";
import { stressStrength } from "./stress-strength.js";
import { untested } from "./untested.js";

export const KINDS: { [Name in Kind]: EvidenceKind<DataOf<Name>> } = {
  "pass-fail": passFail,
  exposure,
  life,
  accelerated,
  known,
  quoted,
  combined,
  margin,
  "stress-strength": stressStrength,
  growth,
  untested,
};

export function kindOf({ kind }: { kind: Kind }): EvidenceKind {
  return KINDS[kind] as EvidenceKind;
}

export function blankData(kind: Kind): Data {
  return { kind, ...KINDS[kind].blank } as Data;
}

/** Whether nothing has been entered in it. */
export function isBlank(data: Data): boolean {
  return isSame(data, blankData(data.kind)) && !kindOf(data).hasSetAside?.(data);
}

export function hasTime({ data }: Pick<Component, "data">): boolean {
  return kindOf(data).hasTime(data);
}

/** About how much there is to store or send. */
export function rowCount(components: { data: Data }[]): number {
  return components.reduce((sum, { data }) => sum + (kindOf(data).details?.count(data) ?? 1), 0);
}
