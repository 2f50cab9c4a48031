// Shows how a table was read, with every column's role, and lets the user change it.

import type { ReadTableOptions } from "../../api/calls.js";
import type { Preview, Role, Table } from "../../generated/types.js";
import { type Child, h, select } from "../dom.js";
import { field } from "../editor/fields.js";
import { counted, level, shortened } from "../format.js";
import { kindOf } from "../kinds/list.js";

export type Change = (changes: Record<string, string | undefined>) => void;

const ROLES: Record<Role, string> = {
  time: "Time",
  state: "State",
  mode: "Failure mode",
  count: "Count",
  from: "Interval start",
  to: "Interval end",
  entry: "Entry age",
  "prior-age": "Age before the time",
  installed: "In service from",
  ended: "Failed or removed",
  "last-seen": "Last seen working",
  failures: "Failures",
  suspensions: "Suspensions",
  "failed-before": "Failed before",
  survivors: "Still on test",
  component: "Component",
  quantity: "Quantity",
  trials: "Trials",
  successes: "Successes",
  "units-on-test": "Units on test",
  rate: "Failure rate",
  mtbf: "MTBF",
  reliability: "Reliability",
  unreliability: "Chance of failure",
  unit: "Unit",
  repair: "Repair time",
  mean: "Mean repair time",
  sd: "Standard deviation",
  confidence: "Confidence",
  factor: "Acceleration factor",
  measurement: "Measurement",
  "lower-limit": "Lower limit",
  "upper-limit": "Upper limit",
  stress: "Stress",
  strength: "Strength",
  arrhenius: "Temperature, Arrhenius",
  power: "Stress, inverse power",
  exponential: "Stress, exponential",
  split: "Split by it",
};
/** The roles that several columns may have. */
const SHARED = ["split", "arrhenius", "power", "exponential"];

const ENCODINGS = {
  "windows-1252": "Western",
  "windows-1250": "Central European",
  "windows-1251": "Cyrillic",
  "windows-1253": "Greek",
  "windows-1254": "Turkish",
  "windows-1255": "Hebrew",
  "windows-1256": "Arabic",
  "windows-1257": "Baltic",
  Shift_JIS: "Japanese",
  GBK: "Chinese, simplified",
  Big5: "Chinese, traditional",
  "EUC-KR": "Korean",
};

function roleMenu({ columns }: Preview, index: number, options: ReadTableOptions, change: Change): HTMLElement {
  const [option, { name = "", role, reason } = {}] = [`column${index + 1}` as const, columns[index]];
  const chosen = options[option];
  const choose = (value: string) => {
    // A role belongs to one column, so the answers that gave it to another, or gave this one another, are withdrawn.
    const outdated = Object.entries(options).filter(
      ([key, own]) =>
        key === value ||
        key === role ||
        key === `use${index + 1}` ||
        (key === "modes" && role === "mode") ||
        (key.startsWith("column") && own === value && value in ROLES && !SHARED.includes(value)),
    );
    change({ ...Object.fromEntries(outdated.map(([key]) => [key, undefined])), [option]: value || undefined });
  };
  const choices: [string, string][] = [
    ["", chosen === undefined && !role && reason ? `Not used: ${reason}` : "Automatic"],
    ...(chosen?.startsWith("only ") ? [[chosen, `O${chosen.slice(1)}`] as [string, string]] : []),
    ...Object.entries(ROLES),
    ["pool", "Pool its groups"],
    ["ignore", "Leave it out"],
  ];
  return select(choices, chosen ?? role ?? "", choose, {
    "aria-label": `Role of ${name}`,
    "data-path": option,
    class: reason === "in doubt" ? "role doubted" : role ? "role" : "role muted",
  });
}

export function columnsOf(preview: Preview, options: ReadTableOptions, change: Change): Child {
  const { columns, lines, records } = preview;
  const head = columns.map(({ name }, index) =>
    h("th", { scope: "col" }, shortened(name, 40), roleMenu(preview, index, options, change)),
  );
  const body = lines.map((line) =>
    h(
      "tr",
      {},
      columns.map((_, column) => h("td", {}, line[column])),
    ),
  );
  return [
    h(
      "div",
      { class: "table-box", tabindex: 0, role: "group", "aria-label": "The first lines" },
      h("table", {}, h("thead", {}, h("tr", {}, head)), h("tbody", {}, body)),
    ),
    records > lines.length && h("p", { class: "muted" }, `… and ${counted(records - lines.length, "more line")}.`),
  ];
}

