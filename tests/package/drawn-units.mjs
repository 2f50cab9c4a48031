// A plain model of what the diagram draws: a tree whose leaves are physical units. It knows nothing of how they are spelled.
// Its commands follow docs/workbench.md, and its reliability is found by listing every outcome.

const isRedundant = (node) => ["parallel", "kofn", "standby"].includes(node?.form);
const joins = (node, joint) => (joint === "series" ? node?.form === "series" : isRedundant(node));
const group = (form, items, more) => ({ form, items, ...more });
const countOf = (node) => (node.form === "copies" ? node.items.length : 1);
const sizeOf = (items) => items.reduce((size, item) => size + countOf(item), 0);
const signature = (node) => node.unit ?? `${node.form}${JSON.stringify(node.vote)}(${node.items.map(signature)})`;

export const nodesOf = (node) => [node, ...node.items.flatMap(nodesOf)];
export const leavesOf = (node) => nodesOf(node).filter(({ unit }) => unit);
const missionOf = (node) => (node.form === "name" && !node.unit ? missionOf(node.items[0]) : node);
export const phasesOf = (root) => (missionOf(root).form === "phases" ? missionOf(root).items : []);

/** `written` is the same for the blocks that change together. */
export function drawn({ outline, blocks, root }) {
  const definitions = new Map(outline.blocks.map(({ name, term }) => [name, term]));
  const node = (term, id) => {
    const { form, name, numbers, standby } = term;
    const { items, unit, number } = blocks[id];
    const inner = (index) => (form === "name" ? definitions.get(name) : term.items[form === "copies" ? 0 : index]);
    const vote = {
      kofn: { need: numbers[0] },
      standby: { switch: standby?.switch ?? 1, isHot: standby?.dormancy?.[0] === 1 },
    };
    return {
      form,
      name,
      number,
      written: `${term.start} ${term.end}`,
      unit: unit === undefined ? undefined : `unit ${unit}`,
      vote: vote[form],
      durations: numbers,
      items: items.map((item, index) => node(inner(index), item)),
    };
  };
  return node(outline.root, root);
}

/** Each block that can be selected, as its path and the blocks down to it. */
export function placesOf(node, path = [], trail = []) {
  const own = { path, trail: [...trail, node] };
  const inner = (node.form === "copies" ? node.items.slice(0, 1) : node.items).flatMap((item, index) =>
    placesOf(item, [...path, index], own.trail),
  );
  return node.form === "copies" ? inner : [own, ...inner];
}

const up = (trail, isPassed) => (isPassed(trail.at(-2)) ? up(trail.slice(0, -1), isPassed) : trail);
const unitOf = (trail) => up(trail, (node) => node?.form === "copies" && countOf(node) === 1);
const memberOf = (trail) => up(trail, (node) => node?.form === "copies");
export const repeatOf = (trail) => (unitOf(trail).at(-2)?.form === "copies" ? unitOf(trail).slice(0, -1) : undefined);

let units = 0;
const newUnit = () => `new ${++units}`;

function renewed(node, unitFor = newUnit, known = new Map()) {
  if (node.unit && !known.has(node.unit)) known.set(node.unit, unitFor(node));
  return {
    ...node,
    written: undefined,
    unit: known.get(node.unit),
    items: node.items.map((item) => renewed(item, unitFor, known)),
  };
}

export class Model {
  constructor(root) {
    this.root = root;
  }

