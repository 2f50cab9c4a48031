//! The words that people use for the state of a unit.

use super::numbers::{self, Mark};
use crate::life::State;

/// The key of an empty cell.
pub const BLANK: &str = "blank";
const LONGEST: usize = 80;
/// Phrases are looked for this far into a remark.
const REMARK_LETTERS: usize = 1_000;

/// Lower case, without spaces or punctuation; a number as its plainest digits; a sign such as + as it stands.
/// "F?" and "F*" keep their marks, which say that they are not a plain "F".
pub fn key(cell: &str) -> String {
    let letters = || cell.chars().take(LONGEST).filter(|letter| letter.is_alphanumeric()).flat_map(char::to_lowercase);
    let mark = cell.chars().next_back().filter(|last| ['?', '*'].contains(last));
    match numbers::parse(&cell.replace(',', "."), Mark::Point) {
        Some(number) => number.to_string(),
        None if letters().next().is_some() => letters().chain(mark).collect(),
        None if cell.is_empty() => BLANK.into(),
        None => cell.chars().take(LONGEST).map(|sign| if ",=".contains(sign) { '_' } else { sign }).collect(),
    }
}

/// Whether the word says that a trial was passed.
pub fn is_pass(cell: &str) -> bool {
    matches!(&*key(cell), "p" | "pass" | "passed" | "success" | "successful" | "go" | "good" | "bestanden")
}

/// Whether the word can mean the opposite, as "complete" does beside "failed", and "removed" beside "running".
pub fn is_two_faced(cell: &str) -> bool {
    matches!(&*key(cell), "complete" | "removed" | "c" | "r")
}

pub fn meaning(cell: &str) -> Option<State> {
    if cell.len() > LONGEST {
        return None;
    }
    let key = key(cell);
    match &*key {
        "f" | "fail" | "fails" | "failed" | "failure" | "failures" | "exact" | "event" | "dead" | "died" | "death"
        | "complete" | "uncensored" | "notcensored" | "broken" | "broke" | "nogo" | "ausfall" | "ausgefallen"
        | "defekt" | "défaillance" | "panne" | "fallo" | "falla" | "отказ" | "失效" | "故障" => {
            Some(State::Failed)
        }
        "s" | "c" | "r" | "rc" | "sus" | "susp" | "suspend" | "suspended" | "suspension" | "suspensions" | "cens"
        | "censor" | "censored" | "right" | "rightcensored" | "survive" | "survived" | "survivor" | "surviving"
        | "alive" | "active" | "running" | "working" | "operating" | "operational" | "inservice" | "inuse"
        | "intact" | "ok" | "unfailed" | "unbroken" | "notfailed" | "nonfailed" | "nonfailure" | "nofail"
        | "nofailure" | "didnotfail" | "runout" | "removed" | "withdrawn" | "endoftest" | "testended"
        | "teststopped" | "zensiert" | "intakt" | "suspendiert" | "censuré" | "censurado" | "删失" | "截尾"
        | "打ち切り" => Some(State::Suspended),
        "l" | "lc" | "left" | "leftcensored" | "failedbefore" | "before" => Some(State::FailedBefore),
        "i" | "ic" | "interval" | "intervalcensored" | "failedbetween" | "between" => Some(State::FailedBetween),
        _ if is_pass(cell) => Some(State::Suspended),
        _ => match key.strip_prefix("still") {
            Some("running" | "working" | "operating" | "inservice" | "inuse" | "ontest" | "alive" | "ok" | "good") => {
                Some(State::Suspended)
            }
            _ => None,
        },
    }
}

/// Also takes a state with a remark after it, such as "Failed - seal" or "Suspended (power cut)".
pub fn phrase_meaning(cell: &str) -> Option<State> {
    meaning(cell).or_else(|| {
        let (state, remark) = cell.split_once([':', '(', ',', '–']).or_else(|| cell.split_once(" - "))?;
        meaning(state).filter(|&meaning| state.len() > 3 && (meaning == State::Suspended || !mentions_survival(remark)))
    })
}

/// Whether free text speaks of units that did not fail.
pub fn mentions_survival(text: &str) -> bool {
    const PHRASES: &str = "censor|suspen|surviv|unfailed|not fail|no fail|never fail|without fail|n't fail|still |\
        remain|run out|runout|run-out|end of test|test ended|test stopped|terminated|preventive|preventative|scheduled|\
        withdrawn|removed|retired|in service|no fault|no defect";
    let text: String =
        text.chars().take(REMARK_LETTERS).flat_map(char::to_lowercase).collect::<String>().replace("uncensor", "");
    PHRASES.split('|').any(|phrase| text.contains(phrase))
}

/// Whether free text says that its row should not count.
pub fn mentions_exclusion(text: &str) -> bool {
    const PHRASES: &str = "invalid|not valid|exclude|outlier|discard|disregard|do not use|not relevant|non-relevant|\
        nonrelevant|non relevant|not chargeable|non-chargeable|duplicate|operator error|test error";
    let text: String = text.chars().take(REMARK_LETTERS).flat_map(char::to_lowercase).collect();
    PHRASES.split('|').any(|phrase| text.contains(phrase))
}
