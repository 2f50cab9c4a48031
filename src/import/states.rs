//! What a state column's words and codes mean.

use super::{Preview, TableOptions, ask};
use crate::error::{Error, Result, list, quote};
use crate::evidence::life::State;
use std::collections::BTreeMap;

const MEANINGS: [(State, &[&str]); 4] = [
    (
        State::Failed,
        &[
            "f",
            "fail",
            "fails",
            "failed",
            "failure",
            "failures",
            "exact",
            "event",
            "dead",
            "died",
            "death",
            "complete",
            "uncensored",
            "notcensored",
            "broken",
        ],
    ),
    (
        State::Suspended,
        &[
            "s",
            "c",
            "r",
            "rc",
            "susp",
            "suspend",
            "suspended",
            "suspension",
            "suspensions",
            "cens",
            "censor",
            "censored",
            "right",
            "rightcensored",
            "survived",
            "survivor",
            "surviving",
            "alive",
            "running",
            "working",
            "ok",
            "unfailed",
            "notfailed",
            "nofail",
            "nofailure",
            "runout",
            "removed",
            "withdrawn",
        ],
    ),
    (State::FailedBefore, &["l", "lc", "left", "leftcensored", "failedbefore", "before"]),
    (State::FailedBetween, &["i", "ic", "interval", "intervalcensored", "failedbetween", "between"]),
];

/// Lower case, without spaces or punctuation; a number as its plainest digits.
fn key(cell: &str) -> String {
    match super::numbers::parse(&cell.replace(',', "."), super::numbers::Mark::Point) {
        Some(number) => number.to_string(),
        None => cell.chars().filter(|letter| letter.is_alphanumeric()).flat_map(char::to_lowercase).collect(),
    }
}

pub fn meaning(cell: &str) -> Option<State> {
    let key = key(cell);
    MEANINGS.iter().find(|(_, words)| words.contains(&key.as_str())).map(|(state, _)| *state)
}

/// The state of each distinct cell. A header does not tell what 1 means, so codes always need the `failed` option.
pub fn decode<'a>(
    cells: impl Iterator<Item = &'a str>,
    column: &str,
    options: &TableOptions,
    preview: &mut Preview,
) -> Result<BTreeMap<&'a str, State>> {
    const MOST_SPELLINGS: usize = 200;
    let mut counts = BTreeMap::<&str, usize>::new();
    for cell in cells.filter(|cell| !cell.is_empty()) {
        if counts.len() < MOST_SPELLINGS || counts.contains_key(cell) {
            *counts.entry(cell).or_default() += 1;
        }
    }
    let failed = options.failed.as_ref().map(|failed| key(&failed.text()));
    let mut codes = BTreeMap::<String, usize>::new();
    counts.iter().for_each(|(cell, count)| *codes.entry(key(cell)).or_default() += count);
    let is_all_words = codes.keys().all(|code| meaning(code).is_some());
    if is_all_words
        && failed.as_ref().is_none_or(|failed| !codes.contains_key(failed) || meaning(failed) == Some(State::Failed))
        || codes.len() > 2
    {
        // A word that is not known is then reported at its own line.
        return Ok(counts.into_keys().filter_map(|cell| Some((cell, meaning(cell)?))).collect());
    }
    let Some(failed) = failed else {
        let mut choices: Vec<_> = codes
            .iter()
            .map(|(code, count)| (code.clone(), format!("{code} means failed ({count} of the lines)")))
            .collect();
        if choices.len() == 1 {
            choices.push(("none".into(), "no unit failed".into()));
        }
        return Err(ask("failed", format!("In the column {}, which value marks a failure?", quote(column)), choices));
    };
    if codes.len() == 2 && !codes.contains_key(&failed) {
        let message = format!(
            "No state is {}. Set `failed` to one of {}.",
            quote(&failed),
            list(codes.keys().map(String::as_str))
        );
        return Err(Error::new("unknown-value", "failed", message));
    }
    preview.notes.push(format!("A state of {failed} is read as failed, and any other as suspended."));
    Ok(counts
        .into_keys()
        .map(|cell| (cell, if key(cell) == failed { State::Failed } else { State::Suspended }))
        .collect())
}
