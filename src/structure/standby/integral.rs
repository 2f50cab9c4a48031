//! A standby group's unreliability for any lives, by one rule of integration.
//!
//! Given when each spare was called on, the units fail independently. So it integrates over the time of the next failure
//! of a running unit, and for each such time over the one after. Where one unit runs, its start is all that matters of the
//! past, and a table against that time takes the place of the nesting.

use super::order::{Order, Place};
use crate::life::{hazard, unreliability};
use crate::numeric::stieltjes::Rule;
use std::cell::Cell;
use std::rc::Rc;

/// With failure-free times, up to this many spares are nested, since the integrals can then be cut where those end.
const CUT_SPARES: usize = 3;
/// More could not be nested in any time, nor within the stack.
const NESTED_SPARES: usize = 5;
/// Normal and logistic units can be dead from the start. A way for that to happen is left out below this share of the rest.
const NEGLIGIBLE: f64 = 1e-10;
/// Up to this many like units, their chance of a failure is quicker by products than by logarithms.
const FEW_COPIES: usize = 6;
/// In units of one Weibull's unreliability.
const INTERPOLATION_COST: usize = 6;
/// Nodes are worked out this many at a time, which keeps both the overhead and the memory small.
const NODES_AT_ONCE: usize = 2_048;

/// Like units that were started together, with their age at each moment.
#[derive(Clone)]
struct Running {
    kind: usize,
    count: usize,
    ages: Rc<[f64]>,
}

/// States of the group. Each time is also kept from the end of the mission, to keep its digits there.
#[derive(Clone)]
struct Moments {
    now: Rc<[f64]>,
    left: Rc<[f64]>,
    running: Vec<Running>,
}

/// Part of the time that is left after one of several moments.
#[derive(Clone, Copy)]
struct Piece {
    moment: usize,
    from: f64,
    to: f64,
}

/// For each moment, the chance that some running unit has failed by then, and by the end.
struct AnyFailed {
    so_far: Vec<f64>,
    by_end: Vec<f64>,
}

impl AnyFailed {
    fn none(moments: usize) -> Self {
        Self { so_far: vec![0.0; moments], by_end: vec![0.0; moments] }
    }
}

pub struct Integral<'a> {
    pub order: &'a Order,
    pub time: f64,
    /// The chance that a switchover fails.
    pub switch: f64,
    pub rule: &'a Rule,
    /// The unreliability of a kind of unit at each age.
    pub failed_by: &'a dyn Fn(usize, Vec<f64>) -> Vec<f64>,
    /// For each kind, the ages at which a failure-free time ends.
    pub onsets: &'a [Vec<f64>],
    /// For each kind, any ages before the end by which it is all but spent. Its failures are resolved up to there.
    pub spent: &'a [Vec<f64>],
    /// The work that may still be done. Once it is 0 the result means nothing.
    pub budget: &'a Cell<usize>,
    /// [`Self::called`] at the rule's nodes over the whole mission, from the last spare but one backwards.
    pub tables: Vec<Vec<f64>>,
}

fn either(a: f64, b: f64) -> f64 {
    a + b * (1.0 - a)
}

/// The chance that some unit has failed, once `count` more are added that each have with `chance`.
fn with_copies(so_far: f64, chance: f64, count: usize) -> f64 {
    if count <= FEW_COPIES {
        (0..count).fold(so_far, |so_far, _| either(so_far, chance))
    } else {
        either(so_far, unreliability(count as f64 * hazard(chance.min(1.0))))
    }
}

fn add_copies(so_far: &mut [f64], chances: &[f64], count: usize) {
    so_far.iter_mut().zip(chances).for_each(|(any, &chance)| *any = with_copies(*any, chance, count));
}

