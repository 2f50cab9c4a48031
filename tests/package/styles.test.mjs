// The browsers that docs/hosting.md names support all the CSS used, by MDN's compatibility data.

import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { test } from "node:test";
import { parse, walk } from "css-tree";
import { root } from "../../scripts/lib/run.mjs";

const { css } = createRequire(import.meta.url)("@mdn/browser-compat-data");
const stated = /Chrome or Edge ([\d.]+), Firefox ([\d.]+) or Safari (\d+\.\d+)/.exec(
  readFileSync(join(root, "docs/hosting.md"), "utf8"),
);
const BROWSERS = { chrome: stated[1], edge: stated[1], firefox: stated[2], safari: stated[3] };

/** Functions are filed under the types that they give, at any depth. */
function typeNamed(name, types = css.types) {
  const inner = Object.entries(types).filter(([key]) => key !== "__compat");
  return types[name] ?? inner.map(([, type]) => typeNamed(name, type)).find(Boolean);
}

function lacking(feature, prefixes) {
  const supports = ([browser, version]) =>
    [feature.__compat.support[browser]]
      .flat()
      .some(({ version_added: added, version_removed: removed, prefix, flags, alternative_name: alias }) => {
        const isSince = added && Number(added.replace("≤", "")) <= Number(version);
        return (
          isSince && !(Number(removed) <= Number(version)) && !flags && !alias && (!prefix || prefixes.includes(prefix))
        );
      });
  return Object.entries(BROWSERS)
    .filter((browser) => !supports(browser))
    .map(([browser]) => browser);
}

function unsupported(text) {
  const found = new Set();
  const check = (name, feature, prefixes = []) => {
    const browsers = feature ? lacking(feature, prefixes) : ["unknown"];
    if (browsers.length > 0) found.add(`${name}: ${browsers}`);
  };
  walk(parse(text), function (node) {
    const { type, name, property, unit } = node;
    if (type === "Atrule") check(`@${name}`, css["at-rules"][name]);
    if (type === "PseudoClassSelector" || type === "PseudoElementSelector") check(`:${name}`, css.selectors[name]);
    if (type === "NestingSelector") check("&", css.selectors.nesting);
    if (type === "Function" && !["var", "minmax", "repeat"].includes(name)) check(`${name}()`, typeNamed(name));
    if (type === "Dimension" && !["px", "mm", "fr", "deg"].includes(unit))
      check(unit, unit.startsWith("cq") ? css.types.length.container_query_length_units : css.types.length[unit]);
    const keyword = type === "Identifier" && css.properties[this.declaration?.property]?.[name];
    if (keyword) check(`${this.declaration.property}: ${name}`, keyword, ["-webkit-"]);
    if (type === "Declaration" && !property.startsWith("-"))
      check(property, css.properties[property], text.includes(`-webkit-${property}:`) ? ["-webkit-"] : []);
  });
  return [...found];
}

test("the check finds what those browsers lack", () => {
  assert.deepEqual(
    unsupported("a:has(b) { color: color-mix(in srgb, red, blue); field-sizing: content; width: 1rlh }"),
    [
      ":has: firefox",
      "color-mix(): chrome,edge",
      ...["field-sizing", "field-sizing: content"].map((name) => `${name}: chrome,edge,firefox,safari`),
      "rlh: chrome,edge,firefox",
    ],
  );
});

test("the style sheets use nothing that the stated browsers lack", () => {
  const folder = join(root, "www/page/styles");
  for (const name of readdirSync(folder))
    assert.deepEqual(unsupported(readFileSync(join(folder, name), "utf8")), [], name);
});
