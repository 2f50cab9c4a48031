//! Bounds that are plain percentiles of component draws pushed through the structure.

use super::method::{Bounds, Detail, Run};
use super::requirements::known_shapes;
use crate::error::{Result, Warning};
use crate::numeric::batch::Batch;
use crate::numeric::order::OrderStatistics;
use crate::numeric::random::{self, Stream};
use crate::study::Model;

/// The most that refining may move a value, as a share of it.
const LAST_DIGITS: f64 = 1e-3;

pub struct Simulated<'a> {
    sample: OrderStatistics,
    /// Gives a value that is read from the sample its last digits.
    read: Box<dyn FnMut(f64) -> f64 + 'a>,
    pub details: Vec<Detail>,
    pub warnings: Vec<Warning>,
}

impl<'a> Simulated<'a> {
    /// `draw` is given each used component's number and its own stream.
    pub fn new(
        model: &Model,
        run: &Run,
        usual_draws: usize,
        mut draw: impl FnMut(usize, Stream) -> Result<Batch>,
    ) -> Result<Self> {
        known_shapes(model)?;
        let (draws, program) = (run.draws_or(model.program.affordable(usual_draws)?)?, &model.program);
        let mut sample = OrderStatistics::with_capacity(draws);
        for stream in random::chunks(run.seed, draws) {
            let mut values = vec![Batch::Same(0.0); model.parts.len()];
            for component in model.structure.used() {
                let part = &model.parts[component];
                values[component] = draw(component, stream.named(part.key)).map_err(part.error_under("data"))?;
            }
            sample.extend(&program.run(values)[program.result].spread_over(stream.len));
        }
        Ok(Self { sample, read: Box::new(|value| value), details: Vec::new(), warnings: Vec::new() })
    }

    /// For draws that are good to about seven digits. `in_full` works one out again from its number, whenever it is read.
    /// A value that is far from the draw's is another repeat's, and has no place in the ranking.
    pub fn refined(self, mut in_full: impl FnMut(usize) -> Option<f64> + 'a) -> Self {
        let values = self.sample.values();
        let read = move |close: f64| {
            let full = values.iter().position(|&value| value == close).and_then(&mut in_full);
            full.filter(|full| (full - close).abs() <= LAST_DIGITS * close).unwrap_or(close)
        };
        Self { read: Box::new(read), ..self }
    }
}

impl Bounds for Simulated<'_> {
    fn upper(&mut self, confidence: f64) -> Result<f64> {
        Ok((self.read)(self.sample.quantile(confidence)).min(1.0))
    }

    fn draws(&self) -> usize {
        self.sample.len()
    }

    fn simulation_error(&mut self, confidence: f64) -> Result<f64> {
        Ok(self.sample.quantile_error_by(confidence, &mut self.read))
    }

    fn details(&mut self, _: f64) -> Result<Vec<Detail>> {
        Ok([vec![Detail::new("median of the draws", 1.0 - self.upper(0.5)?)], self.details.clone()].concat())
    }

    fn warnings(&mut self, _: f64) -> Result<Vec<Warning>> {
        Ok(self.warnings.clone())
    }
}
