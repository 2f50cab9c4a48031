//! The plots by level and against stress, the coefficients with their intervals, and the acceleration factors.

use super::evidence::Acceleration;
use super::stress::{Relation, StressScale};
use crate::check;
use crate::error::{Result, rounded, significant};
use crate::evidence::paper::{LifePaper, MOST_SAMPLES};
use crate::evidence::report::{
    EvidenceFigure, EvidencePlot, EvidenceReport, EvidenceTable, PlotAxis, PlotMark, PlotSeries,
};
use crate::evidence::{Evidence, drawn};
use crate::life::{Effects, FittedLife, LifeDistribution, Sample, Stopped, thinned};
use crate::numeric::random::{self, Stream};
use libm::exp;
use std::rc::Rc;

/// The band is worked out at this many stresses, and one more.
const BAND_STEPS: u32 = 8;
const COEFFICIENT_DRAWS: usize = 100_000;
const MOST_LISTED: usize = 200;
/// The axis of stress has round levels at about this many places.
const TICKS: u32 = 8;

struct Reporter<'a> {
    test: &'a Acceleration,
    at_use: &'a dyn Evidence,
    life: LifeDistribution,
    coefficients: Vec<f64>,
    ln_factors: Vec<f64>,
    effects: Option<Effects>,
    /// Of the life in use. There are none where the failures are too few.
    drawn: Vec<Vec<LifeDistribution>>,
    streams: Vec<Stream>,
    confidence: f64,
}

pub fn report(test: &Acceleration, confidence: f64) -> Result<EvidenceReport> {
    let at_use = test.at_use()?;
    let ln_factors = test.ln_factors(&*at_use)?;
    let tables = vec![levels_table(test, &ln_factors)];
    let Some(lifetime) = at_use.lifetime().filter(|_| at_use.failures() > Some(0.0)) else {
        return Ok(EvidenceReport { tables, ..EvidenceReport::default() });
    };
    let streams = drawn::streams(check::seed(None)?);
    let reporter = Reporter {
        test,
        at_use: &*at_use,
        life: lifetime.distribution(),
        coefficients: test.coefficients(&*at_use),
        ln_factors,
        effects: at_use.fitted_life().filter(|life| life.slopes() > 0).as_ref().map(Effects::new).transpose()?,
        drawn: drawn::distributions(&*lifetime, &streams).unwrap_or_default(),
        streams,
        confidence,
    };
    let against = (0..test.scales.len()).map(|stress| reporter.against_stress(stress));
    let plots = [Ok(reporter.by_level())].into_iter().chain(against).collect::<Result<_>>()?;
    Ok(EvidenceReport { figures: reporter.figures()?, plots, tables, ..EvidenceReport::default() })
}

fn level_name(scales: &[StressScale], covariates: &[f64]) -> String {
    const DIGITS: f64 = 1e9;
    let text = |(scale, &covariate): (&StressScale, &f64)| {
        // The trip through the covariate leaves a stray digit, and makes a level of 0 a tiny one.
        let level = scale.level(covariate);
        let text = scale
            .level_text(significant(if level.abs() * DIGITS < scale.stress.in_use.abs() { 0.0 } else { level }, 9));
        if scale.unit().is_some() { text } else { format!("{} {text}", scale.name()) }
    };
    scales.iter().zip(covariates).map(text).collect::<Vec<_>>().join(", ")
}

fn levels_table(test: &Acceleration, ln_factors: &[f64]) -> EvidenceTable {
    let (has_shape, names) = (test.known_shape.is_none(), test.groups[0].1.model.parameter_names());
    let row = |((covariates, sample), &ln_factor): (&(Vec<f64>, Rc<Sample>), &f64)| {
        let own =
            FittedLife::new(sample.clone(), test.known_shape, Stopped::Time).and_then(FittedLife::check_finite).ok();
        let own = own.into_iter().flat_map(|fit| fit.distribution().natural()).take(1 + usize::from(has_shape));
        let values = [sample.units, sample.failures, exp(ln_factor)].into_iter().chain(own);
        (level_name(&test.scales, covariates), values.take_while(|value| value.is_finite()).collect())
    };
    let own = names.iter().take(1 + usize::from(has_shape)).map(|name| format!("{name}, alone"));
    EvidenceTable {
        title: if test.groups.len() > MOST_LISTED {
            format!("The first {MOST_LISTED} levels")
        } else {
            "Levels of stress".into()
        },
        heads: ["Level", "Units", "Failures", "Acceleration factor"].map(String::from).into_iter().chain(own).collect(),
        rows: test.groups.iter().zip(ln_factors).take(MOST_LISTED).map(row).collect(),
    }
}

