//! Every call by name, from JSON to JSON. The wasm boundary is only this.

use crate::analysis::coverage::Block;
use crate::current::{self, CoverageCheck, CoverageOptions, Design, read_study};
use crate::error::{Error, Result, quote};
use crate::json::{from_json, to_json};
use serde::Deserialize;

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

/// A seed from the system's randomness, short enough to copy from a printed report.
fn fresh_seed() -> Result<u32> {
    const SEEDS: u32 = 1_000_000;
    let no_source = |cause| Error::new("unsupported", "seed", format!("No new seed can be drawn ({cause}). Type one."));
    Ok(getrandom::u32().map_err(no_source)? % SEEDS)
}

/// Runs the call with this JavaScript name. `input` is JSON, or a file's bytes; `options` is JSON.
pub fn call(name: &str, input: &[u8], options: &str, progress: &mut dyn FnMut(f64)) -> Result<String> {
    let not_text = |_| Error::new("invalid-json", "", "The file is not UTF-8 text. Save it as UTF-8 JSON.");
    let text = || std::str::from_utf8(input).map_err(not_text);
    match name {
        "analyze" => to_json(&current::analyze(&read_study(text()?)?, &from_json(options)?)?),
        "compare" => to_json(&current::compare(&read_study(text()?)?, &from_json(options)?, progress)?),
        "systemLife" => to_json(&current::system_life(&read_study(text()?)?, &from_json(options)?)?),
        "maintainability" => to_json(&current::maintainability(&read_study(text()?)?, &from_json(options)?)?),
        "nextTests" => to_json(&current::next_tests(&read_study(text()?)?, &from_json(options)?, progress)?),
        "designFromStudy" => to_json(&current::design_from_study(&read_study(text()?)?, &from_json(options)?)?),
        "fitLife" => to_json(&current::fit_life(&from_json(text()?)?, &from_json(options)?)?),
        "coverage" => to_json(&current::coverage(&from_json(text()?)?, &from_json(options)?, progress)?),
        "coverageBlocks" | "coverageSummary" => {
            let (share, options): (Share, CoverageOptions) = (from_json(text()?)?, from_json(options)?);
            let check = CoverageCheck::new(&share.design, &options)?;
            if name == "coverageSummary" {
                return to_json(&check.summary(share.blocks)?);
            }
            to_json(&share.indices.into_iter().map(|index| check.block(index)).collect::<Vec<_>>())
        }
        "coverageSize" => to_json(&CoverageCheck::new(&from_json(text()?)?, &from_json(options)?)?.blocks()),
        "plan" => to_json(&current::plan(&from_json(text()?)?, &from_json(options)?, progress)?),
        "readTable" => to_json(&current::read_table(input, &from_json(options)?)?),
        "previewTable" => to_json(&current::preview_table(input, &from_json(options)?)?),
        "readOpenPsa" => to_json(&current::read_open_psa(input, &from_json(options)?)?),
        "readStudy" => to_json(&read_study(&crate::import::decode(input, None)?.text)?),
        "outline" => to_json(&crate::structure::parse(text()?)?),
        "methods" => to_json(&crate::methods::methods()),
        "freshSeed" => to_json(&fresh_seed()?),
        _ => Err(Error::new("unknown-call", "", format!("There is no call {}.", quote(name)))),
    }
}
