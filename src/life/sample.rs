//! Rows of life data, checked once and arranged for the likelihood. Grouped rows stay grouped.

use super::condense::{CountedPoint, condensed};
use super::distribution::{Axis, LifeDistribution};
use super::model::LifeModel;
use super::spread::HazardSpread;
use super::standard::Standard;
use crate::error::{Error, Result, show};
use crate::record::{record, word};
use crate::{check, limits};
use libm::{exp, log};
use macro_rules_attribute::apply;

/// Equal times still have this spread, as a share of their size.
const LEAST_SPREAD: f64 = 1e-9;
/// Stretches to the failures' deviation, for [`condensed`].
const STRETCHES: f64 = 50.0;
/// A search's first step is never smaller, however many units failed.
const LEAST_ERROR: f64 = 1e-3;

#[apply(word)]
pub enum State {
    /// Failed at `time`.
    #[default]
    Failed,
    /// Still working at `time`.
    Suspended,
    /// Found failed at `time`.
    FailedBefore,
    /// Working at `from`, and found failed at `time`.
    FailedBetween,
}

/// One or more units with the same history.
#[apply(record)]
pub struct Row {
    pub time: f64,
    pub state: State,
    /// For `failed-between`, when it was last seen working. For `failed` and `suspended`, the age at which watching began.
    pub from: Option<f64>,
    /// 1 if absent.
    pub count: Option<f64>,
}

/// Units whose lives lie between two positions on the axis. Equal ends mean an exact failure; an open end is infinite.
#[derive(Clone, Copy, Debug)]
pub struct Observation {
    pub lower: f64,
    pub upper: f64,
    pub count: f64,
    /// Where watching began, before which a failure would have gone unrecorded; [`FROM_NEW`] for most.
    pub entry: f64,
}

pub const FROM_NEW: f64 = f64::NEG_INFINITY;

impl Row {
    /// `None` for a row that says nothing: a count of 0, or a unit removed before it could fail.
    pub(crate) fn observation(&self, axis: Axis) -> Result<Option<Observation>> {
        let time = check::non_negative(self.time, "time")?;
        let count = check::count(self.count.unwrap_or(1.0), "count", 0.0)?;
        let from = match (self.state, self.from) {
            (State::FailedBetween, from) => check::non_negative(
                check::required(from, "from", "Enter when the unit was last seen working.")?,
                "from",
            )?,
            (State::FailedBefore, Some(_)) => {
                let message = "A failed-before row takes no `from`. Remove it, or mark the row failed-between.";
                return Err(Error::new("conflict", "from", message));
            }
            (_, from) => check::non_negative(from.unwrap_or(0.0), "from")?,
        };
        if count == 0.0 || (self.state == State::Suspended && from <= time && time <= axis.location.max(from)) {
            return Ok(None);
        } else if time == 0.0 && self.state != State::Suspended {
            let message = "A failure at time 0 means the unit never worked, which no life model allows. Count such units as a \
                           separate pass/fail component, or mark the row failed-before at the first inspection.";
            return Err(Error::new("failure-at-zero", "time", message));
        } else if time <= axis.location && self.state != State::Suspended {
            let (time, location) = (show(time), show(axis.location));
            let message = format!("A failure at {time} is not after the location, {location}. Lower the location.");
            return Err(Error::new("out-of-range", "time", message));
        } else if from >= time {
            let message =
                format!("`from` is {}, which is not before `time`, {}. Correct one of them.", show(from), show(time));
            return Err(Error::new("out-of-range", "from", message));
        }
        let (start, end) = (if from > axis.location { axis.position(from) } else { FROM_NEW }, axis.position(time));
        Ok(Some(match self.state {
            State::Failed => Observation { entry: start, ..Observation::new(end, end, count) },
            State::Suspended => Observation { entry: start, ..Observation::new(end, f64::INFINITY, count) },
            _ => Observation::new(start, end, count),
        }))
    }

    pub(crate) fn has_entry_age(&self) -> bool {
        matches!(self.state, State::Failed | State::Suspended) && self.from.is_some_and(|from| from != 0.0)
    }
}

