//! `combine_modes`: the failure modes of one sample, each with the others' failures as suspensions, and their series.

use super::input::{SamplesOptions, in_sample, rows_of};
use crate::check;
use crate::error::{Error, Result, Warning, quote};
use crate::evidence::paper::LifePaper;
use crate::evidence::report::EvidencePlot;
use crate::evidence::{Evidence, Outcomes};
use crate::life::{Fit, LifeDistribution, Row, Sample, State, hazard};
use crate::numeric::roots;
use crate::record::record;
use crate::study::Component;
use libm::{exp, log};
use macro_rules_attribute::apply;
use std::collections::BTreeMap;
use std::rc::Rc;

/// A shape fitted to fewer failures than this says little.
const FEW_FAILURES: f64 = 5.0;
const UNFITTED: [&str; 3] = ["no-failures", "too-few-failures", "no-fit"];

#[apply(record)]
#[non_exhaustive]
pub struct Modes {
    pub modes: Vec<ModeFit>,
    /// Of the whole at the mission time. Absent if a mode has no fit.
    pub reliability: Option<f64>,
    pub b10_life: Option<f64>,
    pub plot: EvidencePlot,
    pub warnings: Vec<Warning>,
}

#[apply(record)]
#[non_exhaustive]
pub struct ModeFit {
    pub name: String,
    pub failures: f64,
    pub fit: Option<Fit>,
    /// At the mission time: against this mode alone, and its share of the whole's cumulative hazard.
    pub reliability: Option<f64>,
    pub share: Option<f64>,
}

fn hazard_of(lives: &[LifeDistribution], time: f64) -> f64 {
    lives.iter().map(|life| life.hazard_at_position(life.axis.position(time))).sum()
}

/// NaN if so many have failed at once, as a normal model allows.
fn life_of_series(lives: &[LifeDistribution], share: f64, guess: f64) -> f64 {
    roots::increasing(|ln_time| hazard_of(lives, exp(ln_time)) - hazard(share), log(guess), 1.0).map_or(f64::NAN, exp)
}

/// Every unit once, with its failure by any mode. `None` unless all the modes have the same units.
fn whole(modes: &[&[Row]]) -> Option<Vec<Row>> {
    let count = |row: &Row| row.count.unwrap_or(1.0);
    // Where a unit entered and was last seen working, which is all that the other modes know of it.
    let watched = |row: &Row| match row.state {
        State::FailedBefore => None,
        State::FailedBetween => row.from.filter(|&from| from > 0.0).map(|from| (0, from.to_bits())),
        _ => Some((row.from.unwrap_or(0.0).abs().to_bits(), row.time.to_bits())),
    };
    let tally = |rows: &mut dyn Iterator<Item = &Row>| {
        let mut units: BTreeMap<(u64, u64), f64> = BTreeMap::new();
        rows.filter(|row| count(row) > 0.0)
            .for_each(|row| watched(row).into_iter().for_each(|key| *units.entry(key).or_default() += count(row)));
        units
    };
    let mut units = tally(&mut modes[0].iter());
    modes[1..].iter().all(|rows| tally(&mut rows.iter()) == units).then_some(())?;
    let mut rows: Vec<Row> =
        modes.iter().copied().flatten().filter(|row| row.state != State::Suspended).cloned().collect();
    for (key, failed) in tally(&mut rows.iter()) {
        *units.get_mut(&key).filter(|units| **units >= failed)? -= failed;
    }
    rows.extend(units.into_iter().map(|((from, time), count)| Row {
        time: f64::from_bits(time),
        state: State::Suspended,
        from: Some(f64::from_bits(from)),
        count: Some(count),
    }));
    Some(rows)
}

