//! The worst, or the best, system among the truths that give the kept outcomes a stated probability.
//!
//! That probability falls as any component gets worse, so one component's chance of failure can be solved for, given
//! the others'. Those are searched on a grid that is finer than a count's own scatter, and its peaks are then climbed.
//! The extreme often has components at exactly 0 or 1, so each is solved for in turn and the rest may reach their ends.

use super::outcomes::{Edge, Kept, TestedSystem};
use crate::error::{Error, Result};
use crate::evidence::PassFail;
use crate::numeric::rounding::SUM_ROUNDING;
use crate::numeric::{quantile, roots};
use libm::{asin, exp, log, log1p, sin};

/// In standard deviations of a count, which are the same everywhere on the scale arcsin √p.
const SPACING: f64 = 0.5;
const FEWEST_CELLS: usize = 8;
const CLIMBED_PEAKS: usize = 8;
/// A climb ends when its step is this share of a cell. The height is then good to about the square of that.
const LAST_STEP: f64 = 1e-5;
const MOST_CLIMBS: usize = 20_000;
const CLIMBS_A_STRIDE: usize = 32;
/// Enough to take the last step across a whole grid.
const MOST_DOUBLINGS: usize = 30;
/// As a share of the component's range.
const ROOT_TOLERANCE: f64 = 1e-13;
/// Counts less likely than this share of the probability sought are left out.
const NEGLIGIBLE: f64 = 1e-13;
/// For judging the work: the deviations of a count that are not negligible, the steps that a count takes in the
/// search for a root, and those that scoring an outcome or evaluating a component takes.
const LIKELY_DEVIATIONS: f64 = 15.0;
const ROOT_STEPS: f64 = 60.0;
const SCORING_STEPS: f64 = 300.0;

/// For each component, the furthest that it need go on the scale arcsin √p, and the cells up to there.
pub struct Grid(Vec<(f64, usize)>);

impl Grid {
    pub fn new(system: &TestedSystem, most_counts: &[usize], level: f64) -> Result<Self> {
        let axis = |((_, test), &most): (&(usize, PassFail), &usize)| {
            // Any further, and this component alone makes the kept outcomes less likely than `level`.
            let end = asin(quantile::beta(most as f64 + 1.0, test.trials - most as f64, 1.0 - level)?.sqrt());
            Ok((end, ((2.0 * test.trials.sqrt() * end / SPACING).ceil() as usize).max(FEWEST_CELLS)))
        };
        system.tests.iter().zip(most_counts).map(axis).collect::<Result<_>>().map(Self)
    }

    /// About the additions that listing the outcomes and searching take.
    pub fn steps(&self, system: &TestedSystem, most_counts: &[usize]) -> f64 {
        let counts = |place: usize| most_counts[place] as f64 + 1.0;
        let likely = |place: usize| counts(place).min(0.5 * LIKELY_DEVIATIONS * counts(place).sqrt());
        let of_system = SCORING_STEPS * system.program.cost() as f64;
        let solving = |last: usize| {
            let over_others = |each: &dyn Fn(usize) -> f64| {
                (0..self.0.len()).filter(|&place| place != last).map(each).product::<f64>()
            };
            let at_node = over_others(&likely) + ROOT_STEPS * likely(last) + counts(last) + of_system;
            over_others(&|place| self.0[place].1 as f64 + 1.0) * at_node + over_others(&counts) * of_system
        };
        (0..self.0.len()).map(solving).sum()
    }
}

#[derive(Clone)]
pub struct Extreme {
    pub unreliability: f64,
    /// Of each tested component.
    pub chances: Vec<f64>,
}

pub struct Boundary<'a> {
    pub system: &'a TestedSystem<'a>,
    pub kept: Kept,
    pub grid: Grid,
    /// The probability of the kept outcomes.
    pub level: f64,
    /// Whether the worst system with at least that probability is sought, or the best with at most that.
    pub is_upper: bool,
}

/// The counts from `first` on that are not negligible, with their probabilities.
#[derive(Clone)]
struct Likely {
    first: usize,
    chances: Vec<f64>,
}

impl Likely {
    fn each(&self) -> impl Iterator<Item = (usize, f64)> {
        (self.first..).zip(self.chances.iter().copied())
    }
}

/// One component's binomial distribution, up to its most failures in a kept outcome.
struct Binomial {
    trials: f64,
    ln_ways: Vec<f64>,
    negligible: f64,
}

impl Binomial {
    fn new(trials: f64, most: usize, negligible: f64) -> Self {
        let mut ln_ways = vec![0.0];
        for count in 1..=most {
            ln_ways.push(ln_ways[count - 1] + log((trials - count as f64 + 1.0) / count as f64));
        }
        Self { trials, ln_ways, negligible }
    }

