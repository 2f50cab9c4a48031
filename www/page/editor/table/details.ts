// What opens under a component's row: its lives, its repairs, and any data that was set aside.

import type { Component } from "../../../generated/types.js";
import type { Context } from "../../context.js";
import { type Attributes, button, type Child, h, select } from "../../dom.js";
import { chooseImport } from "../../imports/choosing.js";
import type { Evidence } from "../../kinds/kind.js";
import { kindOf } from "../../kinds/list.js";
import { type Holder, SET_ASIDE } from "../../state/parts.js";
import { type Path, valueAt } from "../../state/work.js";
import type { Pager } from "../pager.js";
import { repairFields } from "../repairs.js";
import { formChoices, formOf, withForm, withSetAside } from "./forms.js";

function setAsideLine({ store }: Context, path: Path, name: string, entry: Holder): HTMLElement {
  const { id, label } = formOf(entry, store.study);
  const discard = () => {
    const holder = valueAt(store.study, path) as Holder;
    store.set(path, withSetAside(holder, holder[SET_ASIDE]?.filter((other) => other !== entry) ?? []));
  };
  const rows = kindOf(entry.data).details?.summary(entry.data);
  return h(
    "p",
    { class: "muted" },
    `Set aside: ${label}${rows ? `, ${rows}` : ""}. It is kept in this browser, but not in a saved file or a link. `,
    button("Restore", () => store.edit({ study: withForm(store.study, path, id, entry) }), {
      class: "link",
      "aria-label": `Restore the ${label} of ${name}`,
    }),
    button("Discard", discard, { class: "link", "data-once": true, "aria-label": `Discard the ${label} of ${name}` }),
  );
}

/** `path` leads to a component, or to one of its several tests, which can have only some `kinds`. */
export function evidenceAt(
  context: Context,
  path: Path,
  name: string,
  attributes: Attributes,
  kinds?: string[],
): Evidence {
  const { store } = context;
  const holder = valueAt(store.study, path) as Holder;
  const [form, choose] = [
    formOf(holder, store.study),
    (id: string) => store.edit({ study: withForm(store.study, path, id) }),
  ];
  return {
    form,
    menu: select(formChoices(store.study, kinds), form.id, choose, attributes),
    setAside: (holder[SET_ASIDE] ?? []).map((entry) => setAsideLine(context, path, name, entry)),
  };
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
  const rows = details?.editor(data, { context, name, path, pager, redraw, importRows, evidenceAt });
  const { content, evidence } = details?.reading ?? {};
  return [
    rows && h("div", { class: "stack", "data-content": content, "data-evidence": evidence }, rows),
    h("div", { class: "stack", "data-content": "repair" }, repairFields(context, component, index)),
  ];
}
