import type { Context } from "../context.js";
import { button, type Child, h, newId } from "../dom.js";

/** A modal dialog, which leaves the page when closed. */
export function dialog({ root }: Context, title: string, body: Child): HTMLDialogElement {
  const id = newId();
  const heading = h(
    "div",
    { class: "heading spread" },
    h("h2", { id }, title),
    button("Close", () => box.close()),
  );
  const box: HTMLDialogElement = h(
    "dialog",
    { "aria-labelledby": id, onclose: () => box.remove() },
    h("div", { class: "stack" }, heading, body),
  );
  root.append(box);
  box.showModal();
  return box;
}
