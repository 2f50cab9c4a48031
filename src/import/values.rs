//! What a column's cells are like, whatever its header says.

use super::cells::dates::Written;
use super::cells::kind::Kind;
use super::cells::measure::{Measure, Suffix};
use super::cells::numbers::{is_blank, parse_loosely};
use super::cells::states;
use crate::life::State;
use crate::unit::Unit;
use rustc_hash::FxHashMap;
use std::collections::{HashMap, HashSet};

/// A column is judged by this many filled cells. Its levels and blanks are counted in all of them.
const SAMPLE: usize = 2_000;
/// With more different values than this, a column has no levels.
const MOST_LEVELS: usize = 100;
const CALENDAR_YEARS: std::ops::RangeInclusive<f64> = 1900.0..=2100.0;
/// Steps are equal if they agree within this share of the value.
const STEP_ROUNDING: f64 = 1e-9;

/// Names that differ only in case or spacing are the same, and so are 85 and 85.0.
pub fn folded(name: &str) -> String {
    let whole = name.strip_suffix(".0").filter(|whole| whole.parse::<i64>().is_ok());
    whole.unwrap_or(name).split_whitespace().collect::<Vec<_>>().join(" ").to_lowercase()
}

pub struct Values<'a> {
    pub kind: Kind,
    pub filled: usize,
    pub blanks: usize,
    /// Whether a blank is spelled out, as NA or *.
    pub has_marked_blanks: bool,
    /// The different values, with how often each comes, if there are few.
    pub levels: Option<Vec<(&'a str, usize)>>,
    /// Whether one level is spelled in several ways.
    pub has_variants: bool,
    pub sample: Vec<&'a str>,
    /// The sample's numbers.
    pub numbers: Vec<f64>,
    /// What follows the first number that has a suffix.
    pub suffix: Suffix,
    pub has_mixed_units: bool,
    /// Whether a number is marked as censored.
    pub is_censored: bool,
    pub is_distinct: bool,
}

impl<'a> Values<'a> {
    pub fn new(cells: impl Iterator<Item = &'a str>) -> Self {
        let (mut filled, mut blanks, mut has_marked_blanks) = (0, 0, false);
        let (mut sample, mut spellings, mut places) = (Vec::new(), Vec::<(&str, usize)>::new(), FxHashMap::default());
        for cell in cells {
            if is_blank(cell) {
                blanks += 1;
                has_marked_blanks |= !cell.is_empty();
                continue;
            }
            filled += 1;
            sample.extend((filled <= SAMPLE).then_some(cell));
            if spellings.len() <= MOST_LEVELS {
                let place = places.get(cell).copied().unwrap_or_else(|| {
                    spellings.push((cell, 0));
                    *places.entry(cell).or_insert(spellings.len() - 1)
                });
                spellings[place].1 += 1;
            }
        }
        let spelling_count = spellings.len();
        let levels = (spelling_count <= MOST_LEVELS).then(|| merged(spellings));
        let measures: Vec<Measure> = sample.iter().filter_map(|cell| Measure::parse(cell)).collect();
        let mut suffixes = measures.iter().map(|measure| measure.suffix).filter(|&suffix| suffix != Suffix::None);
        let suffix = suffixes.next().unwrap_or(Suffix::None);
        Self {
            has_mixed_units: suffixes.any(|other| matches!(other, Suffix::Unit(_)) && other != suffix),
            kind: kind_of(&sample),
            numbers: measures.iter().filter_map(|measure| parse_loosely(measure.number)).collect(),
            suffix,
            is_censored: measures.iter().any(|measure| measure.state.is_some() || measure.is_starred),
            is_distinct: levels.as_ref().is_none_or(|levels| levels.len() == filled)
                && sample.iter().map(|cell| folded(cell)).collect::<HashSet<_>>().len() == sample.len(),
            has_variants: levels.as_ref().is_some_and(|levels| levels.len() < spelling_count),
            filled,
            blanks,
            has_marked_blanks,
            levels,
            sample,
        }
    }

    /// More than `MOST_LEVELS` if there are many.
    pub fn level_count(&self) -> usize {
        self.levels.as_ref().map_or(usize::MAX, Vec::len)
    }

    pub fn all_levels(&self, is_such: impl Fn(&str) -> bool) -> bool {
        self.levels.as_ref().is_some_and(|levels| !levels.is_empty() && levels.iter().all(|level| is_such(level.0)))
    }

    /// Over the levels, or else the sample.
    pub fn any(&self, is_such: impl Fn(&str) -> bool) -> bool {
        match &self.levels {
            Some(levels) => levels.iter().any(|level| is_such(level.0)),
            None => self.sample.iter().any(|cell| is_such(cell)),
        }
    }

