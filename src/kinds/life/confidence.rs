//! The confidence distribution of a fitted life model, for one mission.
//!
//! A test stopped by the clock lies between two tests stopped at a failure: the one seen, and the one in which the next
//! unit failed just as the clock ran out. That failure raises the shape as well as the rate, so it makes a long mission
//! look worse and a short one better. "One more failure" is therefore the worse of the two, at each quantile.

use crate::error::{Error, Result};
use crate::evidence::{ConfidenceDistribution, Lifetime};
use crate::life::{FittedLife, HazardSpread, LifeConfidence};
use crate::numeric::interpolate::{ScoreCurve, ScoreTable};
use crate::numeric::order::sorted;
use crate::numeric::random::{self, Draws, Stream};
use rand::seq::SliceRandom;
use std::cell::OnceCell;
use std::rc::Rc;

#[derive(Clone)]
pub struct LivesAt {
    lifetime: Rc<dyn Lifetime>,
    fitted: Rc<FittedLife>,
    as_seen: Rc<dyn LifeConfidence>,
    time: f64,
    /// Whether it always takes the better of the two.
    is_optimistic: bool,
    /// Without and with the extra failure.
    curves: [OnceCell<Option<ScoreCurve>>; 2],
    table_as_seen: OnceCell<Option<ScoreTable>>,
}

impl LivesAt {
    pub fn new(lifetime: Rc<dyn Lifetime>, fitted: Rc<FittedLife>, time: f64) -> Result<Self> {
        let (as_seen, curves) = (lifetime.life_confidence()?, Default::default());
        Ok(Self { as_seen, lifetime, fitted, time, is_optimistic: false, curves, table_as_seen: OnceCell::new() })
    }

    /// The unreliability against its normal score. One draw from that is far quicker than a whole life distribution.
    fn curve(&self, extra: bool) -> Option<&ScoreCurve> {
        let make = || {
            let seen = self.table_as_seen.get_or_init(|| self.as_seen.unreliabilities(self.time)).as_ref()?;
            // A refit that fails is reported when it is drawn from.
            let Some(next) = self.next(extra).ok()? else { return Some(seen.curve()) };
            Some(seen.with(&next.unreliabilities(self.time)?, |seen, next| self.chosen(seen, next)).curve())
        };
        self.curves[usize::from(extra)].get_or_init(make).as_ref()
    }

    fn next(&self, extra: bool) -> Result<Option<Rc<dyn LifeConfidence>>> {
        (extra || self.is_optimistic).then(|| self.lifetime.next_confidence()).flatten().transpose()
    }

    fn chosen(&self, seen: f64, next: f64) -> f64 {
        if self.is_optimistic { seen.min(next) } else { seen.max(next) }
    }
}

/// A stream always gives the same order, so a draw's σ stays with its unreliability.
fn shuffle<T>(draws: &mut [T], stream: Stream) {
    draws.shuffle(&mut stream.named(random::key_of("order")).generator());
}

impl ConfidenceDistribution for LivesAt {
    fn is_counted(&self) -> bool {
        self.lifetime.is_counted()
    }

    fn draw(&self, stream: Stream, extra: bool) -> Result<Draws> {
        match self.curve(extra) {
            Some(curve) => Ok(Rc::new(curve.draw(stream))),
            None => self.draw_with_shapes(stream, extra),
        }
    }

    fn draw_at(&self, stream: Stream, extra: bool, draws: &[usize]) -> Option<Vec<f64>> {
        Some(self.curve(extra)?.draw_at(stream, draws))
    }

    fn draw_with_shapes(&self, stream: Stream, extra: bool) -> Result<Draws> {
        let draws = |life: &dyn LifeConfidence| life.draw(stream).unreliability(self.time).spread_over(stream.len);
        let Some(next) = self.next(extra)? else { return Ok(draws(&*self.as_seen)) };
        let pairs = sorted(&draws(&*self.as_seen)).into_iter().zip(sorted(&draws(&*next)));
        let mut chosen: Vec<f64> = pairs.map(|(seen, next)| self.chosen(seen, next)).collect();
        shuffle(&mut chosen, stream);
        Ok(Rc::new(chosen))
    }

    fn has_drawn_shape(&self) -> bool {
        self.lifetime.has_free_shape()
    }

    fn sigmas(&self, stream: Stream, extra: bool) -> Result<Draws> {
        let draws = |life: &dyn LifeConfidence| {
            let draws = life.draw(stream);
            let sigmas = draws.sigmas().ok_or_else(|| Error::not_converged("the drawn shapes"))?;
            Ok(draws.unreliability(self.time).spread_over(stream.len).iter().copied().zip(sigmas).collect::<Vec<_>>())
        };
        let mut chosen = draws(&*self.as_seen)?;
        if let Some(next) = self.next(extra)? {
            let mut next = draws(&*next)?;
            [&mut chosen, &mut next].into_iter().for_each(|draws| draws.sort_by(|a, b| a.0.total_cmp(&b.0)));
            chosen
                .iter_mut()
                .zip(next)
                .filter(|(seen, next)| self.chosen(seen.0, next.0) != seen.0)
                .for_each(|(seen, next)| *seen = next);
            shuffle(&mut chosen, stream);
        }
        Ok(Rc::new(chosen.into_iter().map(|(_, sigma)| sigma).collect()))
    }

    fn spread(&self, extra: bool) -> Result<HazardSpread> {
        let is_next_worse = self.typical(true) > self.typical(false);
        let next = if is_next_worse == self.is_optimistic { None } else { self.next(extra)? };
        let spread = next.as_ref().unwrap_or(&self.as_seen).spread(self.time);
        let spread = if self.is_counted() { spread.timed(next.is_none(), self.fitted.stagger()) } else { spread };
        let spread =
            if self.is_optimistic { spread.counting_only(self.fitted.sample.count_variance()) } else { spread };
        Ok(HazardSpread { flattening: spread.flattening + spread.shape * self.fitted.flattening(), ..spread })
    }

    fn has_quantile(&self) -> bool {
        // A refit that fails is reported when it is drawn from.
        self.as_seen.has_quantile() && self.next(true).ok().flatten().is_none_or(|next| next.has_quantile())
    }

    fn quantile(&self, p: f64, extra: bool) -> Result<f64> {
        let seen = self.as_seen.quantile(self.time, p)?;
        self.next(extra)?.map_or(Ok(seen), |next| Ok(self.chosen(seen, next.quantile(self.time, p)?)))
    }

    fn typical(&self, extra: bool) -> f64 {
        let seen = self.lifetime.distribution().unreliability(self.time);
        // A refit that fails is reported when it is drawn from.
        let next = extra.then(|| self.lifetime.with_next_failure()).flatten().and_then(Result::ok);
        next.map_or(seen, |next| seen.max(next.estimate(self.time)))
    }

    fn optimistic(&self) -> Option<Box<dyn ConfidenceDistribution>> {
        self.is_counted()
            .then(|| Box::new(Self { is_optimistic: true, curves: Default::default(), ..self.clone() }) as _)
    }
}
