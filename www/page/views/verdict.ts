// The background check's verdict beside the answer, with its switch.

import type { Coverage } from "../../generated/types.js";
import { type Child, fill, h } from "../dom.js";
import { exact, percent, withLabels } from "../format.js";
import { seemsShort } from "../headline.js";
import { type BackgroundCheck, BUDGET_SECONDS, type Outcome } from "../state/background-check.js";
import type { Status } from "../state/task.js";
import { badge } from "./parts.js";

/** A smaller share of programmes with no answer is left to the Coverage view. */
const MANY_REFUSED = 0.05;

const UNCHECKED = {
  none: "",
  off: "Coverage is not checked.",
  slow: `Coverage is not checked, as that would take over ${BUDGET_SECONDS} seconds. Run it in the Coverage view.`,
  "no-workers": "Coverage is not checked, as this page may not use workers. Run it in the Coverage view.",
};

function verdictBadge({ verdict, coverage, confidence }: Coverage): HTMLElement {
  if (verdict === "optimistic") return badge("bad", "✕ Coverage falls short");
  if (seemsShort(coverage, confidence)) return badge("plain", "Coverage is unsure");
  return badge("good", verdict === "wasteful" ? "✓ Coverage holds, with room to spare" : "✓ Coverage holds");
}

function found(result: Coverage, isWhole: boolean): Child {
  const tests = result.exact ? "of the time" : `of ${exact(result.replications)} simulated programmes`;
  const sentences = [
    `Right ${result.exact ? "" : "in "}${percent(result.coverage, "down")} ${tests}, if your fits are the truth.`,
    result.refused >= MANY_REFUSED && `${percent(result.refused)} had no answer.`,
    !isWhole && `It stopped after ${BUDGET_SECONDS} seconds.`,
  ];
  return [verdictBadge(result), " ", h("br", {}), sentences.filter(Boolean).join(" ")];
}

function words(status: Status<Outcome>): Child {
  if (status.is === "failed") return `Coverage could not be checked. ${withLabels(status.error.message)}`;
  if (status.is !== "done") return "Checking coverage…";
  const outcome = status.result;
  return outcome.is === "checked" ? found(outcome.result, outcome.isWhole) : UNCHECKED[outcome.is];
}

export function verdictLine(check: BackgroundCheck): HTMLElement {
  const text = h("p", { class: "muted", "data-testid": "coverage-verdict" });
  const box: HTMLInputElement = h("input", {
    type: "checkbox",
    checked: check.isOn,
    onchange: () => {
      check.isOn = box.checked;
    },
  });
  const control = h("label", { class: "check muted" }, box, "Check as I work");
  const element = h("div", { class: "verdict-line" }, control, text);
  check.task.subscribe((status) => {
    // Only an outcome shows or hides it, so that the page does not jump at each keystroke.
    if (status.is === "done" || status.is === "failed") element.hidden = check.task.result?.is === "none";
    fill(text, check.isOn || status.is === "done" ? words(status) : UNCHECKED.off);
  });
  return element;
}