fn thin_mode(name: &str, failures: f64, evidence: &Result<Rc<dyn Evidence>>) -> Option<Warning> {
    let is_thin = evidence.as_ref().map_or(true, |evidence| evidence.has_free_shape() && failures < FEW_FAILURES);
    let message = format!(
        "{} has too few failures ({failures}) to fit a shape well. Give it a known shape from similar parts, or the exponential model if it \
         strikes at random, or join it with other rare modes. Do not leave it out: that flatters the whole.",
        quote(name)
    );
    is_thin.then(|| Warning::new("mode-few-failures", message))
}

/// Puts two or more components' life data in series, as the failure modes of the same units.
pub fn combine_modes(components: &[Component], options: &SamplesOptions) -> Result<Modes> {
    let (rows, time) = (rows_of(components)?, check::optional(options.time, "time", check::positive)?);
    let message = "The modes are taken as independent, which the data cannot show. If one brings on another, the whole is still right within \
                   the data, but the life after one is removed is not.";
    let (mut warnings, mut modes, mut fitted) =
        (vec![Warning::new("modes-independent", message)], Vec::new(), Vec::new());
    for (index, (Component { name, data, .. }, rows)) in components.iter().zip(&rows).enumerate() {
        let (evidence, failures) = (data.of_kind().evidence(None), Outcomes::of_rows(rows).failures);
        warnings.extend(thin_mode(name, failures, &evidence));
        let evidence = match evidence {
            Err(error) if !UNFITTED.contains(&&*error.code) => return Err(in_sample(index, &components[index])(error)),
            evidence => evidence.ok(),
        };
        modes.push(ModeFit {
            name: name.clone(),
            failures,
            fit: evidence.as_ref().map(|evidence| evidence.fit()),
            ..ModeFit::default()
        });
        fitted.extend(evidence.and_then(|evidence| Some((index, evidence.lifetime()?.distribution(), evidence))));
    }
    let no_fit =
        || Error::new("too-few-failures", "", "No mode has enough failures for a fit. Pool them as one sample.");
    let (_, paper, first) = fitted.first().ok_or_else(no_fit)?;
    let (lives, last): (Vec<_>, _) =
        (fitted.iter().map(|mode| mode.1).collect(), first.sample().ok_or_else(no_fit)?.time_range().1);
    let (mut sheet, series) = (LifePaper::new(*paper), (lives.len() == modes.len()).then_some(&lives[..]));
    for (index, life, evidence) in &fitted {
        evidence
            .sample()
            .into_iter()
            .for_each(|sample| sheet.add_sample(&modes[*index].name, index + 1, sample, *life));
        let (own, all) =
            (time.map(|time| hazard_of(&[*life], time)), series.zip(time).map(|(lives, time)| hazard_of(lives, time)));
        modes[*index].reliability = own.map(|hazard| exp(-hazard));
        modes[*index].share = own.zip(all).map(|(own, all)| own / all).filter(|share| share.is_finite());
    }
    match whole(&rows) {
        Some(rows) => {
            let sample = Sample::from_rows(&rows, paper.model, None)?;
            // Only ages at which no unit was watched need a fit, so one through the series at the first entry serves.
            let entry = sample.first_entry.map(|entry| sample.axis.time(entry));
            let through = |entry| LifeDistribution::through_hazard(paper.model, sample.axis, paper.sigma, entry, hazard_of(&lives, entry));
            sheet.add_failures("Any mode", 0, &sample, &entry.map_or(*paper, through));
        }
        None => warnings.push(Warning::new(
            "modes-unmatched",
            "These samples do not hold the same units, as the modes of one sample do. Each mode needs the others' failures as suspensions.",
        )),
    }
    series.inspect(|&lives| sheet.add_line("All modes in series", 0, move |share| life_of_series(lives, share, last)));
    Ok(Modes {
        reliability: series.zip(time).map(|(lives, time)| exp(-hazard_of(lives, time))),
        b10_life: series.map(|lives| life_of_series(lives, 0.1, last)).filter(|life| life.is_normal()),
        plot: sheet.finish("of each mode, and the whole"),
        modes,
        warnings,
    })
}
