// Share links. The work travels in the fragment, which a browser never sends to the host.

import { RelboundError } from "../../api/errors.js";
import { fromBase64 } from "../../api/unpack.js";
import { envelopeOf, type Work } from "../state/work.js";

/** Longer links are cut by some mail programs and wikis. */
export const SAFE_LENGTH = 2000;
/** The most that the page opens, from a file or once a link is unpacked. */
export const MOST_BYTES = 50_000_000;

export interface Presentation {
  isCompact: boolean;
  isReadOnly: boolean;
}

export interface Fragment extends Presentation {
  /** The study. It is empty if the fragment has other words in its place, as when a wiki has mangled the address. */
  packed?: string;
}

/** An address that was copied out of HTML keeps its `&amp;`, and some editors escape it again. */
export function readFragment(hash: string): Fragment {
  const unescaped = hash.slice(1).replace(/%(25)*(23|26|3b|3d)/gi, (code) => decodeURIComponent(`%${code.slice(-2)}`));
  const fields = new URLSearchParams(unescaped.replace(/&(amp;|#38;|#x26;)+/gi, "&"));
  const [isReadOnly, isMangled] = [
    fields.has("readonly"),
    [...fields.keys()].some((key) => !["embed", "readonly"].includes(key)),
  ];
  return {
    packed: fields.get("study") ?? (isMangled ? "" : undefined),
    isCompact: isReadOnly || fields.has("embed"),
    isReadOnly,
  };
}

/** zlib's format, since its checksum catches a link that was cut or mistyped. */
export async function linkTo(
  page: string,
  work: Work,
  { isCompact, isReadOnly }: Partial<Presentation> = {},
): Promise<string> {
  const stream = new Blob([JSON.stringify(envelopeOf(work))]).stream().pipeThrough(new CompressionStream("deflate"));
  const bytes = new Uint8Array(await new Response(stream).arrayBuffer());
  const packed = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""))
    .replaceAll("+", "-")
    .replaceAll("/", "_")
    .replaceAll("=", "");
  return `${page.split("#")[0]}#${isCompact ? "embed&" : ""}${isReadOnly ? "readonly&" : ""}study=${packed}`;
}

/** The link's JSON, not yet checked. */
export async function unpacked(packed: string): Promise<unknown> {
  try {
    let size = 0;
    const limited = new TransformStream<Uint8Array, Uint8Array>({
      transform(chunk, output) {
        size += chunk.length;
        if (size > MOST_BYTES) output.error(new RangeError("too large"));
        else output.enqueue(chunk);
      },
    });
    const bytes = new Response(fromBase64(packed.replaceAll("-", "+").replaceAll("_", "/")) as BodyInit).body;
    return await new Response(bytes?.pipeThrough(new DecompressionStream("deflate")).pipeThrough(limited)).json();
  } catch {
    throw new RelboundError({
      code: "damaged-link",
      path: "",
      message:
        "It is damaged, probably cut short or changed when it was copied. Ask for it again, or for the study as a file.",
    });
  }
}
