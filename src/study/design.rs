//! A planned test with an assumed truth, as it is stored and exchanged.

use super::block_tests::BlockTestDesign;
use super::format::Mission;
use crate::error::Result;
use crate::evidence::Known;
use crate::evidence::repair::RepairModel;
use crate::kinds::{Data, TestDesign};
use crate::life::hazard;
use crate::record::record;
use macro_rules_attribute::apply;
use std::collections::BTreeMap;

/// A reliability closer to 1 than this would lose too many digits, so the unreliability is written.
const SMALL_CHANCE: f64 = 1e-6;

/// A system, how each component will be tested, and what is assumed to be true.
#[apply(record)]
#[non_exhaustive]
pub struct Design {
    pub name: Option<String>,
    /// The mission time is 1 if absent.
    pub mission: Option<Mission>,
    pub system: Option<String>,
    pub components: Vec<DesignComponent>,
    /// Pass/fail tests of named blocks, and of the whole system.
    pub tests: Option<Vec<BlockTestDesign>>,
    /// Reference figures that a stored design may carry. They are not read.
    pub true_reliability: Option<f64>,
    pub worst_cut: Option<BTreeMap<String, BTreeMap<String, f64>>>,
    pub lindstrom_madden: Option<BTreeMap<String, BTreeMap<String, f64>>>,
}

// Not a `record`: the keys that are not its own go to `test`, which refuses those that it does not know.
#[serde_with::skip_serializing_none]
#[derive(Clone, Debug, Default, PartialEq, serde::Serialize, serde::Deserialize)]
#[cfg_attr(feature = "schema", derive(ts_rs::TS, schemars::JsonSchema))]
#[cfg_attr(feature = "schema", ts(optional_fields), schemars(deny_unknown_fields))]
#[non_exhaustive]
pub struct DesignComponent {
    pub name: String,
    #[serde(flatten)]
    #[cfg_attr(feature = "schema", schemars(with = "crate::kinds::AnyTestDesign"))]
    pub test: TestDesign,
    /// The true reliability at the mission time. `unreliability` or a constant `rate` may stand in its place.
    pub reliability: Option<f64>,
    pub unreliability: Option<f64>,
    pub rate: Option<f64>,
    pub repair: Option<RepairDesign>,
    /// Planning: the cost of one trial, one unit of time, or one unit on test; 1 if absent.
    pub cost: Option<f64>,
    /// Planning: limits on the new trials, time or units.
    #[serde(alias = "min")]
    pub minimum: Option<f64>,
    #[serde(alias = "max")]
    pub maximum: Option<f64>,
    /// Planning: evidence already in hand.
    pub data: Option<Data>,
}

/// How many repairs will be timed, and their true distribution. Give `sd`, or a gamma's `shape`.
#[apply(record)]
pub struct RepairDesign {
    pub model: Option<RepairModel>,
    pub count: f64,
    pub mean: f64,
    pub sd: Option<f64>,
    pub shape: Option<f64>,
}

impl DesignComponent {
    pub(crate) fn truth(&self) -> Result<Known> {
        Known::new(self.reliability, self.unreliability, self.rate)
    }

    /// The same with another truth at the mission `time`, in the same form where that keeps its digits.
    pub(crate) fn with_unreliability(&self, chance: f64, time: f64) -> Self {
        let blank = Self { reliability: None, unreliability: None, rate: None, ..self.clone() };
        if self.rate.is_some() {
            Self { rate: Some(hazard(chance) / time), ..blank }
        } else if self.reliability.is_some() && chance >= SMALL_CHANCE {
            Self { reliability: Some(1.0 - chance), ..blank }
        } else {
            Self { unreliability: Some(chance), ..blank }
        }
    }
}

impl Design {
    /// The same tests, with the true cumulative hazard of each tested component multiplied by `factor`.
    pub(crate) fn with_hazard_times(&self, factor: f64) -> Self {
        let mut design = self.clone();
        for part in design.components.iter_mut().filter(|part| part.test.of_kind().is_tested()) {
            part.reliability = part.reliability.map(|reliability| libm::pow(reliability, factor));
            part.unreliability = part.unreliability.map(|chance| -libm::expm1(factor * libm::log1p(-chance)));
            part.rate = part.rate.map(|rate| rate * factor);
        }
        design
    }
}
