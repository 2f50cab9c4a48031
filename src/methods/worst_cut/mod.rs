//! The default method. docs/methods/worst-cut.md explains it, and docs/validation.md gives its measured coverage.

mod bias;
mod correction;
mod cut;
mod engine;
mod input;
mod levels;
mod picked;
mod screen;
mod shortfalls;

pub use engine::Engine;
pub use input::Input;
pub use levels::agreements;
pub use shortfalls::{
    FAR_FOR_A_MEAN, FEW_FOR_A_MEAN, SHORTFALL, deep_redundancy_shortfall, has_thin_shape, optimistic_end_shortfall,
    stretch,
};

use super::method::{AllLevels, Bounds, Detail, Method, Run};
use crate::error::{Result, Warning};
use crate::evidence::Certain;
use crate::study::{Model, Part};

pub static METHOD: Method = Method {
    id: "worst-cut",
    title: "Worst cut",
    summary: "Draws every component from its confidence distribution, with one more failure in the worst minimal cut set.",
    source: "Relbound's own construction. It has no proof; its coverage is measured by simulation",
    fit,
    fit_levels,
    ..Method::USUAL
};

fn fit<'a>(model: &'a Model, run: &Run) -> Result<Box<dyn Bounds + 'a>> {
    let input = |(part, &units): (&Part, &f64)| {
        let confidence = if units > 0.0 { part.evidence.confidence(part.age) } else { Ok(Box::new(Certain(0.0)) as _) };
        Ok(Input::new(part.key, confidence.map_err(part.error_under("data"))?.into()))
    };
    let inputs = model.parts.iter().zip(&model.structure.units).map(input).collect::<Result<_>>()?;
    Ok(Box::new(Fitted {
        model,
        engine: Engine::new(&model.program, inputs, run)?,
        shortfalls: shortfalls::shortfalls,
    }))
}

fn fit_levels<'a>(evidence: AllLevels<'a>, run: &Run<'a>) -> Result<Box<dyn Bounds + 'a>> {
    Ok(Box::new(levels::Fitted::new(evidence, run)?))
}

/// The engine's bounds on a measure.
pub struct Fitted<'a> {
    pub model: &'a Model,
    pub engine: Engine,
    pub shortfalls: fn(&Model) -> Vec<Warning>,
}

impl Bounds for Fitted<'_> {
    fn upper(&mut self, confidence: f64) -> Result<f64> {
        self.engine.upper(confidence)
    }

    fn lower(&mut self, confidence: f64) -> Result<f64> {
        self.engine.lower(confidence)
    }

    fn draws(&self) -> usize {
        self.engine.draws()
    }

    /// The system's bound is one part's own where no other is tested, and in a series that never failed.
    fn is_exact(&self) -> bool {
        let is_clean = |part: &Part| part.evidence.failures() == Some(0.0);
        let is_clean_series = self.model.program.is_series() && self.model.tested().all(is_clean);
        self.model.tested().all(|part| part.evidence.has_exact_bound())
            && self.model.shaped().next().is_none()
            && (self.model.tested().count() == 1 || (is_clean_series && self.draws() == 0))
    }

    fn simulation_error(&mut self, confidence: f64) -> Result<f64> {
        self.engine.simulation_error(confidence)
    }

    fn details(&mut self, confidence: f64) -> Result<Vec<Detail>> {
        let (members, mut details) = self.engine.worst(confidence)?;
        details.extend(
            members.into_iter().map(|component| Detail::of(&self.model.parts[component], "failures added", 1.0)),
        );
        Ok(details)
    }

    fn warnings(&mut self, _: f64) -> Result<Vec<Warning>> {
        Ok([(self.shortfalls)(self.model), self.engine.warnings()].concat())
    }
}
