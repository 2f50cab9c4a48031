//! The studies on which the search in docs/validation.md finds the default short of its confidence.

use crate::error::Warning;
use crate::life::{HazardSpread, Sample, Stopped, hazard};
use crate::study::{Model, Part};
use libm::{exp, log, log2};

pub const SHORTFALL: &str = "coverage-doubt";
/// A shape fitted to fewer failures than these is too uncertain for a correction of the second order: in a series, in
/// redundancy or at the optimistic end of an interval, and when it carries a redundant part beyond the end of its test.
const FEW_IN_SERIES: f64 = 4.0;
const FEW_FAILURES: f64 = 5.0;
const FEW_TO_EXTRAPOLATE: f64 = 10.0;
/// A test is stretched too far at this much variance in ln H from its shape alone: for a mission; and for a mean life,
/// or from two inspections.
const FAR_FOR_A_MISSION: f64 = 0.5;
pub const FAR_FOR_A_MEAN: f64 = 0.15;
/// A tail beyond its measurements is too far at this much variance in ln H.
const FAR_FOR_A_TAIL: f64 = 2.0;
/// An accelerated test is carried too far at this much variance in ln H, if its part is within a deviation of failing this often.
const FAR_FROM_USE: f64 = 1.0;
const MAY_FAIL: f64 = 0.25;
/// The draws are exact for a percentile of life, but not for a skewed mean. With fewer failures, that shows.
pub const FEW_FOR_A_MEAN: f64 = 30.0;
/// The bias of each redundant block adds up. It shows from this many failures to stop the system, and from one fewer
/// above this unreliability.
const DEEP: f64 = 5.0;
const OFTEN_FAILS: f64 = 0.1;
/// A part with this many failures on test, for each one that it takes to stop the system, has too little bias to add to that.
const MANY_FAILURES: f64 = 6.0;
/// Above these unreliabilities, of several parts or of the whole, the best of redundant blocks is overestimated by more
/// than the correction takes off.
const FAILING_PART: f64 = 2.0 / 3.0;
const FAILING_SYSTEM: f64 = 0.3;
/// The same for a series with a common cause.
const FAILING_SERIES: f64 = 0.999;
/// A unit in standby with more unreliability than this is expected to need its spare.
const SPENT: f64 = 0.5;
/// Tests stopped at up to this many failures, r, may fall short if there are r² + 2 of them; in a series, at least this many.
const SHORT_TEST: u32 = 5;
const MANY_IN_SERIES: u32 = 11;
/// See [`sure_failure_shortfall`].
const SURE_TO_FAIL: f64 = 1.0 - 1e-6;
/// Counts from few missions are drawn with too little spread for an average. That shows where several parts failed in
/// fewer than this many, or than this many for each part that failed.
const FEW_MISSIONS: usize = 20;
const MISSIONS_FOR_EACH: usize = 3;
const SEVERAL_IN_A_FLEET: usize = 3;
/// Redundant copies raise a hazard to a power, whose estimate has no mean from as few failures as these.
const FEW_FOR_COPIES: f64 = 3.0;
/// A block with less of the estimated unreliability than this cannot move the bound.
const SLIGHT_SHARE: f64 = 0.01;
/// An unreliability at which the smallest cut sets outweigh the rest.
const RARE: f64 = 1e-4;

fn has_few_failures(part: &Part, depth: f64) -> bool {
    let seen = part.evidence.failures().or(part.evidence.shape_observations());
    seen.is_some_and(|failures| failures < MANY_FAILURES * depth.max(DEEP))
}

/// Whether its shape is known, and its test was stopped at this failure or an earlier one.
fn is_stopped_by(part: &Part, failure: f64) -> bool {
    part.evidence.exposure().is_some_and(|test| test.stopped == Stopped::Failure && test.failures <= failure)
}

/// Whether its shape was fitted to fewer than `enough` failures or measurements.
pub fn has_thin_shape(part: &Part, enough: f64) -> bool {
    part.evidence.shape_observations().is_some_and(|seen| seen < enough)
}

/// About the variance that a fitted shape adds to ln H between the end of the test and `time`. `None` if there is no
/// such shape, or the test ran that long.
pub fn stretch(part: &Part, time: f64) -> Option<f64> {
    let life = part.evidence.lifetime().filter(|lifetime| lifetime.has_free_shape())?.distribution();
    let (sample, ln_hazard) = (part.evidence.sample()?, |time| log(life.hazard_at_position(life.axis.position(time))));
    let end = sample.time_range().1;
    (time > end).then(|| (ln_hazard(time) - ln_hazard(end)).powi(2) / sample.failures)
}