impl Integral<'_> {
    pub fn unreliability(mut self) -> f64 {
        let (order, last) = (self.order, self.order.places.len() - 1);
        let is_cut = order.spares().len() <= CUT_SPARES && self.has_onsets();
        if self.switch == 0.0 && order.spares().iter().all(|spare| spare.dormancy == 1.0) || order.spares().is_empty() {
            return self.all_running();
        } else if let Some(value) = self.one_spare() {
            return value;
        } else if order.need == 1 && !is_cut {
            (2..last).rev().for_each(|next| self.tabulate(next));
        } else if let Some(Place { kind, dormancy: 0.0 }) =
            order.like_spares().filter(|_| order.spares().len() > 1 && !is_cut)
            && self.switch * self.at_age(kind, 0.0) < NEGLIGIBLE
        {
            return self.renewals(kind);
        } else if order.spares().len() > NESTED_SPARES {
            self.budget.set(0);
            return 1.0;
        }
        self.started(&[], 0, 1.0, 0.0)
    }

    fn at_age(&self, kind: usize, age: f64) -> f64 {
        (self.failed_by)(kind, vec![age])[0]
    }

    /// The usual group, of one unit and one spare with no corners, takes one plain integral. It is several times quicker here.
    fn one_spare(&self) -> Option<f64> {
        let &[first, spare] = &self.order.places[..] else { return None };
        (!self.has_onsets() && self.spent[first.kind].is_empty()).then_some(())?;
        let (mut ages, mut ends) = (self.rule.shares.to_vec(), self.rule.rests.to_vec());
        for (age, end) in ages.iter_mut().zip(&mut ends) {
            (*age, *end) = (self.time * *age, self.time * (spare.dormancy * *age + *end));
        }
        // The first node is at the start, where a unit may be dead already.
        let failed = Some((self.failed_by)(first.kind, ages)).filter(|failed| failed[0] == 0.0)?;
        let with_spare = self.rule.integral(&(self.failed_by)(spare.kind, ends), &failed);
        Some(self.switch * failed[failed.len() - 1] + (1.0 - self.switch) * with_spare)
    }

    /// Hot spares with a perfect switch are a k-of-n.
    fn all_running(&self) -> f64 {
        let (spares, mut stopped) = (self.order.spares().len(), 0.0);
        let mut by_failures = [vec![1.0], vec![0.0; spares]].concat();
        for place in &self.order.places {
            let chance = self.at_age(place.kind, self.time);
            stopped += chance * by_failures[spares];
            for count in (0..=spares).rev() {
                let one_fewer = count.checked_sub(1).map_or(0.0, |fewer| by_failures[fewer]);
                by_failures[count] += chance * (one_fewer - by_failures[count]);
            }
        }
        stopped
    }

    /// With like cold spares, each running unit starts a sequence of renewals that is independent of the others.
    fn renewals(&self, spare: usize) -> f64 {
        let spares = self.order.spares().len();
        let (mut by_failures, mut stopped) = ([vec![1.0], vec![0.0; spares]].concat(), 0.0);
        for like in self.order.places[..self.order.need].chunk_by(|a, b| a == b) {
            let at_least = self.at_least(like[0], spare);
            for _ in like {
                stopped += (0..=spares).map(|count| by_failures[count] * at_least[spares + 1 - count]).sum::<f64>();
                let adding = |total: usize, own: usize| by_failures[total - own] * (at_least[own] - at_least[own + 1]);
                by_failures = (0..=spares).map(|total| (0..=total).map(|own| adding(total, own)).sum()).collect();
            }
        }
        let switched =
            by_failures.iter().enumerate().map(|(count, chance)| chance * with_copies(0.0, self.switch, count));
        stopped + switched.sum::<f64>()
    }

    /// The chance that a unit and its replacements fail at least 0, 1, 2… times, up to once more than there are spares.
    fn at_least(&self, first: Place, spare: usize) -> Vec<f64> {
        let spares = self.order.spares().len();
        let order =
            Order { need: 1, places: [vec![first], vec![Place { kind: spare, dormancy: 0.0 }; spares]].concat() };
        let mut sequence = Integral { order: &order, switch: 0.0, tables: Vec::new(), ..*self };
        let (mut at_least, dead) = (vec![1.0, self.at_age(first.kind, self.time)], self.at_age(first.kind, 0.0));
        let (started, empty) = (self.start(&[(first.kind, 1)]), self.start(&[]));
        for next in (1..=spares).rev() {
            if next < spares {
                sequence.tabulate(next);
            }
            let later = sequence.fails_after(&started, next)[0];
            at_least.push(
                later + if dead > 0.0 { dead * sequence.called(&empty, &AnyFailed::none(1), next)[0] } else { 0.0 },
            );
        }
        at_least
    }

    /// The mission's first moment, with so many units of each kind running.
    fn start(&self, running: &[(usize, usize)]) -> Moments {
        let now: Rc<[f64]> = Rc::new([0.0]);
        let running = running.iter().map(|&(kind, count)| Running { kind, count, ages: now.clone() }).collect();
        Moments { now, left: Rc::new([self.time]), running }
    }

    fn tabulate(&mut self, next: usize) {
        let nodes = self.nodes(&self.start(&[]), &[Piece { moment: 0, from: 0.0, to: self.time }]);
        self.tables.push(self.called(&nodes, &AnyFailed::none(nodes.now.len()), next));
    }

    /// The unreliability, once the units before `next` have been started or found dead. `weight` is the chance of those that
    /// were dead, and `found` the unreliability from other ways of starting.
    fn started(&self, running: &[(usize, usize)], next: usize, weight: f64, found: f64) -> f64 {
        if running.iter().map(|(_, count)| count).sum::<usize>() == self.order.need {
            return weight * self.fails_after(&self.start(running), next)[0];
        }
        let alive =
            || 1.0 - running.iter().fold(0.0, |any, &(kind, count)| with_copies(any, self.at_age(kind, 0.0), count));
        let Some(&Place { kind, .. }) = self.order.places.get(next) else { return weight * alive() };
        let (dead, switch) = (self.at_age(kind, 0.0), if next < self.order.need { 0.0 } else { self.switch });
        let mut with_it = running.to_vec();
        match with_it.iter_mut().find(|(other, _)| *other == kind) {
            Some((_, count)) => *count += 1,
            None => with_it.push((kind, 1)),
        }
        let unswitched = if switch > 0.0 { weight * alive() * (1.0 - dead) * switch } else { 0.0 };
        let if_alive = unswitched + self.started(&with_it, next + 1, weight * (1.0 - switch), found);
        let matters = weight * dead > NEGLIGIBLE * (found + if_alive).abs() && self.budget.get() > 0;
        if_alive + if matters { self.started(running, next + 1, weight * dead, found + if_alive) } else { 0.0 }
    }

    /// The rule's nodes in each piece.
    fn nodes(&self, after: &Moments, pieces: &[Piece]) -> Moments {
        let spread = |shares: &[f64], first: &dyn Fn(&Piece) -> f64| -> Rc<[f64]> {
            let mut values = Vec::with_capacity(pieces.len() * shares.len());
            for piece in pieces {
                let (first, length) = (first(piece), piece.to - piece.from);
                values.extend(shares.iter().map(|share| first + length * share));
            }
            values.into()
        };
        let later = |values: &[f64]| spread(&self.rule.shares, &|piece| values[piece.moment] + piece.from);
        Moments {
            now: later(&after.now),
            left: spread(&self.rule.rests, &|piece| after.left[piece.moment] - piece.to),
            running: after.running.iter().map(|unit| Running { ages: later(&unit.ages), ..*unit }).collect(),
        }
    }

    /// The time that is left after a moment, cut where the integrand has a corner because some unit's failure-free time
    /// ends: as it runs, as it waits, or just as the mission does. It is also cut where a running unit is spent.
    fn cut(&self, after: &Moments, moment: usize, next: usize) -> Vec<Piece> {
        let (now, left, mut before) = (after.now[moment], after.left[moment], 0.0);
        let of_running = |unit: &Running| {
            self.onsets[unit.kind]
                .iter()
                .chain(&self.spent[unit.kind])
                .map(|age| age - unit.ages[moment])
                .collect::<Vec<_>>()
        };
        let mut corners: Vec<f64> = after.running.iter().flat_map(of_running).collect();
        for &Place { kind, dormancy } in self.order.places[next..].iter().take(CUT_SPARES) {
            for onset in &self.onsets[kind] {
                let to_end = [0.0, before].map(|before| (self.time - before - onset) / (1.0 - dormancy));
                corners.extend(to_end.into_iter().chain([onset / dormancy]).map(|time| time - now));
            }
            before += self.onsets[kind].first().unwrap_or(&0.0);
        }
        corners.retain(|&corner| corner > 0.0 && corner < left);
        corners.extend([0.0, left]);
        corners.sort_by(f64::total_cmp);
        corners.dedup();
        corners.windows(2).map(|ends| Piece { moment, from: ends[0], to: ends[1] }).collect()
    }

    fn has_onsets(&self) -> bool {
        self.onsets.iter().any(|onsets| !onsets.is_empty())
    }

    fn failed_by_end(&self, at: &Moments, unit: &Running) -> Vec<f64> {
        (self.failed_by)(unit.kind, unit.ages.iter().zip(&*at.left).map(|(age, left)| age + left).collect())
    }

    /// For each moment, the chance that the running units have all lasted until then, and that the group fails later.
    fn fails_after(&self, at: &Moments, next: usize) -> Vec<f64> {
        let mut totals = vec![0.0; at.now.len()];
        if next == self.order.places.len() {
            let mut any = AnyFailed::none(totals.len());
            for unit in &at.running {
                add_copies(&mut any.so_far, &(self.failed_by)(unit.kind, unit.ages.to_vec()), unit.count);
                add_copies(&mut any.by_end, &self.failed_by_end(at, unit), unit.count);
            }
            return any.by_end.iter().zip(any.so_far).map(|(by_end, so_far)| by_end - so_far).collect();
        }
        let pieces: Vec<Piece> =
            match self.has_onsets() || at.running.iter().any(|unit| !self.spent[unit.kind].is_empty()) {
                true => (0..totals.len()).flat_map(|moment| self.cut(at, moment, next)).collect(),
                false => at.left.iter().enumerate().map(|(moment, &to)| Piece { moment, from: 0.0, to }).collect(),
            };
        let by_end = at.running.iter().take_while(|_| self.order.need > 1).map(|unit| self.failed_by_end(at, unit));
        let (width, by_end): (_, Vec<Vec<f64>>) = (self.rule.shares.len(), by_end.collect());
        for pieces in pieces.chunks(NODES_AT_ONCE.div_ceil(width)).take_while(|_| self.budget.get() > 0) {
            let nodes = self.nodes(at, pieces);
            let failed: Vec<Vec<f64>> =
                nodes.running.iter().map(|unit| (self.failed_by)(unit.kind, unit.ages.to_vec())).collect();
            for (failing, unit) in nodes.running.iter().enumerate() {
                let (mut others, mut any) = (nodes.clone(), AnyFailed::none(nodes.now.len()));
                others.running[failing].count -= 1;
                for (place, other) in others.running.iter().enumerate().filter(|(_, other)| other.count > 0) {
                    let at_nodes =
                        pieces.iter().flat_map(|piece| std::iter::repeat_n(by_end[place][piece.moment], width));
                    add_copies(&mut any.so_far, &failed[place], other.count);
                    add_copies(&mut any.by_end, &at_nodes.collect::<Vec<_>>(), other.count);
                }
                others.running.retain(|other| other.count > 0);
                let values = self.called(&others, &any, next);
                for ((piece, values), failed) in
                    pieces.iter().zip(values.chunks(width)).zip(failed[failing].chunks(width))
                {
                    totals[piece.moment] += unit.count as f64 * self.rule.integral(values, failed);
                }
            }
        }
        totals
    }

    /// For each moment at which the spare at `next` may be called on, the chance that the other units have lasted until
    /// then, and that the group fails.
    fn called(&self, at: &Moments, any: &AnyFailed, next: usize) -> Vec<f64> {
        let (Place { kind, dormancy }, switch) = (self.order.places[next], self.switch);
        let times = at.now.iter().zip(&*at.left);
        if let Some(table) = (self.order.places.len() - next).checked_sub(2).and_then(|back| self.tables.get(back)) {
            self.budget.set(self.budget.get().saturating_sub(INTERPOLATION_COST * at.now.len()));
            return times.map(|(&now, &left)| self.rule.interpolate(table, now, left)).collect();
        } else if next + 1 == self.order.places.len() {
            let mut values = (self.failed_by)(kind, times.map(|(now, left)| dormancy * now + left).collect());
            for ((value, so_far), by_end) in values.iter_mut().zip(&any.so_far).zip(&any.by_end) {
                *value = (1.0 - so_far) * either(switch, *value) + (1.0 - switch) * (1.0 - *value) * (by_end - so_far);
            }
            return values;
        }
        let (mut with_it, ages): (_, Rc<[f64]>) = (at.clone(), at.now.iter().map(|now| dormancy * now).collect());
        let dead = (self.failed_by)(kind, ages.to_vec());
        let can_be_dead = dead.iter().any(|&dead| dead > 0.0) && self.budget.get() > 0;
        let if_dead = if can_be_dead { self.called(at, any, next + 1) } else { vec![0.0; dead.len()] };
        with_it.running.push(Running { kind, count: 1, ages });
        let mut values = self.fails_after(&with_it, next + 1);
        for (((value, dead), if_dead), so_far) in values.iter_mut().zip(dead).zip(if_dead).zip(&any.so_far) {
            *value = dead * if_dead + switch * (1.0 - dead) * (1.0 - so_far) + (1.0 - switch) * *value;
        }
        values
    }
}
