//! Numbers as they are typed, and ranges as they are pasted.

use crate::support::*;

fn read(text: &str, measure: &str, options: Value) -> Value {
    call("readTyped", &json!([{ "text": text, "measure": measure }]), options)[0].clone()
}

#[test]
fn text_with_one_reading_is_read() {
    let cases = [
        ("probability", 0.95, &["95", "95%", "95 %", "0,95", ".95", "0.950", " 95,0% "][..]),
        ("probability", 0.999, &["99.9%", "99,9", "0,999"]),
        ("probability", 0.99999, &["99.999", "99,999%"]),
        ("probability", 1.0, &["1", "100", "100%"]),
        ("probability", 0.005, &["0.5%"]),
        ("count", 12_000.0, &["12,000", "12.000", "12 000", "12\u{202f}000", "12'000", "1.2e4"]),
        ("count", 1_250.0, &["1,250", "1.250"]),
        ("time", 12_000.0, &["12,000", "12 000", "12,000 h", "500 days", "12,000.0", "12.000,0"]),
        ("time", 1_200.0, &["1 200", "1 200 hours", "1,2e3"]),
        ("time", 0.5, &["30 min", "0,5", "0,500"]),
        ("time", 1_234_567.0, &["1,234,567", "1.234.567"]),
        ("number", 1.234, &["1.234"]),
        ("number", -4.0, &["−4"]),
        ("rate", 1.2e-7, &["120 FIT", "120fit", "0.12 per million hours", "1,2E-7", "1.2e-7/h"]),
    ];
    for (measure, value, texts) in cases {
        for text in texts {
            assert_eq!(read(text, measure, json!({ "unit": "h" })), json!({ "value": value }), "{text}");
        }
    }
    // A FIT is per 10⁹ hours, whatever the study's unit.
    assert_eq!(read("1000 FIT", "rate", json!({ "unit": "days" }))["value"], 2.4e-5);
}

#[test]
fn text_with_two_readings_is_asked_about() {
    for (text, measure, options, choices) in [
        ("1,250", "time", json!({}), json!([1.25, 1250.0])),
        ("12.000", "time", json!({}), json!([12.0, 12000.0])),
        ("1.234", "time", json!({ "decimal": "," }), json!([1.234, 1234.0])),
        ("1,500 days", "time", json!({ "unit": "h" }), json!([36.0, 36000.0])),
        // More likely a slip for 0.99 than a goal of 9.9%.
        ("9.9", "probability", json!({}), json!([0.099])),
    ] {
        assert_eq!(read(text, measure, options), json!({ "choices": choices }), "{text}");
    }
}

#[test]
fn other_text_gets_a_remedy() {
    for (text, measure, unit, remedy) in [
        ("fifty", "count", "h", "whole number"),
        ("12,5x", "time", "h", "such as"),
        ("1 20", "time", "h", "such as"),
        ("1 20 h", "time", "h", "such as"),
        ("1h10", "time", "h", "such as"),
        ("5000 h", "rate", "h", "a rate"),
        ("1,2,3", "number", "h", "such as"),
        ("1e999", "time", "h", "such as"),
        ("5%", "time", "h", "such as"),
        ("5 h", "count", "h", "whole number"),
        ("", "number", "h", "such as"),
        ("30 min", "time", "", "no unit"),
        ("120 FIT", "rate", "cycles", "cannot be converted"),
    ] {
        let reading = read(text, measure, json!({ "unit": unit }));
        assert!(reading["problem"].as_str().is_some_and(|problem| problem.contains(remedy)), "{text}: {reading}");
    }
}

#[test]
fn a_study_takes_none_of_them() {
    let typed = with(series(&[(0, 10)]), json!({ "confidence": "95%" }));
    assert_eq!(try_call("analyze", &typed, json!({})).unwrap_err().code, "wrong-type");
    let bare = with(series(&[(0, 10)]), json!({ "confidence": 95 }));
    assert_eq!(try_call("analyze", &bare, json!({})).unwrap_err().code, "out-of-range");
}

#[test]
fn a_range_keeps_its_empty_cells_and_rows_in_place() {
    let rows = relbound::read_cells("a\t\t3\r\n\t\t\r\n\"b\tc\"\t1,5\r\n\r\n").unwrap();
    assert_eq!(rows, [vec!["a", "", "3"], vec![], vec!["b\tc", "1,5"]]);
    assert_eq!(relbound::read_cells("1\r2\r").unwrap(), [["1"], ["2"]]);
}

#[test]
fn a_list_is_parted_where_it_can_be_only_one_way_and_asked_about_otherwise() {
    for (text, lists) in [
        ("120,340,560,910", json!([[120.0, 340.0, 560.0, 910.0]])),
        ("120 340 560 910", json!([[120.0, 340.0, 560.0, 910.0]])),
        ("12 40 155 390", json!([[12.0, 40.0, 155.0, 390.0]])),
        ("12,40,155", json!([[12.0, 40.0, 155.0]])),
        ("1.5,2.5", json!([[1.5, 2.5]])),
        ("1,5 2,5", json!([[1.5, 2.5]])),
        ("1, 200", json!([[1.0, 200.0]])),
        ("1 200; 2 400", json!([[1200.0, 2400.0]])),
        ("900 12 000", json!([[900.0, 12000.0]])),
        ("-4 -2.5", json!([[-4.0, -2.5]])),
        ("1 200", json!([[1.0, 200.0], [1200.0]])),
        ("950 1 200", json!([[950.0, 1.0, 200.0], [950.0, 1200.0]])),
        ("1,200,500", json!([[1.0, 200.0, 500.0], [1200500.0]])),
        ("1,250 2,400", json!([[1.25, 2.4], [1250.0, 2400.0]])),
    ] {
        assert_eq!(read(text, "list", json!({}))["lists"], lists, "{text}");
    }
    assert!(read("12 x", "list", json!({}))["problem"].as_str().unwrap().contains("\"x\""));
}
