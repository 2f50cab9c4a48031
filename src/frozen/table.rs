//! A table with no doubts and no structure.

use super::convert::{moved, pointing_to};
use super::data::{Component, frozen_components};
use crate::current;
use crate::error::{Error, Result};
use crate::import::{Content, NamedRepair, Setting, Skipped};
use crate::json::{from_json, to_json};
use crate::life::Row;
use crate::record::{record, word};
use macro_rules_attribute::apply;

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

impl From<&TableOptions> for current::TableOptions {
    fn from(options: &TableOptions) -> Self {
        moved! {
            options.clone(), TableOptions {
                sheet, failed, decimal, encoding, header, content, time, state, count, from, to, component, trials,
                failures, successes, suspensions, repair,
            } => Self { quoted: Some(Setting::Text("none".into())), ..Self::default() }
        }
    }
}

/// Reads a table. Its doubts are among `preview.notes`; [`current::read_table`] gives them apart, and can settle them.
///
/// ```
/// let table = relbound::read_table(b"Hours;State\n310,5;F\n900;S\n", &Default::default())?;
/// assert_eq!(table.rows.unwrap()[0].time, 310.5);
/// assert_eq!((table.preview.failures, table.preview.suspensions), (1.0, 1.0));
/// # Ok::<(), relbound::Error>(())
/// ```
pub fn read_table(bytes: &[u8], options: &TableOptions) -> Result<Table> {
    let unanswerable = |error: Error| {
        let option = error.question.as_ref().map(|question| format!("{{\"{}\":null}}", question.option));
        let is_new = option.is_some_and(|option| from_json::<TableOptions>(&option).is_err());
        if is_new { pointing_to("read_table", error) } else { error }
    };
    let current::Table {
        rows,
        data,
        components,
        tests: _,
        times,
        repairs,
        system,
        unit,
        is_in_other_unit: _,
        doubts,
        caveats,
        preview,
    } = current::read_table(bytes, &options.into()).map_err(unanswerable)?;
    if system.is_some() {
        let message =
            "The table's quantities or failure modes make a structure, and `relbound::Table` cannot hold one.";
        return Err(pointing_to("read_table", Error::new("newer-version", "system", message)));
    }
    if data.is_some() {
        let message = "The table holds a kind of evidence that `relbound::Table` cannot.";
        return Err(pointing_to("read_table", Error::new("newer-version", "data", message)));
    }
    let current::Preview {
        content,
        sheet,
        sheets,
        columns,
        lines,
        records,
        failures,
        suspensions,
        skipped,
        skipped_count,
        mut notes,
    } = preview;
    let column = |column: current::PreviewColumn| {
        let word = column.role.and_then(|role| to_json(&role).ok());
        let role = word.as_deref().and_then(|word| from_json(word).ok());
        notes.extend(word.filter(|_| role.is_none()).map(|word| format!("\"{}\" is read as {word}.", column.name)));
        PreviewColumn { name: column.name, role }
    };
    let columns = columns.into_iter().map(column).collect();
    notes.extend(unit.map(|unit| format!("Times are in {unit}.")));
    notes.extend(caveats.into_iter().chain(doubts.into_iter().map(|doubt| doubt.message)));
    let preview = Preview {
        content,
        sheet,
        sheets,
        columns,
        lines,
        records,
        failures,
        suspensions,
        skipped,
        skipped_count,
        notes,
    };
    let components = components.map(|components| frozen_components(components, "read_table")).transpose()?;
    Ok(Table { rows, components, times, repairs, preview })
}
