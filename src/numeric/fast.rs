//! Exponentials and logarithms without branches or tables, so that loops over draws compile to SIMD.
//! They are good to about 1e-12, and are used on draws, the tables behind them and integrands, never in a fit.

const LN_2_HIGH: f64 = 0.693_147_180_369_123_8;
const LN_2_LOW: f64 = 1.908_214_929_270_587_7e-10;
/// Adding this leaves the nearest integer, plus the exponent bias, in the low bits.
const ROUNDER: f64 = 6_755_399_441_055_744.0 + 1023.0;
/// e^±708 are still normal numbers.
const REACH: f64 = 708.0;

/// As `min`, which in wasm is a call.
#[inline(always)]
pub fn at_most(value: f64, most: f64) -> f64 {
    if value < most { value } else { most }
}

#[inline(always)]
pub fn at_least(value: f64, least: f64) -> f64 {
    if value > least { value } else { least }
}

/// Splits e^x into `(scale, rest)` with e^x = scale · (1 + rest).
#[inline(always)]
fn split(x: f64) -> (f64, f64) {
    // Unlike `clamp`, these comparisons map to single SIMD instructions.
    let x = if x < -REACH { -REACH } else { x };
    let x = if REACH < x { REACH } else { x };
    let shifted = x * std::f64::consts::LOG2_E + ROUNDER;
    let twos = shifted - ROUNDER;
    let r = x - twos * LN_2_HIGH - twos * LN_2_LOW;
    let r2 = r * r;
    let r4 = r2 * r2;
    let low = (0.5 + r * (1.0 / 6.0)) + r2 * (1.0 / 24.0 + r * (1.0 / 120.0));
    let high = (1.0 / 720.0 + r * (1.0 / 5040.0)) + r2 * (1.0 / 40320.0 + r * (1.0 / 362_880.0));
    (f64::from_bits(shifted.to_bits() << 52), r + r2 * (low + r4 * (high + r4 * (1.0 / 3_628_800.0))))
}

/// e^x, held between e^−708 and e^708.
#[inline(always)]
pub fn exp(x: f64) -> f64 {
    let (scale, rest) = split(x);
    scale + scale * rest
}

/// 1 − e^−x for x ≥ 0, with full relative precision when x is small.
#[inline(always)]
pub fn one_minus_exp(x: f64) -> f64 {
    let (scale, rest) = split(-x);
    (1.0 - scale) - scale * rest
}

/// ln x, for a normal number above 0.
#[inline(always)]
pub fn ln(x: f64) -> f64 {
    /// The bits of √½. Taking them off splits x into a power of two and a factor between √½ and √2.
    const LEAST_FACTOR: u64 = 0x3fe6_a09e_667f_3bcd;
    const ONE: u64 = 1023 << 52;
    let biased_twos = x.to_bits().wrapping_add(ONE - LEAST_FACTOR) >> 52;
    let twos = f64::from_bits((ROUNDER - 1023.0).to_bits() | biased_twos) - ROUNDER;
    let factor = f64::from_bits(x.to_bits().wrapping_add(ONE).wrapping_sub(biased_twos << 52));
    // The series of 2·artanh s.
    let s = (factor - 1.0) / (factor + 1.0);
    let (s2, s4) = (s * s, s * s * s * s);
    let low = (2.0 + s2 * (2.0 / 3.0)) + s4 * (2.0 / 5.0 + s2 * (2.0 / 7.0));
    let high = (2.0 / 9.0 + s2 * (2.0 / 11.0)) + s4 * (2.0 / 13.0 + s2 * (2.0 / 15.0));
    twos * std::f64::consts::LN_2 + s * (low + s4 * s4 * high)
}

/// −ln(1 − q) for 0 ≤ q < 1, with full relative precision when q is small.
#[inline(always)]
pub fn hazard(q: f64) -> f64 {
    // The last term puts back what rounding took from 1 − q.
    let rest = 1.0 - q;
    (q - (1.0 - rest)) / rest - ln(rest)
}

/// A plain loop, which is inlined where an iterator's adaptors may not be.
#[inline(always)]
pub fn change_each(values: &mut [f64], mut change: impl FnMut(f64) -> f64) {
    for value in values {
        *value = change(*value);
    }
}

/// Turns cumulative hazards into unreliabilities.
pub fn one_minus_exp_of_each(mut values: Vec<f64>) -> Vec<f64> {
    change_each(&mut values, one_minus_exp);
    values
}