impl Observation {
    pub fn new(lower: f64, upper: f64, count: f64) -> Self {
        Self { lower, upper, count, entry: FROM_NEW }
    }

    /// With each of its positions moved.
    pub fn mapped(&self, to: impl Fn(f64) -> f64) -> Self {
        Self { lower: to(self.lower), upper: to(self.upper), entry: to(self.entry), count: self.count }
    }

    pub fn has_entry(&self) -> bool {
        self.entry > FROM_NEW
    }

    pub fn is_exact(&self) -> bool {
        self.lower == self.upper
    }

    pub fn is_failure(&self) -> bool {
        self.upper < f64::INFINITY
    }

    pub fn is_failed_before(&self) -> bool {
        self.lower == f64::NEG_INFINITY
    }

    /// A finite position that stands for the row.
    pub fn middle(&self) -> f64 {
        match (self.lower.is_finite(), self.upper.is_finite()) {
            (true, true) => 0.5 * (self.lower + self.upper),
            (true, false) => self.lower,
            _ => self.upper,
        }
    }
}

/// The likelihood is written in terms of w = intercept + point·e^−ln_scale, where a point is a position taken from
/// `centre` in units of `spread`. That keeps both parameters near 0 whatever the unit of time.
#[derive(Debug)]
pub struct Sample {
    pub model: LifeModel,
    pub axis: Axis,
    /// In the order recorded.
    pub observations: Vec<Observation>,
    pub units: f64,
    pub failures: f64,
    pub exact_failures: f64,
    /// The positions of the exact failures, summed.
    pub sum_of_exact: f64,
    pub centre: f64,
    pub(super) spread: f64,
    pub(super) exact: Vec<CountedPoint>,
    pub(super) suspended: Vec<CountedPoint>,
    pub(super) before: Vec<CountedPoint>,
    pub(super) between: Vec<Observation>,
    pub(super) entries: Vec<CountedPoint>,
    /// The position before which no unit was watched, if none was watched from new.
    pub first_entry: Option<f64>,
}

impl Sample {
    pub fn from_rows(rows: &[Row], model: LifeModel, location: Option<f64>) -> Result<Self> {
        let axis = Axis::new(model, check::non_negative(location.unwrap_or(0.0), "location")?);
        if rows.len() > limits::ROWS {
            let message = format!(
                "There are {} rows, and the limit is {}. Group equal rows with `count`.",
                rows.len(),
                limits::ROWS
            );
            return Err(Error::new("limit", "rows", message));
        }
        let mut observations = Vec::with_capacity(rows.len());
        for (index, row) in rows.iter().enumerate() {
            observations.extend(row.observation(axis).map_err(|error| error.under(&format!("rows[{index}]")))?);
        }
        Self::new(observations, model, axis)
    }

