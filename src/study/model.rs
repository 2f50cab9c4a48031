//! A study that has been checked and fitted.

use super::block_tests::{BlockResults, check_held, checked_counts, each_test, hierarchy_of};
use super::format::{Study, check_version};
use super::part::{Part, check_demands};
use super::source;
use crate::error::{Error, Result, Warning, list, quote, rounded};
use crate::evidence::repair::Repair;
use crate::life::{LifeDistribution, LifeModel, Sample, hazard, unreliability};
use crate::structure::graph::{CcfGroup, CcfMember};
use crate::structure::{Outline, Program, Structure};
use crate::{check, limits};
use std::collections::HashSet;
use std::rc::Rc;

/// More warnings of one sort would bury the others.
const MOST_EXTRAPOLATIONS: usize = 5;
/// A time is outside the data from this multiple of the last time, and under this share of the first.
const FAR_AFTER: f64 = 2.0;
const FAR_BEFORE: f64 = 0.1;
/// The members of a common-cause group are unlike from this ratio of their estimates.
const UNLIKE: f64 = 3.0;
/// From this chance Q, the shortfall β(1 − β)·Q² in a unit's events is over 2% of it at a beta of 0.1.
const OFTEN_FAILS: f64 = 0.25;

/// Parts are sorted by name, so that no digit of a result depends on the order in which they were listed.
#[derive(Clone)]
pub struct Model {
    pub structure: Rc<Structure>,
    pub parts: Vec<Part>,
    /// The mission time.
    pub time: f64,
    /// The structure at that time, from the parts' unreliabilities at their ages.
    pub program: Program,
    /// The tests of blocks and of the whole system. They say nothing of any time but the mission's.
    pub tests: Option<BlockResults>,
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

pub(super) fn checked_time(time: Option<f64>) -> Result<Option<f64>> {
    check::optional(time, "time", check::positive).map_err(|error| error.under("mission"))
}

impl Model {
    /// `life` is asked for each part that the structure needs at several ages.
    pub fn with_lives(
        structure: Rc<Structure>,
        mut parts: Vec<Part>,
        time: f64,
        life: impl Fn(usize, &Part) -> Option<LifeDistribution>,
    ) -> Self {
        let program = structure.program(time, |component| life(component, &parts[component]));
        for (component, (part, demand)) in parts.iter_mut().zip(&structure.demands).enumerate() {
            part.age = program.age_of(component);
            part.oldest = if demand.is_in_standby { part.age } else { demand.until.unwrap_or(time) };
        }
        Self { structure, parts, time, program, tests: None, import_warnings: Rc::new([]) }
    }

    /// The parts must have passed [`check_demands`].
    pub fn of(structure: Rc<Structure>, parts: Vec<Part>, time: f64) -> Self {
        Self::with_lives(structure, parts, time, |_, part| part.evidence.typical_life())
    }

    /// The same evidence in another structure, which has the same named blocks.
    pub fn with_outline(&self, outline: &Outline) -> Result<Self> {
        let structure = Rc::new(Structure::from_outline(outline, &self.names())?);
        check_demands(&structure, self.parts.iter().map(Part::abilities))?;
        let tests = self.tests.as_ref().map(|tests| tests.in_outline(outline, &self.names())).transpose()?;
        Ok(Self { tests, ..Self::of(structure, self.parts.clone(), self.time) })
    }

