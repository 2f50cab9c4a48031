// Makes, chooses, renames and deletes the study's alternatives.

import type { Alternative } from "../../generated/types.js";
import type { Context } from "../context.js";
import { button, type Child, h } from "../dom.js";
import { designsOf, wholeOf } from "../state/alternatives.js";
import type { Store } from "../state/store.js";
import { withValue } from "../state/work.js";
import { formDialog } from "../views/dialog.js";
import { objectionTo } from "./component-edits.js";
import { field, input } from "./fields.js";

function keep(store: Store, designs: Alternative[], shown: number): void {
  store.editWhole({
    study: wholeOf(designs),
    settings: withValue(store.settings, ["alternative"], shown || undefined),
  });
}

function askName(
  context: Context,
  title: string,
  offered: string,
  others: Alternative[],
  use: (name: string) => void,
): void {
  const box = input(offered, () => {}, {});
  formDialog(context, title, field("Name of the alternative", box), () => {
    const name = box.value.trim();
    const objection = objectionTo(
      name,
      others.map((other) => other.name),
    );
    if (!objection) use(name);
    return objection;
  });
}

export function alternativesBar(context: Context): Child {
  const { store } = context;
  const [designs, { shown }] = [designsOf(store.whole.study), store];
  const others = designs.filter((_, index) => index !== shown);
  const duplicate = () =>
    askName(context, "Duplicate as an alternative", `Alternative ${designs.length}`, designs, (name) =>
      keep(store, [...designsOf(store.whole.study), { name, study: store.study }], designs.length),
    );
  const rename = () =>
    askName(context, "Rename the alternative", designs[shown]?.name ?? "", others, (name) =>
      keep(store, withValue(designsOf(store.whole.study), [shown, "name"], name), shown),
    );
  const remove = () => {
    keep(
      store,
      designsOf(store.whole.study).filter((_, index) => index !== shown),
      0,
    );
    context.notify([
      `Deleted ${designs[shown]?.name}. `,
      button("Bring it back", () => store.undo(), { class: "link" }),
    ]);
  };
  const chips = designs.map(({ name }, index) =>
    button(name, () => store.show(index), { class: "chip", "aria-pressed": String(index === shown) }),
  );
  return h(
    "div",
    { class: "actions", role: "group", "aria-label": "Alternatives" },
    designs.length > 1 && chips,
    button("Duplicate as an alternative…", duplicate, { class: "link" }),
    shown > 0 && [
      button("Rename…", rename, { class: "link", "aria-label": "Rename this alternative" }),
      button("Delete", remove, { class: "link", "data-once": true, "aria-label": "Delete this alternative" }),
    ],
  );
}
