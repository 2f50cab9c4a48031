// Seeded random sequences of the editor's commands, beside a plain model of the drawn units and of the data entered.

import assert from "node:assert/strict";
import { test } from "node:test";
import { drawn, leavesOf, Model, nodesOf, phasesOf, placesOf, reliability, repeatOf } from "./drawn-units.mjs";
import { core, duplicate, opened, page } from "./page.mjs";

const SEQUENCES = Number(process.env.EDIT_SEQUENCES ?? 120);
const COMMANDS = 12;
/** Listing the outcomes of more units would be slow. */
const MOST_UNITS = 7;
const STARTS = {
  plain: ["a", 'series(a, # kept\n parallel(2*b), "c d")', 'kofn(2, a, 2*b, series(a, "c d"))'],
  "named blocks": [
    'x = series(a, b); series(parallel(2*x), "c d")',
    'x = parallel(a, b);\ny = series(x, "c d");\nparallel(y, series(x, 1*a))',
  ],
  standby: ['series(standby(2*a, switch: 0.9), b, "c d")', 'x = series(a, b); parallel(standby(2*x), "c d")'],
  phases: [
    'phases(1: series(a, b), # kept\n 2: parallel(a, "c d"))',
    'phases(1: series(2*a, b), 1: kofn(2, 3*a), 1: "c d")',
    'x = series(parallel(2*a), b); m = phases(1: x, 2: series(x, "c d")); m',
    'x = series(a, b); phases(1: parallel(2*x), 2: series(1*x, "c d"))',
  ],
  "standby in phases": [
    'phases(1: series(standby(2*a), b), 2: parallel(standby(2*a), "c d"))',
    'x = series(standby(2*a), b); phases(1: x, 2: series(x, "c d"))',
  ],
};

/** The commands that apply to few blocks. */
const PLACES = { split: repeatOf, ungroup: (trail) => trail.at(-1).form === "name" && !trail.at(-1).unit };

/** Each test is told by its size, which no other has. */
const sizeOf = (data) =>
  data.kind === "combined" ? data.tests.flatMap((each) => sizeOf(each.data)) : (data.time ?? data.trials ?? []);
const shownIn = (part) => [sizeOf(part.data)].flat();
const enteredIn = (holder) => [...shownIn(holder), ...(holder[page.SET_ASIDE] ?? []).flatMap(enteredIn)].sort();
const diagramOf = ({ system }) => drawn(core.diagram(system));

class Session {
  /** By its size, each test's chance of lasting a time. */
  tests = new Map();
  /** For each design: by a part's name, the tests that were entered for it. */
  designs = [new Map()];

  constructor(seed, starts) {
    this.seed = seed;
    const components = ["a", "b", "c d"].map((name) => this.newPart(name));
    this.context = opened({ system: this.pick(starts), components, mission: { time: 3 } });
    this.store = this.context.store;
    for (const part of components) this.parts.set(part.name, shownIn(part));
  }

  get parts() {
    return this.designs[this.store.shown];
  }

  pick(items) {
    this.seed = (this.seed * 48271) % 2147483647;
    return items[Math.floor(this.seed / 7) % items.length];
  }

  newTest(kind) {
    const [size, failures] = [20 + this.tests.size, this.pick([2, 3, 5])];
    this.tests.set(size, (time) => (kind === "exposure" ? Math.exp((-failures * time) / size) : 1 - failures / size));
    return { kind, [kind === "exposure" ? "time" : "trials"]: size, failures };
  }

  newPart(name) {
    return { name, data: this.newTest("exposure") };
  }

