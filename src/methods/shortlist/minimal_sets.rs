//! The minimal sets of a decision diagram's variables that fail it, or the weightiest of them.
//!
//! This is Rauzy's recursion: a node's minimal sets are those with its variable working, and those with it failed that would
//! not fail the node anyway. A fleet has the sets of all its configurations.

use crate::structure::diagram::{Diagram, FAILED, WORKS};

/// The two measures by which cut sets are kept. See [`cuts`](super::cuts).
#[derive(Clone, Copy, Debug)]
pub struct Weight {
    pub effect: f64,
    pub probability: f64,
}

impl Weight {
    pub const OF_EMPTY: Self = Self { effect: 0.0, probability: 1.0 };

    pub fn with(self, other: Self) -> Self {
        Self { effect: self.effect + other.effect, probability: self.probability * other.probability }
    }
}

#[derive(Clone, Copy)]
struct Set {
    /// Its place in [`Links`].
    link: u32,
    size: u32,
    weight: Weight,
}

/// Each set is its first variable and the set of the later ones, so that sets share their ends. The first is the empty set.
struct Links(Vec<(u32, u32)>);

impl Links {
    fn members(&self, link: u32) -> impl Iterator<Item = u32> {
        std::iter::successors(Some(self.0[link as usize]), |&(_, rest)| Some(self.0[rest as usize]))
            .map(|(variable, _)| variable)
            .take_while(|&variable| variable != u32::MAX)
    }

    /// Whether `node` has failed when just these variables have. No selector may lie below it.
    fn fail(&self, diagram: &Diagram, mut node: u32, link: u32) -> bool {
        for member in self.members(link) {
            // Each step moves to an earlier node.
            while node > FAILED && diagram.nodes[node as usize].variable <= member {
                let decision = diagram.nodes[node as usize];
                node = if decision.variable == member { decision.if_fails } else { decision.if_works };
            }
        }
        node == FAILED
    }
}

/// Keeps `width` of them: half by probability, and the rest by effect. Ties go by link, so that every platform keeps the same.
fn prune(sets: &mut Vec<Set>, width: usize) {
    let choose = |sets: &mut [Set], count: usize, by_effect: bool| {
        let measure = |set: &Set| if by_effect { set.weight.effect } else { set.weight.probability };
        sets.select_nth_unstable_by(count, |a, b| measure(b).total_cmp(&measure(a)).then(a.link.cmp(&b.link)));
    };
    choose(sets, width / 2, false);
    choose(&mut sets[width / 2..], width - width / 2, true);
    sets.truncate(width);
    sets.sort_unstable_by_key(|set| set.link);
}

/// Up to `width` sets, and whether they are all. A selector has no weight.
pub fn minimal_sets(diagram: &Diagram, weights: &[Option<Weight>], width: usize) -> (Vec<Vec<u32>>, bool) {
    let (mut links, mut is_complete) = (Links(vec![(u32::MAX, 0)]), true);
    let mut sets = vec![Vec::new(), vec![Set { link: 0, size: 0, weight: Weight::OF_EMPTY }]];
    // The size of each node's smallest set, whether or not that was kept.
    let mut fewest = vec![0_u32; diagram.nodes.len()];
    fewest[WORKS as usize] = u32::MAX;
    for (id, node) in diagram.nodes.iter().enumerate().skip(2) {
        let (works, fails, own) = (node.if_works as usize, node.if_fails as usize, weights[node.variable as usize]);
        let mut found = Vec::with_capacity(sets[works].len() + sets[fails].len());
        found.extend_from_slice(&sets[works]);
        for &set in &sets[fails] {
            let is_same = |other: &Set| links.members(other.link).eq(links.members(set.link));
            match own {
                None if sets[works].iter().any(is_same) => {}
                None => found.push(set),
                Some(_) if set.size >= fewest[works] && links.fail(diagram, node.if_works, set.link) => {}
                Some(own) => {
                    found.push(Set { link: links.0.len() as u32, size: set.size + 1, weight: set.weight.with(own) });
                    links.0.push((node.variable, set.link));
                }
            }
        }
        fewest[id] = fewest[works].min(fewest[fails].saturating_add(own.is_some().into()));
        if found.len() > width {
            is_complete = false;
            prune(&mut found, width);
        }
        sets.push(found);
    }
    (sets[diagram.root as usize].iter().map(|set| links.members(set.link).collect()).collect(), is_complete)
}
