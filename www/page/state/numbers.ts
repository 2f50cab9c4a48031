// Has the core read typed numbers, and lets a calculation wait for that.

import type { Client } from "../../api/client.js";
import type { Measure, Reading, Typed } from "../../generated/types.js";
import type { Store } from "./store.js";

const OWN_MARK = (0.5).toLocaleString().includes(",") ? "," : ".";

/** Text that is a number as the page itself writes it, with no other reading, needs no trip to a worker. */
export function plainNumber(text: string, measure: Measure): number | undefined {
  const value = Number(text);
  const mayBeOther = measure === "probability" ? value > 1 : /^-?[1-9]\d{0,2}\.\d{3}$/.test(text);
  return Number.isFinite(value) && String(value) === text && !mayBeOther ? value : undefined;
}

export class NumberReader {
  #store: Store;
  #client: Client;
  #pending: Promise<unknown> = Promise.resolve();

  constructor(store: Store, client: Client) {
    [this.#store, this.#client] = [store, client];
  }

  read(fields: Typed[]): Promise<Reading[]> {
    const options = { unit: this.#store.study.mission?.unit, decimal: OWN_MARK };
    const readings = this.#client
      .readTyped(fields, options)
      .catch((error: Error) => fields.map(() => ({ problem: error.message })));
    this.#pending = Promise.all([this.#pending, readings]).then(() => undefined);
    return readings;
  }

  /** Once all that was typed has been read, so that "95%" is never reported as an error on its way to 0.95. */
  async settled(): Promise<void> {
    await this.#pending;
  }
}
