//! The minimal cut sets that would hurt most if their components were a little worse, found without listing them all.
//!
//! Candidates are built up through the program. Where there are too many, each step keeps the best by two measures:
//! the first-order effect on the system, and the probability of the cut set itself. The first misses blocks whose
//! parts never failed; the second misses a part that stands in many cut sets.

mod minimal_sets;

use crate::context::{Budget, Effort};
use crate::numeric::batch::Batch;
use crate::structure::diagram::Variable;
use crate::structure::{Operation, Program, Repeat};
use minimal_sets::{Weight, minimal_sets};
use std::rc::Rc;

/// The cost of keeping one more candidate, for each decision node.
const NODE_COST: usize = 4;

/// What making one component worse would do.
#[derive(Clone, Copy, Debug)]
pub struct Change {
    /// Typical unreliabilities before and after. They are equal for a component that never changes.
    pub before: f64,
    pub after: f64,
    /// The mean of the change to the cumulative hazard, if that is an exponential draw independent of all else.
    /// Of such components in series, the largest is the worst at every quantile, so no other need be tried.
    pub hazard_step: Option<f64>,
}

#[derive(Debug)]
pub struct Shortlist {
    /// The components of each cut set that change, worst first. There is at least one list.
    pub cuts: Vec<Vec<usize>>,
    /// Whether every cut set left out is certain to be no worse.
    pub is_complete: bool,
}

#[derive(Clone, Debug)]
struct Candidate {
    /// Sorted components.
    members: Rc<[u32]>,
    effect: f64,
    probability: f64,
    hazard_step: Option<f64>,
}

impl Candidate {
    fn joined<'a>(parts: impl Iterator<Item = &'a Self>) -> Self {
        let (mut members, mut effect, mut probability) = (Vec::with_capacity(16), 0.0, 1.0);
        for part in parts {
            members.extend_from_slice(&part.members);
            (effect, probability) = (effect + part.effect, probability * part.probability);
        }
        members.sort();
        members.dedup();
        Self { members: members.into(), effect, probability, hazard_step: None }
    }

    fn with(&self, other: &Self) -> Self {
        Self::joined([self, other].into_iter())
    }
}

struct Search {
    width: usize,
    is_complete: bool,
}

pub fn shortlist(program: &Program, changes: &[Change], most: usize, budget: Budget) -> Shortlist {
    let before: Vec<f64> = changes.iter().map(|change| change.before).collect();
    let slopes = program.gradient(&before).1;
    let (logic, mut uses) = (program.logic(), vec![0_u32; program.components]);
    let groups = program.skeleton.iter().flat_map(|skeleton| &skeleton.groups);
    // Neither a member of a group nor a part whose shape matters adds a hazard of its own to a series.
    let shaped = (0..program.components).filter(|&component| program.needs_shape(component));
    groups.clone().flatten().copied().chain(shaped).for_each(|component| uses[component] += 1);
    for slot in logic.operations.iter().flat_map(Operation::inputs).filter(|&slot| slot < program.components) {
        uses[slot] += 1;
    }
    let leaf = |(component, change): (usize, &Change)| {
        let members: Rc<[u32]> = if change.after > change.before { Rc::new([component as u32]) } else { Rc::new([]) };
        let hazard_step = change.hazard_step.filter(|_| uses[component] <= 1);
        vec![Candidate {
            members,
            effect: slopes[component] * (change.after - change.before),
            probability: change.after,
            hazard_step,
        }]
    };
    let mut slots: Vec<Vec<Candidate>> = changes.iter().enumerate().map(leaf).collect();
    let mut search = Search {
        width: (2 * most).min(budget.affords(Effort::Routine, NODE_COST * logic.diagram_nodes())).max(2),
        is_complete: true,
    };
    for operation in logic.operations.iter() {
        slots.push(search.candidates(operation, &slots));
    }
    // A common event's chance rests on all the members of its group.
    let with_groups = |cut: &Candidate| {
        let touched = groups.clone().filter(|group| group.iter().any(|&member| cut.members.contains(&(member as u32))));
        touched.flatten().fold(cut.clone(), |cut, &member| cut.with(&slots[member][0]))
    };
    let found = &slots[logic.result];
    let mut cuts = match groups.clone().next() {
        None => without_subsets(found),
        Some(_) => without_subsets(&search.pruned(found.iter().map(with_groups).collect())),
    };
    if cuts.len() > 1 {
        cuts = worst_first(program, changes, cuts);
    }
    let is_complete = search.is_complete && cuts.len() <= most;
    cuts.truncate(most);
    Shortlist { cuts, is_complete }
}

