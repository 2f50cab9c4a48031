//! Lives with any censoring, under one of seven models. The mathematics is in `crate::life`.

mod confidence;
mod data;
mod design;
mod evidence;
mod sizing;

pub use data::LifeData;
pub use design::{CohortDesign, LifeDesign};
