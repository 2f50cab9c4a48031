//! Confidence bounds on a system's reliability, repair time and availability, from the tests of its components.
//!
//! A [`Study`] holds a structure and each component's evidence; [`analyze`], [`compare`] and [`maintainability`] bound
//! it. A [`Design`] holds planned tests and an assumed truth; [`coverage`] checks a method on it, and [`plan`] sizes it.
//!
//! ```
//! use relbound::{AnalyzeOptions, analyze, read_study};
//!
//! let study = read_study(r#"{
//!     "mission": { "time": 200, "unit": "h" },
//!     "system": "series(valve, parallel(2*pump))",
//!     "components": [
//!         { "name": "valve", "data": { "kind": "pass-fail", "trials": 50, "failures": 0 } },
//!         { "name": "pump", "data": { "kind": "exposure", "time": 19520, "failures": 7 } }
//!     ]
//! }"#)?;
//! let result = analyze(&study, &AnalyzeOptions::default())?;
//! println!("With 90% confidence, the reliability is at least {:.3}.", result.lower);
//! assert!(result.lower < result.estimate);
//! # Ok::<(), relbound::Error>(())
//! ```
//!
//! The records at the crate's root never gain a field, so a program may build and match them in full. Those that have
//! since grown are in [`current`], with the calls that take them.

mod analysis;
mod api;
mod check;
pub mod current;
mod error;
mod evidence;
mod export;
mod frozen;
mod import;
mod json;
mod kinds;
mod life;
mod limits;
mod methods;
mod numeric;
mod progress;
mod record;
mod structure;
mod study;
mod unit;
#[cfg(target_arch = "wasm32")]
pub mod wasm;

pub use analysis::bound::{AnalyzeOptions, Interval, UpperBound};
pub use analysis::compare::{CompareOptions, Compared, Comparison};
pub use analysis::coverage::{Bin, Block, DesignOptions, Level, Verdict};
pub use analysis::generated_size::GeneratedSize;
pub use analysis::life_report::PlotPoint;
pub use analysis::maintainability::{
    LowerBound, Maintainability, MaintainabilityOptions, PercentileBound, RepairShare, Repairs,
};
pub use analysis::other_tools::Parameter;
pub use analysis::over_time::{CurvePoint, LifeBound};
pub use analysis::planning::{
    Apportioned, Confirmation, NextOptions, NextTest, NextTests, OperatingPoint, Plan, PlanOptions, PlannedTest,
};
pub use analysis::system_life::{Step, SystemLife, SystemLifeOptions};
pub use api::call;
pub use error::{Choice, Error, Question, Result, Warning};
pub use evidence::repair::{RepairData, RepairModel};
pub use frozen::coverage::{Coverage, CoverageCheck, CoverageOptions, Quantity, coverage};
pub use frozen::data::{Component, Data, Kind, LifeOptions, fit_life};
pub use frozen::design::{CohortDesign, Design, DesignComponent, plan};
pub use frozen::outline::{Definition, Form, Outline, Term, outline};
pub use frozen::results::{Analysis, ComponentResult, Fit, LifeReport, RankedModel};
pub use frozen::study::{
    Study, analyze, compare, design_from_study, maintainability, next_tests, read_open_psa, read_study, system_life,
};
pub use frozen::table::{Preview, PreviewColumn, Role, Table, TableOptions, read_table};
pub use import::{Content, NamedRepair, Setting, Skipped};
pub use json::{from_json, to_json};
pub use life::{LifeModel, Row, State, Stopped};
pub use methods::{Correction, Detail, MethodInfo, methods};
pub use structure::Link;
pub use study::{Mission, RepairDesign};
