// Whether stored or opened JSON has a shape that the editor can show.

import type { Study } from "../../generated/types.js";
import { KINDS } from "../kinds/list.js";
import { areValues, type Check, fits, isDataOf, isName, isText, listOf, optional } from "./shapes.js";
import type { Settings } from "./work.js";

export const isData: Check = isDataOf(KINDS);

/** Whether the editor can show this as a study, though its values may be wrong. */
export function isDraft(study: unknown, isAlternative = false): study is Study {
  const isDesign = (design: unknown) => fits(design, { name: isName, study: (own) => isDraft(own, true) });
  const isRepair = optional((repair) => fits(repair, { times: areValues }));
  const isComponent = (component: unknown) => fits(component, { name: isName, data: isData, repair: isRepair });
  const mission = (value: unknown) => value === undefined || fits(value, { unit: isText });
  const version = (value: unknown) => [undefined, 1, 2, 3].includes(value as number);
  const texts = optional(listOf(isName));
  const isSource = (source: unknown) =>
    fits(source, {
      name: isName,
      components: texts,
      repairs: texts,
      notes: texts,
      caveats: texts,
    });
  return fits(study, {
    version,
    title: isText,
    notes: isText,
    system: isText,
    mission,
    components: listOf(isComponent),
    tests: optional(listOf((test) => fits(test, { of: isText, data: isData }))),
    sources: optional(listOf(isSource)),
    alternatives: (designs) => designs === undefined || (!isAlternative && listOf(isDesign)(designs)),
  });
}

export function isSettings(settings: unknown): settings is Settings {
  return fits(settings);
}