    pub fn has_state(&self, state: State) -> bool {
        self.any(|cell| states::meaning(cell) == Some(state))
    }

    pub fn is_number(&self) -> bool {
        self.kind == Kind::Number
    }

    /// Formulas with no saved value count.
    pub fn has_numbers(&self) -> bool {
        self.is_number() || !self.numbers.is_empty()
    }

    pub fn is_whole(&self) -> bool {
        self.is_number()
            && self.suffix == Suffix::None
            && self.numbers.iter().all(|number| number.fract() == 0.0 && *number >= 0.0)
    }

    pub fn least(&self) -> f64 {
        self.numbers.iter().copied().fold(f64::INFINITY, f64::min)
    }

    pub fn is_constant(&self) -> bool {
        self.level_count() == 1 && self.blanks == 0
    }

    /// A few values, each of which comes twice on average.
    pub fn is_grouped(&self) -> bool {
        (2..=self.filled / 2).contains(&self.level_count())
    }

    pub fn is_rising(&self) -> bool {
        self.is_number() && self.numbers.windows(2).all(|pair| pair[0] < pair[1])
    }

    /// Whether it rises over more rows than counts would by chance.
    pub fn is_long_rise(&self) -> bool {
        self.filled > 3 && self.is_rising()
    }

    /// At least `count` numbers that rise in equal steps.
    pub fn is_evenly_spaced(&self, count: usize) -> bool {
        let is_even = |run: &[f64]| (run[0] - 2.0 * run[1] + run[2]).abs() <= STEP_ROUNDING * run[2].abs();
        self.numbers.len() >= count && self.is_rising() && self.numbers.windows(3).all(is_even)
    }

    /// Whole numbers that count up by one, as row numbers do.
    pub fn is_counting(&self) -> bool {
        self.is_whole() && self.numbers.len() >= 3 && self.numbers.windows(2).all(|pair| pair[1] == pair[0] + 1.0)
    }

    pub fn holds_only(&self, numbers: &[f64]) -> bool {
        self.all_levels(|cell| parse_loosely(cell).is_some_and(|number| numbers.contains(&number)))
    }

    /// The numbers that tools use for a state.
    pub fn is_coded(&self) -> bool {
        self.holds_only(&[-1.0, 0.0, 1.0, 2.0])
    }

    pub fn is_yes_or_no(&self) -> bool {
        let words = "true false t f yes no y n ja nein oui non si sí wahr falsch vrai faux";
        self.all_levels(|cell| is_tick(cell) || words.split(' ').any(|word| word == states::key(cell)))
    }

    pub fn is_calendar_years(&self) -> bool {
        self.is_whole() && !self.numbers.is_empty() && self.numbers.iter().all(|year| CALENDAR_YEARS.contains(year))
    }

    pub fn is_day_numbers(&self) -> bool {
        self.is_number() && self.numbers.iter().all(|&number| Written::from_number(number).is_some())
    }

    /// Whether every cell names the unit of a time or a rate.
    pub fn is_units(&self) -> bool {
        self.all_levels(is_unit)
    }
}

/// In a column of failure dates, most rows may say "still running".
fn kind_of(sample: &[&str]) -> Kind {
    let kinds = || sample.iter().map(|cell| Kind::of(cell));
    match Kind::of_most(kinds()) {
        Kind::State | Kind::Text if Kind::of_most(kinds().filter(|&kind| kind != Kind::State)) == Kind::Date => {
            Kind::Date
        }
        kind => kind,
    }
}

pub fn is_unit(cell: &str) -> bool {
    let is_amount = Measure::parse(cell).is_some() && !cell.starts_with("1/");
    !is_amount && (Unit::parse(cell).is_some() || is_rate_unit(cell))
}

fn is_rate_unit(cell: &str) -> bool {
    let lower = cell.to_lowercase();
    (lower.contains(['/', '-', '⁻']) || lower.contains("per ") || lower.len() <= 4) && Unit::of_rate(cell).is_some()
}

/// A mark that says yes by being there.
pub fn is_tick(cell: &str) -> bool {
    ["x", "X", "✓", "✔", "✗", "×", "+"].contains(&cell)
}

fn merged(spellings: Vec<(&str, usize)>) -> Vec<(&str, usize)> {
    let (mut levels, mut places) = (Vec::<(&str, usize)>::new(), HashMap::new());
    for (cell, count) in spellings {
        let place = *places.entry(folded(cell)).or_insert(levels.len());
        levels.resize(levels.len().max(place + 1), (cell, 0));
        levels[place].1 += count;
    }
    levels
}
