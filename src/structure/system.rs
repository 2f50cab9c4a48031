//! A parsed and compiled system.

use super::builder::{Purpose, build};
use super::clock::{Clock, Demand, Life, Reference, Split};
use super::graph::{Gate, Graph};
use super::outline::Outline;
use super::parser::parse;
use super::program::{Program, Skeleton};
use super::usage::{self, Configuration};
use super::{alike, common, compile, phases, redundancy, standby};
use crate::error::{Error, Result, Warning, show};
use crate::life::LifeDistribution;
use crate::numeric::rounding::SUM_ROUNDING;
use std::cell::OnceCell;
use std::rc::Rc;

/// The durations may miss the mission time by this share, as when thirds are typed to six decimals.
const DURATIONS_ROUNDING: f64 = 1e-6;

/// Components are numbered as in the names that it was built from.
#[derive(Debug)]
pub struct Structure {
    /// Private, since it gives no answer until it has a clock.
    program: Program,
    /// How it uses each component.
    pub demands: Vec<Demand>,
    /// The system as a fleet of series configurations, if it is one.
    pub fleet: Option<Vec<Configuration>>,
    /// How many units of each component a system holds, scaled by usage and averaged over a fleet.
    pub units: Vec<f64>,
    /// Whether each component is at most one unit that runs throughout and fails alone, with no exponent and no fleet.
    pub is_plain: bool,
    pub has_exponents: bool,
    pub graph: Graph,
    /// Absent if the graph is its own skeleton.
    skeleton: Option<Graph>,
    /// The mission up to the end of each phase but the last, made on first use.
    shorter: Vec<OnceCell<Result<Rc<Structure>>>>,
    /// Found on first use, since a coverage check needs none.
    warnings: OnceCell<Vec<Warning>>,
}

impl Structure {
    /// Without text, all the components are in series.
    pub fn new(system: Option<&str>, names: &[&str]) -> Result<Self> {
        match system.filter(|text| !text.trim().is_empty()) {
            Some(text) => Self::from_outline(&parse(text)?, names),
            None => Self::independent(Graph::series(names.len()), names.len()),
        }
    }

    pub fn from_outline(outline: &Outline, names: &[&str]) -> Result<Self> {
        let mut graph = build(outline, names, Purpose::System)?;
        if !outline.has_dependence() {
            return Self::independent(graph, names.len());
        }
        // The skeleton gives the other warnings.
        graph.warnings.retain(|warning| warning.code == phases::WARNING);
        standby::check_private(&graph, names)?;
        graph.warnings.extend(phases::separate_units(&graph, outline, names));
        let (units, has_exponents) = (usage::units(&graph, names.len()), usage::has_exponents(&graph));
        common::split(&mut graph, outline.common.as_deref().unwrap_or_default(), names)?;
        let mut skeleton = build(outline, names, Purpose::Skeleton)?;
        alike::merge(&mut skeleton);
        Ok(Self { has_exponents, ..Self::dependent(graph, skeleton, &units)? })
    }

    fn independent(mut graph: Graph, components: usize) -> Result<Self> {
        alike::merge(&mut graph);
        let (program, demands) = compile::compile(&graph, components)?;
        Ok(Self {
            program,
            demands,
            fleet: usage::fleet(&graph),
            units: usage::units(&graph, components),
            is_plain: usage::is_plain(&graph),
            has_exponents: usage::has_exponents(&graph),
            graph,
            skeleton: None,
            shorter: Vec::new(),
            warnings: OnceCell::new(),
        })
    }

    fn dependent(graph: Graph, skeleton: Graph, units: &[f64]) -> Result<Self> {
        let (mut program, demands) = compile::compile(&graph, units.len())?;
        let groups = graph.groups.iter().map(|group| group.members.iter().map(|member| member.component).collect());
        program.skeleton =
            Some(Rc::new(Skeleton { program: compile::compile(&skeleton, units.len())?.0, groups: groups.collect() }));
        // A switch, or a member of a group that stands nowhere, counts as one unit.
        let held = |(&units, demand): (&f64, &Demand)| {
            if demand.times == 0 {
                0.0
            } else if units > 0.0 {
                units
            } else {
                1.0
            }
        };
        Ok(Self {
            program,
            fleet: None,
            units: units.iter().zip(&demands).map(held).collect(),
            demands,
            is_plain: false,
            has_exponents: false,
            shorter: vec![OnceCell::new(); graph.phase_ends().len().saturating_sub(1)],
            graph,
            skeleton: Some(skeleton),
            warnings: OnceCell::new(),
        })
    }

