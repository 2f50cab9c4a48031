// What opens under a component's row: its lives, its repairs, and any data that was set aside.

import type { Component } from "../../../generated/types.js";
import type { Context } from "../../context.js";
import { button, type Child, h } from "../../dom.js";
import { chooseImport } from "../../imports/choosing.js";
import { kindOf } from "../../kinds/list.js";
import type { SetAside } from "../../state/work.js";
import type { Pager } from "../pager.js";
import { repairFields } from "../repairs.js";
import { formOf, withForm } from "./forms.js";

function setAsideLine({ store }: Context, entry: SetAside, index: number): HTMLElement {
  const { id, label } = formOf(entry, store.work);
  // The component may have been renamed since this was drawn.
  const current = () => ({ ...entry, name: store.study.components[index]?.name ?? entry.name });
  const others = () =>
    store.work.setAside?.filter(({ name, data }) => name !== current().name || data !== entry.data) ?? [];
  // The last of a form is the one that it restores.
  const restore = () => store.edit(withForm({ ...store.work, setAside: [...others(), current()] }, index, id));
  const rows = kindOf(entry.data).details?.summary(entry.data);
  return h(
    "p",
    { class: "muted" },
    `Set aside: ${label}${rows ? `, ${rows}` : ""}. It is kept in this browser, but not in a saved file or a link. `,
    button("Restore", restore, { class: "link", "aria-label": `Restore the ${label} of ${entry.name}` }),
    button("Discard", () => store.edit({ setAside: others() }), {
      class: "link",
      "aria-label": `Discard the ${label} of ${entry.name}`,
    }),
  );
}

export function setAsideOf(context: Context, { name }: Component, index: number): HTMLElement[] {
  return (context.store.work.setAside ?? [])
    .filter((entry) => entry.name === name)
    .map((entry) => setAsideLine(context, entry, index));
}

export function detailsOf(
  context: Context,
  component: Component,
  index: number,
  pager: Pager,
  redraw: () => void,
): Child {
  const { name, data } = component;
  const [{ details }, path] = [kindOf(data), ["components", index, "data"]];
  const importRows = () => chooseImport(context, { index, ...details?.reading });
  const rows = details?.editor(data, { context, name, path, pager, redraw, importRows });
  const { content, evidence } = details?.reading ?? {};
  return [
    rows && h("div", { class: "stack", "data-content": content, "data-evidence": evidence }, rows),
    h("div", { class: "stack", "data-content": "repair" }, repairFields(context, component, index)),
  ];
}
