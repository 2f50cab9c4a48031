//! Errors and warnings as the user sees them.

use crate::record::record;
use macro_rules_attribute::apply;

const QUOTED_LETTERS: usize = 60;
/// Numbers outside this range are written with an exponent.
const PLAIN_NUMBERS: std::ops::Range<f64> = 1e-5..1e13;
/// Every decimal with this many digits survives a trip through an `f64`.
pub(crate) const FULL_DIGITS: usize = f64::DIGITS as usize;
/// Few enough digits to drop the stray ones that a subtraction or a conversion leaves.
pub(crate) const CLEAN_DIGITS: usize = 12;

pub type Result<T> = std::result::Result<T, Error>;

/// Why a call gave no answer.
#[apply(record)]
pub struct Error {
    /// A stable word for programs, such as `out-of-range`.
    pub code: String,
    /// The field, row or character at fault, such as `components[1].data.failures`.
    pub path: String,
    /// Names the value and the remedy.
    pub message: String,
    /// Present when setting one option would settle the matter.
    pub question: Option<Box<Question>>,
}

/// A choice between two or more readings of a file.
#[apply(record)]
pub struct Question {
    /// The option to set.
    pub option: String,
    pub prompt: String,
    pub choices: Vec<Choice>,
}

/// One answer to a question.
#[apply(record)]
pub struct Choice {
    /// The value to give the option.
    pub value: String,
    pub label: String,
}

/// Something to know before relying on an answer.
#[apply(record)]
pub struct Warning {
    pub code: String,
    pub message: String,
}

impl Error {
    pub(crate) fn new(code: &str, path: impl Into<String>, message: impl Into<String>) -> Self {
        Self { code: code.into(), path: path.into(), message: message.into(), question: None }
    }

    pub(crate) fn not_converged(what: &str) -> Self {
        let remedy = "Check the data for extreme values, or choose another model or method.";
        Self::new("not-converged", "", format!("The search for {what} did not converge. {remedy}"))
    }

    /// Places an error raised inside a field under that field's path.
    pub(crate) fn under(mut self, parent: &str) -> Self {
        let joint = if self.path.is_empty() || parent.is_empty() || self.path.starts_with('[') { "" } else { "." };
        self.path = format!("{parent}{joint}{}", self.path);
        self
    }

    /// Places an error under the component at `index`, and names it.
    pub(crate) fn in_component(mut self, index: usize, name: &str) -> Self {
        self.message = format!("{}: {}", quote(name), self.message);
        self.under(&format!("components[{index}]"))
    }
}

impl std::fmt::Display for Error {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        if self.path.is_empty() { f.write_str(&self.message) } else { write!(f, "{}: {}", self.path, self.message) }
    }
}

impl std::error::Error for Error {}

impl Warning {
    pub(crate) fn new(code: &str, message: impl Into<String>) -> Self {
        Self { code: code.into(), message: message.into() }
    }
}

/// The user's text in quotes, cut short if it is long.
pub(crate) fn quote(text: &str) -> String {
    match text.char_indices().nth(QUOTED_LETTERS) {
        Some((end, _)) => format!("\"{}…\"", &text[..end]),
        None => format!("\"{text}\""),
    }
}

/// The first few names, and how many more there are.
pub(crate) fn list<'a>(names: impl IntoIterator<Item = &'a str>) -> String {
    const SHOWN: usize = 5;
    let names: Vec<&str> = names.into_iter().collect();
    let shown = names.iter().take(SHOWN).map(|name| quote(name)).collect::<Vec<_>>().join(", ");
    if names.len() > SHOWN { format!("{shown} and {} more", names.len() - SHOWN) } else { shown }
}

/// A number for a message, to at most `digits` significant digits.
pub(crate) fn rounded(value: f64, digits: usize) -> String {
    let value = significant(value, digits);
    if value == 0.0 || PLAIN_NUMBERS.contains(&value.abs()) { format!("{value}") } else { format!("{value:e}") }
}

/// The number nearest to `value` that has `digits` significant digits.
pub(crate) fn significant(value: f64, digits: usize) -> f64 {
    format!("{value:.*e}", digits - 1).parse().unwrap_or(value)
}

/// A number that the user gave, for a message.
pub(crate) fn show(value: f64) -> String {
    rounded(value, CLEAN_DIGITS)
}
