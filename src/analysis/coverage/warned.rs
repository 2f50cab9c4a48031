//! How often a design's studies would be warned that their bound may fall short of its confidence.

use super::check::CoverageCheck;
use crate::error::{Result, Warning};
use crate::methods::worst_cut::{SHORTFALL, optimistic_end_shortfall};
use crate::study::Model;

const REPLICATIONS: u64 = 40;
const SHORTFALLS: [&str; 4] = [SHORTFALL, "open-spread", "open-entry", "quoted-failures"];

impl CoverageCheck {
    fn warnings(&self, model: &Model) -> Result<Vec<Warning>> {
        let mut warnings = self.measure.bounds(model, &self.run)?.warnings(self.levels[0])?;
        warnings.extend(optimistic_end_shortfall(model).filter(|_| self.two_sided));
        Ok(warnings)
    }

    /// The share of the first few answered replications whose answer would carry such a warning.
    pub fn warned_share(&self) -> f64 {
        let is_warned = |replication| {
            let model = self.experiment.simulate(self.run.seed, replication, self.measure.needs_repairs()).ok()?;
            let warnings = [self.warnings(&model).ok()?, model.cautions(self.levels[0])].concat();
            Some(warnings.iter().any(|warning| SHORTFALLS.contains(&&*warning.code)))
        };
        let answered: Vec<bool> = (0..REPLICATIONS).filter_map(is_warned).collect();
        answered.iter().filter(|&&is_warned| is_warned).count() as f64 / answered.len().max(1) as f64
    }
}
