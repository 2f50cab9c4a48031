//! A few draws picked from a run, at which a program and its slopes are worked out together.

use super::clock::Clock;
use super::diagram::Slot;
use super::program::{Operation, Program, both, either};
use crate::numeric::batch::{LANES, Lanes, each_lane};
use crate::numeric::fast::at_most;
use std::rc::Rc;

/// Lanes that hold no draw repeat the first, and what is worked out in them means nothing.
pub struct Picked {
    operations: Rc<[Operation]>,
    result: Slot,
    /// One for each draw, if the program has a formula to read it.
    clocks: Vec<Clock>,
    len: usize,
    /// Each component's unreliability.
    pub chances: Vec<Lanes>,
}

impl Picked {
    /// `chances` has each component's unreliabilities. Those at `place` are of this `draw` of `program`'s chunk.
    pub fn new(program: &Program, draw: usize, chances: &[Vec<f64>], place: usize) -> Self {
        let chances = chances.iter().map(|values| [values[place]; LANES]).collect();
        let has_formula = program.operations.iter().any(|operation| matches!(operation, Operation::Formula(_)));
        let clocks = has_formula.then(|| program.clock.of_draw(draw)).into_iter().collect();
        Self { operations: program.operations.clone(), result: program.result, clocks, len: 1, chances }
    }

    pub fn is_full(&self) -> bool {
        self.len == LANES
    }

    pub fn push(&mut self, program: &Program, draw: usize, chances: &[Vec<f64>], place: usize) {
        for (lanes, values) in self.chances.iter_mut().zip(chances) {
            lanes[self.len] = values[place];
        }
        if !self.clocks.is_empty() {
            self.clocks.push(program.clock.of_draw(draw));
        }
        self.len += 1;
    }

    /// The system's unreliability. `values` holds the components' and is left with every slot's.
    pub fn fill(&self, values: &mut Vec<Lanes>) -> Lanes {
        for operation in self.operations.iter() {
            values.push(self.value(operation, values));
        }
        each_lane(|lane| at_most(values[self.result][lane], 1.0))
    }

    /// The same. It leaves the derivative with respect to each component's in `slopes`.
    pub fn fill_with_slopes(&self, values: &mut Vec<Lanes>, slopes: &mut Vec<Lanes>) -> Lanes {
        let (components, system) = (values.len(), self.fill(values));
        slopes.clear();
        slopes.resize(values.len(), [0.0; LANES]);
        slopes[self.result] = [1.0; LANES];
        for (index, operation) in self.operations.iter().enumerate().rev() {
            self.add_slopes(operation, values, slopes[components + index], slopes);
        }
        slopes.truncate(components);
        system
    }

    fn value(&self, operation: &Operation, values: &[Lanes]) -> Lanes {
        let mut total = [0.0; LANES];
        match operation {
            Operation::Series(inputs) => {
                for &slot in inputs {
                    total = each_lane(|lane| either(total[lane], values[slot][lane]));
                }
            }
            Operation::Parallel(inputs) => {
                total = [1.0; LANES];
                for &slot in inputs {
                    total = each_lane(|lane| both(total[lane], values[slot][lane]));
                }
            }
            Operation::Repeat(input, repeat) => total.copy_from_slice(&repeat.batch(&values[*input])),
            Operation::Diagram(diagram) => total = diagram.in_lanes(values),
            Operation::Formula(formula) => {
                for (lane, clock) in self.clocks.iter().enumerate() {
                    total[lane] = formula.value(&in_lane(formula.inputs(), values, lane), clock, 0);
                }
            }
        }
        total
    }

    fn add_slopes(&self, operation: &Operation, values: &[Lanes], weight: Lanes, slopes: &mut [Lanes]) {
        let mut add = |slot: Slot, slope: Lanes| slopes[slot] = each_lane(|lane| slopes[slot][lane] + slope[lane]);
        match operation {
            Operation::Series(inputs) | Operation::Parallel(inputs) => {
                let (offset, sign) = if matches!(operation, Operation::Series(_)) { (1.0, -1.0) } else { (0.0, 1.0) };
                let times =
                    |product: Lanes, slot: Slot| each_lane(|lane| product[lane] * (offset + sign * values[slot][lane]));
                let mut before = weight;
                for (place, &slot) in inputs.iter().enumerate() {
                    let mut others = before;
                    for &later in &inputs[place + 1..] {
                        others = times(others, later);
                    }
                    add(slot, others);
                    before = times(before, slot);
                }
            }
            Operation::Repeat(input, repeat) => {
                let own = repeat.slopes(&values[*input]);
                add(*input, each_lane(|lane| weight[lane] * own[lane]));
            }
            Operation::Diagram(diagram) => diagram.add_slopes_in_lanes(values, weight, slopes),
            Operation::Formula(formula) => {
                for (lane, clock) in self.clocks.iter().enumerate() {
                    let own = formula.slopes(&in_lane(formula.inputs(), values, lane), clock);
                    formula
                        .inputs()
                        .iter()
                        .zip(own)
                        .for_each(|(&slot, slope)| slopes[slot][lane] += weight[lane] * slope);
                }
            }
        }
    }
}

fn in_lane(slots: &[Slot], values: &[Lanes], lane: usize) -> Vec<f64> {
    slots.iter().map(|&slot| values[slot][lane]).collect()
}
