//! The wasm-bindgen boundary.

use wasm_bindgen::prelude::{JsValue, wasm_bindgen};

/// Runs [`crate::call`]. A failure throws the error as JSON text, which the typed wrapper turns into an `Error`.
#[wasm_bindgen]
pub fn call(name: &str, input: &[u8], options: &str, progress: Option<js_sys::Function>) -> Result<String, JsValue> {
    let mut report = |share: f64| {
        // A listener that throws must not stop the calculation halfway through its memory.
        let _ = progress.as_ref().map(|listener| listener.call1(&JsValue::NULL, &share.into()));
    };
    crate::call(name, input, options, &mut report).map_err(|error| crate::to_json(&error).unwrap_or_default().into())
}
