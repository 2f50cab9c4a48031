//! The wasm-bindgen boundary.

use js_sys::{Function, Reflect};
use wasm_bindgen::prelude::{JsCast, JsValue, wasm_bindgen};
use web_sys::Performance;

/// From a worker each report is a message to the page, which can show no more than one a frame.
const REPORT_INTERVAL_MS: f64 = 16.0;

/// Passes progress to a listener, at most once an interval. The first and last shares always reach it.
struct PacedProgress {
    listener: Function,
    /// A host without a clock hears every share.
    clock: Option<Performance>,
    due_ms: f64,
    unsent: Option<f64>,
}

impl PacedProgress {
    fn new(listener: Function) -> Self {
        // Windows, workers and Node all have this global, though they share no type that holds it.
        let clock = Reflect::get(&js_sys::global(), &"performance".into()).ok().filter(JsValue::is_object);
        Self { listener, clock: clock.map(JsCast::unchecked_into), due_ms: f64::NEG_INFINITY, unsent: None }
    }

    fn report(&mut self, share: f64) {
        self.unsent = Some(share);
        let now_ms = self.clock.as_ref().map_or(f64::INFINITY, Performance::now);
        if now_ms >= self.due_ms {
            self.due_ms = now_ms + REPORT_INTERVAL_MS;
            self.flush();
        }
    }

    fn flush(&mut self) {
        if let Some(share) = self.unsent.take() {
            // A listener that throws must not stop the calculation halfway through its memory.
            let _ = self.listener.call1(&JsValue::NULL, &share.into());
        }
    }
}

/// Runs [`crate::call`]. A failure throws the error as JSON text, which the typed wrapper turns into an `Error`.
#[wasm_bindgen]
pub fn call(name: &str, input: &[u8], options: &str, progress: Option<Function>) -> Result<String, JsValue> {
    let mut paced = progress.map(PacedProgress::new);
    let result =
        crate::api::call(name, input, options, &mut |share| paced.iter_mut().for_each(|paced| paced.report(share)));
    paced.iter_mut().for_each(PacedProgress::flush);
    result.map_err(|error| crate::json::to_json(&error).unwrap_or_default().into())
}
