// The Evidence column: how a component's data is entered, and what becomes of it when that changes.

import type { Component, Data, Kind, Study } from "../../../generated/types.js";
import type { Form } from "../../kinds/kind.js";
import { blankData, isBlank, KINDS, kindOf } from "../../kinds/list.js";
import { type Work, withValue } from "../../state/work.js";

const FORMS = Object.entries(KINDS).flatMap(([kind, { forms }]) =>
  forms.map((form) => ({ ...(form as Form), kind: kind as Kind })),
);

const settingOf = (name: string) => `form.of ${name}: chosen`;
const isOffered = (form: Form, study: Study) => form.isOffered?.(study) ?? true;

export function formChoices(study: Study): [string, string][] {
  return FORMS.filter((form) => isOffered(form, study)).map(({ id, label }) => [id, label]);
}

/** Where several forms can show the data, the user's choice is a setting, since the study is the same in each. */
export function formOf({ name, data }: Component, { study, settings }: Work): Form {
  const { forms } = kindOf(data);
  const able = forms.filter((form) => isOffered(form, study) && (form.holds?.(data) ?? true));
  return able.find(({ id }) => id === settings[settingOf(name)]) ?? able[0] ?? forms[0];
}

/** Data that the new form cannot show is set aside, and changing back restores it. */
export function withForm(work: Work, index: number, id: string): Work {
  const [component, form] = [work.study.components[index], FORMS.find((each) => each.id === id)];
  if (!component || !form) return work;
  const { name, data } = component;
  const holds = (held: Data) => held.kind === form.kind && (form.holds?.(held) ?? true);
  const settings = withValue(work.settings, [settingOf(name)], id === KINDS[form.kind].forms[0].id ? undefined : id);
  const study =
    form.unit && !work.study.mission?.unit ? withValue(work.study, ["mission", "unit"], form.unit) : work.study;
  if (holds(data)) return { ...work, study, settings };
  const restored = work.setAside?.filter((entry) => entry.name === name && holds(entry.data)).at(-1);
  const others = work.setAside?.filter((entry) => entry !== restored) ?? [];
  const carried = restored || isBlank(data) ? undefined : KINDS[form.kind].startingFrom?.(data);
  return {
    study: withValue(study, ["components", index, "data"], restored?.data ?? carried ?? blankData(form.kind)),
    settings,
    setAside: isBlank(data) ? others : [...others, { name, data }],
  };
}

/** The settings of the components whose chosen form the study no longer offers, as when a FIT outlasts its hours. */
export function outgrownChoices({ study, settings }: Work): string[] {
  const gone = FORMS.filter((form) => !isOffered(form, study));
  const isOutgrown = ({ name, data }: Component) =>
    gone.some(({ id, kind, holds }) => id === settings[settingOf(name)] && kind === data.kind && holds?.(data));
  return study.components.filter(isOutgrown).map(({ name }) => settingOf(name));
}
