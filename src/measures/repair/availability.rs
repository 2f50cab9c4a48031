//! Steady-state unavailability. A unit is down for a share λτ/(1 + λτ) of the time, and with independent repair those
//! shares combine through the structure as unreliabilities do, so the default reliability method bounds them too.

use super::system::{Repairable, System, unavailability};
use crate::error::{Result, Warning};
use crate::evidence::repair::RepairModel;
use crate::evidence::{Certain, ConfidenceDistribution};
use crate::life::{HazardSpread, hazard};
use crate::methods::Run;
use crate::methods::worst_cut::{
    Engine, FEW_FOR_A_MEAN, Fitted, Input, SHORTFALL, deep_redundancy_shortfall, has_thin_shape,
};
use crate::numeric::quantile;
use crate::numeric::random::{self, Draws, Stream};
use crate::study::{Model, Part};
use std::rc::Rc;

/// The bound may fall short from this many failures to stop the system.
const DEEP: f64 = 4.0;

impl ConfidenceDistribution for Repairable {
    fn is_counted(&self) -> bool {
        self.rate.is_counted()
    }

    fn certain(&self, extra: bool) -> Option<f64> {
        (self.rate.typical(extra) == 0.0).then_some(0.0)
    }

    fn draw(&self, stream: Stream, extra: bool) -> Result<Draws> {
        let rates = self.rate.draw(stream, extra).map_err(self.part.error_under("data"))?;
        let means = self.repair.draw_means(stream).map_err(self.part.error_under("repair"))?;
        Ok(Rc::new(means.iter().enumerate().map(|(draw, mean)| unavailability(rates.at(draw) * mean)).collect()))
    }

    fn spread(&self, extra: bool) -> Result<HazardSpread> {
        let (of_rate, of_repair) =
            (self.rate.spread(extra)?, HazardSpread::of_draws(&self.repair.draw_means(Stream::fixed())?));
        let level = of_rate.level + of_repair.level;
        let spread = HazardSpread { level, anchor: of_rate.anchor + libm::log(self.repair.mean), ..of_rate };
        // An unavailability levels off faster than the unreliability that it stands for, and that lowers its mean.
        let down = self.typical(extra).clamp(f64::MIN_POSITIVE, 1.0 - f64::EPSILON);
        let (up, log_slope) = (1.0 - down, down / hazard(down));
        let sag = spread.allowance() * level * (1.0 - up * log_slope) + 2.0 * spread.counted * up * down;
        Ok(HazardSpread { sag: spread.sag + sag, ..spread })
    }

    fn has_quantile(&self) -> bool {
        let is_rate_known = self.rate.is_known;
        match self.repair.model {
            _ if self.repair.is_known() => is_rate_known || self.rate.counts.is_some(),
            RepairModel::Exponential => is_rate_known || self.rate.counts.is_some(),
            RepairModel::Lognormal => is_rate_known,
            RepairModel::Gamma => false,
        }
    }

    fn quantile(&self, p: f64, extra: bool) -> Result<f64> {
        let Some((failures, time)) = self.rate.counts else {
            return Ok(unavailability(self.rate.estimate() * self.repair.exact_upper(p)?.unwrap_or(f64::INFINITY)));
        };
        if self.repair.is_known() {
            return Ok(unavailability(quantile::gamma(failures + f64::from(extra), p)? * self.repair.mean / time));
        }
        // The F bound: a ratio of two gammas is the odds of a beta.
        let share = quantile::beta(failures + f64::from(extra), self.repair.count, p)?;
        Ok(unavailability(share / (1.0 - share) * self.repair.count * self.repair.mean / time))
    }

    fn typical(&self, extra: bool) -> f64 {
        unavailability(self.rate.typical(extra) * self.repair.mean)
    }
}

pub fn bounds<'a>(system: &System<'a>, run: &Run) -> Result<Fitted<'a>> {
    let never_fails = |part: &Part| Input::new(part.key, Rc::new(Certain(0.0)));
    let mut inputs: Vec<Input> = system.model.parts.iter().map(never_fails).collect();
    for item in &system.items {
        // An exact bound draws nothing, yet data too thin to draw from must be refused at its own field.
        for stream in random::chunks(run.seed, 1) {
            item.draw(stream, true)?;
        }
        inputs[item.component].confidence = Rc::new(item.clone());
    }
    Ok(Fitted { model: system.model, engine: Engine::new(&system.model.program, inputs, run)?, shortfalls })
}

fn shortfalls(model: &Model) -> Vec<Warning> {
    let is_extrapolated = |part: &Part| {
        part.evidence.lifetime().zip(part.evidence.sample()).is_some_and(|(lifetime, sample)| {
            lifetime.has_free_shape() && lifetime.distribution().mean() > sample.time_range().1
        })
    };
    // The errors of redundant parts multiply.
    let enough = FEW_FOR_A_MEAN * if model.program.is_series() { 1.0 } else { 2.0 };
    let shortfall = model.warning_about(SHORTFALL, |part| has_thin_shape(part, enough) || is_extrapolated(part), |names| {
            format!(
                "The failure rate of {names} is one over a mean life that was fitted to under {enough} failures, or lies beyond the \
                 test. The bound on availability can then fall short of its confidence. Run a coverage check, or use a known shape."
            )
        });
    shortfall.or_else(|| deep_redundancy_shortfall(model, DEEP)).into_iter().collect()
}
