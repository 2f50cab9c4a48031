//! `plan`: how much to test each component to demonstrate a system goal, by the bound that `analyze` computes.

mod allowed;
mod assurance;
mod evaluator;
mod next;
mod reach;
mod records;
mod search;
mod sizing;

pub use next::{NextOptions, NextTest, NextTests, next_tests};
pub use records::{Apportioned, Confirmation, OperatingPoint, Plan, PlanOptions, PlannedTest};

use crate::check;
use crate::context::Context;
use crate::error::Result;
use crate::methods::Run;
use crate::study::Design;
use evaluator::{Evaluator, TestResults};
use reach::check_reachable;

const MOST_ALLOWED_FAILURES: f64 = 1_000.0;

/// Finds a low-cost test plan.
///
/// ```
/// let design = relbound::from_json(r#"{ "components": [
///     { "name": "valve", "kind": "pass-fail" }, { "name": "seal", "kind": "pass-fail" } ] }"#)?;
/// let options = relbound::PlanOptions { goal: Some(0.9), confidence: Some(0.9), ..Default::default() };
/// let plan = relbound::plan(&design, &options, |_| ())?;
/// assert!(plan.components.iter().all(|test| test.trials == Some(22.0)));
/// # Ok::<(), relbound::Error>(())
/// ```
pub fn plan<'a>(design: &Design, options: &PlanOptions, context: impl Into<Context<'a>>) -> Result<Plan> {
    let assurance = check::optional(options.assurance, "assurance", check::share)?;
    let allowed = options
        .allowed_failures
        .map(|allowed| check::whole(allowed, "allowedFailures", 0.0, MOST_ALLOWED_FAILURES))
        .transpose()?;
    let allowed = allowed.or(assurance.is_none().then_some(0.0));
    let goal = check::share(options.goal.unwrap_or(records::USUAL_GOAL), "goal")?;
    let run = Run::new(options.seed, None, check::confidence(options.confidence, "confidence")?, &context.into())?;
    let mut evaluator = Evaluator::new(design, goal, run, allowed.unwrap_or(0.0))?;
    check_reachable(&mut evaluator)?;
    let mut sizes = evaluator.sizings.iter().map(|sizing| sizing.least).collect::<Vec<_>>();
    if let Some(allowed) = allowed {
        sizes = allowed::cheapest(&mut evaluator, allowed)?;
    }
    let expected = assurance::expected(&evaluator, assurance)?;
    let mut plan = Plan {
        goal,
        confidence: evaluator.run.confidence,
        allowed_failures: allowed,
        seed: evaluator.run.seed as f64,
        ..Plan::default()
    };
    if let Some(expected) = &expected {
        let (chance, confirmation);
        (sizes, chance, confirmation) = assurance::confirmed(&mut evaluator, expected, sizes, assurance)?;
        plan.expected_reliability = Some(1.0 - evaluator.unreliability(expected));
        (plan.pass_probability, plan.producer_risk, plan.confirmation) =
            (Some(chance), Some(1.0 - chance), Some(confirmation));
    }
    (plan.operating_characteristic, plan.consumer_risk) =
        assurance::operating_characteristic(&mut evaluator, expected.as_deref(), &sizes)?;
    if let (None, Some(allowed)) = (assurance, allowed) {
        plan.apportioned = allowed::apportioned(&evaluator, allowed)?;
    }
    evaluator.structure.check_converged()?;
    let clean = TestResults::of(vec![0.0; sizes.len()]);
    let warnings = [evaluator.warnings.clone(), evaluator.model(&sizes, &clean).structure_warnings()].concat();
    let lower = 1.0 - evaluator.upper(&sizes, &clean)?;
    evaluator.run.context.finish(Plan {
        lower,
        components: evaluator.tests(&sizes),
        cost: evaluator.cost(&sizes),
        warnings,
        ..plan
    })
}
