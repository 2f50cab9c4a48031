//! A flat program from component unreliabilities to the system's, run on one point or on a batch of draws.
//!
//! It carries unreliability throughout and never subtracts it from 1 and back, so 1e-13 keeps its digits.

use super::clock::{Clock, Split};
use super::diagram::{Diagram, Slot, Variable};
use super::formula::Formula;
use super::repeat::Repeat;
use crate::error::{Error, Result};
use crate::numeric::batch::Batch;
use crate::numeric::fast;
use crate::numeric::random::CHUNK;
use libm::pow;
use std::rc::Rc;

/// Decision nodes that take as long as drawing one component.
const NODES_A_DRAW: usize = 20;
/// Draws times the cost of the standby groups: a few seconds. One chunk of draws may take this many times as long.
const STANDBY_WORK: usize = 200_000_000;
const LONGEST_WAIT: usize = 15;
/// Of the system's unreliability. See [`Clock::slight`].
const SLIGHT_SHARE: f64 = 0.5;

#[derive(Debug)]
pub enum Operation {
    Series(Vec<Slot>),
    Parallel(Vec<Slot>),
    /// A function of one slot.
    Repeat(Slot, Repeat),
    Diagram(Diagram),
    /// A standby group, or a step of a common cause or a phase.
    Formula(Box<dyn Formula>),
}

#[inline]
pub(super) fn either(a: f64, b: f64) -> f64 {
    a + b * (1.0 - a)
}

#[inline]
pub(super) fn both(a: f64, b: f64) -> f64 {
    a * b
}

#[inline(always)]
fn fold(inputs: &[Slot], values: &[Batch], identity: f64, join: impl Fn(f64, f64) -> f64) -> Batch {
    let (mut constant, mut varying) = (identity, Vec::with_capacity(inputs.len()));
    for &slot in inputs {
        match &values[slot] {
            Batch::Same(value) => constant = join(constant, *value),
            Batch::Each(draws) => varying.push(draws),
        }
    }
    // A perfect part in parallel, or a dead one in series, settles the block.
    let is_settled = constant == 1.0 - identity;
    let mut total: Vec<f64> = match varying[..] {
        _ if is_settled => return Batch::Same(constant),
        [] => return Batch::Same(constant),
        [only] if constant == identity => return Batch::Each(only.clone()),
        [first, ..] => first.to_vec(),
    };
    if constant != identity {
        for total in &mut total {
            *total = join(constant, *total);
        }
    }
    let (second, later) = varying[1..].split_at(1.min(varying.len() - 1));
    for group in second.chunks(1).chain(later.chunks(2)) {
        let (first, last) = (&group[0][..total.len()], &group[group.len() - 1][..total.len()]);
        if group.len() == 2 {
            for (draw, total) in total.iter_mut().enumerate() {
                *total = join(*total, join(first[draw], last[draw]));
            }
        } else {
            for (draw, total) in total.iter_mut().enumerate() {
                *total = join(*total, first[draw]);
            }
        }
    }
    total.into()
}

