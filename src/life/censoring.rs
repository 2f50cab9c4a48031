//! How a life test is run and watched, so that it can be simulated. Times are positions on the model's axis.

use super::distribution::LifeDistribution;
use super::hazard::unreliability;
use super::sample::{Observation, Sample};
use crate::error::{Error, Result};
use crate::numeric::random::{self, Generator};
use crate::record::word;
use macro_rules_attribute::apply;

/// What ended a test.
#[apply(word)]
pub enum Stopped {
    /// The clock, so the number of failures was left to chance.
    #[default]
    Time,
    /// A planned number of failures.
    Failure,
}

impl Stopped {
    pub(crate) fn checked(self, failures: f64) -> Result<Self> {
        if self == Self::Failure && failures == 0.0 {
            let message =
                "The test is said to have stopped at a failure, but nothing failed. Set `stopped` to \"time\".";
            return Err(Error::new("conflict", "stopped", message));
        }
        Ok(self)
    }
}

/// Units that are watched alike. Failures up to the last inspection are found at inspections; later ones are timed.
#[derive(Clone, Debug)]
pub struct Cohort {
    pub units: f64,
    pub inspections: Vec<f64>,
    /// When the survivors are removed; infinite if never.
    pub until: f64,
}

#[derive(Clone, Debug)]
pub struct CensoringPlan {
    pub cohorts: Vec<Cohort>,
    /// Ends a single cohort's test at this failure, if that comes first.
    pub stop_at_failure: Option<f64>,
}

impl CensoringPlan {
    /// The plan that the rows suggest. A failed unit is taken to have been due for removal with the next suspension.
    pub fn behind(sample: &Sample, stopped: Stopped) -> Self {
        let rows = sample.sorted();
        let ends = rows.iter().filter(|row| row.is_failure() && !row.is_exact()).flat_map(|row| [row.lower, row.upper]);
        let mut inspections: Vec<f64> = ends.filter(|end| end.is_finite()).collect();
        let suspensions = rows.iter().filter(|row| !row.is_failure());
        let mut cohorts: Vec<Cohort> =
            suspensions.map(|row| Cohort { units: row.count, inspections: vec![], until: row.lower }).collect();
        let last_failure = rows.iter().filter(|row| row.is_failure()).map(|row| row.upper).fold(f64::MIN, f64::max);
        let is_timed = sample.exact_failures > 0.0 || sample.failures == 0.0;
        let is_inspected_once = !is_timed && sample.located_failures() == 0.0;
        if !is_timed {
            inspections.extend(cohorts.iter().map(|cohort| cohort.until));
        }
        inspections.sort_by(f64::total_cmp);
        inspections.dedup();
        if is_timed && stopped == Stopped::Failure && cohorts.iter().all(|cohort| cohort.until >= last_failure) {
            let cohort = Cohort { units: sample.units, inspections, until: f64::INFINITY };
            return Self { cohorts: vec![cohort], stop_at_failure: Some(sample.failures) };
        }
        for row in rows.iter().filter(|row| row.is_failure()) {
            let next = cohorts.partition_point(|cohort| cohort.until < row.upper);
            let found = cohorts.get(next).map(|cohort| cohort.until);
            if found.is_none_or(|until| is_inspected_once && until > row.upper) {
                let until = if is_inspected_once { row.upper } else { last_failure };
                cohorts.insert(next, Cohort { units: 0.0, inspections: vec![], until });
            }
            cohorts[next].units += row.count;
        }
        for cohort in &mut cohorts {
            let due = &inspections[..inspections.partition_point(|&inspection| inspection <= cohort.until)];
            cohort.inspections = if is_inspected_once { vec![cohort.until] } else { due.to_vec() };
        }
        Self { cohorts, stop_at_failure: None }
    }

    /// About how many random draws one simulation takes.
    pub fn cost(&self, distribution: &LifeDistribution) -> f64 {
        let of_cohort = |cohort: &Cohort| {
            let failed_by = |position: f64| cohort.units * unreliability(distribution.hazard_at_position(position));
            let timed = failed_by(cohort.until) - cohort.inspections.last().map_or(0.0, |&last| failed_by(last));
            1.0 + cohort.inspections.len() as f64 + timed.min(self.stop_at_failure.unwrap_or(f64::INFINITY))
        };
        self.cohorts.iter().map(of_cohort).sum()
    }

    /// One test's rows, and what ended it where the rows alone would not tell.
    pub fn simulate(
        &self,
        distribution: &LifeDistribution,
        generator: &mut Generator,
    ) -> (Vec<Observation>, Option<Stopped>) {
        let (mut rows, mut stopped) = (Vec::new(), None);
        let mut record =
            |lower, upper, count: f64| rows.extend((count > 0.0).then_some(Observation { lower, upper, count }));
        for cohort in &self.cohorts {
            let (mut working, mut position, mut hazard) = (cohort.units, f64::NEG_INFINITY, 0.0);
            for &inspection in &cohort.inspections {
                let reached = distribution.hazard_at_position(inspection);
                let failed = random::binomial(generator, working, unreliability(reached - hazard));
                record(position, inspection, failed);
                (working, position, hazard) = (working - failed, inspection, reached);
            }
            // Failures come in order, each an exponential step of hazard on, so survivors cost nothing.
            let (last_hazard, spared) = (
                distribution.hazard_at_position(cohort.until),
                self.stop_at_failure.map_or(0.0, |stop| cohort.units - stop),
            );
            while working > spared {
                hazard += random::exponential(generator) / working;
                if hazard > last_hazard {
                    position = cohort.until;
                    break;
                }
                position = distribution.position_at_hazard(hazard);
                record(position, position, 1.0);
                working -= 1.0;
            }
            if self.stop_at_failure.is_some() && working <= spared {
                stopped = Some(Stopped::Failure);
            }
            record(position, f64::INFINITY, working);
        }
        // Lives are recorded unit by unit, not shortest first, and one method depends on that.
        rand::seq::SliceRandom::shuffle(&mut rows[..], generator);
        (rows, stopped)
    }
}
