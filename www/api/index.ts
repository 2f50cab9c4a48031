// The package: the same in Node 20+ and in browsers.

import { version } from "../generated/constants.js";
import type { MethodInfo } from "../generated/types.js";
import { type Calls, decoded, encodeCall, forEachCall, type Watching } from "./calls.js";
import { startCore } from "./core.js";
import { wasmBytes } from "./unpack.js";

export type * from "../generated/types.js";
export type { Bytes, Calls, ModelFile, ReadTableOptions, Watching } from "./calls.js";
export { type Client, type ClientOptions, type Control, createClient } from "./client.js";
export { RelboundError } from "./errors.js";
export { version };

export type Relbound = {
  [Name in keyof Calls]: (input: Calls[Name][0], options?: Calls[Name][1] & Watching) => Calls[Name][2];
} & {
  /** Every reliability method, the default first. */
  methods(): MethodInfo[];
  /** A seed from the system's randomness. No other call is random beyond the seed that it is given. */
  freshSeed(): number;
  /** The size of the module's memory. */
  memoryBytes(): number;
};

/** Starts the module. Its calls are synchronous; `createClient` runs the same calls in workers. */
export async function load(): Promise<Relbound> {
  const core = await startCore(await wasmBytes());
  const calls = forEachCall<Relbound>((name) => (input: unknown, given?: Watching) => {
    const { onProgress, ...options } = given ?? {};
    const call = encodeCall(name, input, options);
    return decoded(core.call(call.name, call.input, call.options, onProgress));
  });
  return {
    ...calls,
    memoryBytes: core.memoryBytes,
    methods: () => decoded(core.call("methods", new Uint8Array(), "{}")),
    freshSeed: () => decoded(core.call("freshSeed", new Uint8Array(), "{}")),
  };
}