impl Operation {
    pub fn inputs(&self) -> impl Iterator<Item = Slot> + '_ {
        let (slots, variables): (&[Slot], &[Variable]) = match self {
            Self::Series(inputs) | Self::Parallel(inputs) => (inputs, &[]),
            Self::Repeat(input, _) => (std::slice::from_ref(input), &[]),
            Self::Diagram(diagram) => (&[], &diagram.variables),
            Self::Formula(formula) => (formula.inputs(), &[]),
        };
        let units = variables
            .iter()
            .filter_map(|variable| if let Variable::Slot(slot) = variable { Some(*slot) } else { None });
        slots.iter().copied().chain(units)
    }

    fn scalar(&self, value: impl Fn(Slot) -> f64, clock: &Clock) -> f64 {
        match self {
            Self::Series(inputs) => inputs.iter().fold(0.0, |total, &slot| either(total, value(slot))),
            Self::Parallel(inputs) => inputs.iter().fold(1.0, |total, &slot| both(total, value(slot))),
            Self::Repeat(input, repeat) => repeat.apply(value(*input)),
            Self::Diagram(diagram) => diagram.scalar(value),
            Self::Formula(formula) => formula.value(&self.inputs().map(value).collect::<Vec<_>>(), clock, 0),
        }
    }

    fn reliability(&self, value: impl Fn(Slot) -> f64) -> Option<f64> {
        Some(match self {
            Self::Series(_) => self.inputs().map(value).product(),
            Self::Parallel(_) => self.inputs().map(value).fold(0.0, either),
            Self::Repeat(input, repeat) => repeat.reliability(value(*input)),
            Self::Diagram(diagram) => diagram.reliability(value),
            Self::Formula(_) => return None,
        })
    }

    fn batch(&self, values: &[Batch], clock: &Clock) -> Batch {
        let varying =
            self.inputs().find_map(|slot| if let Batch::Each(draws) = &values[slot] { Some(draws) } else { None });
        match (self, varying) {
            (_, None) => Batch::Same(self.scalar(|slot| values[slot].at(0), clock)),
            (Self::Series(inputs), _) => fold(inputs, values, 0.0, either),
            (Self::Parallel(inputs), _) => fold(inputs, values, 1.0, both),
            (Self::Repeat(_, repeat), Some(draws)) => repeat.batch(draws).into(),
            (Self::Diagram(diagram), Some(draws)) => diagram.batch(values, draws.len()).into(),
            (Self::Formula(formula), Some(draws)) => {
                formula.batch(&self.inputs().map(|slot| values[slot].clone()).collect::<Vec<_>>(), draws.len(), clock)
            }
        }
    }

    fn add_slopes(&self, values: &[f64], weight: f64, slopes: &mut [f64], clock: &Clock) {
        match self {
            Self::Series(inputs) | Self::Parallel(inputs) => {
                let factor =
                    |slot: Slot| if matches!(self, Self::Series(_)) { 1.0 - values[slot] } else { values[slot] };
                let mut before = 1.0;
                for (place, &slot) in inputs.iter().enumerate() {
                    let mut others = before;
                    for &later in &inputs[place + 1..] {
                        others *= factor(later);
                    }
                    slopes[slot] += weight * others;
                    before *= factor(slot);
                }
            }
            Self::Repeat(input, repeat) => slopes[*input] += weight * repeat.slope(values[*input]),
            Self::Diagram(diagram) => diagram.add_slopes(values, weight, slopes),
            Self::Formula(formula) => {
                let own = formula.slopes(&self.inputs().map(|slot| values[slot]).collect::<Vec<_>>(), clock);
                self.inputs().zip(own).for_each(|(slot, slope)| slopes[slot] += weight * slope);
            }
        }
    }
}

/// Which failures can stop a system that has spares, common causes or phases.
#[derive(Debug)]
pub struct Skeleton {
    /// Its cut sets are the system's. Its unreliability is not.
    pub program: Program,
    /// The components of each common-cause group.
    pub groups: Vec<Vec<usize>>,
}

#[derive(Clone, Debug)]
pub struct Program {
    pub components: usize,
    pub operations: Rc<[Operation]>,
    pub result: Slot,
    /// Absent if all units run throughout and fail independently.
    pub skeleton: Option<Rc<Skeleton>>,
    pub(super) clock: Clock,
}

impl Program {
    pub(super) fn new(components: usize, operations: Vec<Operation>, result: Slot) -> Self {
        Self { components, operations: operations.into(), result, skeleton: None, clock: Clock::default() }
    }

    /// The program of one component on its own.
    pub fn single() -> Self {
        Self::new(1, Vec::new(), 0)
    }

    /// The program to ask how many failures it takes to stop the system, and which.
    pub fn logic(&self) -> &Self {
        self.skeleton.as_ref().map_or(self, |skeleton| &skeleton.program)
    }

