//! Two-sided intervals from the confidence draws of one life distribution.

use super::abilities::Lifetime;
use crate::error::Result;
use crate::life::{LifeConfidence, LifeDistribution};
use crate::numeric::random::{self, Stream};
use std::rc::Rc;

const DRAWS: usize = 6_000;

pub fn streams(seed: u64) -> Vec<Stream> {
    random::chunks(seed, DRAWS).collect()
}

/// Draws of the distribution; for counted evidence, a second set with one more failure.
pub fn distributions(lifetime: &dyn Lifetime, streams: &[Stream]) -> Result<Vec<Vec<LifeDistribution>>> {
    let set = |confidence: &Rc<dyn LifeConfidence>| {
        streams.iter().flat_map(|&stream| confidence.draw(stream).distributions()).collect()
    };
    Ok(lifetime.confidences()?.iter().map(set).collect())
}

/// Each end comes from whichever set reaches further. `None` if there are no sets.
pub fn interval<T>(sets: &[Vec<T>], confidence: f64, value: &dyn Fn(&T) -> f64) -> Option<[f64; 2]> {
    let ends = |set: &Vec<T>| central(set.iter().map(value).collect(), confidence);
    sets.iter().map(ends).reduce(|a, b| [a[0].min(b[0]), a[1].max(b[1])])
}

fn central(mut values: Vec<f64>, confidence: f64) -> [f64; 2] {
    let outside = (0.5 * (1.0 - confidence) * values.len() as f64) as usize;
    [outside, values.len() - 1 - outside].map(|rank| *values.select_nth_unstable_by(rank, f64::total_cmp).1)
}
