//! Rows that sum up the others, whichever column holds their label.

use super::shape::Shape;
use crate::import::cells::heading::{Heading, Topic};
use crate::import::cells::kind::Kind;
use crate::import::cells::measure::Measure;
use crate::import::cells::numbers::parse_loosely;
use crate::numeric::rounding::SUM_ROUNDING;
use rustc_hash::FxHashMap;
use std::cell::RefCell;

const TOTALS: &str = "total totals sum subtotal subtotals summe gesamt totale totaal итого всего 合计 合計 总计";
const AVERAGES: &str = "mean average avg median";
const STATISTICS: &str = "min max minimum maximum count n sd stdev std";
const WHOLES: &str = "system overall all combined";
/// Statistics are looked for in this many rows at the end.
const LAST_ROWS: usize = 12;
/// A first look for a sum adds this many rows, and asks the last row to reach this share of them.
const GLANCED_ROWS: usize = 100;
const GLANCED_SHARE: f64 = 0.999;
/// A row with a label may be a rounded sum. One without is a sum only if it is exact, and of this many rows.
const ROUNDED_SUM: f64 = 5e-3;
const FEWEST_SUMMED: usize = 3;

#[derive(Clone, Copy, PartialEq)]
pub enum Verdict {
    Total,
    LikelyTotal,
    LikelyData,
}

#[derive(Clone, Copy, PartialEq)]
enum Label {
    Total,
    /// Such as "Power total", or "Total pressure sensor".
    Compound,
    Statistic,
    None,
}

fn is_among(word: &str, words: &str) -> bool {
    words.split(' ').any(|own| own == word)
}

/// Nearly every cell of a long table stops here.
fn may_be_label(cell: &str, is_near_end: bool) -> bool {
    let has_total = || cell.as_bytes().windows(5).any(|run| run.eq_ignore_ascii_case(b"total"));
    (1..60).contains(&cell.len()) && !cell.starts_with(char::is_numeric) && (is_near_end || has_total())
}

fn label(cell: &str, is_near_end: bool) -> Label {
    let text = cell.to_lowercase();
    let words: Vec<&str> =
        text.split(|letter: char| !letter.is_alphanumeric()).filter(|word| !word.is_empty()).collect();
    let is_filler = |word: &&str| {
        is_among(word, "grand sub of the dev deviation standard") || is_among(word, WHOLES) || {
            let heading = Heading::new(word);
            heading.topic.is_some() && !heading.is(&[Topic::Stress, Topic::Measure, Topic::Group])
        }
    };
    let has = |list: &str| words.iter().any(|word| is_among(word, list));
    let is_only = |list: &str| has(list) && words.iter().all(|word| is_among(word, list) || is_filler(word));
    match () {
        () if is_only(TOTALS) || (is_near_end && is_only(AVERAGES)) => Label::Total,
        () if is_near_end && (is_only(STATISTICS) || text == "standard deviation") => Label::Statistic,
        () if has(TOTALS)
            || (is_near_end
                && has(WHOLES)
                && words.iter().all(|word| is_among(word, WHOLES) || is_among(word, "mtbf rate"))) =>
        {
            Label::Compound
        }
        () => Label::None,
    }
}

fn numbers(shape: &Shape, row: usize) -> impl Iterator<Item = Option<f64>> {
    shape.cells(row).map(|(_, cell)| parse_loosely(Measure::parse(cell)?.number))
}

#[derive(Clone)]
struct Sums {
    rows: usize,
    by_column: Vec<f64>,
}

impl Sums {
    fn add(&mut self, shape: &Shape, row: usize) {
        self.rows += 1;
        self.by_column.iter_mut().zip(numbers(shape, row)).for_each(|(sum, number)| *sum += number.unwrap_or(0.0));
    }

    /// How many of the row's numbers are these sums, and how many are not. A printed total may be rounded.
    fn agreement(&self, shape: &Shape, row: usize, tolerance: f64) -> (usize, usize) {
        let pairs = self.by_column.iter().zip(numbers(shape, row)).filter_map(|(&sum, number)| Some((sum, number?)));
        pairs.filter(|&(sum, _)| sum > 0.0).fold((0, 0), |(same, other), (sum, number)| {
            if (number - sum).abs() <= tolerance * sum { (same + 1, other) } else { (same, other + 1) }
        })
    }
}

