//! Evidence of the first four kinds.

use super::convert::{moved, pointing_to, too_new};
use super::results::LifeReport;
use crate::current::{self, ExposureData, KnownData, LifeData, PassFailData};
use crate::error::{Error, Result};
use crate::evidence::repair::RepairData;
use crate::life::{LifeModel, Row, Stopped};
use crate::record::{record, word};
use macro_rules_attribute::apply;
use serde::de::Error as _;
use serde::{Deserialize, Deserializer, Serialize};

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

impl<'de> Deserialize<'de> for Data {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> std::result::Result<Self, D::Error> {
        frozen_data(current::Data::deserialize(deserializer)?, "Data").map_err(D::Error::custom)
    }
}

impl From<Data> for current::Data {
    fn from(data: Data) -> Self {
        match data {
            Data::PassFail { trials, failures } => Self::PassFail(PassFailData { trials, failures }),
            Data::Exposure { time, failures, stopped } => Self::Exposure(ExposureData { time, failures, stopped }),
            Data::Life { model, shape, location, stopped, rows } => {
                Self::Life(LifeData { model, shape, location, stopped, rows })
            }
            Data::Known { reliability, unreliability, rate } => {
                Self::Known(KnownData { reliability, unreliability, rate })
            }
        }
    }
}

pub(super) fn frozen_data(data: current::Data, call: &str) -> Result<Data> {
    use current::Data::{Exposure, Known, Life, PassFail};
    Ok(match data {
        PassFail(PassFailData { trials, failures }) => Data::PassFail { trials, failures },
        Exposure(ExposureData { time, failures, stopped }) => Data::Exposure { time, failures, stopped },
        Life(LifeData { model, shape, location, stopped, rows }) => {
            Data::Life { model, shape, location, stopped, rows }
        }
        Known(KnownData { reliability, unreliability, rate }) => Data::Known { reliability, unreliability, rate },
        current::Data::Untested(_) => {
            return Err(pointing_to(
                call,
                Error::new("missing-value", "data", "`data` is missing. Enter a value for it."),
            ));
        }
        _ => return Err(too_new(call, "data.kind", "this kind of evidence", "Data")),
    })
}

impl From<Component> for current::Component {
    fn from(component: Component) -> Self {
        moved!(component, Component { name, repair } with { data } => Self { data: data.into(), ..Self::default() })
    }
}

pub(super) fn frozen_components(components: Vec<current::Component>, call: &str) -> Result<Vec<Component>> {
    let frozen = |(index, current::Component { name, data, repair, .. })| {
        let data = frozen_data(data, call).map_err(|error| error.in_component(index, &name))?;
        Ok(Component { name, data, repair })
    };
    components.into_iter().enumerate().map(frozen).collect()
}

#[apply(record)]
pub struct LifeOptions {
    /// Of the two-sided intervals and band; 0.9 if absent.
    pub confidence: Option<f64>,
    /// The mission time, for each model's reliability and the warning about extrapolation.
    pub time: Option<f64>,
    pub seed: Option<f64>,
}

/// Fits one component's life data. See [`current::fit_life`].
pub fn fit_life(data: &Data, options: &LifeOptions) -> Result<LifeReport> {
    let options = moved!(*options, LifeOptions { confidence, time, seed } => current::LifeOptions { method: None });
    current::fit_life(&data.clone().into(), &options).map(Into::into)
}
