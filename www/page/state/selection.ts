// The component that the user is at, which the table, the diagram and the Pareto chart tell each other of.

/** `show` marks it where it is; `edit` also moves the focus to its row. */
export type Intent = "show" | "edit";

export class Selection {
  #listeners: { owner: object; listener: (name: string | undefined, intent: Intent) => void }[] = [];

  /** An owner does not hear of its own choices. */
  subscribe(owner: object, listener: (name: string | undefined, intent: Intent) => void): void {
    this.#listeners.push({ owner, listener });
  }

  select(name: string | undefined, intent: Intent, by?: object): void {
    for (const { owner, listener } of this.#listeners) if (owner !== by) listener(name, intent);
  }
}
