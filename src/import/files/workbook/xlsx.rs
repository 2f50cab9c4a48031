//! Excel's present format. Cells are streamed, so a sheet with far-apart cells never becomes a huge rectangle.

use super::archive::{Archive, walk};
use super::grid::{Grid, Holds, Shown, Workbook, damaged, text_of};
use crate::error::Result;
use crate::import::cells::numbers::UNCALCULATED;
use crate::import::sheet::Sheet;
use calamine::{Data, DataRef, Reader, Xlsx, XlsxError};
use std::collections::{BTreeSet, HashMap};
use std::io::Cursor;

pub struct Book<'a> {
    book: Xlsx<Cursor<&'a [u8]>>,
    archive: Archive<'a>,
    /// Each sheet's name and part.
    parts: Vec<(String, String)>,
    /// A library that cannot calculate stores 0 for every formula, and asks Excel to calculate on opening.
    awaits_calculation: bool,
}

pub fn open<'a>(bytes: &'a [u8], mut archive: Archive<'a>) -> Result<Book<'a>> {
    if !archive.has("xl/workbook.xml") {
        return Err(damaged("it is a zip file, but not xlsx or ods"));
    }
    let (mut targets, mut parts, mut awaits_calculation) = (HashMap::new(), Vec::new(), false);
    walk(&archive.part("xl/_rels/workbook.xml.rels")?, |tag| {
        targets.extend(tag.attribute("Id").zip(tag.attribute("Target")));
        Ok(())
    })?;
    let mut seen = BTreeSet::new();
    walk(&archive.part("xl/workbook.xml")?, |tag| {
        awaits_calculation |= tag.name() == "calcPr" && tag.is_set("fullCalcOnLoad");
        let target = tag.attribute("id").filter(|_| tag.name() == "sheet").and_then(|id| targets.get(&id));
        let part = target.map(|target| target.strip_prefix('/').map_or_else(|| format!("xl/{target}"), String::from));
        // One part under many names would be read that many times.
        parts.extend(tag.attribute("name").zip(part.filter(|part| seen.insert(part.to_lowercase()))));
        Ok(())
    })?;
    Ok(Book { book: Xlsx::new(Cursor::new(bytes)).map_err(damaged)?, archive, parts, awaits_calculation })
}

fn hidden_rows(xml: &str) -> Result<Vec<u32>> {
    let (mut hidden, mut line) = (Vec::new(), 0_u32);
    walk(xml, |tag| {
        if tag.name() == "row" {
            line = tag.number("r").unwrap_or(line.saturating_add(1));
            hidden.extend(line.checked_sub(1).filter(|_| tag.is_set("hidden")));
        }
        Ok(())
    })?;
    Ok(hidden)
}

impl Book<'_> {
    fn uncalculated(&mut self, name: &str) -> Result<BTreeSet<(u32, u32)>> {
        let (mut cells, mut places) = (self.book.worksheet_cells_reader(name).map_err(damaged)?, BTreeSet::new());
        let mut has_results = false;
        let mut zeros = Vec::new();
        while let Some(cell) = cells.next_cell_with_formula_metadata().map_err(damaged)? {
            match cell.value {
                _ if cell.formula.is_none() => {}
                DataRef::Empty => places.extend([cell.pos]),
                DataRef::Float(0.0) => zeros.push(cell.pos),
                DataRef::DateTime(moment) if moment.as_f64() == 0.0 => zeros.push(cell.pos),
                _ => has_results = true,
            }
        }
        places.extend(zeros.into_iter().filter(|_| self.awaits_calculation && !has_results));
        Ok(places)
    }
}

impl Workbook for Book<'_> {
    fn names(&self) -> Vec<String> {
        self.parts.iter().map(|part| part.0.clone()).collect()
    }

    fn about(&self) -> &[calamine::Sheet] {
        self.book.sheets_metadata()
    }

    fn holds(&mut self, name: &str) -> Result<Holds> {
        let mut cells = match self.book.worksheet_cells_reader(name) {
            Err(XlsxError::NotAWorksheet(_)) => return Ok(Holds::Nothing),
            other => other.map_err(damaged)?,
        };
        let mut holds = Holds::Nothing;
        while let Some(cell) = cells.next_cell_with_formula_metadata().map_err(damaged)? {
            let is_uncalculated = cell.formula.is_some() && cell.value == DataRef::Empty;
            holds = holds.and(&if is_uncalculated {
                UNCALCULATED.into()
            } else {
                text_of(&cell.value.into(), Shown::Hours)
            });
            if holds == Holds::Numbers {
                break;
            }
        }
        Ok(holds)
    }

    fn sheet(&mut self, name: &str) -> Result<Sheet> {
        let xml = self.archive.part(self.parts.iter().find(|part| part.0 == name).map_or("", |part| &part.1))?;
        // Each of these takes another pass over the sheet, and most sheets need none.
        let [has_merges, has_formulas] = [xml.contains("mergeCell"), xml.contains("<f") || xml.contains(":f>")];
        let may_hide = ["hidden=\"1", "hidden=\"t", "hidden='"].iter().any(|mark| xml.contains(mark));
        let hidden = if may_hide { hidden_rows(&xml)? } else { Vec::new() };
        drop(xml);
        let merged = if has_merges { self.book.merge_cells_by_sheet_name(name).map_err(damaged)? } else { Vec::new() };
        let uncalculated = if has_formulas { self.uncalculated(name)? } else { BTreeSet::new() };
        let (mut grid, mut cells) =
            (Grid::new(&merged, hidden), self.book.worksheet_cells_reader(name).map_err(damaged)?);
        let formats = cells
            .styles()
            .iter()
            .map(|style| style.number_format.as_ref().map(|format| Shown::of(&format.format_code)));
        let formats: Vec<Option<Shown>> = formats.collect();
        while let Some((cell, style)) = cells.next_cell_with_style_id().map_err(damaged)? {
            let shown = formats.get(style).copied().flatten().unwrap_or(Shown::Other);
            let is_uncalculated = uncalculated.contains(&cell.get_position());
            let text = if is_uncalculated {
                UNCALCULATED.into()
            } else {
                text_of(&Data::from(cell.get_value().clone()), shown)
            };
            grid.push(cell.get_position(), text)?;
        }
        grid.finish()
    }
}
