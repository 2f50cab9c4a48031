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

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Weibull => "Weibull",
            Self::Exponential => "Exponential",
            Self::Lognormal => "Lognormal",
            Self::Gamma => "Gamma",
            Self::Normal => "Normal",
            Self::Logistic => "Logistic",
            Self::Loglogistic => "Loglogistic",
        }
    }

    /// Of the two parameters that engineers quote.
    pub(crate) fn parameter_names(self) -> [&'static str; 2] {
        match self {
            Self::Weibull => ["Scale η", "Shape β"],
            Self::Exponential => ["Scale θ", ""],
            Self::Loglogistic => ["Scale α", "Shape β"],
            Self::Gamma => ["Scale θ", "Shape k"],
            Self::Lognormal => ["Log mean μ", "Log standard deviation σ"],
            Self::Normal => ["Mean μ", "Standard deviation σ"],
            Self::Logistic => ["Location μ", "Scale σ"],
        }
    }

    /// The shape that a fit need not estimate: the one `stated`, or the exponential's.
    pub(crate) fn fixed_shape(self, stated: Option<f64>) -> Option<f64> {
        stated.or((self == Self::Exponential).then_some(1.0))
    }

    /// The stretch along the axis that gives this shape.
    pub(crate) fn sigma_for(self, shape: f64) -> f64 {
        if self == Self::Gamma { (1.0 / shape + 1.0 / (shape * shape)).sqrt() } else { 1.0 / shape }
    }
}
