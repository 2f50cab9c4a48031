//! The records that can still gain fields, and the calls that take or give them.
//!
//! Start from a record's default and set the fields that you need:
//!
//! ```
//! use relbound::current::{TableOptions, read_table};
//!
//! let mut options = TableOptions::default();
//! options.rate_unit = Some("FIT".into());
//! let table = read_table(b"Part,Quantity,Failure rate\nrelay,6,45\nfan,1,800\n", &options)?;
//! assert_eq!(table.system.unwrap(), "series(6*relay, fan)");
//! assert!(table.doubts.is_empty());
//! # Ok::<(), relbound::Error>(())
//! ```

pub use crate::analysis::basis::Basis;
pub use crate::analysis::bound::{Analysis, ComponentResult, analyze};
pub use crate::analysis::common_cause::{BetaOptions, BetaPoint, BetaSweep, CommonCauseShare, beta_sweep};
pub use crate::analysis::compare::compare;
pub use crate::analysis::coverage::{
    Coverage, CoverageCheck, CoverageOptions, Quantity, WorstCase, coverage, design_from_study,
};
pub use crate::analysis::evidence_report::{EvidenceOptions, describe_evidence};
pub use crate::analysis::levels::{Levels, TestedBlock};
pub use crate::analysis::life_report::{LifeOptions, LifeReport, RankedModel, fit_life};
pub use crate::analysis::maintainability::maintainability;
pub use crate::analysis::mean_life::{MeanLife, MeanLifeOptions, mean_life};
pub use crate::analysis::other_tools::{FitMethod, NamedResult};
pub use crate::analysis::phases::PhaseBound;
pub use crate::analysis::planning::{next_tests, plan};
pub use crate::analysis::samples::{
    GroupComparison, GroupFit, LifeRatio, ModeFit, Modes, SamplesOptions, combine_modes, compare_groups,
};
pub use crate::analysis::shares::Share;
pub use crate::analysis::system_life::system_life;
pub use crate::evidence::report::{
    EvidenceFigure, EvidencePlot, EvidenceReport, EvidenceTable, PlotAxis, PlotMark, PlotSeries, Rounding,
};
pub use crate::export::write_open_psa;
pub use crate::import::{
    Doubt, Measure, OpenPsaOptions, Place, Preview, PreviewColumn, Reading, Role, Table, TableOptions, Typed,
    TypedOptions, preview_table, read_cells, read_galileo, read_open_psa, read_open_psa_files, read_table, read_typed,
};
pub use crate::kinds::*;
pub use crate::life::{Fit, Ranking, RatioTest};
pub use crate::structure::editing::{
    Diagram, DiagramBlock, Edit, Edited, Joint, PartCount, PhaseEdit, Spares, diagram,
};
pub use crate::structure::{CommonCause, Definition, Form, Outline, StandbyOptions, Term, parse as outline};
pub use crate::study::{
    Alternative, BlockTest, BlockTestDesign, Component, Design, DesignComponent, Sketch, SketchedComponent, Source,
    Study, StudyMission, edit_structure, read_study,
};
