//! A design that has been checked, and can be simulated.

use super::block_tests::{BlockResults, chances_of_tests, check_held, each_test, hierarchy_of};
use super::design::{Design, DesignComponent, RepairDesign};
use super::format::Mission;
use super::model::{Model, check_names, checked_time};
use super::part::{Part, check_demands};
use crate::check;
use crate::error::{Error, Result};
use crate::evidence::kind::test_size;
use crate::evidence::repair::{Repair, RepairDistribution, RepairModel};
use crate::evidence::{FailureCount, Known, PassFail, SIMULATED_ROWS, Test, TrueLife};
use crate::numeric::random::{self, Generator};
use crate::structure::hierarchy::Hierarchy;
use crate::structure::{Life, Structure};
use std::rc::Rc;

#[derive(Clone)]
pub struct Planned {
    /// Its evidence is the truth, as a known value.
    pub part: Part,
    pub test: Rc<dyn Test>,
    /// Absent if the test has no time in it.
    pub true_life: Option<TrueLife>,
    pub repair: Option<RepairTest>,
}

impl Planned {
    /// The evidence that its test gives, in words.
    pub fn description(&self) -> &'static str {
        self.test.with_failures(0.0).map_or("a test", |evidence| evidence.description())
    }

    pub fn is_untested(&self) -> bool {
        self.test.with_failures(0.0).is_some_and(|evidence| evidence.is_untested())
    }
}

/// The timing of `count` repairs.
#[derive(Clone, Copy)]
pub struct RepairTest {
    model: RepairModel,
    count: usize,
    pub true_mean: f64,
    truth: RepairDistribution,
}

impl RepairTest {
    fn simulate(self, generator: &mut Generator) -> Repair {
        Repair::from_times(self.model, &(0..self.count).map(|_| self.truth.draw(generator)).collect::<Vec<_>>())
    }
}

pub struct Experiment {
    pub structure: Rc<Structure>,
    /// Sorted by name, as a model's parts are.
    pub components: Vec<Planned>,
    pub time: f64,
    hierarchy: Option<Rc<Hierarchy>>,
    /// For each test of a block, its trials and their true chance of failing.
    block_tests: Vec<(f64, f64)>,
}

impl Design {
    /// The structure, the mission time, and what `read` makes of each component, in the order of their names.
    pub(crate) fn checked<T>(
        &self,
        read: impl Fn(&DesignComponent, usize, f64) -> Result<T>,
    ) -> Result<(Rc<Structure>, f64, Vec<T>)> {
        let stated = |mission: &Mission| check::required(mission.time, "time", "Enter a value for it.");
        let time = self.mission.as_ref().map(stated).transpose().map_err(|error| error.under("mission"))?;
        let time = checked_time(time)?;
        let names: Vec<&str> = self.components.iter().map(|component| component.name.as_str()).collect();
        let order = check_names(&names)?;
        let sorted_names: Vec<&str> = order.iter().map(|&index| names[index]).collect();
        let structure = Structure::new(self.system.as_deref(), &sorted_names);
        let time = structure.as_ref().map_or(Ok(time), |structure| structure.mission_time(time))?.unwrap_or(1.0);
        let read = |&index: &usize| {
            read(&self.components[index], index, time).map_err(|error| error.in_component(index, names[index]))
        };
        let components = order.iter().map(read).collect::<Result<_>>()?;
        Ok((Rc::new(structure?), time, components))
    }

    /// How its tested blocks nest, once it is [`Self::checked`]. `parts` are its own, each with whether it is untested.
    pub(crate) fn hierarchy(&self, structure: &Structure, parts: &[(&Part, bool)]) -> Result<Option<Rc<Hierarchy>>> {
        let names: Vec<&str> = parts.iter().map(|(part, _)| &*part.name).collect();
        let blocks: Vec<Option<&str>> = self.tests.iter().flatten().map(|test| test.of.as_deref()).collect();
        let hierarchy = hierarchy_of(self.system.as_deref(), &names, &blocks)?;
        check_held(structure, hierarchy.as_deref(), parts.iter().copied()).map(|()| hierarchy)
    }
}

fn no_data_in_hand() -> Error {
    Error::new(
        "conflict",
        "data",
        "A coverage check simulates whole tests, so it cannot use `data` in hand. Remove it.",
    )
}

