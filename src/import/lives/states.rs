//! What each word or code in a state column, or a column of failure modes, means.

use crate::error::{Error, Question, Result, list, quote};
use crate::import::cells::heading::Topic;
use crate::import::cells::measure::is_value;
use crate::import::cells::numbers::{UNCALCULATED, is_blank, is_number};
use crate::import::cells::states::{BLANK, is_two_faced, key, meaning, mentions_survival, phrase_meaning};
use crate::import::columns::Column;
use crate::import::fit::MOST_STATES;
use crate::import::options::{Role, TableOptions, one_of, unknown_value};
use crate::import::question::{ask, counted, question};
use crate::import::reader::Reader;
use crate::import::table::Table;
use crate::import::values::is_tick;
use crate::life::State;
use rustc_hash::FxHashMap;
use std::collections::HashMap;

const MEANINGS: [(&str, State); 4] = [
    ("failed", State::Failed),
    ("suspended", State::Suspended),
    ("failed-before", State::FailedBefore),
    ("failed-between", State::FailedBetween),
];
const LABELS: [&str; 4] = [
    "Failed at that time",
    "Suspended (right-censored)",
    "Failed before that time (left-censored)",
    "Failed within the interval",
];
/// Past this many different cells, each is looked up afresh.
const MOST_SPELLINGS: usize = 1_000;

/// The meanings in the option `states`.
pub struct Given<'a> {
    option: Option<&'a str>,
    meanings: HashMap<String, State>,
}

impl<'a> Given<'a> {
    pub fn new(options: &'a TableOptions) -> Result<Self> {
        let (option, mut meanings) = (options.states.as_deref(), HashMap::new());
        for pair in option.into_iter().flat_map(|pairs| pairs.split(',')) {
            let malformed = || unknown_value("states", pair, "pairs such as \"1=failed, 0=suspended\"");
            let (code, state) = pair.rsplit_once('=').ok_or_else(malformed)?;
            meanings.extend(one_of("states", Some(state.trim()), &MEANINGS)?.map(|state| (key(code.trim()), state)));
        }
        Ok(Self { option, meanings })
    }

    pub fn get(&self, key: &str) -> Option<State> {
        self.meanings.get(key).copied()
    }

    /// The option's value with one more meaning, so that an answer keeps those before it.
    fn and(&self, key: &str, word: &str) -> String {
        self.option.map_or(String::new(), |earlier| format!("{earlier}, ")) + key + "=" + word
    }

    /// Offers the first `count` of the meanings.
    pub fn question(&self, key: &str, prompt: String, count: usize) -> Question {
        question(
            "states",
            prompt,
            MEANINGS.iter().zip(LABELS).take(count).map(|((word, _), label)| (self.and(key, word), label)),
        )
    }
}

/// The cells that differ only in case or punctuation.
struct Code<'a> {
    key: String,
    spellings: Vec<&'a str>,
    first_row: usize,
    lines: usize,
    state: Option<State>,
}

impl Code<'_> {
    fn text(&self) -> String {
        if self.key == BLANK { "an empty cell".into() } else { quote(self.spellings[0]) }
    }
}

fn codes<'a>(reader: &Reader<'a>, column: &Column) -> Vec<Code<'a>> {
    let (mut codes, mut by_spelling, mut by_key) = (Vec::<Code>::new(), FxHashMap::default(), HashMap::new());
    for (row, cell) in reader.columns.rows().map(|row| (row, reader.text(row, column))) {
        let place = match by_spelling.get(cell) {
            Some(&place) => place,
            None if by_spelling.len() == MOST_SPELLINGS => continue,
            // A line with no time is an error of its own, or lies under the shorter of two samples side by side.
            None if reader.column(Role::Time).is_some_and(|time| !is_value(reader.text(row, time))) => continue,
            None => {
                let place = *by_key.entry(key(cell)).or_insert(codes.len());
                codes.extend((place == codes.len()).then(|| Code {
                    key: key(cell),
                    spellings: Vec::new(),
                    first_row: row,
                    lines: 0,
                    state: None,
                }));
                codes[place].spellings.push(cell);
                *by_spelling.entry(cell).or_insert(place)
            }
        };
        codes[place].lines += 1;
    }
    codes
}

