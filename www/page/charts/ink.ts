// Colours. Each mark carries its light colour as an attribute, so an exported chart needs no style sheet,
// and a class, through which the page's theme overrides it.

import { type Attributes, type Child, svg } from "../dom.js";

const LIGHT = {
  text: "#1c2530",
  muted: "#566270",
  rule: "#dde2e8",
  accent: "#1d5f9e",
  wash: "#e1ecf7",
  bad: "#b3261e",
  caution: "#9a6700",
  heat: "#e8710a",
  // These tell samples apart, on light paper or dark.
  teal: "#0f9488",
  violet: "#8b5cf6",
  rose: "#db3f8b",
  olive: "#6b9b1e",
  brown: "#a87444",
  pale: "#94b9dd",
  paper: "#ffffff",
};

export type Ink = keyof typeof LIGHT;

export function paint(fill: Ink | "none", stroke?: Ink, width = 1): Attributes {
  const classes = [fill !== "none" && `fill-${fill}`, stroke && `stroke-${stroke}`].filter(Boolean).join(" ");
  return {
    fill: fill === "none" ? fill : LIGHT[fill],
    stroke: stroke && LIGHT[stroke],
    "stroke-width": stroke && width,
    class: classes,
  };
}

export function text(
  x: number,
  y: number,
  content: string,
  anchor: "start" | "middle" | "end" = "middle",
  ink: Ink = "muted",
  more: Attributes = {},
): SVGElement {
  return svg("text", { x, y, dy: "0.35em", "text-anchor": anchor, ...paint(ink), ...more }, content);
}

export function rule(
  x1: number,
  y1: number,
  x2: number,
  y2: number,
  ink: Ink = "muted",
  more: Attributes = {},
): SVGElement {
  return svg("line", { x1, y1, x2, y2, ...paint("none", ink), ...more });
}

export function canvas(width: number, height: number, ...marks: Child[]): SVGSVGElement {
  const font = { "font-family": "system-ui, 'Segoe UI', Helvetica, Arial, sans-serif", "font-size": 12 };
  return svg(
    "svg",
    { width, height, viewBox: `0 0 ${width} ${height}`, role: "img", ...font },
    svg("rect", { width, height, ...paint("paper") }),
    marks,
  );
}

/** An estimate, as a chart may be drawn before it is in the page. */
export function textWidth(content: string): number {
  return [...content].reduce(
    (sum, letter) => sum + (letter > "\u2e7f" ? 12 : /[%mw]/.test(letter) ? 11 : /[A-Z\d]/.test(letter) ? 7.8 : 6.5),
    0,
  );
}

/** Lines no wider than `width`, unless one word is. */
export function wrapped(content: string, width: number): string[] {
  return content.split(" ").reduce((lines: string[], word) => {
    const longer = `${lines.at(-1)} ${word}`;
    return lines.length > 0 && textWidth(longer) <= width ? [...lines.slice(0, -1), longer] : lines.concat(word);
  }, []);
}
