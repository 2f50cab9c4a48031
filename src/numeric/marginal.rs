//! The distribution of a smooth function of two independent normal scores, which rises with the second.
//!
//! The chance of lying under a value is found exactly along each line of a grid, and summed across the lines by the
//! trapezoid rule. That is accurate only if the value's contour crosses the lines steeply, so they run whichever way it does.

use super::interpolate::{ScoreCurve, ScoreTable, TracedCurve, bend};
use super::normal;
use std::sync::LazyLock;

const ROWS: usize = 33;
const COLUMNS: usize = 17;
/// The table is good as far as this score, beyond which the grid's edges tell.
pub const REACH: f64 = 5.0;
/// The gap in score between the values whose chances are worked out.
const SPACING: f64 = 0.55;
/// Rows are summed where the contour crosses neighbouring ones within this many scores of each other.
const WIDEST_STEP: f64 = 1.4;

/// The function at each of [`second_scores`].
pub type Row = [f64; COLUMNS];

const fn step(nodes: usize) -> f64 {
    2.0 * ScoreTable::REACH / (nodes - 1) as f64
}

fn scores<const NODES: usize>() -> [f64; NODES] {
    std::array::from_fn(|node| node as f64 * step(NODES) - ScoreTable::REACH)
}

pub fn second_scores() -> Row {
    scores()
}

fn weights<const NODES: usize>() -> [f64; NODES] {
    let densities = scores::<NODES>().map(normal::density);
    let total: f64 = densities.iter().sum();
    densities.map(|density| density / total)
}

struct Rule {
    row_weights: [f64; ROWS],
    column_weights: [f64; COLUMNS],
    lower_tail: ScoreCurve,
}

static RULE: LazyLock<Rule> = LazyLock::new(|| Rule {
    row_weights: weights(),
    column_weights: weights(),
    lower_tail: ScoreTable::new(normal::cdf).curve(),
});

impl Rule {
    fn chance_below(&self, score: f64) -> f64 {
        if score < 0.0 { self.lower_tail.at(score) } else { 1.0 - self.lower_tail.at(-score) }
    }
}

/// The score at which `line` passes `value`, in a cell whose ends lie on either side of it.
fn crossing(line: &[f64], cell: usize, value: f64) -> f64 {
    let rise = line[cell + 1] - line[cell];
    let (bend, share) = (bend(line, cell) / rise, (value - line[cell]) / rise);
    let root = 1.0 - bend + ((1.0 - bend) * (1.0 - bend) + 4.0 * bend * share).abs().sqrt();
    let within = if root > 0.0 { 2.0 * share / root } else { 0.0 };
    (cell as f64 + within) * step(line.len()) - ScoreTable::REACH
}

/// `None` if the contour runs too nearly along the rows where it is likeliest.
fn chance_by_rows(rule: &Rule, rows: &[Row; ROWS], value: f64) -> Option<f64> {
    let (mut total, mut last, mut likeliest) = (0.0, None, (0.0, 0.0));
    for (row, weight) in rows.iter().zip(rule.row_weights) {
        let (score, chance) = match row.partition_point(|&node| node < value) {
            0 => (-ScoreTable::REACH, 0.0),
            COLUMNS => (ScoreTable::REACH, 1.0),
            above => {
                let score = crossing(row, above - 1, value);
                (score, rule.chance_below(score))
            }
        };
        total += weight * chance;
        let (last_score, last_chance) = last.replace((score, chance)).unwrap_or((score, chance));
        if weight * (chance - last_chance).abs() > likeliest.0 {
            likeliest = (weight * (chance - last_chance).abs(), (score - last_score).abs());
        }
    }
    (likeliest.1 <= WIDEST_STEP).then_some(total)
}

fn chance_by_columns(rule: &Rule, columns: &[[f64; ROWS]; COLUMNS], value: f64) -> f64 {
    let of_column = |column: &[f64; ROWS]| {
        let crossed = (0..ROWS - 1).filter(|&cell| (column[cell] < value) != (column[cell + 1] < value));
        crossed.fold(f64::from(column[ROWS - 1] < value), |chance, cell| {
            chance + rule.chance_below(crossing(column, cell, value)).copysign(column[cell + 1] - column[cell])
        })
    };
    columns.iter().zip(rule.column_weights).map(|(column, weight)| weight * of_column(column)).sum()
}

/// The function's quantile at each normal score. `row` is given the first score. `None` if it has no finite, steady spread.
pub fn quantiles(row: &mut dyn FnMut(f64) -> Row) -> Option<ScoreTable> {
    let (rule, rows) = (&*RULE, scores::<ROWS>().map(row));
    rows.as_flattened().iter().sum::<f64>().is_finite().then_some(())?;
    let columns = std::cell::LazyCell::new(|| std::array::from_fn(|column| rows.each_ref().map(|row| row[column])));
    let score_of = |value: f64| {
        let chance = chance_by_rows(rule, &rows, value).unwrap_or_else(|| chance_by_columns(rule, &columns, value));
        (0.0 < chance && chance < 1.0).then(|| normal::quantile(chance))
    };
    let (middle, centre) = (&rows[ROWS / 2], COLUMNS / 2);
    let slope = libm::hypot(
        (rows[ROWS / 2 + 1][centre] - middle[centre]) / step(ROWS),
        (middle[centre + 1] - middle[centre]) / step(COLUMNS),
    );
    TracedCurve::new(score_of(middle[centre])?, middle[centre], slope, SPACING).table(REACH, score_of)
}
