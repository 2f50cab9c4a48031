//! The families of life distributions.

use crate::record::word;
use macro_rules_attribute::apply;

#[apply(word)]
pub enum LifeModel {
    #[default]
    Weibull,
    Exponential,
    Lognormal,
    Gamma,
    Normal,
    Logistic,
    Loglogistic,
}

impl LifeModel {
    pub const ALL: [Self; 7] = [
        Self::Weibull,
        Self::Exponential,
        Self::Lognormal,
        Self::Gamma,
        Self::Normal,
        Self::Logistic,
        Self::Loglogistic,
    ];

    /// The stretch along the axis that gives this shape.
    pub(crate) fn sigma_for(self, shape: f64) -> f64 {
        if self == Self::Gamma { (1.0 / shape + 1.0 / (shape * shape)).sqrt() } else { 1.0 / shape }
    }
}
