//! Lannon's method: draw each component's parameters from their asymptotic normal distribution.

use super::method::{Bounds, Detail, Method, Run};
use super::requirements::{not_applicable, nothing_tested, wrong_evidence};
use super::simulated::Simulated;
use crate::error::{Error, Result, Warning, quote};
use crate::life::{LifeDistribution, LifeModel, Sample, hazard};
use crate::numeric::batch::Batch;
use crate::numeric::random::{self, Generator, key_of};
use crate::study::{Model, Part};
use libm::{exp, log};

/// The smallest extreme value has no mass that matters above this, or this far below the end of the integral.
const HIGHEST_SCORE: f64 = 3.7;
const SCORE_DEPTH: f64 = 36.0;

/// One short of a round number, so that the usual quantiles fall exactly on a draw.
const USUAL_DRAWS: usize = 19_999;
const ATTEMPTS: usize = 1_000;

pub static METHOD: Method = Method {
    id: "lannon",
    title: "Lannon",
    summary: "Draws each component's life parameters from their asymptotic normal distribution.",
    source: "Lannon (1972), A Monte Carlo Technique Using Component Failure Test Data to Approximate Reliability Confidence \
             Limits of Systems with Components Characterized by the Weibull Distribution",
    fit,
    ..Method::USUAL
};

fn fit<'a>(model: &'a Model, run: &Run) -> Result<Box<dyn Bounds + 'a>> {
    let mut normals = vec![None; model.parts.len()];
    for component in model.structure.used() {
        normals[component] = Normal::of(&model.parts[component])?;
    }
    if normals.iter().all(Option::is_none) {
        return Err(nothing_tested());
    }
    let mut redrawn = 0;
    let mut bounds = Simulated::new(model, run, USUAL_DRAWS, |component, stream| {
        let Some(normal) = &normals[component] else {
            return Ok(Batch::Same(model.parts[component].estimate()));
        };
        let mut generator = stream.named(key_of("lannon")).generator();
        let draws = (0..stream.len)
            .map(|_| Ok(normal.draw(&mut generator, &mut redrawn)?.unreliability(model.parts[component].age)));
        Ok(draws.collect::<Result<Vec<f64>>>()?.into())
    })?;
    bounds.details = model
        .parts
        .iter()
        .zip(&normals)
        .filter_map(|(part, normal)| Some(normal.as_ref()?.details(part)))
        .flatten()
        .collect();
    if redrawn > 0 {
        let message = format!(
            "{redrawn} draws had a scale or shape of 0 or less and were drawn again. The normal approximation is poor here."
        );
        bounds.warnings.push(Warning::new("redrawn", message));
    }
    Ok(Box::new(bounds))
}

#[derive(Clone)]
struct Normal {
    distribution: LifeDistribution,
    covariance: [[f64; 2]; 2],
    /// a₁₁, a₁₂ and a₂₂, where the expected information applies.
    coefficients: Option<[f64; 3]>,
}

impl Normal {
    fn of(part: &Part) -> Result<Option<Self>> {
        if part.evidence.is_known() {
            return Ok(None);
        }
        let unsuited = || wrong_evidence("life or exposure data", part);
        let lifetime = part.evidence.lifetime().ok_or_else(unsuited)?;
        let distribution = lifetime.distribution();
        let [scale, shape] = parameters(&distribution);
        let is_plain = |sample: &Sample| !sample.has_entries() && lifetime.has_free_shape() && lifetime.slopes() == 0;
        let weibull = part.evidence.sample().filter(|sample| sample.model == LifeModel::Weibull && is_plain(sample));
        let normal = if let Some(test) = part.evidence.exposure() {
            if test.failures == 0.0 {
                let name = quote(&part.name);
                return Err(not_applicable(format!(
                    "This method needs a failure of every component, but {name} has none."
                )));
            }
            let covariance = [[scale * scale / (test.failures * shape * shape), 0.0], [0.0; 2]];
            Self { distribution, covariance, coefficients: None }
        } else if let Some((sample, (below, above))) = weibull.zip(weibull.and_then(censored_shares)) {
            let [a11, a12, a22] = coefficients(below, above);
            let covariance = [[a11 * scale * scale / (shape * shape), a12 * scale], [a12 * scale, a22 * shape * shape]]
                .map(|row| row.map(|entry| entry / sample.units));
            Self { distribution, covariance, coefficients: Some([a11, a12, a22]) }
        } else {
            let covariance = lifetime.covariance_of(parameters).ok_or_else(unsuited)?;
            Self { distribution, covariance: covariance.map_err(part.error_under("data"))?, coefficients: None }
        };
        if normal.covariance.iter().flatten().all(|entry| entry.is_finite()) && normal.covariance[0][0] > 0.0 {
            return Ok(Some(normal));
        }
        Err(not_applicable(format!("The scale of {} is too extreme for a normal approximation.", quote(&part.name))))
    }