  /** Those that change with the block: written with it in its phase, and in a standby group, the same in other phases. */
  #twins(trail, isEverywhere = false) {
    const phase = phasesOf(this.root).find((each) => trail.includes(each)) ?? this.root;
    const own = nodesOf(phase).filter(({ written }) => written === trail.at(-1).written);
    const outer = trail.slice(0, -1).find(({ form }) => form === "standby") ?? (isEverywhere && trail.at(-1));
    const others = phasesOf(this.root).flatMap((other) => (other === phase ? [] : nodesOf(other)));
    const alike = (whole) =>
      others
        .filter((other) => signature(other) === signature(whole))
        .flatMap((other) => nodesOf(other).filter((_, place) => own.includes(nodesOf(whole)[place])));
    return [...own, ...nodesOf(phase).flatMap((node) => (outer && node.written === outer.written ? alike(node) : []))];
  }

  /** The same units change in the same way. A group that is left empty goes, and so does a standby group with no spare. */
  #replace(twins, change) {
    const known = new Map();
    const one = (items) => (sizeOf(items) === 1 ? items[0] : group("series", items));
    const visit = (node) => {
      if (twins.includes(node)) {
        if (!known.has(signature(node))) known.set(signature(node), change(node, known.size));
        return known.get(signature(node));
      }
      const slots = node.items.map(visit);
      if (node.unit || slots.every(({ length }) => length === 0)) return node.unit ? [node] : [];
      node.items = node.form === "series" || isRedundant(node) ? slots.flat() : slots.map(one);
      return [node];
    };
    this.root = one(visit(this.root));
  }

  /** In a phase, a copy is first a unit that works beside the original in another. */
  #borrowing(trail, isEverywhere) {
    const phases = phasesOf(this.root);
    const [own, waiting] = [
      phases.find((phase) => trail.includes(phase)),
      nodesOf(this.root).filter(({ form }) => form === "standby"),
    ];
    if (!own || isEverywhere || trail.slice(0, -1).some(({ form }) => form === "standby")) return newUnit;
    const [held, all] = [new Set([own, ...waiting].flatMap(leavesOf).map(({ unit }) => unit)), phases.map(leavesOf)];
    return ({ name, unit }) => {
      const beside = all.filter((leaves) => leaves.some((leaf) => leaf.unit === unit)).flat();
      const taken = beside.find((leaf) => leaf.name === name && !held.has(leaf.unit))?.unit ?? newUnit();
      held.add(taken);
      return taken;
    };
  }

  #resized(node, count, unitFor) {
    const old = node.form === "copies" ? node.items : [node];
    return group(
      "copies",
      Array.from({ length: count }, (_, copy) => old[copy] ?? renewed(old[0], unitFor)),
    );
  }

  /** The twins of the block that a new one goes beside, and what then stands there. */
  #opening(trail, joint, isBefore) {
    const target = trail.at(-1);
    const inside = target.form === joint && [...trail, target.items.at(isBefore ? 0 : -1)];
    const beside = inside || (joins(memberOf(trail).at(-2), joint) && memberOf(trail));
    const both = (old, added) => (isBefore ? [added, old] : [old, added]);
    return [
      this.#twins(beside || unitOf(trail)),
      (old, added) => (beside ? both(old, added) : [group(joint, both(old, added))]),
    ];
  }

  #insert(trail, joint, make) {
    const [phases, added] = [phasesOf(this.root), make()];
    if (phases.length > 0 && !phases.some((phase) => trail.includes(phase)))
      missionOf(this.root).items = phases.map((phase) => group(joint, [phase, added]));
    else {
      const [twins, joined] = this.#opening(trail, joint);
      this.#replace(twins, (old) => joined(old, make()));
    }
  }

  add(trail, { joint, name }) {
    const like = nodesOf(this.root).find((node) => node.name === name) ?? {
      form: "name",
      name,
      unit: "any",
      items: [],
    };
    if (trail.at(-1).name === name && phasesOf(this.root).length === 0) this.copy(trail, { joint });
    else this.#insert(trail, joint, () => renewed(like));
  }

  share(trail, { joint }, leaf) {
    this.#insert(trail, joint, () => ({ ...leaf, written: undefined }));
  }

  copy(trail, { joint }) {
    const place = joins(repeatOf(trail)?.at(-2), joint) ? repeatOf(trail) : unitOf(trail);
    const unitFor = this.#borrowing(place);
    this.#replace(this.#twins(place), (old) => {
      const copies = this.#resized(old, countOf(old) + 1, unitFor);
      return [joins(place.at(-2), joint) ? copies : group(joint, [copies])];
    });
  }

  static isGroup = (node) =>
    isRedundant(node) || (node.form === "series" && node.items.length === 1 && sizeOf(node.items) > 1);
  static sizeOf = (node) => sizeOf(node.items);

  vote(trail, { need, size, standby }) {
    const isGroup = Model.isGroup(trail.at(-1));
    const place = isGroup ? trail : (repeatOf(trail) ?? unitOf(trail));
    const isEverywhere = Boolean(standby) || place.at(-1).form === "standby";
    const unitFor = this.#borrowing(place, isEverywhere);
    this.#replace(this.#twins(place, isEverywhere), (old) => {
      const items =
        isGroup && old.items.length > 1 ? old.items : [this.#resized(isGroup ? old.items[0] : old, size, unitFor)];
      const vote = standby ? { switch: standby.switch, isHot: standby.dormancy[0] === 1 } : { need };
      return [group(standby ? "standby" : "kofn", items, { vote })];
    });
  }

  separate(trail) {
    this.#replace(this.#twins(trail), (old) => [renewed(old)]);
  }

  delete(trail, { copy }) {
    const repeat = copy === undefined ? undefined : repeatOf(trail);
    const rest = ({ items }) => [
      group(
        "copies",
        items.filter((_, index) => index !== Math.min(copy, items.length - 1)),
      ),
    ];
    this.#replace(this.#twins(repeat ?? memberOf(trail)), (old) => (repeat ? rest(old) : []));
  }

  move(trail, { copy, joint, isBefore }, source) {
    const [repeat, [places, joined]] = [repeatOf(source), this.#opening(trail, joint, isBefore)];
    const taken = this.#twins(repeat ?? unitOf(source));
    const distinct = (nodes) => [...new Map(nodes.map((node) => [signature(node), node])).values()];
    const chosen = (node) => (repeat ? node.items[Math.min(copy, node.items.length - 1)] : node);
    const [moving, count, used] = [
      distinct(taken).map((node) => structuredClone(chosen(node))),
      distinct(places).length,
      new Set(),
    ];
    this.#replace(places, (old, index) => {
      const one = moving[Math.floor((index * moving.length) / count)];
      return joined(old, used.size < used.add(one).size ? one : renewed(one));
    });
    this.#replace(taken, (old) =>
      repeat
        ? [
            group(
              "copies",
              old.items.filter((item) => item !== chosen(old)),
            ),
          ]
        : [],
    );
  }

  remove(name) {
    this.#replace(
      leavesOf(this.root).filter((leaf) => leaf.name === name),
      () => [],
    );
  }

  phases(_, { phases }) {
    const old = phasesOf(this.root).length > 0 ? phasesOf(this.root) : [this.root];
    this.root = group(
      "phases",
      phases.map(({ like }) => old[like]),
      { durations: phases.map(({ duration }) => duration) },
    );
  }

  // These change no unit.
  split() {}
  group() {}
  ungroup() {}
}

