// The diagram's edits on seeded random structures, judged by what the core makes of the text that they write.

import assert from "node:assert/strict";
import { test } from "node:test";
import { build } from "esbuild";
import { load } from "relbound";
import { root } from "../../scripts/lib/run.mjs";

const contents = ["adding", "arranging", "dependence", "splices", "tree", "units"]
  .map((name) => `export * from "./www/page/structure/${name}.ts";`)
  .join("");
const bundle = await build({ stdin: { contents, resolveDir: root }, bundle: true, write: false, format: "esm" });
const edits = await import(`data:text/javascript,${encodeURIComponent(bundle.outputFiles[0].text)}`);
const relbound = await load();

const PARTS = { a: 0.9, b: 0.8, "c d": 0.7, e: 0.95 };
const STARTS = [
  "a",
  'series(a, b, "c d")',
  'kofn(2, a, # one\n (b), 2*"c d")',
  "x = series(a, b); y = parallel(2*x, e) series(y, a^2)",
  'x = parallel(a, b);\nparallel(series(x, e), series(x, "c d"), series(a, 3*e))',
  "mix(0.5: series(a, b), 0.5: network(in -> out: a, in -> out: 2*e))",
];

const treeOf = (text) => new edits.Tree(text, relbound.outline(text));
const components = Object.entries(PARTS).map(([name, reliability]) => ({ name, data: { kind: "known", reliability } }));
const reliability = (system) => relbound.analyze({ system, components }).estimate;

function placesOf(tree, place = tree.root) {
  return [place, ...tree.children(place).flatMap((child) => placesOf(tree, child))];
}

/** How many physical units there are, and how many more boxes than units the diagram has. */
function census(tree) {
  const [units, boxes] = [new Set(), []];
  const visit = (place, scope) => {
    const { form, name, numbers, start } = place.term;
    if (form === "name" && !tree.blocks.has(name)) boxes.push(units.add(`${scope} ${name}`));
    for (let copy = 0; copy < (form === "copies" ? numbers[0] : 1); copy++)
      for (const child of tree.children(place)) visit(child, form === "copies" ? `${scope}/${start}.${copy}` : scope);
  };
  visit(tree.root, "");
  return { units: units.size, repeats: boxes.length - units.size };
}

test("every edit writes a structure that the core takes, and none shares a unit unasked", () => {
  let seed = 1;
  const pick = (items) => {
    seed = (seed * 48271) % 2147483647;
    return items[seed % items.length];
  };
  const made = {};
  for (let round = 0; round < 1500; round++) {
    let tree = treeOf(pick(STARTS));
    for (let step = 0; step < 6; step++) {
      const places = placesOf(tree).map((place) => tree.selectable(place));
      const [place, other, joint, before] = [pick(places), pick(places), pick(["series", "parallel"]), census(tree)];
      const [repeat, vote] = [edits.repeatOf(place), edits.voteOf(tree, place)];
      const size = vote.isAlike ? pick([1, 2, 3]) : vote.size;
      const [name, edit] = pick(
        Object.entries({
          add: () => edits.added(tree, place, joint, pick(Object.keys(PARTS))),
          copy: () => edits.copied(tree, place, joint),
          vote: () => vote.edited(pick([1, Math.min(2, size), size]), size),
          move: () => edits.moved(tree, place, other, joint, pick([true, false])),
          delete: () => edits.deletedOne(tree, place),
          group: () => edits.grouped(tree, [place], `g ${step}`),
          ungroup: () => tree.definition(place.term) && edits.ungrouped(tree, place),
          split: () => edits.joins(repeat?.parent?.term, joint) && edits.split(tree, repeat),
        }),
      );
      let edited;
      try {
        edited = edit();
      } catch (error) {
        if (!(error instanceof edits.Refusal)) throw error;
      }
      if (!edited) continue;
      const about = `${name} of ${place.key} (${joint}, ${other.key}) made\n${tree.text}\ninto\n${edited.text}`;
      let [next, value] = [];
      try {
        [next, value] = [treeOf(edited.text), reliability(edited.text)];
      } catch (error) {
        // An exponent on a group is refused by the core once a unit in it is shared.
        if (error.code === "shared-exponent") break;
        assert.fail(`${about}\n${error.message}`);
      }
      const after = census(next);
      if (before.repeats === 0) assert.equal(after.repeats, 0, about);
      if (["add", "copy"].includes(name)) assert.ok(after.units > before.units, about);
      if (["group", "ungroup", "split"].includes(name))
        assert.ok(Math.abs(value - reliability(tree.text)) < 1e-12, about);
      const isInCopies = (each) =>
        edits
          .trail(each)
          .some(
            ({ term }) => edits.copiesOf(term) > 1 || (tree.definition(term) && tree.uses.get(term.name).length > 1),
          );
      if (name === "move" && !isInCopies(place) && !isInCopies(other) && before.repeats === 0)
        assert.equal(after.units, before.units, about);
      assert.equal(
        edited.text.includes("# one"),
        tree.text.includes("# one") && (name !== "delete" || edited.text.includes("# one")),
        about,
      );
      if (edited.selected !== undefined)
        assert.ok(
          next.find(({ start }) => start === edited.selected),
          about,
        );
      [tree, made[name]] = [next, (made[name] ?? 0) + 1];
    }
  }
  assert.deepEqual(
    Object.values(made).map((count) => count > 30),
    Array(8).fill(true),
    JSON.stringify(made),
  );
});

