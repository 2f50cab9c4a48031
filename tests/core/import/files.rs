//! The files in tests/files, against their readings.

use super::{answered, lives};
use crate::support::*;

/// The same JSON, with every number a float.
fn floats(value: &Value) -> Value {
    match value {
        Value::Number(number) => json!(number.as_f64()),
        Value::Array(list) => list.iter().map(floats).collect(),
        Value::Object(fields) => fields.iter().map(|(key, value)| (key.clone(), floats(value))).collect(),
        other => other.clone(),
    }
}

fn check_table(table: &Value, reading: &Value, file: &str) {
    let part = |component: &Value| {
        let mut fields = component.as_object().unwrap().clone();
        let name = fields.remove("name").unwrap().as_str().unwrap().to_string();
        (
            name,
            if component["data"]["kind"] == "life" {
                json!({ "lives": lives(&component["data"]["rows"]) })
            } else {
                json!(fields)
            },
        )
    };
    let found = [
        ("lives", table.get("rows").map(|rows| json!(lives(rows)))),
        ("parts", table.get("components").map(|components| items(components).iter().map(part).collect())),
        ("times", table.get("times").cloned()),
        ("system", table.get("system").cloned()),
        ("unit", table.get("unit").cloned()),
    ];
    for (key, value) in found {
        assert_eq!(value, reading.get(key).map(floats), "{file}: {key}");
    }
    assert_eq!(table["doubts"], json!([]), "{file}");
    for column in items(&table["preview"]["columns"]) {
        assert_ne!(column["role"].is_null(), column["reason"].is_null(), "{file}: {column} is not accounted for");
    }
}

fn check_tree(study: &Value, reading: &Value, file: &str) {
    let study = &reading
        .get("mission")
        .map_or(study.clone(), |time| with(study.clone(), json!({ "mission": { "time": time } })));
    let (result, expected) = (call("analyze", study, json!({})), number(&reading["unreliability"]));
    close(&result["unreliability"]["estimate"], expected, 5e-6 * expected);
    if let Some(names) = reading.get("names") {
        assert_eq!(
            &items(&study["components"]).iter().map(|part| part["name"].clone()).collect::<Value>(),
            names,
            "{file}"
        );
    }
    if let Some(words) = reading["warning"].as_str() {
        assert!(result["warnings"].to_string().contains(words) && study["notes"].to_string().contains(words), "{file}");
    }
}

#[test]
fn every_file_has_its_right_reading() {
    let readings: Value = serde_json::from_str(include_str!("../../files/readings.json")).unwrap();
    for reading in items(&readings) {
        let file = reading["file"].as_str().unwrap();
        let call = match file.rsplit('.').next() {
            Some("xml") => "readOpenPsa",
            Some("dft") => "readGalileo",
            _ => "readTable",
        };
        let answers = reading.get("answers").map_or(&[][..], items).iter();
        let answers: Vec<_> =
            answers.map(|answer| (answer[0].as_str().unwrap(), answer[1].as_str().unwrap())).collect();
        let outcome = answered(call, &std::fs::read(format!("tests/files/{file}")).unwrap(), &answers);
        match (&outcome, reading.get("refused")) {
            (Err(error), Some(refused)) => {
                assert!(
                    error.code == refused[0] && error.message.contains(refused[1].as_str().unwrap()),
                    "{file}: {error}"
                )
            }
            (Ok(table), None) if call == "readTable" => check_table(table, reading, file),
            (Ok(study), None) => check_tree(study, reading, file),
            _ => panic!("{file}: {outcome:?}"),
        }
    }
    let is_listed = |name: &str| items(&readings).iter().any(|reading| reading["file"] == name);
    for entry in std::fs::read_dir("tests/files").unwrap() {
        let name = entry.unwrap().file_name().into_string().unwrap();
        assert!(is_listed(&name) || ["README.md", "readings.json"].contains(&&*name), "{name} has no reading");
    }
}

#[test]
fn a_parts_list_misses_the_goal_that_it_would_meet_without_its_quantities() {
    let table = answered("readTable", include_bytes!("../../files/parts-quantity.csv"), &[]).unwrap();
    let study = json!({ "mission": { "time": 5_000 }, "goal": 0.95, "system": table["system"], "components": table["components"] });
    let result = call("analyze", &study, json!({}));
    // exp(−(40 × 2e-7 + 6 × 1.5e-6 + 2 × 4e-6) × 5,000).
    close(&result["lower"], (-0.125_f64).exp(), 1e-12);
    assert_eq!(result["meetsGoal"], false);
}

#[test]
fn a_study_warns_of_what_its_sources_left_out_and_of_their_units() {
    let source = json!({ "name": "fans.csv", "components": ["c1"], "unit": "days", "caveats": ["Lots are pooled."] });
    let in_unit = |unit: &str| {
        let study = with(
            series(&[(0, 27)]),
            json!({ "version": 2, "mission": { "time": 1, "unit": unit }, "sources": [source] }),
        );
        call("analyze", &study, json!({}))
    };
    assert!(in_unit("d")["warnings"].to_string().contains("In \\\"fans.csv\\\": Lots are pooled."));
    assert_eq!(
        ["d", "Days", "h", "cycles"].map(|unit| warns(&in_unit(unit), "units-differ")),
        [false, false, true, true]
    );
}
