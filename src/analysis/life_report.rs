//! `fit_life`: one component's life data on its own, with its fit, its probability plot and its rival models.

use super::other_tools::{self, FitMethod, NamedResult, Parameter};
use crate::check;
use crate::error::{Error, Result, Warning};
use crate::evidence::drawn;
use crate::evidence::paper::TICKS;
use crate::kinds::Data;
use crate::life::{Fit, LifeDistribution, LifeModel, Ranking, plotting_positions, suspension_times, unreliability};
use crate::record::record;
use crate::study::extrapolation;
use macro_rules_attribute::apply;

const LINE_POINTS: u32 = 32;
const GRID_DECADES: u32 = 6;
/// Unreliabilities are drawn within these, since 0 and 1 have no height on probability paper.
const PLOTTED: (f64, f64) = (1e-12, 1.0 - 1e-9);
/// The line runs past the data by this share of its span, and at least this share of the distribution's spread.
const MARGIN: f64 = 0.06;
const LEAST_MARGIN: f64 = 0.1;

#[apply(record)]
#[non_exhaustive]
pub struct LifeOptions {
    /// Maximum likelihood if absent. Rank regression is for comparison: it has no intervals, and no bound uses it.
    pub method: Option<FitMethod>,
    /// Of the two-sided intervals and band; 0.9 if absent.
    pub confidence: Option<f64>,
    /// The mission time, for each model's reliability and the warning about extrapolation.
    pub time: Option<f64>,
    pub seed: Option<f64>,
}

#[apply(record)]
#[non_exhaustive]
pub struct LifeReport {
    pub fit: Fit,
    pub confidence: f64,
    pub failures: f64,
    pub suspensions: f64,
    pub parameters: Vec<Parameter>,
    /// The best first, then those that have no fit.
    pub models: Vec<RankedModel>,
    /// Whether the plot's time axis is logarithmic, and the location that is taken from times on it.
    pub is_log_time: bool,
    pub location: f64,
    /// Estimates that assume no model.
    pub points: Vec<PlotPoint>,
    pub ranking: Ranking,
    /// At most 300 of them.
    pub suspension_times: Vec<f64>,
    pub line: Vec<PlotPoint>,
    /// Where the line reaches 63.2%. For a Weibull with no location, its time is η.
    pub characteristic: Option<PlotPoint>,
    /// Round unreliabilities with their heights; `time` is 0.
    pub ticks: Vec<PlotPoint>,
    /// The heights of the paper's finer lines: nine to each decade of unreliability.
    pub grid: Vec<f64>,
    /// The estimates by each method, and the intervals by each, as other programs name them.
    pub other_estimates: Vec<NamedResult>,
    pub other_intervals: Vec<NamedResult>,
    pub warnings: Vec<Warning>,
}

#[apply(record)]
#[non_exhaustive]
pub struct RankedModel {
    pub model: LifeModel,
    pub fit: Option<Fit>,
    /// Absent with too few units for the small-sample term.
    pub aicc: Option<f64>,
    /// At the mission time.
    pub reliability: Option<f64>,
    pub reason: Option<String>,
}

/// A point on probability paper.
#[apply(record)]
pub struct PlotPoint {
    pub time: f64,
    pub unreliability: f64,
    pub height: f64,
    /// On the fitted line: the band's two unreliabilities, and their heights.
    pub band: Option<[f64; 2]>,
    pub band_heights: Option<[f64; 2]>,
}

