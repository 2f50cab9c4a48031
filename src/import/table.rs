//! What the table reader gives back.

use super::options::{Content, Role};
use super::sheet::Sheet;
use crate::error::Question;
use crate::evidence::Outcomes;
use crate::evidence::repair::RepairData;
use crate::kinds::Data;
use crate::life::Row;
use crate::record::record;
use crate::study::{BlockTest, Component};
use macro_rules_attribute::apply;

const MOST_SKIPPED_LISTED: usize = 50;

/// What a table held: one of `rows`, `data`, `components`, `tests`, `times` and `repairs`.
#[apply(record)]
#[non_exhaustive]
pub struct Table {
    /// One component's life data.
    pub rows: Option<Vec<Row>>,
    /// One component's evidence of another kind.
    pub data: Option<Data>,
    pub components: Option<Vec<Component>>,
    pub tests: Option<Vec<BlockTest>>,
    /// One component's repair times.
    pub times: Option<Vec<f64>>,
    pub repairs: Option<Vec<NamedRepair>>,
    /// The structure that the components' quantities or failure modes imply.
    pub system: Option<String>,
    /// The unit of every time and rate, where it is known.
    pub unit: Option<String>,
    /// Whether `unit` is not the option `studyUnit`.
    pub is_in_other_unit: Option<bool>,
    /// What was left out, pooled or guessed to give this reading. Settle each before relying on it.
    pub doubts: Vec<Doubt>,
    /// What the options had left out, pooled or assumed, for the study to keep.
    pub caveats: Vec<String>,
    pub preview: Preview,
}

#[apply(record)]
#[non_exhaustive]
pub struct Doubt {
    /// A stable word for programs, such as `pooled`.
    pub code: String,
    pub message: String,
    /// Any of its choices settles the doubt.
    pub question: Option<Question>,
}

#[apply(record)]
pub struct NamedRepair {
    pub name: String,
    pub repair: RepairData,
}

/// How the table was read, to be checked before anything is replaced.
#[apply(record)]
#[non_exhaustive]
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
#[non_exhaustive]
pub struct PreviewColumn {
    pub name: String,
    /// Absent for a column that was not used.
    pub role: Option<Role>,
    /// Why it was not used, such as "a label".
    pub reason: Option<String>,
}

#[apply(record)]
pub struct Skipped {
    pub line: usize,
    pub text: String,
    pub reason: String,
}

impl Table {
    /// An option is asked about once.
    pub(crate) fn doubt(&mut self, code: &str, message: String, question: Question) {
        if self.doubts.iter().flat_map(|doubt| &doubt.question).all(|asked| asked.option != question.option) {
            self.doubts.push(Doubt { code: code.into(), message, question: Some(question) });
        }
    }

    pub(crate) fn note(&mut self, note: impl Into<String>) {
        self.preview.notes.push(note.into());
    }

    pub(crate) fn skip(&mut self, sheet: &Sheet, row: usize, reason: &str) {
        self.preview.skipped_count += 1;
        if self.preview.skipped.len() < MOST_SKIPPED_LISTED {
            self.preview.skipped.push(Skipped {
                line: sheet.line(row),
                text: sheet.excerpt(row),
                reason: reason.into(),
            });
        }
    }

    /// Adds to the preview's counts.
    pub(crate) fn count_outcomes(&mut self) {
        let data = self.components.iter().flatten().map(|component| &component.data).chain(&self.data);
        let of_rows = Outcomes::of_rows(self.rows.as_deref().unwrap_or_default());
        let total: Outcomes = data.map(|data| data.of_kind().outcomes()).chain([of_rows]).sum();
        self.preview.failures += total.failures;
        self.preview.suspensions += total.suspensions;
    }
}
