//! The studies on which the search in docs/validation.md finds the default short of its confidence.

use crate::error::Warning;
use crate::life::Stopped;
use crate::study::{Model, Part};

pub const DOUBT: &str = "coverage-doubt";
/// A shape fitted to fewer failures than these is too uncertain for a correction of the second order: anywhere, at the
/// optimistic end of an interval, and when it carries a redundant part beyond the end of its test.
const FEW_FAILURES: f64 = 4.0;
const FEW_FOR_AN_INTERVAL: f64 = 5.0;
const FEW_TO_EXTRAPOLATE: f64 = 10.0;
/// The draws are exact for a percentile of life, but not for a skewed mean. With fewer failures, that shows.
pub const FEW_FOR_A_MEAN: f64 = 30.0;
/// The bias of each redundant block adds up. It shows from this many failures to stop the system.
const DEEP: f64 = 5.0;
/// A part with this many failures on test has too little bias to add to that.
const MANY_FAILURES: f64 = 30.0;
/// An unreliability at which the smallest cut sets outweigh the rest.
const RARE: f64 = 1e-4;

/// Whether it takes at least `depth` failures to stop the system, and as many parts had few failures on test.
pub fn is_deeply_redundant(model: &Model, depth: f64) -> bool {
    let thin = model.used().filter(|part| part.evidence.failures().is_some_and(|failures| failures < MANY_FAILURES));
    if (thin.count() as f64) < depth {
        return false;
    }
    // The unreliability then goes as the power of the smallest cut set's size, unless it is too small to hold.
    let (system, slopes) = model.structure.program.gradient(&vec![RARE; model.parts.len()]);
    system == 0.0 || (RARE * slopes.iter().sum::<f64>() / system).round() >= depth
}

/// Whether its shape was fitted to fewer than `enough` failures.
pub fn has_thin_shape(part: &Part, enough: f64) -> bool {
    part.evidence.lifetime().is_some_and(|lifetime| lifetime.has_free_shape())
        && part.evidence.failures().is_some_and(|failures| failures < enough)
}

/// A warning that names the parts for which `applies` holds, if there are at least two.
fn about_several(
    model: &Model,
    applies: impl Fn(&Part) -> bool,
    message: impl Fn(String) -> String,
) -> Option<Warning> {
    model.used().filter(|part| applies(part)).nth(1)?;
    model.warning_about(DOUBT, applies, message)
}

pub fn doubts(model: &Model) -> Vec<Warning> {
    let mut doubts = model.doubts();
    // One tested part is not corrected, and needs no correction.
    if model.used().filter(|part| !part.evidence.is_known()).nth(1).is_none() {
        return doubts;
    }
    let is_redundant = !model.structure.program.is_series();
    let is_extrapolated = |part: &Part| {
        let ends_early = part.evidence.sample().is_some_and(|sample| model.time > sample.time_range().1);
        is_redundant && ends_early && has_thin_shape(part, FEW_TO_EXTRAPOLATE)
    };
    let extrapolated = model.warning_about(DOUBT, is_extrapolated, |names| {
        format!(
            "Testing of {names} ended before the mission does, with under ten failures. In a redundant system such a bound can \
             fall short of its confidence, if the part is in truth likely to fail. Find the worst case in a coverage check, or use a known shape."
        )
    });
    let thin = model.warning_about(DOUBT, |part| has_thin_shape(part, FEW_FAILURES), |names| {
        format!(
            "The life model of {names} has a shape fitted to under four failures. In a system such a bound can fall short of \
             its confidence. Find the worst case in a coverage check, or use a known shape."
        )
    });
    doubts.extend(extrapolated.or(thin).or_else(|| deep_redundancy_doubt(model)));
    doubts
}

pub fn deep_redundancy_doubt(model: &Model) -> Option<Warning> {
    let message = "It takes five or more failures to stop this system, and its parts had few failures on test. Such a bound can \
                   fall short of its confidence, above all if the parts are likely to fail. Find the worst case in a coverage check.";
    is_deeply_redundant(model, DEEP).then(|| Warning::new(DOUBT, message))
}

/// A hazard estimated from very few failures has no finite mean, so it is too high more often than the draws allow.
pub fn optimistic_end_doubt(model: &Model) -> Option<Warning> {
    let message = |names| {
        format!(
            "The tests of {names} had so few failures that the upper end of the two-sided interval can be too low more often \
             than it should be. The lower end is not affected."
        )
    };
    let is_first_failure = |part: &Part| {
        part.evidence.exposure().is_some_and(|test| test.stopped == Stopped::Failure && test.failures == 1.0)
    };
    model.warning_about(DOUBT, |part| has_thin_shape(part, FEW_FOR_AN_INTERVAL), message).or(about_several(
        model,
        is_first_failure,
        message,
    ))
}