  /** Each gives the model of what should now be drawn, or nothing if it does not apply. */
  commands(suits = () => true) {
    const { store, context } = this;
    const { study } = store;
    const [model, pick] = [new Model(diagramOf(study)), (items) => this.pick(items)];
    const suited = placesOf(model.root).filter(({ trail }) => suits(trail));
    const [{ path: at, trail }, other, joint] = [
      pick(suited.length > 0 ? suited : placesOf(model.root)),
      pick(placesOf(model.root)),
      pick(["series", "parallel"]),
    ];
    const [target, copy, index] = [trail.at(-1), pick([0, 1, 2]), pick([...study.components.keys()])];
    const part = study.components[index];
    const edit = (edit, more, added = []) => {
      store.edit({ study: page.withDiagramEdit(core, study, edit, added).study });
      for (const each of added) this.parts.set(each.name, shownIn(each));
      model[edit.command](trail, edit, more);
      return model;
    };
    const vote = (standby) => {
      const size = Model.isGroup(target) && target.items.length > 1 ? Model.sizeOf(target) : pick([2, 3]);
      return edit({ command: "vote", at, need: standby ? 1 : pick([1, 2, size]), size, standby });
    };
    const enter = (kind) => {
      const [old, data] = [shownIn(store.study.components[index]), this.newTest(kind)];
      this.parts.set(part.name, [...this.parts.get(part.name).filter((size) => !old.includes(size)), sizeOf(data)]);
      return {
        ...store.study,
        components: store.study.components.with(index, { ...store.study.components[index], data }),
      };
    };
    return {
      "add a new part": () => {
        const added = this.newPart(`new ${this.tests.size}`);
        return edit({ command: "add", at, joint, name: added.name }, undefined, [added]);
      },
      "add another unit": () =>
        edit({ command: "add", at, joint, name: pick(nodesOf(model.root).filter(({ name }) => name)).name }),
      "add the same unit": () => {
        const leaf = pick(leavesOf(model.root));
        const isPlain =
          leaf.number || leavesOf(model.root).every(({ name, unit }) => name !== leaf.name || unit === leaf.unit);
        return isPlain && edit({ command: "share", at, joint, name: leaf.name, number: leaf.number }, leaf);
      },
      copy: () => edit({ command: "copy", at, joint }),
      "k of n": () => vote(),
      standby: () =>
        vote(
          pick([
            { switch: 1, dormancy: [1] },
            { switch: 0.9, dormancy: [0] },
          ]),
        ),
      separate: () => edit({ command: "separate", at }),
      split: () => repeatOf(trail) && edit({ command: "split", at, copy }),
      delete: () => edit({ command: "delete", blocks: [at], copy: pick([copy, undefined]) }),
      move: () =>
        edit({ command: "move", from: other.path, copy, at, joint, isBefore: pick([true, false]) }, other.trail),
      group: () => {
        const isOpen = ["series", "parallel"].includes(target.form) && target.items.length > 2;
        return edit({
          command: "group",
          blocks: isOpen
            ? [
                [...at, 0],
                [...at, 2],
              ]
            : [at],
          name: `g ${this.seed}`,
        });
      },
      ungroup: () => target.form === "name" && !target.unit && edit({ command: "ungroup", at }),
      phases: () => {
        const like = () => pick([0, 1, 2].slice(0, phasesOf(model.root).length || 1));
        return edit({
          command: "phases",
          phases: pick([[3], [1, 2], [1, 1, 2]]).map((duration) => ({ duration, like: like() })),
        });
      },
      rename: () => {
        const name = `${pick(["r", "7", 'q"', "ä-"])}${this.seed}`;
        assert.equal(page.startRenaming(context, part)(name), undefined);
        this.parts.set(name, this.parts.get(part.name)).delete(part.name);
        for (const leaf of leavesOf(model.root)) if (leaf.name === part.name) leaf.name = name;
        return model;
      },
      "remove a row": () => {
        if (study.components.length === 1) return undefined;
        page.removeComponents(context, [part]);
        this.parts.delete(part.name);
        model.remove(part.name);
        return model;
      },
      "paste in another order": () => {
        const plain = study.components.filter(({ name, data }) => data.kind === "exposure" && /^[a-z]/.test(name));
        const rows = plain
          .reverse()
          .map(({ name, data }) => `"${name.replaceAll('"', '""')}"\t${data.time}\t${data.failures}`);
        return (
          page.pasteRange(context, rows.join("\n"), [...study.components.keys()], "name", ["amount", "failures"]) &&
          model
        );
      },
      "change the evidence": () => {
        const kind = pick(["exposure", "pass-fail", "combined"]);
        // Data with no time in it is no data for a unit that waits, and the field says so.
        if (
          nodesOf(model.root).some(
            (node) => node.form === "standby" && leavesOf(node).some(({ name }) => name === part.name),
          )
        )
          return undefined;
        const changed = page.withForm(study, ["components", index], kind);
        const { data } = changed.components[index];
        store.edit({ study: changed }, "evidence");
        if (shownIn({ data }).length === 0) store.edit({ study: enter(kind) }, "evidence");
        return model;
      },
      "correct the data": () => {
        if (part.data.kind === "combined") return undefined;
        store.edit({ study: enter(part.data.kind) });
        return model;
      },
      "make an alternative": () => {
        this.designs.push(structuredClone(this.parts));
        duplicate(context, `Design ${this.designs.length}`);
        return model;
      },
    };
  }

