//! A searched system as a design.

use super::dependence::{Dependence, Need, Switch};
use super::part::Part;
use super::system::{Block, Form, Gate};
use serde_json::{Value, json};

const BRIDGE: [&str; 5] = ["in -> x", "in -> y", "x -- y", "x -> out", "y -> out"];
/// A standby group has at most this many spares. Each multiplies the time that it takes by about this much.
const MOST_SPARES: usize = 3;
const SPARE_COST: f64 = 3.5;
/// Of joining one block's test with its parts, in the unit of [`Part::cost`].
const TEST_COST: f64 = 12.0;

/// Writes one structure. Each component that it names is added to `parts`, with its number of units.
struct Writer<'a> {
    dependence: &'a Dependence,
    need: Need,
    parts: Vec<(&'a Part, usize)>,
    /// The places of each common-cause group's parts. Where groups overlap, the last counts.
    groups: Vec<Vec<usize>>,
    /// Of the standby groups, in the unit of [`Part::cost`].
    cost: f64,
    is_in_standby: bool,
    /// The text and the trials of each tested block.
    tested: Vec<(String, f64)>,
}

impl<'a> Writer<'a> {
    fn new(dependence: &'a Dependence, need: Need) -> Self {
        Self {
            dependence,
            need,
            parts: Vec::new(),
            groups: Vec::new(),
            cost: 0.0,
            is_in_standby: false,
            tested: Vec::new(),
        }
    }

    fn part(&mut self, part: &'a Part, units: usize) -> String {
        self.parts.push((part, units));
        format!("c{}", self.parts.len())
    }

    fn items(&mut self, gate: Gate, blocks: &'a [Block], units: usize) -> Vec<String> {
        let mut written = Vec::new();
        for block in blocks {
            let (first, is_copied) = (self.parts.len(), block.shares_tests && block.repeats > 1);
            if is_copied {
                let copies = format!("{}*{}", block.repeats, self.block(block, units * block.repeats));
                written.push(if gate == Gate::Fleet { format!("series({copies})") } else { copies });
            } else {
                written.extend((0..block.repeats).map(|_| self.block(block, units)));
            }
            let (end, each) =
                (self.parts.len(), (self.parts.len() - first) / if is_copied { 1 } else { block.repeats });
            if block.repeats > 1 && !matches!(gate, Gate::Series | Gate::Fleet) {
                self.groups.extend((first..first + each).map(|place| (place..end).step_by(each).collect()));
            }
        }
        written
    }

    /// Phases write their blocks in different ways, so there only the whole system is tested.
    fn block(&mut self, block: &'a Block, units: usize) -> String {
        let text = self.unnamed(block, units);
        let Some(trials) = block.trials.filter(|_| self.dependence.phases.is_empty()) else { return text };
        self.tested.push((text, trials));
        format!("b{}", self.tested.len())
    }

    fn unnamed(&mut self, block: &'a Block, units: usize) -> String {
        let (gate, blocks) = match &block.form {
            Form::Part(part) => return self.part(part, units),
            Form::Gate(gate, blocks) => (*gate, blocks),
        };
        if gate == Gate::Bridge {
            let links = BRIDGE
                .iter()
                .zip(blocks.iter().cycle())
                .map(|(link, block)| format!("{link}: {}", self.block(block, units)));
            return format!("network({})", links.collect::<Vec<_>>().join(", "));
        }
        let (first, count) = (self.parts.len(), blocks.iter().map(|block| block.repeats).sum::<usize>());
        let need = match gate {
            Gate::Parallel => 1,
            Gate::AllButOne if count > 2 => count - 1,
            Gate::NeedsTwo if count > 2 => 2,
            _ => count,
        };
        let has_spares = (1..=MOST_SPARES).contains(&(count - need)) && !self.is_in_standby;
        let (standby, was_in_standby) = (self.dependence.standby.as_ref().filter(|_| has_spares), self.is_in_standby);
        self.is_in_standby |= standby.is_some();
        let written = self.items(gate, blocks, units);
        self.is_in_standby = was_in_standby;
        if need < count && self.dependence.common_cause.is_some_and(|common| common.joins_unlike) {
            self.groups.push((first..self.parts.len()).collect());
        }
        if gate == Gate::Fleet && written.len() > 1 {
            let shares = written.iter().map(|block| format!("{}: {block}", 1.0 / written.len() as f64));
            return format!("mix({})", shares.collect::<Vec<_>>().join(", "));
        }
        let written = written.join(", ");
        if let Some(standby) = standby {
            let lives: f64 = self.parts[first..].iter().map(|(part, _)| part.integral_cost()).sum();
            self.cost += lives * SPARE_COST.powi((count - need) as i32);
            let switch = match &standby.switch {
                Switch::Perfect => "1".into(),
                Switch::Fails(chance) => format!("{:.3}", 1.0 - chance),
                Switch::Tested(part) => self.part(part, 0),
            };
            return format!("standby({written}, need: {need}, switch: {switch}, dormancy: {})", standby.dormancy);
        }
        match if self.need == Need::More { (need + 1).max(count - 1).min(count) } else { need } {
            1 if gate == Gate::Parallel => format!("parallel({written})"),
            need if need < count => format!("kofn({need}, {written})"),
            _ => format!("series({written})"),
        }
    }

