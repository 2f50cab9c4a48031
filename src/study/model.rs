//! A study that has been checked and fitted.

use super::format::{Study, check_version};
use super::source;
use crate::error::{Error, Result, Warning, list, quote, rounded};
use crate::evidence::repair::Repair;
use crate::evidence::{CoverageDoubt, Evidence};
use crate::life::{LifeModel, Sample};
use crate::numeric::random::key_of;
use crate::structure::Structure;
use crate::{check, limits};
use std::collections::HashSet;
use std::rc::Rc;

/// More warnings of one sort would bury the others.
const MOST_EXTRAPOLATIONS: usize = 5;
/// A time is outside the data from this multiple of the last time, and under this share of the first.
const FAR_AFTER: f64 = 2.0;
const FAR_BEFORE: f64 = 0.1;

/// One component with its fitted evidence.
#[derive(Clone)]
pub struct Part {
    pub name: Rc<str>,
    /// Its place in the study, for error paths and results.
    pub index: usize,
    /// Names its random streams.
    pub key: u64,
    pub evidence: Rc<dyn Evidence>,
    pub repair: Option<Rc<Repair>>,
}

impl Part {
    pub fn new(name: &str, index: usize, evidence: Rc<dyn Evidence>) -> Self {
        Self { name: name.into(), index, key: key_of(name), evidence, repair: None }
    }

    /// Places an error under one of this component's fields.
    pub fn error_under(&self, field: &'static str) -> impl Fn(Error) -> Error + '_ {
        move |error| error.under(field).in_component(self.index, &self.name)
    }
}

/// Parts are sorted by name, so that no digit of a result depends on the order in which they were listed.
#[derive(Clone)]
pub struct Model {
    pub structure: Rc<Structure>,
    pub parts: Vec<Part>,
    /// The mission time.
    pub time: f64,
    /// What the imports left out or pooled.
    pub import_warnings: Rc<[Warning]>,
}

/// Checks a list of component names, and gives their indices in the order of the names.
pub fn check_names(names: &[&str]) -> Result<Vec<usize>> {
    if names.is_empty() {
        return Err(Error::new("missing-value", "components", "There are no components. Add at least one."));
    } else if names.len() > limits::COMPONENTS {
        let message = format!(
            "There are {} components, and the limit is {}. Merge some, or use copies.",
            names.len(),
            limits::COMPONENTS
        );
        return Err(Error::new("limit", "components", message));
    }
    let mut seen = HashSet::new();
    for (index, name) in names.iter().enumerate() {
        let path = || format!("components[{index}].name");
        if name.trim().is_empty() {
            return Err(Error::new("missing-value", path(), "This component has no name. Give it one."));
        } else if !seen.insert(name) {
            let message = format!(
                "Two components are named {}. Rename one; for two units with one set of data, use copies.",
                quote(name)
            );
            return Err(Error::new("duplicate-name", path(), message));
        }
    }
    let mut order: Vec<usize> = (0..names.len()).collect();
    order.sort_by(|&a, &b| names[a].cmp(names[b]));
    Ok(order)
}

/// 1 if there is none.
pub(super) fn mission_time(time: Option<f64>) -> Result<f64> {
    check::positive(time.unwrap_or(1.0), "time").map_err(|error| error.under("mission"))
}

impl Model {
    /// Checks everything, but leaves the mission time at 1 if there is none.
    pub fn without_mission(study: &Study) -> Result<Self> {
        check_version(study.version)?;
        let time = mission_time(study.mission_time())?;
        check::confidence(study.confidence, "confidence")?;
        check::optional(study.goal, "goal", check::share)?;
        check::optional(study.mttr_goal, "mttrGoal", check::positive)?;
        check::optional(study.availability_goal, "availabilityGoal", check::share)?;
        check::optional(study.mean_life_goal, "meanLifeGoal", check::positive)?;
        let names: Vec<&str> = study.components.iter().map(|component| component.name.as_str()).collect();
        let order = check_names(&names)?;
        let mut parts = Vec::with_capacity(names.len());
        for (index, component) in study.components.iter().enumerate() {
            let error_under = |field| move |error: Error| error.under(field).in_component(index, &component.name);
            let evidence = component.data.of_kind().evidence().map_err(error_under("data"))?;
            let repair = component.repair.as_ref().map(Repair::new).transpose().map_err(error_under("repair"))?;
            parts.push(Part { repair: repair.map(Rc::new), ..Part::new(&component.name, index, evidence) });
        }
        parts.sort_by(|a, b| a.name.cmp(&b.name));
        let sorted_names: Vec<&str> = order.into_iter().map(|index| names[index]).collect();
        let structure = Rc::new(Structure::new(study.system.as_deref(), &sorted_names)?);
        let import_warnings = source::warnings(study.sources.as_deref().unwrap_or_default(), study.unit()).into();
        Ok(Self { structure, parts, time, import_warnings })
    }

