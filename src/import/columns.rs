//! Finds the header and the data under it, and what each column holds.

use super::numbers::{is_blank, is_number};
use super::sheet::{Sheet, too_many_rows};
use super::{Preview, PreviewColumn, Setting, TableOptions, ask, states};
use crate::error::{Error, Result, list, quote};
use crate::limits;
use crate::record::word;
use macro_rules_attribute::apply;

/// What a column holds. The first eleven are also the names of options.
#[apply(word)]
pub enum Role {
    #[default]
    Time,
    State,
    Count,
    From,
    To,
    Component,
    Trials,
    Failures,
    Successes,
    Suspensions,
    Repair,
    Mean,
    Sd,
    Reliability,
    Rate,
}

/// A header takes the first role with a word, or pair of words, that it holds.
const WORDS: [(Role, &[&str]); 17] = [
    (Role::Sd, &["sd", "stdev", "std", "deviation"]),
    (Role::Mean, &["mean", "average", "mttr"]),
    (Role::Rate, &["rate", "lambda"]),
    (Role::Reliability, &["reliability"]),
    (
        Role::State,
        &[
            "state",
            "status",
            "indicator",
            "censoring",
            "censor",
            "cens",
            "flag",
            "event",
            "outcome",
            "result",
            "f s",
            "f c",
            "f or",
            "or s",
        ],
    ),
    (Role::From, &["lower", "start", "from", "left", "begin", "inspected", "last good", "lo"]),
    (Role::To, &["upper", "right", "hi"]),
    (Role::Repair, &["repair", "repairs", "ttr", "downtime", "restore"]),
    (Role::Trials, &["trials", "trial", "tests", "tested", "demands", "attempts", "shots", "sample size"]),
    (Role::Successes, &["successes", "success", "passes", "passed", "pass"]),
    (Role::Suspensions, &["suspensions", "suspension", "suspended", "censored", "survivors", "survived", "unfailed"]),
    (Role::Failures, &["failures", "failure", "failed", "fails", "fail"]),
    (
        Role::Count,
        &["count", "counts", "quantity", "qty", "frequency", "freq", "number of", "number in", "no of", "weights"],
    ),
    (Role::To, &["end", "stop", "until"]),
    (
        Role::Time,
        &[
            "time",
            "times",
            "hours",
            "hour",
            "hrs",
            "days",
            "weeks",
            "months",
            "years",
            "minutes",
            "seconds",
            "cycles",
            "kilocycles",
            "miles",
            "km",
            "kilometers",
            "kilometres",
            "distance",
            "age",
            "life",
            "lives",
            "lifetime",
            "duration",
            "ttf",
            "survival",
            "exposure",
            "revolutions",
            "zeit",
            "stunden",
            "temps",
            "heures",
        ],
    ),
    (
        Role::Component,
        &["component", "components", "name", "part", "item", "subsystem", "equipment", "assembly", "lru"],
    ),
    (Role::State, &["type", "code"]),
];
/// Words that name a role only when they are the whole header.
const WHOLE: [(Role, &[&str]); 3] =
    [(Role::Time, &["t", "h", "x"]), (Role::To, &["to"]), (Role::Count, &["n", "number", "units", "num"])];

/// A header's words in lower case, each between spaces. "failureTime" is two words.
fn words(header: &str) -> String {
    let (mut words, mut previous) = (String::from(" "), ' ');
    for letter in header.chars().take(200).chain([' ']) {
        if (!letter.is_alphabetic() || (letter.is_uppercase() && previous.is_lowercase())) && !words.ends_with(' ') {
            words.push(' ');
        }
        words.extend(letter.to_lowercase().filter(|_| letter.is_alphabetic()));
        previous = letter;
    }
    words
}

pub fn mentions(header: &str, role: Role) -> bool {
    let words = words(header);
    WORDS
        .iter()
        .filter(|entry| entry.0 == role)
        .flat_map(|entry| entry.1)
        .any(|word| words.contains(&format!(" {word} ")))
}

