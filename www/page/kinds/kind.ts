// What the page asks of a kind of evidence. Each kind answers in its own file.

import type { Data, DesignComponent, Kind, Measure, Row, Study, TableOptions } from "../../generated/types.js";
import type { Context } from "../context.js";
import type { Attributes, Child } from "../dom.js";
import type { Pager } from "../editor/pager.js";
import type { Shape } from "../state/shapes.js";
import type { Path } from "../state/work.js";
import type { Cell } from "./cells.js";

export type DataOf<Name extends Kind> = Extract<Data, { kind: Name }>;

/** A component's cells in the table, by column. */
export interface Cells {
  /** The size of its test, or its value. */
  amount: Cell;
  failures?: Cell;
  /** Its life model, or how its test ended. */
  model?: Cell;
}

/** One way to enter a kind's data: a choice in the table's Evidence column. */
export interface Form<Own = Data> {
  /** A kind's first form has the kind's name. */
  id: string;
  label: string;
  cells(study: Study): Cells;
  /** Whether it can show this data, if it cannot show all of its kind. */
  holds?(data: Own): boolean;
  isOffered?(study: Study): boolean;
  /** The unit that it gives to a study with none. */
  unit?: string;
}

/** For a kind that can take in another kind's data when it is chosen, and give it back. */
export interface Wrapping<Own> {
  /** `own` was set aside, and has room only where it gave such data back. Nothing if the data does not go in. */
  taking(own: Own | undefined, data: Data): Own | undefined;
  /** Data that means the same on its own, and whatever else was entered. */
  giving(own: Own, isWanted: (data: Data) => boolean): [Data, Own | undefined] | undefined;
}

/** The controls for what kind some data is. */
export interface Evidence {
  form: Form;
  menu: HTMLElement;
  setAside: HTMLElement[];
}

/** The data whose details are being drawn. */
export interface Editing {
  context: Context;
  name: string;
  /** Of the data, within the study. */
  path: Path;
  pager: Pager;
  redraw(): void;
  importRows(): void;
  evidenceAt(context: Context, path: Path, name: string, attributes: Attributes, kinds: string[]): Evidence;
}

/** For a kind whose data is more than a row's cells can hold. */
export interface Details<Own> {
  /** How a table that is pasted or imported there is read. */
  reading: Pick<TableOptions, "content" | "evidence">;
  count(data: Own): number;
  summary(data: Own): string;
  editor(data: Own, editing: Editing): Child;
  /** For the report. */
  listing(data: Own, name: string, study: Study): Child;
}

/** One setting for each component of a design. */
export interface Column {
  label: string;
  /** Within a component of the design. */
  path: Path;
  measure?: Measure;
  appliesTo(component: DesignComponent): boolean;
  placeholder?: string;
}

export interface EvidenceKind<Own extends Data = Data> {
  forms: [Form<Own>, ...Form<Own>[]];
  /** Whether its reliability depends on how long the mission is. */
  hasTime(data: Own): boolean;
  /** Absent for a kind that is taken as certain. */
  isTested?: true;
  /** Whether `fitLife` can describe it. */
  hasLives?(data: Own): boolean;
  /** Whether `describeEvidence` can. */
  hasFigures?: true;
  /** Why its bound is exact where it is the only test, if that is not a binomial or chi-squared bound. */
  exactBound?: string;
  /** Imported data of the same kind, with the choices that a table does not state kept from the old. */
  reimported?(old: Own, imported: Own): Own;
  /** With a table of lives added as one more of its parts, and what such a part is called. */
  moreLives?: { noun: string; added(old: Own, rows: Row[]): Own };
  wrapping?: Wrapping<Own>;
  details?: Details<Own>;
  shape?: Shape;
  /** What the editor starts from, where that is more than the kind's name. */
  blank?: Partial<Own>;
  /** Whether something has been entered that its JSON does not show. */
  hasSetAside?(data: Own): boolean;
  describe(data: Own, study: Study): string;
  /** What a report's reader must accept for this evidence to count. */
  assumptions(data: Own): string[];
  /** The test that a coverage check repeats. */
  describeTest(part: DesignComponent): string;
  /** What a plan buys more of. */
  planUnit(part: DesignComponent): string;
  /** What a plan may be told about it, beyond its cost and limits. */
  planColumns?: Column[];
  /** Whether a plan cannot add to its data, which must then always stay. */
  isFixedInPlan?(part: DesignComponent): boolean;
  /** The kind of test that a plan buys for it once its data is left out, if that is not its own. */
  plannedAs?(part: DesignComponent): Kind;
}

/** A report lists no more rows or repair times than this for one component. */
export const MOST_LISTED_ROWS = 300;

export const TERMINATIONS: [string, string][] = [
  ["time", "Time-terminated"],
  ["failure", "Failure-terminated"],
];

export const CERTAIN_VALUES = "Known values, shapes and locations are taken as certain.";