pub struct States<'a> {
    column: &'a Column<'a>,
    by_spelling: FxHashMap<&'a str, State>,
    is_modes: bool,
}

impl<'a> States<'a> {
    /// `None` if no column gives a state.
    pub fn new(reader: &Reader<'a>, table: &mut Table) -> Result<Option<Self>> {
        let Some(column) = reader.column(Role::State).or(reader.column(Role::Mode)) else { return Ok(None) };
        let (given, mut codes) = (Given::new(reader.options)?, codes(reader, column));
        if let Some(formula) = codes.iter().find(|code| code.spellings[0] == UNCALCULATED) {
            return Err(reader.bad_cell("unknown-state", formula.first_row, column, ""));
        }
        let is_modes = !reader.has(Role::State);
        if is_modes {
            decode_modes(&mut codes, column, &given, table)
        } else {
            decode_states(&mut codes, reader, column, &given, table)?
        }
        let by_spelling =
            codes.iter().flat_map(|code| code.spellings.iter().filter_map(|&cell| Some((cell, code.state?)))).collect();
        Ok(Some(Self { column, by_spelling, is_modes }))
    }

    pub fn at(&self, reader: &Reader, row: usize) -> Result<State> {
        let cell = reader.text(row, self.column);
        let known = self
            .by_spelling
            .get(cell)
            .copied()
            .or_else(|| if self.is_modes { Some(mode_state(cell)) } else { phrase_meaning(cell) });
        known.ok_or_else(|| unknown_state(reader, row, self.column))
    }
}

fn unknown_state(reader: &Reader, row: usize, column: &Column) -> Error {
    let remedy = "Use words such as failed and suspended, or say what it means with `states`.";
    match reader.text(row, column) {
        "" => reader.error("unknown-state", row, column, &format!("the state is empty. {remedy}")),
        _ => reader.bad_cell("unknown-state", row, column, &format!("is not a known state. {remedy}")),
    }
}

/// A header does not tell what 1 means, because tools disagree even under the name "censor". So codes are asked about.
fn decode_states(codes: &mut [Code], reader: &Reader, column: &Column, given: &Given, table: &mut Table) -> Result<()> {
    let failed = reader.options.failed.as_ref().map(|failed| key(&failed.text()));
    let words: Vec<Option<State>> = codes.iter().map(|code| phrase_meaning(code.spellings[0])).collect();
    let is_one_sided = words.len() > 1 && words.iter().all(|word| *word == words[0]);
    let is_contradicted = codes
        .iter()
        .zip(&words)
        .any(|(code, word)| Some(&code.key) == failed.as_ref() && word.is_some_and(|word| word != State::Failed));
    for (code, word) in codes.iter_mut().zip(&words) {
        let word =
            word.filter(|_| !(is_contradicted && words.len() <= 2 || is_one_sided && is_two_faced(code.spellings[0])));
        code.state = given.get(&code.key).or((Some(&code.key) == failed.as_ref()).then_some(State::Failed)).or(word);
    }
    let is_word_or_blank = codes.iter().any(|code| code.key == BLANK) && words.iter().any(Option::is_some);
    let is_unsettled = |code: &&Code| code.state.is_none();
    if codes.iter().find(is_unsettled).is_none() {
        return Ok(());
    } else if codes.len() <= 2
        && given.option.is_none()
        && !is_word_or_blank
        && codes.iter().any(|code| code.key != BLANK)
    {
        let failed = failed.or_else(|| ticked_failure(codes, column)).ok_or_else(|| which_failed(codes, column))?;
        if codes.len() == 2 && codes.iter().all(|code| code.key != failed) {
            let message = format!(
                "No state is {}. Set `failed` to one of {}.",
                quote(&failed),
                list(codes.iter().map(|code| &*code.key))
            );
            return Err(Error::new("unknown-value", "failed", message));
        }
        codes
            .iter_mut()
            .for_each(|code| code.state = Some(if code.key == failed { State::Failed } else { State::Suspended }));
        table.note(format!("A state of {failed} is read as failed, and any other as suspended."));
        return Ok(());
    }
    let Some(code) = codes.iter().find(is_unsettled) else { return Ok(()) };
    let prompt =
        format!("In the column {}, what does {} mean ({})?", column.quoted(), code.text(), counted(code.lines, "line"));
    let (question, error) =
        (given.question(&code.key, prompt, MEANINGS.len()), unknown_state(reader, code.first_row, column));
    match codes.iter().filter(is_unsettled).count() {
        unsettled if unsettled > MOST_STATES => Err(error),
        _ if words.iter().any(Option::is_some) || code.key == BLANK => {
            Err(Error { question: Some(Box::new(question)), ..error })
        }
        _ => Err(ask(question)),
    }
}

