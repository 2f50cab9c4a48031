//! The design that repeats a study's tests, with its fits as the truth.

use crate::check;
use crate::error::{Error, Result};
use crate::evidence::life::{CensoringPlan, Cohort, LifeDistribution, LifeModel};
use crate::evidence::{Evidence, Known, Stopped, unreliability};
use crate::record::record;
use crate::study::{CohortDesign, Design, DesignComponent, Kind, Model, Part, RepairDesign, Study};
use libm::exp;
use macro_rules_attribute::apply;

/// A part that never failed is taken to have had this many failures, which is Jeffreys' estimate.
const UNSEEN_FAILURES: f64 = 0.5;

#[apply(record)]
pub struct DesignOptions {
    /// Give each component its evidence as data in hand, and no test size: a design for `plan`.
    pub for_planning: Option<bool>,
}

/// The design behind `study`. A part that never failed is not assumed to be perfect.
pub fn design_from_study(study: &Study, options: &DesignOptions) -> Result<Design> {
    let model = Model::new(study)?;
    let mut parts: Vec<&Part> = model.parts.iter().collect();
    parts.sort_by_key(|part| part.index);
    let component = |part: &Part| {
        let design = repeating(part, model.time).map_err(part.error_under("data"))?;
        if options.for_planning != Some(true) || design.kind == Kind::Known {
            return Ok(design);
        }
        let DesignComponent { name, kind, reliability, unreliability, location, .. } = design;
        let shape =
            if let Evidence::Exposure(test) = &part.evidence { test.sample.as_ref().map(|_| test.shape) } else { None };
        let data = Some(study.components[part.index].data.clone());
        Ok(DesignComponent {
            name,
            kind,
            reliability,
            unreliability,
            location,
            shape,
            data,
            ..DesignComponent::default()
        })
    };
    let components = parts.into_iter().map(component).collect::<Result<_>>()?;
    Ok(Design {
        name: study.title.clone(),
        mission: study.mission.clone(),
        system: study.system.clone(),
        components,
        ..Design::default()
    })
}

fn repeating(part: &Part, time: f64) -> Result<DesignComponent> {
    let (design, chance) = match &part.evidence {
        &Evidence::Known(Known::Rate(rate)) => {
            (DesignComponent { kind: Kind::Known, rate: Some(rate), ..DesignComponent::default() }, None)
        }
        Evidence::Known(known) => {
            (DesignComponent { kind: Kind::Known, ..DesignComponent::default() }, Some(known.unreliability(time)))
        }
        Evidence::PassFail(test) => {
            let chance = if test.failures == 0.0 { UNSEEN_FAILURES / (test.trials + 1.0) } else { test.estimate() };
            (DesignComponent { trials: Some(test.trials), ..DesignComponent::default() }, Some(chance))
        }
        Evidence::Exposure(test) => {
            let failures = test.failures.max(UNSEEN_FAILURES);
            let exposure =
                DesignComponent { kind: Kind::Exposure, stopped: Some(test.stopped), ..DesignComponent::default() };
            let design = match (&test.sample, test.stopped) {
                (Some(sample), stopped) => life(&CensoringPlan::behind(sample, stopped), &test.law(failures), true),
                (None, Stopped::Time) => DesignComponent { time: Some(rounded_time(exp(test.ln_total))), ..exposure },
                (None, Stopped::Failure) => DesignComponent { failures: Some(failures), ..exposure },
            };
            (design, Some(unreliability(failures * test.share_used(time))))
        }
        Evidence::Life(fitted) => {
            let design = life(
                &CensoringPlan::behind(&fitted.sample, fitted.stopped),
                &fitted.law(),
                fitted.known_shape.is_some(),
            );
            (design, Some(part.evidence.estimate(time)))
        }
    };
    if design.kind == Kind::Life && chance.is_some_and(|chance| check::share(chance, "").is_err()) {
        let message = "Its fitted reliability at the mission time is exactly 0 or 1, so no test can be simulated from it. Change the mission time.";
        return Err(Error::new("out-of-range", "", message));
    }
    let repair = part.repair.as_ref().filter(|repair| !repair.is_known()).map(|repair| RepairDesign {
        model: Some(repair.model),
        count: repair.count,
        mean: repair.mean,
        sd: Some(repair.sd),
        shape: None,
    });
    // A reliability within 1e-6 of 1 would lose too many digits.
    let (reliability, unreliability) =
        (chance.filter(|&chance| chance >= 1e-6).map(|chance| 1.0 - chance), chance.filter(|&chance| chance < 1e-6));
    Ok(DesignComponent { name: part.name.to_string(), reliability, unreliability, repair, ..design })
}

/// Undoes the rounding of a trip through logarithms.
fn rounded_time(time: f64) -> f64 {
    crate::error::significant(time, 12)
}

fn life(plan: &CensoringPlan, law: &LifeDistribution, is_shape_known: bool) -> DesignComponent {
    let cohort = |Cohort { units, inspections, until }: &Cohort| CohortDesign {
        units: *units,
        stop_at_time: until.is_finite().then(|| rounded_time(law.axis.time(*until))),
        inspections: (!inspections.is_empty())
            .then(|| inspections.iter().map(|&position| rounded_time(law.axis.time(position))).collect()),
    };
    let (parameters, is_exponential) = (law.parameters(), law.model == LifeModel::Exponential);
    let design = DesignComponent {
        kind: Kind::Life,
        model: Some(law.model),
        shape: parameters.shape.filter(|_| !is_exponential),
        sigma: parameters.sigma.filter(|_| parameters.shape.is_none()),
        known_shape: (is_shape_known && !is_exponential).then_some(true),
        location: Some(law.axis.location).filter(|&location| location > 0.0),
        stop_at_failure: plan.stop_at_failure,
        ..DesignComponent::default()
    };
    match &plan.cohorts[..] {
        [only] => {
            let CohortDesign { units, stop_at_time, inspections } = cohort(only);
            DesignComponent { units: Some(units), stop_at_time, inspections, ..design }
        }
        several => DesignComponent { cohorts: Some(several.iter().map(cohort).collect()), ..design },
    }
}
