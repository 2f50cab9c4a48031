// `relbound import`.

import { writeFileSync } from "node:fs";
import { basename, extname } from "node:path";
import { type Doubt, type Question, RelboundError, type Study } from "relbound";
import { fileKind, incomingOf, withFileName, withTable } from "../page/imports/merging.js";
import { hasTime } from "../page/kinds/list.js";
import { typedNumber } from "../page/state/work.js";
import { type Core, start, watched } from "./progress.js";
import { asUserInput, EXIT, readInput, USAGE, usageError } from "./usage.js";

interface Arguments {
  files: string[];
  flags: Record<string, string>;
  isJson: boolean;
}

/** Every flag but --json takes a value, which may start with a dash, as -1 does. The core says which flags it knows. */
function parsed(args: string[]): Arguments {
  const [files, flags, rest]: [string[], Record<string, string>, string[]] = [
    [],
    {},
    args.filter((arg) => arg !== "--json"),
  ];
  for (let arg = rest.shift(); arg !== undefined; arg = rest.shift()) {
    const [, name, inline] = /^--([a-z][\w-]*)(?:=(.*))?$/is.exec(arg === "-o" ? "--output" : arg) ?? [];
    const value = name === undefined ? arg : (inline ?? rest.shift());
    if (value === undefined) throw usageError(`${arg} needs a value.\n\n${USAGE}`);
    if (name === undefined) files.push(value);
    else flags[name.replace(/-(\w)/g, (_, letter: string) => letter.toUpperCase())] = value;
  }
  return { files, flags, isJson: args.includes("--json") };
}

function questionText({ option, prompt, choices }: Question): string {
  const flag = `--${option.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
  const quoted = (value: string) => (/^[\w.=-]+$/.test(value) ? value : `'${value.replaceAll("'", "'\\''")}'`);
  return [prompt, ...choices.map(({ value, label }) => `  ${flag} ${quoted(value)}    ${label}`)].join("\n");
}

/** A study, or the doubts that stand in its way. */
async function read(
  relbound: Core,
  [file = "", ...others]: string[],
  flags: Record<string, string>,
): Promise<Study | Doubt[]> {
  const { output: _, mission, confidence, goal, name, ...options } = flags;
  const named = (path: string) => ({
    name: path === "-" ? "standard input" : basename(path),
    content: readInput(path),
  });
  const [first, more] = [named(file), others.map(named)];
  const { name: fileName, content: bytes } = first;
  const [kind, files] = [fileKind(fileName, bytes), [first, ...more]];
  if (more.length > 0 && files.some((each) => fileKind(each.name, each.content) !== "tree"))
    throw usageError("Only the files of one Open-PSA model can be imported together.");
  let [study, unit]: [Study, string?] = [{ components: [] }];
  if (kind === "tree") {
    const all = files.map((each) => each.name).join(", ");
    study = withFileName(await relbound.readOpenPsa(files, { missionTime: mission, ...options }), all);
  } else if (kind === "galileo") {
    if (Object.keys(options).length > 0)
      throw usageError(`A Galileo tree takes no option --${Object.keys(options)[0]}.`);
    study = withFileName(await relbound.readGalileo(bytes), fileName);
  } else {
    const table = await relbound.readTable(bytes, options);
    if (table.doubts.length > 0) return table.doubts;
    const partName = name ?? (file === "-" ? "part" : basename(file, extname(file)));
    [study, unit] = [withTable({ components: [] }, fileName, table, incomingOf(table, partName)), table.unit];
  }
  // What is not a number stays as text, which the core then refuses by name.
  const [time, level, aim] = [mission, confidence, goal].map((text) => typedNumber(text ?? "") as number | undefined);
  const { version, title, notes, ...rest } = study;
  const head = {
    version,
    title,
    notes,
    mission: time === undefined ? undefined : { time, unit },
    confidence: level,
    goal: aim,
  };
  await relbound.readStudy(JSON.stringify({ ...head, components: [] }));
  return { ...head, ...rest };
}

/** What the study still lacks, or should be known about it. */
function remarks({ mission, components, sources = [] }: Study): string[] {
  const isTimed = components.some(hasTime);
  const isBlank = components.some(({ data }) => data.kind === "exposure" && data.time === undefined);
  return [
    ...sources.flatMap(({ notes = [], caveats = [] }) => [...caveats, ...notes]),
    ...(isBlank
      ? ["The table holds only repair data. Give each component its evidence before analysing the study."]
      : []),
    ...(isTimed && !mission
      ? ["The study has no mission time. Give one with --mission, or analyse it with --mean-life."]
      : []),
  ];
}

export async function importFile(args: string[]): Promise<number> {
  if (args.includes("--help") || args.includes("-h")) {
    console.log(USAGE);
    return EXIT.met;
  }
  const { files, flags, isJson } = parsed(args);
  if (files.length === 0) throw usageError(USAGE);
  let study: Study | Doubt[];
  try {
    study = await watched("Reading", async () => read(await start(), files, flags));
  } catch (thrown) {
    if (!(thrown instanceof RelboundError) || !thrown.question) throw thrown;
    if (isJson) console.log(JSON.stringify({ error: thrown }, null, 2));
    console.error([...(thrown.code === "ambiguous" ? [] : [thrown.message]), questionText(thrown.question)].join("\n"));
    return EXIT.badInput;
  }
  if (Array.isArray(study)) {
    if (isJson) console.log(JSON.stringify({ doubts: study }, null, 2));
    for (const { message, question } of study)
      console.error(`Doubt: ${message}\n${question ? questionText(question) : ""}`);
    return EXIT.badInput;
  }
  const text = JSON.stringify(study, null, 2);
  const { output } = flags;
  if (output === undefined) console.log(text);
  else asUserInput(() => writeFileSync(output, `${text}\n`));
  for (const remark of remarks(study)) console.error(`Note: ${remark}`);
  return EXIT.met;
}