fn role_of(header: &str) -> Option<Role> {
    // Mixed case is tried both as two words and as one.
    [words(header), words(&header.to_lowercase())].iter().find_map(|words| {
        let bare = self::words(&header.split(['(', '[']).next().unwrap_or_default().to_lowercase());
        let whole = WHOLE.iter().find(|(_, names)| names.contains(&bare.trim()));
        whole
            .or_else(|| WORDS.iter().find(|(_, list)| list.iter().any(|word| words.contains(&format!(" {word} ")))))
            .map(|entry| entry.0)
    })
}

/// Whether these cells look like the names of at least two columns.
pub fn names_columns<'a>(cells: impl Iterator<Item = &'a str>) -> bool {
    let cells: Vec<&str> = cells.take(limits::COLUMNS).map(|cell| cell.trim().trim_matches('"')).collect();
    let is_name = |cell: &&&str| cell.len() < 45 && cell.split_whitespace().count() <= 5 && role_of(cell).is_some();
    !cells.iter().any(|cell| is_number(cell)) && cells.iter().filter(is_name).count() >= 2
}

pub struct Columns {
    pub names: Vec<String>,
    pub roles: Vec<Option<Role>>,
    pub has_header: bool,
    /// The rows of the sheet that hold data.
    pub data: Vec<u32>,
}

fn has_number(sheet: &Sheet, row: usize) -> bool {
    sheet.row(row).any(is_number)
}

fn is_rule(sheet: &Sheet, row: usize) -> bool {
    sheet.row(row).all(|cell| cell.chars().all(|letter| "-=_+|:*# ".contains(letter)))
}

/// The header's row, if there is one, and the first row of data.
fn locate(sheet: &Sheet, options: &TableOptions) -> Result<(Option<usize>, usize)> {
    if let Some(line) = options.header {
        let line = crate::check::count(line, "header", 0.0)? as usize;
        let row = (0..sheet.len()).find(|&row| sheet.line(row) == line);
        let missing = || {
            Error::new(
                "out-of-range",
                "header",
                format!("Line {line} is empty. Give the line that holds the column names."),
            )
        };
        return if line == 0 { Ok((None, 0)) } else { row.map(|row| (Some(row), row + 1)).ok_or_else(missing) };
    }
    let head = 0..sheet.len().min(1_000);
    let is_value = |cell: &str| is_number(cell) || is_blank(cell) || states::meaning(cell).is_some();
    let is_plain_data = |row: usize| has_number(sheet, row) && sheet.row(row).all(is_value);
    let before_data = head.clone().take_while(|&row| !is_plain_data(row));
    let is_followed_by_data = |&row: &usize| {
        (row + 1..sheet.len()).find(|&next| !is_rule(sheet, next)).is_some_and(|next| has_number(sheet, next))
    };
    let named: Vec<usize> = before_data.filter(|&row| names_columns(sheet.row(row))).collect();
    if let Some(row) = named.iter().copied().find(is_followed_by_data).or(named.last().copied()) {
        return Ok((Some(row), row + 1));
    }
    // With no known names, the data starts at the first row that has its numbers where the last rows have theirs.
    let typical = head.clone().rev().filter(|&row| has_number(sheet, row)).nth(usize::from(sheet.len() > 4));
    let typical = typical.or_else(|| head.clone().find(|&row| has_number(sheet, row)));
    let typical = typical.ok_or_else(|| {
        Error::new(
            "no-data",
            "",
            "No numbers were found. The table needs a column of times, or of trials and failures.",
        )
    })?;
    let is_like = |row: usize| {
        sheet.width(row) == sheet.width(typical)
            && sheet.row(row).zip(sheet.row(typical)).all(|(own, other)| is_number(own) == is_number(other))
    };
    let first = head.clone().find(|&row| is_plain_data(row) || is_like(row)).unwrap_or(typical);
    let above = (0..first).rev().find(|&row| !is_rule(sheet, row));
    let fits = |&row: &usize| {
        !has_number(sheet, row)
            && (0..sheet.width(first)).all(|column| {
                sheet.cell(first, column).is_empty()
                    || !sheet.cell(row, column).is_empty()
                    || column == 0 && sheet.width(row) > 1
            })
    };
    Ok((above.filter(fits), first))
}

