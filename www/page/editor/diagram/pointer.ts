// Clicking and dragging in the diagram.

import type { Joint } from "../../../generated/types.js";
import { svg } from "../../dom.js";

/** The pointer must travel this many pixels before a click becomes a drag. */
const DRAG_START = 6;
/** The outer share of a block's width, at each end, that means "in series". */
const END_SHARE = 0.3;

export interface Side {
  joint: Joint;
  isBefore: boolean;
}

export interface Gestures {
  /** `copy` is which of the block's copies it was, where they are drawn one by one. */
  click(key: string, copy: number | undefined, isAdding: boolean): void;
  drop(source: string, copy: number | undefined, target: string, side: Side): void;
}

const blockAt = ({ target }: Event) => (target as Element).closest<SVGGElement>("[data-key]");
const copyAt = (event: Event, copy = blockAt(event)?.dataset.copy) => (copy === undefined ? undefined : Number(copy));

function sideOf(block: SVGGElement, { clientX, clientY }: PointerEvent): Side {
  const { left, top, width, height } = block.getBoundingClientRect();
  const across = (clientX - left) / width;
  return Math.abs(across - 0.5) > 0.5 - END_SHARE
    ? { joint: "series", isBefore: across < 0.5 }
    : { joint: "parallel", isBefore: clientY < top + height / 2 };
}

/** A bar on the side where the block would land. */
function hintOn(block: SVGGElement, { joint, isBefore }: Side): SVGElement {
  const { x, y, width, height } = block.getBBox();
  const bar =
    joint === "series"
      ? { x: isBefore ? x : x + width - 4, y, width: 4, height }
      : { x, y: isBefore ? y : y + height - 4, width, height: 4 };
  return block.appendChild(svg("rect", { ...bar, class: "drop-hint" }));
}

/** A finger scrolls the diagram, so on a touch screen a block is moved by the Move button. */
export function watchPointer(area: HTMLElement, gestures: Gestures): void {
  let drag: { key: string; copy?: number; x: number; y: number; hasMoved: boolean } | undefined;
  let [hint, wasDragged]: [SVGElement | undefined, boolean] = [undefined, false];
  const end = () => {
    hint?.remove();
    area.classList.remove("dragging");
    drag = undefined;
  };
  area.addEventListener("pointerdown", (event) => {
    const key = blockAt(event)?.dataset.key;
    wasDragged = false;
    if (key && event.button === 0 && event.pointerType !== "touch")
      drag = { key, copy: copyAt(event), x: event.clientX, y: event.clientY, hasMoved: false };
  });
  area.addEventListener("pointermove", (event) => {
    if (!drag) return;
    drag.hasMoved ||= Math.hypot(event.clientX - drag.x, event.clientY - drag.y) > DRAG_START;
    const block = drag.hasMoved ? blockAt(event) : null;
    area.classList.toggle("dragging", drag.hasMoved);
    hint?.remove();
    if (block && block.dataset.key !== drag.key) hint = hintOn(block, sideOf(block, event));
  });
  area.addEventListener("pointerup", (event) => {
    const [source, block] = [drag, blockAt(event)];
    end();
    wasDragged = source?.hasMoved === true && block?.dataset.key !== source.key;
    if (source && wasDragged && block?.dataset.key)
      gestures.drop(source.key, source.copy, block.dataset.key, sideOf(block, event));
  });
  for (const type of ["pointerleave", "pointercancel"]) area.addEventListener(type, end);
  area.addEventListener("click", (event) => {
    if (wasDragged || !(event.target as Element).closest(".plot")) return;
    gestures.click(blockAt(event)?.dataset.key ?? ".", copyAt(event), event.shiftKey || event.ctrlKey || event.metaKey);
  });
}
