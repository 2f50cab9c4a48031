// Work as the autosave stores it, which alone has the data that was set aside; and work that an earlier release stored.

import type { Data, Study } from "../../generated/types.js";
import { withDesigns } from "./alternatives.js";
import { isData, isDraft, isSettings } from "./draft.js";
import { type Holder, SET_ASIDE } from "./parts.js";
import { isRecord, versioned, type Work } from "./work.js";

const VERSION = 2;

/** Changes every component of every design, and every one of a component's several tests. It takes any JSON. */
function eachHolder(value: unknown, change: (holder: Record<PropertyKey, unknown>) => unknown): unknown {
  if (Array.isArray(value)) return value.map((item) => eachHolder(item, change));
  if (!isRecord(value)) return value;
  const keys = ["alternatives", "study", "components", "data", "tests"].filter((key) => key in value);
  const copy = { ...value, ...Object.fromEntries(keys.map((key) => [key, eachHolder(value[key], change)])) };
  return "data" in copy ? change(copy) : copy;
}

const written = (value: unknown): unknown =>
  eachHolder(value, (holder) => ({ ...holder, setAside: written(holder[SET_ASIDE]) }));

const read = (value: unknown): unknown =>
  eachHolder(value, ({ setAside, ...holder }) => {
    const entries = Array.isArray(setAside) ? (read(setAside) as unknown[]) : [];
    const kept = entries.filter((entry) => isRecord(entry) && isData(entry.data));
    return kept.length > 0 ? { ...holder, [SET_ASIDE]: kept } : holder;
  });

export function storedText({ study, settings }: Work, savedAt?: number): string {
  return JSON.stringify({ version: VERSION, savedAt, study: written(versioned(study)), settings });
}

/** Version 1 kept one list by name, which every design showed. */
function withListedData(whole: Study, list: unknown): Study {
  const entries = (Array.isArray(list) ? list : []).filter((entry) => isRecord(entry) && isData(entry.data));
  const withOwn = <Part extends Holder & { name: string }>(part: Part): Part => {
    const own = entries.filter(({ name }) => name === part.name).map(({ data }: { data: Data }) => ({ data }));
    return own.length > 0 ? { ...part, [SET_ASIDE]: own } : part;
  };
  return withDesigns(whole, (studies) =>
    studies.map((study) => ({ ...study, components: study.components.map(withOwn) })),
  );
}

/** Nothing if it is damaged, or from a newer release. */
export function storedWork({ version, study: stored, settings, setAside }: Record<string, unknown>): Work | undefined {
  const study = version === VERSION ? read(stored) : stored;
  if ((version !== 1 && version !== VERSION) || !isDraft(study) || !isSettings(settings)) return undefined;
  return migrated({ study: version === 1 ? withListedData(study, setAside) : study, settings });
}

/** Up to format 2, the form in which a part's data was entered was a setting under its name. */
export function migrated({ study: whole, settings }: Work): Work {
  const others = Object.entries(settings).filter(([key]) => !key.startsWith("form.of "));
  if (others.length === Object.keys(settings).length) return { study: whole, settings };
  const withForms = (study: Study) => {
    const components = study.components.map((part) => {
      const enteredAs = settings[`form.of ${part.name}: chosen`];
      return typeof enteredAs === "string" ? { ...part, enteredAs } : part;
    });
    return { ...study, components };
  };
  return {
    study: withDesigns(whole, (studies) => studies.map(withForms)),
    settings: Object.fromEntries(others),
  };
}
