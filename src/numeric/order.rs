//! Order statistics by selection. Each selection leaves the values partly sorted for the next.

use super::rounding::SUM_ROUNDING;

/// A stretch of at least this many values is first split, up to this many times, at a value chosen from a pilot sample.
const LONG: usize = 500;
const SPLITS: usize = 3;
const PILOT: usize = 64;
/// The pilot's rank is this much nearer its middle than the one wanted, which thus falls in the shorter part.
const MARGIN: usize = 6;

/// Puts one value in its place, and gives that place. This is Floyd and Rivest's way to come near `rank` in one pass.
fn split_near(bits: &mut [u64], rank: usize) -> usize {
    let (like, stride) = (rank * PILOT / bits.len(), bits.len() / PILOT);
    let chosen = if like < PILOT / 2 { like + MARGIN } else { like - MARGIN };
    (1..PILOT).for_each(|place| bits.swap(place, place * stride));
    let pivot = *bits[..PILOT].select_nth_unstable(chosen).1;
    bits.swap(0, chosen);
    let mut below = 1;
    for place in 1..bits.len() {
        let is_below = bits[place] < pivot;
        bits.swap(place, below);
        below += usize::from(is_below);
    }
    bits.swap(0, below - 1);
    below - 1
}

/// Values that are neither negative nor NaN, held as bits: those sort as the values do, and compare faster.
#[derive(Clone, Debug, Default)]
pub struct OrderStatistics {
    bits: Vec<u64>,
    /// Ranks whose values are already in place, in increasing order.
    settled: Vec<usize>,
}

impl OrderStatistics {
    pub fn with_capacity(capacity: usize) -> Self {
        Self { bits: Vec::with_capacity(capacity), settled: Vec::new() }
    }

    pub fn of(values: &[f64]) -> Self {
        let mut ranked = Self::with_capacity(values.len());
        ranked.extend(values);
        ranked
    }

    pub fn reserve(&mut self, more: usize) {
        self.bits.reserve_exact(more);
    }

    pub fn extend(&mut self, values: &[f64]) {
        self.settled.clear();
        let start = self.bits.len();
        self.bits.resize(start + values.len(), 0);
        for (bits, value) in self.bits[start..].iter_mut().zip(values) {
            *bits = value.abs().to_bits();
        }
    }

    pub fn len(&self) -> usize {
        self.bits.len()
    }

    /// The value with `rank` others below it.
    pub fn at(&mut self, rank: usize) -> f64 {
        for round in 0..=SPLITS {
            let Err(slot) = self.settled.binary_search(&rank) else { break };
            let start = if slot == 0 { 0 } else { self.settled[slot - 1] + 1 };
            let end = self.settled.get(slot).copied().unwrap_or(self.bits.len());
            let (unsettled, mut place) = (&mut self.bits[start..end], rank - start);
            if round < SPLITS && unsettled.len() >= LONG {
                place = split_near(unsettled, place);
            } else {
                unsettled.select_nth_unstable(place);
            }
            self.settled.insert(slot, start + place);
        }
        f64::from_bits(self.bits[rank])
    }

    /// The rank of order statistic ⌈p(N + 1)⌉, which a fresh draw stays under with probability at least p.
    fn rank_of(&self, p: f64) -> usize {
        (((self.len() + 1) as f64 * p - SUM_ROUNDING).ceil() as usize).clamp(1, self.len()) - 1
    }

    pub fn quantile(&mut self, p: f64) -> f64 {
        self.at(self.rank_of(p))
    }

    /// The standard error of [`Self::quantile`], from the spacing of the order statistics around it.
    pub fn quantile_error(&mut self, p: f64) -> f64 {
        let (rank, last) = (self.rank_of(p), self.len() - 1);
        let rank_error = (self.len() as f64 * p * (1.0 - p)).sqrt().max(1.0);
        let reach = (2.0 * rank_error).ceil() as usize;
        let (low, high) = (rank.saturating_sub(reach), (rank + reach).min(last));
        (self.at(high) - self.at(low)) * rank_error / (high - low) as f64
    }
}

pub fn median(values: &[f64]) -> f64 {
    OrderStatistics::of(values).quantile(0.5)
}

/// The mean and the sample standard deviation, which is 0 for one value.
pub fn mean_and_sd(values: &[f64]) -> (f64, f64) {
    let count = values.len() as f64;
    let mean = values.iter().sum::<f64>() / count;
    let squares: f64 = values.iter().map(|value| (value - mean) * (value - mean)).sum();
    (mean, (squares / (count - 1.0).max(1.0)).sqrt())
}

/// Values that are neither negative nor NaN, in increasing order.
pub fn sorted(values: &[f64]) -> Vec<f64> {
    let mut bits = OrderStatistics::of(values).bits;
    bits.sort_unstable();
    bits.into_iter().map(f64::from_bits).collect()
}
