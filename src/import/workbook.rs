//! One sheet of an xlsx workbook. Cells are streamed, so a sheet with far-apart cells never becomes a huge grid.
//! calamine would read these parts, but it brings tables of encodings that the page's size limit has no room for.

use super::numbers::EXACT;
use super::sheet::{Sheet, too_spread};
use super::{Preview, Setting, TableOptions, ask, check_size, encoding};
use crate::error::{Error, Result, list, quote};
use crate::limits;
use quick_xml::events::{BytesStart, Event};
use std::io::{Cursor, Read};

fn damaged(cause: impl ToString) -> Error {
    let message = format!("The workbook cannot be read ({}). Save it again as xlsx or CSV.", cause.to_string());
    Error::new("unreadable-file", "", message)
}

/// The XML parts of a workbook, by path.
struct Parts(Vec<(String, Vec<u8>)>);

/// What a walk through a part meets.
enum Item<'a> {
    Open(&'a str, &'a BytesStart<'a>),
    Text(&'a str),
    Close(&'a str),
}

impl Parts {
    /// Counts the bytes as they come out, since an archive may lie about its sizes.
    fn unzip(bytes: &[u8]) -> Result<Self> {
        let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
        let (mut parts, mut total) = (Vec::new(), 0);
        for index in 0..archive.len() {
            let (mut entry, mut content) = (archive.by_index(index).map_err(damaged)?, Vec::new());
            check_size(total + entry.size().min(u32::MAX as u64 / 2) as usize)?;
            total += (&mut entry)
                .take((limits::FILE_BYTES + 1 - total) as u64)
                .read_to_end(&mut content)
                .map_err(damaged)?;
            check_size(total)?;
            parts.push((String::from_utf8_lossy(entry.name_raw()).replace('\\', "/").to_lowercase(), content));
        }
        Ok(Self(parts))
    }

    /// Walks a part until `visit` returns false. A part that is absent is empty.
    fn walk(&self, path: &str, visit: &mut dyn FnMut(Item) -> Result<bool>) -> Result<()> {
        let Some((_, bytes)) = self.0.iter().find(|part| part.0.eq_ignore_ascii_case(path)) else { return Ok(()) };
        let (text, _) = encoding::decode(bytes, None)?;
        let mut reader = quick_xml::Reader::from_str(&text);
        reader.config_mut().expand_empty_elements = true;
        // Every event takes at least one byte.
        for _ in 0..=text.len() {
            let goes_on = match reader.read_event().map_err(damaged)? {
                Event::Start(tag) => visit(Item::Open(tag.local_name().into_inner(), &tag))?,
                Event::End(tag) => visit(Item::Close(tag.local_name().into_inner()))?,
                Event::Text(text) => visit(Item::Text(&text))?,
                Event::CData(text) => visit(Item::Text(&text))?,
                Event::GeneralRef(name) => {
                    visit(Item::Text(&quick_xml::escape::unescape(&format!("&{};", &*name)).map_err(damaged)?))?
                }
                event => event != Event::Eof,
            };
            if !goes_on {
                break;
            }
        }
        Ok(())
    }

    /// Two attributes of every element with this name, from the first element named `after` on.
    fn pairs(&self, path: &str, after: &str, element: &str, keys: [&str; 2]) -> Result<Vec<[String; 2]>> {
        let (mut pairs, mut is_inside) = (Vec::new(), false);
        self.walk(path, &mut |item| {
            match item {
                Item::Open(name, tag) if is_inside && name == element => {
                    pairs.push(keys.map(|key| attribute(tag, key)))
                }
                Item::Open(name, _) => is_inside |= name == after,
                Item::Close(name) => return Ok(name != after),
                Item::Text(_) => {}
            }
            Ok(true)
        })?;
        Ok(pairs)
    }

    /// The name and path of each sheet that holds a value.
    fn sheets(&self) -> Result<Vec<[String; 2]>> {
        let targets = self.pairs("xl/_rels/workbook.xml.rels", "Relationships", "Relationship", ["Id", "Target"])?;
        let mut sheets = Vec::<[String; 2]>::new();
        let mut paths = Vec::new();
        for [name, id] in self.pairs("xl/workbook.xml", "sheets", "sheet", ["name", "id"])?.into_iter().take(500) {
            let [_, target] =
                targets.iter().find(|target| target[0] == id).ok_or_else(|| damaged("a sheet is missing"))?;
            let path = target.strip_prefix('/').map_or_else(|| format!("xl/{target}"), String::from).to_lowercase();
            let mut has_value = false;
            if !paths.contains(&path) {
                self.walk(&path, &mut |item| {
                    has_value = matches!(item, Item::Open("v" | "is", _));
                    Ok(!has_value)
                })?;
            }
            paths.push(path.clone());
            sheets.extend(has_value.then_some([name, path]));
        }
        Ok(sheets)
    }

    fn shared_strings(&self) -> Result<Vec<String>> {
        let (mut strings, mut text) = (Vec::new(), Gathered::default());
        self.walk("xl/sharedStrings.xml", &mut |item| {
            text.take(&item);
            // Excel spells a carriage return inside a cell this way.
            strings.extend(
                matches!(item, Item::Close("si")).then(|| std::mem::take(&mut text.text).replace("_x000D_", "")),
            );
            Ok(true)
        })?;
        Ok(strings)
    }

    /// Whether each cell style shows a date or a time of day.
    fn date_styles(&self) -> Result<Vec<bool>> {
        let custom = self.pairs("xl/styles.xml", "numFmts", "numFmt", ["numFmtId", "formatCode"])?;
        let shows_date = |code: &str| {
            let unquoted: String = code.split('"').step_by(2).collect::<String>().to_lowercase();
            ["yy", "dd", "mmm", "h:", ":ss", "[h]", "d/m", "m/d"].iter().any(|field| unquoted.contains(field))
        };
        let dated: Vec<&String> =
            custom.iter().take(1_000).filter(|[_, code]| shows_date(code)).map(|[id, _]| id).collect();
        let is_date = |[id, _]: &[String; 2]| matches!(id.parse(), Ok(14..=22 | 45..=47)) || dated.contains(&id);
        Ok(self.pairs("xl/styles.xml", "cellXfs", "xf", ["numFmtId", ""])?.iter().map(is_date).collect())
    }
}

fn attribute(tag: &BytesStart, key: &str) -> String {
    let mut attributes = tag.attributes();
    let found = attributes
        .with_checks(false)
        .map_while(|attribute| attribute.ok())
        .find(|attribute| attribute.key.local_name().into_inner() == key);
    found.and_then(|found| Some(quick_xml::escape::unescape(&found.value).ok()?.into_owned())).unwrap_or_default()
}

/// The text of a cell or a shared string, without its formula or its phonetic guide.
#[derive(Default)]
struct Gathered {
    text: String,
    is_in_value: bool,
    is_in_guide: bool,
}

impl Gathered {
    fn take(&mut self, item: &Item) {
        match item {
            Item::Open("v" | "t", _) | Item::Close("v" | "t") => self.is_in_value = matches!(item, Item::Open(..)),
            Item::Open("rPh", _) | Item::Close("rPh") => self.is_in_guide = matches!(item, Item::Open(..)),
            Item::Text(text) if self.is_in_value && !self.is_in_guide => self.text.push_str(text),
            _ => {}
        }
    }
}

pub fn read(bytes: &[u8], options: &TableOptions, preview: &mut Preview) -> Result<Sheet> {
    let parts = Parts::unzip(bytes)?;
    let sheets = parts.sheets()?;
    preview.sheets = sheets.iter().map(|[name, _]| name.clone()).collect();
    let [name, path] = match (options.sheet.as_ref().map(Setting::text), &sheets[..]) {
        (_, []) => {
            return Err(Error::new(
                "no-data",
                "",
                "The file is not an xlsx workbook with cells in it. Save it as xlsx or CSV.",
            ));
        }
        (None, [only]) => only,
        (None, _) => {
            return Err(ask(
                "sheet",
                "Which sheet holds the data?".into(),
                sheets.iter().map(|[name, _]| (name.clone(), name.clone())).collect(),
            ));
        }
        (Some(wanted), _) => {
            let numbered = wanted.parse::<usize>().ok().and_then(|number| sheets.get(number.checked_sub(1)?));
            let message = format!(
                "There is no sheet {} with data. Use one of {}.",
                quote(&wanted),
                list(preview.sheets.iter().map(String::as_str))
            );
            sheets
                .iter()
                .find(|[name, _]| name.trim() == wanted)
                .or(numbered)
                .ok_or_else(|| Error::new("unknown-name", "sheet", message))?
        }
    };
    preview.sheet = Some(name.clone());
    cells(&parts, path)
}

fn cells(parts: &Parts, path: &str) -> Result<Sheet> {
    let (strings, date_styles) = (parts.shared_strings()?, parts.date_styles()?);
    let (mut sheet, mut row, mut line) = (Sheet::default(), Vec::<(usize, String)>::new(), 0_usize);
    let (mut value, mut column, mut kind, mut is_date) = (Gathered::default(), 0_usize, String::new(), false);
    parts.walk(path, &mut |item| {
        value.take(&item);
        match item {
            Item::Open("row", tag) => {
                (line, column) = (attribute(tag, "r").parse().unwrap_or(line.saturating_add(1)), 0)
            }
            Item::Open("c", tag) => {
                let letters = attribute(tag, "r").into_bytes().into_iter().take_while(u8::is_ascii_uppercase).take(4);
                column = letters
                    .map(|letter| usize::from(letter - b'A' + 1))
                    .reduce(|high, low| 26 * high + low)
                    .unwrap_or(column + 1);
                is_date = attribute(tag, "s").parse::<usize>().is_ok_and(|style| date_styles.get(style) == Some(&true));
                kind = attribute(tag, "t");
            }
            Item::Close("c") if !value.text.is_empty() => {
                let text = cell_text(std::mem::take(&mut value.text), &kind, is_date, &strings)?;
                if row.last().is_some_and(|last| last.0 >= column) || column == 0 {
                    return Err(damaged("its cells are out of order"));
                }
                row.push((column, text));
                // Refused here, before a row of long shared strings can pile up.
                if column > limits::COLUMNS {
                    return Err(too_spread(line));
                }
            }
            Item::Close("row") => {
                sheet.push_cells(line, &mut row.iter().map(|(column, text)| (column - 1, text.as_str())))?;
                row.clear();
            }
            _ => {}
        }
        Ok(true)
    })?;
    Ok(sheet)
}

fn cell_text(value: String, kind: &str, is_date: bool, strings: &[String]) -> Result<String> {
    Ok(match (kind, value.trim().parse::<f64>()) {
        ("s", Ok(index)) => {
            strings.get(index as usize).ok_or_else(|| damaged("a string is missing"))?.chars().take(1_000).collect()
        }
        ("b", Ok(number)) => (number != 0.0).to_string(),
        // A date or a duration is stored in days, which need not be the unit meant.
        ("" | "n", Ok(_)) if is_date => "a date or time of day".into(),
        ("" | "n", Ok(number)) => {
            // A numeric cell has one reading, whatever decimal mark the text cells use.
            if number.fract() == 0.0 { number.to_string() } else { number.to_string() + EXACT }
        }
        _ => value,
    })
}
