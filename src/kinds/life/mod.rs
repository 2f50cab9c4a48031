//! Lives with any censoring, under one of seven models. The mathematics is in `crate::life`.

mod confidence;
mod data;
mod design;
mod evidence;
mod sizing;

pub use data::LifeData;
pub use design::{CohortDesign, LifeDesign};

pub(super) use data::{doubled_rows, known_shape};
pub(super) use design::{fitted_truth, written, written_truth};
pub(super) use evidence::{NextSample, fitted, fitted_with_next, of_fit};
