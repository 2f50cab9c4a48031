//! Order statistics by selection. Each selection leaves the values partly sorted for the next.

use super::rounding::SUM_ROUNDING;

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

    pub fn extend(&mut self, values: &[f64]) {
        self.settled.clear();
        self.bits.extend(values.iter().map(|value| value.abs().to_bits()));
    }

    pub fn len(&self) -> usize {
        self.bits.len()
    }

    /// The value with `rank` others below it.
    pub fn at(&mut self, rank: usize) -> f64 {
        if let Err(slot) = self.settled.binary_search(&rank) {
            let start = if slot == 0 { 0 } else { self.settled[slot - 1] + 1 };
            let end = self.settled.get(slot).copied().unwrap_or(self.bits.len());
            self.bits[start..end].select_nth_unstable(rank - start);
            self.settled.insert(slot, rank);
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

/// The same as `OrderStatistics::of(values).quantile(0.5)`, and quicker for draws in random order: the first few bracket the
/// median, and one pass keeps only what lies between.
pub fn median(values: &[f64]) -> f64 {
    const PILOT: usize = 160;
    const REACH: usize = 14;
    if values.len() >= 4 * PILOT {
        let mut pilot = OrderStatistics::of(&values[..PILOT]);
        let [low, high] = [PILOT / 2 - REACH, PILOT / 2 + REACH].map(|rank| pilot.at(rank).to_bits());
        let (mut between, mut kept, mut below) = (vec![0; values.len()], 0, 0);
        for value in values {
            let bits = value.abs().to_bits();
            between[kept] = bits;
            kept += usize::from(bits.wrapping_sub(low) <= high - low);
            below += usize::from(bits < low);
        }
        if let Some(rank) = (values.len() / 2).checked_sub(below).filter(|&rank| rank < kept) {
            return f64::from_bits(*between[..kept].select_nth_unstable(rank).1);
        }
    }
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
