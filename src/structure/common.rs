//! Common-cause groups. Each unit becomes a series of independent events: its own, and one for each set of units that it
//! can fail with. docs/standby-common-cause-phases.md has the formulas.

use super::clock::{Clock, Split};
use super::diagram::Slot;
use super::formula::{Formula, differences, each_draw, weighted_sum};
use super::graph::{Cause, CcfGroup, CcfMember, Gate, Graph, Input, NodeId, SINK, SOURCE, single};
use super::lexer::error_at;
use super::outline::{CommonCause, Term};
use crate::error::{Error, Result, list, quote};
use crate::life::{hazard, unreliability};
use crate::limits;
use crate::numeric::batch::Batch;
use crate::numeric::fast::{self, at_least, at_most};
use libm::{exp, log};
use std::collections::{BTreeMap, BTreeSet, HashMap};

pub fn listed_twice(member: &Term) -> Error {
    let message = format!("{} is already in a common-cause group. List each component once.", quote(&member.name));
    error_at("duplicate-name", member.start, message)
}

pub fn has_switch(switch: &Term) -> Error {
    let message = format!(
        "The switch {} is a new trial at each switchover, so it has no units for a common cause to fail. Take it out of common(…).",
        quote(&switch.name)
    );
    error_at("common-cause", switch.start, message)
}

pub fn too_many_units(position: usize) -> Error {
    let message = format!("A common-cause group can have at most {} units. Use fewer copies.", limits::COMPONENTS);
    error_at("limit", position, message)
}

pub fn ways_to_choose(from: usize, count: usize) -> f64 {
    (0..count).fold(1.0, |ways, taken| ways * (from - taken) as f64 / (taken + 1) as f64)
}

/// [`CcfGroup::shares`] and its `common_share`. The alpha factors are those of tests that are not staggered.
fn shares(statement: &CommonCause, units: usize) -> Result<(Vec<f64>, f64)> {
    let Some(alpha) = &statement.alpha else {
        let (beta, mut shares) = (statement.beta.unwrap_or(0.0), vec![0.0; units + 1]);
        (shares[1], shares[units]) = (1.0 - beta, beta);
        return Ok((shares, beta));
    };
    if units > limits::ALPHA_UNITS {
        let message = format!(
            "This group has {units} units, and alpha factors can describe at most {}. Use a beta factor.",
            limits::ALPHA_UNITS
        );
        return Err(error_at("limit", statement.start, message));
    } else if alpha.len() != units {
        let message = format!(
            "This group has {units} units, but {} alpha factors. Give one for each number of units that can fail together, from 1 to {units}.",
            alpha.len()
        );
        return Err(error_at("common-cause", statement.start, message));
    }
    let weighted: Vec<f64> = alpha.iter().zip(1..).map(|(alpha, size)| f64::from(size) * alpha).collect();
    let total: f64 = weighted.iter().sum();
    let each = weighted.iter().enumerate().map(|(others, weight)| weight / total / ways_to_choose(units - 1, others));
    Ok(([0.0].into_iter().chain(each).collect(), weighted[1..].iter().sum::<f64>() / total))
}

/// An event that fails several units.
struct CommonEvent {
    node: NodeId,
    units: BTreeSet<NodeId>,
    /// The units that it is not an input of, since it is one of the standby group round them.
    lifted_from: BTreeSet<NodeId>,
    group: usize,
}

/// Each component's units, with their exponents.
fn units_by_component(graph: &Graph) -> HashMap<usize, Vec<(NodeId, f64)>> {
    let (mut units, mut wrapped) = (HashMap::<usize, Vec<_>>::new(), BTreeSet::new());
    for id in graph.under(graph.root) {
        let node = &graph.nodes[id];
        let (unit, exponent) =
            if let Gate::Power(exponent) = node.gate { (node.inputs[0].node, exponent) } else { (id, 1.0) };
        if let Some(component) = graph.component(unit).filter(|_| wrapped.insert(unit)) {
            units.entry(component).or_default().push((id, exponent));
        }
    }
    units
}

