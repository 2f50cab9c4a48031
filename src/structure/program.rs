//! A flat program from component unreliabilities to the system's, run on one point or on a batch of draws.
//!
//! It carries unreliability throughout and never subtracts it from 1 and back, so 1e-13 keeps its digits.

use super::clock::{Clock, Split};
use super::diagram::{Slot, Variable};
use super::operation::Operation;
use super::repeat::Repeat;
use crate::numeric::batch::{Batch, each_lane};
use crate::numeric::fast;
use libm::pow;
use std::rc::Rc;

/// Decision nodes that take as long as drawing one component.
const NODES_A_DRAW: usize = 20;
/// Of the system's unreliability. See [`Clock::slight`].
const SLIGHT_SHARE: f64 = 0.5;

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
    pub clock: Clock,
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

    /// The part of [`Self::cost`] that goes on standby groups.
    pub fn standby_cost(&self) -> usize {
        let cost = |operation: &Operation| {
            if let Operation::Formula(formula) = operation { formula.cost(&self.clock) } else { 0 }
        };
        self.operations.iter().map(cost).sum()
    }

    /// The system's unreliability in each of `N` draws, which have these `clocks`. `values` holds the components' and is left with
    /// every slot's.
    pub fn fill<const N: usize>(&self, values: &mut Vec<[f64; N]>, clocks: &[Clock]) -> [f64; N] {
        let mut room = Vec::new();
        for operation in self.operations.iter() {
            values.push(operation.value(|slot| values[slot], clocks, &mut room));
        }
        each_lane(|lane| fast::at_most(values[self.result][lane], 1.0))
    }

    /// The same. It leaves the derivative with respect to every slot in `slopes`.
    pub fn fill_with_slopes<const N: usize>(
        &self,
        values: &mut Vec<[f64; N]>,
        slopes: &mut Vec<[f64; N]>,
        clocks: &[Clock],
    ) -> [f64; N] {
        let system = self.fill(values, clocks);
        slopes.clear();
        slopes.resize(values.len(), [0.0; N]);
        slopes[self.result] = [1.0; N];
        for (index, operation) in self.operations.iter().enumerate().rev() {
            operation.add_slopes(values, slopes[self.components + index], slopes, clocks);
        }
        system
    }

    fn one_lane(&self, unreliabilities: &[f64]) -> Vec<[f64; 1]> {
        let mut values = Vec::with_capacity(self.components + self.operations.len());
        values.extend_from_slice(unreliabilities.as_chunks().0);
        values
    }

    pub fn unreliability(&self, unreliabilities: &[f64]) -> f64 {
        self.fill(&mut self.one_lane(unreliabilities), std::slice::from_ref(&self.clock))[0]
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
        let (mut values, mut slopes) = (self.one_lane(unreliabilities), Vec::new());
        let [system] = self.fill_with_slopes(&mut values, &mut slopes, std::slice::from_ref(&self.clock));
        (system, slopes.into_flattened())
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
