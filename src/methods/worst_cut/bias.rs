//! The second-order bias of the draws of a system. docs/methods/worst-cut.md derives it.
//!
//! A component's draws are exact for it alone. In a system they are off centre twice: once as the estimate is about the
//! truth, and again as the draws are about the estimate. That cancels only for the share of the system's variance that
//! the component itself supplies. The rest is taken off its log hazard, and the draw is run again.

use super::picked::Picked;
use crate::life::HazardSpread;
use crate::numeric::batch::{LANES, Lanes, each_lane};
use crate::numeric::fast::{self, at_least, at_most};
use crate::numeric::random;
use crate::structure::Program;

/// Second derivatives are differences of gradients over this step in ln H.
const STEP: f64 = 1e-5;
/// The step where the gradients are themselves differences, with fewer digits.
const LONG_STEP: f64 = 2e-2;
/// Components with copies are stepped in at most this many groups, with random signs so that cross terms cancel.
const GROUPS: usize = 8;
/// With fewer counted parts that have redundant copies, the two ends of an interval together keep its confidence.
const COPIED_COUNTS: usize = 3;
/// An unreliability nearer to 1 has lost the digits of its hazard.
const ALMOST_FAILED: f64 = 1.0 - 1e-12;

/// The end of an interval that a limit is for.
#[derive(Clone, Copy, PartialEq)]
pub enum Side {
    Cautious,
    Optimistic,
}

impl Side {
    /// The share of the draws that lie under the limit at `confidence`.
    pub fn share_under(self, confidence: f64) -> f64 {
        if self == Self::Cautious { confidence } else { 1.0 - confidence }
    }

    /// Of two biases, the one whose correction gives the wider limit.
    #[inline(always)]
    fn wider(self, one: f64, other: f64) -> f64 {
        if self == Self::Cautious { at_most(one, other) } else { at_least(one, other) }
    }
}

pub struct Bias {
    spreads: Vec<HazardSpread>,
    /// The components to correct, and those of them in which the system is not linear.
    biased: Vec<usize>,
    repeated: Vec<usize>,
    do_copies_add_up: bool,
    /// See [`Standing::order`]. Only the cautious end of a redundant system needs them.
    needs_orders: bool,
    side: Side,
    step: f64,
}

/// Room for correcting a few draws after another. Each list has an entry for each component.
#[derive(Default)]
pub struct Workspace {
    /// The derivative of the system's hazard in each log hazard, at the last draws before their correction.
    pub slopes: Vec<Lanes>,
    hazards: Vec<Lanes>,
    distances: Vec<Lanes>,
    convexities: Vec<Lanes>,
    /// The slopes after a step along the draws, and after a step in some or all of the hazards.
    along: Vec<Lanes>,
    stepped: Vec<Lanes>,
    /// Hazards that have been moved, and the program's values.
    moved: Vec<Lanes>,
    values: Vec<Lanes>,
}

#[inline(always)]
fn refill(list: &mut Vec<Lanes>, len: usize, value: impl Fn(usize) -> Lanes) {
    list.resize(len, [0.0; LANES]);
    for (part, place) in list.iter_mut().enumerate() {
        *place = value(part);
    }
}

fn hazards_of(chances: &Lanes) -> Lanes {
    each_lane(|lane| fast::hazard(at_most(chances[lane], ALMOST_FAILED)))
}

fn chances_of(hazards: &Lanes) -> Lanes {
    each_lane(|lane| fast::one_minus_exp(hazards[lane]))
}

fn logs_of(values: &Lanes) -> Lanes {
    each_lane(|lane| fast::ln(at_least(values[lane], f64::MIN_POSITIVE)))
}

/// The system's unreliability. It leaves the derivatives of its hazard in the components' log hazards in `slopes`.
fn slopes_at(picked: &Picked, hazards: &[Lanes], values: &mut Vec<Lanes>, slopes: &mut Vec<Lanes>) -> Lanes {
    refill(values, hazards.len(), |part| chances_of(&hazards[part]));
    let system = picked.program.fill_with_slopes(values, slopes, &picked.clocks);
    slopes.truncate(hazards.len());
    let per_survivor: Lanes = each_lane(|lane| 1.0 / (1.0 - at_most(system[lane], ALMOST_FAILED)));
    for ((slope, hazard), chance) in slopes.iter_mut().zip(hazards).zip(values.iter()) {
        *slope = each_lane(|lane| slope[lane] * (hazard[lane] * (1.0 - chance[lane]) * per_survivor[lane]));
    }
    system
}