/// Splits the units of every group into their events.
pub fn split(graph: &mut Graph, statements: &[CommonCause], names: &[&str]) -> Result<()> {
    let (by_component, mut events, mut alone) = (units_by_component(graph), Vec::new(), BTreeMap::new());
    let components: HashMap<&str, usize> = names.iter().copied().zip(0..).collect();
    for statement in statements {
        let (group, mut members, mut units) = (graph.groups.len(), Vec::<CcfMember>::new(), Vec::new());
        let listed = list(statement.members.iter().map(|member| &*member.name));
        for component in statement.members.iter().map(|member| components[&*member.name]).collect::<BTreeSet<_>>() {
            let held =
                by_component.get(&component).map(|units| units.iter().map(|&(node, exponent)| (Some(node), exponent)));
            // A member that the structure leaves out is still one of the group's units, as in Open-PSA.
            for (node, exponent) in held.map_or(vec![(None, 1.0)], Iterator::collect) {
                let is_like = |member: &CcfMember| (member.component, member.exponent) == (component, exponent);
                let place = members.iter().position(is_like).unwrap_or(members.len());
                members.extend((place == members.len()).then_some(CcfMember { component, exponent, units: 0 }));
                members[place].units += 1;
                units.push(node.map(|node| (node, place)));
            }
        }
        if units.iter().any(Option::is_none) {
            let absent = members.iter().filter(|member| !by_component.contains_key(&member.component));
            let absent = list(absent.map(|member| names[member.component]));
            let message = format!(
                "The structure does not use {absent}. Each still counts as one unit of its common-cause group."
            );
            graph.warn("common-cause-unused", message);
        }
        if units.len() == 1 {
            let message =
                format!("The common-cause group of {listed} has one unit, so it has no effect. Add its other members.");
            graph.warn("common-cause-unused", message);
            continue;
        }
        let (shares, common_share) = shares(statement, units.len())?;
        let sets: Vec<Vec<usize>> = match statement.alpha {
            None => vec![(0..units.len()).collect()],
            Some(_) => (0..1 << units.len())
                .map(|set: u32| (0..units.len()).filter(|unit| set >> unit & 1 == 1).collect())
                .collect(),
        };
        for set in sets.into_iter().filter(|set| set.len() > 1 && shares[set.len()] > 0.0) {
            let node =
                graph.add(Gate::Cause { group, cause: Cause::Common(set.len()) }, Vec::new(), statement.start)?;
            let units = set.into_iter().filter_map(|unit| Some(units[unit]?.0)).collect();
            events.push(CommonEvent { node, units, lifted_from: BTreeSet::new(), group });
        }
        if common_share > 0.0 {
            alone.extend(units.into_iter().flatten().map(|(node, member)| (node, (group, member))));
            graph.groups.push(CcfGroup { members, shares, common_share, alpha: statement.alpha.clone() });
        }
    }
    let lifted = lifted_from_standby(graph, &mut events, names)?;
    let mut of_unit = BTreeMap::<NodeId, Vec<Input>>::new();
    for event in &events {
        event
            .units
            .difference(&event.lifted_from)
            .for_each(|&unit| of_unit.entry(unit).or_default().push(single(event.node)));
    }
    for (unit, (group, member)) in alone {
        let own = Gate::Cause { group, cause: Cause::Alone(member) };
        put_in_series(graph, unit, own, Vec::new(), of_unit.remove(&unit).unwrap_or_default())?;
    }
    for (standby, common) in lifted {
        let node = graph.nodes[standby].clone();
        put_in_series(graph, standby, node.gate, node.inputs, common)?;
    }
    Ok(())
}

/// Makes the node a series of `common` and a new node.
fn put_in_series(graph: &mut Graph, id: NodeId, gate: Gate, inputs: Vec<Input>, mut common: Vec<Input>) -> Result<()> {
    common.push(single(graph.add(gate, inputs, graph.nodes[id].position)?));
    (graph.nodes[id].gate, graph.nodes[id].inputs) = (Gate::Series, common);
    Ok(())
}

/// For each standby group, the events that stop it outright and so stand in series with it. An event within one of its
/// units is part of that unit's life. Any other would have to strike spares whose ages differ, and is refused.
fn lifted_from_standby(graph: &Graph, events: &mut [CommonEvent], names: &[&str]) -> Result<Vec<(NodeId, Vec<Input>)>> {
    let mut lifted = Vec::new();
    for standby in graph.under(graph.root).into_iter().filter(|&id| matches!(graph.nodes[id].gate, Gate::Standby(_))) {
        let under = |input: &Input| graph.under(input.node).into_iter().collect::<BTreeSet<NodeId>>();
        let (units, mut common): (Vec<_>, _) = (graph.nodes[standby].inputs.iter().map(under).collect(), Vec::new());
        for event in events.iter_mut() {
            let is_inside = |unit: &&NodeId| units.iter().any(|under| under.contains(unit));
            let inside: BTreeSet<NodeId> =
                event.units.difference(&event.lifted_from).filter(is_inside).copied().collect();
            if inside.is_empty() || units.iter().any(|under| event.units.is_subset(under)) {
                continue;
            } else if !stops(graph, standby, &inside, &mut HashMap::new()) {
                let message = format!(
                    "The common cause of {} can fail some units of this standby group and leave it running, which is not \
                     modelled. Use one beta factor over all its units, or take them out of common(…).",
                    list(graph.groups[event.group].members.iter().map(|member| names[member.component]))
                );
                return Err(error_at("common-cause", graph.nodes[standby].position, message));
            }
            event.lifted_from.extend(inside);
            common.push(single(event.node));
        }
        lifted.extend((!common.is_empty()).then_some((standby, common)));
    }
    Ok(lifted)
}

