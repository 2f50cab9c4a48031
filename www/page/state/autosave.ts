// Keeps edited work in the browser. Each opened study gets an entry of its own, and a tab writes only to its own entries.

import { rowCount } from "../kinds/list.js";
import { designsOf } from "./alternatives.js";
import { type Holder, SET_ASIDE } from "./parts.js";
import type { Store } from "./store.js";
import { storedText, storedWork } from "./stored.js";
import { isRecord, type Work } from "./work.js";

const PREFIX = "relbound:work:";
const DELAY_MS = 300;
/** Browsers hold about five million characters in all, and a row takes over thirty. */
const MOST_ROWS = 150_000;

export interface Entry {
  key: string;
  savedAt: number;
  /** Absent if the entry is damaged or from a newer release. */
  work?: Work;
}

/** A sandbox makes storage throw, and so does a full disk. */
function attempt<Result>(action: () => Result): Result | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}

function read(key: string, area = () => localStorage): Entry {
  const stored: unknown = attempt(() => JSON.parse(area().getItem(key) ?? ""));
  return isRecord(stored)
    ? { key, savedAt: Number(stored.savedAt) || 0, work: attempt(() => storedWork(stored)) }
    : { key, savedAt: 0 };
}

function isSmall({ study }: Work): boolean {
  const parts: Holder[] = designsOf(study).flatMap((design) => design.study.components);
  return rowCount([...parts, ...parts.flatMap((part) => part[SET_ASIDE] ?? [])]) <= MOST_ROWS;
}

/** Tells one text from another. It is FNV-1a, since a page that is not on HTTPS has no other digest. */
function digest(text: string): string {
  let hash = 0x811c9dc5;
  for (let at = 0; at < text.length; at++) hash = Math.imul(hash ^ text.charCodeAt(at), 0x01000193);
  return ` ${text.length} ${hash}`;
}

export class Autosave {
  /** Work that storage would not take. It lasts as long as the page. */
  #unstored = new Map<string, Entry>();
  #saved = new WeakSet<Entry>();
  #keys = new Map<number, string>();
  #pending?: { lineage: number; work: Work };
  #tabKey: string;
  onStatus: (isStored: boolean) => void = () => {};

  /** `embedded` is the work inside this file. Once the file is replaced by another, a reload no longer resumes the old work. */
  constructor(embedded?: string) {
    this.#tabKey = `relbound:tab:${location.pathname}${embedded ? digest(embedded) : ""}`;
  }

  /** The newest first. */
  entries(): Entry[] {
    this.#flush();
    const keys =
      attempt(() => Object.keys(localStorage))?.filter((key) => key.startsWith(PREFIX) && !this.#unstored.has(key)) ??
      [];
    return [...this.#unstored.values(), ...keys.map((key) => read(key))].sort((a, b) => b.savedAt - a.savedAt);
  }

  /** The work that this tab showed before it was reloaded. */
  resume(): Work | undefined {
    const key = attempt(() => sessionStorage.getItem(this.#tabKey));
    if (!key?.startsWith(PREFIX)) return read(this.#tabKey, () => sessionStorage).work;
    const { work } = read(key);
    if (work) this.#keys.set(0, key);
    return work;
  }

  remove(key: string): void {
    this.#unstored.delete(key);
    attempt(() => localStorage.removeItem(key));
  }

  /** Notes that work has been saved as a file, so that leaving the page need not ask. */
  markSaved(lineage: number): void {
    this.#flush();
    const entry = this.#unstored.get(this.#keys.get(lineage) ?? "");
    if (entry) this.#saved.add(entry);
  }

  watch(store: Store): void {
    let timer: ReturnType<typeof setTimeout> | undefined;
    store.subscribe((change) => {
      clearTimeout(timer);
      if (change === "opened") {
        this.#flush();
        // Work that has only been opened needs no entry, but a reload should still show it.
        this.#remember(this.#keys.get(store.lineage) ?? (isSmall(store.whole) ? storedText(store.whole) : ""));
      } else {
        this.#pending = { lineage: store.lineage, work: store.whole };
        timer = setTimeout(() => this.#flush(), DELAY_MS);
      }
    });
    // A duplicated tab starts with the same entry. Once another tab writes to it, this one moves to a new entry.
    addEventListener("storage", ({ key }) => {
      for (const [lineage] of [...this.#keys].filter(([, own]) => own === key)) {
        this.#keys.delete(lineage);
        if (lineage === store.lineage) this.#pending = { lineage, work: store.whole };
        this.#flush();
      }
    });
    addEventListener("pagehide", () => this.#flush());
    addEventListener("beforeunload", (event) => {
      this.#flush();
      if ([...this.#unstored.values()].some((entry) => !this.#saved.has(entry))) event.preventDefault();
    });
  }

  /** Takes an entry's key, or the work itself. */
  #remember(value: string): void {
    attempt(() => sessionStorage.removeItem(this.#tabKey));
    attempt(() => sessionStorage.setItem(this.#tabKey, value));
  }

  #flush(): void {
    if (!this.#pending) return;
    const [{ lineage, work }, savedAt] = [this.#pending, Date.now()];
    this.#pending = undefined;
    const key = this.#keys.get(lineage) ?? PREFIX + crypto.getRandomValues(new Uint32Array(2)).join("-");
    this.#keys.set(lineage, key);
    const write = () => {
      localStorage.setItem(key, storedText(work, savedAt));
      return true;
    };
    const isStored = isSmall(work) && attempt(write) === true;
    if (isStored) this.#unstored.delete(key);
    else this.#unstored.set(key, { key, savedAt, work });
    this.#remember(key);
    this.onStatus(isStored);
  }
}
