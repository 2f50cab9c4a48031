//! Rank regression: the least-squares line through the points of a probability plot.

use crate::error::{Error, Result};
use crate::evidence::Evidence;
use crate::life::{LifeDistribution, LifeModel, adjusted_ranks, hazard};
use crate::record::word;
use libm::log;
use macro_rules_attribute::apply;

/// Each tied failure is a point of its own, up to this many in all. Beyond that a point stands for several.
const MOST_POINTS: f64 = 2e6;

#[apply(word)]
#[non_exhaustive]
pub enum FitMethod {
    #[default]
    MaximumLikelihood,
    /// X on Y, which takes the error to be in the times.
    #[serde(alias = "rank-regression-x")]
    RankRegression,
    /// Y on X.
    RankRegressionY,
}

/// Also gives the correlation, if the points have one.
pub fn rank_regression(evidence: &dyn Evidence, method: FitMethod) -> Result<(LifeDistribution, Option<f64>)> {
    let refusal =
        |code, why: &str| Error::new(code, "method", format!("Rank regression {why}. Use maximum likelihood."));
    let plain = evidence
        .sample()
        .filter(|sample| sample.is_right_censored() && !sample.has_entries() && evidence.slopes() == 0);
    let (sample, lifetime) = plain.zip(evidence.lifetime()).ok_or_else(|| {
        refusal("not-applicable", "needs one sample of exact failures and suspensions, watched from new")
    })?;
    let (fit, is_exponential) = (lifetime.distribution(), sample.model == LifeModel::Exponential);
    if sample.model == LifeModel::Gamma {
        return Err(refusal("not-applicable", "needs probability paper, which the gamma lacks"));
    }
    // An exponential's line is that of cumulative hazard against time, through the origin.
    let (ties, stride) = (adjusted_ranks(sample, &fit), (sample.failures / MOST_POINTS).ceil());
    let points = ties.iter().flat_map(|ties| {
        let parts = (ties.count / stride).ceil();
        (0..parts as u32).map(move |part| {
            let (weight, x) = (ties.count / parts, ties.position - sample.centre);
            let share = ties.share(0.5 + weight * (f64::from(part) + 0.5));
            if is_exponential { (weight, libm::exp(x), hazard(share)) } else { (weight, x, fit.paper_height(share)) }
        })
    });
    let [x, y, xx, xy, yy] = points.fold([0.0; 5], |sums, (weight, x, y)| {
        let terms = [x, y, x * x, x * y, y * y];
        std::array::from_fn(|index| sums[index] + weight * terms[index] / sample.failures)
    });
    let (of_x, of_both, of_y) = (xx - x * x, xy - x * y, yy - y * y);
    let line = |sigma: f64| (x - sigma * y, sigma);
    let (mu, sigma) = match method {
        FitMethod::RankRegressionY if is_exponential => (log(xx / xy), 1.0),
        _ if is_exponential => (log(xy / yy), 1.0),
        _ if !lifetime.has_free_shape() => line(fit.sigma),
        _ if ties.len() < 2 => (f64::NAN, f64::NAN),
        FitMethod::RankRegressionY => line(of_x / of_both),
        _ => line(of_both / of_y),
    };
    if ties.is_empty() || !(mu.is_finite() && sigma > 0.0) {
        return Err(refusal("too-few-failures", "needs failures at two or more times"));
    }
    let correlation = Some((of_both / (of_x * of_y).sqrt()).min(1.0)).filter(|_| ties.len() > 1);
    Ok((LifeDistribution::new(fit.model, fit.axis, sample.centre + mu, sigma), correlation))
}
