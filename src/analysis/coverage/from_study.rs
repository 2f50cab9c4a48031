//! The design that repeats a study's tests, with its fits as the truth.

use crate::error::Result;
use crate::evidence::Known;
use crate::kinds::Data;
use crate::record::record;
use crate::study::{Design, DesignComponent, Mission, Model, Part, RepairDesign, Study};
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
    let model = match time {
        Some(time) => model.at(time)?,
        None => Model::new(study)?,
    };
    let mut parts: Vec<&Part> = model.parts.iter().collect();
    parts.sort_by_key(|part| part.index);
    let component = |part: &Part| {
        let data = &study.components[part.index].data;
        let design = repeating(part, data, model.time).map_err(part.error_under("data"))?;
        Ok(match data.continuation(&*part.evidence).filter(|_| options.for_planning == Some(true)) {
            Some(test) => DesignComponent { test, data: Some(data.clone()), repair: None, ..design },
            None => design,
        })
    };
    let components = parts.into_iter().map(component).collect::<Result<_>>()?;
    Ok(Design {
        name: study.title.clone(),
        mission: time.map(|time| Mission { time, unit: study.unit().map(Into::into) }),
        system: study.system.clone(),
        components,
        ..Design::default()
    })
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
