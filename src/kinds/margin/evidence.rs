//! What a sample says of the chance of lying beyond its limits. Two limits add both tails of one draw.

use super::measurements::NormalSample;
use super::tail::{NormalTail, extrapolated, profile_of_index, spread_factors, stretch_at};
use crate::error::{Result, Warning};
use crate::evidence::{ConfidenceDistribution, Evidence, Likelihood, Prior, ProfileLikelihood, Test};
use crate::life::HazardSpread;
use crate::numeric::random::{Draws, Generator, Stream};
use crate::numeric::{normal, roots};
use std::f64::consts::{FRAC_PI_4, TAU};
use std::rc::Rc;

/// Of the angle that shares a deviance between the mean and the spread.
const ANGLE_TOLERANCE: f64 = 1e-6;

/// The limits are distances from the mean in standard deviations, positive where the mean is inside them.
#[derive(Clone, Copy, Debug)]
pub struct Margin {
    pub count: f64,
    pub nearer: f64,
    pub farther: Option<f64>,
}

impl Margin {
    pub fn new(count: f64, one: f64, other: Option<f64>) -> Self {
        let (nearer, farther) = other.map_or((one, None), |other| (one.min(other), Some(one.max(other))));
        Self { count, nearer, farther }
    }

    /// With the sd divided by `factor`, and then the mean moved by `shift` of them towards the nearer limit.
    fn moved(self, factor: f64, shift: f64) -> Self {
        Self::new(self.count, self.nearer * factor - shift, self.farther.map(|farther| farther * factor + shift))
    }

    fn tails(self) -> f64 {
        normal::cdf(-self.nearer) + self.farther.map_or(0.0, |farther| normal::cdf(-farther))
    }

    /// One limit with the same chance of failure.
    pub fn as_one_tail(self) -> NormalTail {
        let inside = |farther: f64| normal::cdf(self.nearer) - normal::cdf(-farther);
        let index = self.farther.map(|farther| -normal::score(self.tails(), inside(farther)));
        let index = index.filter(|index| index.is_finite()).unwrap_or(self.nearer);
        NormalTail { index, count: self.count, degrees: self.count - 1.0 }
    }
}

impl Evidence for Margin {
    fn description(&self) -> &'static str {
        "measurements against a limit"
    }

    fn estimate(&self, _: f64) -> f64 {
        self.tails().min(1.0)
    }

    fn confidence(&self, _: f64) -> Result<Box<dyn ConfidenceDistribution>> {
        Ok(if self.farther.is_some() { Box::new(*self) } else { Box::new(self.as_one_tail()) })
    }

    fn repetition(&self) -> Rc<dyn Test> {
        Rc::new(*self)
    }

    fn shape_observations(&self) -> Option<f64> {
        Some(self.count)
    }

    fn cautions(&self, _: f64, _: bool) -> Vec<Warning> {
        vec![extrapolated()]
    }

    fn has_exact_bound(&self) -> bool {
        self.farther.is_none()
    }

    fn likelihood(&self) -> Option<&dyn Likelihood> {
        Some(self)
    }
}

impl ConfidenceDistribution for Margin {
    fn draw(&self, stream: Stream, _: bool) -> Result<Draws> {
        let (scores, error) = (stream.normals(0), 1.0 / self.count.sqrt());
        let tails = |(factor, score): (f64, &f64)| self.moved(factor, error * score).tails().min(1.0);
        Ok(Rc::new(spread_factors(stream, self.count - 1.0).into_iter().zip(scores.iter()).map(tails).collect()))
    }

    fn spread(&self, extra: bool) -> Result<HazardSpread> {
        self.as_one_tail().spread(extra)
    }

    fn typical(&self, _: bool) -> f64 {
        self.estimate(0.0)
    }

    /// Any error in a centred mean adds to the tails, so these draws are too high for the optimistic end.
    fn optimistic(&self) -> Option<Box<dyn ConfidenceDistribution>> {
        Some(Box::new(self.as_one_tail()))
    }
}

impl Likelihood for Margin {
    fn variance(&self, _: f64) -> Result<f64> {
        let farther = self.farther.map_or([0.0; 2], |index| [normal::density(index), index * normal::density(index)]);
        let density = normal::density(self.nearer);
        let (by_mean, by_spread) = (density - farther[0], self.nearer * density + farther[1]);
        Ok(by_mean.powi(2) / self.count + 0.5 * by_spread.powi(2) / (self.count - 1.0))
    }

    fn profile(&self, _: f64) -> ProfileLikelihood {
        let margin = *self;
        profile_of_index(move |root| {
            let index_at = |angle: f64| {
                let (factor, shift) = (stretch_at(root * libm::sin(angle), margin.count), root * libm::cos(angle));
                margin.moved(factor, shift / margin.count.sqrt()).as_one_tail().index
            };
            let start = FRAC_PI_4.copysign(margin.nearer);
            let top = roots::peak(|angle| -root * index_at(angle), start, 0.5 * FRAC_PI_4, 2.0 * TAU, ANGLE_TOLERANCE);
            top.map(|(angle, _)| index_at(angle))
        })
    }

    /// The draws are Jeffreys' posterior.
    fn posterior(&self, _: Prior, _: f64, stream: Stream) -> Result<Draws> {
        self.draw(stream, false)
    }
}

/// As a test, it is the truth.
impl Test for Margin {
    fn simulate(&self, generator: &mut Generator) -> Result<Rc<dyn Evidence>> {
        let seen = NormalSample { count: self.count, mean: 0.0, sd: 1.0 }.simulated(generator);
        Ok(Rc::new(self.moved(1.0 / seen.sd, seen.mean / seen.sd)))
    }
}
