//! Writes a study's structure as a fault tree in the Open-PSA Model Exchange Format.

mod tree;
mod xml;

use crate::error::{Error, Result, show};
use crate::import::{CAVEAT, MISSION_TIME, TIME_UNIT};
use crate::study::{Model, Study};
use tree::Tree;
use xml::{attributes, escaped};

const WITHOUT_TESTS: &str =
    "The study's tests of blocks and of the whole system are left out, so this tree's estimate is not the study's.";

/// A fault tree whose events are the study's units, at their estimates. [`read_open_psa`](crate::current::read_open_psa)
/// gives the same reliability back, unless the study has tests of blocks. The tree then says that they are left out.
/// It holds no test data, and so no bound.
///
/// ```
/// use relbound::{analyze, read_open_psa, read_study, write_open_psa};
///
/// let study = read_study(r#"{ "system": "parallel(2*pump)", "components": [
///     { "name": "pump", "data": { "kind": "pass-fail", "trials": 20, "failures": 2 } } ] }"#)?;
/// let tree = read_open_psa(write_open_psa(&study)?.as_bytes(), &Default::default())?;
/// assert!((analyze(&tree, &Default::default())?.estimate - 0.99).abs() < 1e-12);
/// # Ok::<(), relbound::Error>(())
/// ```
pub fn write_open_psa(study: &Study) -> Result<String> {
    let model = match study.mission_time() {
        Some(_) => Model::new(study)?,
        None => Model::without_mission(study)?,
    };
    if model.structure.has_standby() || !model.structure.phase_ends().is_empty() {
        let what = model.structure.dependence().unwrap_or_default();
        let message =
            format!("The system has {what}, which an Open-PSA fault tree cannot hold. Save the study itself instead.");
        return Err(Error::new("not-applicable", "system", message));
    } else if study.mission_time().is_none() && model.used().any(|part| tree::is_held(&*part.evidence)) {
        Model::new(study)?;
    }
    if let Some(part) = model.used().find(|part| part.evidence.is_untested()) {
        let message =
            "It has no test of its own, and so no estimate to write. Give it evidence in a copy of the study.";
        return Err(part.error_under("data")(Error::new("not-applicable", "", message)));
    }
    let tree = Tree::of(&model, study.title.as_deref().filter(|title| !title.trim().is_empty()).unwrap_or("System"))?;
    let (time, unit) =
        (study.mission_time().map(|time| format!("{time}")), study.unit().filter(|unit| !unit.trim().is_empty()));
    let mission = study.mission_time().map(|time| {
        format!(
            " Set the mission time to {}; rates and times are in the unit {}.",
            show(time),
            unit.unwrap_or("of the study")
        )
    });
    let of_imports =
        study.sources.iter().flatten().flat_map(|source| source.caveats.iter().flatten().map(String::as_str));
    let caveats = model.tests.iter().map(|_| WITHOUT_TESTS).chain(of_imports).collect::<Vec<_>>().join(" ");
    let label = format!(
        "Written by Relbound. Each event is at its point estimate, with no uncertainty.{} {caveats}",
        mission.unwrap_or_default()
    );
    Ok(format!(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<opsa-mef>\n  <label>{}</label>\n  {}\n{tree}</opsa-mef>\n",
        escaped(label.trim_end()),
        attributes(&[(MISSION_TIME, time.as_deref()), (TIME_UNIT, unit), (CAVEAT, Some(&caveats))])
    ))
}
