//! `plan`: how much to test each component to demonstrate a system goal, by the bound that `analyze` computes.

mod allowed;
mod assurance;
mod judge;
mod next;
mod search;
mod sizing;

pub use next::{NextOptions, NextTest, NextTests, next_tests};

use crate::check;
use crate::error::{Error, Result, Warning, list, rounded};
use crate::evidence::Evidence;
use crate::methods::Run;
use crate::record::record;
use crate::study::Design;
use judge::{Judge, Seen};
use macro_rules_attribute::apply;
use sizing::Sizing;

#[apply(record)]
pub struct PlanOptions {
    /// The system reliability to demonstrate; 0.9 if absent.
    pub goal: Option<f64>,
    /// 0.9 if absent.
    pub confidence: Option<f64>,
    /// The least chance of passing, given each component's expected reliability.
    pub assurance: Option<f64>,
    /// The plan must pass with this many failures in all, wherever they fall. 0 if `assurance` is absent too.
    pub allowed_failures: Option<f64>,
    /// The seed that `analyze` will be given.
    pub seed: Option<f64>,
}

#[apply(record)]
pub struct Plan {
    /// The components to be tested, in the design's order.
    pub components: Vec<PlannedTest>,
    pub cost: f64,
    /// The chance that the bound meets the goal. Present when every component has an expected reliability.
    pub pass_probability: Option<f64>,
    /// The same from a simulation that the search never saw.
    pub confirmation: Option<Confirmation>,
    /// The chance of failing a system that is as good as expected.
    pub producer_risk: Option<f64>,
    /// The chance of passing a system that only just equals the goal.
    pub consumer_risk: Option<f64>,
    pub operating_characteristic: Vec<OperatingPoint>,
    pub expected_reliability: Option<f64>,
    /// The bound if nothing fails.
    pub lower: f64,
    /// What it takes to demonstrate an equal share of the goal on each component alone.
    pub apportioned: Option<Apportioned>,
    pub goal: f64,
    pub confidence: f64,
    pub allowed_failures: Option<f64>,
    pub seed: f64,
    pub warnings: Vec<Warning>,
}

/// New testing of one component: `trials`, a total `time`, or `units` each run for `time`.
#[apply(record)]
pub struct PlannedTest {
    pub name: String,
    pub trials: Option<f64>,
    pub time: Option<f64>,
    pub units: Option<f64>,
    pub cost: f64,
}

#[apply(record)]
pub struct Confirmation {
    pub pass_probability: f64,
    /// A 95% interval.
    pub interval: [f64; 2],
    pub replications: usize,
}

#[apply(record)]
pub struct OperatingPoint {
    pub reliability: f64,
    pub pass_probability: f64,
}

#[apply(record)]
pub struct Apportioned {
    /// What each component would have to show.
    pub component_goal: f64,
    pub components: Vec<PlannedTest>,
    pub cost: f64,
}

