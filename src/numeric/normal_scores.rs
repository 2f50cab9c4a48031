//! Turns random bits into normal scores, to within 3e-5.
//!
//! The bits give a side and the chance of lying further out. The score is a parabola in that chance within each eighth of an
//! octave, so a float's own leading bits say which parabola.

use super::normal;
use std::sync::LazyLock;

const OCTAVES: usize = 32;
const PIECE_BITS: u32 = 3;
const PIECES: usize = OCTAVES << PIECE_BITS;
/// The bits of a float that lie within a piece.
const WITHIN: u32 = f64::MANTISSA_DIGITS - 1 - PIECE_BITS;
/// Half the gap between chances, and so the least of them.
const LEAST: f64 = 1.0 / (1_u64 << OCTAVES) as f64;

/// Each piece's coefficients, for the upper side and the lower.
pub struct NormalScores([[[f64; 3]; PIECES]; 2]);

static TABLE: LazyLock<NormalScores> = LazyLock::new(|| {
    let mut sides = [[[0.0; 3]; PIECES]; 2];
    for piece in (LEAST.to_bits() >> WITHIN..).take(PIECES) {
        let [low, high] = [piece, piece + 1].map(|piece| f64::from_bits(piece << WITHIN));
        // Through Chebyshev's nodes.
        let (middle, reach) = (0.5 * (low + high), 0.25 * 3.0_f64.sqrt() * (high - low));
        let [before, here, after] =
            [middle - reach, middle, middle + reach].map(|chance| -normal::quantile(0.5 * chance));
        let (slope, square) = ((after - before) / (2.0 * reach), (after + before - 2.0 * here) / (2.0 * reach * reach));
        let (constant, linear) = (here - middle * (slope - middle * square), slope - 2.0 * middle * square);
        sides[0][piece as usize % PIECES] = [constant, linear, square];
        sides[1][piece as usize % PIECES] = [-constant, linear, -square];
    }
    NormalScores(sides)
});

impl NormalScores {
    pub fn get() -> &'static Self {
        &TABLE
    }

    #[inline(always)]
    pub fn of(&self, bits: u32) -> f64 {
        // Evenly between −1 and 1, and never 0.
        let chance = f64::from_bits(2.0_f64.to_bits() | (u64::from(bits) << 20)) - (3.0 - LEAST);
        let terms = &self.0[(chance.to_bits() >> 63) as usize][(chance.to_bits() >> WITHIN) as usize % PIECES];
        terms[0] + chance * (terms[1] + chance * terms[2])
    }
}
