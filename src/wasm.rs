//! The wasm-bindgen boundary.

use crate::api::{Output, call_for};
use crate::error::Error;
use crate::json::to_json;
use js_sys::{Function, Reflect};
use serde::Serialize;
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

impl Output for JsValue {
    fn of<T: Serialize>(result: &T) -> crate::error::Result<Self> {
        // Writing it as JSON is what refuses a number that is not finite.
        to_json(result)?;
        let not_built = |cause| Error::new("internal", "", format!("The result could not be built ({cause})."));
        result.serialize(&serde_wasm_bindgen::Serializer::json_compatible()).map_err(not_built)
    }
}

/// Runs [`crate::call`], giving plain objects, or JSON text where the result can be long.
///
/// Input stays JSON text, so that an unknown key is refused with its path. A failure throws the error as JSON text,
/// which the typed wrapper turns into an `Error`.
#[wasm_bindgen]
pub fn result(name: &str, input: &[u8], options: &str, progress: Option<Function>) -> Result<JsValue, JsValue> {
    let mut paced = progress.map(PacedProgress::new);
    let result =
        call_for(name, input, options, (|share| paced.iter_mut().for_each(|paced| paced.report(share))).into());
    paced.iter_mut().for_each(PacedProgress::flush);
    result.map_err(|error| to_json(&error).unwrap_or_default().into())
}