    /// The age at which a component's input is its unreliability.
    pub fn age_of(&self, component: usize) -> f64 {
        self.clock.references.get(component).map_or(self.clock.time, |reference| reference.age)
    }

    /// Whether a component is needed at other ages too, so that its shape matters.
    pub fn needs_shape(&self, component: usize) -> bool {
        self.clock.references.get(component).is_some_and(|reference| reference.life.is_some())
    }

    /// For inputs that are draws. `sigmas` has the σ of each draw, for each component in order whose shape was drawn too.
    pub fn drawn(&self, sigmas: Vec<(usize, Batch)>) -> Self {
        Self { clock: Clock { drawn: Some(sigmas), ..self.clock.clone() }, ..self.clone() }
    }

    /// For the cautious end's draws. `is_scattered` says which components are tested.
    pub fn scattered(&self, is_scattered: Rc<[bool]>) -> Self {
        Self { clock: Clock { is_scattered, ..self.clock.clone() }, ..self.clone() }
    }

    pub fn with_split(&self, split: Split) -> Self {
        Self { clock: Clock { split, ..self.clock.clone() }, ..self.clone() }
    }

    /// The decision nodes that one draw passes.
    pub fn diagram_nodes(&self) -> usize {
        let size =
            |operation: &Operation| if let Operation::Diagram(diagram) = operation { diagram.nodes.len() } else { 0 };
        self.operations.iter().map(size).sum()
    }

    /// About the time that one draw takes, in units of the time to draw one component.
    pub fn cost(&self) -> usize {
        self.components + self.diagram_nodes() / NODES_A_DRAW + self.standby_cost()
    }

    /// The `usual` number of draws, or as many as its standby groups leave time for.
    pub fn affordable(&self, usual: usize) -> Result<usize> {
        let most = STANDBY_WORK / self.standby_cost().max(1);
        let message = "A standby group in which several units run and so many wait takes too long to simulate with these life \
                       models. Use fewer spares, like cold spares, or constant rates.";
        if most * LONGEST_WAIT < CHUNK {
            Err(Error::new("limit", "system", message))
        } else {
            Ok(usual.min(most.next_multiple_of(CHUNK)))
        }
    }

    /// The part of [`Self::cost`] that goes on standby groups.
    pub fn standby_cost(&self) -> usize {
        let cost = |operation: &Operation| {
            if let Operation::Formula(formula) = operation { formula.cost(&self.clock) } else { 0 }
        };
        self.operations.iter().map(cost).sum()
    }

    /// The system's unreliability. `values` holds the components' and is left with every slot's.
    pub fn fill(&self, values: &mut Vec<f64>) -> f64 {
        values.reserve(self.operations.len());
        for operation in self.operations.iter() {
            values.push(operation.scalar(|slot| values[slot], &self.clock));
        }
        fast::at_most(values[self.result], 1.0)
    }

    fn with_room(&self, unreliabilities: &[f64]) -> Vec<f64> {
        let mut values = Vec::with_capacity(self.components + self.operations.len());
        values.extend_from_slice(unreliabilities);
        values
    }

    pub fn unreliability(&self, unreliabilities: &[f64]) -> f64 {
        self.fill(&mut self.with_room(unreliabilities))
    }

    /// The system's reliability from its components', for when that is the small number whose digits matter.
    /// `None` if it has a step that works on unreliabilities only.
    pub fn reliability(&self, mut values: Vec<f64>) -> Option<f64> {
        for operation in self.operations.iter() {
            values.push(operation.reliability(|slot| values[slot])?);
        }
        Some(values[self.result])
    }

    /// The failure rate of a series, from its components'.
    pub(super) fn series_rate(&self, mut rates: Vec<f64>) -> Option<f64> {
        for operation in self.operations.iter() {
            rates.push(match operation {
                Operation::Series(inputs) => inputs.iter().map(|&slot| rates[slot]).sum(),
                Operation::Repeat(input, Repeat::Series(power)) => power * rates[*input],
                _ => return None,
            });
        }
        Some(rates[self.result])
    }

