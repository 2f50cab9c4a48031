//! A system as a tree that the search can grow, prune and vary.

use super::conditions::{Conditions, Offered};
use super::dice::{Dice, Range};
use super::part::{HAZARDS, Part};
use super::source::Source;

const SYSTEM_HAZARDS: Range = (1e-3, 1.0);
/// A new block's hazard is its share of the system's, times a number in this range.
const UNEVENNESS: Range = (0.2, 3.0);
const BLOCK_TRIALS: Range = (2.0, 5_000.0);
const DEPTH: usize = 2;
/// How often a block may be repeated. Like blocks are the hard case, since their errors add.
const REPEATS: [usize; 12] = [1, 1, 1, 1, 2, 2, 2, 3, 4, 6, 10, 20];

#[derive(Clone, Copy, PartialEq)]
pub enum Gate {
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
pub enum Form {
    Part(Part),
    Gate(Gate, Vec<Block>),
}

#[derive(Clone)]
pub struct Block {
    pub form: Form,
    /// How many like it stand side by side in its gate.
    pub repeats: usize,
    /// Whether those are copies, which share their tests.
    pub shares_tests: bool,
    /// Of the block as a whole.
    pub trials: Option<f64>,
}

impl Block {
    pub fn random_system(dice: &mut Dice, needs_time: bool) -> Self {
        let hazard = dice.within(SYSTEM_HAZARDS);
        Self { repeats: 1, ..Self::random(dice, DEPTH, hazard, needs_time) }
    }

    fn random(dice: &mut Dice, depth: usize, hazard: f64, needs_time: bool) -> Self {
        let block = |dice: &mut Dice, form| Self { form, repeats: 1, shares_tests: dice.one_in(4), trials: None };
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

    /// Gives one part in `rarity` another kind of evidence, or its plain test back.
    pub fn vary_sources(&mut self, dice: &mut Dice, rarity: usize, needs_time: bool, is_held: bool) {
        let is_held = is_held || self.trials.is_some();
        match &mut self.form {
            Form::Part(part) if dice.one_in(rarity) => {
                part.source = (!dice.one_in(4)).then(|| Source::random(dice, needs_time, is_held));
            }
            Form::Part(_) => {}
            Form::Gate(_, blocks) => {
                blocks.iter_mut().for_each(|block| block.vary_sources(dice, rarity, needs_time, is_held))
            }
        }
    }

    /// Gives one part in `rarity` stresses or entry ages, or its plain test back.
    pub fn vary_conditions(&mut self, dice: &mut Dice, rarity: usize, offered: Offered) {
        for part in self.parts() {
            if dice.one_in(rarity) {
                part.set_conditions((!dice.one_in(8)).then(|| Conditions::random(dice, offered)));
            }
        }
    }

    /// Gives one block in `rarity` a test, or changes the size of its test, or drops it.
    pub fn vary_trials(&mut self, dice: &mut Dice, rarity: usize) {
        if dice.one_in(rarity) {
            self.trials = match self.trials {
                Some(trials) => (!dice.one_in(4)).then(|| dice.nudged(trials, BLOCK_TRIALS)),
                None => Some(dice.within(BLOCK_TRIALS)),
            };
        }
        if let Form::Gate(_, blocks) = &mut self.form {
            let gates = blocks.iter_mut().filter(|block| matches!(block.form, Form::Gate(..)));
            gates.for_each(|block| block.vary_trials(dice, rarity));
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
}
