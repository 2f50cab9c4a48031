//! Measurements against one or two limits, normal or lognormal. A unit fails if its value lies beyond a limit.

mod data;
mod design;
mod evidence;
mod measurements;
mod paper;
mod tail;

pub use data::MarginData;
pub use design::MarginDesign;
pub use measurements::{MeasurementModel, Measurements};

pub(super) use measurements::NormalSample;
pub(super) use paper::Paper;
pub(super) use tail::{
    NormalTail, extrapolated, index_of_truth, profile_of_index, simulable, spread_factors, stretch_at,
};