    fn at(&self, chance: f64) -> Likely {
        let (trials, most) = (self.trials, self.ln_ways.len() - 1);
        if chance <= 0.0 || chance >= 1.0 {
            let only = (chance * trials) as usize;
            return Likely { first: only, chances: vec![1.0; usize::from(only <= most)] };
        }
        let (mode, odds) = (((chance * (trials + 1.0)) as usize).min(most), chance / (1.0 - chance));
        let peak = exp(self.ln_ways[mode] + mode as f64 * log(chance) + (trials - mode as f64) * log1p(-chance));
        // The chance of `count` over that of one fewer.
        let ratio = |count: usize| odds * (trials - count as f64 + 1.0) / count as f64;
        let step = |chance: &mut f64, factor: f64| {
            *chance *= factor;
            Some(*chance).filter(|&chance| chance > self.negligible)
        };
        let mut chances: Vec<f64> = (1..=mode).rev().map(|count| 1.0 / ratio(count)).scan(peak, step).collect();
        let first = mode - chances.len();
        chances.reverse();
        chances.push(peak);
        chances.extend((mode + 1..=most).map(ratio).scan(peak, step));
        Likely { first, chances }
    }
}

/// Adds to `weights`, by the most failures that they leave the last component, the chances of the others' counts.
fn gather(edge: &Edge, others: &[&Likely], weight: f64, weights: &mut [f64]) {
    match (edge, others) {
        (Edge::Last(tops), []) => weights[tops[0]] += weight,
        (Edge::Last(tops), [likely, ..]) => {
            let tops = tops.get(likely.first..).unwrap_or_default();
            tops.iter().zip(&likely.chances).for_each(|(&top, chance)| weights[top] += weight * chance);
        }
        (Edge::Branch(branches), _) => {
            for (count, chance) in others[0].each().take_while(|&(count, _)| count < branches.len()) {
                gather(&branches[count], &others[1..], weight * chance, weights);
            }
        }
    }
}

/// The boundary as a function of all components but `last`. Places on it are in cells of the grid.
struct Sheet<'a> {
    boundary: &'a Boundary<'a>,
    binomials: &'a [Binomial],
    last: usize,
    others: Vec<usize>,
}

