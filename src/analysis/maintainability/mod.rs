//! `maintainability`: an upper bound on a system's repair time and a lower bound on its availability.

mod availability;
mod drawn;
mod logan;
mod rate;

use super::bound::{UpperBound, noise_warning};
use super::coverage::Quantity;
use crate::check;
use crate::error::{Error, Result, Warning, quote};
use crate::evidence::repair::{Repair, RepairData};
use crate::methods::{Bounds, Detail, Run};
use crate::record::{record, word};
use crate::study::{Experiment, Model, Part, Study, Test};
use macro_rules_attribute::apply;
use rate::Rate;
use std::rc::Rc;

const HOURS_A_YEAR: f64 = 8_760.0;

/// Which repairs the mean is taken over.
#[apply(word)]
pub enum Repairs {
    #[default]
    All,
    /// Only those whose failure stops the system.
    Stopping,
}

#[derive(Clone, Copy, PartialEq)]
pub enum RepairMethod {
    Drawn,
    Logan,
}

impl RepairMethod {
    pub fn id(self) -> &'static str {
        if self == Self::Logan { "logan" } else { "worst-cut" }
    }

    pub fn find(id: Option<&str>) -> Result<Self> {
        match id {
            None | Some("worst-cut") => Ok(Self::Drawn),
            Some("logan") => Ok(Self::Logan),
            Some(other) => Err(Error::new(
                "unknown-method",
                "method",
                format!("There is no repair method {}. Use worst-cut or logan.", quote(other)),
            )),
        }
    }
}

#[apply(record)]
pub struct MaintainabilityOptions {
    /// `worst-cut` if absent, or `logan`. It chooses the bound on the mean; the other bounds are always the default's.
    pub method: Option<String>,
    pub seed: Option<f64>,
    pub draws: Option<f64>,
    /// Overrides the study's.
    pub confidence: Option<f64>,
    pub repairs: Option<Repairs>,
    /// Also bound this percentile of repair time, such as 0.95.
    pub percentile: Option<f64>,
}

#[apply(record)]
pub struct Maintainability {
    pub mttr: UpperBound,
    /// Steady-state, with each unit repaired on its own.
    pub availability: LowerBound,
    pub unavailability: UpperBound,
    /// Hours in a year of continuous use.
    pub downtime_per_year: UpperBound,
    pub percentile: Option<PercentileBound>,
    pub meets_mttr_goal: Option<bool>,
    pub meets_availability_goal: Option<bool>,
    pub confidence: f64,
    pub method: String,
    pub repairs: Repairs,
    pub seed: f64,
    /// For the MTTR; 0 where it is exact.
    pub draws: usize,
    pub simulation_error: f64,
    pub details: Vec<Detail>,
    pub warnings: Vec<Warning>,
    /// Those that can fail, in the study's order.
    pub components: Vec<RepairShare>,
}

#[apply(record)]
pub struct LowerBound {
    pub estimate: f64,
    pub lower: f64,
}

#[apply(record)]
pub struct PercentileBound {
    pub share: f64,
    pub estimate: f64,
    pub upper: f64,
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

/// A component that can fail.
#[derive(Clone)]
struct Repairable {
    component: usize,
    part: Part,
    rate: Rate,
    repair: Rc<Repair>,
}

#[derive(Clone)]
struct System<'a> {
    model: &'a Model,
    items: Vec<Repairable>,
    repairs: Repairs,
}

