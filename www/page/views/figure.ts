// A chart with its title, its table and its exports.

import type { Context } from "../context.js";
import { offerPng, offerSvg } from "../delivery/images.js";
import { button, type Child, fill, h } from "../dom.js";
import { csvButton, type Grid, plainTable } from "./table.js";

export interface Chart {
  title: string;
  help?: Child;
  draw(width: number, isExport?: boolean): SVGSVGElement;
  table(): Grid;
  /** Replaced several times a second, so it starts at the width that it had last, and is drawn only once. */
  isLive?: boolean;
  /** It takes the arrow keys itself, and it outlasts being taken off the page. */
  isEditor?: boolean;
}

/** For a chart that is not in the page: in a report, or exported. */
const USUAL_WIDTH = 680;
let liveWidth = USUAL_WIDTH;

export class Figure {
  readonly element: HTMLElement;
  readonly plot: HTMLElement;
  #chart: Chart;
  #width: number;
  #numbers = h("div");
  #toggle: HTMLElement;

  constructor(context: Context, chart: Chart) {
    const { title, help, draw, table, isLive, isEditor } = chart;
    [this.#chart, this.#width] = [chart, isLive ? liveWidth : USUAL_WIDTH];
    this.plot = h("div", { class: "plot", tabindex: 0, role: isEditor ? "application" : "group", "aria-label": title });
    const flip = () => {
      this.#toggle.setAttribute("aria-expanded", String(this.#numbers.childElementCount === 0));
      this.#drawTable();
    };
    this.#toggle = button("Table", flip, {
      class: "link",
      "aria-expanded": "false",
      "aria-label": `${title} as a table`,
    });
    const exporter = (format: string, offer: typeof offerSvg) =>
      button(format, () => offer(context, title, draw(USUAL_WIDTH, true)), {
        class: "link",
        "aria-label": `${title} as ${format}`,
      });
    const exports = h(
      "span",
      { class: "exports screen-only" },
      this.#toggle,
      csvButton(context, title, table),
      exporter("SVG", offerSvg),
      exporter("PNG", offerPng),
    );
    // A strip of no height is watched, so that redrawing cannot set the observer off again.
    const strip = h("div");
    const observer = new ResizeObserver(() =>
      this.plot.isConnected || isEditor ? this.#fit() : observer.disconnect(),
    );
    observer.observe(strip);
    const caption = h("figcaption", { class: "heading" }, h("h3", {}, title), help, exports);
    this.element = h("figure", { class: "block" }, caption, strip, this.plot, this.#numbers);
    this.redraw();
  }

  redraw(): void {
    const picture = this.#chart.draw(this.#width);
    picture.setAttribute("aria-label", `${this.#chart.title}. The Table button gives the same in words and numbers.`);
    fill(this.plot, picture);
    this.#drawTable();
  }

  #drawTable(): void {
    const { title, table } = this.#chart;
    fill(
      this.#numbers,
      this.#toggle.getAttribute("aria-expanded") === "true" && plainTable(`${title}, as a table`, table()),
    );
  }

  #fit(): void {
    const width = this.plot.clientWidth;
    if (width === 0 || width === this.#width) return;
    this.#width = width;
    if (this.#chart.isLive) {
      liveWidth = width;
      // In a task of its own, as the workers are using every core.
      setTimeout(() => this.redraw());
    } else this.redraw();
  }
}

export function figureOf(context: Context, chart: Chart): HTMLElement {
  return new Figure(context, chart).element;
}