impl Experiment {
    pub fn new(design: &Design) -> Result<Self> {
        let (structure, time, components) = design.checked(|component, index, time| {
            if component.data.is_some() {
                return Err(no_data_in_hand());
            }
            let truth = component.truth()?;
            let repair = component
                .repair
                .as_ref()
                .map(RepairDesign::checked)
                .transpose()
                .map_err(|error| error.under("repair"))?;
            Ok(Planned {
                part: Part::new(&component.name, index, Rc::new(truth)),
                test: component.test.of_kind().test(truth, time)?,
                true_life: component.test.of_kind().true_life(truth, time)?,
                repair,
            })
        })?;
        check_demands(
            &structure,
            components.iter().map(|planned| (&planned.part, planned.true_life.is_some(), planned.description())),
        )?;
        let trials = each_test(&design.tests, |test| match test.data {
            Some(_) => Err(no_data_in_hand()),
            None => test_size(test.trials, "trials"),
        })?;
        let parts: Vec<_> = components.iter().map(|planned| (&planned.part, planned.is_untested())).collect();
        let hierarchy = design.hierarchy(&structure, &parts)?;
        let life = |Planned { part, true_life, .. }: &Planned| {
            true_life.map_or(Life::Fixed(part.evidence.estimate(time)), |life| Life::Timed(life.distribution()))
        };
        let lives: Vec<Life> = components.iter().map(life).collect();
        let chances = hierarchy.as_ref().map(|hierarchy| chances_of_tests(hierarchy, &lives, time)).transpose()?;
        let block_tests = trials.into_iter().zip(chances.unwrap_or_default()).collect();
        Ok(Self { structure, components, time, hierarchy, block_tests })
    }

    /// How the failures in each test of a block are distributed.
    pub fn block_failures(&self) -> impl Iterator<Item = FailureCount> {
        self.block_tests.iter().map(|&(trials, chance)| FailureCount::Binomial { trials, chance })
    }

    /// The tests of blocks, with these failures.
    pub fn block_results(&self, failures: impl IntoIterator<Item = f64>) -> Option<BlockResults> {
        let results =
            self.block_tests.iter().zip(failures).map(|(&(trials, _), failures)| PassFail { trials, failures });
        self.hierarchy.clone().map(|hierarchy| BlockResults::new(hierarchy, results))
    }

    /// `failures` are those in the tests of blocks.
    pub fn with_parts(&self, parts: Vec<Part>, failures: impl IntoIterator<Item = f64>) -> Model {
        Model { tests: self.block_results(failures), ..Model::of(self.structure.clone(), parts, self.time) }
    }

    /// The model in which every component is known.
    pub fn truth(&self) -> Model {
        let life = |component: usize| self.components[component].true_life.map(TrueLife::distribution);
        let parts = self.components.iter().map(|planned| planned.part.clone()).collect();
        let mut model = Model::with_lives(self.structure.clone(), parts, self.time, |component, _| life(component));
        for (component, part) in model.parts.iter_mut().enumerate().filter(|(_, part)| part.age != self.time) {
            part.evidence = life(component)
                .map_or(part.evidence.clone(), |life| Rc::new(Known::Unreliability(life.unreliability(part.age))));
        }
        model
    }

    /// One replication's data. Each component has its own stream, keyed by its name.
    pub fn simulate(&self, seed: u64, replication: u64, with_repairs: bool) -> Result<Model> {
        let mut parts = Vec::with_capacity(self.components.len());
        for (Planned { part, test, repair, .. }, &units) in self.components.iter().zip(&self.structure.units) {
            let mut generator = random::generator(seed, "test", random::mix(part.key, replication));
            let evidence = if units > 0.0 {
                test.simulate(&mut generator).map_err(part.error_under("data"))?
            } else {
                part.evidence.clone()
            };
            let repair = repair.filter(|_| with_repairs).map(|test| Rc::new(test.simulate(&mut generator)));
            parts.push(Part { evidence, repair, ..part.clone() });
        }
        let mut generator = random::generator(seed, "tests of blocks", replication);
        Ok(self.with_parts(parts, self.block_failures().map(|failures| failures.draw(&mut generator))))
    }
}

impl RepairDesign {
    fn checked(&self) -> Result<RepairTest> {
        let (model, mean) = (self.model.unwrap_or_default(), check::positive(self.mean, "mean")?);
        let count = check::whole(self.count, "count", 2.0, SIMULATED_ROWS)? as usize;
        let from_shape = check::optional(self.shape, "shape", check::positive)?.map(|shape| mean / shape.sqrt());
        let sd = self.sd.or(from_shape).or((model == RepairModel::Exponential).then_some(mean));
        let sd = check::positive(
            check::required(sd, "sd", "Enter the true standard deviation of the repair times.")?,
            "sd",
        )?;
        Ok(RepairTest { model, count, true_mean: mean, truth: RepairDistribution::from_moments(model, mean, sd) })
    }
}
