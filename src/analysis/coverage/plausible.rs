//! The truths that a component's data would leave plausible.
//!
//! A design holds no data, only a test and the truth fitted from it. So the data is stood in for by the simulated test
//! whose fit is nearest that truth, and the plausible truths are those inside its two-sided 95% intervals.

use crate::error::{Error, Result, significant};
use crate::evidence::{Evidence, Lifetime, PassFail};
use crate::life::{LifeDistribution, hazard, unreliability};
use crate::numeric::order::OrderStatistics;
use crate::numeric::random::{self, CHUNK, Stream};
use crate::numeric::rounding::SUM_ROUNDING;
use crate::study::{DesignComponent, Planned};
use libm::{log, pow};
use std::rc::Rc;

/// How many truths are offered for each component.
pub const TRUTHS: usize = 41;
const TAIL: f64 = 0.025;
const SIMULATED_TESTS: u64 = 200;
/// A part that never failed may be perfect. It is tried down to this share of its assumed hazard.
const LEAST_SHARE: f64 = 0.05;
/// A test cannot be simulated from a part that is sure to fail.
const MOST_UNRELIABLE: f64 = 0.999;
const DIGITS: usize = 5;

/// A truth is stated at the mission `time`, and varied at the `age` at which the system takes the part.
#[derive(Clone, Copy)]
pub struct Ages {
    pub time: f64,
    pub age: f64,
}

/// `truth` is the cumulative hazard at `time`.
fn stand_in(planned: &Planned, truth: f64, time: f64, seed: u64) -> Option<Rc<dyn Evidence>> {
    let distance = |evidence: &Rc<dyn Evidence>| {
        let lives = evidence.lifetime().zip(planned.true_life);
        let of_shape =
            lives.map_or(0.0, |(fit, truth)| log(fit.distribution().sigma / truth.distribution().sigma).abs());
        // Half a failure stands for none, so a tie goes to fewer.
        (hazard(evidence.estimate(time)) / truth - (1.0 - SUM_ROUNDING)).abs() + of_shape
    };
    let simulated = |index| {
        planned.test.simulate(&mut random::generator(seed, "stand-in", random::mix(planned.part.key, index))).ok()
    };
    let usable = (0..SIMULATED_TESTS).filter_map(simulated).map(|evidence| (distance(&evidence), evidence));
    usable.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, evidence)| evidence)
}

fn ends(values: &[f64]) -> [f64; 2] {
    let mut values = OrderStatistics::of(values);
    [TAIL, 1.0 - TAIL].map(|p| values.quantile(p))
}

/// Drawn distributions whose spread is inside its interval, or none if the shape is known.
fn distributions(lifetime: Option<Rc<dyn Lifetime>>, stream: Stream) -> Result<Vec<LifeDistribution>> {
    let Some(lifetime) = lifetime.filter(|lifetime| lifetime.has_free_shape()) else { return Ok(Vec::new()) };
    let mut drawn = Vec::new();
    for confidence in lifetime.confidences()? {
        drawn.extend(confidence.draw(stream).distributions());
    }
    let [least, most] = ends(&drawn.iter().map(|life| life.sigma).collect::<Vec<_>>());
    drawn.retain(|life| (least..=most).contains(&life.sigma));
    Ok(drawn)
}

/// `component` under each of [`TRUTHS`] truths, from the best to the worst. None if it is known. One with no test
/// of its own ranges as if it alone had been in `block_trials`.
pub fn truths(
    component: &DesignComponent,
    planned: &Planned,
    block_trials: f64,
    ages: Ages,
    seed: u64,
) -> Result<Vec<DesignComponent>> {
    if !component.test.of_kind().is_tested() {
        return Ok(Vec::new());
    }
    let unfitted = || Error::new("no-fit", "", "None of its simulated tests could be fitted. Make the test larger.");
    let (time, earlier) =
        (ages.age, planned.true_life.filter(|_| ages.age != ages.time).map(|life| life.distribution()));
    let assumed = hazard(earlier.map_or(planned.part.evidence.estimate(time), |life| life.unreliability(time)));
    let evidence = match planned.is_untested() {
        true => Rc::new(PassFail { trials: block_trials, failures: (unreliability(assumed) * block_trials).floor() }),
        false => stand_in(planned, assumed, time, seed).ok_or_else(unfitted)?,
    };
    let confidence = evidence.confidence(time)?;
    let stream = random::chunks(seed, CHUNK).next().ok_or_else(unfitted)?.named(planned.part.key);
    let end = |p: f64, extra: bool| match confidence.certain(extra) {
        Some(value) => Ok(value),
        None if confidence.has_quantile() => confidence.quantile(p, extra),
        None => Ok(OrderStatistics::of(&confidence.draw(stream, extra)?).quantile(p)),
    };
    let most = hazard(end(1.0 - TAIL, confidence.is_counted())?.min(MOST_UNRELIABLE));
    let least = hazard(end(TAIL, false)?);
    let least = if least > 0.0 { least } else { LEAST_SHARE * assumed };
    let least = least.clamp(f64::MIN_POSITIVE.sqrt(), most.max(f64::MIN_POSITIVE.sqrt()));
    let drawn: Vec<(f64, LifeDistribution)> = distributions(evidence.lifetime(), stream)?
        .into_iter()
        .map(|life| (log(hazard(life.unreliability(time))), life))
        .collect();
    let truth = |step: usize| {
        let hazard = least * pow(most.max(least) / least, step as f64 / (TRUTHS - 1) as f64);
        // A fitted shape goes with its hazard, as in the draw nearest to it.
        let gap = |(ln_hazard, _): &&(f64, LifeDistribution)| (ln_hazard - log(hazard)).abs();
        let nearest = drawn.iter().min_by(|a, b| gap(a).total_cmp(&gap(b))).map(|(_, life)| life);
        let mut varied = match earlier {
            None => component.with_unreliability(significant(unreliability(hazard), DIGITS), ages.time),
            Some(LifeDistribution { model, axis, sigma, .. }) => {
                let life = LifeDistribution::through_hazard(
                    model,
                    axis,
                    nearest.map_or(sigma, |life| life.sigma),
                    time,
                    hazard,
                );
                let rate = significant(life.hazard_at_position(axis.position(ages.time)) / ages.time, DIGITS);
                DesignComponent { reliability: None, unreliability: None, rate: Some(rate), ..component.clone() }
            }
        };
        nearest.into_iter().for_each(|life| varied.test.of_kind_mut().set_shape(life));
        let life = varied.truth().and_then(|truth| varied.test.of_kind().true_life(truth, ages.time));
        if let (Some(old), Ok(Some(new))) = (planned.true_life, life) {
            varied.test.of_kind_mut().keep_tested_lives(&old.distribution(), &new.distribution());
        }
        varied
    };
    Ok((0..TRUTHS).map(truth).collect())
}
