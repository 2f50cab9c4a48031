//! The XML parts of a zipped workbook.

use super::grid::damaged;
use crate::error::Result;
use crate::import::sheet::check_size;
use crate::limits;
use quick_xml::events::{BytesStart, Event};
use std::io::{Cursor, Read};
use zip::ZipArchive;

pub struct Archive<'a> {
    zip: ZipArchive<Cursor<&'a [u8]>>,
    /// In lower case, with forward slashes.
    paths: Vec<String>,
}

impl<'a> Archive<'a> {
    /// Counts the bytes as they come out, since an archive may lie about its sizes. Nothing that reads it later need check.
    pub fn open(bytes: &'a [u8]) -> Result<Self> {
        let mut zip = ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
        let (mut paths, mut total) = (Vec::new(), 0);
        for index in 0..zip.len() {
            let entry = zip.by_index(index).map_err(damaged)?;
            check_size(total + entry.size().min(limits::FILE_BYTES as u64 + 1) as usize)?;
            paths.push(String::from_utf8_lossy(entry.name_raw()).replace('\\', "/").to_lowercase());
            let mut allowed = entry.take((limits::FILE_BYTES + 1 - total) as u64);
            total += std::io::copy(&mut allowed, &mut std::io::sink()).map_err(damaged)? as usize;
            check_size(total)?;
        }
        Ok(Self { zip, paths })
    }

    pub fn has(&self, path: &str) -> bool {
        self.paths.iter().any(|own| own == path)
    }

    /// A part that is absent is empty.
    pub fn part(&mut self, path: &str) -> Result<String> {
        let mut bytes = Vec::new();
        if let Some(index) = self.paths.iter().position(|own| own.eq_ignore_ascii_case(path)) {
            let mut entry = self.zip.by_index(index).map_err(damaged)?;
            bytes.reserve_exact(entry.size() as usize);
            entry.read_to_end(&mut bytes).map_err(damaged)?;
        }
        Ok(crate::import::files::encoding::decode(&bytes, Some("utf-8"))?.0.into_owned())
    }
}

/// An element's opening tag.
pub struct Tag<'a>(&'a BytesStart<'a>, &'a str);

impl Tag<'_> {
    pub fn name(&self) -> &str {
        self.0.local_name().into_inner()
    }

    /// What follows it up to the next tag, as it is written.
    pub fn text(&self) -> &str {
        self.1.split('<').next().unwrap_or_default()
    }

    pub fn attribute(&self, key: &str) -> Option<String> {
        let mut attributes = self.0.attributes();
        let found = attributes
            .with_checks(false)
            .map_while(|attribute| attribute.ok())
            .find(|attribute| attribute.key.local_name().into_inner() == key)?;
        Some(quick_xml::escape::unescape(&found.value).ok()?.into_owned())
    }

    pub fn number(&self, key: &str) -> Option<u32> {
        self.attribute(key)?.parse().ok()
    }

    pub fn is_set(&self, key: &str) -> bool {
        self.attribute(key).is_some_and(|value| value == "1" || value == "true")
    }
}

/// Visits every opening tag.
pub fn walk(xml: &str, mut visit: impl FnMut(Tag) -> Result<()>) -> Result<()> {
    let mut reader = quick_xml::Reader::from_str(xml);
    reader.config_mut().check_end_names = false;
    // Every event takes at least one byte.
    for _ in 0..=xml.len() {
        match reader.read_event().map_err(damaged)? {
            Event::Start(tag) | Event::Empty(tag) => {
                visit(Tag(&tag, xml.get(reader.buffer_position() as usize..).unwrap_or_default()))?
            }
            Event::Eof => break,
            _ => {}
        }
    }
    Ok(())
}
