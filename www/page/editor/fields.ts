// Controls bound to the study or its settings, and the errors shown beside them.

import type { RelboundError } from "../../api/errors.js";
import { type Attributes, type Child, h, newId, select } from "../dom.js";
import { forPeople } from "../format.js";
import type { Store } from "../state/store.js";
import { type Path, pathText, typedNumber, valueAt } from "../state/work.js";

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

export function numberInput(store: Store, path: Path, attributes: Attributes = {}): HTMLInputElement {
  return input(valueAt(store.study, path), (text) => store.set(path, typedNumber(text), true), {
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

export function numberSetting(store: Store, key: string, attributes: Attributes = {}): HTMLInputElement {
  return input(store.settings[key], (text) => store.choose(key, typedNumber(text), true), {
    "data-path": key,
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
  const box = h("input", { type: "checkbox", checked, "data-path": key, onchange: () => store.choose(key, !checked) });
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

/** The element inside `container` that an error's path names, or the nearest that encloses it. */
function placeOf(container: Element, path: string): HTMLElement | undefined {
  const own = (element: HTMLElement) => element.dataset.path ?? "";
  const encloses = (element: HTMLElement) =>
    path === own(element) || [".", "["].some((next) => path.startsWith(own(element) + next));
  return [...container.querySelectorAll<HTMLElement>("[data-path]")]
    .filter(encloses)
    .sort((a, b) => own(b).length - own(a).length)[0];
}

/** Shows the error at its field, in place of any other. Returns that field. */
export function markError(container: Element, error: RelboundError | undefined): HTMLElement | undefined {
  for (const old of container.querySelectorAll(".field-error")) old.remove();
  for (const old of container.querySelectorAll("[aria-invalid]")) {
    for (const name of ["aria-invalid", "aria-describedby"]) old.removeAttribute(name);
  }
  const place = error && placeOf(container, error.path);
  if (!error || !place) return undefined;
  const message = h("p", { class: "field-error", id: newId() }, forPeople(error.message));
  if (place.matches("input, select, textarea")) {
    place.setAttribute("aria-invalid", "true");
    place.setAttribute("aria-describedby", message.id);
  }
  (place.closest(".fields, .table-box, .component") ?? place).after(message);
  for (let box = place.closest("details"); box; box = box.parentElement?.closest("details") ?? null) box.open = true;
  return place;
}
