//! A flat program from component unreliabilities to the system's, run on one point or on a batch of draws.
//!
//! It carries unreliability throughout and never subtracts it from 1 and back, so 1e-13 keeps its digits.

use super::diagram::{Diagram, Slot, Variable};
use crate::numeric::batch::Batch;
use crate::numeric::{fast, tails};
use libm::{exp, expm1, lgamma, log1p, pow};

/// Decision nodes that take as long as drawing one component.
const NODES_A_DRAW: usize = 20;

#[derive(Debug)]
pub enum Operation {
    Series(Vec<Slot>),
    Parallel(Vec<Slot>),
    /// A function of one slot.
    Repeat(Slot, Repeat),
    Diagram(Diagram),
}

/// Independent repetitions of one block.
#[derive(Clone, Copy, Debug)]
pub enum Repeat {
    /// Reliability to this power.
    Series(f64),
    Parallel(f64),
    /// Fails when at least `failures` of `copies` do.
    Vote {
        failures: f64,
        copies: f64,
    },
}

impl Repeat {
    pub fn apply(self, q: f64) -> f64 {
        match self {
            Self::Series(power) => -expm1(power * log1p(-q.min(1.0))),
            Self::Parallel(2.0) => q * q,
            Self::Parallel(3.0) => q * q * q,
            Self::Parallel(copies) => pow(q, copies),
            Self::Vote { failures: 2.0, copies: 3.0 } => q * q * (3.0 - 2.0 * q),
            Self::Vote { failures, copies } => tails::beta(failures, copies - failures + 1.0, q, 1.0 - q).lower(),
        }
    }

    /// The same function, from one copy's reliability to the block's.
    fn reliability(self, r: f64) -> f64 {
        match self {
            Self::Series(power) => pow(r, power),
            Self::Parallel(copies) => Self::Series(copies).apply(r),
            Self::Vote { failures, copies } => Self::Vote { failures: copies - failures + 1.0, copies }.apply(r),
        }
    }

    fn slope(self, q: f64) -> f64 {
        let q = q.min(1.0 - f64::EPSILON);
        match self {
            Self::Series(power) => power * exp((power - 1.0) * log1p(-q)),
            Self::Parallel(copies) => copies * pow(q, copies - 1.0),
            Self::Vote { failures, copies } => {
                let ln_ways = lgamma(copies + 1.0) - lgamma(failures) - lgamma(copies - failures + 1.0);
                exp(ln_ways + (failures - 1.0) * libm::log(q) + (copies - failures) * log1p(-q))
            }
        }
    }

    fn batch(self, draws: &[f64]) -> Vec<f64> {
        let Self::Series(power) = self else { return draws.iter().map(|&q| self.apply(q)).collect() };
        fast::one_minus_exp_of_each(draws.iter().map(|&q| -power * log1p(-q.min(1.0))).collect())
    }
}

fn either(a: f64, b: f64) -> f64 {
    a + b * (1.0 - a)
}

fn both(a: f64, b: f64) -> f64 {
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
        [only] => only.iter().map(|&a| join(constant, a)).collect(),
        [first, second, ..] => first.iter().zip(second.iter()).map(|(&a, &b)| join(join(constant, a), b)).collect(),
    };
    for group in varying[2.min(varying.len())..].chunks(2) {
        match group {
            [first, second] => {
                let pairs = first.iter().zip(second.iter());
                total.iter_mut().zip(pairs).for_each(|(total, (&a, &b))| *total = join(*total, join(a, b)));
            }
            _ => total.iter_mut().zip(group[0].iter()).for_each(|(total, &a)| *total = join(*total, a)),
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
        };
        let units = variables
            .iter()
            .filter_map(|variable| if let Variable::Slot(slot) = variable { Some(*slot) } else { None });
        slots.iter().copied().chain(units)
    }

    fn scalar(&self, value: impl Fn(Slot) -> f64) -> f64 {
        match self {
            Self::Series(_) => self.inputs().map(value).fold(0.0, either),
            Self::Parallel(_) => self.inputs().map(value).product(),
            Self::Repeat(input, repeat) => repeat.apply(value(*input)),
            Self::Diagram(diagram) => diagram.scalar(value),
        }
    }

    fn reliability(&self, value: impl Fn(Slot) -> f64) -> f64 {
        match self {
            Self::Series(_) => self.inputs().map(value).product(),
            Self::Parallel(_) => self.inputs().map(value).fold(0.0, either),
            Self::Repeat(input, repeat) => repeat.reliability(value(*input)),
            Self::Diagram(diagram) => diagram.reliability(value),
        }
    }

    fn batch(&self, values: &[Batch]) -> Batch {
        let varying =
            self.inputs().find_map(|slot| if let Batch::Each(draws) = &values[slot] { Some(draws) } else { None });
        match (self, varying) {
            (_, None) => Batch::Same(self.scalar(|slot| values[slot].at(0))),
            (Self::Series(inputs), _) => fold(inputs, values, 0.0, either),
            (Self::Parallel(inputs), _) => fold(inputs, values, 1.0, both),
            (Self::Repeat(_, repeat), Some(draws)) => repeat.batch(draws).into(),
            (Self::Diagram(diagram), Some(draws)) => diagram.batch(values, draws.len()).into(),
        }
    }

    fn add_slopes(&self, values: &[f64], weight: f64, slopes: &mut [f64]) {
        match self {
            Self::Series(inputs) | Self::Parallel(inputs) => {
                let factor =
                    |slot: Slot| if matches!(self, Self::Series(_)) { 1.0 - values[slot] } else { values[slot] };
                for (place, &slot) in inputs.iter().enumerate() {
                    let others = inputs.iter().enumerate().filter(|&(other, _)| other != place);
                    slopes[slot] += weight * others.map(|(_, &other)| factor(other)).product::<f64>();
                }
            }
            Self::Repeat(input, repeat) => slopes[*input] += weight * repeat.slope(values[*input]),
            Self::Diagram(diagram) => diagram.add_slopes(values, weight, slopes),
        }
    }
}

