//! Turns the components that a layout read into what the caller says they are: one part's evidence, or tests of blocks.

use super::groups::UNNAMED;
use super::options::Stated;
use super::reader::Reader;
use super::table::Table;
use crate::error::{Error, Result, quote};
use crate::kinds::{CombinedData, CombinedTest, Data, TestData};
use crate::study::{BlockTest, Component};

const WHOLE: [&str; 4] = ["system", "whole system", "whole", "all-up"];

pub fn as_stated(reader: &Reader, table: &mut Table) -> Result<()> {
    let is_named = |part: &Component| reader.has_names() || part.name != UNNAMED;
    let unsuited = |part: &Component, wanted: &str| {
        Error::new(
            "conflict",
            "evidence",
            format!("{} has no {wanted}. Give it those, or remove its line.", quote(&part.name)),
        )
    };
    let Some(parts) = table.components.take() else { return Ok(()) };
    match (reader.options.stated()?, &parts[..]) {
        (Some(Stated::BlockTests), _) => {
            let test = |part: &Component| {
                let of =
                    Some(part.name.clone()).filter(|name| is_named(part) && !WHOLE.contains(&&*name.to_lowercase()));
                let test = matches!(part.data, Data::PassFail(_)).then(|| BlockTest { of, data: part.data.clone() });
                test.ok_or_else(|| unsuited(part, "trials and failures"))
            };
            table.tests = Some(parts.iter().map(test).collect::<Result<_>>()?);
        }
        (Some(Stated::Combined), _) => {
            let tests = |part: &Component| {
                let tests = as_combined(part.data.clone(), None)
                    .ok_or_else(|| unsuited(part, "failures and trials or time"))?
                    .tests;
                let name = is_named(part).then(|| part.name.clone());
                Ok(tests.into_iter().map(|test| CombinedTest { name: name.clone(), ..test }).collect::<Vec<_>>())
            };
            let tests = parts.iter().map(tests).collect::<Result<Vec<_>>>()?.concat();
            table.data = Some(Data::Combined(CombinedData { tests, ..CombinedData::default() }));
        }
        (_, [only]) if !is_named(only) && stands_alone(&only.data) => table.data = Some(only.data.clone()),
        _ => table.components = Some(parts),
    }
    Ok(())
}

/// A nameless table of trials or hours is a component. One of any other kind is the evidence of a part that the caller names.
fn stands_alone(data: &Data) -> bool {
    !matches!(data, Data::PassFail(_) | Data::Exposure(_) | Data::Life(_) | Data::Known(_))
}

/// As the first of several tests. `None` if the data is of a kind that cannot be combined.
pub fn as_combined(data: Data, factor: Option<f64>) -> Option<CombinedData> {
    let data = match data {
        Data::Combined(several) => return Some(several),
        Data::PassFail(data) => TestData::PassFail(data),
        Data::Exposure(data) => TestData::Exposure(data),
        Data::Quoted(data) => TestData::Quoted(data),
        _ => return None,
    };
    Some(CombinedData {
        tests: vec![CombinedTest { name: None, data, factor, entered_as: None }],
        ..CombinedData::default()
    })
}