/// Whether a number in the last row is as large as those in the rows before it, as a sum must be.
fn may_be_sum(shape: &Shape, rows: &[u32]) -> bool {
    let Some((&last, before)) = rows.split_last() else { return false };
    let mut sums = Sums { rows: 0, by_column: vec![0.0; shape.kinds.len()] };
    before.iter().take(GLANCED_ROWS).for_each(|&row| sums.add(shape, row as usize));
    let reaches =
        |(number, sum): (Option<f64>, &f64)| number.is_some_and(|number| number >= GLANCED_SHARE * sum && *sum > 0.0);
    sums.rows >= FEWEST_SUMMED
        && !shape.has_state(last as usize)
        && numbers(shape, last as usize).zip(&sums.by_column).any(reaches)
}

/// The rows that are, or may be, totals; in order.
pub fn find(shape: &Shape, rows: &[u32]) -> Vec<(usize, Verdict)> {
    // A part named "Total pressure sensor" may be on most rows of a long table.
    let known = RefCell::new(FxHashMap::default());
    let label = |cell, is_near_end| match may_be_label(cell, is_near_end) {
        true => *known.borrow_mut().entry((cell, is_near_end)).or_insert_with(|| label(cell, is_near_end)),
        false => Label::None,
    };
    let labelled = |place: usize| {
        let row = rows[place] as usize;
        let labels = shape.cells(row).map(|(usual, cell)| (label(cell, place + LAST_ROWS >= rows.len()), usual));
        // "N" and "Max" are statistics only where a row's label stands.
        let first = shape.cells(row).position(|(_, cell)| !cell.is_empty());
        let is_label = |(column, each): &(usize, (Label, Kind))| {
            each.0 != Label::None && (each.0 != Label::Statistic || Some(*column) == first)
        };
        labels.enumerate().find(is_label).map(|each| each.1).filter(|_| !shape.has_state(row))
    };
    let last_plain = (0..rows.len()).rev().find(|&place| labelled(place).is_none_or(|each| each.0 == Label::Compound));
    let first_labelled = if shape.sheet.may_hold("total") { 0 } else { rows.len().saturating_sub(LAST_ROWS) };
    if !(first_labelled..rows.len()).any(|place| labelled(place).is_some()) && !may_be_sum(shape, rows) {
        return Vec::new();
    }
    let empty = Sums { rows: 0, by_column: vec![0.0; shape.kinds.len()] };
    let (mut block, mut whole, mut found) = (empty.clone(), empty.clone(), Vec::new());
    for (place, row) in rows.iter().map(|&row| row as usize).enumerate() {
        let (is_trailing, is_last) = (last_plain.is_some_and(|last| place > last), Some(place) == last_plain);
        let adds_up =
            || [&block, &whole].iter().any(|sums| sums.rows > 0 && sums.agreement(shape, row, ROUNDED_SUM).0 > 0);
        let has_gap =
            || shape.cells(row).zip(&shape.is_filled).any(|((_, cell), is_filled)| *is_filled && cell.is_empty());
        let verdict = match labelled(place).unwrap_or((Label::None, Kind::Blank)) {
            (Label::Total, _) if is_trailing || adds_up() => Some(Verdict::Total),
            (Label::Total, _) => Some(Verdict::LikelyTotal),
            (Label::Statistic, usual) if is_trailing => {
                Some(if usual.is_value() { Verdict::Total } else { Verdict::LikelyTotal })
            }
            (Label::Compound, usual) if usual.is_value() || (block.rows > 1 && adds_up()) => Some(Verdict::Total),
            (Label::Compound, _) if is_last && whole.rows > 1 => Some(Verdict::LikelyData),
            (Label::None, _) if is_last && whole.rows >= FEWEST_SUMMED && !shape.has_state(row) => {
                match whole.agreement(shape, row, SUM_ROUNDING) {
                    (1, 0) | (2.., _) => Some(if has_gap() { Verdict::LikelyTotal } else { Verdict::LikelyData }),
                    _ => None,
                }
            }
            _ => None,
        };
        if verdict.is_none_or(|verdict| verdict == Verdict::LikelyData) {
            block.add(shape, row);
            whole.add(shape, row);
        } else {
            block = empty.clone();
        }
        found.extend(verdict.map(|verdict| (row, verdict)));
    }
    found
}
