//! What both calls take.

use crate::error::{Error, Result};
use crate::evidence::paper::MOST_SAMPLES;
use crate::life::Row;
use crate::record::record;
use crate::study::Component;
use macro_rules_attribute::apply;

#[apply(record)]
#[non_exhaustive]
pub struct SamplesOptions {
    /// Of the two-sided intervals; 0.9 if absent.
    pub confidence: Option<f64>,
    /// The mission time.
    pub time: Option<f64>,
    pub seed: Option<f64>,
}

/// Places an error in the data of one of the samples.
pub(super) fn in_sample(index: usize, sample: &Component) -> impl Fn(Error) -> Error {
    move |error| {
        let error = error.under("data").in_component(index, &sample.name);
        Error { path: error.path.replacen("components", "", 1), ..error }
    }
}

pub(super) fn rows_of(samples: &[Component]) -> Result<Vec<&[Row]>> {
    if !(2..=MOST_SAMPLES).contains(&samples.len()) {
        let message =
            format!("This takes 2 to {MOST_SAMPLES} samples, and was given {}. Choose that many.", samples.len());
        return Err(Error::new("out-of-range", "", message));
    }
    let unsuited = || Error::new("not-applicable", "kind", "It is not plain life data. Choose components that are.");
    samples
        .iter()
        .enumerate()
        .map(|(index, sample)| sample.data.of_kind().rows().ok_or_else(unsuited).map_err(in_sample(index, sample)))
        .collect()
}
