// What can be done to the selected blocks. Each command has a button, and most have a key.

import { h } from "../../dom.js";
import { exact } from "../../format.js";
import { added, copied, type Joint, joins, separated, split, voteOf } from "../../structure/adding.js";
import { deleted, deletedOne, grouped, moved, renamed, ungrouped } from "../../structure/arranging.js";
import type { Edited } from "../../structure/splices.js";
import { copiesOf, describe, type Place, repeatOf } from "../../structure/tree.js";
import { sharesOutside } from "../../structure/units.js";
import { formDialog } from "../../views/dialog.js";
import { withBlockRenamed } from "../block-tests.js";
import { newComponent, objectionTo, takenNames } from "../component-edits.js";
import { field, input } from "../fields.js";
import { askCommonCause, askPhases, askStandby } from "./dependence.js";
import type { Session } from "./session.js";

export interface Command {
  label: string;
  key?: string;
  title?: string;
  /** Absent while it does not apply. */
  run?(isByKey: boolean): void;
}

function askVote({ context, tree, selected: [target], apply }: Session): void {
  const vote = voteOf(tree, target);
  const [needBox, sizeBox] = [
    input(vote.need, () => {}, { inputmode: "numeric" }),
    input(vote.size, () => {}, { inputmode: "numeric", readonly: !vote.isAlike }),
  ];
  const about = vote.isAlike
    ? "The n are separate units of the selected block, all running, and share its test data."
    : "The n are the branches of the selected group. Add or delete a branch to change their number.";
  const body = [
    h("div", { class: "fields" }, field("Needed (k)", needBox), field("Out of (n)", sizeBox)),
    h("p", { class: "muted" }, about),
    vote.group?.form === "standby" &&
      h(
        "p",
        { class: "question" },
        "Its spares will run from the start, with no switch. To keep them waiting, choose Standby… instead.",
      ),
  ];
  formDialog(context, "k out of n", body, () => {
    const [need = 0, size = 0] = [needBox, sizeBox].map(({ value }) =>
      /^\s*\d{1,9}\s*$/.test(value) ? Number(value) : 0,
    );
    if (need < 1 || need > size) return "Enter whole numbers, with k at least 1 and no more than n.";
    apply(() => vote.edited(need, size));
    return undefined;
  });
}

function askName({ context, tree, selected, apply }: Session): void {
  const old = selected.length === 1 && tree.definition(selected[0].term) ? selected[0].term.name : undefined;
  const box = input(old, () => {}, { placeholder: selected.length > 1 && "none" });
  formDialog(context, old ? "Rename the block" : "Group and name", field("Name of the block", box), () => {
    const name = box.value.trim();
    const taken = [...takenNames(context.store.study, tree)];
    const objection = name === old || (!name && selected.length > 1) ? undefined : objectionTo(name, taken);
    const edit = () => (old ? { text: renamed(tree, new Map([[old, name]])) } : grouped(tree, selected, name));
    const { store } = context;
    if (!objection && apply(edit) && old && store.study.tests)
      store.amend({ study: { ...store.study, tests: withBlockRenamed(store.study.tests, old, name) } });
    return objection;
  });
}

function addingCommands({ context, tree, selected, part, apply }: Session): Command[] {
  const add = (joint: Joint) => (isByKey: boolean) => {
    const component = part.name === undefined ? newComponent(context.store.study, tree) : undefined;
    const name = component?.name ?? part.name ?? "";
    // A new component has no data yet, so the next thing to do is in its row.
    if (apply(() => added(tree, selected[0], joint, name, part.isSameUnit), component) && component && !isByKey)
      context.selection.select(name, "edit");
  };
  const isOne = selected.length === 1;
  return [
    { label: "Add in series", key: "s", run: isOne ? add("series") : undefined },
    { label: "Add in parallel", key: "p", run: isOne ? add("parallel") : undefined },
  ];
}

