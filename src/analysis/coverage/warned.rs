//! How often a design's studies would be warned that their bound may fall short of its confidence.

use super::check::{CheckedMethod, CoverageCheck};
use crate::analysis::{maintainability, mean_life};
use crate::error::{Result, Warning};
use crate::methods;
use crate::methods::worst_cut::{DOUBT, optimistic_end_doubt};
use crate::study::Model;

const REPLICATIONS: u64 = 40;
const DOUBTS: [&str; 4] = [DOUBT, "open-spread", "open-entry", "quoted-failures"];

impl CoverageCheck {
    fn warnings(&self, model: &Model) -> Result<Vec<Warning>> {
        let mut bounds = match self.method {
            CheckedMethod::Reliability(method) => methods::bounds(method, model, &self.run)?,
            CheckedMethod::Repair(quantity, method, repairs) => {
                maintainability::bounds(model, quantity, method, repairs, &self.run)?
            }
            CheckedMethod::MeanLife => return Ok(mean_life::doubts(model)),
        };
        let mut warnings = bounds.warnings(self.levels[0])?;
        warnings.extend(optimistic_end_doubt(model).filter(|_| self.two_sided));
        Ok(warnings)
    }

    /// The share of the first few answered replications whose answer would carry such a warning.
    pub fn warned_share(&self) -> f64 {
        let is_warned = |replication| {
            let model = self.experiment.simulate(self.run.seed, replication, self.method.needs_repairs()).ok()?;
            let warnings = [self.warnings(&model).ok()?, model.cautions(self.levels[0])].concat();
            Some(warnings.iter().any(|warning| DOUBTS.contains(&&*warning.code)))
        };
        let answered: Vec<bool> = (0..REPLICATIONS).filter_map(is_warned).collect();
        answered.iter().filter(|&&is_warned| is_warned).count() as f64 / answered.len().max(1) as f64
    }
}
