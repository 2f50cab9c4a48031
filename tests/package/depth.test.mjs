// Long and deeply nested structures, on the wasm module's small stack.

import assert from "node:assert/strict";
import { test } from "node:test";
import { load } from "relbound";

const relbound = await load();
const names = (count, prefix = "u") => Array.from({ length: count }, (_, at) => `${prefix}${at}`);
const known = (count, system) => ({
  components: names(count).map((name) => ({ name, data: { kind: "known", reliability: 0.999 } })),
  system,
});
const chain = (count, link) => Array.from({ length: count }, (_, at) => link(at + 1));
const nested = (depth, open, inner, close) => `${open.repeat(depth)}${inner}${close.repeat(depth)}`;

test("two overlapping series of the most units allowed are evaluated", () => {
  const units = names(5000);
  // Closed forms. The shorter series works whenever the longer does; with different ends, one end must work.
  const cases = [
    [units, units.slice(1), 0.999 ** 4999],
    [units, units.slice(0, -1), 0.999 ** 4999],
    [units.slice(1), units.slice(0, -1), 0.999 ** 4998 * (1 - 0.001 ** 2)],
  ];
  for (const [first, second, expected] of cases) {
    const { estimate } = relbound.analyze(known(5000, `parallel(series(${first}), series(${second}))`));
    assert.ok(Math.abs(estimate / expected - 1) < 1e-9, `${estimate} against ${expected}`);
  }
});

test("every route to deep nesting in the structure language is refused as over the limit", () => {
  const blocks = chain(20_000, (at) => `b${at} = ${at % 2 ? "series" : "parallel"}(b${at - 1}, u1);`);
  const systems = {
    brackets: nested(20_000, "series(", "u0", ")"),
    votes: nested(20_000, "kofn(1, u1, ", "u0", ")"),
    copies: nested(20_000, "series(1*", "u0", ")"),
    "named blocks": `b0 = u0; ${blocks.join(" ")} b20000`,
    "named blocks, last first": `${blocks.toReversed().join(" ")} b0 = u0; b20000`,
    "named blocks of brackets": `b0 = u0; ${chain(150, (at) => `b${at} = ${nested(150, "series(u1, ", `b${at - 1}`, ")")};`).join(" ")} b150`,
  };
  for (const [route, system] of Object.entries(systems))
    assert.throws(() => relbound.analyze(known(2, system)), { code: "limit" }, route);
});

test("every route to deep nesting in a fault tree is refused as over the limit", () => {
  const event = (value) => `<define-basic-event name="e">${value}</define-basic-event>`;
  const [leaf, chance] = ['<basic-event name="e"/>', '<float value="0.1"/>'];
  const gate = (name, formula) => `<define-gate name="${name}">${formula}</define-gate>`;
  const parameter = (name, value) => `<define-parameter name="${name}">${value}</define-parameter>`;
  const gates = chain(20_000, (at) =>
    gate(`g${at}`, `<${at % 2 ? "or" : "and"}><gate name="g${at - 1}"/>${leaf}</${at % 2 ? "or" : "and"}>`),
  );
  const parameters = chain(20_000, (at) => parameter(`p${at}`, `<parameter name="p${at - 1}"/>`));
  const trees = {
    formulas: gate("g0", nested(20_000, "<or>", leaf, "</or>")) + event(chance),
    gates: gate("g0", leaf) + gates.join("") + event(chance),
    parameters: gate("g0", leaf) + parameter("p0", chance) + parameters.join("") + event('<parameter name="p20000"/>'),
  };
  for (const [route, tree] of Object.entries(trees)) {
    const file = Buffer.from(`<opsa-mef><define-fault-tree name="t">${tree}</define-fault-tree></opsa-mef>`);
    assert.throws(() => relbound.analyze(relbound.readOpenPsa(file)), { code: "limit" }, route);
  }
});
