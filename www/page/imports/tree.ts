// Reads a fault tree, asking in a dialog where it has several readings.

import { asRelboundError, type RelboundError } from "../../api/errors.js";
import type { OpenPsaOptions, Question, Study } from "../../generated/types.js";
import type { Context } from "../context.js";
import { h } from "../dom.js";
import { withLabels } from "../format.js";
import { dialog } from "../views/dialog.js";
import { withFileName } from "./merging.js";
import { questionOf } from "./questions.js";

/** Nothing if the user closes the dialog. */
function answerTo(
  context: Context,
  file: string,
  question: Question,
  mistake?: RelboundError,
): Promise<object | undefined> {
  return new Promise((resolve) => {
    const answer = (changes: object) => [resolve(changes), box.close()];
    const problem = mistake && h("p", { class: "problem", role: "alert" }, withLabels(mistake.message));
    const box = dialog(context, `Open ${file}`, [problem, questionOf(question, answer)]);
    box.addEventListener("close", () => resolve(undefined));
  });
}

/** Nothing if the user gives up. `asked` is the question that the last answer was to. */
export async function readTree(
  context: Context,
  files: { name: string; content: Uint8Array }[],
  options: OpenPsaOptions = {},
  asked?: Question,
): Promise<Study | undefined> {
  const file = files.map(({ name }) => name).join(", ");
  try {
    return withFileName(await context.client.readOpenPsa(files, options), file);
  } catch (thrown) {
    const error = asRelboundError(thrown);
    const question = error.question ?? (error.path === asked?.option ? asked : undefined);
    if (!question) throw error;
    const changes = await answerTo(context, file, question, error.question ? undefined : error);
    return changes && readTree(context, files, { ...options, ...changes }, question);
  }
}
