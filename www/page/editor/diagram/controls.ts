// The controls under the diagram: where the selection is, what to add, and the commands.

import type { Study } from "../../../generated/types.js";
import { button, type Child, h, select } from "../../dom.js";
import { counted, shortened } from "../../format.js";
import { enclosing } from "../../structure/selection.js";
import { describe, type Place, type Tree } from "../../structure/tree.js";
import { explain } from "../../terms.js";
import { checkSetting, field } from "../fields.js";
import { type Command, commandsOf } from "./commands.js";
import type { Session } from "./session.js";

export const COLOURED = "diagram.importance";

const MOST_CRUMBS = 6;

export function trailOf({ tree, selected }: Session, choose: (place: Place) => void): Child {
  const places = enclosing(tree, selected[0]).slice(0, selected.length > 1 ? -1 : undefined);
  const crumb = (place: Place, index: number) => {
    const phase =
      place.parent?.term.form === "phases" ? `Phase ${place.parent.term.items.indexOf(place.term) + 1}: ` : "";
    const label = index === 0 ? "System" : phase + shortened(describe(place.term), 30);
    if (selected.length === 1 && index === places.length - 1) return h("strong", {}, label);
    if (index > 0 && index < places.length - MOST_CRUMBS) return index === 1 && "… › ";
    return [button(label, () => choose(place), { class: "link", "aria-label": `Select ${label}` }), " › "];
  };
  return ["Selected: ", places.map(crumb), selected.length > 1 && h("strong", {}, counted(selected.length, "block"))];
}

/** A longer menu is filled only when it is approached, since it is drawn again at every move of the selection. */
const MOST_LISTED_AT_ONCE = 100;

function partMenu(names: string[], chosen: string | undefined, choose: (name?: string) => void): HTMLElement {
  const option = (name: string, index: number) => h("option", { value: index, selected: name === chosen }, name);
  const menu = select([["", "A new component"]], "", (index) => choose(index ? names[Number(index)] : undefined), {
    "data-path": "part to add",
  });
  const list = () => menu.length === 1 && menu.append(...names.map(option));
  if (chosen !== undefined || names.length <= MOST_LISTED_AT_ONCE) list();
  for (const type of ["pointerenter", "pointerdown", "focus"]) menu.addEventListener(type, list);
  return menu;
}

/** It changes `part` in place, and calls `redraw`. */
function partChooser({ components }: Study, tree: Tree, part: Session["part"], redraw: () => void): Child {
  const names = [...components.map(({ name }) => name), ...tree.blocks.keys()];
  if (part.name !== undefined && !names.includes(part.name)) part.name = undefined;
  const menu = partMenu(names, part.name, (name) => {
    Object.assign(part, { name, unit: "another" });
    redraw();
  });
  const isThere = part.name !== undefined && tree.uses.has(part.name);
  const numbers = tree.numbered.get(part.name ?? "")?.slice(0, MOST_LISTED_AT_ONCE);
  const same = numbers?.map((number): [string, string] => [String(number), `the same unit as #${number}`]);
  const units: [string, string][] = [
    ["another", "another unit"],
    ...(same ?? [["same", "the same unit, shared"] as [string, string]]),
  ];
  if (!isThere || !units.some(([unit]) => unit === part.unit)) part.unit = "another";
  return [
    field("Part to add", menu),
    isThere &&
      field(
        "Add it as",
        select(units, part.unit, (unit) => Object.assign(part, { unit }), { "data-path": "unit to add" }),
      ),
  ];
}

function commandButtons(commands: Command[], run: (label: string) => void): Child {
  return commands.map(({ label, key, title, isOn, run: applies }) => {
    const shortcut = key && (key.length === 1 ? key.toUpperCase() : key);
    const tip = [title, shortcut && `Key in the diagram: ${shortcut}`].filter(Boolean).join(". ");
    return button(label, () => run(label), {
      disabled: !applies,
      title: tip,
      "data-once": label.startsWith("Delete"),
      "aria-pressed": isOn?.toString(),
    });
  });
}

export function controlsOf(session: Session, run: (label: string) => void, redraw: () => void): Child {
  const { context, tree, part, moving } = session;
  const [adding, usual, special] = commandsOf(session).map((commands) => commandButtons(commands, run));
  const colouring = h(
    "span",
    { class: "actions" },
    checkSetting(context.store, COLOURED, "Colour by importance"),
    explain("importance"),
  );
  return [
    moving
      ? h("p", { class: "question" }, `Moving ${describe(moving.place.term)}. Select the block that it goes beside.`)
      : h("div", { class: "fields" }, partChooser(context.store.study, tree, part, redraw), adding),
    h("div", { class: "actions commands" }, usual),
    h("div", { class: "actions commands spread" }, h("span", { class: "actions" }, special), colouring),
  ];
}
