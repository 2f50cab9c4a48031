//! Units of life (time, distance or use), as people write them in a header or beside a number.

use crate::error::{FULL_DIGITS, show, significant};

#[derive(Clone, Copy, Debug, PartialEq)]
enum Dimension {
    Time,
    Distance,
    Cycles,
    Demands,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Unit {
    dimension: Dimension,
    /// In seconds, metres, cycles or demands, so that the usual sizes are whole numbers.
    size: f64,
}

const fn seconds(size: f64) -> Unit {
    Unit { dimension: Dimension::Time, size }
}

/// Each unit with its label and spellings. A year is 8,760 hours, as in the handbooks, and a month a twelfth of that.
const NAMES: [(Unit, &str, &str); 12] = [
    (Unit::SECOND, "s", "s sec secs seconds sekunden secondes segundos 秒"),
    (Unit::MINUTE, "min", "min mins minute minutes minuten minutos мин 分 分钟"),
    (Unit::HOUR, "h", "h hr hrs hour hours fh stunde stunden betriebsstunden heure heures hora horas ore ч 小时 時間"),
    (Unit::DAY, "days", "d day days tage jour jours dias días giorni 天 日"),
    (seconds(604_800.0), "weeks", "wk wks week weeks wochen semaines semanas"),
    (seconds(2_628_000.0), "months", "mo mos month months monate mois meses"),
    (Unit::YEAR, "years", "y yr yrs year years annum annual annualized annualised yearly jahr jahre ans años 年"),
    (Unit { dimension: Dimension::Distance, size: 1e3 }, "km", "km kms kilometer kilometers kilometre kilometres"),
    (Unit { dimension: Dimension::Distance, size: 1_609.344 }, "miles", "mi mile miles"),
    (Unit::CYCLE, "cycles", "cyc cycle cycles zyklen lastwechsel ciclos operations ops actuations revolutions revs"),
    (Unit { dimension: Dimension::Cycles, size: 1e3 }, "kilocycles", "kcycles kilocycles"),
    (Unit::DEMAND, "demands", "demand demands mission missions"),
];

impl Unit {
    pub const SECOND: Self = seconds(1.0);
    pub const MINUTE: Self = seconds(60.0);
    pub const HOUR: Self = seconds(3_600.0);
    pub const DAY: Self = seconds(86_400.0);
    pub const YEAR: Self = seconds(31_536_000.0);
    const CYCLE: Self = Self { dimension: Dimension::Cycles, size: 1.0 };
    pub const DEMAND: Self = Self { dimension: Dimension::Demands, size: 1.0 };

    fn named(word: &str) -> Option<Self> {
        let multiple = match word {
            "kh" | "khr" | "khrs" | "khours" => Some(Self::HOUR.times(1e3)),
            "mh" | "mhr" | "mhrs" | "mhours" => Some(Self::HOUR.times(1e6)),
            "megacycles" | "mcycles" => Some(Self::CYCLE.times(1e6)),
            _ => None,
        };
        multiple.or_else(|| NAMES.iter().find(|name| name.2.split(' ').any(|own| own == word)).map(|name| name.0))
    }

    pub fn times(self, factor: f64) -> Self {
        Self { size: self.size * factor, ..self }
    }

    pub fn is_time(self) -> bool {
        self.dimension == Dimension::Time
    }

    /// The unit that a rate of this kind is given in: an hour, or the plain distance or count.
    pub fn base(self) -> Self {
        let is_multiple = |name: &&(Self, &str, &str)| self.ratio(name.0).is_some_and(is_power_of_ten);
        if self.is_time() { Self::HOUR } else { NAMES.iter().find(is_multiple).map_or(self, |name| name.0) }
    }

    /// How many of `other` make one of these, if they measure the same thing.
    pub fn ratio(self, other: Self) -> Option<f64> {
        (self.dimension == other.dimension).then(|| self.size / other.size)
    }

    /// `value` of these in `other`, without the stray last bit of the conversion.
    pub fn convert(self, value: f64, other: Self) -> Option<f64> {
        self.ratio(other).map(|ratio| if ratio == 1.0 { value } else { significant(value * ratio, FULL_DIGITS) })
    }