/// How one component stands in the system, at each draw.
struct Standing {
    /// Of its log hazard from the anchor.
    distance: Lanes,
    /// The other components' share of the system's variance.
    others_share: Lanes,
    /// cᵢ, where the system is convex in it.
    curvature: Lanes,
    /// How many hazards multiply in its cut sets, its own among them.
    order: Lanes,
    /// Its share of what all the components' variances add to the system's mean.
    excess_share: Lanes,
}

impl Bias {
    /// `None` if no component's draws are biased.
    pub fn new(program: &Program, spreads: Vec<HazardSpread>, side: Side) -> Option<Self> {
        let (is_repeated, is_series) = (program.repeated_components(), program.is_series());
        let is_copied_count = |part: usize| !is_series && is_repeated[part] && spreads[part].count_variance() > 0.0;
        let copied_counts = (0..spreads.len()).filter(|&part| is_copied_count(part)).count();
        let do_copies_add_up = side == Side::Optimistic && copied_counts >= COPIED_COUNTS;
        let is_biased = |&part: &usize| spreads[part].is_biased() || (do_copies_add_up && is_copied_count(part));
        let biased: Vec<usize> = (0..spreads.len()).filter(is_biased).collect();
        // A series adds hazards, in which counts are unbiased.
        if !biased.iter().any(|&part| !is_series || spreads[part].is_smooth()) {
            return None;
        }
        let repeated = biased.iter().copied().filter(|&part| is_repeated[part]).collect();
        let step = if (0..spreads.len()).any(|part| program.needs_shape(part)) { LONG_STEP } else { STEP };
        let needs_orders = side == Side::Cautious && !is_series;
        Some(Self { spreads, biased, repeated, do_copies_add_up, needs_orders, side, step })
    }

    pub fn spreads(&self) -> &[HazardSpread] {
        &self.spreads
    }

    /// For each component, the second derivative of the system's hazard in its log hazard, over the first.
    fn find_convexities(&self, picked: &Picked, work: &mut Workspace) {
        let Workspace { hazards, slopes, convexities, stepped, moved, values, .. } = work;
        refill(convexities, hazards.len(), |part| each_lane(|lane| 1.0 - hazards[part][lane] + slopes[part][lane]));
        let step = |part: usize, lane: usize| match random::mix(hazards[part][lane].to_bits(), 0) & 1 {
            _ if !slopes[part][lane].is_normal() => 0.0,
            0 => self.step,
            _ => -self.step,
        };
        for first in 0..GROUPS.min(self.repeated.len()) {
            let group = self.repeated[first..].iter().copied().step_by(GROUPS);
            moved.clone_from(hazards);
            for part in group.clone() {
                moved[part] = each_lane(|lane| hazards[part][lane] * (1.0 + step(part, lane)));
            }
            slopes_at(picked, moved, values, stepped);
            for part in group {
                for lane in (0..LANES).filter(|&lane| slopes[part][lane].is_normal()) {
                    convexities[part][lane] = (stepped[part][lane] / slopes[part][lane] - 1.0) / step(part, lane);
                }
            }
        }
    }

