// The dialogs for a standby group, a common cause and phases.

import type { Measure } from "../../../generated/types.js";
import type { Context } from "../../context.js";
import { button, type Child, fill, h, select } from "../../dom.js";
import { exact, withUnit } from "../../format.js";
import { hasTime } from "../../kinds/list.js";
import { pathOf, voteOf } from "../../structure/tree.js";
import { formDialog } from "../../views/dialog.js";
import { newComponent } from "../component-edits.js";
import { field } from "../fields.js";
import { type Entered, numberBox } from "../numbers.js";
import type { Session } from "./session.js";

const USUAL = { beta: 0.1, dormancy: 0.1, switch: 0.99 };
/** Of more components than this, only the selected ones and their group are offered. */
const MOST_OFFERED = 60;

/** A number that a dialog holds until OK. It is NaN while its text has not been read. */
function entry(context: Context, label: string, first: number | undefined, measure: Measure, isFixed = false) {
  let value: Entered = first;
  const binding = { get: () => value, set: (entered: Entered) => (value = entered) };
  const element = field(label, numberBox(context, binding, measure, { readonly: isFixed }));
  return { element, value: () => (typeof value === "number" ? value : Number.NaN) };
}

const isShare = (value: number) => value >= 0 && value <= 1;
const row = (...fields: Child[]) => h("div", { class: "fields" }, fields);
const about = (words: string) => h("p", { class: "muted" }, words);

export function askStandby({ context, tree, selected: [target], attempt }: Session): void {
  const [vote, { study }] = [voteOf(target), context.store];
  const { dormancy = [0], switch: chance = 1, switchComponent } = vote.place.term.standby ?? {};
  const isListed = dormancy.length > 1;
  const need = entry(context, "Running (k)", vote.need < vote.size ? vote.need : Math.max(1, vote.size - 1), "count");
  const size = entry(context, "Out of (n)", vote.isAlike ? Math.max(2, vote.size) : vote.size, "count", !vote.isAlike);
  const ageing = entry(
    context,
    "Dormancy",
    isListed || dormancy[0] === 0 ? USUAL.dormancy : dormancy[0],
    "probability",
  );
  const known = entry(context, "Chance that it works", chance < 1 ? chance : USUAL.switch, "probability");
  const switches = study.components
    .filter((part) => !hasTime(part) && !tree.uses.has(part.name))
    .map(({ name }) => name);
  const chosen = {
    spares: isListed ? "listed" : ({ 0: "cold", 1: "hot" }[String(dormancy[0])] ?? "warm"),
    switch: switchComponent ? `part ${switchComponent.name}` : chance < 1 ? "known" : "perfect",
  };
  const choose = (changes: Partial<typeof chosen>) => {
    Object.assign(chosen, changes);
    [ageing.element.hidden, known.element.hidden] = [chosen.spares !== "warm", chosen.switch !== "known"];
  };
  const kinds: [string, string][] = [
    ["cold", "Cold: do not age"],
    ["warm", "Warm: age slowly"],
    ["hot", "Hot: age as if running"],
    ...(isListed ? [["listed", "Each as in the text"] as [string, string]] : []),
  ];
  const switchovers: [string, string][] = [
    ["perfect", "Never fails"],
    ["known", "Has a known chance"],
    ["new", "Is a new component"],
    ...[...new Set([...switches, ...(switchComponent ? [switchComponent.name] : [])])].map((name): [string, string] => [
      `part ${name}`,
      `Is ${name}`,
    ]),
  ];
  const body = [
    row(need.element, size.element),
    row(
      field(
        "Waiting spares",
        select(kinds, chosen.spares, (spares) => choose({ spares })),
        undefined,
        "wide",
      ),
      ageing.element,
    ),
    row(
      field(
        "The switch",
        select(switchovers, chosen.switch, (value) => choose({ switch: value })),
        undefined,
        "wide",
      ),
      known.element,
    ),
    about(
      "The first k run, and the rest wait in the order drawn. A warm spare ages at the dormancy times the running pace. One failed switchover stops the group.",
    ),
  ];
  choose({});
  const box = formDialog(context, "Standby", body, () => {
    const [k, n] = [need.value(), size.value()];
    const dormancies = { cold: [0], warm: [ageing.value()], hot: [1] }[chosen.spares] ?? dormancy;
    const component = chosen.switch === "new" ? newComponent(context.core, study, "pass-fail", "switch") : undefined;
    const switchover =
      { perfect: 1, known: known.value() }[chosen.switch] ?? component?.name ?? chosen.switch.slice("part ".length);
    if (!(Number.isInteger(k) && Number.isInteger(n) && k >= 1 && k < n))
      return "Enter whole numbers, with k at least 1 and less than n.";
    if (!dormancies.every(isShare)) return "Enter a dormancy from 0 to 1.";
    if (typeof switchover === "number" && !isShare(switchover)) return "Enter a chance from 0 to 1.";
    const standby = {
      dormancy: dormancies,
      ...(typeof switchover === "number" ? { switch: switchover } : { switchComponent: switchover }),
    };
    const refusal = attempt({ command: "vote", at: pathOf(vote.place), need: k, size: n, standby }, component);
    if (refusal || !component) return refusal;
    // A new switch has no data yet, so the next thing to do is in its row. An open dialog would keep the focus.
    box.close();
    context.selection.select(component.name, "edit");
    return undefined;
  });
}