    pub fn new(observations: Vec<Observation>, model: LifeModel, axis: Axis) -> Result<Self> {
        let total =
            |weight: &dyn Fn(&Observation) -> f64| observations.iter().map(|row| row.count * weight(row)).sum::<f64>();
        let over_failures =
            |value: &dyn Fn(f64) -> f64| total(&|row| if row.is_failure() { value(row.middle()) } else { 0.0 });
        let (units, failures) = (total(&|_| 1.0), over_failures(&|_| 1.0));
        if units == 0.0 {
            let message = "No row records any time on test. Add a row for each unit, with its time and state.";
            return Err(Error::new("missing-value", "rows", message));
        } else if units > limits::COUNT {
            return Err(Error::new(
                "limit",
                "rows",
                format!("The counts sum to {units}, and the limit is 1e9. Check them."),
            ));
        }
        let centre = over_failures(&|position| position) / failures.max(1.0);
        let deviation = over_failures(&|position| (position - centre).abs()) / failures.max(1.0);
        let spread = if axis.is_log {
            1.0
        } else {
            (total(&|row| (row.middle() - centre).abs()) / units).max(LEAST_SPREAD * centre.abs())
        };
        let point = |position: f64| (position - centre) / spread;
        let points_at = |is_kind: &dyn Fn(&Observation) -> bool, position: fn(&Observation) -> f64| {
            let points = observations.iter().filter(|row| is_kind(row)).map(|row| (point(position(row)), row.count));
            condensed(points.collect(), (deviation / spread).min(1.0) / STRETCHES)
        };
        let points = |is_kind: &dyn Fn(&Observation) -> bool| points_at(is_kind, Observation::middle);
        let first_entry = observations.iter().map(|row| row.entry).fold(f64::INFINITY, f64::min);
        let is_between = |row: &&Observation| row.is_failure() && !row.is_exact() && !row.is_failed_before();
        let between = observations.iter().filter(is_between);
        Ok(Self {
            model,
            axis,
            units,
            failures,
            exact_failures: total(&|row| f64::from(row.is_exact())),
            sum_of_exact: total(&|row| if row.is_exact() { row.lower } else { 0.0 }),
            centre,
            spread,
            exact: points(&Observation::is_exact),
            suspended: points(&|row| !row.is_failure()),
            before: points(&Observation::is_failed_before),
            between: merged(between.map(|row| row.mapped(point)).collect()),
            entries: points_at(&Observation::has_entry, |row| row.entry),
            first_entry: first_entry.is_finite().then_some(first_entry),
            observations,
        })
    }

    /// The same, had `count` of the units that ran longest without failing failed as they were removed. `None` if all failed.
    /// `typical_failures` more are added at the mean of those seen, where they raise the rate and leave the shape.
    pub(super) fn with_last_survivor_failed(&self, count: f64, typical_failures: f64) -> Option<Result<Self>> {
        let mut rows = self.observations.clone();
        let last = rows.iter_mut().filter(|row| !row.is_failure()).max_by(|a, b| a.lower.total_cmp(&b.lower))?;
        let failure = Observation { upper: last.lower, count: count.min(last.count), ..*last };
        last.count -= failure.count;
        // They must not vouch for ages at which few units were watched.
        let entry = if self.has_entries() { self.centre } else { FROM_NEW };
        rows.extend([failure, Observation { entry, ..Observation::new(self.centre, self.centre, typical_failures) }]);
        rows.retain(|row| row.count > 0.0);
        Some(Self::new(rows, self.model, self.axis))
    }

    /// The variance in ln H that is a count's. A timed test in which most units fail is like one stopped at a failure.
    pub fn count_variance(&self) -> f64 {
        HazardSpread::of_failures(self.failures).level * (1.0 - self.failures / self.units)
    }

    pub fn has_entries(&self) -> bool {
        !self.entries.is_empty()
    }

    pub fn is_right_censored(&self) -> bool {
        self.before.is_empty() && self.between.is_empty()
    }

    /// Whether every life of a normal or lognormal sample was seen whole.
    pub(super) fn is_complete_normal(&self) -> bool {
        matches!(self.model, LifeModel::Normal | LifeModel::Lognormal)
            && self.exact_failures == self.units
            && !self.has_entries()
    }

    /// Whether the best intercept for a given scale has a formula.
    pub fn has_closed_form(&self) -> bool {
        matches!(self.model, LifeModel::Weibull | LifeModel::Exponential) && self.is_right_censored()
    }

    /// How many different times or intervals the failures have.
    pub fn failure_groups(&self) -> usize {
        self.exact.len() + self.before.len() + self.between.len()
    }

    /// Whether its life has a finite estimate at a given shape: some unit failed, and some unit is known to have lasted a while.
    pub fn is_located(&self) -> bool {
        self.failures > 0.0 && self.observations.iter().any(|row| !row.is_failed_before())
    }

    /// Failures that are bounded on both sides.
    pub fn located_failures(&self) -> f64 {
        self.exact_failures + self.between.iter().map(|row| row.count).sum::<f64>()
    }

