//! The study as it is stored and exchanged.

use super::block_tests::BlockTest;
use super::source::Source;
use crate::error::{Error, Result};
use crate::evidence::repair::RepairData;
use crate::json::from_json;
use crate::kinds::Data;
use crate::record::record;
use macro_rules_attribute::apply;
use serde::Deserialize;

/// The format in which studies are written. Every older one is still read.
pub const FORMAT_VERSION: f64 = 3.0;

/// A system, and what the tests of its components showed.
#[apply(record)]
#[non_exhaustive]
pub struct Study {
    /// The format version, from 1 to 3.
    pub version: Option<f64>,
    pub title: Option<String>,
    /// Free text, such as where the data came from.
    pub notes: Option<String>,
    /// A reliability needs its `time` when some evidence depends on time.
    /// A mean life needs none, and may give only the `unit`.
    pub mission: Option<Mission>,
    /// One-sided; 0.9 if absent.
    pub confidence: Option<f64>,
    /// The reliability to be demonstrated.
    pub goal: Option<f64>,
    /// The longest acceptable mean time to repair.
    pub mttr_goal: Option<f64>,
    pub availability_goal: Option<f64>,
    /// The shortest acceptable mean time to the first system failure.
    pub mean_life_goal: Option<f64>,
    /// In the structure language. If absent, all components are in series.
    pub system: Option<String>,
    pub components: Vec<Component>,
    /// Pass/fail tests of named blocks, and of the whole system.
    pub tests: Option<Vec<BlockTest>>,
    /// The files that its data was imported from.
    pub sources: Option<Vec<Source>>,
    /// Other designs to set beside this one. A call on the study ignores them: pass it an alternative's own `study`.
    pub alternatives: Option<Vec<Alternative>>,
}

/// A whole study under a name. It has no alternatives of its own.
#[apply(record)]
#[non_exhaustive]
pub struct Alternative {
    pub name: String,
    pub study: Study,
}

#[apply(record)]
pub struct Mission {
    pub time: Option<f64>,
    /// A label. Every time in the study is in this one unit.
    pub unit: Option<String>,
}

impl Study {
    pub(crate) fn mission_time(&self) -> Option<f64> {
        self.mission.as_ref()?.time
    }

    pub(crate) fn unit(&self) -> Option<&str> {
        self.mission.as_ref()?.unit.as_deref()
    }
}

#[apply(record)]
#[non_exhaustive]
pub struct Component {
    pub name: String,
    /// It may be left out if a tested block holds the component.
    #[serde(default = "crate::kinds::no_data")]
    pub data: Data,
    pub repair: Option<RepairData>,
    /// Components of two designs are one part if they have the same `id`; or have none, and the same name.
    pub id: Option<u32>,
    /// The form in which the page shows its data, such as "known fit", where the data does not tell. No result depends on it.
    pub entered_as: Option<String>,
}

impl Component {
    pub(crate) fn new(name: String, data: Data) -> Self {
        Self { name, data, ..Self::default() }
    }
}

pub(super) fn check_version(version: Option<f64>) -> Result<()> {
    match version {
        None | Some(1.0 | 2.0 | FORMAT_VERSION) => Ok(()),
        Some(newer) if newer > FORMAT_VERSION => {
            let message =
                format!("This study has format version {newer}, from a newer Relbound. Open it in the latest release.");
            Err(Error::new("newer-version", "version", message))
        }
        Some(other) => {
            Err(Error::new("out-of-range", "version", format!("There is no format version {other}. Use 1, 2 or 3.")))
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
    let study = check_version(version).and(study)?;
    for (index, alternative) in study.alternatives.iter().flatten().enumerate() {
        check_alternative(&alternative.study).map_err(|error| error.under(&format!("alternatives[{index}].study")))?;
    }
    Ok(study)
}

fn check_alternative(study: &Study) -> Result<()> {
    let message = "An alternative cannot have alternatives of its own. List them all in the outer study.";
    let nested = study.alternatives.as_ref().map(|_| Error::new("conflict", "alternatives", message));
    nested.map_or(check_version(study.version), Err)
}
