//! Why a goal is out of a plan's reach.

use super::evaluator::Evaluator;
use super::sizing::Sizing;
use crate::error::{Error, Result, list, rounded};

pub fn unreachable(path: &str, reason: String) -> Error {
    Error::new("unreachable-goal", path, reason)
}

/// The parts that are not tested further may cap the system whatever the rest show.
pub fn check_reachable(evaluator: &mut Evaluator) -> Result<()> {
    if !evaluator.sizings.iter().any(Sizing::is_tested) {
        return Err(Error::new(
            "missing-value",
            "components",
            "No component can be tested. Add a pass/fail, exposure or known-shape life test.",
        ));
    }
    let best = 1.0 - evaluator.upper_if_tested_parts_were_perfect()?;
    if best > evaluator.goal {
        return Ok(());
    }
    let is_capping = |sizing: &&Sizing| {
        !sizing.is_in_question()
            && sizing.is_used
            && !sizing.part.evidence.known().is_some_and(|known| known.never_fails())
    };
    let names = list(evaluator.sizings.iter().filter(is_capping).map(|sizing| &*sizing.part.name));
    let reason = format!(
        "The known or fixed values of {names} cap the system at {}, so no test can show {}.",
        rounded(best, 8),
        evaluator.goal
    );
    Err(unreachable("goal", format!("{reason} Lower the goal, or improve those parts.")))
}

/// Why even the largest tests allowed fall short.
pub fn maximum_binds(evaluator: &Evaluator, shortfall: &str) -> Error {
    let capped: Vec<&Sizing> = evaluator.sizings.iter().filter(|sizing| sizing.has_maximum).collect();
    match capped.first() {
        Some(first) => {
            let names = list(capped.iter().map(|sizing| &*sizing.part.name));
            let reason = format!(
                "The maximum on {names} binds: even with the most testing allowed, {shortfall}. Raise it, or lower the goal."
            );
            let place = match first.part.index.checked_sub(evaluator.structure.units.len()) {
                Some(test) => format!("tests[{test}]"),
                None => format!("components[{}]", first.part.index),
            };
            unreachable(&format!("{place}.maximum"), reason)
        }
        None => unreachable(
            "goal",
            format!("Even at the limit of 1e9 trials or missions a component, {shortfall}. Lower the goal."),
        ),
    }
}
