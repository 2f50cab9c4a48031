//! What a kind shows of one component's evidence, in a form that a page can draw without knowing the kind.

use crate::error::Warning;
use crate::life::thinned;
use crate::record::{record, word};
use macro_rules_attribute::apply;

#[apply(record)]
#[non_exhaustive]
pub struct EvidenceReport {
    pub figures: Vec<EvidenceFigure>,
    pub plots: Vec<EvidencePlot>,
    pub tables: Vec<EvidenceTable>,
    pub warnings: Vec<Warning>,
}

#[apply(record)]
#[non_exhaustive]
pub struct EvidenceFigure {
    pub name: String,
    pub value: f64,
    /// For a bound, the side to round it to.
    pub rounding: Option<Rounding>,
    /// Two-sided, at the confidence asked for.
    pub interval: Option<[f64; 2]>,
}

#[apply(record)]
#[non_exhaustive]
pub struct EvidenceTable {
    pub title: String,
    /// The first is over the rows' names.
    pub heads: Vec<String>,
    /// A row may end early.
    pub rows: Vec<(String, Vec<f64>)>,
}

#[apply(word)]
#[non_exhaustive]
pub enum Rounding {
    #[default]
    Down,
    Up,
}

#[apply(record)]
#[non_exhaustive]
pub struct EvidencePlot {
    pub title: String,
    pub across: PlotAxis,
    pub up: PlotAxis,
    pub series: Vec<PlotSeries>,
}

#[apply(record)]
#[non_exhaustive]
pub struct PlotAxis {
    pub label: String,
    pub is_log: bool,
    /// Places and their labels, in place of round numbers.
    pub ticks: Option<Vec<(f64, String)>>,
}

#[apply(record)]
#[non_exhaustive]
pub struct PlotSeries {
    /// Empty for a line that goes with the points of its group.
    pub label: String,
    pub mark: PlotMark,
    /// Which of several samples or quantities it belongs to, from 1, and so which colour it takes. 0 for the main one.
    pub group: usize,
    pub points: Vec<(f64, f64)>,
}

#[apply(word)]
#[non_exhaustive]
pub enum PlotMark {
    #[default]
    Points,
    Line,
    /// A line that the data should keep clear of.
    Limit,
    /// Its points run along one edge, and back along the other.
    Band,
    /// Where units were last seen working.
    Suspensions,
}

impl EvidenceFigure {
    pub(crate) fn new(name: impl Into<String>, value: f64) -> Self {
        Self { name: name.into(), value, rounding: None, interval: None }
    }

    pub(crate) fn bound(name: impl Into<String>, value: f64, rounding: Rounding) -> Self {
        Self { rounding: Some(rounding), ..Self::new(name, value) }
    }
}

impl PlotAxis {
    pub(crate) fn new(label: &str, is_log: bool) -> Self {
        Self { label: label.into(), is_log, ticks: None }
    }
}

impl PlotSeries {
    pub(crate) fn new(label: impl Into<String>, mark: PlotMark, points: Vec<(f64, f64)>) -> Self {
        Self { label: label.into(), mark, group: 0, points: thinned(points) }
    }

    pub(crate) fn in_group(self, group: usize) -> Self {
        Self { group, ..self }
    }
}
