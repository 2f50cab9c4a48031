// What every part of the page is handed.

import type { Client } from "../api/client.js";
import type { RelboundError } from "../api/errors.js";
import type { Child } from "./dom.js";
import type { Checks } from "./state/checks.js";
import type { NumberReader } from "./state/numbers.js";
import type { Selection } from "./state/selection.js";
import type { Store } from "./state/store.js";

export interface Context {
  store: Store;
  client: Client;
  numbers: NumberReader;
  selection: Selection;
  checks: Checks;
  root: HTMLElement;
  isReadOnly: boolean;
  /** Shows a message above the study until it is dismissed or replaced. */
  notify(message: Child, isError?: boolean): void;
  /** Brings the field that an error names into view. */
  reveal(error: RelboundError): void;
}
