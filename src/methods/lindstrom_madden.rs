//! The Lindstrom–Madden method: the system as one pass/fail test of the smallest sample's size.

use super::method::{About, Bounds, Detail, Method, Run};
use super::requirements::PassFailSeries;
use crate::error::Result;
use crate::life::{hazard, unreliability};
use crate::numeric::quantile;
use crate::study::Model;

pub struct LindstromMadden;

impl Method for LindstromMadden {
    fn id(&self) -> &'static str {
        "lindstrom-madden"
    }

    fn about(&self) -> About {
        About {
            title: "Lindstrom–Madden",
            summary: "Treats a pass/fail series as one test with the smallest sample size and the system's estimate.",
            source: "Lindstrom and Madden, in Lloyd and Lipow (1962)",
        }
    }

    fn fit<'a>(&self, model: &'a Model, _: &Run) -> Result<Box<dyn Bounds + 'a>> {
        let series = PassFailSeries::new(model)?;
        let trials = series.tests.iter().map(|(_, test)| test.trials).fold(f64::INFINITY, f64::min);
        Ok(Box::new(Smallest {
            test: EquivalentTest { trials, failures: trials * unreliability(series.hazard()) },
            series,
        }))
    }
}

/// A pass/fail test whose counts need not be whole, with Clopper and Pearson's limits.
pub struct EquivalentTest {
    pub trials: f64,
    pub failures: f64,
}

impl EquivalentTest {
    pub fn upper(&self, confidence: f64) -> Result<f64> {
        quantile::beta(self.failures + 1.0, self.trials - self.failures, confidence)
    }

    pub fn lower(&self, confidence: f64) -> Result<f64> {
        quantile::beta(self.failures, self.trials - self.failures + 1.0, 1.0 - confidence)
    }

    pub fn details(&self) -> Vec<Detail> {
        vec![Detail::new("n", self.trials), Detail::new("s", self.trials - self.failures)]
    }
}

struct Smallest {
    series: PassFailSeries,
    test: EquivalentTest,
}

impl Bounds for Smallest {
    fn upper(&mut self, confidence: f64) -> Result<f64> {
        Ok(self.series.with_known(hazard(self.test.upper(confidence)?)))
    }

    fn lower(&mut self, confidence: f64) -> Result<f64> {
        Ok(self.series.with_known(hazard(self.test.lower(confidence)?)))
    }

    fn details(&mut self, _: f64) -> Result<Vec<Detail>> {
        Ok(self.test.details())
    }
}
