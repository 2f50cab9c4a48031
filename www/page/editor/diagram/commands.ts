// What can be done to the selected blocks. Each command has a button, and most have a key.

import type { Edit, Joint } from "../../../generated/types.js";
import { h } from "../../dom.js";
import { exact } from "../../format.js";
import { copiesOf, describe, isRedundant, pathOf, repeatOf, trail, voteOf } from "../../structure/tree.js";
import { formDialog } from "../../views/dialog.js";
import { newComponent, objectionTo, takenNames } from "../component-edits.js";
import { field, input } from "../fields.js";
import { askCommonCause, askPhases, askStandby } from "./dependence.js";
import type { Session } from "./session.js";

export interface Command {
  label: string;
  key?: string;
  title?: string;
  /** For one that is on or off. */
  isOn?: boolean;
  /** Absent while it does not apply. */
  run?(isByKey: boolean): void;
}

function askVote({ context, selected: [target], attempt }: Session): void {
  const vote = voteOf(target);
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
    vote.place.term.form === "standby" &&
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
    return attempt({ command: "vote", at: pathOf(vote.place), need, size });
  });
}

function askName({ context, tree, selected, attempt }: Session): void {
  const old = selected.length === 1 && tree.definition(selected[0].term) ? selected[0].term.name : undefined;
  const box = input(old, () => {}, { placeholder: selected.length > 1 && "none" });
  formDialog(context, old ? "Rename the block" : "Group and name", field("Name of the block", box), () => {
    const name = box.value.trim();
    const taken = takenNames(context.core, context.store.study);
    const objection = name === old || (!name && selected.length > 1) ? undefined : objectionTo(name, taken);
    const edit: Edit = old
      ? { command: "rename", names: [[old, name]] }
      : { command: "group", blocks: selected.map(pathOf), name: name || undefined };
    return objection ?? attempt(edit);
  });
}

function addingCommands({ context, selected, part, apply }: Session): Command[] {
  const [at, { core, store }] = [pathOf(selected[0]), context];
  const add = (joint: Joint) => (isByKey: boolean) => {
    if (part.name !== undefined && part.unit !== "another")
      return apply({ command: "share", at, joint, name: part.name, number: Number(part.unit) || undefined });
    // A unit that waits needs data with time in it.
    const waits = trail(selected[0]).some(({ parent }) => parent?.term.form === "standby");
    const component =
      part.name === undefined ? newComponent(core, store.study, waits ? "exposure" : "pass-fail") : undefined;
    const name = component?.name ?? part.name ?? "";
    // A new component has no data yet, so the next thing to do is in its row.
    return (
      apply({ command: "add", at, joint, name }, component) &&
      component &&
      !isByKey &&
      context.selection.select(name, "edit")
    );
  };
  const isOne = selected.length === 1;
  return [
    { label: "Add in series", key: "s", run: isOne ? add("series") : undefined },
    { label: "Add in parallel", key: "p", run: isOne ? add("parallel") : undefined },
  ];
}

function movingCommands({ selected, apply, setMoving }: Session, from: number[], copy: number): Command[] {
  const put = (joint: Joint, isBefore: boolean) =>
    selected.length === 1
      ? () => apply({ command: "move", from, copy, at: pathOf(selected[0]), joint, isBefore })
      : undefined;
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
    run: ofOne(() => apply({ command: "copy", at: pathOf(target), joint })),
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
          : () => apply({ command: "delete", blocks: selected.map(pathOf), copy: isOne ? session.copy : undefined }),
    },
    {
      label: "Select several",
      title: "Each block that you then choose joins the selection, as it does with Shift",
      isOn: session.isWidening,
      run: session.toggleWidening,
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
function specialCommands({ tree, selected, copy, apply }: Session): Command[] {
  const [target, at] = [selected[0], pathOf(selected[0])];
  const [repeat, isNamed] = [repeatOf(target), tree.definition(target.term)];
  const group = repeat?.parent?.term;
  const only = (applies: unknown, label: string, title: string, edit: Edit): Command[] =>
    selected.length === 1 && applies ? [{ label, title, run: () => apply(edit) }] : [];
  return [
    ...only(repeat, "Delete all copies", "Their data stays in the table", { command: "delete", blocks: [at] }),
    ...only(
      group?.form === "series" || isRedundant(group),
      "Split one off",
      "Copies change together. This lets one change alone",
      { command: "split", at, copy },
    ),
    ...only(isNamed, "Ungroup", `Drops the name ${describe(target.term)}`, { command: "ungroup", at }),
    ...only(tree.sharesOutside(target), "Make separate", "Its units are no longer those of another place or phase", {
      command: "separate",
      at,
    }),
  ];
}

/** In the three rows that their buttons take. */
export function commandsOf(session: Session): [Command[], Command[], Command[]] {
  if (session.moving) return [[], movingCommands(session, pathOf(session.moving.place), session.moving.copy), []];
  return [
    addingCommands(session),
    blockCommands(session),
    [...dependenceCommands(session), ...specialCommands(session)],
  ];
}
