// Offers a change to a part's data to the other designs that had the same data.

import type { Context } from "../context.js";
import { button, fill, h } from "../dom.js";
import { listed } from "../format.js";

export function correctionOffer({ store }: Context): HTMLElement {
  const offer = h("div", { class: "offer", role: "status" });
  let said = "";
  store.subscribe(() => {
    const corrections = store.corrections().filter((correction) => correction !== undefined);
    const changed = corrections.flatMap(({ parts, hasTests }) =>
      hasTests ? [...parts, "the tests of blocks"] : parts,
    );
    const designs = listed(corrections.map(({ design }) => design.name));
    const words =
      designs && `You changed the data of ${listed([...new Set(changed)])}. The old data is still in ${designs}.`;
    // It is not announced again at each keystroke.
    if (words === said) return;
    said = words;
    fill(
      offer,
      words && [
        h("span", {}, words),
        button("Change it there too", () => store.settleCorrections(true), { class: "primary" }),
        button("Only in this design", () => store.settleCorrections(false)),
      ],
    );
  });
  return offer;
}
