//! The values of one quantity over a chunk of draws.

use super::random::Draws;
use std::rc::Rc;

/// Draws that are taken through a long formula together.
pub const LANES: usize = 16;
pub type Lanes = [f64; LANES];

/// A plain loop, which compiles to SIMD if `value` does not branch.
#[inline(always)]
pub fn each_lane<const N: usize>(value: impl Fn(usize) -> f64) -> [f64; N] {
    let mut values = [0.0; N];
    for (lane, place) in values.iter_mut().enumerate() {
        *place = value(lane);
    }
    values
}

/// One value for each draw, or one for all.
#[derive(Clone, Debug)]
pub enum Batch {
    Same(f64),
    Each(Draws),
}

impl Batch {
    pub fn at(&self, draw: usize) -> f64 {
        match self {
            Self::Same(value) => *value,
            Self::Each(values) => values[draw],
        }
    }

    pub fn each(&self) -> Option<&[f64]> {
        if let Self::Each(values) = self { Some(values) } else { None }
    }

    /// The draws from `start`. Lanes past the last repeat it.
    #[inline(always)]
    pub fn lanes(&self, start: usize) -> Lanes {
        let Some(values) = self.each() else { return [self.at(0); LANES] };
        values[start..]
            .first_chunk()
            .copied()
            .unwrap_or_else(|| each_lane(|lane| values[(start + lane).min(values.len() - 1)]))
    }

    pub fn at_each(&self, draws: &[usize]) -> Vec<f64> {
        draws.iter().map(|&draw| self.at(draw)).collect()
    }

    pub fn spread_over(&self, len: usize) -> Draws {
        match self {
            Self::Same(value) => Rc::new(vec![*value; len]),
            Self::Each(values) => values.clone(),
        }
    }
}

impl From<Vec<f64>> for Batch {
    fn from(values: Vec<f64>) -> Self {
        Self::Each(Rc::new(values))
    }
}