/// A warning that names the parts for which `applies` holds, if there are at least two.
fn about_several(
    model: &Model,
    applies: impl Fn(&Part) -> bool,
    message: impl Fn(String) -> String,
) -> Option<Warning> {
    model.used().filter(|part| applies(part)).nth(1)?;
    model.warning_about(SHORTFALL, applies, message)
}

pub fn shortfalls(model: &Model) -> Vec<Warning> {
    let mut shortfalls = model.shortfalls();
    shortfalls.extend(two_inspections_shortfall(model).or_else(|| spent_spares_shortfall(model)));
    // One tested part is not corrected, and needs no correction.
    if model.tested().nth(1).is_none() {
        return shortfalls;
    }
    shortfalls.extend(if model.program.logic().is_series() {
        thin_shape_shortfall(model, FEW_IN_SERIES).or_else(|| hopeless_series_shortfall(model))
    } else {
        let depth = if model.estimate() > OFTEN_FAILS { DEEP - 1.0 } else { DEEP };
        extrapolation_shortfall(model)
            .or_else(|| thin_shape_shortfall(model, FEW_FAILURES))
            .or_else(|| likely_failure_shortfall(model))
            .or_else(|| far_from_use_shortfall(model))
            .or_else(|| small_fleet_tests_shortfall(model))
            .or_else(|| deep_redundancy_shortfall(model, depth))
            .or_else(|| deep_block_shortfall(model))
    });
    shortfalls.extend(many_short_tests_shortfall(model));
    shortfalls
}

fn two_inspections_shortfall(model: &Model) -> Option<Warning> {
    let is_coarse = |part: &Part| {
        part.evidence.sample().is_some_and(|sample| sample.exact_failures == 0.0 && sample.failure_groups() <= 2)
            && stretch(part, part.oldest).is_some_and(|stretch| stretch > FAR_FOR_A_MEAN)
    };
    model.warning_about(SHORTFALL, is_coarse, |names| {
        format!(
            "The shape of {names} rests on two inspections, and the mission lies far beyond them. Such a bound can fall short of \
             its confidence. Find the worst case in a coverage check, or use a known shape."
        )
    })
}

/// A group that outlasts several of its units lasts about the sum of their mean lives, and so shares the doubt on a mean.
fn spent_spares_shortfall(model: &Model) -> Option<Warning> {
    let waiting = || model.parts.iter().zip(&model.structure.demands).filter(|(_, demand)| demand.is_in_standby);
    let is_spent = |part: &Part| {
        has_thin_shape(part, FEW_FOR_A_MEAN)
            && part.evidence.lifetime().is_some_and(|lifetime| !lifetime.is_counted())
            && part.evidence.estimate(model.time) > SPENT
            && waiting().any(|(spare, _)| spare.index == part.index)
    };
    model.warning_about(SHORTFALL, is_spent, |names| {
        format!(
            "In standby, a unit of {names} is unlikely to last the mission, and its shape was fitted to under {FEW_FOR_A_MEAN} failures. \
             Such a bound can fall short of its confidence. Find the worst case in a coverage check, or use a known shape."
        )
    })
}

fn extrapolation_shortfall(model: &Model) -> Option<Warning> {
    let is_extrapolated = |part: &Part| {
        let is_too_far = |stretch| stretch > FAR_FOR_A_MISSION || has_thin_shape(part, FEW_TO_EXTRAPOLATE);
        stretch(part, part.oldest).is_some_and(is_too_far)
    };
    model.warning_about(SHORTFALL, is_extrapolated, |names| {
        format!(
            "Testing of {names} ended before the mission does, with too few failures to reach so far. In a redundant system such a \
             bound can fall short of its confidence, if the part is in truth likely to fail. Find the worst case in a coverage check, \
             or use a known shape."
        )
    })
}

/// An estimate so uncertain does not show that a part is likely to fail, so [`likely_failure_shortfall`] misses it.
fn far_from_use_shortfall(model: &Model) -> Option<Warning> {
    let is_too_far = |part: &Part| {
        let is_open = |spread: HazardSpread| {
            let variance = spread.variance_at(spread.distance);
            let at_worst = hazard(part.evidence.estimate(part.oldest)) * exp(variance.sqrt());
            variance > FAR_FROM_USE && at_worst > hazard(MAY_FAIL)
        };
        part.evidence.slopes() > 0
            && part.evidence.confidence(part.oldest).and_then(|at_end| at_end.spread(false)).is_ok_and(is_open)
    };
    model.warning_about(SHORTFALL, is_too_far, |names| {
        format!(
            "The accelerated test of {names} is too far from use to show that the part is likely to last the mission. In a redundant \
             system such a bound can fall short of its confidence. Find the worst case in a coverage check, or test nearer to use."
        )
    })
}

