//! The confidence at which a parts list's values are quoted: from a column, from their header, or from the caller.

use crate::error::{FULL_DIGITS, Result, list, significant};
use crate::import::cells::measure::Suffix;
use crate::import::cells::numbers::parse_loosely;
use crate::import::claim::Claim;
use crate::import::fit::{CONFIDENCE, Fit};
use crate::import::layouts::rates::ROLES;
use crate::import::options::{Role, Setting, unknown_value};
use crate::import::question::question;
use crate::import::reader::Reader;
use crate::import::table::Table;
use crate::kinds::{Data, KnownData, QuotedData};

/// 0.6 and 60 are both 60%.
fn level(number: f64, is_percent: bool) -> Option<f64> {
    let level = if is_percent || number > 1.0 { significant(number / 100.0, FULL_DIGITS) } else { number };
    (0.0 < level && level < 1.0).then_some(level)
}

/// As in "FIT (60% CL)".
fn in_header(reader: &Reader) -> Option<f64> {
    let column = ROLES.iter().find_map(|&role| reader.column(role)).filter(|column| column.heading.says(CONFIDENCE))?;
    let levels = column.name.split_inclusive('%').filter_map(|words| {
        let words = words.strip_suffix('%')?.trim_end();
        parse_loosely(words.rsplit(|letter: char| !letter.is_ascii_digit() && !".,".contains(letter)).next()?)
    });
    levels.filter_map(|number| level(number, true)).next()
}

/// Beside a quoted figure, a count of failures is the vendor's, and needs no trials or time.
pub fn is_quoted(claim: &Claim) -> bool {
    let has = |role| claim.best(role, Fit::Named).is_some();
    let is_chosen = claim.columns.options.quoted.as_ref().is_some_and(|quoted| quoted.text() != "none");
    (is_chosen || has(Role::Confidence))
        && ROLES.into_iter().any(has)
        && ![Role::Trials, Role::Time, Role::Successes].into_iter().any(has)
}

pub struct Quotes {
    /// For a row that states none.
    usual: Option<f64>,
    is_declined: bool,
}

impl Quotes {
    pub fn new(reader: &Reader) -> Result<Self> {
        let Some(text) = reader.options.quoted.as_ref().map(Setting::text) else {
            return Ok(Self { usual: in_header(reader), is_declined: false });
        };
        let usual =
            parse_loosely(text.trim_end_matches(['%', ' '])).and_then(|number| level(number, text.ends_with('%')));
        if usual.is_none() && text != "none" {
            return Err(unknown_value("quoted", &text, "a confidence such as \"0.6\", or \"none\""));
        }
        Ok(Self { usual, is_declined: usual.is_none() })
    }

    /// A known value has no place for the failures that the table gives beside it. `names` are those of such parts.
    pub fn leave_out_failures(&self, reader: &Reader, names: &[String], table: &mut Table) {
        let Some(column) = reader.column(Role::Failures).filter(|_| !names.is_empty()) else { return };
        let (name, names) = (column.quoted(), list(names.iter().map(String::as_str)));
        let fact = format!("With no confidence, a figure is taken as certain. So {name} is left out for {names}.");
        if self.is_declined || column.setting.is_some() {
            return table.caveats.push(fact);
        }
        let prompt = "To count those failures, give each figure its confidence. Should they be left out instead?";
        table.doubt("unused-column", fact, question(column.option(), prompt, [("failures", "Leave them out")]));
    }

    /// The row's known value as a vendor's figure, if it has a confidence.
    pub fn quoted(&self, reader: &Reader, row: usize, data: Data) -> Result<Data> {
        let (&Data::Known(KnownData { reliability, unreliability, rate }), false) = (&data, self.is_declined) else {
            return Ok(data);
        };
        let mut confidence = self.usual;
        if let Some(column) = reader.column(Role::Confidence)
            && let Some((number, suffix)) = reader.uncensored(row, column)?
        {
            let problem =
                || reader.bad_cell("out-of-range", row, column, "is not a confidence. Write it as 0.6 or 60%.");
            confidence = Some(level(number, suffix == Suffix::Percent).ok_or_else(problem)?);
        }
        let Some(confidence) = confidence else { return Ok(data) };
        let reliability = reliability.or(unreliability.map(|chance| 1.0 - chance));
        let value = ROLES
            .iter()
            .filter_map(|&role| Some((role, reader.column(role)?)))
            .find(|(_, column)| reader.uncensored(row, column).is_ok_and(|cell| cell.is_some()));
        if let (Some((_, column)), true) =
            (value, rate == Some(0.0) || reliability.is_some_and(|value| value.fract() == 0.0))
        {
            return Err(reader.bad_cell(
                "out-of-range",
                row,
                column,
                "is no figure that a test can show. Correct it, or give it no confidence.",
            ));
        }
        let mtbf = rate
            .filter(|_| value.is_some_and(|(role, _)| role == Role::Mtbf))
            .map(|rate| significant(1.0 / rate, FULL_DIGITS));
        let failures = reader.whole(row, reader.column(Role::Failures))?;
        Ok(Data::Quoted(QuotedData { mtbf, rate: rate.filter(|_| mtbf.is_none()), reliability, confidence, failures }))
    }
}
