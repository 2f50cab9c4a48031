//! Normal probability paper, on which a fitted sample is a straight line.

use super::measurements::{MeasurementModel, Measurements, NormalSample};
use crate::error::rounded;
use crate::evidence::report::{EvidencePlot, PlotAxis, PlotMark, PlotSeries};
use crate::life::median_rank;
use crate::numeric::normal;

/// In standard deviations: a fitted line runs at least this far from the mean, and at most that far.
const REACH: (f64, f64) = (2.5, 8.0);
const TAILS: [f64; 9] = [1e-15, 1e-12, 1e-9, 1e-6, 1e-4, 1e-3, 0.01, 0.1, 0.25];

pub struct Paper {
    model: MeasurementModel,
    series: Vec<PlotSeries>,
}

impl Paper {
    pub fn new(model: MeasurementModel) -> Self {
        Self { model, series: Vec::new() }
    }

    fn value(&self, position: f64) -> f64 {
        if self.model == MeasurementModel::Lognormal { libm::exp(position) } else { position }
    }

    /// The sample's values if it has them, and its line, drawn out to the positions that it is compared with.
    pub fn add_sample(
        &mut self,
        label: &str,
        data: &Measurements,
        fit: NormalSample,
        towards: &[f64],
        is_second: bool,
    ) {
        let mut values = data.values.clone().unwrap_or_default();
        values.sort_by(f64::total_cmp);
        let ranked = |(value, rank): (f64, u32)| (value, normal::quantile(median_rank(rank.into(), fit.count)));
        let points: Vec<(f64, f64)> = values.into_iter().zip(1..).map(ranked).collect();
        let scores = towards.iter().map(|position| ((position - fit.mean) / fit.sd).clamp(-REACH.1, REACH.1));
        let (low, high) = scores.fold((-REACH.0, REACH.0), |(low, high), score| (score.min(low), score.max(high)));
        let line = [low, high].map(|score| (self.value(fit.mean + fit.sd * score), score)).to_vec();
        let fitted = PlotSeries::new(format!("{label}, fitted"), PlotMark::Line, line);
        let measured = (!points.is_empty()).then(|| PlotSeries::new(label, PlotMark::Points, points));
        self.series.extend(measured.into_iter().chain([fitted]).map(|series| series.in_group(is_second.into())));
    }

    fn heights(&self) -> (f64, f64) {
        let heights = self.series.iter().flat_map(|series| &series.points).map(|point| point.1);
        heights.fold((0.0, 0.0), |(low, high), height| (height.min(low), height.max(high)))
    }

    pub fn add_limit(&mut self, label: &str, value: f64) {
        let (low, high) = self.heights();
        self.series.push(PlotSeries::new(label, PlotMark::Limit, vec![(value, low), (value, high)]));
    }

    pub fn finish(self) -> EvidencePlot {
        let (is_log, (low, high)) = (self.model == MeasurementModel::Lognormal, self.heights());
        let percent = |share: f64| format!("{}%", rounded(100.0 * share, 6));
        let is_plain = |tail: f64| tail >= 1e-4;
        let below = TAILS
            .map(|tail| (normal::quantile(tail), if is_plain(tail) { percent(tail) } else { format!("{tail:e}") }));
        let above = TAILS.map(|tail| {
            (-normal::quantile(tail), if is_plain(tail) { percent(1.0 - tail) } else { format!("1 − {tail:e}") })
        });
        let ticks = below.into_iter().chain([(0.0, percent(0.5))]).chain(above.into_iter().rev());
        let ticks = Some(ticks.filter(|(height, _)| (low..=high).contains(height)).collect());
        EvidencePlot {
            title: format!("{} probability plot", if is_log { "Lognormal" } else { "Normal" }),
            across: PlotAxis::new("Measurement", is_log),
            up: PlotAxis { ticks, ..PlotAxis::new("Share below", false) },
            series: self.series,
        }
    }
}
