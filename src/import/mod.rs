//! Reads tables as people save them, and Open-PSA fault trees. Where a file has two readings, it asks.

mod columns;
mod encoding;
mod layouts;
mod numbers;
mod open_psa;
mod sheet;
mod states;
mod text;
mod workbook;

pub use columns::Role;
pub use encoding::decode;
pub use open_psa::read_open_psa;

use crate::error::{Choice, Error, Question, Result};
use crate::evidence::life::{Row, State};
use crate::limits;
use crate::record::{record, word};
use crate::study::{Component, Data};
use columns::Columns;
use macro_rules_attribute::apply;
use sheet::Sheet;

/// Lines shown in a preview, and skipped lines listed.
const SHOWN: usize = 8;
const LISTED: usize = 50;

/// Each column option takes a header's text, a number counted from 1, or "none".
#[apply(record)]
pub struct TableOptions {
    /// A workbook's sheet, by name.
    pub sheet: Option<Setting>,
    /// The state that means a failure, such as "1".
    pub failed: Option<Setting>,
    /// The decimal mark: "." or ",".
    pub decimal: Option<String>,
    /// The code page of a file that is not Unicode, such as "windows-1250".
    pub encoding: Option<String>,
    /// The line that holds the column names, counted from 1; 0 for none.
    pub header: Option<f64>,
    /// What a table holds, where its header does not say.
    pub content: Option<Content>,
    pub time: Option<Setting>,
    pub state: Option<Setting>,
    pub count: Option<Setting>,
    pub from: Option<Setting>,
    pub to: Option<Setting>,
    pub component: Option<Setting>,
    pub trials: Option<Setting>,
    /// A count of failures, or a column of failure times.
    pub failures: Option<Setting>,
    pub successes: Option<Setting>,
    pub suspensions: Option<Setting>,
    pub repair: Option<Setting>,
}

/// Text, or a number that stands for its own digits.
#[derive(Clone, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
#[cfg_attr(feature = "schema", derive(ts_rs::TS, schemars::JsonSchema))]
#[serde(untagged)]
pub enum Setting {
    Number(f64),
    Text(String),
}

impl Setting {
    fn text(&self) -> String {
        match self {
            Self::Number(number) => number.to_string(),
            Self::Text(text) => text.trim().into(),
        }
    }
}

#[apply(word)]
pub enum Content {
    /// Lives, of one component or of several.
    #[default]
    Life,
    /// One component a row.
    Components,
    /// Repair times.
    Repair,
}

/// What a table held: one of `rows`, `components`, `times` and `repairs`.
#[apply(record)]
pub struct Table {
    /// One component's life data.
    pub rows: Option<Vec<Row>>,
    pub components: Option<Vec<Component>>,
    /// One component's repair times.
    pub times: Option<Vec<f64>>,
    pub repairs: Option<Vec<NamedRepair>>,
    pub preview: Preview,
}

#[apply(record)]
pub struct NamedRepair {
    pub name: String,
    pub repair: crate::evidence::repair::RepairData,
}

/// How the table was read, to be checked before anything is replaced.
#[apply(record)]
pub struct Preview {
    pub content: Content,
    pub sheet: Option<String>,
    pub sheets: Vec<String>,
    pub columns: Vec<PreviewColumn>,
    /// The first lines of data.
    pub lines: Vec<Vec<String>>,
    /// Lines of data read.
    pub records: usize,
    pub failures: f64,
    pub suspensions: f64,
    /// Lines that held something and were not read as data. Only the first fifty are listed.
    pub skipped: Vec<Skipped>,
    pub skipped_count: usize,
    /// Readings that the file did not spell out.
    pub notes: Vec<String>,
}

#[apply(record)]
pub struct PreviewColumn {
    pub name: String,
    /// Absent for a column that was not used.
    pub role: Option<Role>,
}

#[apply(record)]
pub struct Skipped {
    pub line: usize,
    pub text: String,
    pub reason: String,
}

impl Preview {
    fn skip(&mut self, sheet: &Sheet, row: usize, reason: &str) {
        self.skipped_count += 1;
        if self.skipped.len() < LISTED {
            let text = sheet.row(row).collect::<Vec<_>>().join(" ").trim().chars().take(100).collect();
            self.skipped.push(Skipped { line: sheet.line(row), text, reason: reason.into() });
        }
    }
}

/// An error that setting `option` to one of `choices`, each a value and a label, would settle.
fn ask(option: &str, prompt: String, choices: Vec<(String, String)>) -> Error {
    let values: Vec<String> = choices.iter().take(12).map(|(value, label)| format!("\"{value}\" ({label})")).collect();
    let message = format!("{prompt} Set the option `{option}` to {}.", values.join(" or "));
    let choices = choices.into_iter().map(|(value, label)| Choice { value, label }).collect();
    Error {
        question: Some(Box::new(Question { option: option.into(), prompt, choices })),
        ..Error::new("ambiguous", option, message)
    }
}

pub fn check_size(bytes: usize) -> Result<()> {
    if bytes > limits::FILE_BYTES {
        return Err(Error::new(
            "limit",
            "",
            "The file is larger than 50 MB, or grows past that when unzipped. Save only the data needed.",
        ));
    }
    Ok(())
}

/// Reads CSV, TSV, space-aligned text or an xlsx workbook.
///
/// ```
/// let table = relbound::read_table(b"Hours;State\n310,5;F\n900;S\n", &Default::default())?;
/// assert_eq!(table.rows.unwrap()[0].time, 310.5);
/// assert_eq!((table.preview.failures, table.preview.suspensions), (1.0, 1.0));
/// # Ok::<(), relbound::Error>(())
/// ```
pub fn read_table(bytes: &[u8], options: &TableOptions) -> Result<Table> {
    check_size(bytes.len())?;
    let mut preview = Preview::default();
    let sheet = if bytes.starts_with(b"PK\x03\x04") {
        workbook::read(bytes, options, &mut preview)?
    } else {
        text::read(bytes, options, &mut preview)?
    };
    let columns = Columns::find(&sheet, options, &mut preview)?;
    preview.lines = columns
        .data
        .iter()
        .take(SHOWN)
        .map(|&row| sheet.row(row as usize).map(|cell| numbers::shown(cell).chars().take(60).collect()).collect())
        .collect();
    preview.records = columns.data.len();
    let mut table = layouts::read(&sheet, columns, options, preview)?;
    let mut tally = |rows: &[Row]| {
        for row in rows {
            *(if row.state == State::Suspended {
                &mut table.preview.suspensions
            } else {
                &mut table.preview.failures
            }) += row.count.unwrap_or(1.0);
        }
    };
    tally(table.rows.as_deref().unwrap_or_default());
    let mut counted = 0.0;
    for component in table.components.iter().flatten() {
        match &component.data {
            Data::Life { rows, .. } => tally(rows),
            Data::PassFail { failures, .. } | Data::Exposure { failures, .. } => counted += failures,
            Data::Known { .. } => {}
        }
    }
    table.preview.failures += counted;
    Ok(table)
}
