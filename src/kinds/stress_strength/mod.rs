//! A sample of stresses and one of strengths, both normal or both lognormal. A unit fails if its stress is the greater.

mod data;
mod design;
mod evidence;

pub use data::StressStrengthData;
pub use design::StressStrengthDesign;
