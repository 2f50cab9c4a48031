//! The two samples as a design stores them.

use super::data::StressStrengthData;
use super::evidence::Interference;
use crate::check;
use crate::error::{CLEAN_DIGITS, Result, significant};
use crate::evidence::kind::{FromData, KindDesign};
use crate::evidence::{Evidence, Known, Test};
use crate::kinds::margin::{NormalSample, index_of_truth, simulable};
use crate::record::record;
use macro_rules_attribute::apply;
use std::rc::Rc;

#[apply(record)]
#[non_exhaustive]
pub struct StressStrengthDesign {
    /// Stress and strength: how many of each are measured.
    pub stress_count: Option<f64>,
    pub strength_count: Option<f64>,
    /// The true standard deviation of the stress over that of the strength; 1 if absent.
    pub sd_ratio: Option<f64>,
}

impl KindDesign for StressStrengthDesign {
    fn test(&self, truth: Known, time: f64) -> Result<Rc<dyn Test>> {
        let count =
            |count, field| check::count(check::required(count, field, "Enter how many are measured.")?, field, 2.0);
        let ratio = check::positive(self.sd_ratio.unwrap_or(1.0), "sdRatio")?;
        let gap = index_of_truth(truth, time, 1.0)? * libm::hypot(1.0, ratio);
        Ok(Rc::new(Interference {
            stress: NormalSample { count: count(self.stress_count, "stressCount")?, mean: 0.0, sd: ratio },
            strength: NormalSample { count: count(self.strength_count, "strengthCount")?, mean: gap, sd: 1.0 },
        }))
    }

    fn has_size(&self) -> bool {
        self.stress_count.or(self.strength_count).is_some()
    }
}

impl FromData<StressStrengthData> for StressStrengthDesign {
    fn repeating(data: &StressStrengthData, fitted: &dyn Evidence, time: f64) -> Result<(Self, Known)> {
        let Interference { stress, strength } = data.checked()?;
        let sd_ratio = Some(significant(stress.sd / strength.sd, CLEAN_DIGITS));
        let design = Self { stress_count: Some(stress.count), strength_count: Some(strength.count), sd_ratio };
        Ok((design, Known::Unreliability(simulable(fitted.estimate(time)))))
    }
}
