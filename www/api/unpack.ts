// The module travels inside the script, gzipped, since nothing can be fetched from file:// or a sandbox.

import { packedWasm } from "../generated/wasm.js";
import { RelboundError } from "./errors.js";

let unpacked: Promise<Uint8Array> | undefined;

export function fromBase64(text: string): Uint8Array {
  const binary = atob(text);
  const bytes = new Uint8Array(binary.length);
  for (let index = 0; index < binary.length; index++) bytes[index] = binary.charCodeAt(index);
  return bytes;
}

async function unpack(): Promise<Uint8Array> {
  if (typeof DecompressionStream === "undefined") {
    const message = "This browser is too old for Relbound. Use Chrome or Edge 105, Firefox 113, Safari 16.4, or later.";
    throw new RelboundError({ code: "unsupported", path: "", message });
  }
  const stream = new Response(fromBase64(packedWasm) as BodyInit).body?.pipeThrough(new DecompressionStream("gzip"));
  return new Uint8Array(await new Response(stream).arrayBuffer());
}

export function wasmBytes(): Promise<Uint8Array> {
  unpacked ??= unpack();
  return unpacked;
}