    /// Text that [`Self::parse`] reads back.
    pub fn label(self) -> String {
        let exact = NAMES.iter().find(|name| name.0 == self).map(|name| name.1.to_string());
        let multiples = || NAMES.iter().filter_map(|name| Some((self.ratio(name.0)?, name.1)));
        let multiple = || multiples().find(|each| is_power_of_ten(each.0)).or_else(|| multiples().next());
        exact.or_else(|| multiple().map(|(ratio, name)| format!("{} {name}", show(ratio)))).unwrap_or_default()
    }

    /// Text that is a unit and no more, such as "h", "(days)" or "1000 cycles".
    pub fn parse(text: &str) -> Option<Self> {
        let tokens = tokens(text);
        let is_part = |token: &Token| match token {
            Token::Word(word) => {
                Self::named(word).is_some() || factor_word(word).is_some() || ["of", "x"].contains(&&**word)
            }
            Token::Number { value, .. } => is_power_of_ten(*value),
            Token::Percent => false,
        };
        let (unit, place) = find(&tokens, true).filter(|_| tokens.iter().all(is_part))?;
        Some(unit.times(factor(&tokens, place, false)?))
    }

    /// The unit that a column's header names, such as "Time (h)" or "Millions of cycles".
    pub fn in_header(header: &str) -> Option<Self> {
        let bracketed = header.rfind(['(', '[', '（']).and_then(|start| Self::parse(&header[start..]));
        bracketed.or_else(|| {
            let tokens = tokens(header);
            let (unit, place) = find(&tokens, false)?;
            Some(unit.times(factor(&tokens, place, false)?))
        })
    }

    /// The exposure that a failure rate counts failures in: 10⁹ hours for "FIT", and 100 years for "% per year".
    pub fn of_rate(text: &str) -> Option<Self> {
        let tokens = tokens(text);
        let says = |words: &[&str]| tokens.iter().any(|token| words.iter().any(|word| token.is(word)));
        let implied = [(says(&["fit", "fits"]), 1e9), (says(&["fpmh", "pmh"]), 1e6)].into_iter().find(|each| each.0);
        if let Some((_, hours)) = implied {
            return Some(Self::HOUR.times(hours));
        }
        let (unit, place) = find(&tokens, true).or(says(&["afr"]).then_some((Self::YEAR, tokens.len())))?;
        let percent = if tokens.contains(&Token::Percent) || says(&["percent", "pct"]) { 100.0 } else { 1.0 };
        Some(unit.times(factor(&tokens, place, true)? * percent))
    }

    /// Whether two labels can be the same unit. One that is not known here, such as "flight hrs", may name one that is.
    pub fn are_same(one: &str, other: &str) -> bool {
        match (Self::in_header(one), Self::in_header(other)) {
            (Some(one), Some(other)) => one == other,
            _ => one.trim().to_lowercase() == other.trim().to_lowercase() || other.trim().is_empty(),
        }
    }
}

fn is_power_of_ten(value: f64) -> bool {
    (0..=12).any(|power| (value / libm::pow(10.0, f64::from(power)) - 1.0).abs() < 1e-12)
}

#[derive(PartialEq)]
enum Token {
    Word(String),
    /// NaN where it has two readings. A power of ten loses its sign: 10⁻⁶ per hour is one per 10⁶ hours.
    Number {
        value: f64,
        is_power: bool,
    },
    Percent,
}

impl Token {
    fn is(&self, word: &str) -> bool {
        matches!(self, Self::Word(own) if own == word)
    }

