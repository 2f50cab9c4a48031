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

mod analysis;
mod api;
mod check;
mod error;
mod evidence;
mod import;
mod json;
mod limits;
mod methods;
mod numeric;
mod record;
mod structure;
mod study;
#[cfg(target_arch = "wasm32")]
pub mod wasm;

pub use analysis::bound::{Analysis, AnalyzeOptions, ComponentResult, Interval, UpperBound, analyze};
pub use analysis::compare::{CompareOptions, Compared, Comparison, compare};
pub use analysis::coverage::{
    Bin, Block, Coverage, CoverageCheck, CoverageOptions, DesignOptions, Level, Quantity, Verdict, coverage,
    design_from_study,
};
pub use analysis::generated_size::GeneratedSize;
pub use analysis::life_report::{LifeOptions, LifeReport, Parameter, PlotPoint, RankedModel, fit_life};
pub use analysis::maintainability::{
    LowerBound, Maintainability, MaintainabilityOptions, PercentileBound, RepairShare, Repairs, maintainability,
};
pub use analysis::over_time::{CurvePoint, LifeBound};
pub use analysis::planning::{
    Apportioned, Confirmation, NextOptions, NextTest, NextTests, OperatingPoint, Plan, PlanOptions, PlannedTest,
    next_tests, plan,
};
pub use analysis::system_life::{Step, SystemLife, SystemLifeOptions, system_life};
pub use api::call;
pub use error::{Choice, Error, Question, Result, Warning};
pub use evidence::life::{LifeModel, Row, State};
pub use evidence::repair::{RepairData, RepairModel};
pub use evidence::{Fit, Stopped};
pub use import::{
    Content, NamedRepair, Preview, PreviewColumn, Role, Setting, Skipped, Table, TableOptions, read_open_psa,
    read_table,
};
pub use json::{from_json, to_json};
pub use methods::{Correction, Detail, MethodInfo, methods};
pub use structure::{Definition, Form, Link, Outline, Term, parse as outline};
pub use study::{
    CohortDesign, Component, Data, Design, DesignComponent, Kind, Mission, RepairDesign, Study, read_study,
};
