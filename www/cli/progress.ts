// Shows on a terminal that a long call is running, and how far it has come.

import { type Client, createClient, load, type Relbound, type Watching } from "relbound";

/** A call that ends sooner shows nothing. */
const QUIET_MS = 500;
const TICK_MS = 200;
const CLEAR_LINE = "\r\x1b[K";

/** Its calls must be awaited. */
export type Core = Relbound | Client;

const isTerminal = () => process.stderr.isTTY && process.env.TERM !== "dumb";

/** On a terminal the calls run in a worker, which leaves this thread free to show their progress. */
export function start(): Core | Promise<Core> {
  return isTerminal() ? createClient({ workers: 1 }) : load();
}

/** `activity` names the work, as in "Analysing". The line is wiped when the work ends. */
export async function watched<Result>(
  activity: string,
  work: (watching: Watching) => Result | Promise<Result>,
): Promise<Result> {
  if (!isTerminal()) return work({});
  const begun = performance.now();
  let [done, isShown] = ["", false];
  const timer = setInterval(() => {
    const elapsed = performance.now() - begun;
    if (elapsed < QUIET_MS) return;
    isShown = true;
    process.stderr.write(`${CLEAR_LINE}${activity}… ${done}${Math.floor(elapsed / 1000)} s`);
  }, TICK_MS);
  try {
    return await work({
      onProgress(share) {
        done = `${Math.floor(100 * share)}%, `;
      },
    });
  } finally {
    clearInterval(timer);
    if (isShown) process.stderr.write(CLEAR_LINE);
  }
}
