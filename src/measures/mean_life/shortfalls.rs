//! The studies on which the search in docs/validation.md finds the bound on mean life short of its confidence.

use super::system::is_one_unit;
use crate::error::Warning;
use crate::methods::worst_cut::{
    FAR_FOR_A_MEAN, FEW_FOR_A_MEAN, SHORTFALL, deep_redundancy_shortfall, has_thin_shape, stretch,
};
use crate::study::{Model, Part};

/// A shape fitted to fewer failures may fall short in any system.
const FEW_FAILURES: f64 = 5.0;
/// From this many failures to stop the system, the longest life is overestimated by more than the correction takes off.
const DEEP: f64 = 3.0;

pub fn shortfalls(model: &Model) -> Vec<Warning> {
    let mut shortfalls = model.shortfalls();
    shortfalls.extend(few_lives(model).or_else(|| stretched(model)).or_else(|| deep_redundancy_shortfall(model, DEEP)));
    shortfalls
}

/// One unit is not corrected. Its bound is exact for a normal or logistic mean, and a timed test has its extra failure.
fn few_lives(model: &Model) -> Option<Warning> {
    let is_uncorrected = |part: &Part| {
        is_one_unit(model)
            && part.evidence.lifetime().is_some_and(|lifetime| !lifetime.is_counted())
            && part.evidence.sample().is_some_and(|sample| sample.axis.is_log)
    };
    let is_thin = |part: &Part| has_thin_shape(part, if is_uncorrected(part) { FEW_FOR_A_MEAN } else { FEW_FAILURES });
    model.warning_about(SHORTFALL, is_thin, |names| {
        format!(
            "The mean life of {names} rests on a shape fitted to few failures. In simulation the 90% bound of one such unit was \
             right about 86% of the time with five Weibull lives, and 88% with ten to twenty. Run a coverage check, or use a known shape."
        )
    })
}

/// Of several lives that are each very uncertain, the longest is overestimated.
fn stretched(model: &Model) -> Option<Warning> {
    let is_redundant = !model.program.logic().is_series();
    let is_stretched = |part: &Part| {
        let to_mean = part.evidence.lifetime().and_then(|lifetime| stretch(part, lifetime.distribution().mean()));
        is_redundant && to_mean.is_some_and(|stretch| stretch > FAR_FOR_A_MEAN)
    };
    model.warning_about(SHORTFALL, is_stretched, |names| {
        format!(
            "Testing of {names} ended long before its mean life. In a redundant system the bound on mean life can then fall short \
             of its confidence. Run a coverage check, or use a known shape."
        )
    })
}
