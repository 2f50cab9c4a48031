//! Repair times, and the confidence distribution of their mean.

mod gamma;
mod land;

use crate::error::{Error, Result};
use crate::numeric::interpolate::ScoreTable;
use crate::numeric::order::mean_and_sd;
use crate::numeric::random::{self, Draws, Generator, Stream, key_of};
use crate::numeric::{fast, normal, quantile, tails};
use crate::record::{record, word};
use crate::{check, limits};
use libm::{exp, log, log1p};
use macro_rules_attribute::apply;
use std::cell::OnceCell;
use std::rc::Rc;

/// A smaller deviation, as a share of the mean, is taken as none.
const LEAST_SPREAD: f64 = 1e-6;
/// A simulated time is kept above this share of the mean, so that it has a logarithm.
const SHORTEST_TIME: f64 = 1e-90;

#[apply(word)]
pub enum RepairModel {
    #[default]
    Gamma,
    Lognormal,
    Exponential,
}

/// `times`; or `count`, `mean` and `sd`; or a `mean` alone, taken as certain. In the same unit as the failure data.
#[apply(record)]
pub struct RepairData {
    pub model: Option<RepairModel>,
    pub times: Option<Vec<f64>>,
    pub count: Option<f64>,
    pub mean: Option<f64>,
    /// The sample standard deviation, with divisor `count` − 1.
    pub sd: Option<f64>,
}

/// A distribution of repair times.
#[derive(Clone, Copy, Debug)]
pub enum RepairDistribution {
    Gamma { shape: f64, mean: f64 },
    Lognormal { mu: f64, sigma: f64 },
}

impl RepairDistribution {
    pub fn from_moments(model: RepairModel, mean: f64, sd: f64) -> Self {
        let relative_variance = (sd / mean) * (sd / mean);
        match model {
            RepairModel::Exponential => Self::Gamma { shape: 1.0, mean },
            RepairModel::Gamma => Self::Gamma { shape: 1.0 / relative_variance, mean },
            RepairModel::Lognormal => {
                let variance = log1p(relative_variance);
                Self::Lognormal { mu: log(mean) - 0.5 * variance, sigma: variance.sqrt() }
            }
        }
    }

    /// The share of repairs that take longer than e^`ln_time`.
    pub fn share_above(self, ln_time: f64) -> f64 {
        match self {
            Self::Gamma { shape, mean } => tails::gamma_at_log_ratio(shape, ln_time - log(mean)).upper(),
            Self::Lognormal { mu, sigma } => normal::cdf((mu - ln_time) / sigma),
        }
    }

    pub fn draw(self, generator: &mut Generator) -> f64 {
        match self {
            Self::Gamma { shape, mean } => (random::gamma(generator, shape) * mean / shape).max(SHORTEST_TIME * mean),
            Self::Lognormal { mu, sigma } => exp(mu + sigma * random::normal(generator)),
        }
    }
}

/// No mean repair time is drawn above this multiple of the sample's, so that sums of draws stay finite.
pub const LARGEST_RATIO: f64 = 1e100;

#[derive(Debug)]
pub struct Repair {
    pub model: RepairModel,
    /// Infinite for a mean that is taken as certain.
    pub count: f64,
    pub mean: f64,
    pub sd: f64,
    /// The mean and standard deviation of ln(time / mean); `None` when only a summary was given.
    logs: Option<(f64, f64)>,
    /// The gamma's log shape, or the lognormal's log of the true mean over the sample's, by normal score.
    table: OnceCell<Result<ScoreTable>>,
}

impl Repair {
    pub fn new(data: &RepairData) -> Result<Self> {
        let model = data.model.unwrap_or_default();
        let too_few = |field| {
            Error::new(
                "too-few-repairs",
                field,
                "At least two repair times are needed to judge their spread. Add more.",
            )
        };
        if let Some(times) = &data.times {
            if data.count.or(data.mean).or(data.sd).is_some() {
                return Err(Error::new(
                    "conflict",
                    "times",
                    "Give either `times` or `count`, `mean` and `sd`, not both.",
                ));
            } else if times.len() > limits::ROWS {
                return Err(Error::new(
                    "limit",
                    "times",
                    "There are more than 1,000,000 repair times. Give their summary.",
                ));
            }
            for (index, &time) in times.iter().enumerate() {
                check::positive(time, "time").map_err(|error| Error { path: format!("times[{index}]"), ..error })?;
            }
            return if times.len() < 2 { Err(too_few("times")) } else { Ok(Self::from_times(model, times)) };
        }
        if let (None, Some(mean), None) = (data.count, data.mean, data.sd) {
            let mean = check::positive(mean, "mean")?;
            return Ok(Self { model, count: f64::INFINITY, mean, sd: mean, logs: None, table: OnceCell::new() });
        }
        let remedy = "Give the repair `times`, or their `count`, `mean` and `sd`.";
        let count = check::count(check::required(data.count, "count", remedy)?, "count", 0.0)?;
        let mean = check::positive(check::required(data.mean, "mean", remedy)?, "mean")?;
        let sd = data.sd.or((model == RepairModel::Exponential).then_some(mean));
        let sd = check::non_negative(check::required(sd, "sd", remedy)?, "sd")?;
        if count < 2.0 {
            Err(too_few("count"))
        } else {
            Ok(Self { model, count, mean, sd, logs: None, table: OnceCell::new() })
        }
    }

    pub fn from_times(model: RepairModel, times: &[f64]) -> Self {
        let (mean, sd) = mean_and_sd(times);
        let logs = mean_and_sd(&times.iter().map(|time| log(time / mean)).collect::<Vec<_>>());
        Self { model, count: times.len() as f64, mean, sd, logs: Some(logs), table: OnceCell::new() }
    }

