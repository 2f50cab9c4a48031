//! Where to draw the data on a probability plot, assuming no model.

use super::distribution::LifeDistribution;
use super::hazard::unreliability;
use super::sample::{Observation, Sample};
use crate::record::word;
use macro_rules_attribute::apply;

/// A plot has at most about this many points of one sample.
const MOST_POINTS: usize = 300;
/// The ends of a long sample say most about the fit, so this many are kept at each.
const END_POINTS: usize = 30;
/// Turnbull's iteration is run for at most this many steps times rows; it only places the points of a chart.
const MOST_ROW_STEPS: usize = 20_000_000;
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
    /// The same median ranks, by the product-limit rule among the units that were being watched at each age.
    EntryAges,
}

impl Ranking {
    pub(crate) fn of(sample: &Sample) -> Self {
        match (sample.is_right_censored(), sample.has_entries()) {
            (true, false) => Self::MedianRanks,
            (true, true) => Self::EntryAges,
            (false, _) => Self::Turnbull,
        }
    }
}

/// Benard's approximation to the median share below the value of this rank.
pub fn median_rank(rank: f64, count: f64) -> f64 {
    const BENARD: (f64, f64) = (0.3, 0.4);
    (rank - BENARD.0) / (count + BENARD.1)
}

/// Few enough points to draw.
pub fn thinned<T>(points: Vec<T>) -> Vec<T> {
    let (count, stride) = (points.len(), points.len().div_ceil(MOST_POINTS).max(1));
    let is_kept = |index: usize| index.is_multiple_of(stride) || index < END_POINTS || index + END_POINTS >= count;
    points.into_iter().enumerate().filter(|(index, _)| is_kept(*index)).map(|(_, point)| point).collect()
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

/// Positions on the sample's axis, each with an unreliability strictly between 0 and 1. The data says nothing of ages at
/// which no unit was watched, so the `fit` is taken for those.
pub fn plotting_positions(sample: &Sample, fit: &LifeDistribution) -> Vec<(f64, f64)> {
    let mut points = match Ranking::of(sample) {
        Ranking::Turnbull => turnbull(&sample.sorted(), sample.units),
        _ => adjusted_ranks(sample, fit)
            .iter()
            .map(|ties| (ties.position, ties.share(0.5 * (ties.count + 1.0))))
            .collect(),
    };
    points.retain(|&(position, share)| position.is_finite() && share > OFF_PAPER && share < 1.0 - OFF_PAPER);
    thinned(points)
}

/// The failures at one position.
pub struct Ties {
    pub position: f64,
    pub count: f64,
    /// The rank before them, what each adds to it, and the sample's size.
    rank: f64,
    step: f64,
    units: f64,
}

impl Ties {
    /// The median rank of one of them, counted from 1.
    pub fn share(&self, place: f64) -> f64 {
        median_rank(self.rank + self.step * place, self.units)
    }
}

/// Johnson's adjusted ranks, which are a product-limit estimate with one more unit at risk. Failures precede suspensions at a tie.
pub fn adjusted_ranks(sample: &Sample, fit: &LifeDistribution) -> Vec<Ties> {
    let (rows, units) = (sample.sorted(), sample.units);
    let mut entries: Vec<(f64, f64)> =
        rows.iter().filter(|row| row.has_entry()).map(|row| (row.entry, row.count)).collect();
    entries.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
    let mut at_risk = units - entries.iter().map(|entry| entry.1).sum::<f64>();
    let (mut entries, mut ties, mut rank, mut last) =
        (entries.into_iter().peekable(), Vec::new(), 0.0, f64::NEG_INFINITY);
    for rows in rows.chunk_by(|a, b| (a.lower, a.upper) == (b.lower, b.upper)) {
        let (position, count) = (rows[0].lower, rows.iter().map(|row| row.count).sum());
        while let Some((entry, entering)) = entries.next_if(|entry| entry.0 < position) {
            if at_risk == 0.0 {
                rank +=
                    (units + 1.0 - rank) * unreliability(fit.hazard_at_position(entry) - fit.hazard_at_position(last));
            }
            at_risk += entering;
        }
        if rows[0].is_failure() {
            let step = (units + 1.0 - rank) / (at_risk + 1.0);
            ties.push(Ties { position, count, rank, step, units });
            rank += step * count;
        }
        (at_risk, last) = (at_risk - count, position);
    }
    ties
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
    let entered = rows.iter().filter(|row| row.has_entry());
    let entries: Vec<(usize, f64)> =
        entered.map(|row| (ends.partition_point(|&end| end <= row.entry), row.count)).collect();
    let mut below: Vec<f64> = (0..=ends.len()).map(|end| end as f64 / ends.len() as f64).collect();
    for _ in 0..(MOST_ROW_STEPS / rows.len()).clamp(STEPS.0, STEPS.1) {
        // Each row shares its count among the ends that it spans, in proportion to their masses.
        let mut changes = vec![0.0; below.len()];
        for (row, &(first, last)) in rows.iter().zip(&spans) {
            let share = row.count / units / (below[last] - below[first]).max(f64::MIN_POSITIVE);
            changes[first] += share;
            changes[last] -= share;
        }
        // A unit that entered late stands for others that failed unwatched.
        let mut total = 1.0;
        for &(last, count) in &entries {
            let share = count / units / (1.0 - below[last]).max(OFF_PAPER);
            changes[0] += share;
            changes[last] -= share;
            total += share * below[last];
        }
        let (old, mut factor, mut moved) = (below.clone(), 0.0, 0.0_f64);
        for end in 0..ends.len() {
            factor += changes[end];
            below[end + 1] = below[end] + factor / total * (old[end + 1] - old[end]);
            moved = moved.max((below[end + 1] - old[end + 1]).abs());
        }
        if moved < SETTLED {
            break;
        }
    }
    ends.into_iter().zip(below.into_iter().skip(1)).collect()
}