/// Fits one component's life data.
pub fn fit_life(data: &Data, options: &LifeOptions) -> Result<LifeReport> {
    let (confidence, time) =
        (check::confidence(options.confidence, "confidence")?, check::optional(options.time, "time", check::positive)?);
    let evidence = data.of_kind().evidence(time)?;
    let sample = evidence.sample().ok_or_else(|| {
        Error::new("not-applicable", "kind", "Only life data has a fit. Enter the time and state of each unit.")
    })?;
    let mut report = LifeReport {
        fit: evidence.fit(),
        confidence,
        failures: sample.failures,
        suspensions: sample.units - sample.failures,
        models: ranked_models(data, sample.units, time),
        is_log_time: sample.axis.is_log,
        location: sample.axis.location,
        ranking: Ranking::of(sample),
        suspension_times: suspension_times(sample),
        warnings: time
            .and_then(|time| extrapolation(sample, time))
            .map(|doubt| Warning::new("extrapolation", doubt))
            .into_iter()
            .collect(),
        ..LifeReport::default()
    };
    let method = options.method.unwrap_or_default();
    let ranked = (method != FitMethod::MaximumLikelihood).then(|| other_tools::rank_regression(&*evidence, method));
    let ranked = ranked.transpose()?.map(|(life, _)| life);
    let Some(lifetime) = evidence.lifetime().filter(|_| sample.failures > 0.0) else { return Ok(report) };
    let (distribution, is_shape_known) = (ranked.unwrap_or(lifetime.distribution()), !lifetime.has_free_shape());
    let drawn = drawn::distributions(&*lifetime, &drawn::streams(check::seed(options.seed)?)).unwrap_or_else(|error| {
        report.warnings.push(Warning::new(&error.code, error.message));
        Vec::new()
    });
    if let Some(life) = evidence.fitted_life() {
        report.other_estimates = other_tools::estimates(&*evidence, &life, time);
        report.other_intervals = other_tools::intervals(&life, &drawn, time, confidence);
    }
    report.fit = ranked.map_or(report.fit, |life| life.parameters());
    let interval = |value: &dyn Fn(&LifeDistribution) -> f64| {
        ranked.is_none().then(|| drawn::interval(&drawn, confidence, value))?
    };
    let mut describe = |name: &str, value: &dyn Fn(&LifeDistribution) -> f64, is_known: bool| {
        let [lower, upper] =
            [0, 1].map(|end| interval(value).map(|ends| ends[end]).filter(|end| end.is_finite() && !is_known));
        report.parameters.extend(value(&distribution).is_finite().then(|| Parameter {
            name: name.into(),
            estimate: value(&distribution),
            lower,
            upper,
        }));
    };
    let [first, second] = distribution.model.parameter_names();
    if distribution.model != LifeModel::Exponential {
        describe(second, &|distribution| distribution.natural()[1], is_shape_known);
    }
    describe(first, &|distribution| distribution.natural()[0], false);
    describe("B10 life", &|distribution| distribution.life_at(0.1), false);
    describe("Mean life", &LifeDistribution::mean, false);
    let height = |unreliability: f64| distribution.paper_height(unreliability.clamp(PLOTTED.0, PLOTTED.1));
    let point = |time: f64, unreliability: f64| PlotPoint {
        time,
        unreliability,
        height: height(unreliability),
        ..PlotPoint::default()
    };
    let on_line = |time: f64| {
        let band = interval(&|distribution| distribution.unreliability(time));
        PlotPoint {
            band,
            band_heights: band.map(|ends| ends.map(height)),
            ..point(time, distribution.unreliability(time))
        }
    };
    report.line = line_times(&distribution, sample.time_range(), time).map(on_line).collect();
    report.points = plotting_positions(sample, &distribution)
        .into_iter()
        .map(|(position, share)| point(sample.axis.time(position), share))
        .collect();
    report.ticks = TICKS.into_iter().map(|tick| point(0.0, tick)).collect();
    let finer = (1..=GRID_DECADES)
        .flat_map(|decade| (1..10).map(move |digit| f64::from(digit) / f64::from(10_u32.pow(decade))));
    report.grid = finer.map(height).collect();
    let characteristic_life = distribution.axis.time(distribution.position_at_hazard(1.0));
    report.characteristic = characteristic_life.is_finite().then(|| point(characteristic_life, unreliability(1.0)));
    Ok(report)
}

/// Times that span the data and the mission, with a margin.
fn line_times(
    distribution: &LifeDistribution,
    (first, last): (f64, f64),
    mission: Option<f64>,
) -> impl Iterator<Item = f64> + '_ {
    let mission = mission.filter(|&time| time > distribution.axis.location).unwrap_or(first);
    let (low, high) = (distribution.axis.position(first.min(mission)), distribution.axis.position(last.max(mission)));
    let margin = (MARGIN * (high - low)).max(LEAST_MARGIN * distribution.sigma.min(1.0));
    let (low, high) = (if distribution.axis.is_log { low - margin } else { (low - margin).max(0.0) }, high + margin);
    (0..=LINE_POINTS)
        .map(move |step| distribution.axis.time(low + (high - low) * f64::from(step) / f64::from(LINE_POINTS)))
}

/// Every model with a free shape, by Akaike's criterion with the small-sample term, counting all units.
fn ranked_models(data: &Data, units: f64, time: Option<f64>) -> Vec<RankedModel> {
    let rank = |candidate: LifeModel| {
        Some(match data.of_kind().under_model(candidate)? {
            Ok(evidence) => {
                let parameters = evidence.slopes() as f64 + if candidate == LifeModel::Exponential { 1.0 } else { 2.0 };
                let (fit, spare) = (evidence.fit(), units - parameters - 1.0);
                let aicc =
                    fit.log_likelihood.filter(|_| spare > 0.0).map(|fit| 2.0 * parameters * units / spare - 2.0 * fit);
                RankedModel {
                    model: candidate,
                    fit: Some(fit),
                    aicc,
                    reliability: time.map(|time| 1.0 - evidence.estimate(time)),
                    reason: None,
                }
            }
            Err(error) => RankedModel { model: candidate, reason: Some(error.message), ..RankedModel::default() },
        })
    };
    let mut models: Vec<RankedModel> = LifeModel::ALL.into_iter().filter_map(rank).collect();
    let key = |model: &RankedModel| model.aicc.unwrap_or(if model.fit.is_some() { f64::MAX } else { f64::INFINITY });
    models.sort_by(|a, b| key(a).total_cmp(&key(b)));
    models
}
