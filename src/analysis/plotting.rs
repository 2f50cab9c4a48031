//! Where to draw the data on a probability plot, assuming no model.

use crate::evidence::report::{MOST_POINTS, median_rank, thinned};
use crate::life::{Observation, Sample};
use crate::record::word;
use macro_rules_attribute::apply;

/// Turnbull's iteration is run for at most this many steps times rows; it only places the points of a chart.
const MOST_WORK: usize = 20_000_000;
const STEPS: (usize, usize) = (20, 20_000);
const SETTLED: f64 = 1e-10;
/// A share this close to 0 or 1 is off the paper.
const OFF_PAPER: f64 = 1e-9;

/// How the points of a probability plot were placed.
#[apply(word)]
#[non_exhaustive]
pub enum Ranking {
    /// Johnson's adjusted ranks, with Benard's approximation to their medians.
    #[default]
    MedianRanks,
    /// Turnbull's estimate, for failures found at inspections.
    Turnbull,
}

impl Ranking {
    pub(crate) fn of(sample: &Sample) -> Self {
        if sample.is_right_censored() { Self::MedianRanks } else { Self::Turnbull }
    }
}

/// The distinct times of the suspensions, thinned evenly if they are many.
pub fn suspension_times(sample: &Sample) -> Vec<f64> {
    let mut positions: Vec<f64> =
        sample.observations.iter().filter(|row| !row.is_failure()).map(|row| row.lower).collect();
    positions.sort_by(|a, b| b.total_cmp(a));
    positions.dedup();
    let stride = positions.len().div_ceil(MOST_POINTS).max(1);
    positions.into_iter().step_by(stride).rev().map(|position| sample.axis.time(position)).collect()
}

/// Positions on the sample's axis, each with an unreliability strictly between 0 and 1.
pub fn plotting_positions(sample: &Sample) -> Vec<(f64, f64)> {
    let rows = sample.sorted();
    let mut points = match Ranking::of(sample) {
        Ranking::MedianRanks => median_ranks(&rows, sample.units),
        Ranking::Turnbull => turnbull(&rows, sample.units),
    };
    points.retain(|&(position, share)| position.is_finite() && share > OFF_PAPER && share < 1.0 - OFF_PAPER);
    thinned(points)
}

/// Johnson's adjusted ranks with Benard's approximation. Tied failures are drawn once, at their middle rank.
fn median_ranks(rows: &[Observation], units: f64) -> Vec<(f64, f64)> {
    let (mut points, mut rank, mut at_risk) = (Vec::new(), 0.0, units);
    for row in rows {
        if row.is_failure() {
            let step = (units + 1.0 - rank) / (at_risk + 1.0);
            points.push((row.upper, median_rank(rank + 0.5 * step * (row.count + 1.0), units)));
            rank += step * row.count;
        }
        at_risk -= row.count;
    }
    points
}

/// Turnbull's self-consistent estimate, drawn at each time by which some failure was known.
fn turnbull(rows: &[Observation], units: f64) -> Vec<(f64, f64)> {
    let mut ends: Vec<f64> = rows.iter().map(|row| row.upper).collect();
    ends.sort_by(f64::total_cmp);
    ends.dedup();
    let span = |row: &Observation| {
        let last = ends.partition_point(|&end| end <= row.upper);
        (if row.is_exact() { last - 1 } else { ends.partition_point(|&end| end <= row.lower) }, last)
    };
    let spans: Vec<(usize, usize)> = rows.iter().map(span).collect();
    let mut below: Vec<f64> = (0..=ends.len()).map(|end| end as f64 / ends.len() as f64).collect();
    for _ in 0..(MOST_WORK / rows.len()).clamp(STEPS.0, STEPS.1) {
        // Each row shares its count among the ends that it spans, in proportion to their masses.
        let mut changes = vec![0.0; below.len()];
        for (row, &(first, last)) in rows.iter().zip(&spans) {
            let share = row.count / units / (below[last] - below[first]).max(f64::MIN_POSITIVE);
            changes[first] += share;
            changes[last] -= share;
        }
        let (old, mut factor, mut moved) = (below.clone(), 0.0, 0.0_f64);
        for end in 0..ends.len() {
            factor += changes[end];
            below[end + 1] = below[end] + factor * (old[end + 1] - old[end]);
            moved = moved.max((below[end + 1] - old[end + 1]).abs());
        }
        if moved < SETTLED {
            break;
        }
    }
    ends.into_iter().zip(below.into_iter().skip(1)).collect()
}
