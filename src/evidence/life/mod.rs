//! Lives with any censoring, under one of seven models.

mod condense;
mod fit;
mod grid;
mod law;
mod plan;
mod profile;
mod sample;
mod standard;
mod weibull;

pub use law::{Axis, LifeDistribution, LifeModel};
pub use plan::{CensoringPlan, Cohort};
pub use profile::Profile;
pub use sample::{Observation, Row, Sample, State};

use super::exposure::check_stop;
use super::known::Certain;
use super::{ConfidenceDistribution, Evidence, Exposure, Fit, Stopped};
use crate::error::{Error, Result};
use crate::numeric::random::Stream;
use fit::LikelihoodMaximum;
use grid::Grid;
use std::cell::OnceCell;
use std::rc::Rc;
use weibull::ShapeTable;

/// A sample with its maximum-likelihood fit.
#[derive(Debug)]
pub struct Life {
    pub sample: Sample,
    pub stopped: Stopped,
    /// Present when the shape is known, which leaves one parameter.
    pub known_shape: Option<f64>,
    peak: LikelihoodMaximum,
    uncertainty: OnceCell<Result<Uncertainty>>,
}

/// The joint confidence distribution of the parameters.
#[derive(Clone, Debug)]
enum Uncertainty {
    Weibull(Rc<ShapeTable>),
    Grid(Rc<Grid>),
}

/// Fits a sample. With a known shape and no inspection data, it reduces to an exposure.
pub fn evidence(sample: Sample, known_shape: Option<f64>, stopped: Option<Stopped>) -> Result<Evidence> {
    let known_shape = known_shape.or((sample.model == LifeModel::Exponential).then_some(1.0));
    let usual = if sample.failures == sample.units { Stopped::Failure } else { Stopped::Time };
    let stopped = check_stop(stopped.unwrap_or(usual), sample.failures)?;
    Ok(match known_shape {
        Some(shape) if sample.is_right_censored() => Evidence::Exposure(Exposure {
            failures: sample.failures,
            ln_total: weibull::ln_total(&sample, shape) + shape * sample.centre,
            shape,
            location: sample.axis.location,
            stopped,
            sample: Some(Rc::new(sample)),
        }),
        _ => {
            let peak = fit::fit(&sample, known_shape)?;
            Evidence::Life(Rc::new(Life { sample, stopped, known_shape, peak, uncertainty: OnceCell::new() }))
        }
    })
}

impl Life {
    pub fn law(&self) -> LifeDistribution {
        self.sample.law(self.peak.intercept, self.peak.ln_scale)
    }

    pub fn fit(&self) -> Fit {
        Fit { log_likelihood: Some(self.peak.ln_likelihood + self.sample.ln_jacobian()), ..self.law().parameters() }
    }

    /// The covariance of functions of the law, from the observed information.
    pub fn covariance_of<const N: usize>(&self, f: impl Fn(&LifeDistribution) -> [f64; N]) -> Result<[[f64; N]; N]> {
        fit::covariance_of(self, f)
    }

    pub fn variance_of(&self, f: impl Fn(&LifeDistribution) -> f64) -> Result<f64> {
        Ok(self.covariance_of(|law| [f(law)])?[0][0])
    }

    fn uncertainty(&self) -> Result<Uncertainty> {
        let build = || {
            if self.known_shape.is_none() && self.sample.failures < 2.0 {
                let message = format!("One failure is too few to bound both shape and scale. {}", fit::KNOWN_SHAPE);
                Err(Error::new("too-few-failures", "rows", message))
            } else if self.known_shape.is_none() && self.sample.has_closed_form() {
                Ok(Uncertainty::Weibull(Rc::new(ShapeTable::new(self)?)))
            } else {
                Ok(Uncertainty::Grid(Rc::new(Grid::new(self)?)))
            }
        };
        self.uncertainty.get_or_init(build).clone()
    }

    pub fn confidence(self: &Rc<Self>, time: f64) -> Result<Box<dyn ConfidenceDistribution>> {
        let uncertainty = self.uncertainty()?;
        let Some(point) = self.sample.point(time) else { return Ok(Box::new(Certain(0.0))) };
        Ok(match uncertainty {
            Uncertainty::Weibull(table) => Box::new(weibull::WeibullAt::new(self.clone(), table, point)),
            Uncertainty::Grid(grid) => Box::new(grid::GridAt { life: self.clone(), grid, point }),
        })
    }

    /// Whole life distributions drawn from the confidence distribution.
    pub fn draw_laws(&self, source: Stream, extra: bool) -> Result<Vec<LifeDistribution>> {
        let law = |(intercept, ln_scale)| self.sample.law(intercept, ln_scale);
        Ok(match self.uncertainty()? {
            Uncertainty::Weibull(table) => {
                table.parameters(source, self.sample.failures + f64::from(extra)).map(law).collect()
            }
            Uncertainty::Grid(grid) => grid.parameters(source, extra).map(law).collect(),
        })
    }

    /// Whether inspection data leaves the spread so open that the usual confidence density does not integrate.
    pub fn spread_is_open(&self) -> bool {
        self.known_shape.is_none() && self.sample.located_failures() < 2.0
    }

    /// The estimated unreliability at `point`, with or without one more failure.
    fn typical(&self, point: f64, extra: bool) -> f64 {
        let standard = self.law().standard;
        let hazard = -standard.ln_above(self.peak.intercept + point * libm::exp(-self.peak.ln_scale));
        super::unreliability(hazard * (1.0 + f64::from(extra) / self.sample.failures))
    }
}
