// A chart with its title, its table and its exports.

import type { Context } from "../context.js";
import { offerPng, offerSvg } from "../delivery/images.js";
import { button, type Child, fill, h } from "../dom.js";
import { csvButton, type Grid, plainTable } from "./table.js";

export interface Chart {
  title: string;
  help?: Child;
  draw(width: number): SVGSVGElement;
  table(): Grid;
  /** Replaced several times a second, so it starts at the width that it had last, and is drawn only once. */
  isLive?: boolean;
}

/** For a chart that is not in the page: in a report, or exported. */
const USUAL_WIDTH = 680;
let liveWidth = USUAL_WIDTH;

export function figureOf(context: Context, { title, help, draw, table, isLive }: Chart): HTMLElement {
  const labelled = (width: number) => {
    const picture = draw(width);
    picture.setAttribute("aria-label", `${title}. The Table button gives the same in words and numbers.`);
    return picture;
  };
  let drawnWidth = isLive ? liveWidth : USUAL_WIDTH;
  const plot = h("div", { class: "plot", tabindex: 0, role: "group", "aria-label": title }, labelled(drawnWidth));
  const observer = new ResizeObserver(() => {
    if (!plot.isConnected) observer.disconnect();
    if (plot.clientWidth === 0 || plot.clientWidth === drawnWidth) return;
    drawnWidth = plot.clientWidth;
    const redraw = () => fill(plot, labelled(drawnWidth));
    if (isLive) {
      liveWidth = drawnWidth;
      // In a task of its own, as the workers are using every core.
      setTimeout(redraw);
    } else redraw();
  });
  // A strip of no height is watched, so that redrawing cannot set the observer off again.
  const strip = h("div");
  observer.observe(strip);
  const numbers = h("div");
  const flip = () => {
    const isOpening = numbers.childElementCount === 0;
    fill(numbers, isOpening && plainTable(`${title}, as a table`, table()));
    toggle.setAttribute("aria-expanded", String(isOpening));
  };
  const toggle = button("Table", flip, {
    class: "link",
    "aria-expanded": "false",
    "aria-label": `${title} as a table`,
  });
  const exporter = (format: string, offer: typeof offerSvg) =>
    button(format, () => offer(context, title, draw(USUAL_WIDTH)), {
      class: "link",
      "aria-label": `${title} as ${format}`,
    });
  const exports = h(
    "span",
    { class: "exports screen-only" },
    toggle,
    csvButton(context, title, table),
    exporter("SVG", offerSvg),
    exporter("PNG", offerPng),
  );
  return h(
    "figure",
    { class: "block" },
    h("figcaption", { class: "heading" }, h("h3", {}, title), help, exports),
    strip,
    plot,
    numbers,
  );
}
