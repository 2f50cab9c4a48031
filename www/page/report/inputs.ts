// What a report says of the study itself: its inputs, their sources, and what they assume.

import type { Relbound } from "../../api/index.js";
import type { Component, RepairData, Source, Study } from "../../generated/types.js";
import { evidenceText } from "../delivery/summary.js";
import { type Child, h } from "../dom.js";
import { counted, exact, level, withUnit } from "../format.js";
import { MOST_LISTED_ROWS } from "../kinds/kind.js";
import { KINDS, kindOf } from "../kinds/list.js";
import { isAllKnown } from "../state/questions.js";
import { sourceTitle } from "../state/sources.js";
import { hasFeature } from "../structure/text.js";
import { HIGHER_TESTS, testGrid } from "../views/levels.js";
import { facts } from "../views/parts.js";
import { plainTable } from "../views/table.js";

const MOST_NAMES = 12;

export function assumptions(core: Relbound, study: Study): string[] {
  const { components } = study;
  const byKind = Object.keys(KINDS).flatMap((kind) => components.filter(({ data }) => data.kind === kind));
  return [
    hasFeature(core, study, "common")
      ? "Units fail independently but for the common causes stated, whose factors are taken as certain. The data gives a unit's chance of failing from any cause, and represents the units and conditions in service."
      : "Units fail independently of each other, with no common cause, and the data represents the units and conditions in service.",
    hasFeature(core, study, "standby")
      ? "The structure is as drawn, and nothing is repaired before the system fails. Spares in a standby group wait in order, ageing at their dormancy; other redundant units run from the start. A spare that fails while waiting is skipped, and one failed switchover stops its group."
      : "The structure is as drawn. Redundant units all run from the start, and nothing is repaired before the system fails.",
    ...(hasFeature(core, study, "phases")
      ? [
          "Every unit ages at the same pace in every phase, whether or not that phase needs it, and one that fails stays failed.",
        ]
      : []),
    ...new Set(byKind.flatMap(({ data }) => kindOf(data).assumptions(data))),
    ...(study.tests?.length
      ? [
          "Each trial of an assembly or of the system stands for one whole mission, and is not also counted under a component. A block fails only through its parts.",
        ]
      : []),
    ...(components.some(({ repair }) => repair)
      ? ["For availability, each unit is repaired on its own as soon as it fails, with no wait for people or spares."]
      : []),
  ];
}

function repairText({ model, times, count, mean, sd }: RepairData): string {
  const listed =
    times &&
    `${times.slice(0, MOST_LISTED_ROWS).join(", ")}${times.length > MOST_LISTED_ROWS ? `, … (${exact(times.length)} in all)` : ""}`;
  const summary = `${count === undefined ? "known" : `${count} repairs,`} mean ${mean}${sd === undefined ? "" : `, standard deviation ${sd}`}`;
  return `${listed ?? summary}${model ? ` (${model})` : ""}`;
}

export function componentTable(title: string, components: Component[], study: Study): Child {
  const hasRepairs = components.some(({ repair }) => repair);
  const rows = components.map(({ name, data, repair }) => [
    name,
    evidenceText(data, study),
    ...(hasRepairs ? [repair ? repairText(repair) : ""] : []),
  ]);
  return plainTable(
    title,
    { heads: ["Component", "Evidence", ...(hasRepairs ? ["Repair times"] : [])], rows, isText: true },
    rows.length,
  );
}

export function testTable(study: Study): Child {
  return study.tests?.length ? plainTable(HIGHER_TESTS, testGrid(study), study.tests.length) : undefined;
}

export function requirements(study: Study): Child {
  const { mission, confidence = 0.9, goal, meanLifeGoal } = study;
  return facts(
    mission?.time !== undefined && ["Mission", withUnit(exact(mission.time), mission)],
    !isAllKnown(study) && ["Confidence, one-sided", level(confidence)],
    goal !== undefined && ["Reliability goal", exact(goal)],
    meanLifeGoal !== undefined && ["Mean life goal", withUnit(exact(meanLifeGoal), mission)],
  );
}

export function sourceBlock(source: Source): Child {
  const { components, repairs, unit, notes = [], caveats = [] } = source;
  const gave = (what: string, names?: string[]) =>
    names &&
    `It gave the ${what} of ${names.length > MOST_NAMES ? counted(names.length, "component") : names.join(", ")}.`;
  const lines = [
    gave("evidence", components),
    gave("repair data", repairs),
    unit && `Its times are in ${unit}.`,
    ...caveats,
    ...notes,
  ];
  return h(
    "div",
    { class: "block" },
    h("h3", {}, sourceTitle(source)),
    h(
      "ul",
      {},
      lines.map((line) => line && h("li", {}, line)),
    ),
  );
}
