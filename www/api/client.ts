// The same calls as promises, run in a pool of workers.

import type { Coverage, CoverageOptions, Design, MethodInfo } from "../generated/types.js";
import { type Calls, decoded, encodeCall, forEachCall, joined, toJson, type Watching } from "./calls.js";
import { RelboundError } from "./errors.js";
import { Pool } from "./pool.js";

/** Each worker's share of a coverage check aims to take this long; on the page's own thread, far less. */
const SHARE_MS = { worker: 120, thisThread: 20 };
const PARTIAL_MS = 250;

export interface ClientOptions {
  /** The most workers to start: by default one a core, up to 8. With 0, calls run on this thread. */
  workers?: number;
}

export interface Control<Result> extends Watching {
  signal?: AbortSignal;
  /** Given the result so far, a few times a second, by `coverage`. */
  onPartial?: (result: Result) => void;
}

export type Client = {
  [Name in keyof Calls]: (
    input: Calls[Name][0],
    options?: Calls[Name][1] & Control<Calls[Name][2]>,
  ) => Promise<Calls[Name][2]>;
} & {
  methods(): Promise<MethodInfo[]>;
  freshSeed(): Promise<number>;
  /** False once workers have been found to be forbidden. */
  usesWorkers(): boolean;
  /** Stops the workers. Calls still running reject. */
  close(): void;
};

async function send<Result>(
  pool: Pool,
  name: string,
  input: unknown,
  options: object,
  control: Control<never> = {},
): Promise<Result> {
  return decoded(await pool.run(encodeCall(name, input, options), control.signal, control.onProgress));
}

/** Deals the blocks out to the workers. Each block's result depends only on its number, so the digits never vary. */
async function sharedCoverage(
  pool: Pool,
  design: Design,
  options: CoverageOptions,
  control: Control<Coverage>,
): Promise<Coverage> {
  const { signal, onProgress, onPartial } = control;
  const total = await send<number>(pool, "coverageSize", design, options, { signal });
  const [designJson, optionsJson, encoder] = [toJson(design), toJson(options), new TextEncoder()];
  const run = (name: string, input: Uint8Array) => pool.run({ name, input, options: optionsJson }, signal);
  // The blocks stay as JSON, because reading and writing them again here would hold up the page.
  const shares: Uint8Array[] = [];
  const summary = async (): Promise<Coverage> => {
    const parts = [encoder.encode(`{"design":${designJson},"blocks":[`), ...shares, encoder.encode("]}")];
    return decoded(await run("coverageSummary", joined(parts)));
  };
  let [next, done, partialDue] = [0, 0, performance.now() + PARTIAL_MS];
  const work = async () => {
    for (let count = 1; next < total; ) {
      const indices = Array.from(
        { length: Math.min(count, Math.ceil((total - next) / (2 * pool.size))) },
        () => next++,
      );
      const start = performance.now();
      const blocks = await run("coverageBlocks", encoder.encode(`{"design":${designJson},"indices":[${indices}]}`));
      shares.push(encoder.encode((shares.length > 0 ? "," : "") + String(blocks).slice(1, -1)));
      const aim = pool.usesWorkers ? SHARE_MS.worker : SHARE_MS.thisThread;
      count = Math.max(1, Math.min(8 * count, Math.floor((indices.length * aim) / (performance.now() - start + 1))));
      done += indices.length;
      onProgress?.(done / total);
      // Summing up reads every block again, so it is done less often as they grow.
      if (onPartial && next < total && performance.now() > partialDue) {
        partialDue = performance.now() + PARTIAL_MS + 4 * done;
        const partial = await summary().catch((error) =>
          error instanceof RelboundError ? undefined : Promise.reject(error),
        );
        if (partial && !partial.exact) onPartial(partial);
      }
    }
  };
  await Promise.all(Array.from({ length: pool.size }, work));
  return summary();
}

/** Workers start with the first call. Where they are forbidden, calls run on this thread. */
export function createClient({
  workers = Math.min(8, globalThis.navigator?.hardwareConcurrency ?? 2),
}: ClientOptions = {}): Client {
  const pool = new Pool(workers);
  const calls = forEachCall<Client>((name) => (input: unknown, given?: Control<Coverage>) => {
    const { signal, onProgress, onPartial, ...options } = given ?? {};
    // Each step of a search depends on the last, so one worker does it all.
    if (name === "coverage" && !(options as CoverageOptions).search)
      return sharedCoverage(pool, input as Design, options, { signal, onProgress, onPartial });
    return send(pool, name, input, options, { signal, onProgress });
  });
  return {
    ...calls,
    methods: () => send(pool, "methods", {}, {}),
    freshSeed: () => send(pool, "freshSeed", {}, {}),
    usesWorkers: () => pool.usesWorkers,
    close: () => pool.close(),
  };
}
