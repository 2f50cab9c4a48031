//! A reliability or failure rate taken as certain.

use crate::error::Result;
use crate::evidence::kind::{FromData, KindData, KindDesign};
use crate::evidence::sizing::{PlannedEvidence, unlike_data_in_hand};
use crate::evidence::{
    Certain, ConfidenceDistribution, Evidence, Known, Lifetime, PlanningTerms, Test, TrueLife, Unvarying,
};
use crate::life::{ConstantRates, Fit, HazardSpread, LifeConfidence, LifeDistribution, LifeDraws};
use crate::numeric::batch::Batch;
use crate::numeric::random::Stream;
use crate::record::record;
use macro_rules_attribute::apply;
use std::rc::Rc;

/// One value taken as certain. `unreliability` keeps the digits of a very small probability.
#[apply(record)]
#[non_exhaustive]
pub struct KnownData {
    pub reliability: Option<f64>,
    pub unreliability: Option<f64>,
    pub rate: Option<f64>,
}

/// The design's truth is the known value, and nothing is tested.
#[apply(record)]
#[non_exhaustive]
pub struct KnownDesign {}

impl KnownData {
    fn value(&self) -> Result<Known> {
        Known::new(self.reliability, self.unreliability, self.rate)
    }
}

impl KindData for KnownData {
    fn evidence(&self, _: Option<f64>) -> Result<Rc<dyn Evidence>> {
        Ok(Rc::new(self.value()?))
    }
}

impl Known {
    fn rate(self) -> Option<f64> {
        if let Self::Rate(rate) = self { Some(rate) } else { None }
    }
}

impl Evidence for Known {
    fn description(&self) -> &'static str {
        if self.rate().is_some() { "a known rate" } else { "a known reliability" }
    }

    fn estimate(&self, time: f64) -> f64 {
        self.unreliability(time)
    }

    fn confidence(&self, time: f64) -> Result<Box<dyn ConfidenceDistribution>> {
        Ok(Box::new(Certain(self.unreliability(time))))
    }

    fn repetition(&self) -> Rc<dyn Test> {
        Rc::new(Unvarying(Rc::new(*self)))
    }

    fn fit(&self) -> Fit {
        Fit { rate: self.rate(), ..Fit::default() }
    }

    fn lifetime(&self) -> Option<Rc<dyn Lifetime>> {
        Some(Rc::new(KnownRate(self.rate()?)))
    }

    fn known(&self) -> Option<Known> {
        Some(*self)
    }
}

#[derive(Clone, Copy)]
struct KnownRate(f64);

impl Lifetime for KnownRate {
    fn distribution(&self) -> LifeDistribution {
        LifeDistribution::exponential(self.0)
    }

    fn life_confidence(&self) -> Result<Rc<dyn LifeConfidence>> {
        Ok(Rc::new(*self))
    }

    fn is_counted(&self) -> bool {
        false
    }

    fn long_run_rate(&self, _: bool) -> f64 {
        self.0
    }
}

impl LifeConfidence for KnownRate {
    fn draw(&self, stream: Stream) -> Box<dyn LifeDraws + '_> {
        Box::new(ConstantRates(Batch::Same(self.0), stream.len))
    }

    fn spread(&self, _: f64) -> HazardSpread {
        HazardSpread::default()
    }

    fn certain(&self, time: f64) -> Option<f64> {
        Some(Known::Rate(self.0).unreliability(time))
    }
}

impl KindDesign for KnownDesign {
    fn test(&self, truth: Known, _: f64) -> Result<Rc<dyn Test>> {
        Ok(truth.repetition())
    }

    fn true_life(&self, truth: Known, _: f64) -> Result<Option<TrueLife>> {
        Ok(truth.rate().map(TrueLife::ConstantRate))
    }

    fn planned(&self, terms: &PlanningTerms) -> Result<PlannedEvidence> {
        let known = terms.truth.filter(|_| terms.in_hand.is_none()).ok_or_else(unlike_data_in_hand)?;
        Ok(PlannedEvidence { start: Rc::new(known), size: None })
    }

    fn has_size(&self) -> bool {
        false
    }

    fn is_tested(&self) -> bool {
        false
    }
}

impl FromData<KnownData> for KnownDesign {
    fn repeating(data: &KnownData, _: &dyn Evidence, _: f64) -> Result<(Self, Known)> {
        Ok((Self {}, data.value()?))
    }

    fn continuing(_: &dyn Evidence) -> Option<Self> {
        None
    }
}
