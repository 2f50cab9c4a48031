// The page: hosted, offline or in a frame.

import { type Client, createClient } from "../api/client.js";
import { asRelboundError } from "../api/errors.js";
import { load } from "../api/index.js";
import { Calculator, styleSheet } from "./calculator.js";
import { readFragment, unpacked } from "./delivery/link.js";
import { talkToParent } from "./delivery/messages.js";
import { openWork, readWork, refuse, refuseInPlace } from "./delivery/opening.js";
import { isFramed } from "./delivery/saving.js";
import { EMBEDDED_WORK, selfRunning } from "./delivery/shell.js";
import { fill, h } from "./dom.js";
import { FIRST_EXAMPLE } from "./examples.js";
import { Autosave } from "./state/autosave.js";
import { blankWork, type Work } from "./state/work.js";
import { followTheme, storedTheme } from "./theme.js";

/** The build wraps this bundle in a function of that name, whose source is the whole script. */
declare function relboundPage(): void;

const script = document.currentScript as HTMLScriptElement;
const embedded = document.getElementById(EMBEDDED_WORK)?.textContent ?? undefined;

async function firstWork(client: Client, autosave: Autosave, packed: string | undefined): Promise<Work> {
  if (packed !== undefined) return readWork(client, await unpacked(packed));
  // A frame shows only what its host asks for, never the visitor's own work.
  const resumed = isFramed ? undefined : autosave.resume();
  if (resumed) return resumed;
  if (embedded !== undefined) return readWork(client, JSON.parse(embedded));
  return (isFramed ? undefined : autosave.entries().find(({ work }) => work)?.work) ?? FIRST_EXAMPLE;
}

/** Once the work differs from the link, a reload should bring back the work. */
function forgetLink(): void {
  try {
    if (!isFramed && readFragment(location.hash).packed !== undefined)
      history.replaceState(null, "", location.href.split("#")[0]);
  } catch {
    // Some documents may not change their address. The edits are still under Recent.
  }
}

function keepForOffline(): void {
  try {
    if (script.src) navigator.serviceWorker.register("service-worker.js").catch(() => {});
  } catch {
    // Sandboxes and plain HTTP have no service workers. The page works without one.
  }
}

async function start(root: HTMLElement): Promise<void> {
  const [client, autosave, fragment] = [createClient(), new Autosave(embedded), readFragment(location.hash)];
  // A worker starts meanwhile.
  const [core] = await Promise.all([load(), client.methods()]);
  let failure: unknown;
  // A link that fails opens nothing, so that no other study's answer can be taken for its own.
  const work = await firstWork(client, autosave, fragment.packed).catch((error) => {
    failure = error;
    return blankWork();
  });
  const source = { script: selfRunning(String(relboundPage)), hash: script.dataset.hash ?? "" };
  const calculator = new Calculator(root, { client, core }, work, fragment, { source, autosave });
  const { context } = calculator;
  const { store } = context;
  if (failure) refuse(context, fragment.packed === undefined ? "The study in this file" : "The link", failure);
  else if (work === FIRST_EXAMPLE && fragment.isCompact)
    context.notify("This address holds no study, so this is only an example.");
  if (!fragment.isReadOnly) autosave.watch(store);
  const retitle = () => {
    document.title = store.study.title ? `${store.study.title} – Relbound` : "Relbound";
  };
  retitle();
  store.subscribe(retitle);
  if (!fragment.isCompact) store.subscribe(forgetLink);
  addEventListener("hashchange", async () => {
    const { packed, isCompact, isReadOnly } = readFragment(location.hash);
    try {
      if (isCompact !== fragment.isCompact || isReadOnly !== fragment.isReadOnly) location.reload();
      else if (packed !== undefined) openWork(context, await readWork(client, await unpacked(packed)), "the link");
    } catch (error) {
      refuseInPlace(context, "The link", error);
    }
  });
  if (isFramed) talkToParent(calculator);
}

const root = h(
  "div",
  { class: isFramed ? "relbound page" : "relbound page tall" },
  h("p", { class: "starting", role: "status" }, "Starting Relbound…"),
);
document.adoptedStyleSheets = [styleSheet()];
followTheme(root, storedTheme);
document.body.append(root);
start(root).catch((error) =>
  fill(root, h("p", { class: "starting problem", role: "alert" }, asRelboundError(error).message)),
);
keepForOffline();