export function countsOf({ preview, components, repairs, data, tests }: Table): Child {
  const parts = components ?? repairs;
  const isTested =
    preview.content === "life" || components?.some(({ data }) => kindOf(data).isTested && !kindOf(data).hasFigures);
  const counts = [
    counted(preview.records, "line"),
    parts && counted(parts.length, "component"),
    data && kindOf(data).details?.summary(data),
    tests && counted(tests.length, "test"),
    isTested && counted(preview.failures, "failure"),
    preview.content === "life" && counted(preview.suspensions, "suspension"),
  ];
  return h("p", { class: "lead", "data-testid": "import-counts" }, `${counts.filter(Boolean).join(", ")}.`);
}

/** A parts list's values are bounds from a vendor's tests more often than they are certain. */
export function quoteOffer({ components = [], preview }: Table, options: ReadTableOptions, change: Change): Child {
  const [known, quoted] = ["known", "quoted"].map((kind) => components.some(({ data }) => data.kind === kind));
  if (!known && !quoted) return undefined;
  const isStated =
    preview.columns.some(({ role }) => role === "confidence") || (quoted && options.quoted === undefined);
  const choices: [string, string][] = [
    ["", isStated ? "Quoted, where the table states a confidence" : "Known: taken as certain"],
    ...(isStated ? [["none", "Known: taken as certain"] as [string, string]] : []),
    ...[0.5, 0.6, 0.8, 0.9, 0.95].map((each): [string, string] => [
      String(each),
      `Quoted at ${level(each)} confidence${isStated ? ", where it states none" : ""}`,
    ]),
  ];
  const menu = select(choices, String(options.quoted ?? ""), (quoted) => change({ quoted: quoted || undefined }), {
    "data-path": "quoted",
  });
  return field("Take its values as", menu);
}

export function notesOf({ preview: { notes, skipped, skippedCount }, caveats, unit }: Table): Child {
  const lines = skipped.map(({ line, text, reason }) => h("li", {}, `Line ${line} (${reason}): ${text}`));
  return [
    [...(unit ? [`The unit of time is ${unit}.`] : []), ...notes, ...caveats].map((note) =>
      h("p", { class: "muted" }, note),
    ),
    skippedCount > 0 &&
      h(
        "details",
        { open: skippedCount <= 3 },
        h("summary", {}, `${counted(skippedCount, "line")} not read as data`),
        h("ul", {}, lines),
      ),
  ];
}

export function adjustments(options: ReadTableOptions, change: Change): Child {
  const choice = (label: string, key: keyof ReadTableOptions, choices: Record<string, string> | [string, string][]) => {
    const all: [string, string][] = [
      ["", "Automatic"],
      ...(Array.isArray(choices) ? choices : Object.entries(choices)),
    ];
    const chosen = String(options[key] ?? "");
    if (!all.some(([value]) => value === chosen)) all.push([chosen, chosen]);
    return field(
      label,
      select(all, chosen, (value) => change({ [key]: value || undefined }), { "data-path": key }),
    );
  };
  const lines = Array.from({ length: 40 }, (_, at): [string, string] => [String(at + 1), `Line ${at + 1}`]);
  return h(
    "div",
    { class: "fields" },
    choice("The table holds", "content", { life: "Life data", components: "Components", repair: "Repair times" }),
    choice("It is evidence of", "evidence", {
      margin: "A margin",
      "stress-strength": "Stress and strength",
      growth: "A growth test",
      combined: "Several tests of one part",
      tests: "Tests of blocks",
    }),
    choice("Header", "header", [["0", "None"], ...lines]),
    choice("Separator", "separator", {
      ",": "Comma",
      ";": "Semicolon",
      tab: "Tab",
      "|": "Bar",
      space: "Spaces",
      none: "None",
    }),
    choice("Decimal mark", "decimal", { ".": "Point", ",": "Comma" }),
    choice("Encoding", "encoding", ENCODINGS),
    choice("Give times in", "unit", { min: "Minutes", h: "Hours", days: "Days", years: "Years" }),
  );
}
