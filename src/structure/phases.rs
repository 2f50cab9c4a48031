//! Phased missions.
//!
//! A unit is split into independent stretches, one up to the end of each phase that needs it. It has failed by a phase's
//! end if any stretch so far has. One decision diagram over all the stretches is then exact.

use super::clock::{Clock, LIKELIEST};
use super::diagram::Slot;
use super::formula::{Formula, each_draw};
use super::graph::{Gate, Graph, Input, NodeId};
use super::lexer::{error_at, written};
use super::outline::{Form, Outline, Term};
use crate::error::{Error, FULL_DIGITS, Result, Warning, list, significant};
use crate::life::LifeModel;
use crate::limits;
use crate::numeric::batch::Batch;
use crate::numeric::fast;
use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};

pub const WARNING: &str = "units-across-phases";
/// A part that never fails has no distribution, so its slope is taken here.
const LEAST_CHANCE: f64 = 1e-30;

pub fn nested(term: &Term) -> Error {
    let message = "Phases describe the whole mission, so they cannot stand inside a block. Write phases(…) outermost, \
                   and repeat the rest of the system in each phase.";
    error_at("nested-phases", term.start, message)
}

/// When each phase ends.
pub fn ends(mission: &Term) -> Result<Vec<f64>> {
    let mut ends = Vec::new();
    for (duration, phase) in mission.numbers.iter().zip(&mission.items) {
        let start = ends.last().copied().unwrap_or(0.0);
        let end = significant(start + duration, FULL_DIGITS);
        if ends.len() == limits::PHASES {
            let message =
                format!("There are more than {} phases. Merge those that have one structure.", limits::PHASES);
            return Err(error_at("limit", phase.start, message));
        } else if !(end > start && end.is_finite()) {
            let message =
                "This phase's duration cannot be added to those before it without losing it. Check their units.";
            return Err(error_at("out-of-range", phase.start, message));
        }
        ends.push(end);
    }
    Ok(ends)
}

/// The copies of one block that the phases draw on. The first in one phase is the first in every other.
#[derive(Default)]
pub struct Pool {
    nodes: Vec<NodeId>,
    /// By the phase being built.
    taken: usize,
    is_reported: bool,
}

impl Pool {
    pub fn take(&mut self, count: usize, mut copy: impl FnMut() -> Result<NodeId>) -> Result<Vec<NodeId>> {
        if self.taken + count > limits::COMPONENTS {
            let message = format!(
                "Over {} copies are shared among the phases. Put them in a named block, and use that in each phase.",
                limits::COMPONENTS
            );
            return Err(Error::new("limit", "system", message));
        }
        self.taken += count;
        while self.nodes.len() < self.taken {
            self.nodes.push(copy()?);
        }
        Ok(self.nodes[self.taken - count..self.taken].to_vec())
    }

    /// Given once, since elsewhere copies are always units of their own.
    pub fn warning(&mut self, copies: &Term) -> Option<Warning> {
        let name = Some(&copies.items[0].name).filter(|name| !name.is_empty());
        let message = format!(
            "The copies of {} are taken as the same units in every phase, in the order written. Any other unit \
             needs a number of its own, as in pump[3].",
            name.map_or("one block".into(), |name| written(name))
        );
        (!std::mem::replace(&mut self.is_reported, true)).then(|| Warning::new(WARNING, message))
    }
}

/// Makes what is written alike in several phases the same units.
#[derive(Default)]
pub struct Sharing {
    /// The spellings of the blocks that have copies in more than one phase.
    copied: HashSet<String>,
    pools: HashMap<(String, u64), Pool>,
    blocks: HashMap<String, NodeId>,
}

impl Sharing {
    pub fn of(mission: &Term) -> Self {
        let (mut sharing, mut seen) = (Self::default(), HashSet::new());
        for phase in &mission.items {
            let (mut waiting, mut own) = (vec![phase], HashSet::new());
            while let Some(term) = waiting.pop() {
                match term.form {
                    Form::Copies => own.extend([term.items[0].spelling()]),
                    _ => waiting.extend(&term.items),
                }
            }
            sharing.copied.extend(own.into_iter().filter(|spelling| !seen.insert(spelling.clone())));
        }
        sharing
    }

    pub fn begin_phase(&mut self) {
        self.pools.values_mut().for_each(|pool| pool.taken = 0);
    }

    pub fn pool(&mut self, copies: &Term, exponent: f64) -> Option<&mut Pool> {
        let spelling = Some(copies.items[0].spelling()).filter(|spelling| self.copied.contains(spelling))?;
        Some(self.pools.entry((spelling, exponent.to_bits())).or_default())
    }

    /// The same gate over the same units is one block, as a standby group or a fleet must be.
    pub fn block(&mut self, graph: &mut Graph, gate: Gate, inputs: Vec<Input>, position: usize) -> Result<NodeId> {
        let key = format!("{gate:?}{inputs:?}");
        if let Some(&known) = self.blocks.get(&key) {
            return Ok(known);
        }
        let node = graph.add(gate, inputs, position)?;
        self.blocks.insert(key, node);
        Ok(node)
    }
}

/// For each node, the phases that need it, in order.
pub fn of_nodes(graph: &Graph) -> Vec<Vec<usize>> {
    let mut phases = vec![Vec::new(); graph.nodes.len()];
    for (phase, input) in graph.nodes[graph.root].inputs.iter().take(graph.phase_ends().len()).enumerate() {
        graph.under(input.node).into_iter().for_each(|node| phases[node].push(phase));
    }
    phases
}