    pub fn is_series(&self) -> bool {
        self.operations
            .iter()
            .all(|operation| matches!(operation, Operation::Series(_) | Operation::Repeat(_, Repeat::Series(_))))
    }

    /// For each component, whether it stands for several units or has an exponent. The system is linear in the others.
    pub fn repeated_components(&self) -> Vec<bool> {
        let mut uses = vec![0_usize; self.components + self.operations.len()];
        uses[self.result] = 1;
        for (index, operation) in self.operations.iter().enumerate().rev() {
            let each = uses[self.components + index].min(2)
                * if matches!(operation, Operation::Repeat(..) | Operation::Formula(_)) { 2 } else { 1 };
            operation.inputs().for_each(|slot| uses[slot] += each);
        }
        uses[..self.components].iter().map(|&uses| uses > 1).collect()
    }

    /// Whether some block is a fleet of several configurations.
    pub fn has_fleet(&self) -> bool {
        let is_selector = |variable: &Variable| matches!(variable, Variable::Selector(_));
        let selects = |operation: &Operation| matches!(operation, Operation::Diagram(diagram) if diagram.variables.iter().any(is_selector));
        self.logic().operations.iter().any(selects)
    }

    /// The system's unreliability, and its derivative with respect to each component's.
    pub fn gradient(&self, unreliabilities: &[f64]) -> (f64, Vec<f64>) {
        let (system, mut slopes) = self.slopes(unreliabilities);
        slopes.truncate(self.components);
        (system, slopes)
    }

    /// For draws that lie round these unreliabilities.
    pub fn near(&self, typical: &[f64]) -> Self {
        if self.standby_cost() == 0 {
            return self.clone();
        }
        let (system, slopes) = self.slopes(typical);
        let steepest = slopes[self.components..].iter().copied().fold(1.0, f64::max);
        // A round number, so that a small change elsewhere leaves a group's draws as they were.
        let slight = pow(2.0, libm::log2(SLIGHT_SHARE * system.min(1.0 - system) / steepest).floor());
        Self { clock: Clock { slight, ..self.clock.clone() }, ..self.clone() }
    }

    /// The same for every slot.
    fn slopes(&self, unreliabilities: &[f64]) -> (f64, Vec<f64>) {
        let mut values = self.with_room(unreliabilities);
        let system = self.fill(&mut values);
        let mut slopes = vec![0.0; values.len()];
        slopes[self.result] = 1.0;
        for (index, operation) in self.operations.iter().enumerate().rev() {
            operation.add_slopes(&values, slopes[self.components + index], &mut slopes, &self.clock);
        }
        (system, slopes)
    }

    /// Every slot's value, given the components'.
    pub fn run(&self, values: Vec<Batch>) -> Vec<Batch> {
        self.run_by(values, &self.clock)
    }

    pub(super) fn run_by(&self, mut values: Vec<Batch>, clock: &Clock) -> Vec<Batch> {
        for operation in self.operations.iter() {
            values.push(operation.batch(&values, clock));
        }
        values
    }

    /// The result after some components change, working out only the slots that they reach.
    pub fn rerun(&self, slots: &[Batch], changes: impl IntoIterator<Item = (usize, Batch)>) -> Batch {
        let mut values = slots.to_vec();
        let mut is_changed = vec![false; values.len()];
        for (component, value) in changes {
            values[component] = value;
            is_changed[component] = true;
        }
        for (index, operation) in self.operations.iter().enumerate() {
            if operation.inputs().any(|slot| is_changed[slot]) {
                values[self.components + index] = operation.batch(&values, &self.clock);
                is_changed[self.components + index] = true;
            }
        }
        values.swap_remove(self.result)
    }
}
