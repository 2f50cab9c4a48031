// What the page asks of a kind of evidence. Each kind answers in its own file.

import type { Data, DesignComponent, Kind, Study } from "../../generated/types.js";
import type { Context } from "../context.js";
import type { Child } from "../dom.js";
import type { Pager } from "../editor/pager.js";

export type DataOf<Name extends Kind> = Extract<Data, { kind: Name }>;

/** Labelled controls, each bound to one key of the component's data. */
export interface Controls {
  number(label: string, key: string, placeholder?: string): HTMLElement;
  choice(label: string, key: string, choices: [string, string][]): HTMLElement;
}

/** The component whose folded table is being drawn. */
export interface TableEditing {
  context: Context;
  name: string;
  index: number;
  pager: Pager;
  redraw(): void;
  importRows(): void;
}

/** For a kind whose data holds a list of rows. */
export interface RowTable<Own> {
  /** The key that holds the rows. */
  key: string;
  count(data: Own): number;
  summary(data: Own): string;
  editor(data: Own, editing: TableEditing): Child;
  /** For the report. */
  listing(data: Own, name: string): Child;
}

export interface EvidenceKind<Own extends Data = Data> {
  label: string;
  /** Whether its reliability can depend on how long the mission is. */
  usesMissionTime: boolean;
  /** The fields that fit on the component's own line. */
  fields(data: Own, controls: Controls): Child;
  table?: RowTable<Own>;
  /** What the editor starts from, where that is more than the kind's name. */
  blank?: Partial<Own>;
  describe(data: Own, study: Study): string;
  /** What a report's reader must accept for this evidence to count. */
  assumptions(data: Own): string[];
  /** The test that a coverage check repeats. */
  describeTest(part: DesignComponent): string;
  /** What a plan buys more of. */
  planUnit(part: DesignComponent): string;
}

export const CERTAIN_VALUES = "Known values, shapes and locations are taken as certain.";
