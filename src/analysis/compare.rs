//! `compare`: every method on one study.

use crate::check;
use crate::context::Context;
use crate::error::{Result, Warning};
use crate::measures::{Measure, Reliability};
use crate::methods::{self, Correction, Detail, METHODS, Method, MethodInfo, Run};
use crate::record::record;
use crate::study::{Model, Study};
use macro_rules_attribute::apply;

#[apply(record)]
pub struct CompareOptions {
    pub seed: Option<f64>,
    pub draws: Option<f64>,
}

#[apply(record)]
pub struct Comparison {
    pub estimate: f64,
    pub confidence: f64,
    /// One entry for each method, and for each correction of a method that applies.
    pub methods: Vec<Compared>,
}

/// Either a bound or the reason that there is none.
#[apply(record)]
pub struct Compared {
    pub method: MethodInfo,
    pub correction: Option<Correction>,
    pub lower: Option<f64>,
    pub reason: Option<String>,
    pub draws: usize,
    pub simulation_error: f64,
    pub details: Vec<Detail>,
    pub warnings: Vec<Warning>,
}

/// Runs every method on `study`.
pub fn compare<'a>(study: &Study, options: &CompareOptions, context: impl Into<Context<'a>>) -> Result<Comparison> {
    let (model, confidence) = (Model::new(study)?, check::confidence(study.confidence, "confidence")?);
    let run = Run::new(options.seed, options.draws, confidence, &context.into())?;
    let mut rows = Vec::new();
    for (done, &method) in METHODS.iter().enumerate() {
        let share = done as f64 / METHODS.len() as f64;
        let run = run.part(share, share);
        run.context.report(0.0)?;
        let corrections = (method.corrections)();
        for variant in 0..corrections.len().max(1) {
            let row = compared(&model, method, &Run { correction: corrections.get(variant).cloned(), ..run.clone() });
            match model.structure.check_converged().and(row) {
                Ok(row) => rows.push(row),
                Err(error) => {
                    rows.push(Compared {
                        method: methods::info(method),
                        // Once the method has answered, the refusal is of this correction alone.
                        correction: corrections.get(variant).filter(|_| variant > 0).cloned(),
                        reason: Some(error.message),
                        ..Compared::default()
                    });
                    break;
                }
            }
        }
    }
    let comparison =
        Comparison { estimate: 1.0 - Reliability(METHODS[0]).estimate(&model)?, confidence, methods: rows };
    model.structure.check_converged().and(run.context.finish(comparison))
}

fn compared(model: &Model, method: &Method, run: &Run) -> Result<Compared> {
    let mut bounds = methods::bounds(method, model, run)?;
    Ok(Compared {
        method: methods::info(method),
        correction: run.correction.clone(),
        lower: Some(1.0 - bounds.upper(run.confidence)?),
        reason: None,
        draws: bounds.draws(),
        simulation_error: bounds.simulation_error(run.confidence)?,
        details: bounds.details(run.confidence)?,
        warnings: bounds.warnings(run.confidence)?,
    })
}
