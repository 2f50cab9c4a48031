//! Runs one call natively and prints its result and its time, for `npm run bench` to set beside the wasm build.

use std::time::Instant;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let [_, name, input, options] = &std::env::args().collect::<Vec<_>>()[..] else {
        return Err("usage: native-bench CALL INPUT_JSON OPTIONS_JSON".into());
    };
    let start = Instant::now();
    let result = relbound::call(name, input.as_bytes(), options, |_| ())?;
    println!("{{\"seconds\":{},\"result\":{result}}}", start.elapsed().as_secs_f64());
    Ok(())
}
