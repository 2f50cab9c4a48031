//! r failures in a total time T, at a constant rate.

mod data;
mod design;
mod evidence;

pub use data::ExposureData;
pub use design::ExposureDesign;
