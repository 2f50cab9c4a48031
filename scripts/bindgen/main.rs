//! Writes the JavaScript glue for a wasm module, and the module gzipped. wasm-bindgen-cli writes the same glue, but also builds a test server.

use std::fs::File;
use std::num::NonZeroU64;
use std::path::Path;
use wasm_bindgen_cli_support::Bindgen;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let [_, module, folder] = &std::env::args().collect::<Vec<_>>()[..] else {
        return Err("usage: relbound-bindgen MODULE FOLDER".into());
    };
    Bindgen::new()
        .input_path(module)
        .no_modules(true)?
        .typescript(false)
        .remove_name_section(true)
        .remove_producers_section(true)
        .generate(folder)?;
    let (module, packed) = (Path::new(folder).join("relbound_bg.wasm"), Path::new(folder).join("relbound_bg.wasm.gz"));
    // More passes gain under a thousandth.
    let options = zopfli::Options { iteration_count: NonZeroU64::MIN, ..Default::default() };
    zopfli::compress(options, zopfli::Format::Gzip, File::open(module)?, File::create(packed)?)?;
    Ok(())
}