impl Columns {
    pub fn find(sheet: &Sheet, options: &TableOptions, preview: &mut Preview) -> Result<Self> {
        let (header, first) = locate(sheet, options)?;
        (0..first)
            .filter(|&row| Some(row) != header && !is_rule(sheet, row))
            .for_each(|row| preview.skip(sheet, row, "above the table"));
        let end = (first..sheet.len()).rev().find(|&row| has_number(sheet, row)).map_or(first, |row| row + 1);
        let mut data = Vec::with_capacity(sheet.len() - first);
        for row in first..sheet.len() {
            let is_note = sheet.width(row) == 1
                && sheet.cell(row, 0).contains(' ')
                && !sheet.cell(row, 0).starts_with(|first: char| first.is_ascii_digit());
            let is_total = ["total", "totals", "sum"]
                .iter()
                .any(|word| sheet.cell(row, 0).trim_end_matches(':').eq_ignore_ascii_case(word));
            match () {
                () if header.is_some_and(|header| sheet.row(header).eq(sheet.row(row))) => {
                    preview.skip(sheet, row, "repeats the header")
                }
                () if sheet.cell(row, 0).starts_with("# ") || (row >= end && is_note) => {
                    preview.skip(sheet, row, "a note")
                }
                () if is_total && row + 1 >= end => preview.skip(sheet, row, "a total"),
                () if is_rule(sheet, row) && sheet.row(row).any(|cell| cell.len() > 2) => {}
                () => data.push(row as u32),
            }
        }
        if data.len() > limits::ROWS {
            return Err(too_many_rows());
        } else if data.is_empty() {
            return Err(Error::new("no-data", "", "There is a header, but no data under it. Add the rows."));
        }
        let width = data
            .iter()
            .map(|&row| sheet.width(row as usize))
            .chain(header.map(|row| sheet.width(row)))
            .max()
            .unwrap_or(0);
        let name = |column: usize| {
            header
                .map(|row| sheet.cell(row, column))
                .filter(|name| !name.is_empty())
                .map_or(format!("Column {}", column + 1), String::from)
        };
        let mut columns = Self {
            names: (0..width).map(name).collect(),
            roles: vec![None; width],
            has_header: header.is_some(),
            data,
        };
        columns.check_width(sheet, header)?;
        columns.name_roles(sheet, options)?;
        Ok(columns)
    }

    /// An unquoted 1,234 in a comma-separated file shifts the rest of its row, which must not pass for data.
    fn check_width(&self, sheet: &Sheet, header: Option<usize>) -> Result<()> {
        let Some(width) = header.filter(|_| sheet.delimiter == Some(b',')).map(|row| sheet.width(row)) else {
            return Ok(());
        };
        let message = "there are more cells than the header has names. Put quotes round any number with a comma in it, or name the extra column.";
        let long = self.data.iter().map(|&row| row as usize).find(|&row| sheet.width(row) > width);
        long.map_or(Ok(()), |row| Err(sheet.error("syntax", row, width, message)))
    }

    pub fn cells<'a>(&'a self, sheet: &'a Sheet, column: usize) -> impl Iterator<Item = &'a str> + Clone {
        self.data.iter().map(move |&row| sheet.cell(row as usize, column))
    }

    /// The first few thousand filled cells, which say what kind of column it is.
    pub fn filled<'a>(&'a self, sheet: &'a Sheet, column: usize) -> impl Iterator<Item = &'a str> + Clone {
        self.cells(sheet, column).filter(|cell| !is_blank(cell)).take(3_000)
    }

    pub fn is_mostly(&self, sheet: &Sheet, column: usize, is_such: impl Fn(&str) -> bool) -> bool {
        let (such, all) =
            self.filled(sheet, column).fold((0, 0), |(such, all), cell| (such + usize::from(is_such(cell)), all + 1));
        2 * such > all
    }

    /// Whether a column holds only the codes that tools use for a state.
    pub fn holds_codes(&self, sheet: &Sheet, column: usize, codes: &[&str]) -> bool {
        self.filled(sheet, column)
            .all(|cell| codes.iter().any(|code| cell.trim_end_matches(".0").eq_ignore_ascii_case(code)))
    }