test("edits of standby groups, common causes and phases keep them whole", () => {
  const timed = Object.entries(PARTS).map(([name, chance]) => ({ name, data: { kind: "known", rate: 1 - chance } }));
  const estimate = (system) => relbound.analyze({ system, components: timed, mission: { time: 3 } }).estimate;
  const starts = [
    'series(standby(2*a, b, need: 2, switch: 0.9, dormancy: 0.5), "c d")',
    "common(a, b, beta: 0.2); # cause\nseries(parallel(a, 2*b), e)",
    'm = phases(1: series(a, b), # late\n2: parallel(a, b, standby(2*"c d"))); m',
  ];
  let [seed, made] = [1, 0];
  const pick = (items) => {
    seed = (seed * 48271) % 2147483647;
    return items[seed % items.length];
  };
  for (let round = 0; round < 3000; round++) {
    const tree = treeOf(pick(starts));
    const places = placesOf(tree).map((place) => tree.selectable(place));
    const [place, other, joint] = [pick(places), pick(places), pick(["series", "parallel"])];
    const [isBlock, vote] = [!tree.isMission(place), edits.voteOf(tree, place)];
    const edit = pick([
      () => edits.added(tree, place, joint, pick(Object.keys(PARTS))),
      () => isBlock && edits.copied(tree, place, joint),
      () => isBlock && vote.edited(1, vote.isAlike ? 2 : vote.size, edits.standbyText(1, 0.9, [0.2])),
      () => isBlock && edits.moved(tree, place, other, joint, pick([true, false])),
      () => edits.deletedOne(tree, place),
      () =>
        edits.withPhases(tree, pick([[{ duration: 3, like: 0 }], [1, 2].map((duration) => ({ duration, like: 0 }))])),
      () => edits.withCommonCause(tree, tree.groups[0], pick([[], ["a", "b"]]), { beta: 0.1 }),
    ]);
    let edited;
    try {
      edited = edit();
      if (edited) made += Math.sign(estimate(edited.text));
    } catch (error) {
      // What has no meaning is for the core to refuse. Any other error is the edit's.
      const isExpected = error instanceof edits.Refusal || ["shared-standby", "common-cause"].includes(error.code);
      assert.ok(isExpected, `${tree.text}\ninto\n${edited?.text}\n${error.message}`);
    }
  }
  assert.ok(made > 2000, `${made}`);
  const renamed = edits.renamed(
    treeOf("common(a, beta: 0.1); standby(2*a, switch: b)"),
    new Map([
      ["a", "x y"],
      ["b", "7"],
    ]),
  );
  assert.equal(renamed, 'common("x y", beta: 0.1); standby(2*"x y", switch: "7")');
  // The same structure in two phases is that structure.
  const split = edits.withPhases(
    treeOf(starts[0]),
    [1, 2].map((duration) => ({ duration, like: 0 })),
  );
  assert.ok(Math.abs(estimate(split.text) - estimate(starts[0])) < 1e-12 && split.missionTime === 3);
});