    /// Checks everything, but leaves the mission time at 1 if there is none.
    pub fn without_mission(study: &Study) -> Result<Self> {
        check_version(study.version)?;
        let time = checked_time(study.mission_time())?;
        check::confidence(study.confidence, "confidence")?;
        check::optional(study.goal, "goal", check::share)?;
        check::optional(study.mttr_goal, "mttrGoal", check::positive)?;
        check::optional(study.availability_goal, "availabilityGoal", check::share)?;
        check::optional(study.mean_life_goal, "meanLifeGoal", check::positive)?;
        let names: Vec<&str> = study.components.iter().map(|component| component.name.as_str()).collect();
        let order = check_names(&names)?;
        let sorted_names: Vec<&str> = order.into_iter().map(|index| names[index]).collect();
        let structure = Structure::new(study.system.as_deref(), &sorted_names);
        let trial_time = structure.as_ref().ok().and_then(|structure| structure.phase_ends().last().copied()).or(time);
        let mut parts = Vec::with_capacity(names.len());
        for (index, component) in study.components.iter().enumerate() {
            let error_under = |field| move |error: Error| error.under(field).in_component(index, &component.name);
            let evidence = component.data.of_kind().evidence(trial_time).map_err(error_under("data"))?;
            let repair = component.repair.as_ref().map(Repair::new).transpose().map_err(error_under("repair"))?;
            parts.push(Part { repair: repair.map(Rc::new), ..Part::new(&component.name, index, evidence) });
        }
        parts.sort_by(|a, b| a.name.cmp(&b.name));
        let structure = Rc::new(structure?);
        let import_warnings = source::warnings(study.sources.as_deref().unwrap_or_default(), study.unit()).into();
        let time = structure.mission_time(time)?.unwrap_or(1.0);
        let results = each_test(&study.tests, |test| checked_counts(&test.data))?;
        let blocks: Vec<Option<&str>> = study.tests.iter().flatten().map(|test| test.of.as_deref()).collect();
        let hierarchy = hierarchy_of(study.system.as_deref(), &sorted_names, &blocks)?;
        check_held(&structure, hierarchy.as_deref(), parts.iter().map(|part| (part, part.evidence.is_untested())))?;
        check_demands(&structure, parts.iter().map(Part::abilities))?;
        let tests = hierarchy.map(|hierarchy| BlockResults::new(hierarchy, results));
        Ok(Self { tests, import_warnings, ..Self::of(structure, parts, time) })
    }