    /// The program at `time`. `life` is asked for the fit of each component that is needed at several ages.
    pub fn program(&self, time: f64, life: impl Fn(usize) -> Option<LifeDistribution>) -> Program {
        let mut program = self.program.clone();
        let reference = |(component, &demand): (usize, &Demand)| {
            Reference::new(demand, time, (demand.is_in_standby || demand.times > 1).then(|| life(component)).flatten())
        };
        let references =
            self.demands.iter().enumerate().take_while(|_| self.skeleton.is_some()).map(reference).collect();
        program.clock = Clock { time, references, ..program.clock };
        program
    }

    /// The unreliability of a system of parts with these lives.
    pub fn unreliability(&self, lives: &[Life], time: f64, split: Split) -> f64 {
        let program = self.program(time, |component| lives[component].distribution()).with_split(split);
        let input = |(component, life): (usize, &Life)| life.unreliability(program.age_of(component));
        program.unreliability(&lives.iter().enumerate().map(input).collect::<Vec<_>>())
    }

    /// The phases that have begun before `time`.
    pub fn until(self: &Rc<Self>, time: f64) -> Result<Rc<Self>> {
        let ended = self.phase_ends().partition_point(|&end| end * (1.0 + SUM_ROUNDING) < time);
        let (Some(shorter), Some(skeleton)) = (self.shorter.get(ended), &self.skeleton) else {
            return Ok(self.clone());
        };
        let make = || {
            let mut shorter =
                Self::dependent(self.graph.first_phases(ended + 1), skeleton.first_phases(ended + 1), &self.units)?;
            shorter.program.clock.is_unsettled = self.program.clock.is_unsettled.clone();
            Ok(Rc::new(shorter))
        };
        shorter.get_or_init(make).clone()
    }

    /// When each phase ends; none if the mission has no phases.
    pub fn phase_ends(&self) -> &[f64] {
        self.graph.phase_ends()
    }

    /// The time that was given, or the sum of the phases, which must then agree.
    pub fn mission_time(&self, given: Option<f64>) -> Result<Option<f64>> {
        match (self.phase_ends().last(), given) {
            (Some(&total), Some(given)) if (given / total - 1.0).abs() > DURATIONS_ROUNDING => {
                let (total, given) = (show(total), show(given));
                let message = format!(
                    "The phases last {total} in all, but the mission time is {given}. Set it to {total}, or change a duration."
                );
                Err(Error::new("conflict", "mission.time", message))
            }
            (total, given) => Ok(total.copied().or(given)),
        }
    }

    pub fn has_standby(&self) -> bool {
        self.skeleton.is_some() && self.graph.nodes.iter().any(|node| matches!(node.gate, Gate::Standby(_)))
    }

    /// Whether a component is a switch, and no unit of the system.
    pub fn is_only_a_switch(&self, component: usize) -> bool {
        self.demands[component].is_switch
            && (0..self.graph.nodes.len()).all(|node| self.graph.component(node) != Some(component))
    }

    pub fn has_common_cause(&self) -> bool {
        !self.graph.groups.is_empty()
    }

    /// What it has beyond units that run throughout and fail independently, for a sentence that begins "It has".
    pub fn dependence(&self) -> Option<&'static str> {
        self.skeleton.as_ref().map(|_| match (self.phase_ends(), self.has_standby()) {
            ([], true) => "a standby group",
            ([], false) => "a common cause",
            _ => "phases",
        })
    }

    /// Fails if a standby group's integral has not converged since this was last asked. No result may be given before it.
    pub fn check_converged(&self) -> Result<()> {
        let message = "A standby group could not be integrated to the accuracy needed. That happens when several units run and \
                       more than three spares wait, unless their rates are constant or the spares are alike and cold; or with an \
                       extreme shape. Use fewer spares, or simpler life models.";
        if self.program.clock.is_unsettled.take() {
            Err(Error::new("not-converged", "system", message))
        } else {
            Ok(())
        }
    }

    /// What is doubtful in how it is written. `names` are those that it was built from.
    pub fn warnings(&self, names: &[&str]) -> &[Warning] {
        self.warnings.get_or_init(|| {
            let logic = self.logic();
            let mut warnings = [logic.warnings.clone(), redundancy::warnings(logic, names)].concat();
            warnings.extend(self.graph.warnings.iter().filter(|warning| !logic.warnings.contains(warning)).cloned());
            warnings
        })
    }

    /// The graph in which every unit runs throughout and fails alone.
    pub fn logic(&self) -> &Graph {
        self.skeleton.as_ref().unwrap_or(&self.graph)
    }

    /// Each component with its exponent, if the system is one series.
    pub fn series(&self) -> Option<&[(usize, f64)]> {
        match self.fleet.as_deref()? {
            [only] => Some(&only.exponents),
            _ => None,
        }
    }

    /// The components that the system holds.
    pub fn used(&self) -> impl Iterator<Item = usize> + '_ {
        (0..self.units.len()).filter(|&component| self.units[component] > 0.0)
    }
}
