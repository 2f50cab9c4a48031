//! The least reliability over all parameters whose deviance is within the χ² limit.

mod general;
mod series;

use super::requirements::{not_applicable, nothing_tested};
use super::{Bounds, Detail, Method, Run};
use crate::error::Result;
use crate::numeric::normal;
use crate::study::Model;
use general::Search;
use series::Series;

pub const SAUNDERS: &str = "Saunders (1972), On Confidence Bounds for System Reliability When the Components Have Exponentially Distributed Lives";

pub struct LikelihoodRatio;

impl Method for LikelihoodRatio {
    fn id(&self) -> &'static str {
        "likelihood-ratio"
    }

    fn about(&self) -> [&'static str; 3] {
        ["Likelihood ratio", "The lowest reliability that the likelihood of all the data does not reject.", SAUNDERS]
    }

    fn fit<'a>(&self, model: &'a Model, run: &Run) -> Result<Box<dyn Bounds + 'a>> {
        if model.used().all(|part| part.evidence.failures().is_none()) {
            return Err(nothing_tested());
        } else if run.confidence == 0.5 && model.estimate() == 0.0 {
            return Err(not_applicable("At 50% this method gives its estimate, which is 1 because too little failed."));
        }
        Ok(Box::new(Region { model, series: Series::new(model), search: None }))
    }
}

struct Region<'a> {
    model: &'a Model,
    series: Option<Series>,
    search: Option<Search<'a>>,
}

/// The worst point of the region, or the best for a negative radius.
struct Extreme {
    unreliability: f64,
    /// Each component's unreliability there.
    components: Vec<f64>,
    /// The Lagrange multiplier δ, for a series.
    multiplier: Option<f64>,
}

impl Region<'_> {
    fn extreme(&mut self, confidence: f64) -> Result<Extreme> {
        let radius = normal::quantile(confidence);
        match &self.series {
            Some(series) => series.extreme(self.model, radius),
            None => self.search.get_or_insert_with(|| Search::new(self.model)).extreme(radius),
        }
    }
}

impl Bounds for Region<'_> {
    fn upper(&mut self, confidence: f64) -> Result<f64> {
        Ok(self.extreme(confidence)?.unreliability)
    }

    fn details(&mut self, confidence: f64) -> Result<Vec<Detail>> {
        let Extreme { components, multiplier, .. } = self.extreme(confidence)?;
        let mut details = vec![Detail::new("χ²", normal::quantile(confidence).powi(2))];
        details.extend(multiplier.map(|multiplier| Detail::new("δ", multiplier)));
        let at_bound = |component: usize| {
            Detail::of(&self.model.parts[component], "reliability at the bound", 1.0 - components[component])
        };
        details.extend(self.model.structure.used().map(at_bound));
        Ok(details)
    }
}

/// Half the deviance of `failures` failures when `expected` were expected, less the part that sums to 0 over all outcomes.
fn half_deviance(failures: f64, expected: f64) -> f64 {
    if failures == 0.0 {
        expected
    } else {
        failures * crate::numeric::tails::exp_excess(libm::log(expected / failures))
    }
}