const branches = (node) => node.items.flatMap((item) => (item.form === "copies" ? item.items : [item]));
const waits = (node) => node.form === "standby" && !node.vote.isHot;
const STEPS = 300;

/** A cold group lasts as long as its units' lives add up to. Each is rounded to the middle of a step. */
function coldStandby(node, time, survival) {
  const lasts = branches(node).map((unit) =>
    Array.from({ length: 2 * STEPS + 1 }, (_, half) => reliability(unit, (half * time) / (2 * STEPS), survival)),
  );
  const joined = (later, own) =>
    own.map((lasting, half) => {
      let sum = 0;
      for (let step = 0; step < half; step++)
        sum += (own[step] - own[step + 1]) * 0.5 * (later[half - step] + later[half - step - 1]);
      return lasting + node.vote.switch * sum;
    });
  return lasts.reduceRight(joined).at(-1);
}

/** `survival` gives a component's chance of lasting a time. Each unit, or cold group, fails in one phase or in none. */
export function reliability(root, time, survival) {
  const phases = phasesOf(root).length > 0 ? phasesOf(root) : [root];
  const { durations } = missionOf(root);
  const ends =
    phasesOf(root).length > 0 ? phases.map((_, last) => durations.slice(0, last + 1).reduce((a, b) => a + b)) : [time];
  const [places, lasting, failedIn] = [new Map(), [], []];
  const compiled = (node) => {
    if (node.unit || waits(node)) {
      const key = leavesOf(node)
        .map(({ unit }) => unit)
        .join();
      if (!places.has(key))
        lasting.push([
          1,
          ...ends.map((end) => (node.unit ? survival(node.name, end) : coldStandby(node, end, survival))),
          0,
        ]);
      const place = places.get(key) ?? places.set(key, places.size).get(key);
      return (phase) => failedIn[place] > phase;
    }
    const items = (node.form === "series" || isRedundant(node) ? branches(node) : node.items).map(compiled);
    const need = isRedundant(node) ? (node.vote?.need ?? 1) : items.length;
    return (phase) => items.reduce((count, works) => count + works(phase), 0) >= need;
  };
  const works = phases.map(compiled);
  const from = (place) => {
    if (place === lasting.length) return Number(works.every((each, phase) => each(phase)));
    let sum = 0;
    for (failedIn[place] = 0; failedIn[place] <= ends.length; failedIn[place]++)
      sum += (lasting[place][failedIn[place]] - lasting[place][failedIn[place] + 1]) * from(place + 1);
    return sum;
  };
  return from(0);
}