    fn number(text: &str) -> Self {
        let text = text.replace(',', "");
        let exponent = ["10^", "10**", "10-", "1e", "1.0e", "e"].iter().find_map(|start| text.strip_prefix(start));
        let value = match exponent {
            Some(exponent) => format!("1e{}", exponent.trim_start_matches(['-', '+'])).parse().ok(),
            // 10e6 is often meant as 10⁶, and 106 is 10⁶ that has lost its superscript.
            None if text.contains(['e', '.']) || ["103", "105", "106", "109"].contains(&&*text) => None,
            None => text.parse().ok(),
        };
        Self::Number { value: value.unwrap_or(f64::NAN), is_power: exponent.is_some() }
    }
}

fn tokens(text: &str) -> Vec<Token> {
    const RAISED: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻";
    const LONGEST: usize = 200;
    let (mut letters, mut previous) = (Vec::new(), ' ');
    for letter in text.chars().take(LONGEST) {
        match RAISED.chars().position(|raised| raised == letter) {
            Some(place) => {
                letters.extend((!RAISED.contains(previous)).then_some('^'));
                letters.push(char::from_digit(place as u32, 10).unwrap_or('-'));
            }
            None if letter == '×' || letter == '*' && previous == ' ' => letters.extend([' ', 'x', ' ']),
            None => {
                let starts_word = letter.is_uppercase() && previous.is_lowercase() && letters.len() > 2;
                letters.extend(starts_word.then_some(' '));
                letters.extend(if letter == '−' { '-' } else { letter }.to_lowercase());
            }
        }
        previous = letter;
    }
    // The signs that may stand inside a number, if a digit follows them.
    let joint = |at: usize| {
        let signs = letters[at..].iter().take(2).take_while(|sign| ".,^*e+-".contains(**sign)).count();
        letters.get(at + signs).is_some_and(char::is_ascii_digit)
    };
    let (mut tokens, mut at) = (Vec::new(), 0);
    while let Some(&first) = letters.get(at) {
        let is_number = first.is_ascii_digit() || (first == 'e' && joint(at));
        let belongs = |&at: &usize| if is_number { joint(at) } else { letters[at].is_alphabetic() };
        let run: String = (at..letters.len()).take_while(belongs).map(|at| letters[at]).collect();
        at += run.chars().count().max(1);
        match first {
            '%' => tokens.push(Token::Percent),
            _ if is_number => tokens.push(Token::number(&run)),
            _ if !run.is_empty() => tokens.push(Token::Word(run)),
            _ => {}
        }
    }
    tokens
}

/// The one unit among the tokens, and its place. In a header, a short spelling counts only as the last word.
fn find(tokens: &[Token], takes_any_spelling: bool) -> Option<(Unit, usize)> {
    let mut found = tokens.iter().enumerate().filter_map(|(place, token)| {
        let Token::Word(word) = token else { return None };
        let is_short = word.len() == 1 || ["min", "mo", "mi"].contains(&&**word);
        let unit = Unit::named(word).filter(|_| takes_any_spelling || !is_short || place + 1 == tokens.len())?;
        // "Mission hours" are hours.
        (unit != Unit::DEMAND || place + 1 == tokens.len()).then_some((unit, place))
    });
    let first = found.next()?;
    found.all(|other| other.0 == first.0).then_some(first)
}

fn factor_word(word: &str) -> Option<f64> {
    match word.trim_end_matches('s') {
        "hundred" => Some(1e2),
        "thousand" | "tausend" => Some(1e3),
        "million" | "millionen" | "mio" | "ppm" => Some(1e6),
        "billion" => Some(1e9),
        _ => None,
    }
}

/// The multiple of the unit at `place` that the tokens spell out. None if a rate has a number that is not understood.
fn factor(tokens: &[Token], place: usize, is_rate: bool) -> Option<f64> {
    let factor_at = |(at, token): (usize, &Token)| {
        let leads = at < place && tokens[at + 1..place].iter().all(|word| word.is("s") || word.is("of"));
        let is_multiplied = at > 0 && tokens[at - 1].is("x");
        let is_condition = tokens.get(at + 1).is_some_and(|next| ["c", "f", "k", "v"].iter().any(|word| next.is(word)));
        match *token {
            Token::Word(ref word) if leads && word == "k" => 1e3,
            Token::Word(ref word) if leads && word == "m" => 1e6,
            Token::Word(ref word) if is_rate && ["mil", "mill", "mln", "mm", "b"].contains(&&**word) => f64::NAN,
            Token::Word(ref word) => factor_word(word).unwrap_or(1.0),
            Token::Number { value, is_power } if is_power || is_multiplied => value,
            Token::Number { value, .. } if leads && (is_rate || is_power_of_ten(value)) => value,
            Token::Number { value, .. } if is_rate && value != 1.0 && !is_condition => f64::NAN,
            _ => 1.0,
        }
    };
    Some(tokens.iter().enumerate().map(factor_at).product()).filter(|factor: &f64| *factor > 0.0 && factor.is_finite())
}
