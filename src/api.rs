//! Every call by name, with its input as JSON. The wasm boundary is only this.

use crate::analysis::coverage::{self, Block, CoverageCheck, CoverageOptions};
use crate::analysis::{
    bound, common_cause, compare, evidence_report, life_report, maintainability, mean_life, planning, samples,
    system_life,
};
use crate::context::Context;
use crate::error::{Error, Result, quote};
use crate::json::{from_json, to_json};
use crate::study::{self, Design, read_study};
use crate::{export, import, structure};
use serde::{Deserialize, Serialize};

/// Part of a coverage check, for one worker of several.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Share {
    design: Design,
    /// The blocks to run.
    #[serde(default)]
    indices: Vec<usize>,
    /// The blocks to sum up.
    #[serde(default)]
    blocks: Vec<Block>,
}

/// Several files cross the boundary end to end.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct JoinedFiles {
    /// Each one's name and length.
    files: Vec<(String, usize)>,
    options: Box<serde_json::value::RawValue>,
}

fn split<'a>(mut bytes: &'a [u8], files: &'a [(String, usize)]) -> Result<Vec<(&'a str, &'a [u8])>> {
    let too_long =
        || Error::new("out-of-range", "files", "The files' lengths add up to more than was passed. Correct them.");
    files.iter().map(|(name, length)| Ok((name.as_str(), bytes.split_off(..*length).ok_or_else(too_long)?))).collect()
}

/// A seed from the system's randomness, short enough to copy from a printed report.
fn fresh_seed() -> Result<u32> {
    const SEEDS: u32 = 1_000_000;
    let no_source = |cause| Error::new("unsupported", "seed", format!("No new seed can be drawn ({cause}). Type one."));
    Ok(getrandom::u32().map_err(no_source)? % SEEDS)
}

/// The form in which a caller takes results.
pub trait Output: From<String> {
    fn of<T: Serialize>(result: &T) -> Result<Self>;

    /// For a result that can hold a million rows, JSON text is several times quicker than building each object.
    fn long<T: Serialize>(result: &T) -> Result<Self> {
        to_json(result).map(Self::from)
    }
}

impl Output for String {
    fn of<T: Serialize>(result: &T) -> Result<Self> {
        to_json(result)
    }
}

/// Runs the call with this JavaScript name. `input` is JSON, or a file's bytes; `options` is JSON.
pub fn call<'a>(name: &str, input: &[u8], options: &str, context: impl Into<Context<'a>>) -> Result<String> {
    call_for(name, input, options, context.into())
}

pub fn call_for<O: Output>(name: &str, input: &[u8], options: &str, context: Context) -> Result<O> {
    let not_text = |_| Error::new("invalid-json", "", "The file is not UTF-8 text. Save it as UTF-8 JSON.");
    let text = || std::str::from_utf8(input).map_err(not_text);
    match name {
        "analyze" => O::of(&bound::analyze_with(&read_study(text()?)?, &from_json(options)?, context)?),
        "compare" => O::of(&compare::compare(&read_study(text()?)?, &from_json(options)?, context)?),
        "betaSweep" => O::of(&common_cause::beta_sweep(&read_study(text()?)?, &from_json(options)?, context)?),
        "systemLife" => O::of(&system_life::system_life(&read_study(text()?)?, &from_json(options)?)?),
        "meanLife" => O::of(&mean_life::mean_life_with(&read_study(text()?)?, &from_json(options)?, context)?),
        "maintainability" => {
            O::of(&maintainability::maintainability_with(&read_study(text()?)?, &from_json(options)?, context)?)
        }
        "nextTests" => O::of(&planning::next_tests(&read_study(text()?)?, &from_json(options)?, context)?),
        "designFromStudy" => O::long(&coverage::design_from_study(&read_study(text()?)?, &from_json(options)?)?),
        "fitLife" => O::of(&life_report::fit_life(&from_json(text()?)?, &from_json(options)?)?),
        "describeEvidence" => O::of(&evidence_report::describe_evidence(&from_json(text()?)?, &from_json(options)?)?),
        "compareGroups" => O::of(&samples::compare_groups(&from_json::<Vec<_>>(text()?)?, &from_json(options)?)?),
        "combineModes" => O::of(&samples::combine_modes(&from_json::<Vec<_>>(text()?)?, &from_json(options)?)?),
        "coverage" => O::of(&coverage::coverage(&from_json(text()?)?, &from_json(options)?, context)?),
        "coverageBlocks" | "coverageSummary" => {
            let (share, options): (Share, CoverageOptions) = (from_json(text()?)?, from_json(options)?);
            let check = CoverageCheck::new(&share.design, &options)?;
            if name == "coverageSummary" {
                return O::of(&check.summary(share.blocks)?);
            }
            O::long(&share.indices.into_iter().map(|index| check.block(index)).collect::<Vec<_>>())
        }
        "coverageSize" => O::of(&CoverageCheck::new(&from_json(text()?)?, &from_json(options)?)?.blocks()),
        "plan" => O::of(&planning::plan(&from_json(text()?)?, &from_json(options)?, context)?),
        "readTable" => O::long(&import::read_table(input, &from_json(options)?)?),
        "previewTable" => O::of(&import::preview_table(input, &from_json(options)?)?),
        "readOpenPsa" => O::long(&import::read_open_psa(input, &from_json(options)?)?),
        "readOpenPsaFiles" => {
            let JoinedFiles { files, options } = from_json(options)?;
            O::long(&import::read_open_psa_files(&split(input, &files)?, &from_json(options.get())?)?)
        }
        "readGalileo" => O::long(&import::read_galileo(input)?),
        "writeOpenPsa" => O::long(&export::write_open_psa(&read_study(text()?)?)?),
        "readStudy" => O::long(&read_study(&import::decode(input, None)?.0)?),
        "readTyped" => O::of(&import::read_typed(&from_json::<Vec<_>>(text()?)?, &from_json(options)?)?),
        "readCells" => O::long(&import::read_cells(text()?)?),
        "outline" => O::of(&structure::parse(text()?)?),
        "seriesOf" => O::long(&structure::series_text(&from_json::<Vec<_>>(text()?)?)),
        "diagram" => O::long(&structure::editing::diagram(text()?)?),
        "editStructure" => O::of(&study::edit_structure(&from_json(text()?)?, &from_json(options)?)?),
        "methods" => O::of(&crate::methods::methods()),
        "freshSeed" => O::of(&fresh_seed()?),
        _ => Err(Error::new("unknown-call", "", format!("There is no call {}.", quote(name)))),
    }
}
