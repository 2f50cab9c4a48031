// The bar of commands.

import { offlineDialog, recentDialog, type Source, shareDialog } from "./delivery/dialogs.js";
import { linkTo, type Presentation } from "./delivery/link.js";
import { openWork, pickFiles } from "./delivery/opening.js";
import { fileName, offerText } from "./delivery/saving.js";
import { button, type Child, h } from "./dom.js";
import { EXAMPLES } from "./examples.js";
import { reportDialog } from "./report/dialog.js";
import type { Autosave } from "./state/autosave.js";
import { blankWork, versioned } from "./state/work.js";
import { themeButton } from "./theme.js";
import type { Workspace } from "./workspace.js";

/** What only a page of its own has, as against an element in someone else's. */
export interface Page {
  source: Source;
  autosave: Autosave;
}

function examples({ context, tabs }: Workspace): HTMLElement {
  const all = Object.values(EXAMPLES).flat();
  const groups = Object.entries(EXAMPLES).map(([label, group]) =>
    h(
      "optgroup",
      { label },
      group.map((example) => h("option", { value: all.indexOf(example) }, example.study.title)),
    ),
  );
  const onchange = () => {
    const example = all[Number(menu.value)];
    if (menu.value === "" || !example) return;
    openWork(context, example, example.study.title ?? "the example");
    tabs.show(example.view);
    menu.value = String(all.indexOf(example));
  };
  const menu: HTMLSelectElement = h(
    "select",
    { "aria-label": "Examples", class: "examples", onchange },
    h("option", { value: "" }, "Examples…"),
    groups,
  );
  context.store.subscribe(() => {
    menu.value = "";
  });
  return menu;
}

function history({ context: { store, root } }: Workspace): Child {
  const [undo, redo] = [
    button("Undo", () => store.undo(), { disabled: true }),
    button("Redo", () => store.redo(), { disabled: true }),
  ];
  store.subscribe(() => {
    [undo.disabled, redo.disabled] = [!store.canUndo, !store.canRedo];
  });
  const scope = root.getRootNode() === document ? document : root;
  scope.addEventListener("keydown", (event) => {
    const { key, ctrlKey, metaKey, shiftKey } = event as KeyboardEvent;
    if (!(ctrlKey || metaKey) || !/^[zy]$/i.test(key) || root.querySelector("dialog")) return;
    event.preventDefault();
    if (shiftKey || key === "y") store.redo();
    else store.undo();
  });
  return [undo, redo];
}

function fullPageLink({ context: { store } }: Workspace): HTMLElement {
  const link = h("a", { target: "_blank", rel: "noopener" }, "Open in full");
  // Made on approach, since compressing a large study at every keystroke would be slow.
  const update = async () => link.setAttribute("href", await linkTo(location.href, store.whole));
  for (const type of ["pointerenter", "focus"]) link.addEventListener(type, update);
  store.subscribe((change) => change === "typed" || update());
  link.addEventListener("touchstart", update, { passive: true });
  void update();
  return link;
}

export function toolbar(workspace: Workspace, { isCompact, isReadOnly }: Presentation, page?: Page): HTMLElement {
  const { context } = workspace;
  const { store, root } = context;
  const status = h("span", { class: "muted saved" });
  if (page) {
    page.autosave.onStatus = (isStored) => {
      status.textContent = isStored ? "Autosaved" : "Not autosaved: use Save";
    };
    store.subscribe((change) => change === "opened" && status.replaceChildren());
  }
  const save = button("Save", () => {
    offerText(
      context,
      fileName(store.whole.study.title, "json"),
      "application/json",
      `${JSON.stringify(versioned(store.whole.study), null, 2)}\n`,
    );
    page?.autosave.markSaved(store.lineage);
  });
  const report = button("Report", () => reportDialog(workspace));
  const group = (...controls: Child[]) => h("div", { class: "actions" }, controls);
  if (isCompact) {
    const title = h("h1", {}, store.study.title ?? "Relbound");
    store.subscribe(() => {
      title.textContent = store.study.title ?? "Relbound";
    });
    return h(
      "header",
      { class: "toolbar" },
      title,
      group(
        !isReadOnly && history(workspace),
        save,
        report,
        page && /^https?:/.test(location.href) && fullPageLink(workspace),
      ),
    );
  }
  return h(
    "header",
    { class: "toolbar" },
    h(
      "div",
      { class: "brand" },
      h("h1", {}, "Relbound"),
      h("span", { class: "muted" }, "System reliability from component tests"),
    ),
    status,
    group(
      examples(workspace),
      button("New", () => openWork(context, blankWork(), "a blank study")),
      button("Open…", () => pickFiles(context), {
        title: "A study, a table, a Galileo tree, or all the files of an Open-PSA model",
      }),
      page && button("Recent", () => recentDialog(context, page.autosave)),
      save,
    ),
    group(
      history(workspace),
      report,
      page && [
        button("Share or embed", () => shareDialog(context)),
        button("Offline copy", () => offlineDialog(context, page.source)),
      ],
      themeButton(root),
    ),
  );
}
