// A calculation whose result is dropped the moment that its inputs change.

import { asRelboundError, type RelboundError } from "../../api/errors.js";

export type Status<Result> =
  | { is: "idle"; because?: "cancelled" | "outdated" }
  | { is: "running"; share?: number; partial?: Result }
  | { is: "done"; result: Result }
  | { is: "failed"; error: RelboundError };

export interface Control<Result> {
  signal: AbortSignal;
  report(share: number | undefined, partial?: Result): void;
}

/** Lets a burst of keystrokes pass before work starts. */
const SETTLE_MS = 60;

export class Task<Result> {
  status: Status<Result> = { is: "idle" };
  #inputs: () => unknown[];
  #compute: (control: Control<Result>) => Promise<Result>;
  #used: unknown[] = [];
  #controller = new AbortController();
  #finished: Promise<void> = Promise.resolve();
  #listeners: ((status: Status<Result>) => void)[] = [];

  /** `inputs` lists what the result depends on; they are compared by identity. */
  constructor(inputs: () => unknown[], compute: (control: Control<Result>) => Promise<Result>) {
    this.#inputs = inputs;
    this.#compute = compute;
  }

  get result(): Result | undefined {
    return this.status.is === "done" && this.#isCurrent() ? this.status.result : undefined;
  }

  subscribe(listener: (status: Status<Result>) => void): void {
    this.#listeners.push(listener);
  }

  /** Drops an outdated result, and if `isWanted` computes a missing one. */
  refresh(isWanted: boolean): void {
    const isOutdated = this.status.is !== "idle" && !this.#isCurrent();
    if (isWanted && (isOutdated || this.status.is === "idle")) this.start();
    else if (isOutdated) this.stop("outdated");
  }

  /** The result for the inputs as they are now, or nothing if there is none. */
  async settled(): Promise<Result | undefined> {
    this.refresh(true);
    await this.#finished;
    return this.result;
  }

  /** `isAtOnce` skips the wait for further keystrokes. */
  start(isAtOnce = false): void {
    this.#controller.abort();
    this.#controller = new AbortController();
    this.#used = this.#inputs();
    this.#set({ is: "running" });
    this.#finished = this.#run(this.#controller.signal, isAtOnce);
  }

  stop(because: "cancelled" | "outdated"): void {
    this.#controller.abort();
    this.#set({ is: "idle", because });
  }

  async #run(signal: AbortSignal, isAtOnce: boolean): Promise<void> {
    await (isAtOnce || new Promise((resolve) => setTimeout(resolve, SETTLE_MS)));
    if (signal.aborted) return;
    const report = (share: number | undefined, partial?: Result) => {
      if (!signal.aborted && this.status.is === "running")
        this.#set({ is: "running", share: share ?? this.status.share, partial: partial ?? this.status.partial });
    };
    const status = await this.#compute({ signal, report }).then(
      (result): Status<Result> => ({ is: "done", result }),
      (thrown): Status<Result> => ({ is: "failed", error: asRelboundError(thrown) }),
    );
    if (!signal.aborted) this.#set(status);
  }

  #isCurrent(): boolean {
    const now = this.#inputs();
    return now.length === this.#used.length && now.every((input, index) => Object.is(input, this.#used[index]));
  }

  #set(status: Status<Result>): void {
    this.status = status;
    for (const listener of this.#listeners) listener(status);
  }
}