impl Reporter<'_> {
    fn slope_of(&self, stress: usize) -> Option<(usize, &Effects)> {
        self.test.fitted_stresses().position(|fitted| fitted == stress).zip(self.effects.as_ref())
    }

    fn coefficient(&self, stress: usize) -> Result<EvidenceFigure> {
        let (scale, streams) =
            (&self.test.scales[stress], random::chunks(check::seed(None)?, COEFFICIENT_DRAWS).collect::<Vec<_>>());
        let what = match scale.stress.relation {
            Relation::Arrhenius => "Activation energy, eV",
            Relation::Power => "Exponent",
            Relation::Exponential => "Change in log life per unit",
        };
        let sets = self.slope_of(stress).map(|(slope, effects)| effects.coefficients(slope, &streams)).transpose()?;
        let name = format!("{what}: {}{}", scale.name(), if sets.is_none() { " (known)" } else { "" });
        let interval = sets.and_then(|sets| drawn::interval(&sets, self.confidence, &|&value| value));
        Ok(EvidenceFigure { interval, ..EvidenceFigure::new(name, self.coefficients[stress]) })
    }

    fn figures(&self) -> Result<Vec<EvidenceFigure>> {
        let mut figures =
            (0..self.coefficients.len()).map(|stress| self.coefficient(stress)).collect::<Result<Vec<_>>>()?;
        let tests =
            [("a common shape", self.test.shape_test()), ("the relation", self.test.relation_test(self.at_use))];
        for (what, test) in tests.into_iter().filter_map(|(what, test)| Some((what, test?))) {
            figures.push(EvidenceFigure::new(format!("Test of {what}: χ², {} df", test.degrees), test.statistic));
            figures
                .push(EvidenceFigure::new(format!("Test of {what}: corrected p-value"), significant(test.p_value, 2)));
        }
        Ok(figures)
    }

    fn by_level(&self) -> EvidencePlot {
        let (mut paper, life, scales) = (LifePaper::new(self.life), self.life, &self.test.scales);
        for (index, ((covariates, sample), ln_factor)) in
            self.test.groups.iter().zip(&self.ln_factors).take(MOST_SAMPLES).enumerate()
        {
            paper.add_sample(&level_name(scales, covariates), index + 1, sample, life.lengthened(-ln_factor));
        }
        paper.add_line(&format!("In use: {}", level_name(scales, &[0.0; 2])), 0, move |share| life.life_at(share));
        paper.finish(&if self.ln_factors.len() > MOST_SAMPLES {
            format!("of the first {MOST_SAMPLES} levels")
        } else {
            "by level".into()
        })
    }

    /// Of the B10 life, with any other stress at its level in use.
    fn band_at(&self, stress: usize, covariate: f64) -> Result<Option<[f64; 2]>> {
        let b10 = |life: &LifeDistribution| life.life_at(0.1);
        let Some((slope, effects)) = self.slope_of(stress) else {
            let factor = exp(self.coefficients[stress] * covariate);
            return Ok(drawn::interval(&self.drawn, self.confidence, &|life| factor * b10(life)));
        };
        let covariates = [0, 1].map(|each| if each == slope { covariate } else { 0.0 });
        Ok(drawn::interval(&effects.lives_at(covariates, &self.streams)?, self.confidence, &b10))
    }

    /// The axis is the covariate, turned so that stress rises to the right. The relation is then a straight line.
    fn against_stress(&self, stress: usize) -> Result<EvidencePlot> {
        let (scale, coefficient) = (&self.test.scales[stress], self.coefficients[stress]);
        let levels = || self.test.groups.iter().map(|(covariates, _)| covariates[stress]);
        let (low, high) = (levels().fold(0.0, f64::min), levels().fold(0.0, f64::max));
        let spaced = |steps: u32| (0..=steps).map(move |step| low + (high - low) * f64::from(step) / f64::from(steps));
        let placed =
            |covariate: f64, time: f64| (scale.direction() * covariate, time.clamp(f64::MIN_POSITIVE, f64::MAX));
        let line =
            |share: f64| [low, high].map(|x| placed(x, self.life.lengthened(coefficient * x).life_at(share))).to_vec();
        let (mut lower, mut upper, mut failures, mut suspensions) = (Vec::new(), Vec::new(), Vec::new(), Vec::new());
        for covariate in spaced(BAND_STEPS) {
            let ends = self.band_at(stress, covariate)?;
            lower.extend(ends.map(|ends| placed(covariate, ends[0])));
            upper.extend(ends.map(|ends| placed(covariate, ends[1])));
        }
        for ((covariates, sample), ln_factor) in self.test.groups.iter().zip(&self.ln_factors) {
            let of_other = ln_factor + coefficient * covariates[stress];
            for row in thinned(sample.sorted()) {
                let points = if row.is_failure() { &mut failures } else { &mut suspensions };
                points.push(placed(covariates[stress], exp(row.middle() + of_other)));
            }
        }
        let band = lower.into_iter().chain(upper.into_iter().rev()).collect();
        let series = [
            PlotSeries::new(
                format!("{}% two-sided bounds on B10", rounded(100.0 * self.confidence, 6)),
                PlotMark::Band,
                band,
            ),
            PlotSeries::new("B10 life", PlotMark::Line, line(0.1)),
            PlotSeries::new("Median life", PlotMark::Line, line(0.5)).in_group(1),
            PlotSeries::new("Failure", PlotMark::Points, failures),
            PlotSeries::new("Suspension", PlotMark::Suspensions, suspensions),
            PlotSeries::new(
                "Use",
                PlotMark::Limit,
                vec![
                    placed(0.0, line(0.1).iter().fold(f64::MAX, |least, point| point.1.min(least))),
                    placed(0.0, self.life.life_at(0.5)),
                ],
            ),
        ];
        let ticks = Some(ticks(scale, spaced(TICKS).map(|covariate| scale.level(covariate))));
        let label = scale.unit().map_or(scale.name().into(), |unit| format!("{} ({unit})", scale.name()));
        Ok(EvidencePlot {
            title: format!("Life against {}", scale.name()),
            across: PlotAxis { ticks, ..PlotAxis::new(&label, false) },
            up: PlotAxis::new(
                if self.coefficients.len() > 1 { "Life, with the other stress as in use" } else { "Life" },
                true,
            ),
            series: series.into_iter().filter(|series| !series.points.is_empty()).collect(),
        })
    }
}

/// The roundest level between each two of these.
fn ticks(scale: &StressScale, levels: impl Iterator<Item = f64>) -> Vec<(f64, String)> {
    let levels: Vec<f64> = levels.collect();
    let roundest = |pair: &[f64]| {
        let (low, high) = (pair[0].min(pair[1]), pair[0].max(pair[1]));
        let decade = libm::pow(10.0, libm::log10(high - low).floor());
        let level = [100.0, 50.0, 10.0, 5.0, 2.0, 1.0]
            .map(|step| (low / (step * decade)).ceil() * step * decade)
            .into_iter()
            .find(|&level| level <= high)?;
        Some((scale.direction() * scale.covariate(level, "").ok()?, rounded(level + 0.0, 9)))
    };
    let mut ticks: Vec<(f64, String)> = levels.windows(2).filter_map(roundest).collect();
    ticks.sort_by(|a, b| a.0.total_cmp(&b.0));
    ticks
}
