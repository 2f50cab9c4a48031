//! A coverage check of reliability, MTTR or availability.

use super::convert::moved;
use super::design::Design;
use crate::analysis::coverage::{Bin, Block, Level, Verdict};
use crate::analysis::maintainability::Repairs;
use crate::current;
use crate::error::Result;
use crate::methods::Correction;
use crate::record::{record, word};
use macro_rules_attribute::apply;
use std::collections::BTreeMap;

#[apply(word)]
pub enum Quantity {
    #[default]
    Reliability,
    Mttr,
    Availability,
}

#[apply(record)]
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
}

/// The fields from `confidence` to `verdict` repeat the first of `levels`.
#[apply(record)]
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
}

impl From<Quantity> for current::Quantity {
    fn from(quantity: Quantity) -> Self {
        match quantity {
            Quantity::Reliability => Self::Reliability,
            Quantity::Mttr => Self::Mttr,
            Quantity::Availability => Self::Availability,
        }
    }
}

impl From<&CoverageOptions> for current::CoverageOptions {
    fn from(options: &CoverageOptions) -> Self {
        moved! {
            options.clone(), CoverageOptions {
                method, correction, confidence, levels, two_sided, replications, draws, seed, exact, repairs, hazard_factor,
            } with { quantity } => Self { quantity: quantity.map(Into::into), search: None }
        }
    }
}

/// Frozen options can ask only for a quantity that the frozen result can name.
fn frozen(result: current::Coverage) -> Coverage {
    let named = [Quantity::Mttr, Quantity::Availability].into_iter().find(|&named| result.quantity == named.into());
    moved! {
        result, current::Coverage {
            true_reliability, true_value, confidence, coverage, interval, mean_bound, sd_bound, percentiles, verdict,
            levels, histogram, refused, refusal, method, exact, replications, draws, seed,
        } with { quantity: _, worst: _ } => Coverage { quantity: named.unwrap_or_default() }
    }
}

/// A coverage check, ready to run in whole or in blocks. See [`current::CoverageCheck`].
pub struct CoverageCheck(current::CoverageCheck);

impl CoverageCheck {
    pub fn new(design: &Design, options: &CoverageOptions) -> Result<Self> {
        current::CoverageCheck::new(&design.current()?, &options.into()).map(Self)
    }

    pub fn blocks(&self) -> usize {
        self.0.blocks()
    }

    pub fn block(&self, index: usize) -> Block {
        self.0.block(index)
    }

    /// Sums up any set of blocks, in any order.
    pub fn summary(&self, blocks: Vec<Block>) -> Result<Coverage> {
        self.0.summary(blocks).map(frozen)
    }
}

/// How often a method's bound is right on `design`. See [`current::coverage`].
pub fn coverage(design: &Design, options: &CoverageOptions, progress: &mut dyn FnMut(f64)) -> Result<Coverage> {
    current::coverage(&design.current()?, &options.into(), progress).map(frozen)
}