/// Changing more components is never better, so a list inside another need not be tried.
fn without_subsets(candidates: &[Candidate]) -> Vec<Vec<usize>> {
    let is_inside = |small: &[u32], large: &[u32]| {
        small.len() < large.len() && small.iter().all(|member| large.binary_search(member).is_ok())
    };
    let kept =
        candidates.iter().filter(|small| !candidates.iter().any(|large| is_inside(&small.members, &large.members)));
    let cuts: Vec<Vec<usize>> = kept.map(|cut| cut.members.iter().map(|&member| member as usize).collect()).collect();
    if cuts.is_empty() { vec![Vec::new()] } else { cuts }
}

/// Runs all the cut sets through the program at once, each as one draw.
fn worst_first(program: &Program, changes: &[Change], cuts: Vec<Vec<usize>>) -> Vec<Vec<usize>> {
    let mut lanes: Vec<Vec<f64>> = changes.iter().map(|change| vec![change.before; cuts.len()]).collect();
    for (lane, cut) in cuts.iter().enumerate() {
        cut.iter().for_each(|&component| lanes[component][lane] = changes[component].after);
    }
    let results = program.run(lanes.into_iter().map(Batch::from).collect()).swap_remove(program.result);
    let mut ranked: Vec<_> = cuts.into_iter().enumerate().collect();
    ranked.sort_by(|a, b| results.at(b.0).total_cmp(&results.at(a.0)));
    ranked.into_iter().map(|(_, cut)| cut).collect()
}

impl Search {
    fn pruned(&mut self, mut candidates: Vec<Candidate>) -> Vec<Candidate> {
        candidates.sort_by(|a, b| a.members.cmp(&b.members).then(b.probability.total_cmp(&a.probability)));
        candidates.dedup_by(|a, b| a.members == b.members);
        if candidates.len() > self.width {
            self.is_complete = false;
            candidates.sort_by(|a, b| b.probability.total_cmp(&a.probability));
            candidates[self.width / 2..].sort_by(|a, b| b.effect.total_cmp(&a.effect));
            candidates.truncate(self.width);
        }
        candidates
    }

    /// One candidate from each list, in every combination.
    fn combined<'a>(&mut self, lists: impl Iterator<Item = &'a Vec<Candidate>> + Clone) -> Vec<Candidate> {
        let in_all = Candidate::joined(lists.clone().filter(|list| list.len() == 1).map(|list| &list[0]));
        lists.filter(|list| list.len() != 1).fold(vec![in_all], |so_far, list| {
            self.pruned(so_far.iter().flat_map(|first| list.iter().map(|second| first.with(second))).collect())
        })
    }

    fn candidates(&mut self, operation: &Operation, slots: &[Vec<Candidate>]) -> Vec<Candidate> {
        match operation {
            Operation::Series(inputs) => {
                let all = || inputs.iter().flat_map(|&slot| &slots[slot]);
                let steps = all().filter_map(|candidate| Some((candidate.hazard_step?, candidate)));
                let largest = steps.max_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, candidate)| candidate);
                self.pruned(all().filter(|candidate| candidate.hazard_step.is_none()).chain(largest).cloned().collect())
            }
            Operation::Parallel(inputs) => self.combined(inputs.iter().map(|&slot| &slots[slot])),
            // Copies share one draw, so the block is a function of one copy and has that copy's cut sets.
            Operation::Repeat(input, repeat) => {
                let repeated = |candidate: &Candidate| Candidate {
                    probability: repeat.apply([candidate.probability])[0],
                    hazard_step: if let Repeat::Series(power) = repeat {
                        candidate.hazard_step.map(|step| step * power)
                    } else {
                        None
                    },
                    ..candidate.clone()
                };
                slots[*input].iter().map(repeated).collect()
            }
            Operation::Diagram(diagram) => {
                let of_variable = |variable: &Variable| match *variable {
                    Variable::Slot(slot) => Some(&slots[slot]),
                    Variable::Selector(_) => None,
                };
                let lists: Vec<_> = diagram.variables.iter().map(of_variable).collect();
                let best = |own: &Vec<Candidate>| {
                    let most = |measure: fn(&Candidate) -> f64| own.iter().map(measure).fold(0.0, f64::max);
                    Weight { effect: most(|own| own.effect), probability: most(|own| own.probability) }
                };
                let weights: Vec<_> = lists.iter().map(|list| list.map(best)).collect();
                let (sets, is_complete) = minimal_sets(diagram, &weights, self.width);
                self.is_complete &= is_complete;
                let mut all = Vec::new();
                for set in sets {
                    all.extend(self.combined(set.iter().filter_map(|&variable| lists[variable as usize])));
                }
                self.pruned(all)
            }
            Operation::Formula(formula) => self.combined(formula.inputs().iter().map(|&slot| &slots[slot])),
        }
    }
}
