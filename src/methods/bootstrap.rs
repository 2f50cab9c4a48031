//! The parametric percentile bootstrap: simulate each test from its fit, refit, and take a percentile.

use super::method::{About, Bounds, Method, Run};
use super::requirements::{ignores_unfailed, not_applicable, require_spread};
use super::simulated::Simulated;
use crate::error::{Result, Warning};
use crate::evidence::Test;
use crate::numeric::batch::Batch;
use crate::numeric::random::{Generator, key_of};
use crate::study::Model;

pub struct Bootstrap;

const USUAL_DRAWS: usize = 2_000;
/// Simulated rows in all: a few seconds' work for a Weibull, and up to a minute for other models.
const MOST_ROWS: f64 = 2e7;
const ATTEMPTS: usize = 100;
/// Quick fits need each repeat's random state to be kept, for up to this many: 16 MB.
const MOST_RANKED: usize = 500_000;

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

impl Method for Bootstrap {
    fn id(&self) -> &'static str {
        "bootstrap"
    }

    fn about(&self) -> About {
        About {
            title: "Parametric bootstrap",
            summary: "Repeats every test from its fit, refits, and takes a percentile of the system estimates.",
            source: "The double Monte Carlo that Lannon (1972) compares with",
        }
    }

    fn fit<'a>(&self, model: &'a Model, run: &Run) -> Result<Box<dyn Bounds + 'a>> {
        let tests: Vec<_> = model.parts.iter().map(|part| part.evidence.repetition()).collect();
        let rows = tests.iter().map(|test| test.cost()).sum::<f64>() * run.draws_or(USUAL_DRAWS)? as f64;
        if rows > MOST_ROWS {
            return Err(not_applicable(
                "Refitting this much data so many times would take too long; set fewer `draws`.",
            ));
        }
        let is_ranked = run.draws_or(USUAL_DRAWS)?.saturating_mul(tests.len()) <= MOST_RANKED;
        let quick =
            tests.iter().zip(&model.parts).map(|(test, part)| test.quick_estimates(part.age).filter(|_| is_ranked));
        let mut quick: Vec<_> = quick.collect();
        let (is_quick, mut starts, mut redrawn) = (quick.iter().any(Option::is_some), vec![Vec::new(); tests.len()], 0);
        let mut bounds = Simulated::new(model, run, USUAL_DRAWS, |component, stream| {
            let mut generator = stream.named(key_of("bootstrap")).generator();
            let mut next = || {
                let start = generator.clone();
                starts[component].extend(is_quick.then(|| start.clone()));
                if let Some(estimate) = quick[component].as_mut().and_then(|quick| quick(&mut generator)) {
                    return Ok(estimate);
                }
                generator = start;
                estimate(&*tests[component], model.parts[component].age, &mut generator, &mut redrawn)
            };
            Ok((0..stream.len).map(|_| next()).collect::<Result<Vec<f64>>>()?.into())
        })?;
        drop(quick);
        if is_quick {
            // The quick fits rank the repeats. Those that are read are fitted as a study's own data would be.
            bounds = bounds.refined(move |draw| {
                let of_part = |component: usize| {
                    let Some(start) = starts[component].get(draw) else { return Some(Batch::Same(0.0)) };
                    let found = estimate(&*tests[component], model.parts[component].age, &mut start.clone(), &mut 0);
                    Some(vec![found.ok()?].into())
                };
                Some(
                    model.program.run((0..tests.len()).map(of_part).collect::<Option<_>>()?)[model.program.result]
                        .at(0),
                )
            });
        }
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
}