impl<'a> System<'a> {
    fn new(model: &'a Model, repairs: Repairs) -> Result<Self> {
        let mut items = Vec::new();
        for component in model.structure.used() {
            let part = &model.parts[component];
            let Some(rate) = Rate::of(&part.evidence).map_err(part.error_under("data"))? else { continue };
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

    fn means(&self) -> Vec<f64> {
        self.items.iter().map(|item| item.repair.mean).collect()
    }

    fn rates(&self) -> Vec<f64> {
        self.items.iter().map(|item| item.rate.estimate()).collect()
    }

    /// The estimated rates, or half a failure each for the parts without any if no counted repair would otherwise occur.
    fn working_rates(&self, repairs: Repairs) -> Vec<f64> {
        let rates = self.rates();
        if self.frequencies(repairs, &rates, &self.means()).iter().any(|&frequency| frequency > 0.0) {
            return rates;
        }
        self.items
            .iter()
            .zip(rates)
            .map(|(item, rate)| if rate > 0.0 { rate } else { 0.5 * item.rate.typical(true) })
            .collect()
    }

    fn unavailabilities(&self, rates: &[f64], means: &[f64]) -> Vec<f64> {
        let mut values = vec![0.0; self.model.parts.len()];
        for ((item, rate), mean) in self.items.iter().zip(rates).zip(means) {
            values[item.component] = availability::unavailability(rate * mean);
        }
        values
    }

    /// How often each component's counted repairs come. A failure stops the system as often as the unit is up, fails,
    /// and is critical, and the last of those is the system's slope with respect to it.
    fn frequencies(&self, repairs: Repairs, rates: &[f64], means: &[f64]) -> Vec<f64> {
        let structure = &self.model.structure;
        if repairs == Repairs::All {
            return self.items.iter().zip(rates).map(|(item, rate)| rate * structure.units[item.component]).collect();
        }
        let down = self.unavailabilities(rates, means);
        let slopes = structure.program.gradient(&down).1;
        self.items
            .iter()
            .zip(rates)
            .map(|(item, rate)| rate * (1.0 - down[item.component]) * slopes[item.component])
            .collect()
    }

    /// Each component's estimated share of the counted repairs.
    fn weights(&self) -> Result<Vec<f64>> {
        shares(self.frequencies(self.repairs, &self.working_rates(self.repairs), &self.means())).ok_or_else(|| {
            Error::new("not-applicable", "repairs", "No failure ever stops this system. Count all repairs instead.")
        })
    }

    fn mttr(&self) -> Result<f64> {
        Ok(self.weights()?.iter().zip(self.means()).map(|(weight, mean)| weight * mean).sum())
    }

    fn unavailability(&self) -> f64 {
        self.model.structure.program.unreliability(&self.unavailabilities(&self.rates(), &self.means()))
    }

    fn components(&self) -> Result<Vec<RepairShare>> {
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

    fn warnings(&self) -> Vec<Warning> {
        let model = self.model;
        let about = |code, applies: fn(&Part) -> bool, message: &str| {
            model.warning_about(code, applies, |names| message.replace("{}", &names))
        };
        let has_changing_rate = |part: &Part| part.evidence.sample().is_some() && part.evidence.fit().rate.is_none();
        let doubts = [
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
            model
                .structure
                .has_exponents
                .then(|| Warning::new("usage-exponent", "A usage exponent counts here as that many units in series.")),
        ];
        model.structure_warnings().into_iter().chain(doubts.into_iter().flatten()).collect()
    }
}

fn shares(values: Vec<f64>) -> Option<Vec<f64>> {
    let total: f64 = values.iter().sum();
    (total > 0.0).then(|| values.into_iter().map(|value| value / total).collect())
}

/// Bounds on the MTTR or on unavailability.
pub fn bounds<'a>(
    model: &'a Model,
    quantity: Quantity,
    method: RepairMethod,
    repairs: Repairs,
    run: &Run,
) -> Result<Box<dyn Bounds + 'a>> {
    let system = System::new(model, repairs)?;
    match (quantity, method) {
        (Quantity::Mttr, RepairMethod::Logan) => Ok(Box::new(logan::Logan::new(system)?)),
        (Quantity::Mttr, RepairMethod::Drawn) => Ok(Box::new(drawn::SimulatedMttr::new(system, run)?)),
        (_, RepairMethod::Drawn) => Ok(Box::new(availability::bounds(&system, run)?)),
        (_, RepairMethod::Logan) => {
            Err(Error::new("not-applicable", "method", "Logan's method bounds the MTTR only, not availability."))
        }
    }
}

/// The MTTR or unavailability that a design assumes.
pub fn truth(experiment: &Experiment, quantity: Quantity, repairs: Repairs) -> Result<f64> {
    let mut model = experiment.truth();
    for (part, planned) in model.parts.iter_mut().zip(&experiment.components) {
        let known_rate = |rate| crate::evidence::Evidence::Known(crate::evidence::Known::Rate(rate));
        match &planned.test {
            Test::Timed { .. } | Test::ToFailures { .. } => {
                part.evidence =
                    known_rate(crate::evidence::hazard(part.evidence.estimate(experiment.time)) / experiment.time);
            }
            Test::Life { law, .. } => part.evidence = known_rate(rate::long_run(law)),
            Test::Known(_) => {}
            Test::PassFail { .. } => {
                part.evidence = planned.test.with_failures(0.0).unwrap_or_else(|| part.evidence.clone())
            }
        }
        let summary = |(_, count, mean, _)| RepairData {
            count: Some(count as f64),
            mean: Some(mean),
            sd: Some(mean),
            ..RepairData::default()
        };
        part.repair =
            planned.repair.map(|repair: (_, usize, _, _)| Repair::new(&summary(repair)).map(Rc::new)).transpose()?;
    }
    let system = System::new(&model, repairs)?;
    if quantity == Quantity::Mttr { system.mttr() } else { Ok(system.unavailability()) }
}

/// Bounds the repair time and the availability of the system in `study`.
///
/// ```
/// let study = relbound::read_study(r#"{ "components": [ { "name": "pump",
///     "data": { "kind": "known", "rate": 0.001 }, "repair": { "times": [2, 3, 7] } } ] }"#)?;
/// let result = relbound::maintainability(&study, &Default::default())?;
/// assert_eq!(result.mttr.estimate, 4.0);
/// assert!(result.mttr.upper > 4.0 && result.availability.lower < 1.0 / 1.004);
/// # Ok::<(), relbound::Error>(())
/// ```
pub fn maintainability(study: &Study, options: &MaintainabilityOptions) -> Result<Maintainability> {
    let model = Model::without_mission(study)?;
    let confidence = check::confidence(options.confidence.or(study.confidence), "confidence")?;
    let (method, repairs) = (RepairMethod::find(options.method.as_deref())?, options.repairs.unwrap_or_default());
    let (run, share) = (
        Run::new(options.seed, options.draws, confidence)?,
        check::optional(options.percentile, "percentile", check::share)?,
    );
    let system = System::new(&model, repairs)?;
    let mut mttr = bounds(&model, Quantity::Mttr, method, repairs, &run)?;
    let mut down = bounds(&model, Quantity::Availability, RepairMethod::Drawn, repairs, &run)?;
    let (upper, simulation_error) = (mttr.upper(confidence)?, mttr.simulation_error(confidence)?);
    let unavailability = UpperBound { estimate: system.unavailability(), upper: down.upper(confidence)? };
    let noise = noise_warning(simulation_error, upper)
        .or(noise_warning(down.simulation_error(confidence)?, unavailability.upper));
    Ok(Maintainability {
        mttr: UpperBound { estimate: system.mttr()?, upper },
        availability: LowerBound { estimate: 1.0 - unavailability.estimate, lower: 1.0 - unavailability.upper },
        downtime_per_year: UpperBound {
            estimate: HOURS_A_YEAR * unavailability.estimate,
            upper: HOURS_A_YEAR * unavailability.upper,
        },
        percentile: share.map(|share| drawn::percentile(&system, share, &run)).transpose()?,
        meets_mttr_goal: study.mttr_goal.map(|goal| upper <= goal),
        meets_availability_goal: study.availability_goal.map(|goal| 1.0 - unavailability.upper >= goal),
        unavailability,
        confidence,
        method: method.id().into(),
        repairs,
        seed: run.seed as f64,
        draws: mttr.draws(),
        simulation_error,
        details: mttr.details(confidence)?,
        warnings: [
            mttr.warnings(confidence)?,
            down.warnings(confidence)?,
            system.warnings(),
            noise.into_iter().collect(),
        ]
        .concat(),
        components: system.components()?,
    })
}
