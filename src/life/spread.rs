//! How the log of a cumulative hazard varies over its draws.
//!
//! On Weibull paper the drawn distributions are lines that fan out from near the centre of the data. The height at
//! which they are closest together is the anchor. There ln H has the variance `level`, and at a distance d from it the
//! uncertain slope adds d² times `shape`.

use crate::numeric::fast;
use crate::numeric::order::OrderStatistics;
use crate::numeric::tails::trigamma;
use libm::log;

/// Gauss and Hermite's five-point rule for a normal score: nodes and weights.
pub const NORMAL_NODES: [(f64, f64); 5] = [
    (-2.856_970_013_872_806, 0.011_257_411_327_720_69),
    (-1.355_626_179_974_266, 0.222_075_922_005_612_6),
    (0.0, 0.533_333_333_333_333_3),
    (1.355_626_179_974_266, 0.222_075_922_005_612_6),
    (2.856_970_013_872_806, 0.011_257_411_327_720_69),
];
/// The share of a normal distribution that lies more than one deviation below its mean.
const ONE_DEVIATION: f64 = 0.158_655;

#[derive(Clone, Copy, Debug, Default)]
pub struct HazardSpread {
    /// The variance of ln H at the anchor, from evidence that was stopped at a failure.
    pub level: f64,
    /// The same from a count of failures in time. Its draws are unbiased in H, but not in the unreliability.
    pub counted: f64,
    /// The same from a count of failed trials, whose draws are unbiased in the unreliability.
    pub binomial: f64,
    /// The variance of the log slope; 0 if the shape is known.
    pub shape: f64,
    /// A test stopped at a failure draws its log slope too high by `shape`. A timed one may draw it this much lower.
    pub flattening: f64,
    /// How far ln H may be drawn too low at the anchor, beyond what a count does.
    pub sag: f64,
    /// How unequal the ages of the suspended units were.
    pub stagger: f64,
    pub anchor: f64,
    /// Of the mean of ln H from the anchor.
    pub distance: f64,
}

/// One drawn distribution where it passes the mission time, as a node of a quadrature.
#[derive(Clone, Copy)]
pub struct Tangent {
    pub weight: f64,
    pub ln_hazard: f64,
    pub slope: f64,
}

impl HazardSpread {
    /// Of a hazard that is a multiple of Gamma(`failures`).
    pub fn of_failures(failures: f64) -> Self {
        Self { level: if failures > 0.0 { trigamma(failures) } else { 0.0 }, ..Self::default() }
    }

    /// Of a hazard that is a multiple of these draws. It is judged by quantiles, since the log may have no variance.
    pub fn of_draws(draws: &[f64]) -> Self {
        let mut draws = OrderStatistics::of(draws);
        let [low, high] =
            [ONE_DEVIATION, 1.0 - ONE_DEVIATION].map(|p| draws.quantile(p).clamp(f64::MIN_POSITIVE, f64::MAX));
        Self { level: (0.5 * (log(high) - log(low))).powi(2), ..Self::default() }
    }

    pub fn of_tangents(tangents: impl IntoIterator<Item = Tangent>) -> Self {
        // Where a hazard overflows, the part has failed whatever its spread.
        let is_finite = |tangent: &Tangent| tangent.ln_hazard.is_finite() && tangent.slope.is_normal();
        let tangents: Vec<Tangent> = tangents.into_iter().filter(is_finite).collect();
        let total = tangents.iter().map(|tangent| tangent.weight).sum::<f64>().max(f64::MIN_POSITIVE);
        let average = |f: &dyn Fn(&Tangent) -> f64| tangents.iter().map(|t| t.weight * f(t)).sum::<f64>() / total;
        let (mean, slope) = (average(&|t| t.ln_hazard), average(&|t| t.slope));
        let ln_slope = average(&|t| fast::ln(t.slope));
        // The regression of ln H on the slope, relative to its mean.
        let tilt = |tangent: &Tangent| tangent.slope / slope - 1.0;
        let distance = average(&|t| (t.ln_hazard - mean) * tilt(t)) / average(&|t| tilt(t).powi(2)).max(f64::EPSILON);
        Self {
            level: average(&|t| (t.ln_hazard - mean - distance * tilt(t)).powi(2)),
            shape: average(&|t| (fast::ln(t.slope) - ln_slope).powi(2)),
            anchor: mean - distance,
            distance,
            ..Self::default()
        }
    }

    /// The same, for a test whose number of failures was or was not left to chance.
    pub fn counted_if(self, is_counted: bool) -> Self {
        if is_counted { Self { level: 0.0, counted: self.level + self.counted, ..self } } else { self }
    }

    /// The same, for the optimistic end of an interval. Only `variance` is left to the count; the rest makes a sum too high.
    pub fn counting_only(self, variance: f64) -> Self {
        let counted = self.counted.min(variance);
        Self { level: self.level + self.counted - counted, counted, ..self }
    }

    /// The same, for a life test stopped by the clock. As seen, it lacks the failure that would have steepened it.
    pub fn timed(self, is_as_seen: bool, stagger: f64) -> Self {
        let flattening = self.shape * (f64::from(is_as_seen) + 2.0 * stagger / (1.0 + stagger));
        let sag = if is_as_seen { self.shape * stagger } else { 0.0 };
        Self { flattening, sag, stagger, ..self.counted_if(true) }
    }

    /// The variance of ln H at a distance from the anchor, less that of any count.
    #[inline(always)]
    pub fn smooth_at(self, distance: f64) -> f64 {
        self.level + distance * distance * self.shape
    }

    #[inline(always)]
    pub fn count_variance(self) -> f64 {
        self.counted + self.binomial
    }

    #[inline(always)]
    pub fn variance_at(self, distance: f64) -> f64 {
        self.smooth_at(distance) + self.count_variance()
    }

    pub fn is_smooth(self) -> bool {
        self.level > 0.0 || self.shape > 0.0
    }
}
