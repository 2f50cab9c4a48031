//! What kind of statement a result is.

use crate::record::word;
use crate::study::Model;
use macro_rules_attribute::apply;

/// What stands behind a bound's confidence.
#[apply(word)]
#[non_exhaustive]
pub enum Basis {
    /// The confidence is not proved for this study. A coverage check measures it.
    #[default]
    Approximate,
    /// The confidence is proved, given the model and apart from any simulation error.
    Exact,
    /// Every value is known, so the result follows from them and has no confidence.
    Prediction,
}

impl Basis {
    pub(crate) fn of(model: &Model, is_exact: bool) -> Self {
        match (model.tested().next(), is_exact) {
            (None, _) if model.tests.is_none() => Self::Prediction,
            (_, true) => Self::Exact,
            (_, false) => Self::Approximate,
        }
    }
}
