// What is recorded of a call: its numbers, flags and codes. Sentences may be reworded.

const SENTENCES = new Set(["message", "reason", "refusal", "summary", "source", "title", "ticks"]);

export function outcome(relbound, { call, input, options }) {
  try {
    return JSON.parse(
      JSON.stringify(relbound[call](input, options), (key, value) => (SENTENCES.has(key) ? undefined : value)),
    );
  } catch ({ code, path }) {
    return { error: { code, path } };
  }
}
