// Controls bound to the study or its settings.

import { type Attributes, button, type Child, h, newId, select } from "../dom.js";
import type { Store } from "../state/store.js";
import { type Path, pathText, valueAt } from "../state/work.js";

export function input(value: unknown, onType: (text: string) => void, attributes: Attributes): HTMLInputElement {
  const plain = { type: "text", autocomplete: "off", spellcheck: "false", value: String(value ?? "") };
  const element: HTMLInputElement = h("input", { ...plain, ...attributes, oninput: () => onType(element.value) });
  return element;
}

export function textInput(store: Store, path: Path, attributes: Attributes = {}): HTMLInputElement {
  return input(valueAt(store.study, path), (text) => store.set(path, text || undefined, true), {
    "data-path": pathText(path),
    ...attributes,
  });
}

export function choiceInput(
  store: Store,
  path: Path,
  choices: [string, string][],
  attributes: Attributes = {},
): HTMLSelectElement {
  const chosen = String(valueAt(store.study, path) ?? "");
  return select(choices, chosen, (value) => store.set(path, value || undefined), {
    "data-path": pathText(path),
    ...attributes,
  });
}

export function choiceSetting(store: Store, key: string, choices: [string, string][]): HTMLSelectElement {
  return select(choices, String(store.settings[key] ?? ""), (value) => store.choose(key, value || undefined), {
    "data-path": key,
  });
}

export function checkSetting(store: Store, key: string, label: string, byDefault = false): HTMLElement {
  const checked = Boolean(store.settings[key] ?? byDefault);
  const box: HTMLInputElement = h("input", {
    type: "checkbox",
    checked,
    "data-path": key,
    onchange: () => store.choose(key, box.checked),
  });
  return h("label", { class: "check" }, box, label);
}

export function field(label: string, control: HTMLElement, help?: Child, className = ""): HTMLElement {
  control.id = newId();
  return h(
    "div",
    { class: `field ${className}` },
    h("div", { class: "label" }, h("label", { for: control.id }, label), help),
    control,
  );
}

export function importLine(label: string, choose: () => void, hint: string): HTMLElement {
  return h("div", { class: "actions" }, button(label, choose), h("span", { class: "muted" }, hint));
}
