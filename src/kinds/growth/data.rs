//! A growth test as a study stores it.

use super::evidence::{Growth, too_few_failures};
use crate::error::{Error, Result, rounded, show};
use crate::evidence::kind::KindData;
use crate::evidence::report::{EvidenceFigure, EvidencePlot, EvidenceReport, PlotAxis, PlotMark, PlotSeries, Rounding};
use crate::evidence::{Evidence, Outcomes};
use crate::life::Stopped;
use crate::record::record;
use crate::{check, limits};
use macro_rules_attribute::apply;
use std::rc::Rc;

/// The failures of a test in which each was fixed as it came.
#[apply(record)]
#[non_exhaustive]
pub struct GrowthData {
    /// The total time on test at each failure, in order.
    pub times: Vec<f64>,
    /// The total time at which the clock stopped the test. If absent, it stopped at its last failure.
    pub end: Option<f64>,
}

impl GrowthData {
    pub(super) fn checked(&self) -> Result<Growth> {
        let (failures, mut last) = (check::whole(self.times.len() as f64, "times", 0.0, limits::ROWS as f64)?, 0.0);
        for (index, &time) in self.times.iter().enumerate() {
            let path = || format!("times[{index}]");
            if check::positive(time, "times").map_err(|error| Error { path: path(), ..error })? < last {
                let message = format!(
                    "{} comes after {}. Give the total time on test at each failure, in order, and not the times between them.",
                    show(time),
                    show(last)
                );
                return Err(Error::new("out-of-range", path(), message));
            }
            last = time;
        }
        let end = check::optional(self.end, "end", check::positive)?.unwrap_or(last);
        if end < last {
            let message =
                format!("`end` is {}, which is before the last failure, at {}. Correct it.", show(end), show(last));
            return Err(Error::new("out-of-range", "end", message));
        }
        let before_end = &self.times[..self.times.len().saturating_sub(usize::from(self.end.is_none()))];
        let gaps: Rc<[f64]> = before_end.iter().map(|time| libm::log(end / time)).collect();
        let gap_sum = Some(gaps.iter().sum::<f64>()).filter(|&sum| sum > 0.0).ok_or_else(too_few_failures)?;
        let stopped = if self.end.is_some() { Stopped::Time } else { Stopped::Failure };
        Ok(Growth { failures, end, gap_sum, stopped, is_next: false, gaps })
    }

    /// On log scales the fitted MTBF is a straight line.
    fn plot(&self, growth: &Growth, bound: f64, percent: &str) -> EvidencePlot {
        let seen = self.times.iter().zip(1..).map(|(&time, count)| (time, time / f64::from(count))).collect();
        let line = |at_end: f64| {
            let mtbf = |time: f64| at_end * libm::pow(time / growth.end, 1.0 - growth.shape());
            [self.times[0], growth.end].map(|time| (time, mtbf(time).clamp(f64::MIN_POSITIVE, f64::MAX))).to_vec()
        };
        EvidencePlot {
            title: "Growth plot".into(),
            across: PlotAxis::new("Total time on test", true),
            up: PlotAxis::new("MTBF", true),
            series: vec![
                PlotSeries::new("Cumulative MTBF", PlotMark::Points, seen).in_group(1),
                PlotSeries::new("Cumulative, fitted", PlotMark::Line, line(growth.end / growth.failures)).in_group(1),
                PlotSeries::new("MTBF reached", PlotMark::Line, line(1.0 / growth.rate())),
                PlotSeries::new(format!("{percent} bound at the end"), PlotMark::Points, vec![(growth.end, bound)]),
            ],
        }
    }
}

impl KindData for GrowthData {
    fn evidence(&self, _: Option<f64>) -> Result<Rc<dyn Evidence>> {
        Ok(Rc::new(self.checked()?))
    }

    fn report(&self, _: Option<f64>, confidence: f64) -> Result<EvidenceReport> {
        let (growth, percent) = (self.checked()?, format!("{}%", rounded(100.0 * confidence, 6)));
        let bound = 1.0 / growth.rate_quantile(confidence, true)?;
        let mut figures = vec![
            EvidenceFigure::new("Failures", growth.failures),
            EvidenceFigure::new("Shape β", growth.shape()),
            EvidenceFigure::new("Growth rate 1 − β", 1.0 - growth.shape()),
            EvidenceFigure::new("MTBF reached at the end", 1.0 / growth.rate()),
            EvidenceFigure::bound(format!("Its {percent} lower bound"), bound, Rounding::Down),
        ];
        figures.extend(growth.fit_test().into_iter().flat_map(|test| {
            [
                EvidenceFigure::new("Test of fit: Cramér–von Mises statistic", test.statistic),
                EvidenceFigure::new("Test of fit: p-value", crate::error::significant(test.p_value, 2)),
            ]
        }));
        Ok(EvidenceReport { figures, plots: vec![self.plot(&growth, bound, &percent)], ..EvidenceReport::default() })
    }

    fn outcomes(&self) -> Outcomes {
        Outcomes { failures: self.times.len() as f64, suspensions: 0.0 }
    }
}
