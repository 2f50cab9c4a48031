import type { Error as ErrorRecord, Question } from "../generated/types.js";

/** Why a call gave no answer. `message` names the value and the remedy. */
export class RelboundError extends Error {
  override readonly name = "RelboundError";
  /** A stable word, such as `out-of-range`. */
  readonly code: string;
  /** The field, row or character at fault. */
  readonly path: string;
  /** Present when setting one option would settle the matter. */
  readonly question?: Question;

  constructor({ code, path, message, question }: ErrorRecord) {
    super(message);
    this.code = code;
    this.path = path;
    if (question) this.question = question;
  }

  toJSON(): ErrorRecord {
    return { code: this.code, path: this.path, message: this.message, question: this.question };
  }
}

/** Any thrown value as a RelboundError. */
export function asRelboundError(thrown: unknown): RelboundError {
  if (thrown instanceof RelboundError) return thrown;
  const cause = thrown instanceof Error ? thrown.message : String(thrown);
  const message = `The calculation stopped unexpectedly (${cause}). It may have run out of memory; try a smaller study.`;
  return new RelboundError({ code: "internal", path: "", message });
}
