//! f failures in n trials, each of one mission. Unreliability is drawn from Beta(f, n − f + 1).

use crate::error::{Error, Result};
use crate::evidence::kind::{FromData, KindData, KindDesign, test_size};
use crate::evidence::sizing::{PlannedEvidence, unlike_data_in_hand};
use crate::evidence::{
    Amount, ConfidenceDistribution, Evidence, FailureCount, Known, Likelihood, Outcomes, PassFail, PlanningTerms,
    Prior, ProfileLikelihood, Test, TestSize,
};
use crate::life::{HazardSpread, unreliability};
use crate::numeric::deviance::{half_deviance, solve};
use crate::numeric::random::{self, Draws, Generator, Stream};
use crate::numeric::{fast, quantile};
use crate::record::record;
use crate::{check, limits};
use libm::{exp, log};
use macro_rules_attribute::apply;
use std::rc::Rc;

/// Up to this many failures, draws are built from shared exponentials, so that another failure worsens every draw
/// and another trial improves it. Planning relies on that to compare nearby plans.
const SUMMED_FAILURES: f64 = 8.0;

/// Each trial is one mission.
#[apply(record)]
#[non_exhaustive]
pub struct PassFailData {
    pub trials: f64,
    pub failures: f64,
}

#[apply(record)]
#[non_exhaustive]
pub struct PassFailDesign {
    /// Pass/fail: the number of trials.
    pub trials: Option<f64>,
}

impl KindData for PassFailData {
    fn evidence(&self, _: Option<f64>) -> Result<Rc<dyn Evidence>> {
        let (trials, failures) =
            (check::count(self.trials, "trials", 1.0)?, check::count(self.failures, "failures", 0.0)?);
        if failures > trials {
            let message = format!("{failures} failures is more than the {trials} trials. Correct one of them.");
            return Err(Error::new("out-of-range", "failures", message));
        }
        Ok(Rc::new(PassFail { trials, failures }))
    }

    fn outcomes(&self) -> Outcomes {
        Outcomes { failures: self.failures, suspensions: 0.0 }
    }
}

impl Evidence for PassFail {
    fn description(&self) -> &'static str {
        "pass/fail data"
    }

    fn estimate(&self, _: f64) -> f64 {
        self.share_failed()
    }

    fn confidence(&self, _: f64) -> Result<Box<dyn ConfidenceDistribution>> {
        Ok(Box::new(*self))
    }

    fn repetition(&self) -> Rc<dyn Test> {
        Rc::new(Trials { trials: self.trials, chance: self.share_failed() })
    }

    fn failures(&self) -> Option<f64> {
        Some(self.failures)
    }

    fn likelihood(&self) -> Option<&dyn Likelihood> {
        Some(self)
    }

    fn pass_fail(&self) -> Option<PassFail> {
        Some(*self)
    }
}

impl PassFail {
    fn failures_with(self, extra: bool) -> f64 {
        self.failures + f64::from(extra)
    }
}

impl ConfidenceDistribution for PassFail {
    fn is_counted(&self) -> bool {
        true
    }

    fn certain(&self, extra: bool) -> Option<f64> {
        let failures = self.failures_with(extra);
        (failures == 0.0 || failures >= self.trials + 1.0).then_some(failures.min(1.0))
    }

    fn draw(&self, stream: Stream, extra: bool) -> Result<Draws> {
        let (trials, failures) = (self.trials, self.failures_with(extra));
        if failures > SUMMED_FAILURES {
            return Ok(stream.betas(failures, trials - failures + 1.0));
        }
        Ok(stream.kept("pass-fail", &[trials, failures], |_| {
            // Rényi: the f-th smallest of n exponentials is the sum of Eⱼ/(n − j).
            let mut hazards = vec![0.0; stream.len];
            for earlier in 0..failures as u32 {
                let (draws, weight) = (stream.exponentials(earlier), 1.0 / (trials - f64::from(earlier)));
                hazards.iter_mut().zip(draws.iter()).for_each(|(hazard, draw)| *hazard += draw * weight);
            }
            fast::one_minus_exp_of_each(hazards)
        }))
    }

    fn spread(&self, extra: bool) -> Result<HazardSpread> {
        Ok(HazardSpread {
            binomial: HazardSpread::of_failures(self.failures_with(extra)).level,
            ..HazardSpread::default()
        })
    }

    fn has_quantile(&self) -> bool {
        true
    }

    fn quantile(&self, p: f64, extra: bool) -> Result<f64> {
        let failures = self.failures_with(extra);
        quantile::beta(failures, self.trials - failures + 1.0, p)
    }

