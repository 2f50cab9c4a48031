// The postMessage interface of an embedded page. It listens and speaks to the parent only; docs/embedding.md describes it.

import { asRelboundError } from "../../api/errors.js";
import { version } from "../../generated/constants.js";
import type { Calculator } from "../calculator.js";
import { blankWork, isRecord, type Work } from "../state/work.js";
import { readWork, refuseInPlace } from "./opening.js";

export function talkToParent({ context, answer, meanLife }: Calculator): void {
  const { store, client, root } = context;
  // The parent's origin cannot be known from inside a sandbox, and it is the parent that chose to frame this study.
  const tell = (type: string, fields: object) =>
    window.parent.postMessage({ type: `relbound:${type}`, ...fields }, "*");
  let latest = 0;
  let placeholder: Work | undefined;
  addEventListener("message", async ({ source, data }) => {
    if (source !== window.parent || !isRecord(data) || data.type !== "relbound:set-study") return;
    const turn = ++latest;
    try {
      const work = await readWork(client, data);
      if (turn === latest) store.open(work);
    } catch (error) {
      tell("error", { error: asRelboundError(error).toJSON() });
      if (turn !== latest) return;
      placeholder = blankWork();
      refuseInPlace(context, "The study", error, placeholder);
    }
  });
  tell("ready", { version });
  answer.subscribe((status) => {
    if (store.study === placeholder?.study) return;
    if (status.is === "done") tell("result", { result: status.result, study: store.published });
    else if (status.is === "failed") tell("error", { error: status.error.toJSON() });
    else tell("busy", {});
  });
  meanLife.subscribe((status) => {
    if (status.is === "done" && status.result) tell("mean-life", { result: status.result, study: store.published });
  });
  new ResizeObserver(() => tell("height", { height: Math.ceil(root.getBoundingClientRect().height) })).observe(root);
}
