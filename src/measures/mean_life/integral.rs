//! The mean life as the integral of reliability over time, taken in ln t so that any scale and any tail fit.

use crate::error::{Error, Result, significant};
use crate::numeric::order::OrderStatistics;
use crate::numeric::quadrature::{Panel, refined, totals};
use crate::numeric::roots;
use crate::structure::{Life, Split, Structure};
use libm::exp;

/// Times run between e^±this, which leaves room to sum them.
const LN_TIME_REACH: f64 = 650.0;
/// Below this, a reliability has too few digits when it is taken from an unreliability.
const SMALL_RELIABILITY: f64 = 1e-6;
/// A reliability under the first is about to be lost, and what follows it may be the second as a share of the mean.
const LAST_DIGITS: f64 = 1e-11;
const LOST_TAIL: f64 = 1e-4;
/// As shares of the mean: what the two rules may differ by, and what may be left beyond the ends.
const EXACT: Accuracy = Accuracy { tolerance: 1e-9, negligible: 1e-15, most_panels: 4_000 };
/// Standby groups are themselves integrals, with fewer digits.
const OF_INTEGRALS: Accuracy = Accuracy { tolerance: 3e-6, negligible: 1e-10, most_panels: 400 };
const FOR_DRAWS: Accuracy = Accuracy { tolerance: 2e-3, negligible: 1e-5, most_panels: 100 };
/// In ln t. The median only places the first panels.
const CENTRE_TOLERANCE: f64 = 1e-3;
/// The digits that are sound. Rounding to them lets a mean that equals a goal meet it.
const DIGITS: usize = 12;
/// A lower bound rests on the shorter draws, so the nodes are fitted to this share of them, leaving out any that is
/// this many times longer than the shortest tenth.
const SHORTER_DRAWS: f64 = 0.75;
const SHORTEST_DRAWS: f64 = 0.1;
const FAR_LONGER: f64 = 30.0;

struct Accuracy {
    tolerance: f64,
    negligible: f64,
    most_panels: usize,
}

/// The log of the time by which half of the systems that start working have failed. `None` if that never comes.
pub fn ln_median_life(unreliability: impl Fn(f64) -> f64) -> Option<f64> {
    let at = |ln_time: f64| unreliability(exp(ln_time.clamp(-LN_TIME_REACH, LN_TIME_REACH)));
    let half = 0.5 * (1.0 + at(-LN_TIME_REACH));
    roots::increasing_to(|ln_time| at(ln_time) - half, 0.0, 1.0, CENTRE_TOLERANCE)
}

/// The mean life of a system of parts with these lives; infinite if it is beyond every time in reach.
pub fn mean(structure: &Structure, lives: &[Life]) -> Result<f64> {
    let unreliability = |time| structure.unreliability(lives, time, Split::Hazard);
    let of_part = |life: &Life, time| life.distribution().map(|life| life.reliability(time));
    let precise = |time| {
        structure
            .program(time, |_| None)
            .reliability(lives.iter().map(|life| of_part(life, time)).collect::<Option<_>>()?)
    };
    let reliability = |time: f64| match 1.0 - unreliability(time) {
        small if small < SMALL_RELIABILITY => precise(time).unwrap_or_else(|| drawn_reliability(1.0 - small)),
        reliability => reliability,
    };
    let Some(centre) = ln_median_life(unreliability) else { return Ok(f64::INFINITY) };
    let accuracy = if structure.dependence().is_some() { &OF_INTEGRALS } else { &EXACT };
    let mut integrand = |ln_time: f64| vec![exp(ln_time) * reliability(exp(ln_time))];
    // The reliability never rises, so nothing follows a reliability of 0.
    let panels = laid(centre, accuracy, &mut integrand, |end, _| reliability(exp(end)) == 0.0);
    let panels =
        refined(panels, &mut integrand, |totals| vec![1.0 / totals[0]], accuracy.tolerance, accuracy.most_panels);
    structure.check_converged()?;
    let panels = panels.ok_or_else(failure)?;
    let mean = totals(&panels)[0];
    // Without its own digits, a reliability ends early. That must not be where a long tail still counts.
    let mut ends = panels.iter().map(|panel| panel.from).filter(|_| structure.dependence().is_some());
    if ends.any(|end| reliability(exp(end)) < LAST_DIGITS && integrand(end)[0] > LOST_TAIL * mean) {
        return Ok(f64::INFINITY);
    }
    Ok(if integrand(LN_TIME_REACH)[0] > accuracy.tolerance * mean { f64::INFINITY } else { significant(mean, DIGITS) })
}

