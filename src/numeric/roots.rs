//! Bounded searches in one dimension. Each returns `None` rather than an unconverged value.

const EXPANSIONS: usize = 70;
const REFINEMENTS: usize = 300;
const FULL_PRECISION: f64 = 1e-13;
/// 2 − φ: the golden section.
const GOLDEN_SHARE: f64 = 0.382;
/// The first trial point keeps this share of the bracket from either end.
const FIRST_MARGIN: f64 = 0.05;

/// The root of an increasing function, searched outwards from `guess` in steps that begin at `step`.
pub fn increasing(f: impl FnMut(f64) -> f64, guess: f64, step: f64) -> Option<f64> {
    increasing_to(f, guess, step, FULL_PRECISION)
}

/// As [`increasing`], to within `tolerance` times the first step.
pub fn increasing_to(mut f: impl FnMut(f64) -> f64, guess: f64, step: f64, tolerance: f64) -> Option<f64> {
    let mut near = (guess, f(guess));
    if near.1 == 0.0 {
        return Some(guess);
    }
    let mut stride = if near.1 < 0.0 { step } else { -step };
    for _ in 0..EXPANSIONS {
        let far = (near.0 + stride, f(near.0 + stride));
        if near.1.is_nan() || far.1.is_nan() {
            return None;
        }
        if far.1 == 0.0 || (far.1 < 0.0) != (near.1 < 0.0) {
            return between(f, near, far, tolerance * step);
        }
        near = far;
        stride *= 2.0;
    }
    None
}

/// The same as [`increasing`] for a function that also gives its slope. Newton's method is tried first, and has converged
/// when it moves under `tolerance` times `step`.
pub fn with_slope(f: &mut dyn FnMut(f64) -> (f64, f64), guess: f64, step: f64, tolerance: f64) -> Option<f64> {
    const NEWTON_STEPS: usize = 8;
    const LONGEST_STEP: f64 = 10.0;
    let mut x = guess;
    for _ in 0..NEWTON_STEPS {
        let (value, slope) = f(x);
        if !(value.is_finite() && slope.is_normal() && slope > 0.0) {
            break;
        }
        x -= (value / slope).max(-LONGEST_STEP * step).min(LONGEST_STEP * step);
        if (value / slope).abs() < tolerance * step {
            return Some(x);
        }
    }
    increasing(|x| f(x).0, guess, step)
}

/// The root between two points `(x, f(x))` of opposite sign, by Chandrupatla's method.
pub fn between(mut f: impl FnMut(f64) -> f64, mut a: (f64, f64), mut b: (f64, f64), tolerance: f64) -> Option<f64> {
    let secant = a.1 / (a.1 - b.1);
    let mut share = if secant.is_finite() { secant.clamp(FIRST_MARGIN, 1.0 - FIRST_MARGIN) } else { 0.5 };
    for _ in 0..REFINEMENTS {
        let x = a.0 + share * (b.0 - a.0);
        let new = (x, f(x));
        if new.1.is_nan() {
            return None;
        }
        let dropped = if (new.1 < 0.0) == (a.1 < 0.0) { a } else { std::mem::replace(&mut b, a) };
        a = new;
        let best = if a.1.abs() < b.1.abs() { a } else { b };
        let margin = (2.0 * f64::EPSILON * best.0.abs() + tolerance) / (b.0 - a.0).abs();
        if best.1 == 0.0 || margin > 0.5 {
            return Some(best.0);
        }
        let (along, rise) = ((a.0 - b.0) / (dropped.0 - b.0), (a.1 - b.1) / (dropped.1 - b.1));
        let well_behaved = rise * rise < along && (1.0 - rise) * (1.0 - rise) < 1.0 - along;
        share = if well_behaved {
            a.1 / (b.1 - a.1) * dropped.1 / (b.1 - dropped.1)
                + (dropped.0 - a.0) / (b.0 - a.0) * a.1 / (dropped.1 - a.1) * b.1 / (dropped.1 - b.1)
        } else {
            0.5
        };
        share = share.clamp(margin, 1.0 - margin);
    }
    None
}

/// The peak `(x, f(x))` of a function with one peak, to within `tolerance` times `step`.
/// `None` if the function still rises `reach` away from `guess`.
pub fn peak(mut f: impl FnMut(f64) -> f64, guess: f64, step: f64, reach: f64, tolerance: f64) -> Option<(f64, f64)> {
    let mut at = |x: f64| {
        let value = f(x);
        (x, if value.is_nan() { f64::NEG_INFINITY } else { value })
    };
    let (mut left, mut top, mut right) = (at(guess - step), at(guess), at(guess + step));
    for _ in 0..EXPANSIONS {
        if (top.0 - guess).abs() > reach {
            return None;
        }
        if left.1 > top.1 {
            (left, top, right) = (at(left.0 - 2.0 * (top.0 - left.0)), left, top);
        } else if right.1 > top.1 {
            (left, top, right) = (top, right, at(right.0 + 2.0 * (right.0 - top.0)));
        } else if top.1.is_finite() {
            return narrow(at, [left, top, right], tolerance * step);
        } else {
            (left, right) = (at(left.0 - (top.0 - left.0)), at(right.0 + (right.0 - top.0)));
        }
    }
    None
}

/// Parabolic steps, with a golden-section step whenever two of them fail to halve the bracket.
fn narrow(mut at: impl FnMut(f64) -> (f64, f64), bracket: [(f64, f64); 3], tolerance: f64) -> Option<(f64, f64)> {
    let [mut left, mut top, mut right] = bracket;
    let mut widths = [f64::INFINITY; 2];
    for _ in 0..REFINEMENTS {
        let (below, above) = (top.0 - left.0, right.0 - top.0);
        let least = tolerance + 4.0 * f64::EPSILON * top.0.abs();
        if below.max(above) <= 2.0 * least {
            return Some(top);
        }
        let (left_drop, right_drop) = (top.1 - left.1, top.1 - right.1);
        let vertex =
            0.5 * (above * above * left_drop - below * below * right_drop) / (above * left_drop + below * right_drop);
        let wider_side = if above > below { above } else { -below };
        let offset = if !vertex.is_finite() || below + above > 0.5 * widths[0] {
            GOLDEN_SHARE * wider_side
        } else if vertex.abs() < least {
            least.copysign(wider_side)
        } else {
            vertex
        };
        widths = [widths[1], below + above];
        let new = at(top.0 + offset);
        match (new.1 > top.1, offset > 0.0) {
            (true, true) => (left, top) = (top, new),
            (true, false) => (right, top) = (top, new),
            (false, true) => right = new,
            (false, false) => left = new,
        }
    }
    None
}
