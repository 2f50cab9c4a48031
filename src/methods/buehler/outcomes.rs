//! The outcomes of a few pass/fail tests that are at least as good as a given one.
//!
//! One failure fewer never makes an outcome worse, so the set is known by its edge: for each count of the other
//! components, the most failures that one of them may have.

use crate::error::Result;
use crate::evidence::PassFail;
use crate::structure::Program;

/// A system in which some components have pass/fail tests and the others are known.
pub struct TestedSystem<'a> {
    pub program: &'a Program,
    /// Every component's unreliability; only the known ones are read.
    known: Vec<f64>,
    pub tests: Vec<(usize, PassFail)>,
}

impl<'a> TestedSystem<'a> {
    pub fn new(program: &'a Program, known: Vec<f64>, tests: Vec<(usize, PassFail)>) -> Self {
        Self { program, known, tests }
    }

    /// `chances` are those of the tested components.
    pub fn unreliability(&self, chances: &[f64]) -> f64 {
        let mut all = self.known.clone();
        self.tests.iter().zip(chances).for_each(|(&(component, _), &chance)| all[component] = chance);
        self.program.unreliability(&all)
    }
}

type IsKept<'a> = &'a dyn Fn(&[usize]) -> Result<bool>;

/// The kept outcomes, by the counts of one component after another.
pub enum Edge {
    /// By the next component's count, from 0.
    Branch(Vec<Edge>),
    /// By the last but one's count, the most failures of the last.
    Last(Vec<usize>),
}

pub struct Kept {
    /// One for each component, which comes last in it.
    pub edges: Vec<Edge>,
    pub most_counts: Vec<usize>,
    pub count: f64,
}

/// The largest count of component `place`, up to `most`, that keeps `counts` in the set. It is in with a count of 0.
fn largest_kept(counts: &mut [usize], place: usize, most: usize, is_kept: IsKept) -> Result<usize> {
    let (mut kept, mut dropped) = (0, most + 1);
    while dropped - kept > 1 {
        counts[place] = kept + (dropped - kept) / 2;
        *(if is_kept(counts)? { &mut kept } else { &mut dropped }) = counts[place];
    }
    counts[place] = 0;
    Ok(kept)
}

impl Edge {
    /// The counts of the components in `order` are 0 in `counts`, which is kept.
    fn new(order: &[usize], counts: &mut [usize], most_counts: &[usize], is_kept: IsKept) -> Result<Self> {
        let most = largest_kept(counts, order[0], most_counts[order[0]], is_kept)?;
        let edge = match *order {
            [_] => Self::Last(vec![most]),
            [place, last] => {
                let mut tops = Vec::with_capacity(most + 1);
                for count in 0..=most {
                    counts[place] = count;
                    tops.push(largest_kept(counts, last, tops.last().copied().unwrap_or(most_counts[last]), is_kept)?);
                }
                Self::Last(tops)
            }
            _ => {
                let branch = |count| {
                    counts[order[0]] = count;
                    Self::new(&order[1..], counts, most_counts, is_kept)
                };
                Self::Branch((0..=most).map(branch).collect::<Result<_>>()?)
            }
        };
        counts[order[0]] = 0;
        Ok(edge)
    }

    fn count(&self) -> f64 {
        match self {
            Self::Branch(branches) => branches.iter().map(Self::count).sum(),
            Self::Last(tops) => tops.iter().map(|&top| (top + 1) as f64).sum(),
        }
    }
}

impl Kept {
    /// Each component's most failures, when the others have none.
    pub fn most_counts(tests: &[(usize, PassFail)], is_kept: IsKept) -> Result<Vec<usize>> {
        let most = |(place, (_, test)): (usize, &(usize, PassFail))| {
            largest_kept(&mut vec![0; tests.len()], place, test.trials as usize, is_kept)
        };
        tests.iter().enumerate().map(most).collect()
    }

    pub fn new(most_counts: &[usize], is_kept: IsKept) -> Result<Self> {
        let edge = |last: usize| {
            let order: Vec<usize> = (0..most_counts.len()).filter(|&place| place != last).chain([last]).collect();
            Edge::new(&order, &mut vec![0; most_counts.len()], most_counts, is_kept)
        };
        let edges: Vec<Edge> = (0..most_counts.len()).map(edge).collect::<Result<_>>()?;
        Ok(Self { count: edges[0].count(), edges, most_counts: most_counts.to_vec() })
    }
}
