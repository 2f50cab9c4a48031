//! The parametric percentile bootstrap: simulate each test from its fit, refit, and take a percentile.

use super::method::{Bounds, Method, Run};
use super::requirements::{ignores_unfailed, not_applicable, require_spread};
use super::simulated::Simulated;
use crate::error::{Result, Warning};
use crate::evidence::Test;
use crate::numeric::random::{Generator, key_of};
use crate::study::Model;

const USUAL_DRAWS: usize = 2_000;
/// Simulated rows in all: a few seconds' work for a Weibull, and up to a minute for other models.
const MOST_ROWS: f64 = 2e7;
const ATTEMPTS: usize = 100;

/// The estimate from one repeat. `redrawn` counts those that had no fit.
fn estimate(test: &dyn Test, time: f64, generator: &mut Generator, redrawn: &mut usize) -> Result<f64> {
    for _ in 0..ATTEMPTS {
        match test.simulate(generator) {
            Ok(evidence) => return Ok(evidence.estimate(time)),
            Err(error) if error.code == "no-failures" => return Ok(0.0),
            Err(_) => *redrawn += 1,
        }
    }
    Err(not_applicable("This method needs to refit simulated tests, and these almost never have a fit."))
}

pub static METHOD: Method = Method {
    id: "bootstrap",
    title: "Parametric bootstrap",
    summary: "Repeats every test from its fit, refits, and takes a percentile of the system estimates.",
    source: "The double Monte Carlo that Lannon (1972) compares with",
    fit,
    ..Method::USUAL
};

fn fit<'a>(model: &'a Model, run: &Run) -> Result<Box<dyn Bounds + 'a>> {
    let tests: Vec<_> = model.parts.iter().map(|part| part.evidence.repetition()).collect();
    let rows = tests.iter().map(|test| test.cost()).sum::<f64>() * run.draws_or(USUAL_DRAWS)? as f64;
    if rows > MOST_ROWS {
        return Err(not_applicable("Refitting this much data so many times would take too long; set fewer `draws`."));
    }
    let mut redrawn = 0;
    let mut bounds = Simulated::new(model, run, USUAL_DRAWS, |component, stream| {
        let mut generator = stream.named(key_of("bootstrap")).generator();
        let next = |_| estimate(&*tests[component], model.parts[component].age, &mut generator, &mut redrawn);
        Ok((0..stream.len).map(next).collect::<Result<Vec<f64>>>()?.into())
    })?;
    require_spread(bounds.upper(1.0)? - bounds.upper(0.0)?)?;
    if bounds.upper(run.confidence)? == 0.0 {
        return Err(not_applicable(
            "So few repeated tests show a failure that this method would claim a reliability of 1.",
        ));
    }
    bounds.warnings = ignores_unfailed(model);
    if redrawn > 0 {
        bounds.warnings.push(Warning::new(
            "redrawn",
            format!("{redrawn} simulated tests had no finite fit and were drawn again."),
        ));
    }
    Ok(Box::new(bounds))
}
