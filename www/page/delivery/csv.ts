const NUMBER = /^-?\d{1,3}(,\d{3})*(\.\d+)?(e-?\d+)?$/;

/** A spreadsheet runs a cell that starts like a formula, so such text gets a leading apostrophe. */
function cell(text: string, isName: boolean): string {
  if (!isName && NUMBER.test(text)) return text.replaceAll(",", "");
  const safe = /^\s*[=+\-@\uff1d\uff0b\uff0d\uff20]|^[\t\r]/.test(text) ? `'${text}` : text;
  return /[",;\t\r\n]/.test(safe) ? `"${safe.replaceAll('"', '""')}"` : safe;
}

/** The byte-order mark makes Excel read it as UTF-8. */
export function toCsv(rows: string[][]): string {
  const holdsNames = /^(Component|Block|Design)$/.test(rows[0]?.[0] ?? "");
  return `\ufeff${rows.map((row) => `${row.map((text, column) => cell(text, holdsNames && column === 0)).join(",")}\r\n`).join("")}`;
}
