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

/** Asks for a few values. `submit` gives its objection, or nothing once it has acted. */
export function formDialog(
  context: Context,
  title: string,
  body: Child,
  submit: () => string | undefined,
): HTMLDialogElement {
  const objection = h("p", { class: "refusal", role: "alert" });
  const accept = () => {
    objection.textContent = submit() ?? "";
    if (!objection.textContent) box.close();
  };
  const box = dialog(context, title, [
    body,
    objection,
    h("div", { class: "actions" }, button("OK", accept, { class: "primary" })),
  ]);
  box.classList.add("narrow");
  // A sandboxed frame may not submit a form, so Enter is handled here.
  box.addEventListener("keydown", (event) => {
    if (event.key !== "Enter" || event.isComposing || !(event.target instanceof HTMLInputElement)) return;
    event.preventDefault();
    accept();
  });
  const first = box.querySelector("input");
  first?.focus();
  first?.select();
  return box;
}
