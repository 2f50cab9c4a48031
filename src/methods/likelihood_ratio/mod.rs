//! The least reliability over all parameters whose deviance is within the χ² limit.

mod extreme;
mod general;
mod series;

use super::method::{About, Bounds, Detail, Method, Run};
use super::requirements::{known_shapes, likelihood, not_applicable, nothing_tested};
use crate::error::Result;
use crate::numeric::normal;
use crate::study::Model;
use extreme::Extreme;
use general::Search;
use series::Series;

pub const SAUNDERS: &str = "Saunders (1972), On Confidence Bounds for System Reliability When the Components Have Exponentially Distributed Lives";

pub struct LikelihoodRatio;

impl Method for LikelihoodRatio {
    fn id(&self) -> &'static str {
        "likelihood-ratio"
    }

    fn about(&self) -> About {
        About {
            title: "Likelihood ratio",
            summary: "The lowest reliability that the likelihood of all the data does not reject.",
            source: SAUNDERS,
        }
    }

    fn fit<'a>(&self, model: &'a Model, run: &Run) -> Result<Box<dyn Bounds + 'a>> {
        known_shapes(model)?;
        let likelihoods = model.used().map(likelihood).collect::<Result<Vec<_>>>()?;
        if likelihoods.iter().all(Option::is_none) {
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
