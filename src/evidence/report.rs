//! What a kind shows of one component's evidence, in a form that a page can draw without knowing the kind.

use crate::error::Warning;
use crate::record::{record, word};
use macro_rules_attribute::apply;

/// A plot has at most about this many points of one sample.
pub const MOST_POINTS: usize = 300;
/// The ends of a long sample say most about the fit, so this many are kept at each.
const END_POINTS: usize = 30;

#[apply(record)]
#[non_exhaustive]
pub struct EvidenceReport {
    pub figures: Vec<EvidenceFigure>,
    pub plots: Vec<EvidencePlot>,
    pub warnings: Vec<Warning>,
}

#[apply(record)]
#[non_exhaustive]
pub struct EvidenceFigure {
    pub name: String,
    pub value: f64,
    /// For a bound, the side to round it to.
    pub rounding: Option<Rounding>,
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
    pub label: String,
    pub mark: PlotMark,
    /// Whether it belongs to a second sample or quantity, and so takes another colour.
    pub is_second: bool,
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
}

impl EvidenceFigure {
    pub(crate) fn new(name: impl Into<String>, value: f64) -> Self {
        Self { name: name.into(), value, rounding: None }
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
        Self { label: label.into(), mark, is_second: false, points: thinned(points) }
    }

    pub(crate) fn second_if(self, is_second: bool) -> Self {
        Self { is_second, ..self }
    }
}

/// Benard's approximation to the median share below the value of this rank.
pub fn median_rank(rank: f64, count: f64) -> f64 {
    const BENARD: (f64, f64) = (0.3, 0.4);
    (rank - BENARD.0) / (count + BENARD.1)
}

/// Few enough points to draw.
pub fn thinned<T>(points: Vec<T>) -> Vec<T> {
    let (count, stride) = (points.len(), points.len().div_ceil(MOST_POINTS).max(1));
    let is_kept = |index: usize| index.is_multiple_of(stride) || index < END_POINTS || index + END_POINTS >= count;
    points.into_iter().enumerate().filter(|(index, _)| is_kept(*index)).map(|(_, point)| point).collect()
}