    fn draw(&self, generator: &mut Generator, redrawn: &mut usize) -> Result<LifeDistribution> {
        let ([[first_variance, covariance], [_, second_variance]], [first, second]) =
            (self.covariance, parameters(&self.distribution));
        let first_error = first_variance.sqrt();
        let shared = covariance / first_error;
        let own = (second_variance - shared * shared).max(0.0).sqrt();
        for _ in 0..ATTEMPTS {
            let (z1, z2) = (random::normal(generator), random::normal(generator));
            if let Some(distribution) =
                with_parameters(&self.distribution, [first + first_error * z1, second + shared * z1 + own * z2])
            {
                return Ok(distribution);
            }
            *redrawn += 1;
        }
        Err(Error::not_converged("positive parameters"))
    }

    fn details(&self, part: &Part) -> Vec<Detail> {
        let names = if self.distribution.model == LifeModel::Gamma {
            ["mean", "k", "var mean", "cov", "var k"]
        } else if self.distribution.has_scale_and_shape() {
            ["θ", "K", "var θ", "cov θK", "var K"]
        } else {
            ["μ", "σ", "var μ", "cov μσ", "var σ"]
        };
        let ([first, second], [[a, b], [_, c]]) = (parameters(&self.distribution), self.covariance);
        let coefficients =
            self.coefficients.into_iter().flat_map(|values| ["a₁₁", "a₁₂", "a₂₂"].into_iter().zip(values));
        names
            .into_iter()
            .zip([first, second, a, b, c])
            .chain(coefficients)
            .map(|(name, value)| Detail::of(part, name, value))
            .collect()
    }
}

/// The parameters that are drawn. A gamma's scale and shape lie along a curved ridge, so its mean stands in for its scale.
fn parameters(distribution: &LifeDistribution) -> [f64; 2] {
    let [first, second] = distribution.natural();
    [if distribution.model == LifeModel::Gamma { first * second } else { first }, second]
}

/// The distribution of the same model with these parameters, if they are possible.
fn with_parameters(distribution: &LifeDistribution, [first, second]: [f64; 2]) -> Option<LifeDistribution> {
    let (mu, sigma) = if distribution.has_scale_and_shape() {
        (log(first), distribution.model.sigma_for(second))
    } else {
        (first, second)
    };
    (mu.is_finite() && second > 0.0).then(|| LifeDistribution::new(distribution.model, distribution.axis, mu, sigma))
}

/// The shares missing below and above, for a sample that lacks only its lowest and highest values.
fn censored_shares(sample: &Sample) -> Option<(f64, f64)> {
    let exact = || sample.observations.iter().filter(|row| row.is_exact()).map(|row| row.lower);
    let (first, last) = (exact().reduce(f64::min)?, exact().reduce(f64::max)?);
    let (mut below, mut above) = (0.0, 0.0);
    for row in sample.observations.iter().filter(|row| !row.is_exact()) {
        match (row.is_failed_before(), row.is_failure()) {
            (true, _) if row.upper == first => below += row.count,
            (_, false) if row.lower == last => above += row.count,
            _ => return None,
        }
    }
    Some((below / sample.units, above / sample.units))
}

/// Inverts one unit's expected information about the location and scale of log life.
fn coefficients(below: f64, above: f64) -> [f64; 3] {
    const PANELS: usize = 600;
    let mut information = [0.0; 3];
    let mut add = |weight: f64, by_location: f64, by_scale: f64| {
        let products = [by_location * by_location, by_location * by_scale, by_scale * by_scale];
        information.iter_mut().zip(products).for_each(|(total, product)| *total += weight * product);
    };
    let (start, end) = (log(hazard(below)), log(-log(above)));
    if below > 0.0 {
        let score = exp(start - exp(start)) / below;
        add(below, -score, -score * start);
    }
    if above > 0.0 {
        add(above, exp(end), exp(end) * end);
    }
    // Simpson's rule in u = asinh z, which takes in the long lower tail with few points.
    let end = end.min(HIGHEST_SCORE);
    let (first, last) = (libm::asinh(start.max(end - SCORE_DEPTH)), libm::asinh(end));
    let step = (last - first) / PANELS as f64;
    for node in 0..=PANELS {
        let growth = exp(first + step * node as f64);
        let (z, stretch) = (0.5 * (growth - 1.0 / growth), 0.5 * (growth + 1.0 / growth));
        let weight = if node % PANELS == 0 { 1.0 } else { 2.0 + 2.0 * (node % 2) as f64 };
        let hazard = exp(z);
        add(weight * step / 3.0 * stretch * hazard * exp(-hazard), hazard - 1.0, z * (hazard - 1.0) - 1.0);
    }
    let [location, mixed, scale] = information;
    [scale, mixed, location].map(|entry| entry / (location * scale - mixed * mixed))
}
