//! Where the default's extra failure goes, among tests of unlike lengths under a fitted shape.
//!
//! It pays for the steps of a count. Given to the longest survivor, it leaves unpaid a short test of many units, on which a
//! short mission rests. Given whole to a short test, it would ruin the bound however small that test was. So each takes its
//! share of the information on the hazard at its own end.

use super::results::TestResult;
use crate::error::Result;
use crate::kinds::life::NextSample;
use crate::life::{Axis, FittedLife, Observation, Sample, Stopped};
use crate::numeric::normal::AT_BOUND;
use libm::{exp, log};
use std::rc::Rc;

/// The units that were still working when the clock stopped one test.
struct Survivors {
    row: usize,
    are_trials: bool,
}

/// It is judged near the bound. Where the likelihood is too flat to tell, they take it all, which is cautious.
fn share_of_information(fitted: &FittedLife, row: Observation) -> f64 {
    let expected = row.count * fitted.distribution().hazard_at_position(row.lower);
    if !expected.is_normal() {
        return 0.0;
    }
    fitted.covariance_of(|life| [log(life.hazard_at_position(row.lower))]).map_or(1.0, |[[variance]]| {
        let of_others = (1.0 / variance - expected).max(0.0);
        1.0 / (1.0 + of_others / expected * exp(-AT_BOUND * variance.sqrt()))
    })
}

fn with_shares(fitted: &FittedLife, mut rows: Vec<Observation>, timed: &[Survivors]) -> Result<Sample> {
    let longest = rows.iter().filter(|row| !row.is_failure()).map(|row| row.lower).fold(f64::MIN, f64::max);
    let last = timed.iter().position(|each| !each.are_trials && rows[each.row].lower == longest);
    let share = |(place, each): (usize, &Survivors)| {
        if Some(place) == last { 0.0 } else { share_of_information(fitted, rows[each.row]) }
    };
    let mut shares: Vec<f64> = timed.iter().enumerate().map(share).collect();
    let total: f64 = shares.iter().sum();
    last.into_iter().for_each(|last| shares[last] = (1.0 - total).max(0.0));
    for (each, share) in timed.iter().zip(shares) {
        let (end, count) = (rows[each.row].lower, rows[each.row].count.min(share / total.max(1.0)));
        rows[each.row].count -= count;
        let lower = if each.are_trials { f64::NEG_INFINITY } else { end };
        rows.push(Observation { lower, upper: end, count, entry: rows[each.row].entry });
    }
    rows.retain(|row| row.count > 0.0);
    Sample::new(rows, fitted.sample.model, fitted.sample.axis)
}

/// `None` if the tests are all lives stopped by the clock, which are one sample of staggered ages.
pub fn next_sample(results: &[TestResult], axis: Axis) -> Option<NextSample> {
    let are_trials = |result: &TestResult| matches!(result, TestResult::Trials { .. });
    results.iter().any(|result| are_trials(result) || result.stopped() == Stopped::Failure).then_some(())?;
    let (mut rows, mut timed) = (Vec::<Observation>::new(), Vec::new());
    for result in results {
        let first = rows.len();
        rows.extend(result.rows(axis));
        let survivors = (first..rows.len()).filter(|&row| result.stopped() == Stopped::Time && !rows[row].is_failure());
        let Some(row) = survivors.clone().max_by(|&a, &b| rows[a].lower.total_cmp(&rows[b].lower)) else { continue };
        // Units that were listed one by one count together.
        let others: Vec<usize> = survivors
            .filter(|&other| {
                other != row && (rows[other].lower, rows[other].entry) == (rows[row].lower, rows[row].entry)
            })
            .collect();
        for other in others {
            rows[row].count += std::mem::take(&mut rows[other].count);
        }
        timed.push(Survivors { row, are_trials: are_trials(result) });
    }
    Some(Rc::new(move |fitted| with_shares(fitted, rows.clone(), &timed)))
}
