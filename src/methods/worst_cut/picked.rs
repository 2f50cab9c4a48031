//! A few draws picked from a run, at which a program and its slopes are worked out together.

use crate::numeric::batch::{LANES, Lanes};
use crate::structure::{Clock, Operation, Program};

/// Lanes that hold no draw repeat the first, and what is worked out in them means nothing.
pub struct Picked {
    pub program: Program,
    /// One for each draw, if the program has a formula to read it.
    pub clocks: Vec<Clock>,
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
        Self { program: program.drawn(Vec::new()), clocks, len: 1, chances }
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
}
