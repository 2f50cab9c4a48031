// The worker's script: a classic one, since a module worker cannot start under file:// or in a sandbox.

import type { Error as ErrorRecord } from "../generated/types.js";
import { type Core, startCore } from "./core.js";
import { asRelboundError } from "./errors.js";

export interface Job {
  name: string;
  input: Uint8Array;
  options: string;
}

export type Request = { wasm: Uint8Array<ArrayBuffer> } | Job;
export type Reply = { progress: number } | { result: unknown } | { error: ErrorRecord };

interface Port {
  postMessage(reply: Reply): void;
  onmessage: (event: { data: Request }) => void;
}

/** Defined by the line that Node's workers are started with. */
declare const nodePort: Port | undefined;

const port = typeof nodePort === "undefined" ? (globalThis as unknown as Port) : nodePort;
let core: Core | undefined;

port.onmessage = async ({ data }) => {
  try {
    if ("wasm" in data) core = await startCore(data.wasm);
    const progress = (share: number) => port.postMessage({ progress: share });
    port.postMessage({
      result: "wasm" in data || !core ? null : core.call(data.name, data.input, data.options, progress),
    });
  } catch (thrown) {
    port.postMessage({ error: asRelboundError(thrown).toJSON() });
  }
};
