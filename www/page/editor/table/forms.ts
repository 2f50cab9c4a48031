// How a part's or a test's data is entered, and what becomes of it when that changes. Data is moved and never copied, so that
// none is lost, and none that was corrected can come back.

import type { Data, Kind, Study } from "../../../generated/types.js";
import type { Form } from "../../kinds/kind.js";
import { blankData, isBlank, KINDS, kindOf } from "../../kinds/list.js";
import { type Holder, SET_ASIDE } from "../../state/parts.js";
import { type Path, valueAt, withValue } from "../../state/work.js";

type KindForm = Form & { kind: Kind };

const FORMS = Object.entries(KINDS).flatMap(([kind, { forms }]) =>
  forms.map((form): KindForm => ({ ...(form as Form), kind: kind as Kind })),
);

const isOffered = (form: Form, study: Study) => form.isOffered?.(study) ?? true;
const holds = (form: KindForm, data: Data) => data.kind === form.kind && (form.holds?.(data) ?? true);

/** With `kinds`, only those that one of several tests can have. */
export function formChoices(study: Study, kinds?: string[]): [string, string][] {
  const isListed = (form: KindForm) => (kinds ? kinds.includes(form.kind) && !form.isOffered : isOffered(form, study));
  return FORMS.filter(isListed).map(({ id, label }) => [id, label]);
}

export function formOf({ data, enteredAs }: Holder, study: Study): Form {
  const { forms } = kindOf(data);
  const able = forms.filter((form) => isOffered(form, study) && (form.holds?.(data) ?? true));
  return able.find(({ id }) => id === enteredAs) ?? able[0] ?? forms[0];
}

/** The form is stored only where the data alone would be shown in another. */
export function enteredIn<Own extends Holder>(holder: Own, { id }: Form): Own {
  const isUsual = FORMS.find((form) => holds(form, holder.data))?.id === id;
  return withValue(holder, ["enteredAs"], isUsual ? undefined : id);
}

export function withSetAside<Own extends Holder>({ [SET_ASIDE]: _, ...holder }: Own, entries: Holder[]): Own {
  return (entries.length > 0 ? { ...holder, [SET_ASIDE]: entries } : holder) as Own;
}

/** The data for the form, and what is then set aside. `entries` are what was, and last the data that is shown. */
function exchanged(form: KindForm, entries: Holder[]): [Data, Holder[]] {
  const [shown, { wrapping }] = [entries.at(-1), kindOf(form)];
  const without = (...taken: (Holder | undefined)[]) => entries.filter((entry) => !taken.includes(entry));
  const own = entries.filter(({ data }) => holds(form, data)).at(-1);
  const joined = shown && !isBlank(shown.data) && wrapping?.taking(own?.data, shown.data);
  if (joined) return [joined, without(own, shown)];
  for (const entry of [...entries].reverse()) {
    if (entry === own) return [own.data, without(own)];
    const [data, rest] =
      kindOf(entry.data).wrapping?.giving(entry.data, (inner) => holds(form, inner) && !isBlank(inner)) ?? [];
    if (data) return [data, [...without(entry), ...(rest ? [{ data: rest }] : [])]];
  }
  return [blankData(form.kind), entries];
}

function changed<Own extends Holder>(holder: Own, form: KindForm, wanted?: Holder): Own {
  if (!wanted && holds(form, holder.data)) return enteredIn(holder, form);
  const { data: shown, enteredAs, [SET_ASIDE]: old = [] } = holder;
  const entries = [...old.filter((entry) => entry !== wanted), { data: shown, enteredAs }];
  const isSwap = wanted && (holds(form, shown) || !kindOf(form).wrapping);
  const [data, rest] = isSwap
    ? [wanted.data, entries]
    : exchanged(form, wanted ? [...entries.slice(0, -1), wanted, ...entries.slice(-1)] : entries);
  return enteredIn(
    withSetAside(
      { ...holder, data },
      rest.filter((entry) => !isBlank(entry.data)),
    ),
    form,
  );
}

/**
 * `path` leads to a component, or to one of its several tests. Data that the new form cannot show is set aside, and changing back
 * restores it; or the entry that is `wanted`.
 */
export function withForm(study: Study, path: Path, id: string, wanted?: Holder): Study {
  const [holder, form] = [valueAt(study, path) as Holder | undefined, FORMS.find((each) => each.id === id)];
  if (!holder || !form) return study;
  const withUnit = form.unit && !study.mission?.unit ? withValue(study, ["mission", "unit"], form.unit) : study;
  return withValue(withUnit, path, changed(holder, form, wanted));
}

/** Whether the study no longer offers the form that its data was entered in, as when a FIT outlasts its hours. */
export function isOutgrown({ data, enteredAs }: Holder, study: Study): boolean {
  return (
    enteredAs !== undefined &&
    FORMS.some((form) => form.id === enteredAs && holds(form, data) && !isOffered(form, study))
  );
}
