//! Lives with any censoring, under one of seven models. The mathematics is in `crate::life`.

mod confidence;
mod data;
mod design;
mod evidence;
mod sizing;

pub use data::LifeData;
pub use design::{CohortDesign, LifeDesign};

pub(super) use data::known_shape;
pub(super) use design::{fitted_truth, written};
pub(super) use evidence::{NextSample, fitted_with_next};
