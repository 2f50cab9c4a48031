//! Several tests of one component under one model, each with a known acceleration factor.
//!
//! Each test's times are multiplied by its factor, and all are then one sample.

mod agreement;
mod data;
mod design;
mod next_failure;
mod pool;
mod results;

pub use data::{CombinedData, CombinedTest, TestData};
pub use design::{CombinedDesign, CombinedTestDesign};