/// Less its last digits, which are rounding error that a long time would magnify.
pub fn drawn_reliability(unreliability: f64) -> f64 {
    const NOISE: f64 = 1e-13;
    (1.0 - NOISE - unreliability).max(0.0)
}

/// Times and weights whose sum over a draw's reliabilities is its mean life. `pilot` gives a few draws'
/// unreliabilities at a time. A draw with a far longer tail than most is cut short, which can only lower a bound.
pub fn nodes(centre: f64, mut pilot: impl FnMut(f64) -> Vec<f64>) -> Result<Vec<(f64, f64)>> {
    let mut integrand = |ln_time: f64| {
        let time = exp(ln_time);
        pilot(time).into_iter().map(|unreliability| time * drawn_reliability(unreliability)).collect()
    };
    let weights = |totals: &[f64]| {
        let mut ranked = OrderStatistics::of(totals);
        let longest = ranked.quantile(SHORTER_DRAWS).min(FAR_LONGER * ranked.quantile(SHORTEST_DRAWS));
        let count = totals.iter().filter(|&&total| total <= longest).count() as f64;
        totals.iter().map(|&total| if total <= longest { 1.0 / (total * count) } else { 0.0 }).collect::<Vec<f64>>()
    };
    let share = |panel: &Panel, weights: &[f64]| {
        panel.integrals.iter().zip(weights).map(|(part, weight)| part * weight).sum::<f64>()
    };
    let is_done =
        |_, panels: &[Panel]| share(&panels[panels.len() - 1], &weights(&totals(panels))) < FOR_DRAWS.negligible;
    let panels = laid(centre, &FOR_DRAWS, &mut integrand, is_done);
    let mut panels =
        refined(panels, &mut integrand, weights, FOR_DRAWS.tolerance, FOR_DRAWS.most_panels).ok_or_else(failure)?;
    let weights = weights(&totals(&panels));
    panels.retain(|panel| share(panel, &weights) >= FOR_DRAWS.negligible);
    let mut nodes: Vec<(f64, f64)> = panels.iter().flat_map(Panel::nodes).collect();
    nodes.dedup_by(|later, kept| {
        let is_shared_end = later.0 == kept.0;
        kept.1 += if is_shared_end { later.1 } else { 0.0 };
        is_shared_end
    });
    Ok(nodes.into_iter().map(|(ln_time, weight)| (exp(ln_time), weight * exp(ln_time))).collect())
}

/// Panels that double in width away from `centre`: down until the times are negligible, and up until `is_done`.
fn laid(
    centre: f64,
    accuracy: &Accuracy,
    integrand: &mut impl FnMut(f64) -> Vec<f64>,
    is_done: impl Fn(f64, &[Panel]) -> bool,
) -> Vec<Panel> {
    let depth = -libm::log(accuracy.negligible);
    let below = [depth, 0.25 * depth, 0.0].map(|distance| centre - distance);
    let mut panels: Vec<Panel> = below.windows(2).map(|ends| Panel::new(ends[0], ends[1], integrand)).collect();
    let (mut end, mut width) = (centre, 2.0);
    while end < LN_TIME_REACH && !is_done(end, &panels) {
        let next = (end + width).min(LN_TIME_REACH);
        panels.push(Panel::new(end, next, integrand));
        (end, width) = (next, 2.0 * width);
    }
    panels
}

fn failure() -> Error {
    Error::not_converged("the mean life")
}