/// Finds a low-cost test plan. `progress` is told roughly the share done.
///
/// ```
/// let design = relbound::from_json(r#"{ "components": [
///     { "name": "valve", "kind": "pass-fail" }, { "name": "seal", "kind": "pass-fail" } ] }"#)?;
/// let options = relbound::PlanOptions { goal: Some(0.9), confidence: Some(0.9), ..Default::default() };
/// let plan = relbound::plan(&design, &options, &mut |_| ())?;
/// assert!(plan.components.iter().all(|test| test.trials == Some(22.0)));
/// # Ok::<(), relbound::Error>(())
/// ```
pub fn plan(design: &Design, options: &PlanOptions, progress: &mut dyn FnMut(f64)) -> Result<Plan> {
    let assurance = check::optional(options.assurance, "assurance", check::share)?;
    let allowed =
        options.allowed_failures.map(|allowed| check::whole(allowed, "allowedFailures", 0.0, 1_000.0)).transpose()?;
    let allowed = allowed.or(assurance.is_none().then_some(0.0));
    let goal = check::share(options.goal.unwrap_or(0.9), "goal")?;
    let run = Run::new(options.seed, None, check::confidence(options.confidence, "confidence")?)?;
    let mut judge = Judge::new(design, goal, run, allowed.unwrap_or(0.0), progress)?;
    check_reachable(&mut judge)?;
    let mut sizes = judge.sizings.iter().map(|sizing| sizing.least).collect::<Vec<_>>();
    if let Some(allowed) = allowed {
        sizes = allowed::cheapest(&mut judge, allowed)?;
    }
    let expected = assurance::expected(&judge, assurance)?;
    let mut plan = Plan {
        goal,
        confidence: judge.run.confidence,
        allowed_failures: allowed,
        seed: judge.run.seed as f64,
        ..Plan::default()
    };
    if let Some(expected) = &expected {
        let (chance, confirmation);
        (sizes, chance, confirmation) = assurance::confirmed(&mut judge, expected, sizes, assurance)?;
        plan.expected_reliability = Some(1.0 - judge.structure.program.unreliability(expected));
        (plan.pass_probability, plan.producer_risk, plan.confirmation) =
            (Some(chance), Some(1.0 - chance), Some(confirmation));
    }
    (plan.operating_characteristic, plan.consumer_risk) =
        assurance::operating_characteristic(&mut judge, expected.as_deref(), &sizes)?;
    if let (None, Some(allowed)) = (assurance, allowed) {
        plan.apportioned = allowed::apportioned(&judge, allowed)?;
    }
    let clean = Seen::of(vec![0.0; sizes.len()]);
    let warnings = [judge.warnings.clone(), judge.model(&sizes, &clean).structure_warnings()].concat();
    Ok(Plan {
        lower: 1.0 - judge.upper(&sizes, &clean)?,
        components: judge.tests(&sizes),
        cost: judge.cost(&sizes),
        warnings,
        ..plan
    })
}

fn unreachable(path: &str, reason: String) -> Error {
    Error::new("unreachable-goal", path, reason)
}

/// The parts that are not tested further may cap the system whatever the rest show.
fn check_reachable(judge: &mut Judge) -> Result<()> {
    if !judge.sizings.iter().any(Sizing::is_tested) {
        return Err(Error::new(
            "missing-value",
            "components",
            "No component can be tested. Add a pass/fail, exposure or known-shape life test.",
        ));
    }
    let best = 1.0 - judge.upper_if_tested_parts_were_perfect()?;
    if best > judge.goal {
        return Ok(());
    }
    let is_capping = |sizing: &&Sizing| {
        !sizing.is_tested()
            && sizing.is_used
            && !matches!(sizing.part.evidence, Evidence::Known(known) if known.unreliability(judge.time) == 0.0)
    };
    let names = list(judge.sizings.iter().filter(is_capping).map(|sizing| &*sizing.part.name));
    let reason = format!(
        "The known or fixed values of {names} cap the system at {}, so no test can show {}.",
        rounded(best, 8),
        judge.goal
    );
    Err(unreachable("goal", format!("{reason} Lower the goal, or improve those parts.")))
}

/// Why even the largest tests allowed fall short.
fn maximum_binds(judge: &Judge, shortfall: &str) -> Error {
    let capped: Vec<&Sizing> = judge.sizings.iter().filter(|sizing| sizing.has_maximum).collect();
    match capped.first() {
        Some(first) => {
            let names = list(capped.iter().map(|sizing| &*sizing.part.name));
            let reason = format!(
                "The maximum on {names} binds: even with the most testing allowed, {shortfall}. Raise it, or lower the goal."
            );
            unreachable(&format!("components[{}].maximum", first.part.index), reason)
        }
        None => unreachable(
            "goal",
            format!("Even at the limit of 1e9 trials or missions a component, {shortfall}. Lower the goal."),
        ),
    }
}
