//! The study as it is stored and exchanged.

use super::source::Source;
use crate::error::{Error, Result};
use crate::evidence::Stopped;
use crate::evidence::life::{LifeModel, Row};
use crate::evidence::repair::RepairData;
use crate::json::from_json;
use crate::record::{record, word};
use macro_rules_attribute::apply;
use serde::de::Error as _;
use serde::{Deserialize, Deserializer, Serialize};

/// The newest format. It adds `sources`, and a mean repair time with no count. A study with neither is version 1.
pub const VERSION: f64 = 2.0;

/// A system, and what the tests of its components showed.
#[apply(record)]
#[non_exhaustive]
pub struct Study {
    /// The format version, 1 or 2.
    pub version: Option<f64>,
    pub title: Option<String>,
    /// Free text, such as where the data came from.
    pub notes: Option<String>,
    /// Needed when some evidence depends on time.
    pub mission: Option<Mission>,
    /// One-sided; 0.9 if absent.
    pub confidence: Option<f64>,
    /// The reliability to be demonstrated.
    pub goal: Option<f64>,
    /// The longest acceptable mean time to repair.
    pub mttr_goal: Option<f64>,
    pub availability_goal: Option<f64>,
    /// In the structure language. If absent, all components are in series.
    pub system: Option<String>,
    pub components: Vec<Component>,
    /// The files that its data was imported from.
    pub sources: Option<Vec<Source>>,
}

#[apply(record)]
pub struct Mission {
    pub time: f64,
    /// A label. Every time in the study is in this one unit.
    pub unit: Option<String>,
}

#[apply(record)]
pub struct Component {
    pub name: String,
    pub data: Data,
    pub repair: Option<RepairData>,
}

#[apply(word)]
pub enum Kind {
    #[default]
    PassFail,
    Exposure,
    Life,
    Known,
}

/// One component's evidence.
#[serde_with::skip_serializing_none]
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "schema", derive(ts_rs::TS, schemars::JsonSchema))]
#[serde(tag = "kind", rename_all = "kebab-case", deny_unknown_fields)]
pub enum Data {
    /// Each trial is one mission.
    PassFail { trials: f64, failures: f64 },
    /// A total time and a failure count, at a constant rate.
    #[cfg_attr(feature = "schema", ts(optional_fields))]
    Exposure { time: f64, failures: f64, stopped: Option<Stopped> },
    /// Individual lives. `shape` and `location` are taken as known.
    #[cfg_attr(feature = "schema", ts(optional_fields))]
    Life {
        model: Option<LifeModel>,
        shape: Option<f64>,
        location: Option<f64>,
        stopped: Option<Stopped>,
        rows: Vec<Row>,
    },
    /// One value taken as certain. `unreliability` keeps the digits of a very small probability.
    #[cfg_attr(feature = "schema", ts(optional_fields))]
    Known { reliability: Option<f64>, unreliability: Option<f64>, rate: Option<f64> },
}

impl Default for Data {
    fn default() -> Self {
        Self::PassFail { trials: 0.0, failures: 0.0 }
    }
}

/// serde's tagged enums buffer their content, which loses the path of an error and doubles the memory of a long table.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct AnyData {
    kind: Kind,
    trials: Option<f64>,
    failures: Option<f64>,
    time: Option<f64>,
    stopped: Option<Stopped>,
    model: Option<LifeModel>,
    shape: Option<f64>,
    location: Option<f64>,
    rows: Option<Vec<Row>>,
    reliability: Option<f64>,
    unreliability: Option<f64>,
    rate: Option<f64>,
}

impl<'de> Deserialize<'de> for Data {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> std::result::Result<Self, D::Error> {
        let AnyData {
            kind,
            trials,
            failures,
            time,
            stopped,
            model,
            shape,
            location,
            rows,
            reliability,
            unreliability,
            rate,
        } = AnyData::deserialize(deserializer)?;
        let allowed: &'static [&'static str] = match kind {
            Kind::PassFail => &["trials", "failures"],
            Kind::Exposure => &["time", "failures", "stopped"],
            Kind::Life => &["rows", "model", "shape", "location", "stopped"],
            Kind::Known => &["reliability", "unreliability", "rate"],
        };
        let numbers =
            [trials, failures, time, shape, location, reliability, unreliability, rate].map(|value| value.is_some());
        let present = numbers.into_iter().chain([stopped.is_some(), model.is_some(), rows.is_some()]);
        let keys = [
            "trials",
            "failures",
            "time",
            "shape",
            "location",
            "reliability",
            "unreliability",
            "rate",
            "stopped",
            "model",
            "rows",
        ];
        if let Some((key, _)) =
            keys.into_iter().zip(present).find(|(key, is_present)| *is_present && !allowed.contains(key))
        {
            return Err(D::Error::unknown_field(key, allowed));
        }
        let need = |value: Option<f64>, key| value.ok_or_else(|| D::Error::missing_field(key));
        Ok(match kind {
            Kind::PassFail => Self::PassFail { trials: need(trials, "trials")?, failures: need(failures, "failures")? },
            Kind::Exposure => {
                Self::Exposure { time: need(time, "time")?, failures: need(failures, "failures")?, stopped }
            }
            Kind::Life => Self::Life {
                model,
                shape,
                location,
                stopped,
                rows: rows.ok_or_else(|| D::Error::missing_field("rows"))?,
            },
            Kind::Known => Self::Known { reliability, unreliability, rate },
        })
    }
}

pub(super) fn check_version(version: Option<f64>) -> Result<()> {
    match version {
        None | Some(1.0 | VERSION) => Ok(()),
        Some(newer) if newer > VERSION => {
            let message =
                format!("This study has format version {newer}, from a newer Relbound. Open it in the latest release.");
            Err(Error::new("newer-version", "version", message))
        }
        Some(other) => {
            Err(Error::new("out-of-range", "version", format!("There is no format version {other}. Use 1 or 2.")))
        }
    }
}

/// Reads a study's JSON. A newer version is reported as such, even where its keys are unknown here.
pub fn read_study(text: &str) -> Result<Study> {
    #[derive(Deserialize)]
    struct Versioned {
        version: Option<f64>,
    }
    let study = from_json::<Study>(text);
    let version = study
        .as_ref()
        .map_or_else(|_| from_json::<Versioned>(text).ok().and_then(|read| read.version), |study| study.version);
    check_version(version).and(study)
}