impl Sheet<'_> {
    fn cells(&self, axis: usize) -> usize {
        self.boundary.grid.0[self.others[axis]].1
    }

    fn chance(&self, component: usize, share: f64) -> f64 {
        sin(share * self.boundary.grid.0[component].0).powi(2)
    }

    fn likely(&self, axis: usize, place: f64) -> Likely {
        self.binomials[self.others[axis]].at(self.chance(self.others[axis], place / self.cells(axis) as f64))
    }

    /// `None` where no value of the last component will do.
    fn at(&self, places: &[f64], others: &[&Likely]) -> Result<Option<Extreme>> {
        let Boundary { system, kept, level, is_upper, .. } = self.boundary;
        let mut weights = vec![0.0; kept.most_counts[self.last] + 1];
        gather(&kept.edges[self.last], others, 1.0, &mut weights);
        // Each becomes the chance that the others allow the last that many failures.
        (1..weights.len()).rev().for_each(|count| weights[count - 1] += weights[count]);
        let excess = |share: f64| {
            let likely = self.binomials[self.last].at(self.chance(self.last, share));
            likely.each().map(|(count, chance)| chance * weights[count]).sum::<f64>() / level - 1.0
        };
        let (perfect, furthest) = (weights[0] / level - 1.0, excess(1.0));
        // The range ends on the boundary or beyond it, unless it ends at certain failure.
        let falls_short = furthest > SUM_ROUNDING && self.chance(self.last, 1.0) == 1.0;
        let share = match (perfect > 0.0, furthest < 0.0) {
            (false, _) if *is_upper => return Ok(None),
            (false, _) => 0.0,
            (_, false) if falls_short && !is_upper => return Ok(None),
            (_, false) => 1.0,
            _ => roots::between(excess, (0.0, perfect), (1.0, furthest), ROOT_TOLERANCE).ok_or_else(not_found)?,
        };
        let of_other = |(axis, place): (usize, &f64)| self.chance(self.others[axis], place / self.cells(axis) as f64);
        let mut chances: Vec<f64> = places.iter().enumerate().map(of_other).collect();
        chances.insert(self.last, self.chance(self.last, share));
        Ok(Some(Extreme { unreliability: system.unreliability(&chances), chances }))
    }

    fn between_nodes(&self, places: &[f64]) -> Result<Option<Extreme>> {
        let others: Vec<Likely> = places.iter().enumerate().map(|(axis, &place)| self.likely(axis, place)).collect();
        self.at(places, &others.iter().collect::<Vec<_>>())
    }

    /// The nodes that no neighbour beats, best first.
    fn peaks(&self) -> Result<Vec<Vec<f64>>> {
        let axes = 0..self.others.len();
        let tables: Vec<Vec<Likely>> = axes
            .clone()
            .map(|axis| (0..=self.cells(axis)).map(|node| self.likely(axis, node as f64)).collect())
            .collect();
        let strides: Vec<usize> = (0..=axes.end).map(|axis| tables[..axis].iter().map(Vec::len).product()).collect();
        let index = |node: usize, axis: usize| node / strides[axis] % tables[axis].len();
        let places = |node: usize| axes.clone().map(|axis| index(node, axis) as f64).collect::<Vec<_>>();
        let height = |node: usize| {
            let others: Vec<&Likely> = axes.clone().map(|axis| &tables[axis][index(node, axis)]).collect();
            Ok(self.boundary.merit(&self.at(&places(node), &others)?))
        };
        let heights: Vec<f64> = (0..strides[axes.end]).map(height).collect::<Result<_>>()?;
        // A tie goes to the earlier node, so that a plateau gives one peak.
        let is_peak = |&node: &usize| {
            let beats_neighbours = |axis: usize| {
                (index(node, axis) == 0 || heights[node] > heights[node - strides[axis]])
                    && (index(node, axis) == self.cells(axis) || heights[node] >= heights[node + strides[axis]])
            };
            heights[node].is_finite() && axes.clone().all(beats_neighbours)
        };
        let mut peaks: Vec<usize> = (0..heights.len()).filter(is_peak).collect();
        peaks.sort_by(|&a, &b| heights[b].total_cmp(&heights[a]));
        Ok(peaks.into_iter().take(CLIMBED_PEAKS).map(places).collect())
    }

    /// A compass search, whose step doubles while it gains and is quartered when it does not.
    fn climb(&self, mut places: Vec<f64>) -> Result<Option<Extreme>> {
        /// A smaller gain, as a share of the height, is rounding.
        const LEAST_GAIN: f64 = 1e-12;
        let (mut best, mut step) = (self.between_nodes(&places)?, 0.5_f64);
        let mut earlier = places.clone();
        for climb in 1..=MOST_CLIMBS {
            if step < LAST_STEP {
                return Ok(best);
            } else if climb % CLIMBS_A_STRIDE == 0 {
                self.stride(&earlier, &mut places, &mut best)?;
                earlier.clone_from(&places);
            }
            let before = self.boundary.merit(&best);
            for (axis, direction) in (0..places.len()).flat_map(|axis| [(axis, -1.0), (axis, 1.0)]) {
                let mut tried = places.clone();
                tried[axis] = (places[axis] + direction * step).clamp(0.0, self.cells(axis) as f64);
                let found = self.between_nodes(&tried)?;
                if self.boundary.merit(&found) > self.boundary.merit(&best) {
                    (places, best) = (tried, found);
                }
            }
            step = if self.boundary.merit(&best) > before + LEAST_GAIN * before.abs() {
                (2.0 * step).min(1.0)
            } else {
                0.25 * step
            };
        }
        Err(not_found())
    }

    /// A compass search zigzags up a narrow ridge. This goes on the way that it has come, twice as far each time.
    fn stride(&self, earlier: &[f64], places: &mut Vec<f64>, best: &mut Option<Extreme>) -> Result<()> {
        for _ in 0..MOST_DOUBLINGS {
            let further = |axis: usize| (2.0 * places[axis] - earlier[axis]).clamp(0.0, self.cells(axis) as f64);
            let tried: Vec<f64> = (0..places.len()).map(further).collect();
            let found = self.between_nodes(&tried)?;
            if self.boundary.merit(&found) <= self.boundary.merit(best) {
                break;
            }
            (*places, *best) = (tried, found);
        }
        Ok(())
    }
}

fn not_found() -> Error {
    Error::not_converged("Buehler's bound")
}

impl Boundary<'_> {
    /// Higher for a point that is more extreme.
    fn merit(&self, point: &Option<Extreme>) -> f64 {
        point
            .as_ref()
            .map_or(f64::NEG_INFINITY, |point| if self.is_upper { point.unreliability } else { -point.unreliability })
    }

    pub fn extreme(&self) -> Result<Extreme> {
        let tests = self.system.tests.iter().zip(&self.kept.most_counts);
        let binomials: Vec<Binomial> =
            tests.map(|((_, test), &most)| Binomial::new(test.trials, most, NEGLIGIBLE * self.level)).collect();
        let mut best = None;
        for last in 0..binomials.len() {
            let others = (0..binomials.len()).filter(|&place| place != last).collect();
            let sheet = Sheet { boundary: self, binomials: &binomials, last, others };
            for peak in sheet.peaks()? {
                let found = sheet.climb(peak)?;
                if self.merit(&found) > self.merit(&best) {
                    best = found;
                }
            }
        }
        best.ok_or_else(not_found)
    }
}
