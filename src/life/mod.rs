//! Life distributions: the seven models, samples with any censoring, their fits, and draws of whole distributions.

mod censoring;
mod condense;
mod distribution;
mod draws;
mod fit;
mod fitted;
mod grid;
mod hazard;
mod model;
mod profile;
mod sample;
mod spread;
mod standard;
mod weibull;
mod weibull_confidence;

pub use censoring::{CensoringPlan, Cohort, Stopped};
pub use distribution::{Axis, Fit, LifeDistribution};
pub use draws::{LifeConfidence, LifeDraws};
pub use fit::KNOWN_SHAPE;
pub use fitted::FittedLife;
pub use grid::GridConfidence;
pub use hazard::{hazard, unreliability};
pub use model::LifeModel;
pub use profile::Profile;
pub use sample::{Observation, Row, Sample, State};
pub use spread::{HazardSpread, NORMAL_NODES, Tangent};
pub use standard::Standard;
pub use weibull::ln_total;
pub use weibull_confidence::WeibullConfidence;
