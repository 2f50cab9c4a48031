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
//! Records can gain fields. Start from a record's default, and set those that you need:
//!
//! ```
//! let mut options = relbound::TableOptions::default();
//! options.rate_unit = Some("FIT".into());
//! let table = relbound::read_table(b"Part,Quantity,Failure rate\nrelay,6,45\nfan,1,800\n", &options)?;
//! assert_eq!(table.system.unwrap(), "series(6*relay, fan)");
//! assert!(table.doubts.is_empty());
//! # Ok::<(), relbound::Error>(())
//! ```

mod analysis;
mod api;
mod check;
mod context;
mod error;
mod evidence;
mod export;
mod import;
mod json;
mod kinds;
mod life;
mod limits;
mod measures;
mod methods;
mod numeric;
mod record;
mod structure;
mod study;
mod unit;
#[cfg(target_arch = "wasm32")]
pub mod wasm;

pub use analysis::basis::Basis;
pub use analysis::bound::{Analysis, AnalyzeOptions, ComponentResult, Interval, UpperBound, analyze, analyze_with};
pub use analysis::common_cause::{BetaOptions, BetaPoint, BetaSweep, CommonCauseShare, beta_sweep};
pub use analysis::compare::{CompareOptions, Compared, Comparison, compare};
pub use analysis::coverage::{
    Bin, Block, Coverage, CoverageCheck, CoverageOptions, DesignOptions, Level, Quantity, Verdict, WorstCase, coverage,
    design_from_study,
};
pub use analysis::evidence_report::{EvidenceOptions, describe_evidence};
pub use analysis::generated_size::GeneratedSize;
pub use analysis::levels::{Levels, TestedBlock};
pub use analysis::life_report::{LifeOptions, LifeReport, PlotPoint, RankedModel, fit_life};
pub use analysis::maintainability::{
    LowerBound, Maintainability, MaintainabilityOptions, maintainability, maintainability_with,
};
pub use analysis::mean_life::{MeanLife, MeanLifeOptions, mean_life, mean_life_with};
pub use analysis::other_tools::{FitMethod, NamedResult, Parameter};
pub use analysis::over_time::{CurvePoint, LifeBound};
pub use analysis::phases::PhaseBound;
pub use analysis::planning::{
    Apportioned, Confirmation, NextOptions, NextTest, NextTests, OperatingPoint, Plan, PlanOptions, PlannedTest,
    next_tests, plan,
};
pub use analysis::samples::{
    GroupComparison, GroupFit, LifeRatio, ModeFit, Modes, SamplesOptions, combine_modes, compare_groups,
};
pub use analysis::shares::Share;
pub use analysis::system_life::{Step, SystemLife, SystemLifeOptions, system_life};
pub use api::call;
pub use context::{Budget, Context};
pub use error::{Choice, Error, Question, Result, Warning};
pub use evidence::repair::{RepairData, RepairModel};
pub use evidence::report::{
    EvidenceFigure, EvidencePlot, EvidenceReport, EvidenceTable, PlotAxis, PlotMark, PlotSeries, Rounding,
};
pub use export::write_open_psa;
pub use import::{
    Content, Doubt, Measure, NamedRepair, OpenPsaOptions, Place, Preview, PreviewColumn, Reading, Role, Setting,
    Skipped, Table, TableOptions, Typed, TypedOptions, preview_table, read_cells, read_galileo, read_open_psa,
    read_open_psa_files, read_table, read_typed,
};
pub use json::{from_json, to_json};
pub use kinds::*;
pub use life::{Fit, LifeModel, Ranking, RatioTest, Row, State, Stopped};
pub use measures::repair::{PercentileBound, RepairShare, Repairs};
pub use methods::{Correction, Detail, MethodInfo, methods};
pub use structure::editing::{Diagram, DiagramBlock, Edit, Edited, Joint, PartCount, PhaseEdit, Spares, diagram};
pub use structure::{CommonCause, Definition, Form, Link, Outline, StandbyOptions, Term, parse as outline};
pub use study::FORMAT_VERSION;
pub use study::{
    Alternative, BlockTest, BlockTestDesign, Component, Design, DesignComponent, Mission, RepairDesign, Sketch,
    SketchedComponent, Source, Study, edit_structure, read_study,
};
