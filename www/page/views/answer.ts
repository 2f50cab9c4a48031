// The answer: one sentence with a large number, for the reliability, the mean life, or each.

import type { Analysis, AnalyzeOptions, MeanLife, MethodInfo, Study } from "../../generated/types.js";
import type { Context } from "../context.js";
import { type Child, fill, h } from "../dom.js";
import {
  exactFailure,
  exactOptions,
  exactSentence,
  type Headline,
  meanLifeHeadline,
  reliabilityHeadline,
} from "../headline.js";
import { designName } from "../state/alternatives.js";
import { isMeanLifeOnly, wantsMeanLife } from "../state/questions.js";
import { sourceSentence } from "../state/sources.js";
import { Task } from "../state/task.js";
import { boundOptions, meanLifeOptions, resultInputs } from "../state/work.js";
import { badge, goalBadge, problem, warningList } from "./parts.js";

/** The bound alone, so that it need not wait for the curve. */
export function answerTask({ store, client }: Context): Task<Analysis> {
  const options = (): AnalyzeOptions => boundOptions(store.settings);
  return new Task(
    () => [...resultInputs(store.study), JSON.stringify(options())],
    async ({ signal }) => {
      await store.pause();
      return client.analyze(store.study, { ...options(), signal });
    },
  );
}

/** It has no result where the exact method does not apply, or would take over a second. */
export function exactTask({ store, client }: Context, answer: Task<Analysis>): Task<Analysis | undefined> {
  return new Task(
    () => [...resultInputs(store.study), JSON.stringify(boundOptions(store.settings))],
    async ({ signal }) => {
      const [{ study }, result] = [store, await answer.settled()];
      const options = result && exactOptions(result);
      // The confidence in a goal would take thirty more searches.
      return options && client.analyze({ ...study, goal: undefined }, { ...options, signal });
    },
  );
}

export function exactLine(result: Analysis, study: Study): HTMLElement {
  return h("p", { "data-testid": "exact-bound" }, badge("plain", "Exact"), " ", exactSentence(result, study));
}

/** It has no result where the mean life is not wanted. */
export function meanLifeTask({ store, client, core }: Context, answer: Task<Analysis>): Task<MeanLife | undefined> {
  const options = () => meanLifeOptions(store.settings);
  return new Task(
    () => [...resultInputs(store.study), wantsMeanLife(core, store.work), JSON.stringify(options())],
    async ({ signal }) => {
      if (!wantsMeanLife(core, store.work)) return undefined;
      await answer.settled();
      return client.meanLife(store.study, { ...options(), signal });
    },
  );
}

function sentence(words: string, number: string, isFirst = true, isDoubted = false): HTMLElement {
  const attributes = isFirst ? { class: "big", "data-testid": "lower-bound" } : { class: "large" };
  return h("p", { class: isDoubted ? "sentence doubted" : "sentence" }, words, " ", h("strong", attributes, number));
}

export function methodWords(method: MethodInfo | undefined, { basis }: Analysis): string {
  if (!method || basis === "prediction") return "";
  return `Method: ${method.title}${method.isDefault ? ` (the default${basis === "exact" ? ", which is exact here" : ""})` : ""}.`;
}

/** Only the first headline is large, and has the `sources` sentence. */
export function answerOf(headline: Headline, isFirst: boolean, more = "", sources?: string): Child {
  const { words, number, goal, doubt, remarks, warnings } = headline;
  return [
    sentence(words, number, isFirst, doubt !== undefined),
    doubt && h("p", { class: "problem", "data-testid": "failed-check" }, doubt),
    goal && h("p", { class: "actions" }, goalBadge(goal), goal.support && h("span", {}, goal.support)),
    h("p", { class: "muted" }, `${remarks} ${more}`.trim()),
    isFirst && sources && h("p", { class: "muted", "data-testid": "sources" }, sources),
    warningList(warnings),
  ];
}

/** One bound's place in the card. */
interface Part<Result> {
  task: Task<Result>;
  /** What it says before its first answer. */
  opening: string;
  /** What it says when it has none. */
  refusal(): string;
  isWanted(): boolean;
  isFirst(): boolean;
  /** The headline, and a sentence to follow it. */
  headline(result: Result): [Headline, string] | undefined;
}