/// Whether the block is sure to have failed when these units have.
fn stops(graph: &Graph, id: NodeId, units: &BTreeSet<NodeId>, known: &mut HashMap<NodeId, bool>) -> bool {
    if let Some(has_failed) = known.get(&id).copied().or(units.contains(&id).then_some(true)) {
        return has_failed;
    }
    let node = &graph.nodes[id];
    let failed: Vec<bool> = node.inputs.iter().map(|input| stops(graph, input.node, units, known)).collect();
    let working: f64 =
        node.inputs.iter().zip(&failed).filter(|(_, failed)| !**failed).map(|(input, _)| input.copies).sum();
    let has_failed = match &node.gate {
        Gate::Parallel | Gate::Mix(_) => working == 0.0,
        Gate::AtLeast(need) => working < *need,
        Gate::Standby(switching) => working < switching.need as f64,
        Gate::Network(arcs) => {
            let mut reached = BTreeSet::from([SOURCE]);
            for &(from, to, input) in arcs.iter().cycle().take(arcs.len() * arcs.len()) {
                reached.extend((!failed[input] && reached.contains(&from)).then_some(to));
            }
            !reached.contains(&SINK)
        }
        Gate::Series | Gate::Power(_) | Gate::Phases(_) | Gate::Unit(_) | Gate::Cause { .. } => failed.contains(&true),
    };
    known.insert(id, has_failed);
    has_failed
}

/// An unreliability as the amount that the factors divide, and back.
fn amount(chance: f64, clock: &Clock) -> f64 {
    if clock.split == Split::Hazard { hazard(chance.min(1.0 - f64::EPSILON)) } else { chance }
}

fn chance(amount: f64, clock: &Clock) -> f64 {
    if clock.split == Split::Hazard { unreliability(amount) } else { amount }
}

/// The unreliability that unlike units' common events are shares of: their geometric mean, lowered if need be so that no
/// unit fails in common more often than it fails at all.
///
/// Both the geometric mean and the least of scattered draws are far too good: one member that never failed makes them 0.
/// So the common events of such draws take the arithmetic mean, which is never less, and only a known member lowers it.
#[derive(Debug)]
pub struct GroupMean {
    members: Vec<Slot>,
    components: Vec<usize>,
    /// Each member's share of the units.
    weights: Vec<f64>,
    common_share: f64,
    /// Otherwise it is taken from a unit's own event, where too little is the cautious error.
    is_for_common: bool,
}

impl GroupMean {
    pub fn new(group: &CcfGroup, members: Vec<Slot>, cause: Cause) -> Self {
        let weights =
            group.members.iter().map(|member| member.units as f64 / (group.shares.len() - 1) as f64).collect();
        let components = group.members.iter().map(|member| member.component).collect();
        let is_for_common = matches!(cause, Cause::Common(_));
        Self { members, components, weights, common_share: group.common_share, is_for_common }
    }

    fn is_scattered(&self, component: usize, clock: &Clock) -> bool {
        self.is_for_common && clock.is_scattered.get(component) == Some(&true)
    }

    fn is_arithmetic(&self, clock: &Clock) -> bool {
        self.components.iter().any(|&component| self.is_scattered(component, clock))
    }

    /// The most that each member allows the mean to be.
    fn ceilings<'a>(&'a self, inputs: &'a [f64], clock: &'a Clock) -> impl Iterator<Item = f64> + 'a {
        inputs.iter().zip(&self.components).map(|(&input, &component)| {
            if self.is_scattered(component, clock) { f64::INFINITY } else { amount(input, clock) / self.common_share }
        })
    }
}

impl Formula for GroupMean {
    fn inputs(&self) -> &[Slot] {
        &self.members
    }

