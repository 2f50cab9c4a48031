//! The least reliability over all parameters whose deviance is within the χ² limit.

mod extreme;
mod general;
mod joint;
mod series;

pub use joint::JointLikelihood;

use super::method::{Agreement, AllLevels, Bounds, Detail, Method, Run};
use super::requirements::{known_shapes, likelihood, not_applicable, nothing_tested};
use super::worst_cut;
use crate::error::Result;
use crate::numeric::normal;
use crate::study::Model;
use extreme::Extreme;
use general::Search;
use series::Series;

pub const SAUNDERS: &str = "Saunders (1972), On Confidence Bounds for System Reliability When the Components Have Exponentially Distributed Lives";

pub static METHOD: Method = Method {
    id: "likelihood-ratio",
    title: "Likelihood ratio",
    summary: "The lowest reliability that the likelihood of all the data does not reject.",
    source: SAUNDERS,
    fit,
    fit_levels,
    ..Method::USUAL
};

fn fit<'a>(model: &'a Model, run: &Run) -> Result<Box<dyn Bounds + 'a>> {
    known_shapes(model)?;
    let likelihoods = model.used().map(likelihood).collect::<Result<Vec<_>>>()?;
    if likelihoods.iter().all(Option::is_none) {
        return Err(nothing_tested());
    } else if run.confidence == 0.5 && model.estimate() == 0.0 {
        return Err(not_applicable("At 50% this method gives its estimate, which is 1 because too little failed."));
    }
    let solver =
        Series::new(model).map_or_else(|| Solver::General(Search::new(model, run.context.budget)), Solver::Series);
    Ok(Box::new(Region { model, solver, agreements: Vec::new() }))
}

fn fit_levels<'a>(evidence: AllLevels<'a>, run: &Run<'a>) -> Result<Box<dyn Bounds + 'a>> {
    let model = evidence.model;
    known_shapes(model)?;
    model.used().filter(|part| !part.evidence.is_untested()).try_for_each(|part| likelihood(part).map(drop))?;
    let agreements = if evidence.is_higher_alone { Vec::new() } else { worst_cut::agreements(evidence, run)? };
    Ok(Box::new(Region {
        model,
        solver: Solver::Joint(JointLikelihood::new(evidence, run.context.budget)?),
        agreements,
    }))
}

enum Solver<'a> {
    Series(Series),
    General(Search<'a>),
    Joint(JointLikelihood),
}

struct Region<'a> {
    model: &'a Model,
    solver: Solver<'a>,
    agreements: Vec<Agreement>,
}

impl Region<'_> {
    fn extreme(&mut self, confidence: f64) -> Result<Extreme> {
        let radius = normal::quantile(confidence);
        match &mut self.solver {
            Solver::Series(series) => series.extreme(self.model, radius),
            Solver::General(search) => search.extreme(radius),
            Solver::Joint(joint) => joint.extreme(radius),
        }
    }
}

impl Bounds for Region<'_> {
    fn upper(&mut self, confidence: f64) -> Result<f64> {
        Ok(self.extreme(confidence)?.unreliability)
    }

    fn agreements(&self) -> Vec<Agreement> {
        self.agreements.clone()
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