    pub fn new(study: &Study) -> Result<Self> {
        let model = Self::without_mission(study)?;
        if let Some(part) = model.used().find(|part| study.mission_time().is_none() && part.evidence.depends_on_time())
        {
            let message =
                format!("The data of {} depends on time, but no mission time is given. Enter one.", quote(&part.name));
            return Err(Error::new("missing-value", "mission.time", message));
        }
        Ok(model)
    }

    /// The parts that the system holds.
    pub fn used(&self) -> impl Iterator<Item = &Part> {
        self.structure.used().map(|component| &self.parts[component])
    }

    /// Those of them that are not taken as certain.
    pub fn tested(&self) -> impl Iterator<Item = &Part> {
        self.used().filter(|part| !part.evidence.is_known())
    }

    pub fn at(&self, time: f64) -> Self {
        Self { time, ..self.clone() }
    }

    pub fn estimates(&self) -> Vec<f64> {
        self.parts.iter().map(|part| part.evidence.estimate(self.time)).collect()
    }

    /// The system's unreliability at the components' estimates.
    pub fn estimate(&self) -> f64 {
        self.structure.program.unreliability(&self.estimates())
    }

    /// One warning that names every used part for which `applies` holds.
    pub fn warning_about(
        &self,
        code: &str,
        applies: impl Fn(&Part) -> bool,
        message: impl Fn(String) -> String,
    ) -> Option<Warning> {
        let mut parts: Vec<&Part> = self.used().filter(|part| applies(part)).collect();
        parts.sort_by_key(|part| part.index);
        (!parts.is_empty()).then(|| Warning::new(code, message(list(parts.iter().map(|part| &*part.name)))))
    }

    /// Why the parts' confidence distributions may not keep their confidence.
    pub fn doubts(&self) -> Vec<Warning> {
        let mut doubts: Vec<CoverageDoubt> = self.used().flat_map(|part| part.evidence.doubts()).collect();
        doubts.sort();
        doubts.dedup();
        let warning = |doubt: CoverageDoubt| {
            let applies = |part: &Part| part.evidence.doubts().contains(&doubt);
            self.warning_about(doubt.code, applies, |names| doubt.message.replace("{}", &names))
        };
        doubts.into_iter().filter_map(warning).collect()
    }

    /// What is doubtful in the imports and the structure, whatever is asked of it.
    pub fn structure_warnings(&self) -> Vec<Warning> {
        let names: Vec<&str> = self.parts.iter().map(|part| &*part.name).collect();
        let mut warnings = [&self.import_warnings[..], self.structure.warnings(&names)].concat();
        let unused = self.parts.iter().zip(&self.structure.units).filter(|(_, units)| **units == 0.0);
        let unused: Vec<&str> = unused.map(|(part, _)| &*part.name).collect();
        if !unused.is_empty() {
            let message = format!(
                "The structure does not use {}, so that data has no effect. Add it to the structure, or remove it.",
                list(unused)
            );
            warnings.push(Warning::new("unused-component", message));
        }
        warnings.extend(self.warning_about(
            "known-value",
            |part| part.evidence.is_known(),
            |names| format!("No uncertainty is counted for {names}: a known value is taken as certain."),
        ));
        warnings
    }

    /// What is doubtful in the study at its mission time, whatever the method.
    pub fn warnings(&self) -> Vec<Warning> {
        let mut warnings = self.structure_warnings();
        let doubts = self.used().filter_map(|part| Some((part, extrapolation(part.evidence.sample()?, self.time)?)));
        for (part, doubt) in doubts.take(MOST_EXTRAPOLATIONS) {
            warnings.push(Warning::new("extrapolation", format!("{}: {doubt}", quote(&part.name))));
        }
        warnings
    }
}

/// Says so if the mission lies far outside the times in the sample.
pub fn extrapolation(sample: &Sample, time: f64) -> Option<String> {
    let (first, last) = sample.time_range();
    let place = if time > FAR_AFTER * last {
        format!("more than twice the longest time on test, {}", rounded(last, 4))
    } else if time < FAR_BEFORE * first && sample.model != LifeModel::Exponential {
        format!("less than a tenth of the earliest time in the data, {}", rounded(first, 4))
    } else {
        return None;
    };
    Some(format!(
        "The mission is {place}. The answer there rests on the model more than on the data; compare other models."
    ))
}
