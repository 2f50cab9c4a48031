// What every part of the page is handed.

import type { Client } from "../api/client.js";
import type { RelboundError } from "../api/errors.js";
import type { Relbound } from "../api/index.js";
import type { Child } from "./dom.js";
import type { Checks } from "./state/checks.js";
import type { Selection } from "./state/selection.js";
import type { Store } from "./state/store.js";

/** All that an edit needs. */
export interface Editable {
  store: Store;
  /** The core on the page's own thread. Edits are quick, and must neither wait for a calculation nor overtake each other. */
  core: Relbound;
}

export interface Context extends Editable {
  /** The core in workers, for calculations. */
  client: Client;
  selection: Selection;
  checks: Checks;
  root: HTMLElement;
  isReadOnly: boolean;
  /** Shows a message above the study until it is dismissed or replaced. */
  notify(message: Child, isError?: boolean): void;
  /** Brings the field that an error names into view. */
  reveal(error: RelboundError): void;
}
