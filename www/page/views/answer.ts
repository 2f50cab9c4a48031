// The answer: one sentence with a large number.

import type { Analysis, AnalyzeOptions, MethodInfo, Study } from "../../generated/types.js";
import type { Context } from "../context.js";
import { type Child, fill, h } from "../dom.js";
import { boundSentence, exact, floorReliability, nearReliability, percent } from "../format.js";
import { sourceSentence } from "../state/sources.js";
import { Task } from "../state/task.js";
import { boundOptions, resultInputs } from "../state/work.js";
import { goalBadge, problem, warningList } from "./parts.js";

/** The bound alone, so that it need not wait for the curve. */
export function answerTask({ store, client }: Context): Task<Analysis> {
  const options = (): AnalyzeOptions => boundOptions(store.settings);
  return new Task(
    () => [...resultInputs(store.study), JSON.stringify(options())],
    ({ signal }) => client.analyze(store.study, { ...options(), signal }),
  );
}

export function goalWords({ goalConfidence }: Analysis): string {
  if (goalConfidence === undefined) return "";
  return goalConfidence < 0.01
    ? "The data gives under 1% confidence in the goal."
    : `The data shows the goal with ${percent(goalConfidence, "down")} confidence.`;
}

/** A Bayesian bound states a probability under its prior, not a confidence. */
export function sentenceOf(result: Analysis, study: Study, method: MethodInfo | undefined): string {
  const [words] = boundSentence(result.confidence, study.mission);
  return method?.isCredible ? words.replace("confidence", "posterior probability") : words;
}

function sentence(words: string, number: string): HTMLElement {
  return h("p", { class: "sentence" }, words, " ", h("strong", { class: "big", "data-testid": "lower-bound" }, number));
}

export function answerOf(result: Analysis, study: Study, method: MethodInfo | undefined): Child {
  return [
    sentence(sentenceOf(result, study, method), floorReliability(result.unreliability.upper, study.goal)),
    study.goal !== undefined &&
      h("p", { class: "actions" }, goalBadge(result.meetsGoal, exact(study.goal)), h("span", {}, goalWords(result))),
    h(
      "p",
      { class: "muted" },
      `The estimate is ${nearReliability(result.unreliability.estimate)}. Method: ${method?.title ?? result.method}${method?.isDefault ? " (the default)" : ""}.`,
    ),
    study.sources && h("p", { class: "muted", "data-testid": "sources" }, sourceSentence(study)),
    warningList(result.warnings),
  ];
}

export function answerCard(context: Context, task: Task<Analysis>, methods: MethodInfo[]): HTMLElement {
  const { store } = context;
  const card = h(
    "section",
    { class: "card answer", "aria-label": "Answer", "aria-live": "polite" },
    sentence("The system's reliability is at least", "…"),
  );
  task.subscribe((status) => {
    card.setAttribute("aria-busy", String(status.is === "running"));
    if (status.is === "done") {
      fill(
        card,
        answerOf(
          status.result,
          store.study,
          methods.find(({ id }) => id === status.result.method),
        ),
      );
    } else if (status.is === "failed" && store.study.components.length === 0) {
      fill(card, sentence("Add a component, or import a table, to begin.", "—"));
    } else if (status.is === "failed") {
      fill(card, sentence("There is no answer until this is put right.", "—"), problem(context, status.error));
    } else {
      // The rest keeps its room, so that the page does not jump at each keystroke.
      const number = card.querySelector(".big");
      if (number) number.textContent = "…";
      for (const part of card.querySelectorAll(":scope > :not(.sentence)")) part.classList.add("withdrawn");
    }
  });
  return card;
}
