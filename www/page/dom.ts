// Builds elements. Text goes in only as text nodes and attribute values, so it can never become markup.

export type Child = Node | string | false | null | undefined | Child[];
export type Attributes = Record<string, string | number | boolean | undefined | ((event: never) => unknown)>;

function nodes(children: Child[]): (Node | string)[] {
  return children.flatMap((child) => (Array.isArray(child) ? nodes(child) : child ? [child] : []));
}

function build<Built extends Element>(element: Built, attributes: Attributes, children: Child[]): Built {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") element.addEventListener(name.slice("on".length), value as EventListener);
    else if (value !== undefined && value !== false) element.setAttribute(name, value === true ? "" : String(value));
  }
  element.append(...nodes(children));
  return element;
}

export function h<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Attributes = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  return build(document.createElement(tag), attributes, children);
}

export function svg<Tag extends keyof SVGElementTagNameMap>(
  tag: Tag,
  attributes: Attributes = {},
  ...children: Child[]
): SVGElementTagNameMap[Tag] {
  // XML cannot hold control characters, and an exported chart must stay well formed.
  const clean = (text: string) => text.replace(/[\p{Cc}\p{Cs}\uFFFE\uFFFF]/gu, " ");
  const cleaned = Object.entries(attributes).map(([name, value]) => [
    name,
    typeof value === "string" ? clean(value) : value,
  ]);
  const content = nodes(children).map((child) => (typeof child === "string" ? clean(child) : child));
  return build(document.createElementNS("http://www.w3.org/2000/svg", tag), Object.fromEntries(cleaned), content);
}

/** Replaces an element's content, and moves the focus to the new control that stands for the old one. */
export function fill(parent: Element, ...children: Child[]): void {
  const active = (parent.getRootNode() as Document).activeElement;
  const key = (control: Element) =>
    control.getAttribute("data-path") ?? control.getAttribute("aria-label") ?? control.textContent;
  const focused = active && parent.contains(active) ? active : undefined;
  const caret =
    focused instanceof HTMLInputElement || focused instanceof HTMLTextAreaElement ? focused.selectionStart : null;
  parent.replaceChildren(...nodes(children));
  if (!focused) return;
  const heir = [...parent.querySelectorAll<HTMLInputElement>(focused.localName)].find(
    (control) => key(control) === key(focused),
  );
  heir?.focus({ preventScroll: true });
  if (caret !== null) heir?.setSelectionRange(caret, caret);
}

/** One with `data-once` takes a double click as one. */
export function button(
  label: Child,
  onclick: (event: MouseEvent) => unknown,
  attributes: Attributes = {},
): HTMLButtonElement {
  // After the first click of two, another button may have slid under the pointer.
  const click = (event: MouseEvent) => (attributes["data-once"] && event.detail > 1) || onclick(event);
  return h("button", { type: "button", onclick: click, ...attributes }, label);
}

export function removeButton(name: string, remove: () => unknown): HTMLButtonElement {
  return button("×", remove, { class: "quiet", title: "Remove", "data-once": true, "aria-label": `Remove ${name}` });
}

export function select(
  choices: [string, string][],
  chosen: string,
  onChoose: (value: string) => void,
  attributes: Attributes = {},
): HTMLSelectElement {
  const options = choices.map(([value, label]) => h("option", { value, selected: value === chosen }, label));
  const element: HTMLSelectElement = h("select", { ...attributes, onchange: () => onChoose(element.value) }, options);
  return element;
}

let ids = 0;

export function newId(): string {
  return `relbound-${++ids}`;
}
