//! The boundary, run as WebAssembly.
#![cfg(target_arch = "wasm32")]

use relbound::wasm::result;
use serde_json::Value;
use wasm_bindgen::JsValue;
use wasm_bindgen_test::wasm_bindgen_test;

const ONE_IN_THIRTY: &[u8] =
    br#"{"confidence":0.975,"components":[{"name":"a","data":{"kind":"pass-fail","trials":30,"failures":1}}]}"#;

fn call(name: &str, input: &[u8], options: &str, progress: Option<js_sys::Function>) -> Result<String, JsValue> {
    js_sys::JSON::stringify(&result(name, input, options, progress)?).map(String::from)
}

fn parsed(text: &str) -> Value {
    serde_json::from_str(text).unwrap()
}

#[wasm_bindgen_test]
fn an_error_is_thrown_as_json_and_the_next_call_works() {
    let thrown = call("analyze", ONE_IN_THIRTY, r#"{"drawz":5}"#, None).unwrap_err();
    let error = parsed(&thrown.as_string().unwrap());
    assert_eq!((error["code"].as_str(), error["path"].as_str()), (Some("unknown-key"), Some("drawz")));
    // Clopper–Pearson, by SciPy.
    let lower = parsed(&call("analyze", ONE_IN_THIRTY, "{}", None).unwrap())["lower"].as_f64().unwrap();
    assert!((lower - 0.827_831).abs() < 1e-6);
}

#[wasm_bindgen_test]
fn a_listener_that_throws_does_not_stop_the_work() {
    let listener = js_sys::Function::new_no_args("globalThis.heard = true; throw new Error('listener');");
    assert!(call("compare", ONE_IN_THIRTY, "{}", Some(listener)).is_ok());
    assert!(js_sys::Reflect::get(&js_sys::global(), &"heard".into()).unwrap().is_truthy());
}

#[wasm_bindgen_test]
fn the_deepest_structure_fits_the_stack() {
    let system = format!("{}a{}", "series(".repeat(200), ")".repeat(200));
    let study =
        format!(r#"{{"system":"{system}","components":[{{"name":"a","data":{{"kind":"known","reliability":0.5}}}}]}}"#);
    assert_eq!(parsed(&call("analyze", study.as_bytes(), "{}", None).unwrap())["lower"], 0.5);
}

#[wasm_bindgen_test]
fn progress_is_paced_by_the_clock_and_keeps_its_last_share() {
    // Shares heard from one call, under a clock that moves on by this much each time that it is read.
    let heard = |step_ms: u32| {
        let run = |source: &str| js_sys::Function::new_no_args(source).call0(&js_sys::global()).unwrap();
        run(&format!("let now = 0; globalThis.shares = []; performance.now = () => now += {step_ms};"));
        let listener = js_sys::Function::new_with_args("share", "shares.push(share);");
        call("compare", ONE_IN_THIRTY, "{}", Some(listener)).unwrap();
        let shares = run("delete performance.now; return JSON.stringify(shares);");
        serde_json::from_str::<Vec<f64>>(&shares.as_string().unwrap()).unwrap()
    };
    let (slow, instant) = (heard(1_000), heard(0));
    assert!(slow.len() > 2);
    assert_eq!(instant, [slow[0], slow[slow.len() - 1]]);
}

#[wasm_bindgen_test]
fn a_result_is_a_plain_object_with_the_numbers_of_its_json() {
    let object = result("analyze", ONE_IN_THIRTY, "{}", None).unwrap();
    let field = |key: &str| js_sys::Reflect::get(&object, &key.into()).unwrap();
    let json = parsed(&relbound::call("analyze", ONE_IN_THIRTY, "{}", |_| ()).unwrap());
    assert_eq!((field("lower").as_f64(), field("draws").as_f64()), (json["lower"].as_f64(), Some(0.0)));
    assert!(js_sys::Array::is_array(&field("components")) && !js_sys::Reflect::has(&object, &"curve".into()).unwrap());
    assert!(result("readTable", b"Hours\n31\n48\n", "{}", None).unwrap().is_string());
}
