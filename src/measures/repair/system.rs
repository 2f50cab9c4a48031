//! A system of repairable components, at its estimates.

use super::rate::Rate;
use crate::error::{Error, Result, Warning};
use crate::evidence::kind::UNSEEN_FAILURES;
use crate::evidence::repair::Repair;
use crate::record::{record, word};
use crate::study::{Model, Part};
use macro_rules_attribute::apply;
use std::rc::Rc;

/// Which repairs the mean is taken over.
#[apply(word)]
pub enum Repairs {
    #[default]
    All,
    /// Only those whose failure stops the system.
    Stopping,
}

#[apply(record)]
pub struct RepairShare {
    pub name: String,
    /// Of one unit.
    pub rate: f64,
    pub mean_repair: f64,
    /// Of the repairs counted in the MTTR.
    pub repair_share: f64,
    /// Of the system's downtime.
    pub downtime_share: f64,
}

/// From the failure rate times the mean repair time.
pub fn unavailability(load: f64) -> f64 {
    1.0 / (1.0 + 1.0 / load)
}

/// A component that can fail.
#[derive(Clone)]
pub struct Repairable {
    pub component: usize,
    pub part: Part,
    pub rate: Rate,
    pub repair: Rc<Repair>,
}

#[derive(Clone)]
pub struct System<'a> {
    pub model: &'a Model,
    pub items: Vec<Repairable>,
    pub repairs: Repairs,
}

impl<'a> System<'a> {
    pub fn new(model: &'a Model, repairs: Repairs) -> Result<Self> {
        if let Some(what) = model
            .structure
            .dependence()
            .filter(|_| model.structure.has_standby() || !model.structure.phase_ends().is_empty())
        {
            let message = format!(
                "Repair time and availability need units that all run throughout, but the system has {what}. Work them out on a \
                 copy of the study with one structure, and parallel(…) or kofn(…) for spares that you accept as running."
            );
            return Err(Error::new("not-applicable", "system", message));
        }
        let mut items = Vec::new();
        for component in model.structure.used() {
            let part = &model.parts[component];
            let Some(rate) = Rate::of(&*part.evidence).map_err(part.error_under("data"))? else { continue };
            let missing = || {
                Error::new(
                    "missing-value",
                    "",
                    "It has no repair data. Enter its repair times, or their count, mean and sd.",
                )
            };
            items.push(Repairable {
                component,
                part: part.clone(),
                rate,
                repair: part.repair.clone().ok_or_else(missing).map_err(part.error_under("repair"))?,
            });
        }
        if items.is_empty() {
            return Err(Error::new(
                "missing-value",
                "components",
                "No component can fail, so there are no repairs. Give one a rate above 0.",
            ));
        }
        Ok(Self { model, items, repairs })
    }

    pub fn means(&self) -> Vec<f64> {
        self.items.iter().map(|item| item.repair.mean).collect()
    }

    pub fn rates(&self) -> Vec<f64> {
        self.items.iter().map(|item| item.rate.estimate()).collect()
    }

    /// The estimated rates, or half a failure each for the parts without any if no counted repair would otherwise occur.
    pub fn working_rates(&self, repairs: Repairs) -> Vec<f64> {
        let rates = self.rates();
        if self.frequencies(repairs, &rates, &self.means()).iter().any(|&frequency| frequency > 0.0) {
            return rates;
        }
        self.items
            .iter()
            .zip(rates)
            .map(|(item, rate)| if rate > 0.0 { rate } else { UNSEEN_FAILURES * item.rate.typical(true) })
            .collect()
    }

    pub fn unavailabilities(&self, rates: &[f64], means: &[f64]) -> Vec<f64> {
        let mut values = vec![0.0; self.model.parts.len()];
        for ((item, rate), mean) in self.items.iter().zip(rates).zip(means) {
            values[item.component] = unavailability(rate * mean);
        }
        values
    }

