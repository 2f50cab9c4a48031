//! One step of a program. It is written once, for `N` draws at a time: one draw is a point, and a batch is many lanes.

use super::clock::Clock;
use super::diagram::{Diagram, Slot, Variable};
use super::formula::Formula;
use super::repeat::Repeat;
use crate::numeric::batch::{Batch, LANES, each_lane};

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

#[inline(always)]
pub(super) fn either(a: f64, b: f64) -> f64 {
    a + b * (1.0 - a)
}

#[inline(always)]
fn both(a: f64, b: f64) -> f64 {
    a * b
}

/// Joins the inputs to the totals in turn, which reads memory in order; and two at a time, which halves the writing.
#[inline(always)]
fn join(totals: &mut [f64], mut inputs: impl Iterator<Item = impl AsRef<[f64]>>, by: impl Fn(f64, f64) -> f64) {
    while let Some(first) = inputs.next() {
        let pairs = totals.iter_mut().zip(first.as_ref());
        match inputs.next() {
            Some(next) => pairs.zip(next.as_ref()).for_each(|((total, &a), &b)| *total = by(*total, by(a, b))),
            None => return pairs.for_each(|(total, &a)| *total = by(*total, a)),
        }
    }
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

    fn is_series(&self) -> bool {
        matches!(self, Self::Series(_))
    }

    /// A formula needs one of `clocks` for each lane that holds a draw. `room` is reused between calls.
    #[inline(always)]
    pub(super) fn value<const N: usize>(
        &self,
        input: impl Fn(Slot) -> [f64; N],
        clocks: &[Clock],
        room: &mut Vec<[f64; N]>,
    ) -> [f64; N] {
        let mut total = [f64::from(!self.is_series()); N];
        match self {
            Self::Series(slots) => join(&mut total, slots.iter().map(|&slot| input(slot)), either),
            Self::Parallel(slots) => join(&mut total, slots.iter().map(|&slot| input(slot)), both),
            Self::Repeat(slot, repeat) => total = repeat.apply(input(*slot)),
            Self::Diagram(diagram) => total = diagram.value(input, room),
            Self::Formula(formula) => {
                for (lane, clock) in clocks.iter().enumerate() {
                    total[lane] = formula.value(
                        &formula.inputs().iter().map(|&slot| input(slot)[lane]).collect::<Vec<_>>(),
                        clock,
                        0,
                    );
                }
            }
        }
        total
    }

    /// The same from the inputs' reliabilities, for when that is the small number whose digits matter.
    pub(super) fn reliability(&self, value: impl Fn(Slot) -> f64) -> Option<f64> {
        Some(match self {
            Self::Series(_) => self.inputs().map(value).product(),
            Self::Parallel(_) => self.inputs().map(value).fold(0.0, either),
            Self::Repeat(input, repeat) => repeat.reliability(value(*input)),
            Self::Diagram(diagram) => diagram.reliability(value),
            Self::Formula(_) => return None,
        })
    }

    pub(super) fn batch(&self, values: &[Batch], clock: &Clock) -> Batch {
        let varying = || self.inputs().filter_map(|slot| values[slot].each());
        let with_draws_at = |chance: f64| {
            let input = |slot: Slot| [if values[slot].each().is_some() { chance } else { values[slot].at(0) }];
            self.value(input, std::slice::from_ref(clock), &mut Vec::new())[0]
        };
        let Some(len) = varying().next().map(<[f64]>::len) else { return Batch::Same(with_draws_at(0.0)) };
        match self {
            Self::Formula(formula) => formula.batch(
                &formula.inputs().iter().map(|&slot| values[slot].clone()).collect::<Vec<_>>(),
                len,
                clock,
            ),
            Self::Series(_) | Self::Parallel(_) => {
                let (settling, constant) = (f64::from(self.is_series()), with_draws_at(f64::from(!self.is_series())));
                // A perfect part in parallel, or a dead one in series, settles the block.
                if constant == settling {
                    return Batch::Same(constant);
                }
                let mut totals = vec![constant; len];
                if self.is_series() {
                    join(&mut totals, varying(), either)
                } else {
                    join(&mut totals, varying(), both)
                }
                totals.into()
            }
            _ => {
                let (mut totals, mut room) = (Vec::with_capacity(len + LANES), Vec::new());
                for start in (0..len).step_by(LANES) {
                    totals.extend(self.value(
                        #[inline(always)]
                        |slot| values[slot].lanes(start),
                        &[],
                        &mut room,
                    ));
                }
                totals.truncate(len);
                totals.into()
            }
        }
    }

    /// Adds `weight` times the derivative with respect to each input to `slopes`.
    pub(super) fn add_slopes<const N: usize>(
        &self,
        values: &[[f64; N]],
        weight: [f64; N],
        slopes: &mut [[f64; N]],
        clocks: &[Clock],
    ) {
        let mut add = |slot: Slot, slope: [f64; N]| slopes[slot] = each_lane(|lane| slopes[slot][lane] + slope[lane]);
        let times = |a: [f64; N], b: [f64; N]| each_lane(|lane| a[lane] * b[lane]);
        match self {
            Self::Series(inputs) | Self::Parallel(inputs) => {
                let factor = |slot: Slot| {
                    if self.is_series() { each_lane(|lane| 1.0 - values[slot][lane]) } else { values[slot] }
                };
                // Each slope is the product of the factors before it and of those after it.
                let (mut before, mut after) = (vec![weight; inputs.len()], [1.0; N]);
                for place in 1..inputs.len() {
                    before[place] = times(before[place - 1], factor(inputs[place - 1]));
                }
                for (&slot, &before) in inputs.iter().zip(&before).rev() {
                    add(slot, times(before, after));
                    after = times(after, factor(slot));
                }
            }
            Self::Repeat(input, repeat) => add(*input, times(weight, repeat.slope(values[*input]))),
            Self::Diagram(diagram) => diagram.slopes(values, weight, add),
            Self::Formula(formula) => {
                for (lane, clock) in clocks.iter().enumerate() {
                    let own = formula
                        .slopes(&formula.inputs().iter().map(|&slot| values[slot][lane]).collect::<Vec<_>>(), clock);
                    self.inputs().zip(own).for_each(|(slot, slope)| slopes[slot][lane] += weight[lane] * slope);
                }
            }
        }
    }
}