    /// For each draw, the change in the log of the system's cumulative hazard.
    pub fn shifts(&self, picked: &Picked, work: &mut Workspace) -> Lanes {
        let (chances, spreads, parts) = (&picked.chances, &self.spreads, self.spreads.len());
        refill(&mut work.hazards, parts, |part| hazards_of(&chances[part]));
        let system = slopes_at(picked, &work.hazards, &mut work.values, &mut work.slopes);
        let of_system = hazards_of(&system);
        self.find_convexities(picked, work);
        let Workspace { hazards, slopes, distances, convexities, along, stepped, moved, values } = work;
        let (mut total, mut all_excess) = ([0.0; LANES], [f64::MIN_POSITIVE; LANES]);
        distances.resize(parts, [0.0; LANES]);
        for (part, &spread) in spreads.iter().enumerate() {
            // Only a fitted shape makes the spread depend on the hazard.
            let logs = if spread.shape > 0.0 { logs_of(&hazards[part]) } else { [spread.anchor; LANES] };
            let (distance, slope) = (each_lane(|lane| logs[lane] - spread.anchor), &slopes[part]);
            let elasticity: Lanes = each_lane(|lane| slope[lane] / of_system[lane]);
            total = each_lane(|lane| total[lane] + elasticity[lane].powi(2) * spread.variance_at(distance[lane]));
            all_excess = each_lane(|lane| all_excess[lane] + slope[lane] * spread.smooth_at(spread.distance));
            distances[part] = distance;
        }
        // A draw that has all but surely failed, or has no spread, is left where it is.
        let is_moved: [bool; LANES] =
            std::array::from_fn(|lane| system[lane] < ALMOST_FAILED && total[lane].is_normal());
        let per_system: Lanes = each_lane(|lane| if is_moved[lane] { 1.0 / of_system[lane] } else { 0.0 });
        let per_total: Lanes = each_lane(|lane| if is_moved[lane] { 1.0 / total[lane] } else { 0.0 });
        // The way in which the draws move as the system's log hazard rises.
        refill(moved, parts, |part| {
            let (hazard, slope, distance, spread) = (&hazards[part], &slopes[part], &distances[part], spreads[part]);
            let rise =
                |lane: usize| slope[lane] * per_system[lane] * spread.variance_at(distance[lane]) * per_total[lane];
            each_lane(|lane| hazard[lane] * (1.0 + self.step * rise(lane)))
        });
        slopes_at(picked, moved, values, along);
        if self.needs_orders {
            refill(moved, parts, |part| each_lane(|lane| hazards[part][lane] * (1.0 + self.step)));
            slopes_at(picked, moved, values, stepped);
        }
        let (corrected, mut raised, per_step) = (values, [0.0; LANES], 1.0 / self.step);
        // From the hazards, as `system` was, so that no bias gives no shift to the last digit.
        refill(corrected, parts, |part| chances_of(&hazards[part]));
        for &part in &self.biased {
            let (spread, slope, distance) = (spreads[part], &slopes[part], &distances[part]);
            let (convexity, along) = (&convexities[part], &along[part]);
            let elasticity: Lanes = each_lane(|lane| slope[lane] * per_system[lane]);
            let variance: Lanes = each_lane(|lane| spread.variance_at(distance[lane]));
            let curvature: Lanes =
                each_lane(|lane| convexity[lane] - (along[lane] - slope[lane]) * per_step * per_system[lane]);
            let standing = Standing {
                distance: *distance,
                others_share: each_lane(|lane| 1.0 - elasticity[lane].powi(2) * variance[lane] * per_total[lane]),
                curvature: each_lane(|lane| at_least(curvature[lane], 0.0)),
                order: match self.needs_orders.then(|| &stepped[part]) {
                    Some(stepped) => each_lane(|lane| (stepped[lane] / slope[lane] - 1.0) * per_step),
                    None => [1.0; LANES],
                },
                excess_share: each_lane(|lane| slope[lane] * spread.smooth_at(spread.distance) / all_excess[lane]),
            };
            corrected[part] = self.without(&self.of_component(spread, &standing), &hazards[part], &chances[part]);
            // Unreliability levels off at 1. No draw of the component could make up for that, so the system's is raised.
            let levelled = |lane: usize| at_most(curvature[lane], 0.0) * (variance[lane] - spread.binomial);
            raised = each_lane(|lane| raised[lane] - elasticity[lane] * levelled(lane));
        }
        let after = picked.program.fill(corrected, &picked.clocks);
        let after = hazards_of(&each_lane(|lane| at_least(after[lane], f64::MIN_POSITIVE)));
        let ln_ratios = logs_of(&each_lane(|lane| after[lane] / of_system[lane]));
        each_lane(|lane| if is_moved[lane] { raised[lane] + ln_ratios[lane] } else { 0.0 })
    }