    pub fn is_known(&self) -> bool {
        self.count == f64::INFINITY
    }

    /// Whether the model's statistics had to be inferred from a mean and standard deviation.
    pub fn is_approximate(&self) -> bool {
        self.logs.is_none() && self.model != RepairModel::Exponential && !self.is_known()
    }

    fn log_statistics(&self) -> (f64, f64) {
        self.logs.unwrap_or_else(|| match RepairDistribution::from_moments(self.model, 1.0, self.sd / self.mean) {
            RepairDistribution::Lognormal { mu, sigma } => (mu, sigma),
            RepairDistribution::Gamma { shape, .. } => (-gamma::expected_log_gap(shape, self.count), 0.0),
        })
    }

    fn table(&self) -> Result<&ScoreTable> {
        let build = || {
            if self.sd < LEAST_SPREAD * self.mean {
                let message =
                    "The repair times are all equal, so they show no spread. Add times, or use the exponential model.";
                return Err(Error::new("too-few-repairs", "", message));
            }
            let (mean, sd) = self.log_statistics();
            let table = if self.model == RepairModel::Gamma {
                gamma::ln_shapes(self.count, -mean)
            } else {
                land::table(self.count, mean, sd)
            };
            table.ok_or_else(|| Error::not_converged("the distribution of the mean repair time"))
        };
        self.table.get_or_init(build).as_ref().map_err(Error::clone)
    }

    /// Makes the tables that drawing needs, or says why they cannot be made.
    pub fn prepare(&self) -> Result<()> {
        if self.model == RepairModel::Exponential || self.is_known() { Ok(()) } else { self.table().map(|_| ()) }
    }

    /// The fitted distribution.
    pub fn distribution(&self) -> RepairDistribution {
        match (self.model, self.log_statistics()) {
            (RepairModel::Lognormal, (mean, sigma)) => {
                RepairDistribution::Lognormal { mu: log(self.mean) + mean, sigma }
            }
            _ => RepairDistribution::from_moments(self.model, self.mean, self.sd),
        }
    }

    /// Draws of the true mean.
    pub fn draw_means(&self, stream: Stream) -> Result<Draws> {
        let stream = stream.named(key_of("repair"));
        if self.is_known() {
            return Ok(Rc::new(vec![self.mean; stream.len]));
        } else if self.model == RepairModel::Lognormal {
            let table = self.table()?;
            let mean = |&score: &f64| self.mean * fast::exp(table.at(score)).min(LARGEST_RATIO);
            return Ok(Rc::new(stream.normals(0).iter().map(mean).collect()));
        }
        Ok(Rc::new(self.draw_gammas(stream)?.into_iter().map(|(_, mean)| mean).collect()))
    }

    /// Shapes and means. Given its shape k, a gamma's mean is the sample's times nk/Gamma(nk).
    fn draw_gammas(&self, stream: Stream) -> Result<Vec<(f64, f64)>> {
        let with = |shape: f64, draw: f64| (shape, self.mean * (self.count * shape / draw).min(LARGEST_RATIO));
        if self.model == RepairModel::Exponential {
            return Ok(stream.gammas(self.count).iter().map(|&draw| with(1.0, draw)).collect());
        }
        let (table, mut generator) = (self.table()?, stream.generator());
        let shapes: Vec<f64> = stream.normals(0).iter().map(|&score| fast::exp(table.at(score))).collect();
        Ok(shapes.into_iter().map(|shape| with(shape, random::gamma(&mut generator, self.count * shape))).collect())
    }

    /// Draws of the whole distribution, for percentiles.
    pub fn draw_distributions(&self, stream: Stream) -> Result<Vec<RepairDistribution>> {
        let stream = stream.named(key_of("repair"));
        if self.is_known() {
            let message = "A mean alone gives no percentile. Enter the repair times, or choose the exponential model.";
            return match self.model {
                RepairModel::Exponential => Ok(vec![self.distribution(); stream.len]),
                _ => Err(Error::new("too-few-repairs", "", message)),
            };
        }
        let RepairDistribution::Lognormal { mu, sigma } = self.distribution() else {
            return Ok(self
                .draw_gammas(stream)?
                .into_iter()
                .map(|(shape, mean)| RepairDistribution::Gamma { shape, mean })
                .collect());
        };
        let half_degrees = 0.5 * (self.count - 1.0);
        let distribution = |(score, gamma): (&f64, &f64)| {
            let sigma = sigma * (half_degrees / gamma).sqrt();
            RepairDistribution::Lognormal { mu: mu + score * sigma / self.count.sqrt(), sigma }
        };
        Ok(stream.normals(1).iter().zip(stream.gammas(half_degrees).iter()).map(distribution).collect())
    }

    /// The exact upper bound on the mean, where the model has one.
    pub fn exact_upper(&self, confidence: f64) -> Result<Option<f64>> {
        if self.is_known() {
            return Ok(Some(self.mean));
        }
        let ratio =
            match (self.model, self.log_statistics()) {
                (RepairModel::Gamma, _) => return Ok(None),
                (RepairModel::Exponential, _) => self.count / quantile::gamma(self.count, 1.0 - confidence)?,
                (RepairModel::Lognormal, (mean, sd)) => exp(land::bound(self.count, mean, sd, confidence)
                    .ok_or_else(|| Error::not_converged("Land's bound"))?),
            };
        Ok(Some(self.mean * ratio.min(LARGEST_RATIO)))
    }
}
