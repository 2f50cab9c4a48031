//! A system as a tree that the search can grow, prune and vary.

use super::dice::{Dice, Range};
use super::part::{HAZARDS, Part};
use serde_json::{Value, json};

const SYSTEM_HAZARDS: Range = (1e-3, 1.0);
/// A new block's hazard is its share of the system's, times a number in this range.
const UNEVENNESS: Range = (0.2, 3.0);
const DEPTH: usize = 2;
/// How often a block may be repeated. Like blocks are the hard case, since their errors add.
const REPEATS: [usize; 12] = [1, 1, 1, 1, 2, 2, 2, 3, 4, 6, 10, 20];
const BRIDGE: [&str; 5] = ["in -> x", "in -> y", "x -- y", "x -> out", "y -> out"];

#[derive(Clone, Copy, PartialEq)]
enum Gate {
    Series,
    Parallel,
    /// Fails with its second block.
    AllButOne,
    NeedsTwo,
    /// Its blocks are taken in turn for the five links.
    Bridge,
    /// Each block is an equal share of a fleet.
    Fleet,
}

const GATES: [Gate; 10] = [
    Gate::Series,
    Gate::Series,
    Gate::Series,
    Gate::Parallel,
    Gate::Parallel,
    Gate::Parallel,
    Gate::AllButOne,
    Gate::NeedsTwo,
    Gate::Bridge,
    Gate::Fleet,
];

#[derive(Clone)]
enum Form {
    Part(Part),
    Gate(Gate, Vec<Block>),
}

#[derive(Clone)]
pub struct Block {
    form: Form,
    /// How many like it stand side by side in its gate.
    repeats: usize,
    /// Whether those are copies, which share their tests.
    shares_tests: bool,
}

impl Block {
    pub fn random_system(dice: &mut Dice, needs_time: bool) -> Self {
        let hazard = dice.within(SYSTEM_HAZARDS);
        Self { repeats: 1, ..Self::random(dice, DEPTH, hazard, needs_time) }
    }

    fn random(dice: &mut Dice, depth: usize, hazard: f64, needs_time: bool) -> Self {
        let block = |dice: &mut Dice, form| Self { form, repeats: 1, shares_tests: dice.one_in(4) };
        if depth == 0 || dice.one_in(if depth == DEPTH { 6 } else { 2 }) {
            let part = Part::random(dice, hazard, needs_time);
            return block(dice, Form::Part(part));
        }
        let gate = dice.pick(&GATES);
        let mut repeats: Vec<usize> = (0..dice.pick(&[1, 1, 2, 2, 3])).map(|_| dice.pick(&REPEATS)).collect();
        repeats[0] = repeats[0].max(3 - repeats.len().min(2));
        let count = repeats.iter().sum::<usize>() as f64;
        let each = match gate {
            Gate::Series => hazard / count,
            Gate::Fleet => hazard,
            Gate::Parallel => libm::pow(hazard, 1.0 / count),
            Gate::NeedsTwo => libm::pow(hazard / count, 1.0 / (count - 1.0)),
            Gate::AllButOne | Gate::Bridge => hazard.sqrt() / (0.5 * count),
        };
        let child = |repeats| {
            let hazard = each * dice.within(UNEVENNESS);
            Self { repeats, ..Self::random(dice, depth - 1, hazard, needs_time) }
        };
        let children = repeats.into_iter().map(child).collect();
        block(dice, Form::Gate(gate, children))
    }

    fn parts(&mut self) -> Vec<&mut Part> {
        match &mut self.form {
            Form::Part(part) => vec![part],
            Form::Gate(_, blocks) => blocks.iter_mut().flat_map(Self::parts).collect(),
        }
    }