function partOf<Result>(context: Context, part: Part<Result>, testId: string): HTMLElement {
  const element = h("div", { class: "answer-part", "data-testid": testId });
  const draw = () => {
    const { status } = part.task;
    const [headline, more] = (status.is === "done" && part.headline(status.result)) || [];
    element.dataset.brief = headline?.brief ?? (status.is === "failed" ? "No answer yet" : "…");
    element.dataset.verdict = headline?.doubt ? "unshown" : (headline?.goal?.verdict ?? "");
    element.hidden = !part.isWanted();
    if (element.hidden) fill(element);
    else if (status.is === "done")
      fill(element, headline && answerOf(headline, part.isFirst(), more, sourceSentence(context.store.study)));
    else if (status.is === "failed" && context.store.study.components.length === 0)
      fill(element, part.isFirst() && sentence("Add a component, or import a table, to begin.", "—"));
    else if (status.is === "failed")
      fill(element, sentence(part.refusal(), "—", part.isFirst()), problem(context, status.error));
    else {
      // The rest keeps its room, so that the page does not jump at each keystroke.
      const number = element.querySelector(part.isFirst() ? ".big" : ".large");
      if (number) number.textContent = "…";
      else fill(element, sentence(part.opening, "…", part.isFirst()));
      for (const rest of element.querySelectorAll(":scope > :not(.sentence)")) rest.classList.add("withdrawn");
    }
  };
  part.task.subscribe(draw);
  context.checks.subscribe(draw);
  return element;
}

export function answerCard(
  context: Context,
  answer: Task<Analysis>,
  exact: Task<Analysis | undefined>,
  meanLife: Task<MeanLife | undefined>,
  methods: MethodInfo[],
): HTMLElement {
  const { store, checks } = context;
  const isAlone = () => isMeanLifeOnly(context.core, store.work);
  const reliabilityPart: Part<Analysis> = {
    task: answer,
    opening: "The system's reliability is at least",
    refusal: () => "There is no answer until this is put right.",
    isWanted: () => !isAlone(),
    isFirst: () => true,
    headline(result) {
      const method = methods.find(({ id }) => id === result.method);
      return [
        reliabilityHeadline(result, store.study, method, checks.worst(store.work, "reliability")),
        methodWords(method, result),
      ];
    },
  };
  const meanLifePart: Part<MeanLife | undefined> = {
    task: meanLife,
    opening: "The system's mean life is at least",
    refusal: () => `There is no ${isAlone() ? "answer" : "mean life"} until this is put right.`,
    isWanted: () => wantsMeanLife(context.core, store.work),
    isFirst: isAlone,
    headline(result) {
      const shown = isAlone() ? [] : answer.result?.warnings;
      const headline = result && meanLifeHeadline(result, store.study, shown, checks.worst(store.work, "mean-life"));
      const isOtherChosen = methods.some(({ id, isDefault }) => id === store.settings.method && !isDefault);
      const hints = [
        isOtherChosen && "It is always by the default method.",
        isAlone() && "Enter a mission time for the reliability.",
      ];
      return headline && [headline, hints.filter(Boolean).join(" ")];
    },
  };
  const exactPart = h("div", { class: "answer-part", hidden: true });
  exact.subscribe((status) => {
    // While it is worked out again it keeps its room, as the other parts do.
    exactPart.classList.toggle("withdrawn", status.is === "running");
    if (status.is === "running") return;
    const failure = status.is === "failed" && exactFailure(status.error);
    const line = exact.result ? exactLine(exact.result, store.study) : failure && h("p", {}, failure);
    exactPart.hidden = !line || isAlone();
    fill(exactPart, line);
  });
  const design = h("p", { class: "muted design" });
  const nameDesign = () => {
    design.textContent = designName(store.whole.study, store.shown) ?? "";
  };
  store.subscribe(nameDesign);
  nameDesign();
  const card = h(
    "section",
    { class: "card answer", "aria-label": "Answer", "aria-live": "polite" },
    design,
    partOf(context, reliabilityPart, "reliability"),
    exactPart,
    partOf(context, meanLifePart, "mean-life"),
  );
  const showBusy = () => {
    const isBusy =
      [answer, exact].some(({ status }) => status.is === "running") ||
      (meanLifePart.isWanted() && meanLife.status.is === "running");
    card.setAttribute("aria-busy", String(isBusy));
  };
  for (const task of [answer, exact, meanLife]) task.subscribe(showBusy);
  return card;
}
