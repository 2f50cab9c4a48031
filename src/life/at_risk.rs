//! Where on Weibull paper the units were at risk, and the bias that this gives a drawn shape.
//!
//! Failures fall along y = ln H as the hazard was spent there. If that spread has the moments m₂ and m₃, its *lean* is
//! −m₃/m₂, and the log slope is drawn too high by its variance times the lean less 2. Units watched from new to one age have a
//! lean of 2. Entry ages can give any other. docs/methods/worst-cut.md says what is done about it.

use super::censoring::Stopped;
use super::fitted::FittedLife;
use super::sample::{FROM_NEW, Observation};
use crate::numeric::rounding::SUM_ROUNDING;
use libm::log;

const UNBIASED_LEAN: f64 = 2.0;
/// A narrower spread has lost the digits of its third moment.
const LEAST_VARIANCE: f64 = 1e-6;

struct AtRisk {
    mean: f64,
    lean: f64,
}

impl FittedLife {
    /// Had each row been watched from `entry`. `None` unless there are entry ages, and one shape was fitted to them alone.
    fn at_risk(&self, entry: impl Fn(&Observation) -> f64) -> Option<AtRisk> {
        if !self.sample.has_entries() || self.known_shape.is_some() || self.regression.is_some() {
            return None;
        }
        let life = self.distribution();
        let origin = log(life.hazard_at_position(self.sample.centre));
        // The integrals of yⁿ dH up to a position.
        let integrals = |position: f64| {
            let hazard = life.hazard_at_position(position);
            let y = if hazard.is_normal() { log(hazard) - origin } else { return [0.0; 4] };
            [1.0, y - 1.0, (y - 2.0) * y + 2.0, ((y - 3.0) * y + 6.0) * y - 6.0].map(|factor| factor * hazard)
        };
        let mut sums = [0.0; 4];
        for row in &self.sample.observations {
            let (from, to) = (integrals(entry(row)), integrals(row.middle()));
            (0..sums.len()).for_each(|power| sums[power] += row.count * (to[power] - from[power]));
        }
        let [_, mean, square, cube] = sums.map(|sum| sum / sums[0]);
        let (second, third) = (square - mean * mean, cube - 3.0 * mean * square + 2.0 * mean.powi(3));
        (second > LEAST_VARIANCE).then(|| AtRisk { mean: origin + mean, lean: -third / second })
    }

    /// A few young units beside many old ones make a timed test's shape too steep. This share of a young failure undoes that.
    pub(super) fn balancing_failure(&self) -> Option<Observation> {
        let AtRisk { mean, lean } = self.at_risk(|row| row.entry).filter(|_| self.stopped == Stopped::Time)?;
        let position = self.distribution().position_at_hazard(libm::exp(mean - lean));
        let failure =
            Observation { entry: position, ..Observation::new(position, position, 1.0 - UNBIASED_LEAN / lean) };
        (lean > UNBIASED_LEAN && position.is_finite()).then_some(failure)
    }

    /// How much flatter entry ages make the drawn log slope, as a multiple of its variance.
    pub fn flattening(&self) -> f64 {
        let lean = |entry: fn(&Observation) -> f64| self.at_risk(entry).map(|at_risk| at_risk.lean.min(UNBIASED_LEAN));
        let flattening = || lean(|row| row.entry).and_then(|seen| Some((lean(|_| FROM_NEW)? - seen).max(0.0)));
        *self.flattening.get_or_init(|| flattening().unwrap_or(0.0))
    }

    /// The spread of ln H over the suspensions, each weighted by its H, as a share of the failures. It matters only
    /// to a fitted shape. The levels of a regression end at unlike ages, but their slopes take that up.
    pub fn stagger(&self) -> f64 {
        if self.known_shape.is_some() { 0.0 } else { *self.stagger.get_or_init(|| self.stagger_of_rows()) }
    }

    fn stagger_of_rows(&self) -> f64 {
        let life = self.distribution();
        // The failures that were due, and their squares about the mean.
        let spread = |rows: &[Observation], offset: f64| {
            let hazard_at = |position: f64| life.hazard_at_position(position + offset);
            let due = |row: &Observation| {
                let hazard = hazard_at(row.lower);
                hazard.is_normal().then(|| (row.count * (hazard - hazard_at(row.entry)), log(hazard)))
            };
            let due: Vec<(f64, f64)> = rows.iter().filter(|row| !row.is_failure()).filter_map(due).collect();
            let total = due.iter().map(|(failures, _)| failures).sum::<f64>().max(f64::MIN_POSITIVE);
            let mean = due.iter().map(|(failures, ln_hazard)| failures * ln_hazard).sum::<f64>() / total;
            (total, due.iter().map(|(failures, ln_hazard)| failures * (ln_hazard - mean).powi(2)).sum::<f64>())
        };
        let (total, squares) = match &self.regression {
            None => spread(&self.sample.observations, 0.0),
            Some(regression) => (regression.levels.iter())
                .map(|level| spread(&level.sample.observations, level.offset))
                .fold((0.0, 0.0), |sums, level| (sums.0 + level.0, sums.1 + level.1)),
        };
        let stagger = squares / total.max(self.sample.failures);
        if stagger > SUM_ROUNDING { stagger } else { 0.0 }
    }
}