#[derive(Debug)]
pub struct Program {
    pub components: usize,
    pub operations: Vec<Operation>,
    pub result: Slot,
}

impl Program {
    /// The program of one component on its own.
    pub fn single() -> Self {
        Self { components: 1, operations: Vec::new(), result: 0 }
    }

    /// The decision nodes that one draw passes.
    pub fn diagram_nodes(&self) -> usize {
        let size =
            |operation: &Operation| if let Operation::Diagram(diagram) = operation { diagram.nodes.len() } else { 0 };
        self.operations.iter().map(size).sum()
    }

    /// About the time that one draw takes, in units of the time to draw one component.
    pub fn cost(&self) -> usize {
        self.components + self.diagram_nodes() / NODES_A_DRAW
    }

    fn slots(&self, unreliabilities: &[f64]) -> Vec<f64> {
        let mut values = Vec::with_capacity(self.components + self.operations.len());
        values.extend_from_slice(unreliabilities);
        for operation in &self.operations {
            values.push(operation.scalar(|slot| values[slot]));
        }
        values
    }

    pub fn unreliability(&self, unreliabilities: &[f64]) -> f64 {
        self.slots(unreliabilities)[self.result].min(1.0)
    }

    /// The system's reliability from its components', for when that is the small number whose digits matter.
    pub fn reliability(&self, mut values: Vec<f64>) -> f64 {
        for operation in &self.operations {
            values.push(operation.reliability(|slot| values[slot]));
        }
        values[self.result]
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
            let each =
                uses[self.components + index].min(2) * if matches!(operation, Operation::Repeat(..)) { 2 } else { 1 };
            operation.inputs().for_each(|slot| uses[slot] += each);
        }
        uses[..self.components].iter().map(|&uses| uses > 1).collect()
    }

    /// Whether some block is a fleet of several configurations.
    pub fn has_fleet(&self) -> bool {
        let is_selector = |variable: &Variable| matches!(variable, Variable::Selector(_));
        let selects = |operation: &Operation| matches!(operation, Operation::Diagram(diagram) if diagram.variables.iter().any(is_selector));
        self.operations.iter().any(selects)
    }

    /// The system's unreliability, and its derivative with respect to each component's.
    pub fn gradient(&self, unreliabilities: &[f64]) -> (f64, Vec<f64>) {
        let values = self.slots(unreliabilities);
        let mut slopes = vec![0.0; values.len()];
        slopes[self.result] = 1.0;
        for (index, operation) in self.operations.iter().enumerate().rev() {
            operation.add_slopes(&values, slopes[self.components + index], &mut slopes);
        }
        slopes.truncate(self.components);
        (values[self.result].min(1.0), slopes)
    }

    /// Every slot's value, given the components'.
    pub fn run(&self, mut values: Vec<Batch>) -> Vec<Batch> {
        for operation in &self.operations {
            values.push(operation.batch(&values));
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
                values[self.components + index] = operation.batch(&values);
                is_changed[self.components + index] = true;
            }
        }
        values.swap_remove(self.result)
    }
}
