//! Tables of quoted figures, measurements, growth, and tests of one part or of blocks.

use super::*;

#[track_caller]
fn settled(text: &str, options: Value) -> Value {
    let table = read(text, options).unwrap();
    assert_eq!(table["doubts"], json!([]), "{text}");
    table
}

fn data_of(table: &Value) -> Vec<Value> {
    items(&table["components"]).iter().map(|part| part["data"].clone()).collect()
}

#[test]
fn a_parts_list_is_quoted_where_it_or_the_caller_gives_a_confidence() {
    let quoted = |more: Value| with(json!({ "kind": "quoted", "confidence": 0.6 }), more);
    let listed = "Part,MTBF (h),Confidence,Failures\nfan,50000,60%,2\npsu,200000,0.6,\nrelay,400000,,\n";
    let (fan, psu) = (quoted(json!({ "mtbf": 5e4, "failures": 2.0 })), quoted(json!({ "mtbf": 2e5 })));
    assert_eq!(data_of(&settled(listed, json!({}))), [fan, psu.clone(), json!({ "kind": "known", "rate": 2.5e-6 })]);
    let bare = "Part,MTBF (h)\npsu,200000\nfan,1000\n";
    assert_eq!(data_of(&settled(bare, json!({})))[0]["kind"], "known");
    for level in [json!(0.6), json!("60%"), json!("60")] {
        assert_eq!(data_of(&settled(bare, json!({ "quoted": level })))[0], psu);
    }
    let headed = "Part,FIT (60% CL)\nchip,20\ndiode,4\n";
    assert_eq!(data_of(&settled(headed, json!({})))[0], quoted(json!({ "rate": 2e-8 })));
    assert_eq!(data_of(&settled(headed, json!({ "quoted": "none" })))[0]["kind"], "known");
    assert_eq!(read(bare, json!({ "quoted": "high" })).unwrap_err().path, "quoted");
    assert_eq!(read(listed.replace("60%", "160%"), json!({})).unwrap_err().code, "out-of-range");
}

#[test]
fn measurements_are_read_with_their_signs_and_limits() {
    let pasted = settled("-1.5\n0.25\n2\n", json!({ "evidence": "margin" }));
    assert_eq!(pasted["data"], json!({ "kind": "margin", "values": [-1.5, 0.25, 2.0] }));
    let file = "Serial;Gap (mm);LSL;USL\nA1;10,2;9;11\nA2;9,8;9;11\nA3;10,1;9;11\n";
    assert_eq!(
        settled(file, json!({}))["data"],
        json!({ "kind": "margin", "values": [10.2, 9.8, 10.1], "lower": 9.0, "upper": 11.0 })
    );
    assert_eq!(read(file.replace("9,8;9", "9,8;8"), json!({})).unwrap_err().code, "conflict");
    let several = settled("Component,Value,USL\npin,4.1,5\npin,4.3,5\nseal,0.2,1\nseal,0.4,1\n", json!({}));
    assert_eq!(data_of(&several)[1], json!({ "kind": "margin", "values": [0.2, 0.4], "upper": 1.0 }));
    assert_eq!(read("Force\n1.2\nhigh\n3.1\n4.4\n", json!({ "evidence": "margin" })).unwrap_err().code, "not-a-number");
}

#[test]
fn stress_and_strength_are_told_apart_by_their_headers_or_by_the_caller() {
    let both = json!({ "kind": "stress-strength", "stress": { "values": [31.5, 36.0] }, "strength": { "values": [50.5, 48.0, 53.0] } });
    assert_eq!(settled("Strength (MPa),Stress (MPa)\n50.5,31.5\n48,36\n53,\n", json!({}))["data"], both);
    assert_eq!(read("Stress,Strength\n31,50\nn/a,48\n33,53\n35,51\n", json!({})).unwrap_err().code, "missing-value");
    let bare = read("31.5,50.5\n36,48\n33,53\n", json!({ "evidence": "stress-strength" }));
    assert_eq!(bare.unwrap_err().code, "ambiguous");
    let fatigue = read("Stress,Strength,Cycles\n300,500,1200\n250,500,8000\n200,500,91000\n", json!({})).unwrap();
    assert!(fatigue["data"].is_null());
}

#[test]
fn running_totals_are_offered_as_a_growth_test() {
    let file = "Cumulative hours,State\n12,F\n40,F\n155,F\n400,S\n";
    let growth = json!({ "kind": "growth", "times": [12.0, 40.0, 155.0], "end": 400.0 });
    assert_eq!(answered("readTable", file.as_bytes(), &[("repeats", "growth")]).unwrap()["data"], growth);
    assert_eq!(settled("12\n40\n155\n", json!({ "evidence": "growth" }))["data"]["times"], growth["times"]);
    assert_eq!(read("12\n115\n28\n", json!({ "evidence": "growth" })).unwrap_err().code, "conflict");
}

#[test]
fn rows_of_tests_keep_their_factors_and_their_blocks() {
    let timed = |failures: f64, time: f64| json!({ "kind": "exposure", "failures": failures, "time": time });
    let tried = |failures: f64, trials: f64| json!({ "kind": "pass-fail", "failures": failures, "trials": trials });
    let file = "Name,Hours,Trials,Failures,Acceleration factor\nbench,2000,,1,1\noven,500,,2,12.5\nflight,,30,0,\n";
    let tests = json!([
        { "name": "bench", "data": timed(1.0, 2_000.0), "factor": 1.0 },
        { "name": "oven", "data": timed(2.0, 500.0), "factor": 12.5 },
        { "name": "flight", "data": tried(0.0, 30.0) },
    ]);
    assert_eq!(settled(file, json!({ "evidence": "combined" }))["data"]["tests"], tests);
    let parts = settled("Component,Hours,Failures,AF\npump,2000,1,1\npump,500,2,10\nfan,900,0,4\n", json!({}));
    assert_eq!(data_of(&parts)[0]["tests"][1], json!({ "data": timed(2.0, 500.0), "factor": 10.0 }));
    let blocks = settled("Block,Trials,Failures\npumps,20,1\nSystem,12,0\n", json!({ "evidence": "tests" }));
    assert_eq!(blocks["tests"], json!([{ "of": "pumps", "data": tried(1.0, 20.0) }, { "data": tried(0.0, 12.0) }]));
    assert_eq!(
        read("Block,Hours,Failures\npumps,20,1\nfans,12,0\n", json!({ "evidence": "tests" })).unwrap_err().code,
        "conflict"
    );
}