/// A tick under "Failed?" has one meaning, unlike a 1.
fn ticked_failure(codes: &[Code], column: &Column) -> Option<String> {
    let tick =
        codes.iter().find(|code| is_tick(code.spellings[0])).filter(|_| codes.iter().any(|code| code.key == BLANK))?;
    match column.heading.topic {
        Some(Topic::Failures) => Some(tick.key.clone()),
        Some(Topic::Suspensions | Topic::Survivors) => Some(BLANK.into()),
        _ => None,
    }
}

fn which_failed(codes: &[Code], column: &Column) -> Error {
    let choice = |code: &Code| (code.key.clone(), format!("{} means failed ({} of the lines)", code.key, code.lines));
    let mut choices: Vec<_> =
        codes.iter().map(choice).chain((codes.len() == 1).then(|| ("none".into(), "no unit failed".into()))).collect();
    choices.sort();
    ask(question("failed", format!("In the column {}, which value marks a failure?", column.quoted()), choices))
}

fn mode_state(cell: &str) -> State {
    // A lone letter names a mode, as in A, B and C.
    let word = meaning(cell).filter(|&state| state == State::Suspended && (cell.len() > 1 || cell == "S"));
    if word.is_some() || is_blank(cell) || key(cell) == "0" || mentions_survival(cell) {
        State::Suspended
    } else {
        State::Failed
    }
}

/// Any mode is a failure. What stands for no mode is a guess, unless it is a word for a suspension.
fn decode_modes(codes: &mut [Code], column: &Column, given: &Given, table: &mut Table) {
    let has_letters = codes.iter().any(|code| code.key == "a" || code.key == "b");
    for code in codes.iter_mut() {
        let cell = code.spellings[0];
        let state = given.get(&code.key).unwrap_or(mode_state(cell));
        let is_plain = code.key == "none" || (meaning(cell) == Some(State::Suspended) && cell.len() > 1);
        let is_guess =
            (state == State::Suspended && !is_plain) || (code.key == "c" && !has_letters) || code.key == "end";
        if is_guess && given.get(&code.key).is_none() {
            let reading = if state == State::Suspended { "suspension" } else { "failure" };
            let message = format!(
                "Under {}, {} is read as a {reading} ({}).",
                column.quoted(),
                code.text(),
                counted(code.lines, "line")
            );
            table.doubt(
                "guessed-state",
                message,
                given.question(&code.key, format!("What does {} mean?", code.text()), 2),
            );
        }
        code.state = Some(state);
    }
    if given.option.is_none()
        && (1..=MOST_STATES).contains(&codes.len())
        && codes.iter().all(|code| is_number(&code.key) && code.state == Some(State::Failed))
    {
        let each =
            codes.iter().map(|code| (given.and(&code.key, "suspended"), format!("{} means no failure", code.key)));
        let choices = [(given.and(&codes[0].key, "failed"), "Every unit failed".into())].into_iter().chain(each);
        let message = format!("Every code under {} is read as a failure.", column.quoted());
        table.doubt("guessed-state", message, question("states", "Does one code mark a suspension?", choices));
    }
    table.note(format!("A unit with a mode under {} is read as failed.", column.quoted()));
}
