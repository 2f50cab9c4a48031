//! Lives at raised stresses, carried to use conditions by a relation. The mathematics is in `crate::life`'s regression.

mod data;
mod design;
mod evidence;
mod report;
mod stress;

pub use data::{AcceleratedData, StressGroup};
pub use design::{AcceleratedDesign, StressGroupDesign};
pub use stress::{Relation, Stress};

pub(crate) use stress::Degrees;
