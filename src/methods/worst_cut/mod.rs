//! The default method. docs/methods/worst-cut.md explains it, and docs/validation.md gives its measured coverage.

mod correction;
mod engine;
mod input;

pub use engine::Engine;
pub use input::Input;

use super::method::{About, Bounds, Detail, Method, Run};
use crate::error::{Result, Warning};
use crate::evidence::Certain;
use crate::study::{Model, Part};

pub struct WorstCut;

/// More failures than this, on average, to stop the system: nearer three than two.
const DEEP: f64 = 2.5;
/// An unreliability at which the smallest cut sets outweigh the rest.
const RARE: f64 = 1e-4;

impl Method for WorstCut {
    fn id(&self) -> &'static str {
        "worst-cut"
    }

    fn about(&self) -> About {
        About {
            title: "Worst cut",
            summary: "Draws every component from its confidence distribution, with one more failure in the worst minimal cut set.",
            source: "Relbound's own construction. It has no proof; its coverage is measured by simulation",
        }
    }

    fn fit<'a>(&self, model: &'a Model, run: &Run) -> Result<Box<dyn Bounds + 'a>> {
        let input = |(part, &units): (&Part, &f64)| {
            let confidence =
                if units > 0.0 { part.evidence.confidence(model.time) } else { Ok(Box::new(Certain(0.0)) as _) };
            Ok(Input { key: part.key, confidence: confidence.map_err(part.error_under("data"))? })
        };
        let inputs = model.parts.iter().zip(&model.structure.units).map(input).collect::<Result<_>>()?;
        Ok(Box::new(Fitted { model, engine: Engine::new(&model.structure.program, inputs, run)? }))
    }
}

struct Fitted<'a> {
    model: &'a Model,
    engine: Engine<'a>,
}

impl Fitted<'_> {
    /// The worst of the random designs in docs/validation.md are of this kind.
    fn deep_redundancy(&self) -> Option<Warning> {
        let Model { parts, structure, .. } = self.model;
        let is_life = |&component: &usize| parts[component].evidence.has_fitted_life_model();
        if structure.used().filter(is_life).count() < 2 {
            return None;
        }
        // How many units fail together to fail the system: at the estimates, and when failures are rare.
        let depth = |chances: Vec<f64>| {
            let (system, slopes) = structure.program.gradient(&chances);
            chances.iter().zip(slopes).map(|(chance, slope)| chance * slope).sum::<f64>() / system
        };
        let message = "It takes three or more failures to stop this system, and several parts have fitted life models. \
                       In simulation such bounds fell up to 3 points short of their confidence. Run a coverage check.";
        (depth(self.model.estimates()) > DEEP || depth(vec![RARE; parts.len()]) > DEEP)
            .then(|| Warning::new("coverage-doubt", message))
    }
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

    fn warnings(&mut self, confidence: f64) -> Result<Vec<Warning>> {
        let mut warnings = self.model.doubts();
        warnings.extend(self.deep_redundancy());
        warnings.extend(self.engine.warnings(confidence)?);
        Ok(warnings)
    }
}
