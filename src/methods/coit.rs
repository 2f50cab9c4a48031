//! Coit's lognormal approximation to the estimate of a series system.

use super::method::{About, Bounds, Detail, Method, Run};
use super::requirements::{PassFailSeries, ignores_unfailed, require_spread};
use crate::error::{Result, Warning};
use crate::numeric::normal;
use crate::study::Model;
use libm::{exp, expm1, log1p};

pub struct Coit;

impl Method for Coit {
    fn id(&self) -> &'static str {
        "coit"
    }

    fn about(&self) -> About {
        About {
            title: "Coit",
            summary: "Treats the estimate of a pass/fail series as lognormal, with its exact variance.",
            source: "Coit (1997)",
        }
    }

    fn fit<'a>(&self, model: &'a Model, _: &Run) -> Result<Box<dyn Bounds + 'a>> {
        let series = PassFailSeries::new(model)?;
        // ln(1 + v/R̂²), term by term.
        let variance: f64 =
            series.tests.iter().map(|(_, test)| log1p(test.share_failed() / (test.trials - test.failures))).sum();
        require_spread(if variance.is_finite() { variance } else { 0.0 })?;
        Ok(Box::new(Lognormal { model, series, variance }))
    }
}

struct Lognormal<'a> {
    model: &'a Model,
    series: PassFailSeries,
    variance: f64,
}

impl Bounds for Lognormal<'_> {
    fn upper(&mut self, confidence: f64) -> Result<f64> {
        let hazard = self.series.hazard() - 0.5 * self.variance + normal::quantile(confidence) * self.variance.sqrt();
        Ok(self.series.with_known(hazard.max(0.0)))
    }

    fn details(&mut self, confidence: f64) -> Result<Vec<Detail>> {
        let estimate = exp(-self.series.hazard());
        Ok(vec![
            Detail::new("R̂", estimate),
            Detail::new("v", estimate * estimate * expm1(self.variance)),
            Detail::new("σ²", self.variance),
            Detail::new("z", normal::quantile(confidence)),
        ])
    }

    fn warnings(&mut self, _: f64) -> Result<Vec<Warning>> {
        Ok(ignores_unfailed(self.model))
    }
}
