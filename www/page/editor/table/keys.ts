// Moving among a table's cells by keyboard, as in a spreadsheet.

const CONTROLS = "input, select, button:not([hidden])";

export function controlIn(cell: Element | null | undefined): HTMLElement | undefined {
  return cell?.querySelector<HTMLElement>(CONTROLS) ?? undefined;
}

export function enter(control: HTMLElement | undefined): void {
  control?.focus();
  if (control instanceof HTMLInputElement && control.type === "text") control.select();
}

/** In a text, an arrow moves the caret until it meets the end, or unless the whole text is selected. */
function isAtEdge(control: HTMLElement, way: number): boolean {
  if (!(control instanceof HTMLInputElement) || control.type !== "text") return true;
  const { selectionStart: start, selectionEnd: end, value } = control;
  return (start === 0 && end === value.length) || (start === end && start === (way < 0 ? 0 : value.length));
}

/** Moves along a row itself. For a move up or down it gives the number of rows, since the table knows what lies there. */
export function moveByKey(event: KeyboardEvent, pageRows: number): number | undefined {
  const { key, shiftKey, altKey, ctrlKey, metaKey } = event;
  const control = event.target as HTMLElement;
  if (altKey || ctrlKey || metaKey || event.isComposing || (shiftKey && key !== "Enter")) return undefined;
  if (key === "F2" && control instanceof HTMLInputElement && control.type === "text")
    control.setSelectionRange(control.value.length, control.value.length);
  const way = { ArrowLeft: -1, ArrowRight: 1 }[key];
  if (way && isAtEdge(control, way)) {
    const controls = [...(control.closest("tr")?.querySelectorAll<HTMLElement>(CONTROLS) ?? [])];
    event.preventDefault();
    enter(controls[controls.indexOf(control) + way]);
  }
  const onEnter = control instanceof HTMLInputElement ? (shiftKey ? -1 : 1) : undefined;
  const rows = { ArrowUp: -1, ArrowDown: 1, PageUp: -pageRows, PageDown: pageRows, Enter: onEnter }[key];
  if (rows) event.preventDefault();
  return rows;
}