    pub fn new(study: &Study) -> Result<Self> {
        let model = Self::without_mission(study)?;
        let has_time = study.mission_time().is_some() || !model.structure.phase_ends().is_empty();
        if let Some(part) = model.used().find(|part| !has_time && part.evidence.depends_on_time()) {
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

    pub fn names(&self) -> Vec<&str> {
        self.parts.iter().map(|part| &*part.name).collect()
    }

    /// The mission cut short or drawn out to `time`, with the parts' evidence alone. One with phases cannot be drawn out.
    pub fn at(&self, time: f64) -> Result<Self> {
        let time = self.structure.phase_ends().last().map_or(time, |&end| time.min(end));
        let model = Self::of(self.structure.until(time)?, self.parts.clone(), time);
        Ok(Self { import_warnings: self.import_warnings.clone(), ..model })
    }

    pub fn has_untested(&self) -> bool {
        self.used().any(|part| part.evidence.is_untested())
    }

    /// For an analysis of `what` that rests on the parts' evidence alone.
    pub fn tests_not_counted(&self, what: &str) -> Option<Warning> {
        let message = format!(
            "{what} rests on the components' own evidence. The tests of blocks and of the system are for one mission, so neither \
             their passes nor their failures count here."
        );
        self.tests.as_ref().map(|_| Warning::new("tests-not-counted", message))
    }

    /// The tested parts that are needed at several ages, and whose shapes were fitted.
    pub fn shaped(&self) -> impl Iterator<Item = &Part> {
        let components = self.structure.used().filter(|&component| self.program.needs_shape(component));
        components.map(|component| &self.parts[component]).filter(|part| part.evidence.has_free_shape())
    }

    pub fn estimates(&self) -> Vec<f64> {
        self.parts.iter().map(Part::estimate).collect()
    }

    /// The system's unreliability at the components' estimates.
    pub fn estimate(&self) -> f64 {
        self.program.unreliability(&self.estimates())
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
    pub fn shortfalls(&self) -> Vec<Warning> {
        self.named_warnings(|part| part.evidence.shortfalls())
    }

    /// What the parts' evidence says to know before relying on it at this confidence.
    pub fn cautions(&self, confidence: f64) -> Vec<Warning> {
        let is_joined = self.tests.is_some() || self.tested().nth(1).is_some();
        self.named_warnings(|part| part.evidence.cautions(confidence, is_joined))
    }

    /// Each warning once, with the names of the parts that give it in place of `{}`.
    fn named_warnings(&self, of_part: impl Fn(&Part) -> Vec<Warning>) -> Vec<Warning> {
        let (mut parts, mut found): (Vec<&Part>, Vec<(Warning, Vec<&str>)>) = (self.used().collect(), Vec::new());
        parts.sort_by_key(|part| part.index);
        for part in parts {
            for caution in of_part(part) {
                match found.iter_mut().find(|(known, _)| *known == caution) {
                    Some((_, names)) => names.push(&part.name),
                    None => found.push((caution, vec![&part.name])),
                }
            }
        }
        let named = |(caution, names): (Warning, _)| Warning {
            message: caution.message.replace("{}", &list(names)),
            ..caution
        };
        found.into_iter().map(named).collect()
    }

    /// What to warn of in the imports and the structure, whatever is asked of it.
    pub fn structure_warnings(&self) -> Vec<Warning> {
        let mut warnings = [&self.import_warnings[..], self.structure.warnings(&self.names())].concat();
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

    /// Where a common-cause group is not the like, seldom failing units that its factors are meant for.
    pub fn common_cause_warnings(&self) -> Vec<Warning> {
        let chance = |member: &CcfMember| {
            let age = self.structure.demands[member.component].until.unwrap_or(self.time);
            let evidence = &self.parts[member.component].evidence;
            (!evidence.is_untested()).then(|| unreliability(member.exponent * hazard(evidence.estimate(age))))
        };
        let about = |applies: &dyn Fn(f64, f64) -> bool| {
            let range = |group: &CcfGroup| {
                group
                    .members
                    .iter()
                    .filter_map(chance)
                    .fold((1.0, 0.0), |(least, most), each| (each.min(least), each.max(most)))
            };
            let groups = self.structure.graph.groups.iter().filter(|group| applies(range(group).0, range(group).1));
            let names: Vec<&str> =
                groups.flat_map(|group| &group.members).map(|member| &*self.parts[member.component].name).collect();
            (!names.is_empty()).then(|| list(names))
        };
        let unlike = about(&|least, most| most > UNLIKE * least).map(|names| {
            let message = format!(
                "The estimates of {names} are far apart, and common-cause factors are meant for like units. They are applied to the \
                 geometric mean of the units' chances of failing."
            );
            Warning::new("common-cause-unlike", message)
        });
        let likely = about(&|_, most| most > OFTEN_FAILS).map(|names| {
            let message = format!(
                "A unit of {names} is likely to fail in this time. Common-cause factors split a unit's chance of failing into \
                 independent events, which then add up to less than the whole, so the answer can be too good."
            );
            Warning::new("common-cause-likely", message)
        });
        unlike.into_iter().chain(likely).collect()
    }

    /// What to warn of in the study at its mission time, whatever the method.
    pub fn warnings(&self) -> Vec<Warning> {
        let mut warnings = [self.structure_warnings(), self.common_cause_warnings()].concat();
        let in_several_phases =
            self.parts.iter().zip(&self.structure.demands).filter(|(_, demand)| demand.times > 1 && !demand.is_switch);
        let timeless: Vec<&str> = in_several_phases
            .filter(|(part, _)| !part.evidence.depends_on_time())
            .map(|(part, _)| &*part.name)
            .collect();
        warnings.extend((!timeless.is_empty()).then(|| {
            let message = format!(
                "The data of {} does not say in which phase a unit fails. The worst is assumed: that a unit which fails has done so \
                 by the first phase that needs it.",
                list(timeless)
            );
            Warning::new("constant-over-phases", message)
        }));
        let stretched =
            self.used().filter_map(|part| Some((part, extrapolation(part.evidence.sample()?, part.oldest)?)));
        for (part, message) in stretched.take(MOST_EXTRAPOLATIONS) {
            warnings.push(Warning::new("extrapolation", format!("{}: {message}", quote(&part.name))));
        }
        warnings
    }
}

/// Says so if the mission lies far outside the times in the sample.
pub fn extrapolation(sample: &Sample, time: f64) -> Option<String> {
    let ((first, last), entry) = (sample.time_range(), sample.first_entry.map(|entry| sample.axis.time(entry)));
    let place = if time > FAR_AFTER * last {
        format!("more than twice the longest time on test, {}", rounded(last, 4))
    } else if let Some(entry) =
        entry.filter(|&entry| time < FAR_AFTER * entry && sample.model != LifeModel::Exponential)
    {
        format!("mostly at ages under {}, at which no unit was watched", rounded(entry, 4))
    } else if time < FAR_BEFORE * first && sample.model != LifeModel::Exponential {
        format!("less than a tenth of the earliest time in the data, {}", rounded(first, 4))
    } else {
        return None;
    };
    Some(format!(
        "The mission is {place}. The answer there rests on the model more than on the data; compare other models."
    ))
}
