//! Bounds that are plain percentiles of component draws pushed through the structure.

use super::method::{Bounds, Detail, Run};
use super::requirements::known_shapes;
use crate::error::{Result, Warning};
use crate::numeric::batch::Batch;
use crate::numeric::order::OrderStatistics;
use crate::numeric::random::{self, Stream};
use crate::study::Model;

pub struct Simulated {
    sample: OrderStatistics,
    pub details: Vec<Detail>,
    pub warnings: Vec<Warning>,
}

impl Simulated {
    /// `draw` is given each used component's number and its own stream.
    pub fn new(
        model: &Model,
        run: &Run,
        usual_draws: usize,
        mut draw: impl FnMut(usize, Stream) -> Result<Batch>,
    ) -> Result<Self> {
        known_shapes(model)?;
        let (draws, program) = (run.draws_or(run.affordable(&model.program, usual_draws)?)?, &model.program);
        let mut sample = OrderStatistics::with_capacity(draws);
        for stream in random::chunks(run.seed, draws) {
            run.context.report(sample.len() as f64 / draws as f64)?;
            let mut values = vec![Batch::Same(0.0); model.parts.len()];
            for component in model.structure.used() {
                let part = &model.parts[component];
                values[component] = draw(component, stream.named(part.key)).map_err(part.error_under("data"))?;
            }
            sample.extend(&program.run(values)[program.result].spread_over(stream.len));
        }
        Ok(Self { sample, details: Vec::new(), warnings: Vec::new() })
    }
}

impl Bounds for Simulated {
    fn upper(&mut self, confidence: f64) -> Result<f64> {
        Ok(self.sample.quantile(confidence).min(1.0))
    }

    fn draws(&self) -> usize {
        self.sample.len()
    }

    fn simulation_error(&mut self, confidence: f64) -> Result<f64> {
        Ok(self.sample.quantile_error(confidence))
    }

    fn details(&mut self, _: f64) -> Result<Vec<Detail>> {
        Ok([vec![Detail::new("median of the draws", 1.0 - self.upper(0.5)?)], self.details.clone()].concat())
    }

    fn warnings(&mut self, _: f64) -> Result<Vec<Warning>> {
        Ok(self.warnings.clone())
    }
}