    /// How often each component's counted repairs come. A failure stops the system as often as the unit is up, fails,
    /// and is critical, and the last of those is the system's slope with respect to it.
    pub fn frequencies(&self, repairs: Repairs, rates: &[f64], means: &[f64]) -> Vec<f64> {
        let structure = &self.model.structure;
        if repairs == Repairs::All {
            return self.items.iter().zip(rates).map(|(item, rate)| rate * structure.units[item.component]).collect();
        }
        let down = self.unavailabilities(rates, means);
        let slopes = self.model.program.gradient(&down).1;
        self.items
            .iter()
            .zip(rates)
            .map(|(item, rate)| rate * (1.0 - down[item.component]) * slopes[item.component])
            .collect()
    }

    /// Each component's estimated share of the counted repairs.
    pub fn weights(&self) -> Result<Vec<f64>> {
        shares(self.frequencies(self.repairs, &self.working_rates(self.repairs), &self.means())).ok_or_else(|| {
            Error::new("not-applicable", "repairs", "No failure ever stops this system. Count all repairs instead.")
        })
    }

    pub fn mttr(&self) -> Result<f64> {
        Ok(self.weights()?.iter().zip(self.means()).map(|(weight, mean)| weight * mean).sum())
    }

    pub fn unavailability(&self) -> f64 {
        self.model.program.unreliability(&self.unavailabilities(&self.rates(), &self.means()))
    }

    pub fn components(&self) -> Result<Vec<RepairShare>> {
        let stops = self.frequencies(Repairs::Stopping, &self.working_rates(Repairs::Stopping), &self.means());
        let downtimes = shares(stops.iter().zip(self.means()).map(|(stops, mean)| stops * mean).collect());
        let mut rows: Vec<_> = self.items.iter().zip(self.weights()?).enumerate().collect();
        rows.sort_by_key(|(_, (item, _))| item.part.index);
        let row = |(place, (item, repair_share)): (usize, (&Repairable, f64))| RepairShare {
            name: item.part.name.to_string(),
            rate: item.rate.estimate(),
            mean_repair: item.repair.mean,
            repair_share,
            downtime_share: downtimes.as_ref().map_or(0.0, |downtimes| downtimes[place]),
        };
        Ok(rows.into_iter().map(row).collect())
    }

    pub fn warnings(&self) -> Vec<Warning> {
        let model = self.model;
        let about = |code, applies: fn(&Part) -> bool, message: &str| {
            model.warning_about(code, applies, |names| message.replace("{}", &names))
        };
        let has_changing_rate = |part: &Part| part.evidence.sample().is_some() && part.evidence.fit().rate.is_none();
        let warnings = [
            about(
                "never-failed",
                |part| part.evidence.failures() == Some(0.0),
                "No failure was seen of {}. The bounds allow for one; the estimates leave such parts out where they can.",
            ),
            about(
                "rate-from-life",
                has_changing_rate,
                "The failure rate of {} is taken as 1 / mean life, which holds in the long run if each repair renews the unit.",
            ),
            about(
                "summary-only",
                |part| part.repair.as_ref().is_some_and(|repair| repair.is_approximate()),
                "Only a mean and standard deviation are given for {}, so the default method infers the skew from them. Enter the times for a sharper bound.",
            ),
            about(
                "known-repair-time",
                |part| part.repair.as_ref().is_some_and(|repair| repair.is_known()),
                "No uncertainty is counted for the mean repair time of {}: a mean with no count is taken as certain.",
            ),
            model.structure.has_common_cause().then(|| {
                let message = "Common-cause factors are applied here to each unit's unavailability, as if units that fail together were also restored together.";
                Warning::new("common-cause-availability", message)
            }),
            model
                .structure
                .has_exponents
                .then(|| Warning::new("usage-exponent", "A usage exponent counts here as that many units in series.")),
        ];
        model.structure_warnings().into_iter().chain(warnings.into_iter().flatten()).collect()
    }
}

pub fn shares(values: Vec<f64>) -> Option<Vec<f64>> {
    let total: f64 = values.iter().sum();
    (total > 0.0).then(|| values.into_iter().map(|value| value / total).collect())
}
