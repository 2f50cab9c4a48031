// Errors and notes, shown under the field that they are about.

import type { RelboundError } from "../../api/errors.js";
import { type Child, h, newId } from "../dom.js";
import { withLabels } from "../format.js";

/** A row as wide as `line`, to go under it. */
export function rowAcross(line: HTMLTableRowElement, content: Child): HTMLElement {
  return h("tr", {}, h("td", { colspan: line.cells.length, class: "across" }, content));
}

/** Puts it under the field's line, which may be a table's row. Returns what to remove to take it away. */
function placeUnder(field: HTMLElement, remark: HTMLElement): HTMLElement {
  const line = field.closest(".fields, tr") ?? field;
  const placed = line instanceof HTMLTableRowElement ? rowAcross(line, remark) : remark;
  line.after(placed);
  return placed;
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
  for (const old of container.querySelectorAll("[data-error]")) old.remove();
  for (const old of container.querySelectorAll("[aria-invalid]:not([data-objection])")) {
    for (const name of ["aria-invalid", "aria-describedby"]) old.removeAttribute(name);
  }
  const place = error && placeOf(container, error.path);
  // A field that objects to its own text has said it better.
  if (!error || !place || place.hasAttribute("data-objection")) return place;
  const message = h("p", { class: "field-error", id: newId() }, withLabels(error.message));
  if (place.matches("input, select, textarea")) {
    place.setAttribute("aria-invalid", "true");
    place.setAttribute("aria-describedby", message.id);
  }
  placeUnder(place, message).dataset.error = "";
  for (let box = place.closest("details"); box; box = box.parentElement?.closest("details") ?? null) box.open = true;
  return place;
}

const notes = new WeakMap<HTMLElement, HTMLElement>();

/** A field's own note, in place of its last. An objection marks the field as at fault. */
export function noteOn(field: HTMLElement, note?: HTMLElement, isObjection = false): void {
  notes.get(field)?.remove();
  if (field.hasAttribute("data-objection"))
    for (const name of ["data-objection", "aria-invalid", "aria-describedby"]) field.removeAttribute(name);
  if (!note || !field.isConnected) return;
  notes.set(field, placeUnder(field, note));
  note.id = newId();
  note.setAttribute("role", "status");
  if (!isObjection) return;
  field.parentElement
    ?.closest("section, dialog")
    ?.querySelector(`[id="${field.getAttribute("aria-describedby")}"]`)
    ?.closest("[data-error]")
    ?.remove();
  field.setAttribute("data-objection", "");
  field.setAttribute("aria-invalid", "true");
  field.setAttribute("aria-describedby", note.id);
}
