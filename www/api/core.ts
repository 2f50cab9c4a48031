// The wasm module: compiling it, and calling it with JSON.

import { createGlue } from "../generated/glue.js";
import { asRelboundError, RelboundError } from "./errors.js";

export type Progress = (share: number) => void;

export interface Core {
  /** Gives the result, or its JSON text if it can be long. */
  call(name: string, input: Uint8Array, options: string, progress?: Progress): unknown;
  /** The size of the module's memory, which never shrinks. */
  memoryBytes(): number;
}

export async function startCore(wasm: Uint8Array): Promise<Core> {
  let module: WebAssembly.Module;
  try {
    module = await WebAssembly.compile(wasm as BufferSource);
  } catch (cause) {
    const message =
      "Relbound needs WebAssembly with SIMD: Chrome or Edge 105, Firefox 113, Safari 16.4, Node 20, or later. " +
      `If this is one of those, a security policy is blocking it and must allow 'wasm-unsafe-eval'. (${cause})`;
    throw new RelboundError({ code: "unsupported", path: "", message });
  }
  let glue = createGlue();
  // A page's own thread may not start a large module in one step.
  let { memory } = await glue({ module_or_path: module });
  return {
    memoryBytes: () => memory.buffer.byteLength,
    call(name, input, options, progress) {
      try {
        return glue.result(name, input, options, progress);
      } catch (thrown) {
        if (typeof thrown === "string") throw new RelboundError(JSON.parse(thrown));
        // A trap leaves the module's memory in an unknown state.
        glue = createGlue();
        ({ memory } = glue.initSync({ module }));
        throw asRelboundError(thrown);
      }
    },
  };
}