    fn value(&self, inputs: &[f64], clock: &Clock, _: usize) -> f64 {
        let amounts = inputs.iter().map(|&input| amount(input, clock)).zip(&self.weights);
        let mean = if self.is_arithmetic(clock) {
            amounts.map(|(amount, weight)| weight * amount).sum()
        } else {
            exp(amounts.map(|(amount, weight)| weight * log(amount)).sum())
        };
        chance(self.ceilings(inputs, clock).fold(mean, f64::min), clock)
    }

    fn batch(&self, inputs: &[Batch], len: usize, clock: &Clock) -> Batch {
        if clock.split == Split::Hazard {
            return each_draw(inputs, len, |inputs, draw| self.value(inputs, clock, draw)).into();
        }
        let mut means = if self.is_arithmetic(clock) {
            weighted_sum(inputs, &self.weights, len, |chance| chance)
        } else {
            // A chance of 0 has no logarithm. Its ceiling makes the mean 0.
            let mut means =
                weighted_sum(inputs, &self.weights, len, |chance| fast::ln(at_least(chance, f64::MIN_POSITIVE)));
            fast::change_each(&mut means, fast::exp);
            means
        };
        for (input, _) in
            inputs.iter().zip(&self.components).filter(|(_, component)| !self.is_scattered(**component, clock))
        {
            for (mean, chance) in means.iter_mut().zip(input.spread_over(len).iter()) {
                *mean = if *chance > 0.0 { at_most(chance / self.common_share, *mean) } else { 0.0 };
            }
        }
        means.into()
    }

    fn slopes(&self, inputs: &[f64], clock: &Clock) -> Vec<f64> {
        if clock.split == Split::Hazard || inputs.contains(&0.0) {
            return differences(inputs, |inputs| self.value(inputs, clock, 0));
        }
        let mean = self.value(inputs, clock, 0);
        match self.ceilings(inputs, clock).position(|ceiling| ceiling == mean) {
            Some(lowest) => (0..inputs.len()).map(|at| f64::from(at == lowest) / self.common_share).collect(),
            None if self.is_arithmetic(clock) => self.weights.clone(),
            None => inputs.iter().zip(&self.weights).map(|(input, weight)| weight * mean / input).collect(),
        }
    }
}

/// One event of a group: a sum of multiples of its inputs.
#[derive(Debug)]
pub struct Portion {
    inputs: Vec<Slot>,
    factors: Vec<f64>,
    is_common: bool,
}

impl Portion {
    /// `member` gives the slot of one of the group's members.
    pub fn new(group: &CcfGroup, cause: Cause, mean: Slot, member: impl FnOnce(usize) -> Slot) -> Self {
        let (inputs, factors) = match cause {
            Cause::Common(size) => (vec![mean], vec![group.shares[size]]),
            Cause::Alone(_) if group.members.len() == 1 => (vec![mean], vec![group.shares[1]]),
            Cause::Alone(place) => (vec![member(place), mean], vec![1.0, -group.common_share]),
        };
        Self { inputs, factors, is_common: matches!(cause, Cause::Common(_)) }
    }
}

/// One event's probability, from each member's unreliability.
pub fn chance_of_cause(group: &CcfGroup, cause: Cause, members: &[f64]) -> f64 {
    let (clock, portion) = (Clock::default(), Portion::new(group, cause, members.len(), |member| member));
    let slots = [members, &[GroupMean::new(group, Vec::new(), cause).value(members, &clock, 0)]].concat();
    portion.value(&portion.inputs.iter().map(|&slot| slots[slot]).collect::<Vec<_>>(), &clock, 0)
}

impl Formula for Portion {
    fn inputs(&self) -> &[Slot] {
        &self.inputs
    }

    fn value(&self, inputs: &[f64], clock: &Clock, _: usize) -> f64 {
        let total: f64 = inputs.iter().zip(&self.factors).map(|(&input, factor)| factor * amount(input, clock)).sum();
        if self.is_common && clock.split == Split::WithoutCommon { 0.0 } else { chance(total.max(0.0), clock) }
    }

    fn batch(&self, inputs: &[Batch], len: usize, clock: &Clock) -> Batch {
        if clock.split != Split::Probability {
            return each_draw(inputs, len, |inputs, draw| self.value(inputs, clock, draw)).into();
        }
        let mut totals = weighted_sum(inputs, &self.factors, len, |chance| chance);
        fast::change_each(&mut totals, |total| at_least(total, 0.0));
        totals.into()
    }

    fn slopes(&self, inputs: &[f64], clock: &Clock) -> Vec<f64> {
        match clock.split {
            Split::Probability => self.factors.clone(),
            _ => differences(inputs, |inputs| self.value(inputs, clock, 0)),
        }
    }
}
