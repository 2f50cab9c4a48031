// Shares jobs among workers, starting them as they are needed.

import type { Progress } from "./core.js";
import { asRelboundError } from "./errors.js";
import { LostWorker, type Runner, startOnThisThread, startWorker } from "./runner.js";
import type { Job } from "./worker.js";

/** A cancelled job may run on this long before its worker is killed. A worker that lives keeps its draws. */
const GRACE_MS = 100;

interface Waiting {
  job: Job;
  signal?: AbortSignal;
  progress?: Progress;
  /** How many workers were lost under it. */
  losses?: number;
  resolve(result: unknown): void;
  reject(error: unknown): void;
}

export class Pool {
  #size: number;
  #queue: Waiting[] = [];
  #idle: Runner[] = [];
  #all = new Set<Runner>();
  #starting = 0;
  #isClosed = false;
  #usesWorkers: boolean;
  #hasHadWorker = false;

  /** A size of 0 runs everything on this thread. */
  constructor(size: number) {
    this.#usesWorkers = size > 0;
    this.#size = Math.max(1, size);
  }

  get size(): number {
    return this.#size;
  }

  get usesWorkers(): boolean {
    return this.#usesWorkers;
  }

  run(job: Job, signal?: AbortSignal, progress?: Progress): Promise<unknown> {
    let cancel = () => {};
    return new Promise<unknown>((resolve, reject) => {
      signal?.throwIfAborted();
      if (this.#isClosed) throw closed();
      cancel = () => reject(signal?.reason);
      signal?.addEventListener("abort", cancel);
      this.#queue.push({ job, signal, progress, resolve, reject });
      this.#dispatch();
    }).finally(() => signal?.removeEventListener("abort", cancel));
  }

  close(): void {
    this.#isClosed = true;
    for (const runner of this.#all) runner.stop();
    for (const waiting of this.#queue.splice(0)) waiting.reject(closed());
  }

  #dispatch(): void {
    this.#queue = this.#queue.filter((waiting) => !waiting.signal?.aborted);
    for (const waiting of this.#queue.splice(0, this.#idle.length)) {
      // The worker used last is the likeliest to hold the draws that the next job needs.
      const runner = this.#idle.pop();
      if (runner) void this.#work(runner, waiting);
    }
    // Only one is started until a worker has shown that they are allowed here.
    const room = (this.#hasHadWorker ? this.#size : 1) - this.#all.size - this.#starting;
    for (let count = Math.min(room, this.#queue.length - this.#starting); count > 0; count--) void this.#start();
  }

  async #start(): Promise<void> {
    this.#starting++;
    try {
      let runner = this.#usesWorkers ? await startWorker().catch(() => undefined) : undefined;
      if (runner) this.#hasHadWorker = true;
      else [this.#usesWorkers, this.#size] = [false, 1];
      runner ??= await startOnThisThread();
      this.#all.add(runner);
      this.#idle.push(runner);
      if (this.#isClosed) runner.stop();
    } catch (error) {
      for (const waiting of this.#queue.splice(0)) waiting.reject(error);
    }
    this.#starting--;
    this.#dispatch();
  }

  async #work(runner: Runner, waiting: Waiting): Promise<void> {
    const { job, signal, progress, resolve, reject, losses = 0 } = waiting;
    let timer: ReturnType<typeof setTimeout> | undefined;
    const kill = () => {
      this.#all.delete(runner);
      runner.stop();
    };
    const killSoon = () => {
      timer = setTimeout(kill, GRACE_MS);
    };
    if (this.#usesWorkers) signal?.addEventListener("abort", killSoon);
    try {
      resolve(await runner.run(job, (share) => signal?.aborted || progress?.(share)));
    } catch (error) {
      const isLost = error instanceof LostWorker;
      // All the idle workers may be gone. A new one that is lost too points to the job.
      if (isLost && !this.#isClosed && losses < this.#size) this.#queue.unshift({ ...waiting, losses: losses + 1 });
      else reject(this.#isClosed ? closed() : isLost ? asRelboundError(error) : error);
      if (isLost || (error as { code?: string }).code === "internal") kill();
    }
    signal?.removeEventListener("abort", killSoon);
    clearTimeout(timer);
    if (this.#all.has(runner)) this.#idle.push(runner);
    this.#dispatch();
  }
}

function closed(): DOMException {
  return new DOMException("The client was closed.", "AbortError");
}