  check(model, about) {
    const { study, whole } = this.store;
    const current = new Map(study.components.map((part) => [part.name, this.tests.get(shownIn(part)[0])]));
    const { estimate } = core.analyze(study, { draws: 100 });
    // The model's convolution for a cold group is good to about 1e-7.
    const tolerance = /standby/.test(study.system) ? 2e-6 : 1e-12;
    for (const [which, root] of Object.entries({ asked: model.root, drawn: diagramOf(study) })) {
      const listed = reliability(root, study.mission.time, (name, time) => current.get(name)(time));
      assert.ok(
        Math.abs(estimate - listed) < tolerance,
        `${about}\ncounts ${estimate}, but what was ${which} gives ${listed}`,
      );
    }
    const reopened = page.storedWork(JSON.parse(page.storedText(whole)));
    for (const each of [whole, reopened]) {
      const found = page
        .designsOf(each.study)
        .map(({ study }) => new Map(study.components.map((part) => [part.name, enteredIn(part)])));
      assert.deepEqual(
        found,
        this.designs.map((parts) => new Map([...parts].map(([name, sizes]) => [name, sizes.toSorted()]))),
        about,
      );
    }
  }

  /** Gives the command's name if it was made, and "refused" if it was refused. */
  step() {
    const { store } = this;
    store.show(this.pick([...this.designs.keys()]));
    const name = this.pick(Object.keys(this.commands()));
    const [command, before] = [this.commands(PLACES[name])[name], store.whole];
    const [text, earlier] = [store.study.system, structuredClone(this.designs)];
    let model;
    try {
      model = command();
    } catch (error) {
      assert.ok(
        error.code === "refused" && !/No text was found|\(…\)/.test(error.message),
        `${name} of\n${text}\n${error.stack}`,
      );
      assert.equal(store.whole, before);
      return "refused";
    }
    if (!model) return undefined;
    const after = store.whole;
    const isSmall = new Set(leavesOf(model.root).map(({ unit }) => unit)).size <= MOST_UNITS;
    const isSimple = nodesOf(model.root).every(
      (node) => node.form !== "standby" || nodesOf(node).filter(({ form }) => form === "standby").length === 1,
    );
    if (isSmall && isSimple) this.check(model, `${name} made\n${text}\ninto\n${store.study.system}`);

    assert.equal(store.study.system.includes("# kept"), text.includes("# kept"), text);
    store.undo();
    assert.equal(store.whole, before);
    if (!isSmall || !isSimple) {
      this.designs = earlier;
      return undefined;
    }
    store.redo();
    assert.equal(store.whole, after);
    return name;
  }
}

const made = new Map();

for (const [family, starts] of Object.entries(STARTS)) {
  test(`after every command on a structure with ${family}, what is drawn is counted and nothing entered is lost`, () => {
    for (let seed = 1; seed <= SEQUENCES; seed++) {
      const session = new Session(seed * 104729 + family.length, starts);
      const first = session.store.whole.study;
      for (let step = 0; step < COMMANDS; step++) {
        const name = session.step();
        made.set(name, (made.get(name) ?? 0) + 1);
      }
      for (let step = 0; step < COMMANDS; step++) session.store.undo();
      assert.equal(session.store.whole.study, first);
    }
  });
}

test("those sequences made every command often, and few were refused", () => {
  const { undefined: _, refused, ...counts } = Object.fromEntries(made);
  const all = Object.keys(new Session(1, ["a"]).commands());
  assert.deepEqual(
    all.filter((name) => !(counts[name] > SEQUENCES / 4)),
    [],
  );
  assert.ok(refused < 0.2 * Object.values(counts).reduce((sum, count) => sum + count), `${refused} were refused`);
});
