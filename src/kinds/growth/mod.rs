//! The failure times of a test-and-fix programme under the Crow–AMSAA model, which give the rate reached at its end.

mod data;
mod design;
mod evidence;
mod fit_test;
mod pivot;

pub use data::GrowthData;
pub use design::GrowthDesign;