    fn name_roles(&mut self, sheet: &Sheet, options: &TableOptions) -> Result<()> {
        for column in 0..self.names.len() {
            let is_words = self.is_mostly(sheet, column, |cell| states::meaning(cell).is_some());
            let (is_numeric, is_empty) =
                (self.is_mostly(sheet, column, is_number), self.filled(sheet, column).next().is_none());
            let is_vague = ["type", "code"].iter().any(|word| self.names[column].to_lowercase().contains(word))
                && !self.names[column].to_lowercase().contains("cens");
            self.roles[column] = match role_of(&self.names[column]).filter(|_| self.has_header) {
                Some(Role::Component) => Some(Role::Component),
                _ if is_words => Some(Role::State),
                Some(Role::State) => {
                    (!is_vague || self.holds_codes(sheet, column, &["0", "1", "2"])).then_some(Role::State)
                }
                Some(Role::Failures | Role::Suspensions) if !is_numeric && !is_empty => self
                    .holds_codes(sheet, column, &["true", "false", "yes", "no", "y", "n", "x"])
                    .then_some(Role::State),
                // One bad cell must not hide its column, or the error would not point at it.
                role => role.filter(|_| is_empty || self.filled(sheet, column).any(is_number)),
            };
        }
        for (role, setting) in settings(options) {
            let Some(wanted) = setting.as_ref().map(Setting::text) else { continue };
            self.roles.iter_mut().filter(|own| **own == Some(role)).for_each(|own| *own = None);
            let numbered = wanted
                .parse::<usize>()
                .ok()
                .and_then(|number| number.checked_sub(1))
                .filter(|&column| column < self.names.len());
            match self.names.iter().position(|name| name.to_lowercase() == wanted.to_lowercase()).or(numbered) {
                Some(column) => self.roles[column] = Some(role),
                None if wanted == "none" => {}
                None => {
                    let message = format!(
                        "There is no column {}. Use one of {}, or a column's number.",
                        quote(&wanted),
                        list(self.names.iter().map(String::as_str))
                    );
                    return Err(Error::new("unknown-name", option_name(role), message));
                }
            }
        }
        Ok(())
    }

    /// The one column with this role. It asks if there are several.
    pub fn with(&self, role: Role) -> Result<Option<usize>> {
        match (0..self.roles.len()).filter(|&column| self.roles[column] == Some(role)).collect::<Vec<_>>()[..] {
            [] => Ok(None),
            [only] => Ok(Some(only)),
            ref several => Err(self.which(role, several, None)),
        }
    }

    pub fn has(&self, role: Role) -> bool {
        self.roles.contains(&Some(role))
    }

    /// Asks which of these columns has the role. `none` labels the answer that none has.
    pub fn which(&self, role: Role, columns: &[usize], none: Option<&str>) -> Error {
        let value = |column: usize| {
            let is_unique = self.has_header
                && self.names.iter().filter(|name| name.to_lowercase() == self.names[column].to_lowercase()).count()
                    == 1;
            if is_unique { self.names[column].clone() } else { (column + 1).to_string() }
        };
        let choices = columns
            .iter()
            .map(|&column| (value(column), self.names[column].clone()))
            .chain(none.map(|label| ("none".into(), label.into())));
        ask(&option_name(role), format!("Which column holds the {}?", option_name(role)), choices.collect())
    }

    pub fn preview(&self, used: &[Role]) -> Vec<PreviewColumn> {
        self.names
            .iter()
            .zip(&self.roles)
            .map(|(name, role)| PreviewColumn { name: name.clone(), role: role.filter(|role| used.contains(role)) })
            .collect()
    }
}

fn option_name(role: Role) -> String {
    format!("{role:?}").to_lowercase()
}

pub fn settings(options: &TableOptions) -> [(Role, &Option<Setting>); 11] {
    [
        (Role::Time, &options.time),
        (Role::State, &options.state),
        (Role::Count, &options.count),
        (Role::From, &options.from),
        (Role::To, &options.to),
        (Role::Component, &options.component),
        (Role::Trials, &options.trials),
        (Role::Failures, &options.failures),
        (Role::Successes, &options.successes),
        (Role::Suspensions, &options.suspensions),
        (Role::Repair, &options.repair),
    ]
}