    /// Makes one change: most often to a part, else to the structure.
    pub fn mutate(&mut self, dice: &mut Dice, needs_time: bool) {
        match dice.below(8) {
            0 => {
                let factor = dice.nudged(1.0, (HAZARDS.0.sqrt(), 1.0 / HAZARDS.0.sqrt()));
                self.parts()
                    .into_iter()
                    .for_each(|part| part.hazard = (factor * part.hazard).clamp(HAZARDS.0, HAZARDS.1));
            }
            1..=3 => self.restructure(dice, needs_time),
            _ => {
                let mut parts = self.parts();
                let place = dice.below(parts.len());
                parts[place].mutate(dice, needs_time);
            }
        }
    }

    fn restructure(&mut self, dice: &mut Dice, needs_time: bool) {
        let hazard = self.parts()[0].hazard * dice.within(UNEVENNESS);
        let Form::Gate(gate, blocks) = &mut self.form else {
            let like = Self { repeats: 2, shares_tests: false, ..self.clone() };
            self.form = Form::Gate(dice.pick(&GATES), vec![like]);
            return;
        };
        let place = dice.below(blocks.len());
        match dice.below(8) {
            0 => *gate = dice.pick(&GATES),
            1 => blocks.push(Self::random(dice, 0, hazard, needs_time)),
            2 if blocks.len() > 1 => drop(blocks.remove(place)),
            2 => self.form = blocks.remove(place).form,
            3 => blocks[place].shares_tests ^= true,
            4 => blocks[place].repeats = (blocks[place].repeats * 2 / 3).max(1),
            5 => blocks[place].repeats += (blocks[place].repeats * dice.pick(&[1, 4])).div_ceil(2),
            _ => blocks[place].restructure(dice, needs_time),
        }
    }

    /// Its text. Each component that it names is added to `parts`.
    fn write<'a>(&'a self, parts: &mut Vec<&'a Part>) -> String {
        let (gate, blocks) = match &self.form {
            Form::Part(part) => {
                parts.push(part);
                return format!("c{}", parts.len());
            }
            Form::Gate(gate, blocks) => (*gate, blocks),
        };
        if gate == Gate::Bridge {
            let links =
                BRIDGE.iter().zip(blocks.iter().cycle()).map(|(link, block)| format!("{link}: {}", block.write(parts)));
            return format!("network({})", links.collect::<Vec<_>>().join(", "));
        }
        let mut written = Vec::new();
        for block in blocks {
            if block.shares_tests && block.repeats > 1 {
                let copies = format!("{}*{}", block.repeats, block.write(parts));
                written.push(if gate == Gate::Fleet { format!("series({copies})") } else { copies });
            } else {
                written.extend((0..block.repeats).map(|_| block.write(parts)));
            }
        }
        if gate == Gate::Fleet && written.len() > 1 {
            let shares = written.iter().map(|block| format!("{}: {block}", 1.0 / written.len() as f64));
            return format!("mix({})", shares.collect::<Vec<_>>().join(", "));
        }
        let (count, written) = (blocks.iter().map(|block| block.repeats).sum::<usize>(), written.join(", "));
        match gate {
            Gate::Parallel => format!("parallel({written})"),
            Gate::AllButOne if count > 2 => format!("kofn({}, {written})", count - 1),
            Gate::NeedsTwo if count > 2 => format!("kofn(2, {written})"),
            _ => format!("series({written})"),
        }
    }

    /// About the time that one replication takes, where one count takes 1.
    pub fn cost(&self) -> f64 {
        /// A part alone is integrated at each level, and not drawn once for all.
        const ALONE: f64 = 6.0;
        let mut parts = Vec::new();
        self.write(&mut parts);
        parts.iter().map(|part| part.cost()).sum::<f64>() * if parts.len() == 1 { ALONE } else { 1.0 }
    }

    /// The design, with every hazard multiplied by `factor`.
    pub fn design(&self, factor: f64, repair_time: Option<f64>) -> Value {
        let mut parts = Vec::new();
        let system = self.write(&mut parts);
        let component = |(index, part): (usize, &&Part)| {
            let mut component = part.component(factor, repair_time);
            component["name"] = json!(format!("c{}", index + 1));
            component
        };
        json!({ "system": system, "components": parts.iter().enumerate().map(component).collect::<Vec<_>>() })
    }
}
