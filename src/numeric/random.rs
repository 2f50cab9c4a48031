//! Random streams keyed by seed, name, purpose and chunk, so that no result depends on the order of the work.
//!
//! Draws come in chunks, and recent chunks are kept. That spares the unedited components between keystrokes, the
//! points of a curve, and the repeated outcomes of a coverage check. A kept chunk equals a fresh one.

use super::normal_scores::NormalScores;
use rand::{Rng, SeedableRng};
use rand_distr::{Binomial, Distribution, Exp1, Gamma, Poisson};
use rand_xoshiro::Xoshiro256PlusPlus;
use rustc_hash::FxHashMap;
use std::cell::RefCell;
use std::rc::Rc;

pub type Generator = Xoshiro256PlusPlus;
pub type Draws = Rc<Vec<f64>>;

/// Draws in a chunk: small enough to stay in the processor's cache.
pub const CHUNK: usize = 2_000;
const KEPT_BYTES: usize = 40 << 20;
/// About what a kept chunk costs beside its draws.
const ENTRY_BYTES: usize = 100;
/// A whole shape up to this is drawn as a sum of exponentials.
const LARGEST_SUMMED_SHAPE: f64 = 4.0;

/// Folds `value` into `key` with the SplitMix64 finaliser.
pub fn mix(key: u64, value: u64) -> u64 {
    let mut z = (key.rotate_left(23) ^ value).wrapping_add(0x9e37_79b9_7f4a_7c15);
    z = (z ^ (z >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    z = (z ^ (z >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
    z ^ (z >> 31)
}

pub fn key_of(text: &str) -> u64 {
    text.bytes().fold(0, |key, byte| mix(key, byte.into()))
}

pub fn generator(seed: u64, purpose: &str, index: u64) -> Generator {
    Generator::seed_from_u64(mix(mix(mix(0, seed), key_of(purpose)), index))
}

pub fn normal(generator: &mut Generator) -> f64 {
    NormalScores::get().of(generator.next_u32())
}

pub fn exponential(generator: &mut Generator) -> f64 {
    Exp1.sample(generator)
}

/// A gamma draw with unit scale; 0 for a shape of 0.
pub fn gamma(generator: &mut Generator, shape: f64) -> f64 {
    Gamma::new(shape, 1.0).map_or(0.0, |gamma| gamma.sample(generator))
}

pub fn binomial(generator: &mut Generator, trials: f64, chance: f64) -> f64 {
    Binomial::new(trials as u64, chance.clamp(0.0, 1.0)).map_or(0.0, |binomial| binomial.sample(generator) as f64)
}

/// A Poisson draw; the mean itself where that is 0 or too large to have a spread.
pub fn poisson(generator: &mut Generator, mean: f64) -> f64 {
    Poisson::new(mean).map_or(mean, |poisson| poisson.sample(generator))
}

#[derive(Default)]
struct ChunkCache {
    seed: u64,
    bytes: usize,
    chunks: FxHashMap<(u64, u64, usize), Draws>,
}

thread_local! {
    static KEPT: RefCell<ChunkCache> = RefCell::default();
}

/// One chunk of one named stream.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Stream {
    key: u64,
    pub len: usize,
}

/// The chunks that make up `draws` draws.
pub fn chunks(seed: u64, draws: usize) -> impl Iterator<Item = Stream> {
    KEPT.with_borrow_mut(|kept| {
        if kept.seed != seed || kept.bytes >= KEPT_BYTES {
            *kept = ChunkCache { seed, ..ChunkCache::default() };
        }
    });
    (0..draws.div_ceil(CHUNK))
        .map(move |chunk| Stream { key: mix(mix(1, seed), chunk as u64), len: CHUNK.min(draws - chunk * CHUNK) })
}

impl Stream {
    /// One short chunk that no seed changes, for a summary that must add no simulation error.
    pub fn fixed() -> Self {
        Self { key: key_of("fixed"), len: CHUNK / 4 }
    }

    /// The stream of one component, or of one purpose within it.
    pub fn named(self, key: u64) -> Self {
        Self { key: mix(self.key, key), ..self }
    }

    pub fn generator(self) -> Generator {
        Generator::seed_from_u64(self.key)
    }

    /// Keeps what `make` gives. The purpose and parameters must determine it fully.
    pub fn kept(self, purpose: &str, parameters: &[f64], make: impl FnOnce(Self) -> Vec<f64>) -> Draws {
        let detail = parameters.iter().fold(key_of(purpose), |key, value| mix(key, value.to_bits()));
        let key = (self.key, detail, self.len);
        if let Some(draws) = KEPT.with_borrow(|kept| kept.chunks.get(&key).cloned()) {
            return draws;
        }
        let draws = Rc::new(make(self.named(detail)));
        KEPT.with_borrow_mut(|kept| {
            if kept.bytes < KEPT_BYTES {
                kept.bytes += size_of::<f64>() * draws.len() + ENTRY_BYTES;
                kept.chunks.insert(key, draws.clone());
            }
        });
        draws
    }

    pub fn fill(self, mut draw: impl FnMut(&mut Generator) -> f64) -> Vec<f64> {
        let (mut generator, mut values) = (self.generator(), vec![0.0; self.len]);
        for value in &mut values {
            *value = draw(&mut generator);
        }
        values
    }

    /// Normal scores, two from each word.
    pub fn scores(self) -> Vec<f64> {
        let (mut generator, table) = (self.generator(), NormalScores::get());
        let mut values = vec![0.0; self.len.next_multiple_of(2)];
        for pair in values.as_chunks_mut::<2>().0 {
            let word = generator.next_u64();
            *pair = [table.of(word as u32), table.of((word >> 32) as u32)];
        }
        values.truncate(self.len);
        values
    }

    /// Those of [`Self::scores`] at these places.
    pub fn scores_at(self, draws: &[usize]) -> Vec<f64> {
        let (mut generator, table, mut words) = (self.generator(), NormalScores::get(), [0; CHUNK / 2]);
        for word in &mut words {
            *word = generator.next_u64();
        }
        draws.iter().map(|draw| table.of((words[draw / 2] >> (32 * (draw % 2))) as u32)).collect()
    }

    /// Different values of `index` give independent draws.
    pub fn normals(self, index: u32) -> Draws {
        self.kept("normal", &[index.into()], Self::scores)
    }

    pub fn exponentials(self, index: u32) -> Draws {
        self.kept("exponential", &[index.into()], |stream| stream.fill(exponential))
    }

    /// Gamma draws with unit scale. Small whole shapes share their terms, so one more never lowers a draw.
    pub fn gammas(self, shape: f64) -> Draws {
        if shape == 1.0 {
            return self.exponentials(0);
        }
        self.kept("gamma", &[shape], |stream| match Gamma::new(shape, 1.0) {
            Ok(_) if shape <= LARGEST_SUMMED_SHAPE && shape.fract() == 0.0 => {
                let (fewer, last) = (self.gammas(shape - 1.0), self.exponentials(shape as u32 - 1));
                fewer.iter().zip(last.iter()).map(|(fewer, last)| fewer + last).collect()
            }
            Ok(gamma) => stream.fill(|generator| gamma.sample(generator)),
            Err(_) => vec![0.0; self.len],
        })
    }

    pub fn betas(self, a: f64, b: f64) -> Draws {
        self.kept("beta", &[a, b], |_| {
            let (top, rest) = (self.gammas(a), self.named(key_of("rest")).gammas(b));
            top.iter().zip(rest.iter()).map(|(top, rest)| top / (top + rest)).collect()
        })
    }
}
