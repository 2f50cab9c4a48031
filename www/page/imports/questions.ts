// A reader's question or doubt, with a button for each answer.

import type { Doubt, Question } from "../../generated/types.js";
import { button, type Child, h } from "../dom.js";
import { field } from "../editor/fields.js";
import { withLabels } from "../format.js";

export type Answer = (changes: Record<string, string>) => void;

/** The options whose answer need not be one of the choices. */
const TYPED: Record<string, { label: string; placeholder: string }> = {
  asOf: { label: "Another date", placeholder: "2022-04-01" },
  missionTime: { label: "Another time, in hours", placeholder: "1000" },
  use: { label: "Another level", placeholder: "" },
  top: { label: "Another gate", placeholder: "" },
};

function typedAnswer(option: string, answer: Answer): Child {
  const typed = TYPED[option.replace(/\d+$/, "")];
  if (!typed) return undefined;
  const input = h("input", { type: "text", autocomplete: "off", placeholder: typed.placeholder, "data-path": option });
  const use = () => input.value.trim() && answer({ [option]: input.value.trim() });
  input.addEventListener("keydown", ({ key }) => key === "Enter" && use());
  return h("div", { class: "fields" }, field(typed.label, input), button("Use this", use));
}

export function questionOf({ option, prompt, choices }: Question, answer: Answer): Child {
  return [
    h("p", { class: "lead" }, withLabels(prompt)),
    h(
      "div",
      { class: "actions", role: "group", tabindex: -1, "aria-label": prompt, "data-option": option },
      choices.map(({ value, label }) => button(label, () => answer({ [option]: value }), { value })),
    ),
    typedAnswer(option, answer),
  ];
}

export function doubtsOf(doubts: Doubt[], answer: Answer): Child {
  const unused = doubts.flatMap(({ code, question }) =>
    question && ["unused-column", "pooled"].includes(code) && question.option.startsWith("column")
      ? [[question.option, code === "pooled" ? "pool" : "ignore"]]
      : [],
  );
  return [
    doubts.map(({ message, question }) =>
      h(
        "div",
        { class: "doubt stack", "data-testid": "doubt" },
        h("p", {}, withLabels(message)),
        question && questionOf(question, answer),
      ),
    ),
    unused.length > 2 &&
      button(`Leave out all ${unused.length} of these columns`, () => answer(Object.fromEntries(unused)), {
        class: "link",
      }),
  ];
}