    /// A component's unreliabilities with their `biases` in ln H taken off.
    fn without(&self, biases: &Lanes, hazards: &Lanes, chances: &Lanes) -> Lanes {
        // Along the tangent of ln q, so that a part which has all but surely failed is not made good.
        let least = if self.side == Side::Cautious { 0.0 } else { f64::INFINITY };
        let is_tangent = |lane: usize| (biases[lane] > least) & (chances[lane] > 0.0);
        let factors: Lanes = each_lane(|lane| {
            let tangent = hazards[lane] * (1.0 - chances[lane]) / chances[lane];
            fast::exp(-biases[lane] * if is_tangent(lane) { tangent } else { 1.0 })
        });
        let in_hazard = chances_of(&each_lane(|lane| hazards[lane] * factors[lane]));
        each_lane(|lane| if is_tangent(lane) { chances[lane] * factors[lane] } else { in_hazard[lane] })
    }

    /// How far one component's drawn log hazard is too high.
    fn of_component(&self, spread: HazardSpread, standing: &Standing) -> Lanes {
        let Standing { distance, others_share, curvature, order, excess_share } = standing;
        let (side, steepening, allowance) = (self.side, spread.shape, spread.allowance());
        // A shape is estimated too steep, and drawn so again, which pushes ln H away from the anchor.
        let from_shape: Lanes = each_lane(|lane| {
            let distance = distance[lane];
            let bias = side.wider(distance * steepening, distance * (steepening - spread.flattening) - spread.sag);
            others_share[lane]
                * if side == Side::Cautious { at_most(spread.staggered_bias(distance), bias) } else { bias }
        });
        // A count is drawn low enough for a sum, but not for a sum of its powers, which copies make.
        let of_copies = if self.do_copies_add_up { spread.count_variance() } else { 0.0 };
        let from_sum: Lanes = each_lane(|lane| {
            // A sum is too high by the variance that its terms were drawn with, which is that at the estimate. At the
            // optimistic end the truth lies further out, with the draw.
            let further = at_least(distance[lane].abs(), spread.distance.abs());
            let variance = spread.smooth_at(if side == Side::Cautious { spread.distance } else { further });
            // A product of three or more hazards owes its mean to draws far beyond the bound, so less of it counts.
            curvature[lane] * variance / (1.0 + at_least(order[lane] - 2.0, 0.0) * variance)
                + at_least(curvature[lane] - others_share[lane], 0.0) * of_copies
        });
        let is_low = |lane: usize| from_shape[lane] + from_sum[lane] < 0.0;
        let weights = if side == Side::Cautious { (allowance, 1.0) } else { (1.0 / allowance, allowance) };
        let weighted: Lanes = each_lane(|lane| {
            let (weight, reach) =
                (if is_low(lane) { weights.0 } else { weights.1 }, at_least(distance[lane].abs(), spread.sag));
            at_most(at_least(weight * from_shape[lane], -reach), reach) + weight * from_sum[lane]
        });
        if side == Side::Optimistic {
            return weighted;
        }
        let per_skew = 1.0 / (1.0 + 2.0 * spread.shape);
        each_lane(|lane| {
            // In a sum the steepening is that at the estimate, as the variance is.
            let beyond = at_most(curvature[lane], 1.0) * steepening * at_least(distance[lane] - spread.distance, 0.0);
            // Taking off the mean suits a sum of many skewed errors. It leaves a single one too low too often.
            let lowering = at_least(weighted[lane] - beyond, 0.0) * (1.0 - excess_share[lane].powi(2)) * per_skew;
            if is_low(lane) { weighted[lane] } else { lowering }
        })
    }
}

impl HazardSpread {
    /// The bias in ln H of the worse of a timed test's two fits, short of the anchor. Stagger puts the next failure
    /// further beyond the others, which steepens that fit. The fit as seen lacks that failure and the sag, and no more.
    #[inline(always)]
    pub fn staggered_bias(self, distance: f64) -> f64 {
        self.shape * fast::at_least(distance * (1.0 + self.stagger.sqrt()), -1.0 - 2.0 * self.stagger)
    }

    /// What a bias of the second order is multiplied by where that widens a bound. The next term of the expansion is
    /// about one deviation times as large, and its sign is not known.
    pub fn allowance(self) -> f64 {
        1.0 + (self.level + self.count_variance()).sqrt()
    }

    pub fn is_biased(self) -> bool {
        self.is_smooth() || self.counted > 0.0
    }
}
