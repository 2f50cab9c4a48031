//! `describe_evidence`: one component's own figures and plots.

use crate::check;
use crate::error::{Result, Warning};
use crate::evidence::report::EvidenceReport;
use crate::kinds::Data;
use crate::record::record;
use macro_rules_attribute::apply;

#[apply(record)]
#[non_exhaustive]
pub struct EvidenceOptions {
    /// 0.9 if absent.
    pub confidence: Option<f64>,
    /// The mission time, which is how long a pass/fail trial lasts.
    pub time: Option<f64>,
}

/// The figures, plots and warnings of one component's evidence. Life data has [`fit_life`](crate::current::fit_life).
pub fn describe_evidence(data: &Data, options: &EvidenceOptions) -> Result<EvidenceReport> {
    let confidence = check::confidence(options.confidence, "confidence")?;
    let (kind, time) = (data.of_kind(), check::optional(options.time, "time", check::positive)?);
    let unnamed = |warning: Warning| Warning { message: warning.message.replace("{}", "this component"), ..warning };
    let warnings = kind.evidence(time)?.cautions(confidence, false).into_iter().map(unnamed).collect();
    Ok(EvidenceReport { warnings, ..kind.report(time, confidence)? })
}
