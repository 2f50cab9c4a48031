//! The options and the result of `coverage`.

use crate::error::Error;
use crate::measures::repair::Repairs;
use crate::methods::Correction;
use crate::record::{record, word};
use crate::study::Design;
use macro_rules_attribute::apply;
use std::collections::BTreeMap;

#[apply(word)]
#[non_exhaustive]
pub enum Quantity {
    #[default]
    Reliability,
    Mttr,
    Availability,
    MeanLife,
}

#[apply(record)]
#[non_exhaustive]
pub struct CoverageOptions {
    pub method: Option<String>,
    pub correction: Option<Correction>,
    /// 0.9 if absent.
    pub confidence: Option<f64>,
    /// Further levels to check in the same run.
    pub levels: Option<Vec<f64>>,
    /// Also check two-sided intervals at every level.
    pub two_sided: Option<bool>,
    /// 2,000 if absent.
    pub replications: Option<f64>,
    /// For each bound; 2,000 if absent.
    pub draws: Option<f64>,
    pub seed: Option<f64>,
    /// `false` simulates even where the outcomes are few enough to list.
    pub exact: Option<bool>,
    /// `reliability` if absent, or `mttr` for the method `logan`.
    pub quantity: Option<Quantity>,
    /// Which repairs count towards the MTTR.
    pub repairs: Option<Repairs>,
    /// Multiplies the true cumulative hazard of every tested component, for a sweep over true reliability.
    pub hazard_factor: Option<f64>,
    /// Also search the truths that the data leaves plausible for the lowest coverage. It takes about 15 times as long.
    pub search: Option<bool>,
}

/// The replications of one block.
#[apply(record)]
pub struct Block {
    pub index: usize,
    /// For each answered replication: its weight, then for each level the one-sided limit, and the two ends of the
    /// interval if asked for. Limits are on unreliability, unavailability, repair time or 1 / mean life.
    pub answers: Vec<Vec<f64>>,
    /// The weight of the replications with no answer, and why the first had none.
    pub refused: f64,
    pub refusal: Option<Error>,
}

#[apply(word)]
pub enum Verdict {
    #[default]
    Holds,
    /// Even the top of the interval is more than one point under the promise.
    Optimistic,
    /// Even at the bottom of the interval it is wrong less than a quarter as often as it is allowed to be.
    Wasteful,
}

#[apply(record)]
pub struct Bin {
    pub from: f64,
    pub to: f64,
    pub share: f64,
}

/// The result at one confidence. For a two-sided interval, the figures on the bound describe its cautious end.
#[apply(record)]
pub struct Level {
    pub confidence: f64,
    pub two_sided: bool,
    pub coverage: f64,
    /// A 95% interval for the coverage.
    pub interval: [f64; 2],
    pub mean_bound: f64,
    pub sd_bound: f64,
    /// Of the bound, keyed by percent: "5", "10", … "95".
    pub percentiles: BTreeMap<String, f64>,
    pub verdict: Verdict,
}

/// The fields from `confidence` to `verdict` repeat the first of `levels`.
#[apply(record)]
#[non_exhaustive]
pub struct Coverage {
    pub true_reliability: f64,
    /// The true value of the quantity checked.
    pub true_value: f64,
    pub confidence: f64,
    /// The share of answered replications whose bound was right.
    pub coverage: f64,
    pub interval: [f64; 2],
    pub mean_bound: f64,
    pub sd_bound: f64,
    pub percentiles: BTreeMap<String, f64>,
    pub verdict: Verdict,
    pub levels: Vec<Level>,
    /// Of the one-sided bound at `confidence`. The end bins take in the outermost hundredth.
    pub histogram: Vec<Bin>,
    /// The share of replications with no answer, and why the first had none.
    pub refused: f64,
    pub refusal: Option<String>,
    pub quantity: Quantity,
    pub method: String,
    /// Whether every outcome was listed; `replications` is then their number.
    pub exact: bool,
    pub replications: usize,
    pub draws: usize,
    pub seed: f64,
    /// With the option `search`.
    pub worst: Option<WorstCase>,
}

/// The lowest coverage found of the one-sided bound at the main confidence, measured on replications of its own.
#[apply(record)]
#[non_exhaustive]
pub struct WorstCase {
    pub coverage: f64,
    pub interval: [f64; 2],
    /// The same tests, with the truth under which it occurs.
    pub design: Design,
    pub verdict: Verdict,
    pub true_value: f64,
    pub mean_bound: f64,
    pub refused: f64,
    pub exact: bool,
    pub replications: usize,
    /// A check of `design` with this seed gives these figures again.
    pub seed: f64,
    pub truths_tried: usize,
}