fn thin_shape_shortfall(model: &Model, enough: f64) -> Option<Warning> {
    let message = |names| {
        format!(
            "The model of {names} has a shape fitted to under {enough} failures or measurements. In this system such a bound can fall \
             short of its confidence. Find the worst case in a coverage check, or use a known shape."
        )
    };
    model.warning_about(SHORTFALL, |part| has_thin_shape(part, enough), message)
}

/// The correction takes the mean bias off a sum of such hazards. Their sum is skewed, so that is too much far in its tail.
fn many_short_tests_shortfall(model: &Model) -> Option<Warning> {
    let is_short = |part: &Part, most: u32| is_stopped_by(part, most.into());
    let least = if model.program.logic().is_series() { MANY_IN_SERIES } else { 0 };
    let are_many =
        |&most: &u32| model.used().filter(|part| is_short(part, most)).count() as u32 >= least.max(most * most + 2);
    let most = (1..=SHORT_TEST).find(are_many)?;
    model.warning_about(SHORTFALL, |part| is_short(part, most), |names| {
        format!(
            "The tests of {names} each stopped after very few failures. With so many such tests, a bound at 90% or more can fall \
             short of its confidence. Find the worst case in a coverage check."
        )
    })
}

fn likely_failure_shortfall(model: &Model) -> Option<Warning> {
    let message = "This system, or several of its parts, is likely to fail in the mission. With redundancy such a bound can fall \
                   short of its confidence. Find the worst case in a coverage check.";
    let is_failing = |part: &&Part| !part.evidence.is_known() && part.evidence.estimate(part.oldest) > FAILING_PART;
    let is_likely = model.estimate() > FAILING_SYSTEM || model.used().filter(is_failing).nth(1).is_some();
    is_likely.then(|| Warning::new(SHORTFALL, message))
}

/// A common cause makes a series' hazard level off, as redundancy does.
fn hopeless_series_shortfall(model: &Model) -> Option<Warning> {
    let message = "This system is all but sure to fail in the mission. With a common cause such a bound can fall short of its \
                   confidence. Find the worst case in a coverage check.";
    let has_cause = model.program.skeleton.as_ref().is_some_and(|skeleton| !skeleton.groups.is_empty());
    (has_cause && model.estimate() > FAILING_SERIES).then(|| Warning::new(SHORTFALL, message))
}

fn small_fleet_tests_shortfall(model: &Model) -> Option<Warning> {
    let has_failed = |part: &Part| part.evidence.failures() > Some(0.0);
    let enough = FEW_MISSIONS.max(MISSIONS_FOR_EACH * model.used().filter(|part| has_failed(part)).count());
    let is_small = |part: &Part| {
        let of_trials = part.evidence.pass_fail().map(|test| test.trials);
        let timed = part.evidence.exposure().filter(|test| test.stopped == Stopped::Time);
        let missions = of_trials.or(timed.map(|test| 1.0 / test.share_used(part.age)));
        has_failed(part) && missions.is_some_and(|missions| missions < enough as f64)
    };
    if !model.program.logic().has_fleet() || model.used().filter(|part| is_small(part)).count() < SEVERAL_IN_A_FLEET {
        return None;
    }
    model.warning_about(SHORTFALL, is_small, |names| {
        format!(
            "The tests of {names} each had failures in under {enough} missions. The bound on a fleet's average can then fall short of its \
             confidence. Find the worst case in a coverage check."
        )
    })
}

fn of_depth(what: &str, depth: f64) -> Warning {
    let message = format!(
        "It takes {depth} or more failures to stop {what}, and several parts had few failures on test. Such a \
         bound can fall short of its confidence. Find the worst case in a coverage check."
    );
    Warning::new(SHORTFALL, message)
}

