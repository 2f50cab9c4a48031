//! Pass/fail tests of named blocks and of the whole system: their formats, and their results beside a model.

use super::part::Part;
use crate::error::{Error, Result};
use crate::evidence::PassFail;
use crate::kinds::Data;
use crate::record::record;
use crate::structure::hierarchy::{Assembly, Hierarchy};
use crate::structure::{Life, Outline, Split, Structure, parse};
use crate::{check, limits};
use macro_rules_attribute::apply;
use std::rc::Rc;

/// Trials of a block, each of one mission. A trial counts here or in a component's data, and never in both.
#[apply(record)]
#[non_exhaustive]
pub struct BlockTest {
    /// A named block of the structure. If absent, the whole system.
    pub of: Option<String>,
    /// Pass/fail data.
    pub data: Data,
}

/// Trials of a block in a design. Their truth follows from the components'.
#[apply(record)]
#[non_exhaustive]
pub struct BlockTestDesign {
    /// A named block of the structure. If absent, the whole system.
    pub of: Option<String>,
    pub trials: Option<f64>,
    /// Planning: the cost of one trial, limits on the new trials, and pass/fail data already in hand.
    pub cost: Option<f64>,
    #[serde(alias = "min")]
    pub minimum: Option<f64>,
    #[serde(alias = "max")]
    pub maximum: Option<f64>,
    pub data: Option<Data>,
}

pub fn checked_counts(data: &Data) -> Result<PassFail> {
    let evidence = data.of_kind().evidence(None).map_err(|error| error.under("data"))?;
    evidence.pass_fail().filter(|counts| counts.trials.fract() == 0.0).ok_or_else(|| {
        let message = format!(
            "A test of a block needs pass/fail trials, and this has {}. Count its missions and their failures.",
            evidence.description()
        );
        Error::new("not-applicable", "data.kind", message)
    })
}

/// Applies `read` to each test, and places its errors.
pub fn each_test<T, R>(tests: &Option<Vec<T>>, mut read: impl FnMut(&T) -> Result<R>) -> Result<Vec<R>> {
    let tests = tests.as_deref().unwrap_or_default();
    check::whole(tests.len() as f64, "tests", 0.0, limits::TESTS as f64)?;
    tests
        .iter()
        .enumerate()
        .map(|(index, test)| read(test).map_err(|error| error.under(&format!("tests[{index}]"))))
        .collect()
}

/// `None` if there are no tests. `system` has passed as a structure over `names`.
pub fn hierarchy_of(system: Option<&str>, names: &[&str], tests: &[Option<&str>]) -> Result<Option<Rc<Hierarchy>>> {
    if tests.is_empty() {
        return Ok(None);
    }
    let outline = system.filter(|text| !text.trim().is_empty()).map_or_else(|| Ok(Outline::series_of(names)), parse)?;
    Hierarchy::new(&outline, names, tests).map(Some)
}

/// `parts` are each component, and whether it has no test of its own.
pub fn check_held<'a>(
    structure: &Structure,
    hierarchy: Option<&Hierarchy>,
    parts: impl Iterator<Item = (&'a Part, bool)>,
) -> Result<()> {
    let is_held = |component: usize| hierarchy.is_some_and(|hierarchy| hierarchy.is_held[component]);
    let mut bare = parts.enumerate().filter(|&(component, (_, is_untested))| {
        is_untested && !is_held(component) && (hierarchy.is_none() || structure.units[component] > 0.0)
    });
    let message =
        "`data` is missing, and no tested block holds it. Enter its evidence, or a test of a block that it is in.";
    bare.next().map_or(Ok(()), |(_, (part, _))| Err(part.error_under("data")(Error::new("missing-value", "", message))))
}

/// The chance that one trial of each test as listed fails, if the components have these lives.
pub fn chances_of_tests(hierarchy: &Hierarchy, lives: &[Life], time: f64) -> Result<Vec<f64>> {
    let chance = |&assembly: &usize| {
        let Assembly { structure, components, until, .. } = &hierarchy.assemblies[assembly];
        let lives: Vec<Life> = components.iter().map(|&component| lives[component]).collect();
        let chance = structure.unreliability(&lives, until.unwrap_or(time), Split::Probability);
        structure.check_converged().map(|()| chance)
    };
    hierarchy.of_tests.iter().map(chance).collect()
}

#[derive(Clone)]
pub struct BlockResults {
    pub hierarchy: Rc<Hierarchy>,
    /// For each assembly, all its tests together. In a plan there may be no trials.
    pub counts: Vec<PassFail>,
}

impl BlockResults {
    /// `results` are those of the tests as they were listed.
    pub fn new(hierarchy: Rc<Hierarchy>, results: impl IntoIterator<Item = PassFail>) -> Self {
        let mut counts = vec![PassFail::default(); hierarchy.assemblies.len()];
        hierarchy
            .of_tests
            .iter()
            .zip(results)
            .for_each(|(&assembly, result)| counts[assembly] = counts[assembly].pooled(result));
        Self { hierarchy, counts }
    }

    /// The assemblies that had trials, each with its results.
    pub fn each(&self) -> impl Iterator<Item = (&Assembly, PassFail)> {
        self.hierarchy.assemblies.iter().zip(self.counts.iter().copied()).filter(|(_, counts)| counts.trials > 0.0)
    }

    /// The most trials that any one assembly which holds the component had.
    pub fn trials_holding(&self, component: usize) -> f64 {
        let holders = self.each().filter(|(assembly, _)| assembly.components.contains(&component));
        holders.map(|(_, counts)| counts.trials).fold(0.0, f64::max)
    }

    /// The same results, for another structure with the same named blocks.
    pub fn in_outline(&self, outline: &Outline, names: &[&str]) -> Result<Self> {
        let blocks: Vec<Option<&str>> =
            self.hierarchy.assemblies.iter().map(|assembly| assembly.block.as_deref()).collect();
        Ok(Self::new(Hierarchy::new(outline, names, &blocks)?, self.counts.iter().copied()))
    }
}