export function askCommonCause({ context, tree, selected, attempt }: Session): void {
  const inside = new Set(
    selected.flatMap(({ term }) => [...tree.namesUnder(term)]).filter((name) => !tree.blocks.has(name)),
  );
  const old = [...inside].map((name) => tree.groupOf(name)).find(Boolean);
  const members = new Set(old?.members.map(({ name }) => name) ?? inside);
  const all = context.store.study.components.map(({ name }) => name).filter((name) => tree.uses.has(name));
  const offered = [...new Set([...(all.length > MOST_OFFERED ? inside : all), ...members])];
  const tickBox = (name: string) => {
    const isTaken = ![undefined, old].includes(tree.groupOf(name));
    const box = h("input", {
      type: "checkbox",
      checked: members.has(name),
      disabled: isTaken,
      onchange: () => members.delete(name) || members.add(name),
    });
    return h("label", { class: isTaken ? "check muted" : "check" }, box, isTaken ? `${name} (in another group)` : name);
  };
  const beta = entry(context, "Beta", old?.beta ?? USUAL.beta, "probability");
  const alphas = (old?.alpha ?? [0.95, 0.05]).map((value, index) =>
    entry(context, `Alpha ${index + 1}`, value, "probability"),
  );
  const [values, explanation] = [row(), about("")];
  let model = old?.alpha ? "alpha" : "beta";
  const resize = (label: string, change: () => unknown, disabled: boolean) =>
    button(label, () => [change(), choose(model)], { disabled });
  const choose = (value: string) => {
    model = value;
    const more = resize(
      "More units",
      () => alphas.push(entry(context, `Alpha ${alphas.length + 1}`, 0, "probability")),
      alphas.length >= 8,
    );
    fill(
      values,
      model === "beta"
        ? beta.element
        : [alphas.map(({ element }) => element), more, resize("Fewer", () => alphas.pop(), alphas.length <= 2)],
    );
    explanation.textContent = `${
      model === "beta"
        ? "Beta is the share of a unit's failures that take all the group's units with it."
        : "Alpha j is the share of the failure events that take exactly j units. Give one for each unit in the group, copies included."
    } A component's data gives its chance of failing from any cause. Untick all the components to remove the group.`;
  };
  const models: [string, string][] = [
    ["beta", "Beta factor"],
    ["alpha", "Alpha factors"],
  ];
  const body = [
    h("fieldset", { class: "checks" }, h("legend", {}, "All units of"), offered.map(tickBox)),
    row(field("Model", select(models, model, choose), undefined, "wide")),
    values,
    explanation,
  ];
  choose(model);
  formDialog(context, "Common cause", body, () => {
    const factors = (model === "beta" ? [beta] : alphas).map(({ value }) => value());
    if (members.size > 0 && !factors.every(isShare)) return "Enter each factor as a number from 0 to 1.";
    const names = offered.filter((name) => members.has(name));
    const stated = model === "beta" ? { beta: factors[0] } : { alpha: factors };
    return attempt({
      command: "commonCause",
      group: old && tree.groups.indexOf(old),
      members: names,
      ...(names.length > 0 && stated),
    });
  });
}

export function askPhases({ context, tree, attempt }: Session): void {
  const { mission } = context.store.study;
  const half = typeof mission?.time === "number" ? mission.time / 2 : undefined;
  const phaseOf = (duration: number | undefined, like: number) => ({ like, ...entry(context, "", duration, "time") });
  const phases = tree.phases?.term.numbers.map(phaseOf) ?? [phaseOf(half, 0), phaseOf(half, 0)];
  const [list, total] = [h("div", { class: "stack" }), h("p", { role: "status" })];
  const sum = () => {
    const time = phases.reduce((sum, { value }) => sum + value(), 0);
    total.textContent =
      time > 0 ? `The mission time will be ${withUnit(exact(Number(time.toPrecision(15))), mission)}.` : "";
  };
  const draw = () => {
    const rows = phases.map(({ element, like }, index) => {
      const act = (label: string, change: () => unknown, disabled = false) =>
        button(
          label,
          () => [change(), draw(), list.querySelectorAll("input")[Math.min(index + 1, phases.length - 1)]?.focus()],
          { disabled, "data-once": label === "Remove", "aria-label": `${label}: phase ${index + 1}` },
        );
      fill(element.querySelector("label") ?? element, `Phase ${index + 1} lasts`);
      return row(
        element,
        act("Add after", () => phases.splice(index + 1, 0, phaseOf(undefined, like))),
        act("Remove", () => phases.splice(index, 1), phases.length === 1),
      );
    });
    fill(list, rows);
    sum();
  };
  list.addEventListener("input", sum);
  draw();
  const words =
    "A new phase starts with the units and structure of the one before it. Change each in its own diagram. A unit ages throughout the mission, and once it fails it stays failed.";
  formDialog(context, "Phases", [list, total, about(words)], () => {
    const written = phases.map(({ like, value }) => ({ like, duration: value() }));
    if (!written.every(({ duration }) => duration > 0)) return "Enter a duration above 0 for each phase.";
    return attempt({ command: "phases", phases: written });
  });
}
