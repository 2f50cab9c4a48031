// Something that runs one job at a time: a worker, or this thread where workers are forbidden.

import { workerSource } from "../generated/constants.js";
import { type Progress, startCore } from "./core.js";
import { asRelboundError, RelboundError } from "./errors.js";
import { wasmBytes } from "./unpack.js";
import type { Job, Reply, Request } from "./worker.js";

export interface Runner {
  run(job: Job, progress?: Progress): Promise<unknown>;
  stop(): void;
}

/** A worker that has not answered in this long is taken to be blocked. */
const START_MS = 20_000;
/** An idle worker that has not taken up a job in this long is taken to be gone. A browser gives no sign of that. */
const TAKE_UP_MS = 3000;

/** The worker is gone, and the job was not at fault. */
export class LostWorker extends Error {}

interface Thread {
  post(request: Request): void;
  stop(): void;
  /** Whether the thread keeps a Node process alive. */
  hold?(isBusy: boolean): void;
}

async function startThread(onReply: (reply: Reply) => void, onCrash: (cause?: unknown) => void): Promise<Thread> {
  if (typeof Worker !== "undefined") {
    const url = URL.createObjectURL(new Blob([workerSource], { type: "text/javascript" }));
    const worker = new Worker(url);
    worker.onmessage = (event) => onReply(event.data);
    // A policy that forbids the worker says so only through this late event.
    worker.onerror = (event) => onCrash(event.message ?? "the worker was refused");
    worker.addEventListener("message", () => URL.revokeObjectURL(url), { once: true });
    return { post: (request) => worker.postMessage(request), stop: () => worker.terminate() };
  }
  // Held in a variable so that browser bundlers leave it alone.
  const specifier = "node:worker_threads";
  const threads: typeof import("node:worker_threads") = await import(
    /* webpackIgnore: true */ /* @vite-ignore */ specifier
  );
  const worker = new threads.Worker(`const nodePort = require("${specifier}").parentPort;${workerSource}`, {
    eval: true,
    execArgv: [],
  });
  worker
    .on("message", onReply)
    .on("error", onCrash)
    .on("exit", () => onCrash());
  return {
    post: (request) => worker.postMessage(request),
    stop: () => void worker.terminate(),
    hold: (isBusy) => (isBusy ? worker.ref() : worker.unref()),
  };
}

export async function startWorker(): Promise<Runner> {
  let pending: { resolve(result: unknown): void; reject(error: unknown): void; progress?: Progress } | undefined;
  let [isLost, unheard]: [boolean, ReturnType<typeof setTimeout>?] = [false];
  const lose = () => {
    isLost = true;
    pending?.reject(new LostWorker("its worker was stopped"));
  };
  const [wasm, lock] = [await wasmBytes(), `relbound worker ${Math.random()}`];
  const thread = await startThread(
    (reply) => {
      if ("hasBegun" in reply) clearTimeout(unheard);
      else if ("progress" in reply) pending?.progress?.(reply.progress);
      else if ("error" in reply) pending?.reject(new RelboundError(reply.error));
      else pending?.resolve(reply.result);
    },
    (cause) => (cause === undefined ? lose() : pending?.reject(asRelboundError(cause))),
  );
  const send = (request: Request, progress?: Progress) =>
    new Promise<unknown>((resolve, reject) => {
      pending = { resolve, reject, progress };
      if (isLost) return lose();
      if (!("wasm" in request)) unheard = setTimeout(lose, TAKE_UP_MS);
      thread.hold?.(true);
      thread.post(request);
    }).finally(() => [thread.hold?.(false), clearTimeout(unheard)]);
  const stop = () => {
    thread.stop();
    pending?.reject(asRelboundError("the worker was stopped"));
  };
  const timer = setTimeout(stop, START_MS);
  try {
    // Its lock comes free when it dies, even in the middle of a job. In Node its exit says so.
    if ((await send({ wasm, lock })) && !thread.hold) navigator.locks?.request(lock, lose).catch(() => {});
  } catch (error) {
    stop();
    throw error;
  } finally {
    clearTimeout(timer);
  }
  return { run: send, stop };
}

/** Yields to the page before each job, so a coverage check runs in short slices. */
export async function startOnThisThread(): Promise<Runner> {
  const core = await startCore(await wasmBytes());
  return {
    async run({ name, input, options }, progress) {
      await new Promise((resolve) => setTimeout(resolve));
      return core.call(name, input, options, progress);
    },
    stop() {},
  };
}
