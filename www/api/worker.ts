// The worker's script: a classic one, since a module worker cannot start under file:// or in a sandbox.

import type { Error as ErrorRecord } from "../generated/types.js";
import { type Core, startCore } from "./core.js";
import { asRelboundError } from "./errors.js";

export interface Job {
  name: string;
  input: Uint8Array;
  options: string;
}

export type Request = { wasm: Uint8Array; lock: string } | Job;
/** A worker says at once that it has a job. It holds its `lock` for as long as it lives. */
export type Reply = { hasBegun: true } | { progress: number } | { result: unknown } | { error: ErrorRecord };

interface Port {
  postMessage(reply: Reply): void;
  onmessage: (event: { data: Request }) => void;
}

/** Defined by the line that Node's workers are started with. */
declare const nodePort: Port | undefined;

const port = typeof nodePort === "undefined" ? (globalThis as unknown as Port) : nodePort;
let core: Core | undefined;

/** Resolves once it has the lock, or cannot have it. */
function holdForGood(lock: string): Promise<unknown> {
  return new Promise((resolve) => {
    const held = globalThis.navigator?.locks?.request(lock, () => new Promise(() => resolve(true)));
    void Promise.resolve(held).then(resolve, resolve);
  });
}

port.onmessage = async ({ data }) => {
  try {
    port.postMessage({ hasBegun: true });
    if ("wasm" in data) {
      const [started, hasLock] = await Promise.all([startCore(data.wasm), holdForGood(data.lock)]);
      core = started;
      return port.postMessage({ result: hasLock === true });
    }
    const progress = (share: number) => port.postMessage({ progress: share });
    port.postMessage({ result: core?.call(data.name, data.input, data.options, progress) });
  } catch (thrown) {
    port.postMessage({ error: asRelboundError(thrown).toJSON() });
  }
};
