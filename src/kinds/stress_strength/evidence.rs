//! What two samples say of the chance that the stress exceeds the strength: Φ(−(μ₂ − μ₁)/√(σ₁² + σ₂²)), with each sample's
//! μ and σ drawn as for a margin.

use crate::error::{Result, Warning};
use crate::evidence::{ConfidenceDistribution, Evidence, Likelihood, Prior, ProfileLikelihood, Test};
use crate::kinds::margin::{NormalSample, NormalTail, extrapolated, profile_of_index, spread_factors, stretch_at};
use crate::life::HazardSpread;
use crate::numeric::random::{Draws, Generator, Stream, key_of};
use crate::numeric::{normal, roots};
use libm::{cos, hypot, sin};
use std::f64::consts::TAU;
use std::rc::Rc;

/// Of the two angles that share a deviance among the gap and the two spreads.
const ANGLE_STEP: f64 = 0.4;
const ANGLE_TOLERANCE: f64 = 1e-4;
/// The drawn spreads are too wide, which draws the chance towards a half. That is cautious only while it is under a half.
const LIKELY_TO_FAIL: f64 = 0.3;
const TOO_NARROW: &str = "The stress on {} is near or above its strength. Such a bound can fall short of its confidence. Find the worst case in a \
              coverage check.";

#[derive(Clone, Copy, Debug)]
pub struct Interference {
    pub stress: NormalSample,
    pub strength: NormalSample,
}

impl Interference {
    /// The safety index, with each sd divided by its factor, and the gap narrowed by `score` standard errors.
    fn index(self, factors: [f64; 2], score: f64) -> f64 {
        // In units of the deviations, so that no square overflows.
        let unit = self.stress.sd + self.strength.sd;
        let (stress, strength) =
            ((self.stress.sd / unit / factors[0]).powi(2), (self.strength.sd / unit / factors[1]).powi(2));
        let error = (stress / self.stress.count + strength / self.strength.count).sqrt();
        ((self.strength.mean - self.stress.mean) / unit - score * error) / (stress + strength).sqrt()
    }

    /// The margin that is about as well known, with Satterthwaite's degrees of freedom.
    pub fn as_one_tail(self) -> NormalTail {
        let samples = [self.stress, self.strength];
        let share = |sample: NormalSample| (sample.sd / hypot(self.stress.sd, self.strength.sd)).powi(2);
        NormalTail {
            index: self.index([1.0; 2], 0.0),
            count: 1.0 / samples.map(|sample| share(sample) / sample.count).iter().sum::<f64>(),
            degrees: 1.0 / samples.map(|sample| share(sample).powi(2) / sample.degrees()).iter().sum::<f64>(),
        }
    }
}

impl Evidence for Interference {
    fn description(&self) -> &'static str {
        "measurements of stress and strength"
    }

    fn estimate(&self, _: f64) -> f64 {
        self.typical(false)
    }

    fn confidence(&self, _: f64) -> Result<Box<dyn ConfidenceDistribution>> {
        Ok(Box::new(*self))
    }

    fn repetition(&self) -> Rc<dyn Test> {
        Rc::new(*self)
    }

    fn shape_observations(&self) -> Option<f64> {
        Some(self.stress.count.min(self.strength.count))
    }

    fn cautions(&self, _: f64, _: bool) -> Vec<Warning> {
        vec![extrapolated()]
    }

    fn shortfalls(&self) -> Vec<Warning> {
        (self.typical(false) > LIKELY_TO_FAIL).then(|| Warning::new("coverage-doubt", TOO_NARROW)).into_iter().collect()
    }

    fn likelihood(&self) -> Option<&dyn Likelihood> {
        Some(self)
    }
}

impl ConfidenceDistribution for Interference {
    fn draw(&self, stream: Stream, _: bool) -> Result<Draws> {
        let Self { stress, strength } = *self;
        // They are the same at every time on a curve.
        let parameters = [stress.count, stress.sd, strength.count, strength.sd, strength.mean - stress.mean];
        Ok(stream.kept("interference", &parameters, |_| {
            let of_stress = spread_factors(stream.named(key_of("stress")), stress.degrees());
            let factors = of_stress.into_iter().zip(spread_factors(stream, strength.degrees()));
            let chance = |(factors, &score): ((f64, f64), &f64)| normal::cdf(-self.index(factors.into(), score));
            factors.zip(stream.normals(0).iter()).map(chance).collect()
        }))
    }

    fn spread(&self, extra: bool) -> Result<HazardSpread> {
        self.as_one_tail().spread(extra)
    }

    fn typical(&self, _: bool) -> f64 {
        normal::cdf(-self.index([1.0; 2], 0.0))
    }

    /// A sum of two drawn variances is too high for the optimistic end.
    fn optimistic(&self) -> Option<Box<dyn ConfidenceDistribution>> {
        Some(Box::new(self.as_one_tail()))
    }
}

impl Likelihood for Interference {
    fn variance(&self, _: f64) -> Result<f64> {
        Ok(self.as_one_tail().variance())
    }

    fn profile(&self, _: f64) -> ProfileLikelihood {
        let both = *self;
        profile_of_index(move |root| {
            let index_at = |first: f64, second: f64| {
                let (of_stress, rest) = (stretch_at(root * sin(first), both.stress.count), root * cos(first));
                both.index([of_stress, stretch_at(rest * sin(second), both.strength.count)], rest * cos(second))
            };
            let top = |f: &dyn Fn(f64) -> f64| roots::peak(f, 0.0, ANGLE_STEP, 2.0 * TAU, ANGLE_TOLERANCE);
            let best_second = |first: f64| top(&|second| -root * index_at(first, second));
            let first = top(&|first| best_second(first).map_or(f64::NAN, |(_, height)| height))?.0;
            Some(index_at(first, best_second(first)?.0))
        })
    }

    /// The draws are Jeffreys' posterior.
    fn posterior(&self, _: Prior, _: f64, stream: Stream) -> Result<Draws> {
        self.draw(stream, false)
    }
}

/// As a test, it is the truth.
impl Test for Interference {
    fn simulate(&self, generator: &mut Generator) -> Result<Rc<dyn Evidence>> {
        Ok(Rc::new(Self { stress: self.stress.simulated(generator), strength: self.strength.simulated(generator) }))
    }
}
