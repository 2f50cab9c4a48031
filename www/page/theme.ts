// Light or dark.

import { button } from "./dom.js";

const KEY = "relbound:theme";
/** For as long as the page lasts, where the browser will not store it. */
let chosenNow: string | null = null;

/** Follows the system's setting until a theme is chosen. */
export function followTheme(root: HTMLElement, chosen: () => string | null): () => void {
  const dark = matchMedia("(prefers-color-scheme: dark)");
  const apply = () => {
    root.dataset.theme = chosen() ?? (dark.matches ? "dark" : "light");
  };
  dark.addEventListener("change", apply);
  apply();
  return apply;
}

export function storedTheme(): string | null {
  try {
    return chosenNow ?? localStorage.getItem(KEY);
  } catch {
    return null;
  }
}

export function themeButton(root: HTMLElement): HTMLElement {
  const flip = () => {
    chosenNow = root.dataset.theme === "dark" ? "light" : "dark";
    root.dataset.theme = chosenNow;
    try {
      localStorage.setItem(KEY, chosenNow);
    } catch {
      // A sandbox has no storage.
    }
  };
  return button("◐", flip, { "aria-label": "Switch between light and dark", title: "Light or dark" });
}