/// Names the components that two phases use with no unit in common, as `pump` and `2*pump` have none. Units that are
/// numbered are apart on purpose.
pub fn separate_units(graph: &Graph, outline: &Outline, names: &[&str]) -> Option<Warning> {
    let numbered: HashSet<&str> = outline.terms().filter(|term| term.unit.is_some()).map(|term| &*term.name).collect();
    let mut units = BTreeMap::<usize, BTreeMap<usize, BTreeSet<NodeId>>>::new();
    for (node, phases) in of_nodes(graph).into_iter().enumerate() {
        for (component, phase) in
            graph.component(node).into_iter().flat_map(|at| phases.iter().map(move |&phase| (at, phase)))
        {
            units.entry(component).or_default().entry(phase).or_default().insert(node);
        }
    }
    units.retain(|&component, _| !numbered.contains(names[component]));
    units.retain(|_, by_phase| by_phase.values().any(|one| by_phase.values().any(|other| one.is_disjoint(other))));
    let message = format!(
        "Two phases use different units of {}, since they are written differently. If they are the same units, write the \
         same copies or the same named block in both.",
        list(units.keys().map(|&component| names[component]))
    );
    (!units.is_empty()).then(|| Warning::new(WARNING, message))
}

/// A component's unreliability at an age other than that of its input.
#[derive(Debug)]
pub struct Aged {
    pub component: Slot,
    /// The clock's time if absent.
    pub age: Option<f64>,
}

impl Aged {
    /// `None` if the input serves as it is.
    fn other_age(&self, clock: &Clock) -> Option<f64> {
        let (reference, age) = (clock.references[self.component], self.age.unwrap_or(clock.time));
        (reference.life.is_some() && age != reference.age).then_some(age)
    }

    /// A Weibull's cumulative hazard is a power of its age, so no distribution need be built for each draw.
    fn weibull_draws(&self, chances: &Batch, len: usize, age: f64, clock: &Clock) -> Option<Vec<f64>> {
        let reference = clock.references[self.component];
        let fit = reference.life.filter(|fit| matches!(fit.model, LifeModel::Weibull | LifeModel::Exponential))?;
        let distance =
            Some(fit.axis.position(age) - fit.axis.position(reference.age)).filter(|each| each.is_finite())?;
        let sigmas = clock.sigmas(self.component).cloned().unwrap_or(Batch::Same(fit.sigma));
        let (chances, sigmas) = (chances.spread_over(len), sigmas.spread_over(len));
        let mut hazards = chances.to_vec();
        for (value, sigma) in hazards.iter_mut().zip(sigmas.iter()) {
            *value = fast::hazard(fast::at_most(*value, LIKELIEST)) * fast::exp(distance / sigma);
        }
        Some(fast::one_minus_exp_of_each(hazards))
    }
}

impl Formula for Aged {
    fn inputs(&self) -> &[Slot] {
        std::slice::from_ref(&self.component)
    }

    fn value(&self, inputs: &[f64], clock: &Clock, draw: usize) -> f64 {
        self.other_age(clock).map_or(inputs[0], |age| clock.life(self.component, inputs[0], draw).unreliability(age))
    }

    fn slopes(&self, inputs: &[f64], clock: &Clock) -> Vec<f64> {
        let Some(age) = self.other_age(clock) else { return vec![1.0] };
        // With σ fixed, both unreliabilities move as the distribution slides along its axis.
        let life = clock.life(self.component, inputs[0].max(LEAST_CHANCE), 0).distribution();
        vec![life.map_or(1.0, |life| life.density_ratio(age, clock.references[self.component].age))]
    }

    fn batch(&self, inputs: &[Batch], len: usize, clock: &Clock) -> Batch {
        let Some(age) = self.other_age(clock) else { return inputs[0].clone() };
        let by_lives = || each_draw(inputs, len, |inputs, draw| self.value(inputs, clock, draw));
        self.weibull_draws(&inputs[0], len, age, clock).unwrap_or_else(by_lives).into()
    }
}

/// The chance of failing between two times, having lasted to the first. Its inputs are the unreliabilities at each.
#[derive(Debug)]
pub struct Stretch(pub [Slot; 2]);

impl Formula for Stretch {
    fn inputs(&self) -> &[Slot] {
        &self.0
    }

    #[inline]
    fn value(&self, inputs: &[f64], _: &Clock, _: usize) -> f64 {
        if inputs[1] > inputs[0] { (inputs[1] - inputs[0]) / (1.0 - inputs[0]) } else { 0.0 }
    }

    fn batch(&self, inputs: &[Batch], len: usize, clock: &Clock) -> Batch {
        let mut values = inputs[1].spread_over(len).to_vec();
        for (value, &before) in values.iter_mut().zip(inputs[0].spread_over(len).iter()) {
            *value = self.value(&[before, *value], clock, 0);
        }
        values.into()
    }

    fn slopes(&self, inputs: &[f64], _: &Clock) -> Vec<f64> {
        let lasted = (1.0 - inputs[0]).max(f64::EPSILON);
        vec![-(1.0 - inputs[1]) / (lasted * lasted), 1.0 / lasted]
    }
}
