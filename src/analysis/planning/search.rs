//! Looks for the cheapest sizes that pass a test of feasibility.

use super::evaluator::Evaluator;
use super::sizing::Sizing;
use crate::error::Result;
use crate::numeric::rounding::SUM_ROUNDING;

/// Factors by which one component's share of the testing is tried, coarse to fine.
const SHIFTS: [&[f64]; 4] = [&[0.0, 0.25, 4.0], &[0.55, 1.8], &[0.8, 1.25], &[0.92, 1.09, 0.97, 1.03]];
/// A step must save this share of the cost to be worth taking.
const SAVING: f64 = 0.002;
const ROUNDS: usize = 30;
/// This many tests of blocks are each tried in place of their parts' tests.
const MOST_LEVELS: usize = 8;
/// Each is enough to double up to the largest size and then halve down to one step.
const SIZE_STEPS: usize = 120;
const SCALE_STEPS: usize = 200;
/// A price is read at about the size of a usual test, in missions, since a life test's is not in proportion.
const USUAL_MISSIONS: f64 = 20.0;
/// A scale at a given cost is looked for within e^±this, to about one part in a million.
const LN_SCALE_REACH: f64 = 25.0;
const SCALE_BISECTIONS: usize = 26;
/// The first step when refitting sizes that already pass.
const REFIT_GROWTH: f64 = 1.02;
/// A search lengthens its steps by up to this factor until it has a bracket.
const STEP_GROWTH: f64 = 4.0;
/// A scale at which every test is at its maximum.
const BOUNDLESS_SCALE: f64 = 1e300;

pub type Feasible<'a> = dyn FnMut(&mut Evaluator, &[f64]) -> Result<bool> + 'a;

/// The least whole number in `least..=most` that passes, where larger ones pass too; searched outwards from `guess`.
pub fn smallest(least: f64, most: f64, guess: f64, mut passes: impl FnMut(f64) -> Result<bool>) -> Result<Option<f64>> {
    let (mut failing, mut passing) = (least - 1.0, most + 1.0);
    let (mut size, mut stride) = (guess.clamp(least, most), 1.0);
    // Sizes are below 2^53, so growing strides and then halving ends within this many steps.
    for _ in 0..SIZE_STEPS {
        *(if passes(size)? { &mut passing } else { &mut failing }) = size;
        if passing - failing <= 1.0 {
            break;
        }
        let middle = (0.5 * (failing + passing)).floor();
        size = if size == passing { (size - stride).max(middle) } else { (size + stride).min(middle) };
        stride *= STEP_GROWTH;
    }
    Ok((passing <= most).then_some(passing))
}

pub struct Search<'a, 'b> {
    pub evaluator: &'a mut Evaluator<'b>,
    pub feasible: &'a mut Feasible<'a>,
    /// No size goes below these.
    pub floors: &'a [f64],
}

impl Search<'_, '_> {
    pub fn along(&self, direction: &[f64], scale: f64) -> Vec<f64> {
        let size = |((sizing, share), floor): ((&Sizing, &f64), &f64)| {
            (share * scale - SUM_ROUNDING).ceil().clamp(*floor, sizing.most)
        };
        self.evaluator.sizings.iter().zip(direction).zip(self.floors).map(size).collect()
    }

    pub fn check(&mut self, sizes: &[f64]) -> Result<bool> {
        (self.feasible)(self.evaluator, sizes)
    }

    /// Equal testing of every component, and testing in inverse proportion to the root of its price.
    pub fn usual_directions(&self) -> [Vec<f64>; 2] {
        [0.0, -0.5].map(|power| {
            let share = |sizing: &Sizing| {
                let steps = 1.0 / sizing.missions_per_step();
                if sizing.is_tested() {
                    steps * libm::pow(sizing.cost((USUAL_MISSIONS * steps).ceil()), power)
                } else {
                    0.0
                }
            };
            self.evaluator.sizings.iter().map(share).collect()
        })
    }

    /// The smallest feasible sizes along a direction, starting the search at scale 1.
    pub fn fit(&mut self, direction: &[f64], growth: f64) -> Result<Option<Vec<f64>>> {
        let (mut failing, mut passing, mut scale, mut growth) = (0.0, f64::INFINITY, 1.0, growth);
        let (smallest, largest) = (self.along(direction, 0.0), self.along(direction, BOUNDLESS_SCALE));
        for _ in 0..SCALE_STEPS {
            let sizes = self.along(direction, scale);
            let is_known = |other: f64| other > 0.0 && other.is_finite() && self.along(direction, other) == sizes;
            let is_feasible = !is_known(failing) && (is_known(passing) || self.check(&sizes)?);
            *(if is_feasible { &mut passing } else { &mut failing }) = scale;
            if sizes == *(if is_feasible { &smallest } else { &largest }) || passing < failing * (1.0 + SAVING) {
                break;
            }
            scale = if failing == 0.0 { passing / growth } else { (failing * growth).min((failing * passing).sqrt()) };
            growth = (growth * growth).min(STEP_GROWTH);
        }
        Ok(passing.is_finite().then(|| self.along(direction, passing)))
    }