    fn whole(&mut self, system: &'a Block) -> String {
        match (&system.form, self.need) {
            (Form::Gate(_, blocks), Need::FirstBlock) => self.block(&blocks[0], 1),
            _ => self.unnamed(system, 1),
        }
    }

    fn statements(&self) -> String {
        let (mut is_taken, mut text) = (vec![false; self.parts.len()], String::new());
        for (group, common) in self.groups.iter().rev().filter_map(|group| Some((group, self.dependence.common_cause?)))
        {
            // A switch has no units.
            let members: Vec<usize> = group.iter().copied().filter(|&place| self.parts[place].1 > 0).collect();
            if !members.is_empty() && members.iter().all(|&place| !is_taken[place]) {
                members.iter().for_each(|&place| is_taken[place] = true);
                let names: Vec<String> = members.iter().map(|place| format!("c{}", place + 1)).collect();
                text += &common.statement(&names, members.iter().map(|&place| self.parts[place].1).sum());
            }
        }
        self.tested
            .iter()
            .enumerate()
            .fold(text, |text, (index, (block, _))| format!("{text}b{} = {block}; ", index + 1))
    }
}

#[derive(Clone)]
pub struct System {
    pub block: Block,
    pub dependence: Dependence,
}

impl System {
    fn written(&self) -> (Writer<'_>, String) {
        let mut writer = Writer::new(&self.dependence, Need::Whole);
        let (whole, phases) = (writer.whole(&self.block), &self.dependence.phases);
        let total: f64 = phases.iter().map(|(length, _)| length).sum();
        let phase = |&(length, need): &(f64, Need)| {
            format!("{:.8}: {}", length / total, Writer::new(&self.dependence, need).whole(&self.block))
        };
        let root = if phases.is_empty() {
            whole
        } else {
            format!("phases({})", phases.iter().map(phase).collect::<Vec<_>>().join(", "))
        };
        let text = writer.statements() + &root;
        (writer, text)
    }

    /// Whether it has a standby group, a common cause or phases that differ.
    pub fn is_dependent(&self) -> bool {
        let of_phase = |&(_, need): &(f64, Need)| Writer::new(&self.dependence, need).whole(&self.block);
        let (text, phases): (_, Vec<String>) =
            (self.written().1, self.dependence.phases.iter().map(of_phase).collect());
        text.contains("standby(") || text.contains("common(") || phases.iter().any(|phase| *phase != phases[0])
    }

    pub fn tests(&self) -> Vec<Value> {
        let of_block = |(index, (_, trials)): (usize, &(String, f64))| json!({ "of": format!("b{}", index + 1), "trials": trials.round() });
        let of_system = self.block.trials.map(|trials| json!({ "trials": trials.round() }));
        self.written().0.tested.iter().enumerate().map(of_block).chain(of_system).collect()
    }

    /// The part of [`Self::cost`] that goes on standby groups.
    pub fn standby_cost(&self) -> f64 {
        self.written().0.cost
    }

    /// About the time that one replication takes, where one count takes 1.
    pub fn cost(&self) -> f64 {
        /// A part alone is integrated at each level, and not drawn once for all.
        const ALONE: f64 = 6.0;
        let Writer { parts, cost, .. } = self.written().0;
        let of_parts =
            parts.iter().map(|(part, _)| part.cost()).sum::<f64>() * if parts.len() == 1 { ALONE } else { 1.0 };
        let of_units = parts.iter().map(|(_, units)| *units as f64).sum::<f64>()
            * f64::from(self.dependence.common_cause.is_some())
            / 2.0;
        (of_parts + of_units + cost) * self.dependence.phases.len().max(1) as f64
            + TEST_COST * self.tests().len() as f64
    }

    /// The design, with every hazard multiplied by `factor`.
    pub fn design(&self, factor: f64, repair_time: Option<f64>) -> Value {
        let (writer, system) = self.written();
        let component = |(index, (part, _)): (usize, &(&Part, usize))| {
            let mut component = part.component(factor, repair_time);
            component["name"] = json!(format!("c{}", index + 1));
            component
        };
        let (components, tests): (Vec<Value>, _) =
            (writer.parts.iter().enumerate().map(component).collect(), self.tests());
        json!({ "system": system, "components": components, "tests": (!tests.is_empty()).then_some(tests) })
    }
}
