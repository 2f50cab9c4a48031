//! The modified log-gamma method that Craig studied, for pass/fail series and fleets of them.

use super::method::{Bounds, Correction, Detail, Method, Run};
use super::requirements::{independent_units, not_applicable, pass_fail_tests};
use crate::error::{Result, Warning, quote, rounded};
use crate::evidence::PassFail;
use crate::life::{hazard, unreliability};
use crate::numeric::quantile;
use crate::numeric::rounding::SUM_ROUNDING;
use crate::structure::Configuration;
use crate::study::Model;
use libm::{exp, log1p};

const CORRECTIONS: [f64; 3] = [2.25, 0.0, -1.0];
/// How many components are tried for the paradox, the largest samples first, since those show it.
const PARADOX_TRIES: usize = 100;

pub static METHOD: Method = Method {
    id: "log-gamma",
    title: "Modified log-gamma",
    summary: "Fits a gamma distribution to −ln R̂ for a pass/fail series or a fleet of configurations.",
    source: "Craig (1979), Evaluation of a Proposed Modified Log-Gamma Confidence Bound Method for Fleet Missile System Reliability",
    corrections: || CORRECTIONS.map(Correction::Number).to_vec(),
    fit,
    ..Method::USUAL
};

fn fit<'a>(model: &'a Model, run: &Run) -> Result<Box<dyn Bounds + 'a>> {
    independent_units(model)?;
    let fleet = model.structure.fleet.as_deref();
    let fleet = fleet
        .ok_or_else(|| not_applicable("This method needs a series system or a fleet of them, with no redundancy."))?;
    if let Some(part) = model.used().find(|part| part.evidence.is_known()) {
        return Err(super::requirements::wrong_evidence("a number of trials for every component", part));
    }
    let correction =
        if let Some(Correction::Number(correction)) = run.correction { correction } else { CORRECTIONS[0] };
    Ok(Box::new(Fleet { model, fleet, tests: pass_fail_tests(model)?, correction }))
}

#[derive(Clone)]
struct Fleet<'a> {
    model: &'a Model,
    fleet: &'a [Configuration],
    tests: Vec<(usize, PassFail)>,
    correction: f64,
}

enum Statistics {
    NoFailures {
        harmonic_mean: f64,
    },
    /// Every configuration holds a part that always failed.
    AllFail,
    Gamma {
        hazard: f64,
        mean_hazard: f64,
        variance: f64,
        degrees: f64,
    },
}

impl Fleet<'_> {
    fn statistics(&self) -> Statistics {
        let over_tests = |term: &dyn Fn(usize, PassFail) -> f64| {
            self.tests.iter().map(|&(component, test)| term(component, test)).sum::<f64>()
        };
        if over_tests(&|_, test| test.failures) == 0.0 {
            return Statistics::NoFailures {
                harmonic_mean: self.tests.len() as f64 / over_tests(&|_, test| 1.0 / test.trials),
            };
        }
        let [mut hazards, mut exponents, mut slopes] = [(); 3].map(|()| vec![0.0; self.model.parts.len()]);
        self.tests.iter().for_each(|&(component, test)| hazards[component] = hazard(test.share_failed()));
        let (mut reliable, mut unreliable) = (0.0, 0.0);
        for Configuration { weight, exponents: own } in self.fleet {
            let total: f64 = own.iter().map(|&(component, exponent)| exponent * hazards[component]).sum();
            reliable += weight * exp(-total);
            unreliable += weight * unreliability(total);
            for &(component, exponent) in own {
                slopes[component] += weight * exp(-total) * exponent;
                exponents[component] = exponent.max(exponents[component]);
            }
        }
        if reliable == 0.0 {
            return Statistics::AllFail;
        }
        let hazard = if unreliable < 0.5 { hazard(unreliable) } else { -libm::log(reliable) };
        let mean_hazard =
            over_tests(&|component, _| exponents[component] * hazards[component]) / exponents.iter().sum::<f64>();
        let variance = unreliability(mean_hazard)
            * over_tests(&|component, test| (slopes[component] / reliable).powi(2) / test.trials);
        Statistics::Gamma {
            hazard,
            mean_hazard,
            variance,
            degrees: (2.0 * (hazard * hazard / variance + self.correction)).max(1.0),
        }
    }

    /// The bound if one test had shown this many more failures, where that is possible.
    fn upper_with(&self, test: usize, change: f64, confidence: f64) -> Result<Option<f64>> {
        let mut changed = self.clone();
        let PassFail { trials, failures } = &mut changed.tests[test].1;
        *failures += change;
        (0.0..=*trials).contains(failures).then(|| changed.upper(confidence)).transpose()
    }
}

impl Bounds for Fleet<'_> {
    fn upper(&mut self, confidence: f64) -> Result<f64> {
        Ok(match self.statistics() {
            Statistics::NoFailures { harmonic_mean } => unreliability(-log1p(-confidence) / harmonic_mean),
            Statistics::AllFail => 1.0,
            Statistics::Gamma { hazard, degrees, .. } => {
                unreliability(hazard * degrees / quantile::chi_squared(1.0 - confidence, degrees)?)
            }
        })
    }

    fn lower(&mut self, confidence: f64) -> Result<f64> {
        match self.statistics() {
            Statistics::NoFailures { .. } => Ok(0.0),
            Statistics::AllFail => Err(not_applicable("This method gives no upper limit when its estimate is 0.")),
            Statistics::Gamma { .. } => self.upper(1.0 - confidence),
        }
    }

    fn details(&mut self, confidence: f64) -> Result<Vec<Detail>> {
        let values = match self.statistics() {
            Statistics::NoFailures { harmonic_mean } => vec![("N*", harmonic_mean)],
            Statistics::AllFail => vec![("R̂", 0.0)],
            Statistics::Gamma { hazard, mean_hazard, variance, degrees } => vec![
                ("R̂", exp(-hazard)),
                ("R̄", exp(-mean_hazard)),
                ("V", variance),
                ("c", self.correction),
                ("degrees of freedom", degrees),
                ("χ²", quantile::chi_squared(1.0 - confidence, degrees)?),
            ],
        };
        Ok(values.into_iter().map(|(name, value)| Detail::new(name, value)).collect())
    }

    fn warnings(&mut self, confidence: f64) -> Result<Vec<Warning>> {
        let now = self.upper(confidence)?;
        let mut order: Vec<usize> = (0..self.tests.len()).collect();
        order.sort_by(|&a, &b| self.tests[b].1.trials.total_cmp(&self.tests[a].1.trials));
        for test in order.into_iter().take(PARADOX_TRIES) {
            for (change, effect) in
                [(1.0, "One more failure of {} would raise"), (-1.0, "One failure fewer of {} would lower")]
            {
                if let Some(changed) = self
                    .upper_with(test, change, confidence)?
                    .filter(|changed| change * (now - changed) > SUM_ROUNDING * now)
                {
                    let effect = effect.replace("{}", &quote(&self.model.parts[self.tests[test].0].name));
                    let message = format!(
                        "{effect} this bound, to {}. On these data the method rewards failure; do not rely on it.",
                        rounded(1.0 - changed, 6)
                    );
                    return Ok(vec![Warning::new("failure-raises-bound", message)]);
                }
            }
        }
        Ok(Vec::new())
    }
}