/// If it takes at least `depth` failures to stop the system, and as many parts had few failures on test.
pub fn deep_redundancy_shortfall(model: &Model, depth: f64) -> Option<Warning> {
    // The unreliability goes as the power of the smallest cut set's size, unless it is too small to hold.
    let (system, slopes) = model.program.logic().gradient(&vec![RARE; model.parts.len()]);
    let smallest = if system == 0.0 { f64::INFINITY } else { (RARE * slopes.iter().sum::<f64>() / system).round() };
    let thin = model.used().filter(|part| has_few_failures(part, smallest)).count();
    let is_deep = smallest >= depth && thin as f64 >= depth;
    is_deep.then(|| of_depth("this system", depth))
}

/// The same for a block in series with others, if it matters to the estimate.
fn deep_block_shortfall(model: &Model) -> Option<Warning> {
    let program = model.program.logic();
    let [slopes, doubled] = [RARE, 2.0 * RARE].map(|chance| program.gradient(&vec![chance; model.parts.len()]).1);
    // A part's slope goes as the power of the other members of its smallest cut set.
    let is_deep = |&part: &usize| {
        let smallest = 1.0 + log2(doubled[part] / slopes[part]).round();
        smallest >= DEEP && has_few_failures(&model.parts[part], smallest)
    };
    let (deep, mut without): (Vec<usize>, _) = (model.structure.used().filter(is_deep).collect(), model.estimates());
    deep.iter().for_each(|&part| without[part] = 0.0);
    let matters = model.program.unreliability(&without) < (1.0 - SLIGHT_SHARE) * model.estimate();
    (deep.len() as f64 >= DEEP && matters).then(|| of_depth("a block of this system", DEEP))
}

/// A hazard estimated from very few failures has no finite mean, so it is too high more often than the draws allow.
pub fn optimistic_end_shortfall(model: &Model) -> Option<Warning> {
    let message = |names| {
        format!(
            "The tests of {names} had so few failures that the upper end of the two-sided interval can be too low more often \
             than it should be. The lower end is not affected."
        )
    };
    let program = model.program.logic();
    let has_copies = !program.is_series() && program.repeated_components().contains(&true);
    let too_few = if has_copies { FEW_FOR_COPIES } else { 1.0 };
    let has_no_mean = |part: &Part| is_stopped_by(part, too_few);
    // Units that entered late say less of the shape.
    let has_entries = |part: &Part| part.evidence.sample().is_some_and(Sample::has_entries);
    let enough = |part: &Part| if has_entries(part) { FEW_TO_EXTRAPOLATE } else { FEW_FAILURES };
    let thin = model.warning_about(SHORTFALL, |part| has_thin_shape(part, enough(part)), message);
    let is_stretched = |part: &Part| stretch(part, part.oldest).is_some_and(|stretch| stretch > FAR_FOR_A_MISSION);
    thin.or_else(|| about_several(model, |part| has_no_mean(part) || is_stretched(part), message))
        .or_else(|| late_entry_shortfall(model))
        .or_else(|| far_tails_shortfall(model))
        .or_else(|| sure_failure_shortfall(model))
}

/// The survivor that the draws assume is too little where the truth is that few units failed unwatched.
fn late_entry_shortfall(model: &Model) -> Option<Warning> {
    let is_late = |part: &Part| {
        part.evidence.shape_observations().is_some()
            && part.evidence.sample().is_some_and(|sample| sample.first_entry.is_some())
    };
    model.warning_about(SHORTFALL, is_late, |names| {
        format!(
            "No unit of {names} was watched from new, so the upper end of the two-sided interval can be too low more often \
             than it should be. The lower end is not affected."
        )
    })
}

/// The draws of such a tail are so skewed that a sum of them is too high.
fn far_tails_shortfall(model: &Model) -> Option<Warning> {
    let is_far = |part: &Part| {
        let is_measured = part.evidence.lifetime().is_none() && part.evidence.shape_observations().is_some();
        let spread = || part.evidence.confidence(part.age)?.spread(false);
        is_measured && spread().is_ok_and(|spread| spread.smooth_at(spread.distance) > FAR_FOR_A_TAIL)
    };
    about_several(model, is_far, |names| {
        format!(
            "The tails of {names} lie so far beyond their measurements that the upper end of the two-sided interval can be too low \
             more often than it should be. The lower end is not affected."
        )
    })
}

/// Draws so near an unreliability of 1 have lost the digits that their correction needs.
fn sure_failure_shortfall(model: &Model) -> Option<Warning> {
    let message = |names| {
        format!(
            "With {names} the system is all but sure to fail, and the upper end of the two-sided interval can be too low."
        )
    };
    about_several(model, |part| !part.evidence.is_known(), message).filter(|_| model.estimate() > SURE_TO_FAIL)
}
