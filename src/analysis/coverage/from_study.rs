//! The design that repeats a study's tests, with its fits as the truth.

use crate::error::Result;
use crate::evidence::{Known, PassFail};
use crate::kinds::Data;
use crate::methods;
use crate::record::record;
use crate::study::{
    BlockTest, BlockTestDesign, Design, DesignComponent, Mission, Model, Part, RepairDesign, Study, checked_counts,
    each_test,
};
use macro_rules_attribute::apply;

#[apply(record)]
pub struct DesignOptions {
    /// Give each component its evidence as data in hand, and no test size: a design for `plan`.
    pub for_planning: Option<bool>,
}

/// The design behind `study`. A part that never failed is not assumed to be perfect.
///
/// A design states its truth at a mission time. Where the study has none, its `meanLifeGoal` serves as one.
pub fn design_from_study(study: &Study, options: &DesignOptions) -> Result<Design> {
    let model = Model::without_mission(study)?;
    let time = model.structure.mission_time(study.mission_time())?.or(study.mean_life_goal);
    let model = match (study.mission_time(), time) {
        (None, Some(time)) if model.structure.phase_ends().is_empty() => model.at(time)?,
        _ => Model::new(study)?,
    };
    let (model, is_for_planning) = (with_assumed_truths(model)?, options.for_planning == Some(true));
    let mut parts: Vec<&Part> = model.parts.iter().collect();
    parts.sort_by_key(|part| part.index);
    let component = |part: &Part| {
        let data = &study.components[part.index].data;
        let design = repeating(part, data, model.time).map_err(part.error_under("data"))?;
        Ok(match data.continuation(&*part.evidence).filter(|_| is_for_planning) {
            Some(test) => DesignComponent { test, data: Some(data.clone()), repair: None, ..design },
            None => design,
        })
    };
    let components = parts.into_iter().map(component).collect::<Result<_>>()?;
    let block_test = |BlockTest { of, data }: &BlockTest| {
        let trials = Some(checked_counts(data)?.trials).filter(|_| !is_for_planning);
        Ok(BlockTestDesign {
            of: of.clone(),
            trials,
            data: is_for_planning.then(|| data.clone()),
            ..Default::default()
        })
    };
    Ok(Design {
        tests: model.tests.as_ref().map(|_| each_test(&study.tests, block_test)).transpose()?,
        name: study.title.clone(),
        mission: time.map(|time| Mission { time: Some(time), unit: study.unit().map(Into::into) }),
        system: study.system.clone(),
        components,
        ..Design::default()
    })
}

/// Gives each part that has no test of its own its value in the fit to all levels. Those that it leaves perfect share half
/// a failure.
fn with_assumed_truths(mut model: Model) -> Result<Model> {
    let Some(tests) = model.tests.clone().filter(|_| model.has_untested()) else { return Ok(model) };
    let estimates = methods::estimates(&model)?;
    let sharing = model.used().filter(|part| part.evidence.is_untested()).count() as f64;
    for (component, part) in model.parts.iter_mut().enumerate().filter(|(_, part)| part.evidence.is_untested()) {
        let least = PassFail { trials: tests.trials_holding(component), failures: 0.0 }.assumed_truth() / sharing;
        part.evidence = std::rc::Rc::new(Known::Unreliability(estimates[component].max(least)));
    }
    Ok(model)
}

fn repeating(part: &Part, data: &Data, time: f64) -> Result<DesignComponent> {
    let (test, truth) = data.repetition(&*part.evidence, time)?;
    let repair = part.repair.as_ref().filter(|repair| !repair.is_known()).map(|repair| RepairDesign {
        model: Some(repair.model),
        count: repair.count,
        mean: repair.mean,
        sd: Some(repair.sd),
        shape: None,
    });
    let design = DesignComponent { name: part.name.to_string(), test, repair, ..DesignComponent::default() };
    Ok(match truth {
        Known::Rate(rate) => DesignComponent { rate: Some(rate), ..design },
        Known::Unreliability(chance) => {
            DesignComponent { reliability: Some(1.0), ..design }.with_unreliability(chance, time)
        }
    })
}
