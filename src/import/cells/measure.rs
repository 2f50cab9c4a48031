//! A number with what people write round it: `120 h`, `<100`, `100+`, `100-200`, `12:30`, `45 FIT`.

use super::numbers::{SPACERS, UNCALCULATED, is_number, parse_loosely};
use super::{dates, states};
use crate::life::State;
use crate::unit::Unit;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Suffix {
    None,
    Unit(Unit),
    /// The number is a rate, of failures in this exposure.
    Per(Unit),
    Percent,
    /// The sixtieths and 3,600ths after a colon.
    Clock {
        fraction: f64,
        has_seconds: bool,
    },
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Measure<'a> {
    pub number: &'a str,
    /// The start of a range that `number` ends.
    pub from: Option<&'a str>,
    /// What a sign or word beside the number says of the unit.
    pub state: Option<State>,
    /// A star marks a suspension in some books, and a footnote in others.
    pub is_starred: bool,
    pub suffix: Suffix,
}

const LONGEST: usize = 60;

/// The number that `text` starts with, and the rest.
fn leading_number(text: &str) -> Option<(&str, &str)> {
    let digit_at = |at: usize| text[at..].starts_with(|letter: char| letter.is_ascii_digit());
    let belongs = |&(at, letter): &(usize, char)| {
        let next = at + letter.len_utf8();
        match letter {
            '0'..='9' => true,
            'e' | 'E' => at > 0 && (digit_at(next) || (text[next..].starts_with(['+', '-']) && digit_at(next + 1))),
            '+' | '-' => at == 0 || text[..at].ends_with(['e', 'E']),
            _ => (letter == '.' || letter == ',' || SPACERS.contains(&letter)) && digit_at(next),
        }
    };
    let (number, rest) =
        text.split_at(text.char_indices().find(|each| !belongs(each)).map_or(text.len(), |each| each.0));
    is_number(number).then_some((number, rest.trim_start()))
}

fn clock(rest: &str) -> Option<Suffix> {
    let sixtieths = |text: &str| {
        let has_two_digits = text.split('.').next().is_some_and(|whole| whole.len() == 2);
        text.parse::<f64>().ok().filter(|value| has_two_digits && (0.0..60.0).contains(value)).map(|value| value / 60.0)
    };
    Some(match rest.strip_prefix(':')?.split_once(':') {
        Some((minutes, seconds)) => {
            Suffix::Clock { fraction: sixtieths(minutes)? + sixtieths(seconds)? / 60.0, has_seconds: true }
        }
        None => Suffix::Clock { fraction: sixtieths(&rest[1..])?, has_seconds: false },
    })
}

impl<'a> Measure<'a> {
    pub fn plain(number: &'a str) -> Self {
        Self { number, from: None, state: None, is_starred: false, suffix: Suffix::None }
    }

    pub fn parse(cell: &'a str) -> Option<Self> {
        if is_number(cell) {
            return Some(Self::plain(cell));
        } else if cell.len() > LONGEST {
            return None;
        }
        let after_sign = cell.trim_start_matches(['<', '>', '≤', '≥', '=', ' ']);
        let is_bracketed = cell.starts_with(['(', '[']) && cell.ends_with([')', ']']);
        let (number, rest) = leading_number(if is_bracketed { &cell[1..cell.len() - 1] } else { after_sign })?;
        let mut measure = Self::plain(number);
        measure.state = match cell.chars().next() {
            Some('<' | '≤') => Some(State::FailedBefore),
            Some('>' | '≥') => Some(State::Suspended),
            _ => None,
        };
        let joints = if is_bracketed { &[",", ";"][..] } else { &["-", "–", "to"] };
        let end = joints.iter().find_map(|joint| leading_number(rest.strip_prefix(joint)?.trim_start()));
        match end {
            Some((end, rest)) if measure.state.is_none() && parse_loosely(number) < parse_loosely(end) => {
                Self { from: Some(number), state: Some(State::FailedBetween), ..Self::plain(end) }.followed_by(rest)
            }
            _ if is_bracketed => None,
            _ => measure.followed_by(rest),
        }
    }

    fn followed_by(mut self, rest: &str) -> Option<Self> {
        let words = rest.trim_matches(['+', '*', ' ']);
        self.is_starred = rest.contains('*') && !words.contains('*');
        let bare = words.trim_matches(['(', ')']);
        // A lone "s" is seconds, and "C" or "R" could be anything.
        let worded = states::meaning(bare).filter(|_| {
            (bare.chars().count() > 1 && bare.starts_with(char::is_alphabetic)) || bare == "S" || bare == "F"
        });
        let is_plus = rest.starts_with('+') || rest.ends_with('+');
        let marked = worded.or(is_plus.then_some(State::Suspended));
        if marked.is_some() && self.state.is_some() {
            return None;
        }
        self.state = self.state.or(marked);
        let lower = words.to_lowercase();
        self.suffix = match words {
            _ if words.is_empty() || worded.is_some() => Suffix::None,
            "%" => Suffix::Percent,
            _ if words.contains(',') && !lower.contains("per ") => return None,
            _ if words.starts_with(':') => clock(words)?,
            _ if words.contains('/') || lower.contains("per ") || ["fit", "fits", "fpmh"].contains(&&*lower) => {
                Suffix::Per(Unit::of_rate(words)?)
            }
            // A capital after a number, as in 12D, is a label.
            _ if words.len() == 1 && words != lower && words != "H" => return None,
            _ if words.starts_with(char::is_alphabetic) => Suffix::Unit(Unit::parse(words)?),
            _ => return None,
        };
        Some(self)
    }
}

/// Whether a cell holds a number or a date, as data does and a header does not.
pub fn is_value(cell: &str) -> bool {
    Measure::parse(cell).is_some() || dates::Written::parse(cell).is_some() || cell == UNCALCULATED
}
