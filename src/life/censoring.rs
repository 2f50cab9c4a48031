//! How a life test is run and watched, so that it can be simulated. Times are positions on the model's axis.

use super::distribution::{Axis, LifeDistribution};
use super::hazard::unreliability;
use super::model::LifeModel;
use super::sample::{Observation, Sample};
use crate::error::{Error, Result};
use crate::numeric::interpolate::tabulated;
use crate::numeric::random::{self, Generator};
use crate::record::word;
use macro_rules_attribute::apply;
use std::cell::RefCell;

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
    /// As stated, or else as a life test's rows imply.
    pub(crate) fn of(stated: Option<Self>, failures: f64, units: f64) -> Result<Self> {
        stated.unwrap_or(if failures == units { Self::Failure } else { Self::Time }).checked(failures)
    }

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
    /// Those that were still working at `entry`, where watching began.
    pub units: f64,
    pub entry: f64,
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
    /// The plan that the rows suggest.
    pub fn behind(sample: &Sample, stopped: Stopped) -> Self {
        let rows = sample.sorted();
        if rows.iter().all(|row| row.entry == rows[0].entry) {
            return Self::of_one_entry(&rows, stopped);
        }
        let (entered, new): (Vec<Observation>, Vec<Observation>) = rows.into_iter().partition(Observation::has_entry);
        let mut cohorts = if new.is_empty() { Vec::new() } else { Self::of_one_entry(&new, Stopped::Time).cohorts };
        cohorts.extend(entered_cohorts(&entered, sample.axis, sample.failures == sample.units));
        Self { cohorts, stop_at_failure: None }
    }

    /// A failed unit is taken to have been due for removal with the next suspension.
    fn of_one_entry(rows: &[Observation], stopped: Stopped) -> Self {
        let entry = rows[0].entry;
        let total =
            |is_kind: fn(&Observation) -> bool| rows.iter().filter(|row| is_kind(row)).map(|row| row.count).sum();
        let (units, failures): (f64, f64) = (total(|_| true), total(Observation::is_failure));
        let ends = rows.iter().filter(|row| row.is_failure() && !row.is_exact()).flat_map(|row| [row.lower, row.upper]);
        let mut inspections: Vec<f64> = ends.filter(|end| end.is_finite()).collect();
        let suspensions = rows.iter().filter(|row| !row.is_failure());
        let mut cohorts: Vec<Cohort> =
            suspensions.map(|row| Cohort { units: row.count, entry, inspections: vec![], until: row.lower }).collect();
        let last_failure = rows.iter().filter(|row| row.is_failure()).map(|row| row.upper).fold(f64::MIN, f64::max);
        let is_timed = rows.iter().any(Observation::is_exact) || failures == 0.0;
        let is_inspected_once = !is_timed && total(Observation::is_failed_before) == failures;
        if !is_timed {
            inspections.extend(cohorts.iter().map(|cohort| cohort.until));
        }
        inspections.sort_by(f64::total_cmp);
        inspections.dedup();
        let ran_on = failures > 0.0 && cohorts.iter().all(|cohort| cohort.until >= last_failure);
        if is_timed && stopped == Stopped::Failure && ran_on {
            let cohort = Cohort { units, entry, inspections, until: f64::INFINITY };
            return Self { cohorts: vec![cohort], stop_at_failure: Some(failures) };
        }
        for row in rows.iter().filter(|row| row.is_failure()) {
            let next = cohorts.partition_point(|cohort| cohort.until < row.upper);
            let found = cohorts.get(next).map(|cohort| cohort.until);
            if found.is_none_or(|until| is_inspected_once && until > row.upper) {
                let until = if is_inspected_once { row.upper } else { last_failure };
                cohorts.insert(next, Cohort { units: 0.0, entry, inspections: vec![], until });
            }
            cohorts[next].units += row.count;
        }
        for cohort in &mut cohorts {
            let due = &inspections[..inspections.partition_point(|&inspection| inspection <= cohort.until)];
            cohort.inspections = if is_inspected_once { vec![cohort.until] } else { due.to_vec() };
        }
        Self { cohorts, stop_at_failure: None }
    }

    /// A plan that is much the same but quick to simulate: with this share of the units, in a few cohorts.
    pub fn in_miniature(&self, share: f64) -> Self {
        const MOST_COHORTS: usize = 30;
        // What one cohort's rounding takes, the next gives back.
        let mut owed = 0.0;
        let merged = |run: &[Cohort]| {
            owed += share * run.iter().map(|cohort| cohort.units).sum::<f64>();
            let units = owed.round();
            owed -= units;
            (units > 0.0).then(|| Cohort { units, ..run[run.len() / 2].clone() })
        };
        Self {
            cohorts: self.cohorts.chunks(self.cohorts.len().div_ceil(MOST_COHORTS)).filter_map(merged).collect(),
            stop_at_failure: self.stop_at_failure.map(|failures| (share * failures).round()),
        }
    }

    /// About how many random draws one simulation takes.
    pub fn cost(&self, distribution: &LifeDistribution) -> f64 {
        let of_cohort = |cohort: &Cohort| {
            let at_entry = distribution.hazard_at_position(cohort.entry);
            let failed_by =
                |position| cohort.units * unreliability(distribution.hazard_at_position(position) - at_entry);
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
        self.simulate_by(distribution, &mut |hazard| distribution.position_at_hazard(hazard), generator)
    }

    /// The same, with another way to find where a cumulative hazard is reached.
    fn simulate_by(
        &self,
        distribution: &LifeDistribution,
        position_at_hazard: &mut dyn FnMut(f64) -> f64,
        generator: &mut Generator,
    ) -> (Vec<Observation>, Option<Stopped>) {
        let (mut rows, mut stopped) = (Vec::new(), None);
        for cohort in &self.cohorts {
            let Cohort { units: mut working, entry, .. } = *cohort;
            let (mut position, mut hazard) = (entry, distribution.hazard_at_position(entry));
            let mut record = |lower, upper, count: f64| {
                rows.extend((count > 0.0).then_some(Observation { lower, upper, count, entry }))
            };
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
                position = position_at_hazard(hazard);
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

/// A failed unit is taken to have been due to be watched for as long as the suspended one that was watched next longest.
fn entered_cohorts(rows: &[Observation], axis: Axis, have_all_failed: bool) -> impl Iterator<Item = Cohort> {
    let watched = move |row: &Observation| axis.time(row.lower) - axis.time(row.entry);
    let mut spans: Vec<f64> = rows.iter().filter(|row| !row.is_failure()).map(watched).collect();
    spans.push(if have_all_failed { f64::INFINITY } else { rows.iter().map(watched).fold(0.0, f64::max) });
    spans.sort_by(f64::total_cmp);
    rows.iter().map(move |row| {
        let span = spans[spans.partition_point(|&span| span < watched(row))];
        Cohort {
            units: row.count,
            entry: row.entry,
            inspections: Vec::new(),
            until: axis.position(axis.time(row.entry) + span),
        }
    })
}

/// A test that is repeated many times under one truth.
pub struct Simulator {
    plan: CensoringPlan,
    truth: LifeDistribution,
    /// By the log of the cumulative hazard, for a model whose quantiles take a search.
    positions: Option<RefCell<Table>>,
    pub cost: f64,
}

type Table = Box<dyn FnMut(f64) -> Option<f64>>;

impl Simulator {
    pub fn new(plan: CensoringPlan, truth: LifeDistribution) -> Self {
        /// It gives lives to about 1e-7.
        const SPACING: f64 = 0.05;
        let table = || {
            Box::new(tabulated(SPACING, move |ln_hazard| Some(truth.position_at_hazard(libm::exp(ln_hazard))))) as Table
        };
        let positions = (truth.model == LifeModel::Gamma).then(table).map(RefCell::new);
        Self { cost: plan.cost(&truth), plan, truth, positions }
    }

    pub fn sample(&self, generator: &mut Generator) -> Result<(Sample, Option<Stopped>)> {
        let mut position = |hazard: f64| {
            let table = self.positions.as_ref().filter(|_| hazard.is_normal());
            let found = table.and_then(|table| table.borrow_mut()(libm::log(hazard))).filter(|found| found.is_finite());
            found.unwrap_or_else(|| self.truth.position_at_hazard(hazard))
        };
        let (rows, stopped) = self.plan.simulate_by(&self.truth, &mut position, generator);
        Ok((Sample::new(rows, self.truth.model, self.truth.axis)?, stopped))
    }
}
