//! A margin as a study stores it.

use super::evidence::Margin;
use super::measurements::{MeasurementModel, Measurements, NormalSample};
use super::paper::Paper;
use crate::error::{Error, Result, show};
use crate::evidence::Evidence;
use crate::evidence::kind::KindData;
use crate::evidence::report::{EvidenceFigure, EvidenceReport};
use crate::record::record;
use macro_rules_attribute::apply;
use std::rc::Rc;

/// Measurements, which must stay above `lower`, below `upper`, or between both. Give the `values`; or their `count`, `mean`
/// and `sd`.
#[apply(record)]
#[non_exhaustive]
pub struct MarginData {
    pub model: Option<MeasurementModel>,
    pub values: Option<Vec<f64>>,
    pub count: Option<f64>,
    pub mean: Option<f64>,
    pub sd: Option<f64>,
    /// For a lognormal, in place of `mean` and `sd`: those of the natural logarithms.
    pub log_mean: Option<f64>,
    pub log_sd: Option<f64>,
    pub lower: Option<f64>,
    pub upper: Option<f64>,
}

impl MarginData {
    fn measurements(&self) -> Measurements {
        let Self { count, mean, sd, log_mean, log_sd, .. } = *self;
        Measurements { values: self.values.clone(), count, mean, sd, log_mean, log_sd }
    }

    /// The sample, and the lower and upper limits on its scale.
    fn checked(&self) -> Result<(NormalSample, [Option<f64>; 2])> {
        let model = self.model.unwrap_or_default();
        let sample = self.measurements().checked(model)?;
        let position = |limit: Option<f64>, field| limit.map(|limit| model.position(limit, field)).transpose();
        let limits = [position(self.lower, "lower")?, position(self.upper, "upper")?];
        if let Some((lower, upper)) = self.lower.zip(self.upper).filter(|(lower, upper)| lower >= upper) {
            let message = format!(
                "`upper` is {}, which is not above `lower`, {}. Correct one of them.",
                show(upper),
                show(lower)
            );
            return Err(Error::new("out-of-range", "upper", message));
        }
        Ok((sample, limits))
    }

    pub(super) fn margin(&self) -> Result<Margin> {
        let (NormalSample { count, mean, sd }, [lower, upper]) = self.checked()?;
        let mut indices =
            lower.map(|lower| (mean - lower) / sd).into_iter().chain(upper.map(|upper| (upper - mean) / sd));
        let no_limit = || {
            Error::new("missing-value", "lower", "No limit is given. Enter a `lower` limit, an `upper` one, or both.")
        };
        Ok(Margin::new(count, indices.next().ok_or_else(no_limit)?, indices.next()))
    }
}

impl KindData for MarginData {
    fn evidence(&self, _: Option<f64>) -> Result<Rc<dyn Evidence>> {
        Ok(Rc::new(self.margin()?))
    }

    fn report(&self, _: Option<f64>, _: f64) -> Result<EvidenceReport> {
        let (model, (sample, limits), margin) = (self.model.unwrap_or_default(), self.checked()?, self.margin()?);
        let mut paper = Paper::new(model);
        paper.add_sample(
            "Measurements",
            &self.measurements(),
            sample,
            &limits.into_iter().flatten().collect::<Vec<_>>(),
            false,
        );
        for (label, limit) in [("Lower limit", self.lower), ("Upper limit", self.upper)] {
            limit.into_iter().for_each(|limit| paper.add_limit(label, limit));
        }
        let mut figures = sample.figures("", model);
        figures.push(EvidenceFigure::new("Standard deviations to the nearest limit", margin.nearer));
        Ok(EvidenceReport { figures, plots: vec![paper.finish()], ..EvidenceReport::default() })
    }

    fn doubled(&self) -> Option<Result<Rc<dyn Evidence>>> {
        Some(self.margin().map(|margin| Rc::new(Margin { count: 2.0 * margin.count, ..margin }) as _))
    }
}
