//! Newton's method for a concave function of up to three variables.

use super::symmetric::{Factored, Matrix, Vector, added, dot};
use std::ops::Range;

const MOST_STEPS: usize = 200;
const MOST_RESIZINGS: usize = 60;
/// The first step moves no variable further than this. A later one may be twice the last.
const FIRST_REACH: f64 = 4.0;
/// A step that promises more than this is far from the peak, where an exponential makes Newton's steps too short.
const FAR: f64 = 8.0;
/// Where the function is straight, it is taken to have this curvature, as a share of its largest and of 1.
const LEAST_CURVATURE: f64 = 1e-10;
/// A gain of this share of the value may be lost in its rounding.
const UNSEEN_GAIN: f64 = 1e-13;

#[derive(Clone, Copy, Default)]
pub struct Point {
    pub at: Vector,
    pub value: f64,
    pub slopes: Vector,
    /// Minus the second derivatives.
    pub information: Matrix,
}

impl Point {
    pub fn is_finite(&self) -> bool {
        (self.value + self.slopes.iter().chain(self.information.as_flattened()).sum::<f64>()).is_finite()
    }

    pub fn factored(&self, free: Range<usize>) -> Option<Factored> {
        Factored::new(self.information, free.clone()).or_else(|| {
            let (mut matrix, largest) =
                (self.information, free.clone().map(|i| self.information[i][i]).fold(1.0, f64::max));
            free.clone().for_each(|i| matrix[i][i] = matrix[i][i].max(0.0) + LEAST_CURVATURE * largest);
            Factored::new(matrix, free)
        })
    }
}

/// The peak over the `free` variables, once a step would gain under `tolerance`. That last step is taken on trust.
pub fn climb(f: &dyn Fn(Vector) -> Point, mut here: Point, free: Range<usize>, tolerance: f64) -> Option<Point> {
    let mut reach = FIRST_REACH;
    for _ in 0..MOST_STEPS {
        let step = here.factored(free.clone())?.solve(here.slopes);
        let (gain, size) = (0.5 * dot(step, here.slopes), step.iter().fold(0.0, |most, each| each.abs().max(most)));
        if gain <= tolerance.max(UNSEEN_GAIN * here.value.abs()) {
            return Some(Point { at: added(here.at, (reach / size).min(1.0), step), value: here.value + gain, ..here });
        }
        let better = |length: f64, than: &Point| {
            let next = f(added(here.at, length, step));
            (next.is_finite() && next.value > than.value).then_some((length, next))
        };
        let first = (reach / size).min(1.0);
        let mut shorter = std::iter::successors(Some(first), |length| Some(0.5 * length)).take(MOST_RESIZINGS);
        let mut taken = shorter.find_map(|length| better(length, &here))?;
        if gain > FAR && taken.0 == first {
            let longer = std::iter::successors(Some(taken), |(length, best)| better(2.0 * length, best));
            taken = longer.take(MOST_RESIZINGS).last()?;
        }
        (reach, here) = (FIRST_REACH.max(2.0 * taken.0 * size), taken.1);
    }
    None
}