    /// The largest sizes along a direction that cost no more than `cost`.
    pub fn at_cost(&self, direction: &[f64], cost: f64) -> Vec<f64> {
        let (mut low, mut high) = (-LN_SCALE_REACH, LN_SCALE_REACH);
        for _ in 0..SCALE_BISECTIONS {
            let middle = 0.5 * (low + high);
            *(if self.evaluator.cost(&self.along(direction, libm::exp(middle))) <= cost {
                &mut low
            } else {
                &mut high
            }) = middle;
        }
        self.along(direction, libm::exp(low))
    }

    /// Lowers each size in turn as far as it will go, the costliest first.
    pub fn trim(&mut self, mut sizes: Vec<f64>) -> Result<Vec<f64>> {
        let mut order = self.evaluator.tested();
        order.sort_by(|&a, &b| {
            self.evaluator.sizings[b].cost(sizes[b]).total_cmp(&self.evaluator.sizings[a].cost(sizes[a]))
        });
        for place in order {
            let (floor, current) = (self.floors[place], sizes[place]);
            if floor < current && !self.evaluator.is_spent() {
                let found = smallest(floor, current - 1.0, current - 1.0, |size| {
                    sizes[place] = size;
                    self.check(&sizes)
                })?;
                sizes[place] = found.unwrap_or(current);
            }
        }
        Ok(sizes)
    }

    /// Moves to the cheapest feasible point along `direction`, if that is cheaper than `best`.
    pub fn try_direction(&mut self, best: &mut Vec<f64>, direction: &[f64], share_of_cost: f64) -> Result<bool> {
        let cost = self.evaluator.cost(best);
        let sizes = self.at_cost(direction, share_of_cost * cost);
        if self.evaluator.cost(&sizes) >= cost || self.evaluator.is_spent() || !self.check(&sizes)? {
            return Ok(false);
        }
        *best = self.fit(&sizes, REFIT_GROWTH)?.filter(|fitted| self.evaluator.cost(fitted) < cost).unwrap_or(sizes);
        Ok(true)
    }

    /// Shifts testing between components for as long as that saves anything.
    pub fn improve(&mut self, mut best: Vec<f64>) -> Result<Vec<f64>> {
        let tested = self.evaluator.tested();
        for shifts in SHIFTS.iter().filter(|_| tested.len() > 1) {
            for _ in 0..ROUNDS {
                let mut is_improved = false;
                for (&place, shift) in tested.iter().flat_map(|place| shifts.iter().map(move |shift| (place, shift))) {
                    let mut direction = best.clone();
                    direction[place] = (best[place] * shift).max(if *shift > 1.0 { best[place] + 1.0 } else { 0.0 });
                    is_improved |=
                        !self.evaluator.is_spent() && self.try_direction(&mut best, &direction, 1.0 - SAVING)?;
                }
                if !is_improved {
                    break;
                }
            }
        }
        self.trim(best)
    }

    /// Which tests to start from: all of them; the parts' alone; and each block's in place of the parts that it holds.
    /// Shifting one test at a time could not get from one of these to another.
    fn levels(&self) -> Vec<Vec<bool>> {
        let (sizings, parts) = (&self.evaluator.sizings, self.evaluator.structure.units.len());
        let mut levels = vec![vec![true; sizings.len()]];
        if let Some(hierarchy) = &self.evaluator.hierarchy {
            levels.push(sizings.iter().map(|sizing| !sizing.is_block).collect());
            for (test, &assembly) in hierarchy.of_tests.iter().enumerate().take(MOST_LEVELS) {
                let held = &hierarchy.assemblies[assembly].components;
                levels.push(
                    (0..sizings.len())
                        .map(|place| place == parts + test || (place < parts && !held.contains(&place)))
                        .collect(),
                );
            }
        }
        levels
    }

    /// The cheapest sizes found; `None` if even the largest fail.
    pub fn cheapest(&mut self) -> Result<Option<Vec<f64>>> {
        if self.check(self.floors)? {
            return Ok(Some(self.floors.to_vec()));
        }
        let [equal, priced] = self.usual_directions();
        let missions = -1.0 / libm::log(self.evaluator.goal);
        let mut fitted = Vec::new();
        for is_bought in self.levels() {
            let direction =
                equal.iter().zip(is_bought).map(|(share, is_bought)| share * missions * f64::from(is_bought));
            fitted.extend(self.fit(&direction.collect::<Vec<_>>(), 2.0)?);
        }
        let Some(mut best) =
            fitted.into_iter().min_by(|a, b| self.evaluator.cost(a).total_cmp(&self.evaluator.cost(b)))
        else {
            return Ok(None);
        };
        self.try_direction(&mut best, &priced, 1.0 - SAVING)?;
        self.improve(best).map(Some)
    }
}
