//! The distribution of a smooth function of two independent normal scores.
//!
//! The chance of lying under a value is found exactly along lines of a grid, and summed across the lines by the trapezoid
//! rule. That is accurate only if the value's contour cuts the lines squarely, so they run whichever way is nearer to that.

use super::interpolate::{ScoreCurve, ScoreTable, TracedCurve, bend};
use super::normal;
use std::sync::LazyLock;

const NODES: usize = 25;
const STEP: f64 = 2.0 * ScoreTable::REACH / (NODES - 1) as f64;
/// Every second line is summed.
const LINES: usize = NODES.div_ceil(2);
/// The table is good as far as this score, beyond which the grid's edges tell.
const REACH: f64 = 5.0;
/// The gap in score between the values whose chances are worked out.
const SPACING: f64 = 0.6;
/// The lines are turned where the contour cuts neighbouring ones further apart than this.
const WIDEST_GAP: f64 = 2.4 * STEP;

/// The function at each of [`scores`].
pub type Line = [f64; NODES];

pub fn scores() -> Line {
    std::array::from_fn(|node| node as f64 * STEP - ScoreTable::REACH)
}

struct Rule {
    weights: [f64; LINES],
    lower_tail: ScoreCurve,
}

static RULE: LazyLock<Rule> = LazyLock::new(|| {
    let densities: [f64; LINES] = std::array::from_fn(|line| normal::density(scores()[2 * line]));
    let total: f64 = densities.iter().sum();
    Rule { weights: densities.map(|density| density / total), lower_tail: ScoreTable::new(normal::cdf).curve() }
});

/// The score at which `line` passes `value`, in a cell whose ends lie on either side of it.
#[inline(always)]
fn crossing(line: &Line, cell: usize, value: f64) -> f64 {
    let (bend, gap) = (bend(line, cell), value - line[cell]);
    let slope = line[cell + 1] - line[cell] - bend;
    let root = slope.abs() + (slope * slope + 4.0 * bend * gap).abs().sqrt();
    let within = if root > 0.0 { 2.0 * gap.abs() / root } else { 0.0 };
    (cell as f64 + within) * STEP - ScoreTable::REACH
}

/// The chance of lying under `value`, and the gap between neighbouring lines' crossings where it is likeliest.
fn chance(rule: &Rule, lines: &[Line; LINES], value: f64) -> (f64, f64) {
    let (mut total, mut last, mut likeliest) = (0.0, (0.0, 0.0), (0.0, 0.0));
    for (place, line) in lines.iter().enumerate() {
        let mut is_under = 0_u32;
        for (node, height) in line.iter().enumerate() {
            is_under |= u32::from(*height < value) << node;
        }
        let mut chance = f64::from(is_under >> (NODES - 1));
        let (mut score, mut cells) =
            ((2.0 * chance - 1.0) * ScoreTable::REACH, (is_under ^ (is_under >> 1)) % (1 << (NODES - 1)));
        while cells != 0 {
            let cell = cells.trailing_zeros() as usize;
            let (at, sign) = (crossing(line, cell, value), 1.0_f64.copysign(line[cell + 1] - line[cell]));
            // The nearer tail has the digits.
            chance += sign * (f64::from(at >= 0.0) - rule.lower_tail.at(-at.abs()).copysign(at + 0.0));
            score = if at.abs() < score.abs() { sign * at } else { score };
            cells &= cells - 1;
        }
        total += rule.weights[place] * chance;
        let change = rule.weights[place] * (chance - last.1).abs();
        if place > 0 && change > likeliest.0 {
            likeliest = (change, (score - last.0).abs());
        }
        last = (score, chance);
    }
    (total, likeliest.1)
}

/// The function's quantile at each normal score. `fill` is given the first score, and fills the line along the second.
/// `None` if it has no finite, steady spread.
pub fn quantiles(fill: &mut dyn FnMut(f64, &mut Line)) -> Option<ScoreTable> {
    let (rule, mut ways, mut row) = (&*RULE, [[[0.0; NODES]; LINES]; 2], [0.0; NODES]);
    for (node, score) in scores().into_iter().enumerate() {
        fill(score, &mut row);
        // The ends of a line are its extremes.
        (row[0] + row[NODES - 1]).is_finite().then_some(())?;
        for line in 0..LINES {
            ways[1][line][node] = row[2 * line];
        }
        if node % 2 == 0 {
            ways[0][node / 2] = row;
        }
    }
    let middles = [&ways[0][LINES / 2], &ways[1][LINES / 2]];
    let [down, across] = middles.map(|line| (line[NODES / 2 + 1] - line[NODES / 2 - 1]).abs() / (2.0 * STEP));
    let (centre, mut way) = (middles[0][NODES / 2], usize::from(across > down));
    let mut score_of = |value: f64| {
        let mut found = chance(rule, &ways[way], value);
        if let Some(turned) = (found.1 > WIDEST_GAP).then(|| chance(rule, &ways[1 - way], value))
            && turned.1 < found.1
        {
            (found, way) = (turned, 1 - way);
        }
        (0.0 < found.0 && found.0 < 1.0).then(|| normal::quantile(found.0))
    };
    TracedCurve::new(score_of(centre)?, centre, libm::hypot(down, across), SPACING).table(REACH, score_of)
}
