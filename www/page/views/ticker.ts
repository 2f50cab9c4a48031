// Keeps the answer in sight while its card is scrolled away.

import { h } from "../dom.js";

/** It mirrors the card, so it cannot show a number that the card has withdrawn. */
export function ticker(card: HTMLElement): HTMLElement {
  const words = h("div", { hidden: true });
  const mirror = () => {
    const part = card.querySelector<HTMLElement>(".answer-part:not([hidden])");
    words.textContent = part?.dataset.brief ?? "";
    words.dataset.verdict = part?.dataset.verdict ?? "";
  };
  new MutationObserver(mirror).observe(card, {
    subtree: true,
    attributeFilter: ["data-brief", "data-verdict", "hidden"],
  });
  new IntersectionObserver((entries) => {
    words.hidden = entries.at(-1)?.isIntersecting !== false;
  }).observe(card);
  return h("div", { class: "ticker screen-only", "aria-hidden": "true" }, words);
}