    fn typical(&self, extra: bool) -> f64 {
        self.failures_with(extra) / (self.trials + f64::from(extra))
    }

    fn trials(&self) -> Option<PassFail> {
        Some(*self)
    }

    fn hazard_step(&self) -> Option<f64> {
        Some(1.0 / (self.trials - self.failures))
    }
}

impl Likelihood for PassFail {
    fn variance(&self, _: f64) -> Result<f64> {
        let q = self.share_failed();
        Ok(q * (1.0 - q) / self.trials)
    }

    fn profile(&self, _: f64) -> ProfileLikelihood {
        let Self { trials, failures } = *self;
        Box::new(move |root| {
            if failures == 0.0 {
                return Some(unreliability(0.5 * root.max(0.0).powi(2) / trials));
            } else if failures == trials {
                return Some(exp(-0.5 * root.min(0.0).powi(2) / trials));
            }
            let (successes, odds) = (trials - failures, log(failures / (trials - failures)));
            let spent = |x: f64| {
                half_deviance(failures, trials * quantile::logistic(odds + x))
                    + half_deviance(successes, trials * quantile::logistic(-odds - x))
            };
            Some(quantile::logistic(odds + solve(root, (1.0 / failures + 1.0 / successes).sqrt(), spent)?))
        })
    }

    fn posterior(&self, prior: Prior, _: f64, stream: Stream) -> Result<Draws> {
        let added = prior.added_failures();
        Ok(stream.betas(self.failures + added, self.trials - self.failures + added))
    }
}

struct Trials {
    trials: f64,
    chance: f64,
}

impl Test for Trials {
    fn simulate(&self, generator: &mut Generator) -> Result<Rc<dyn Evidence>> {
        Ok(Rc::new(PassFail { trials: self.trials, failures: random::binomial(generator, self.trials, self.chance) }))
    }

    fn failure_count(&self) -> Option<FailureCount> {
        Some(FailureCount::Binomial { trials: self.trials, chance: self.chance })
    }

    fn with_failures(&self, failures: f64) -> Option<Rc<dyn Evidence>> {
        Some(Rc::new(PassFail { trials: self.trials, failures }))
    }
}

impl KindDesign for PassFailDesign {
    fn test(&self, truth: Known, time: f64) -> Result<Rc<dyn Test>> {
        Ok(Rc::new(Trials { trials: test_size(self.trials, "trials")?, chance: truth.unreliability(time) }))
    }

    fn planned(&self, terms: &PlanningTerms) -> Result<PlannedEvidence> {
        let in_hand = match &terms.in_hand {
            Some(evidence) => evidence.pass_fail().ok_or_else(unlike_data_in_hand)?,
            None => PassFail { trials: 0.0, failures: 0.0 },
        };
        let (least, most) = terms.count_range();
        let size = MoreTrials { in_hand, price: terms.price, range: (least, most.min(limits::COUNT - in_hand.trials)) };
        Ok(PlannedEvidence { start: Rc::new(in_hand), size: Some(Rc::new(size)) })
    }

    fn has_size(&self) -> bool {
        self.trials.is_some()
    }
}

impl FromData<PassFailData> for PassFailDesign {
    fn repeating(data: &PassFailData, _: &dyn Evidence, _: f64) -> Result<(Self, Known)> {
        let chance = PassFail { trials: data.trials, failures: data.failures }.assumed_truth();
        Ok((Self { trials: Some(data.trials) }, Known::Unreliability(chance)))
    }
}

/// A size counts trials.
struct MoreTrials {
    in_hand: PassFail,
    price: f64,
    range: (f64, f64),
}

impl TestSize for MoreTrials {
    fn range(&self) -> (f64, f64) {
        self.range
    }

    fn missions_per_step(&self) -> f64 {
        1.0
    }

    fn missions_in_hand(&self) -> f64 {
        self.in_hand.trials
    }

    fn amount(&self, size: f64) -> Amount {
        Amount { trials: Some(size), ..Amount::default() }
    }

    fn cost(&self, size: f64) -> f64 {
        self.price * size
    }

    fn failure_count(&self, size: f64, chance: f64) -> FailureCount {
        FailureCount::Binomial { trials: size, chance }
    }

    fn evidence(&self, size: f64, failures: f64, _: f64) -> Rc<dyn Evidence> {
        Rc::new(PassFail { trials: self.in_hand.trials + size, failures: self.in_hand.failures + failures.min(size) })
    }
}
