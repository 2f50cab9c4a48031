// Charts as SVG and PNG files.

import type { Context } from "../context.js";
import { h, svg } from "../dom.js";
import { dialog } from "../views/dialog.js";
import { download, fileName, isFramed, offerText } from "./saving.js";

const PIXELS_PER_UNIT = 2;

function serialised(title: string, picture: SVGSVGElement): string {
  picture.prepend(svg("title", {}, title));
  return new XMLSerializer().serializeToString(picture);
}

export function offerSvg(context: Context, title: string, picture: SVGSVGElement): void {
  offerText(context, fileName(title, "svg"), "image/svg+xml", serialised(title, picture));
}

async function rasterised(title: string, picture: SVGSVGElement): Promise<HTMLCanvasElement> {
  const image = h("img", { src: `data:image/svg+xml,${encodeURIComponent(serialised(title, picture))}` });
  await image.decode();
  const canvas = h("canvas", { width: image.width * PIXELS_PER_UNIT, height: image.height * PIXELS_PER_UNIT });
  canvas.getContext("2d")?.drawImage(image, 0, 0, canvas.width, canvas.height);
  return canvas;
}

export function offerPng(context: Context, title: string, picture: SVGSVGElement): void {
  const refuse = () => context.notify("The image could not be made here. Export it as SVG instead.", true);
  rasterised(title, picture)
    .then((canvas) => {
      const name = fileName(title, "png");
      canvas.toBlob((blob) => (blob ? download(name, blob) : refuse()));
      if (isFramed)
        dialog(context, name, [
          h("p", {}, "If no download began, copy or save this image from its context menu."),
          h("img", { src: canvas.toDataURL(), alt: title }),
        ]);
    })
    .catch(refuse);
}
