//! Several samples of lives on one sheet of probability paper.

use super::report::{EvidencePlot, PlotAxis, PlotMark, PlotSeries};
use crate::error::rounded;
use crate::life::{LifeDistribution, Sample, plotting_positions};

pub const TICKS: [f64; 17] =
    [1e-6, 1e-5, 1e-4, 1e-3, 0.002, 0.005, 0.01, 0.02, 0.05, 0.1, 0.2, 0.3, 0.5, 0.7, 0.9, 0.99, 0.999];
/// More samples than this cannot be told apart on one sheet.
pub const MOST_SAMPLES: usize = 12;
const LINE_POINTS: u32 = 24;
/// The sheet spans at least these unreliabilities, and runs this far past its points, in height.
const LEAST_SPAN: (f64, f64) = (0.05, 0.5);
const MARGIN: f64 = 0.3;

/// Lines are drawn last, from the foot of the sheet to its top.
struct Line<'a> {
    label: String,
    group: usize,
    time_at: Box<dyn Fn(f64) -> f64 + 'a>,
}

pub struct LifePaper<'a> {
    /// Only its model and axis count.
    paper: LifeDistribution,
    points: Vec<PlotSeries>,
    lines: Vec<Line<'a>>,
}

impl<'a> LifePaper<'a> {
    pub fn new(paper: LifeDistribution) -> Self {
        Self { paper, points: Vec::new(), lines: Vec::new() }
    }

    /// Gives whether it had any.
    pub fn add_failures(&mut self, label: &str, group: usize, sample: &Sample, fit: &LifeDistribution) -> bool {
        let placed = |(position, share)| (sample.axis.time(position), self.paper.paper_height(share));
        let points: Vec<(f64, f64)> = plotting_positions(sample, fit).into_iter().map(placed).collect();
        let has_any = !points.is_empty();
        self.points.extend(has_any.then(|| PlotSeries::new(label, PlotMark::Points, points).in_group(group)));
        has_any
    }

    /// `time_at` gives the time by which a share has failed.
    pub fn add_line(&mut self, label: &str, group: usize, time_at: impl Fn(f64) -> f64 + 'a) {
        self.lines.push(Line { label: label.into(), group, time_at: Box::new(time_at) });
    }

    pub fn add_sample(&mut self, label: &str, group: usize, sample: &Sample, fit: LifeDistribution) {
        let has_points = self.add_failures(label, group, sample, &fit);
        self.add_line(if has_points { "" } else { label }, group, move |share| fit.life_at(share));
    }

    pub fn finish(self, title: &str) -> EvidencePlot {
        let Self { paper, points, lines } = self;
        let heights = points.iter().flat_map(|series| &series.points).map(|point| point.1);
        let least = (paper.paper_height(LEAST_SPAN.0), paper.paper_height(LEAST_SPAN.1));
        let (low, high) =
            heights.fold(least, |(low, high), height| (low.min(height - MARGIN), high.max(height + MARGIN)));
        let drawn = |Line { label, group, time_at }: Line| {
            let heights = (0..=LINE_POINTS).map(|step| low + (high - low) * f64::from(step) / f64::from(LINE_POINTS));
            let points = heights.map(|height| (time_at(paper.paper().below(height)), height));
            PlotSeries::new(label, PlotMark::Line, points.filter(|(time, _)| time.is_normal() && *time > 0.0).collect())
                .in_group(group)
        };
        let ticks = TICKS.map(|share| (paper.paper_height(share), format!("{}%", rounded(100.0 * share, 6))));
        EvidencePlot {
            title: format!("{} probability plot {title}", paper.model.name()),
            across: PlotAxis::new("Time", paper.axis.is_log),
            up: PlotAxis { ticks: Some(ticks.into()), ..PlotAxis::new("Unreliability, F(t)", false) },
            series: points.into_iter().chain(lines.into_iter().map(drawn)).collect(),
        }
    }
}
