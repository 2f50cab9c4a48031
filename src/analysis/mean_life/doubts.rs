//! The studies on which the search in docs/validation.md finds the bound on mean life short of its confidence.

use super::system::is_one_unit;
use crate::error::Warning;
use crate::methods::worst_cut::{DOUBT, FEW_FOR_A_MEAN, has_thin_shape, is_deeply_redundant};
use crate::study::{Model, Part};

/// A shape fitted to fewer failures is in doubt in any system.
const FEW_FAILURES: f64 = 5.0;
/// Failures to stop the system.
const DEEP: f64 = 3.0;

pub fn doubts(model: &Model) -> Vec<Warning> {
    // At time 0 the only doubts are those that hold at every time.
    let mut doubts = model.at(0.0).doubts();
    doubts.extend(few_lives(model).or_else(|| deep_redundancy(model)));
    doubts
}

/// One unit is not corrected. Its bound is exact for a normal or logistic mean, and a timed test has its extra failure.
fn few_lives(model: &Model) -> Option<Warning> {
    let is_uncorrected = |part: &Part| {
        is_one_unit(model)
            && part.evidence.lifetime().is_some_and(|lifetime| !lifetime.is_counted())
            && part.evidence.sample().is_some_and(|sample| sample.axis.is_log)
    };
    let is_thin = |part: &Part| has_thin_shape(part, if is_uncorrected(part) { FEW_FOR_A_MEAN } else { FEW_FAILURES });
    model.warning_about(DOUBT, is_thin, |names| {
        format!(
            "The mean life of {names} rests on a shape fitted to few failures. In simulation the 90% bound of one such unit was \
             right about 86% of the time with five Weibull lives, and 88% with ten to twenty. Run a coverage check, or use a known shape."
        )
    })
}

/// The longest of several lives is overestimated, and by more than the correction takes off.
fn deep_redundancy(model: &Model) -> Option<Warning> {
    let message = "It takes three or more failures to stop this system, and several parts had under thirty failures on test. The \
                   bound on mean life can then fall short of its confidence. Run a coverage check.";
    is_deeply_redundant(model, DEEP).then(|| Warning::new(DOUBT, message))
}