    /// The first and last times that any row mentions.
    pub fn time_range(&self) -> (f64, f64) {
        let ends = self.observations.iter().flat_map(|row| [row.lower, row.upper]).filter(|end| end.is_finite());
        let (first, last) =
            ends.fold((f64::INFINITY, f64::NEG_INFINITY), |(first, last), end| (first.min(end), last.max(end)));
        (self.axis.time(first), self.axis.time(last))
    }

    /// The distance from the first time to the last, in points.
    pub(super) fn span(&self) -> f64 {
        let (first, last) = self.time_range();
        (self.axis.position(last) - self.axis.position(first)) / self.spread
    }

    /// `None` for a time at which nothing can have failed.
    pub fn point(&self, time: f64) -> Option<f64> {
        Some(self.point_of(self.axis.position(time))).filter(|point| point.is_finite())
    }

    pub(super) fn point_of(&self, position: f64) -> f64 {
        (position - self.centre) / self.spread
    }

    pub(super) fn distribution(&self, intercept: f64, ln_scale: f64) -> LifeDistribution {
        let sigma = exp(ln_scale) * self.spread;
        LifeDistribution::new(self.model, self.axis, self.centre - intercept * sigma, sigma)
    }

    /// What turns [`Self::at_scale`] into the likelihood of the times as given.
    pub(super) fn ln_jacobian(&self) -> f64 {
        if self.axis.is_log { -self.sum_of_exact } else { -self.exact_failures * log(self.spread) }
    }

    /// The log-likelihood as a function of the intercept, in which it is concave.
    pub(super) fn at_scale(&self, ln_scale: f64) -> impl Fn(f64) -> f64 + '_ {
        self.at_scale_with(ln_scale, |standard, intercept, slope| {
            // A plain loop, into which the density is inlined.
            let mut sum = 0.0;
            for &(point, count) in &self.exact {
                sum += count * standard.ln_density(intercept + slope * point);
            }
            sum
        })
    }

    /// The same, where `of_exact` gives the exact failures' log densities from the intercept and the slope.
    pub(super) fn at_scale_with(
        &self,
        ln_scale: f64,
        of_exact: impl Fn(Standard, f64, f64) -> f64,
    ) -> impl Fn(f64) -> f64 {
        let (standard, slope) = (Standard::new(self.model, exp(ln_scale)), exp(-ln_scale));
        move |intercept| {
            let w = |point: f64| intercept + slope * point;
            let sum = |rows: &[CountedPoint], term: fn(Standard, f64) -> f64| {
                rows.iter().map(|&(point, count)| count * term(standard, w(point))).sum::<f64>()
            };
            let between: f64 =
                self.between.iter().map(|row| row.count * standard.ln_between(w(row.lower), w(row.upper))).sum();
            let from_new = of_exact(standard, intercept, slope)
                + sum(&self.suspended, Standard::ln_above)
                + sum(&self.before, Standard::ln_below)
                + between
                - self.exact_failures * ln_scale;
            if from_new.is_finite() { from_new - sum(&self.entries, Standard::ln_above) } else { from_new }
        }
    }

    /// About one standard error of the log scale, which for a complete normal sample is 1/√(2n).
    pub(super) fn rough_scale_error(&self) -> f64 {
        const ROOT_HALF: f64 = 0.7;
        ROOT_HALF * self.rough_error()
    }

    /// About one standard error of either parameter.
    pub(super) fn rough_error(&self) -> f64 {
        (1.0 / self.failures.sqrt()).max(LEAST_ERROR)
    }

    /// The observations sorted, with equal ones joined.
    pub fn sorted(&self) -> Vec<Observation> {
        merged(self.observations.clone())
    }
}

fn merged(mut rows: Vec<Observation>) -> Vec<Observation> {
    rows.sort_by(|a, b| {
        a.lower.total_cmp(&b.lower).then(a.upper.total_cmp(&b.upper)).then(a.entry.total_cmp(&b.entry))
    });
    rows.dedup_by(|later, kept| {
        let is_same = (later.lower, later.upper, later.entry) == (kept.lower, kept.upper, kept.entry);
        kept.count += if is_same { later.count } else { 0.0 };
        is_same
    });
    rows
}
