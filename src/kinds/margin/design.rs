//! A margin test as a design stores it. It needs no model, since a lognormal sample is a normal one of logarithms.

use super::data::MarginData;
use super::evidence::Margin;
use super::tail::{index_of_truth, simulable};
use crate::check;
use crate::error::{CLEAN_DIGITS, Result, significant};
use crate::evidence::kind::{FromData, KindDesign};
use crate::evidence::{Evidence, Known, Test};
use crate::numeric::normal;
use crate::record::record;
use macro_rules_attribute::apply;
use std::rc::Rc;

/// A limit with less of the unreliability than this is as good as absent.
const LEAST_SHARE: f64 = 1e-100;

#[apply(record)]
#[non_exhaustive]
pub struct MarginDesign {
    /// Margin: how many units are measured.
    pub count: Option<f64>,
    /// Margin, with two limits: the share of the true unreliability that lies beyond the farther one.
    pub farther_share: Option<f64>,
}

impl KindDesign for MarginDesign {
    fn test(&self, truth: Known, time: f64) -> Result<Rc<dyn Test>> {
        let count =
            check::count(check::required(self.count, "count", "Enter how many units are measured.")?, "count", 2.0)?;
        let share = check::optional(self.farther_share, "fartherShare", check::share)?;
        let farther = share.map(|share| index_of_truth(truth, time, share)).transpose()?;
        Ok(Rc::new(Margin::new(count, index_of_truth(truth, time, 1.0 - share.unwrap_or(0.0))?, farther)))
    }

    fn has_size(&self) -> bool {
        self.count.is_some()
    }
}

impl FromData<MarginData> for MarginDesign {
    fn repeating(data: &MarginData, fitted: &dyn Evidence, time: f64) -> Result<(Self, Known)> {
        let (margin, chance) = (data.margin()?, simulable(fitted.estimate(time)));
        let share =
            margin.farther.map(|index| significant((normal::cdf(-index) / chance).max(LEAST_SHARE), CLEAN_DIGITS));
        Ok((Self { count: Some(margin.count), farther_share: share }, Known::Unreliability(chance)))
    }
}