function movingCommands({ tree, selected, apply, setMoving }: Session, source: Place): Command[] {
  const put = (joint: Joint, isBefore: boolean) =>
    selected.length === 1 ? () => void apply(() => moved(tree, source, selected[0], joint, isBefore)) : undefined;
  return [
    { label: "Put before", key: "b", run: put("series", true) },
    { label: "Put after", key: "a", run: put("series", false) },
    { label: "Put in parallel", key: "p", run: put("parallel", false) },
    { label: "Cancel the move", key: "Escape", run: () => setMoving() },
  ];
}

function blockCommands(session: Session): Command[] {
  const { tree, selected, apply, setMoving } = session;
  const [target] = selected;
  const [isOne, repeat] = [selected.length === 1, selected.length === 1 ? repeatOf(target) : undefined];
  const ofOne = (run: () => unknown, applies = true) => (isOne && applies && !tree.isMission(target) ? run : undefined);
  const copy = (joint: Joint, key: string) => ({
    label: `Copy in ${joint}`,
    key,
    title: "More units of the same parts, which share their test data",
    run: ofOne(() => apply(() => copied(tree, target, joint))),
  });
  const [isNamed, isWhole] = [isOne && tree.definition(target.term), target.key === tree.selectable(tree.root).key];
  return [
    copy("series", "d"),
    copy("parallel", "c"),
    { label: "k of n…", key: "k", run: ofOne(() => askVote(session)) },
    { label: isNamed ? "Rename…" : "Group and name…", key: "g", run: () => askName(session) },
    { label: "Move", key: "m", title: "Or drag it", run: ofOne(() => setMoving(target), !isWhole) },
    {
      label: repeat ? `Delete one of ${exact(copiesOf(repeat.term))}` : "Delete",
      key: "Delete",
      title: "From the diagram. Its data stays in the table",
      run:
        isWhole && !repeat
          ? undefined
          : () => apply(() => (isOne ? deletedOne(tree, target) : deleted(tree, selected))),
    },
  ];
}

function dependenceCommands(session: Session): Command[] {
  const { tree, selected } = session;
  const isBlock = selected.length === 1 && !tree.isMission(selected[0]);
  return [
    { label: "Standby…", key: "w", title: "Spares that wait", run: isBlock ? () => askStandby(session) : undefined },
    {
      label: "Common cause…",
      key: "o",
      title: "One cause that fails several units",
      run: () => askCommonCause(session),
    },
    { label: "Phases…", key: "f", title: "A structure for each part of the mission", run: () => askPhases(session) },
  ];
}

/** Those that few blocks have, and that are shown only then. */
function specialCommands({ tree, selected, apply }: Session): Command[] {
  const [target] = selected;
  const [repeat, isNamed] = [repeatOf(target), tree.definition(target.term)];
  const group = repeat?.parent?.term;
  const only = (applies: unknown, label: string, title: string, edit: () => Edited): Command[] =>
    selected.length === 1 && applies ? [{ label, title, run: () => apply(edit) }] : [];
  return [
    ...only(repeat, "Delete all copies", "Their data stays in the table", () => deleted(tree, selected)),
    ...only(
      joins(group, "series") || joins(group, "parallel"),
      "Split one off",
      "Copies change together. This lets one change alone",
      () => split(tree, repeat ?? target),
    ),
    ...only(isNamed, "Ungroup", `Drops the name ${describe(target.term)}`, () => ungrouped(tree, target)),
    ...only(sharesOutside(tree, target), "Make separate", "Its units are no longer shared with other places", () =>
      separated(tree, target),
    ),
  ];
}

/** In the three rows that their buttons take. */
export function commandsOf(session: Session): [Command[], Command[], Command[]] {
  if (session.moving) return [[], movingCommands(session, session.moving), []];
  return [
    addingCommands(session),
    blockCommands(session),
    [...dependenceCommands(session), ...specialCommands(session)],
  ];
}
