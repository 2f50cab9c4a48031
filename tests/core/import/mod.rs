//! The readers of tables and fault trees. Every expected value is the one written in the file, unless a comment says more.

mod common_cause;
mod conditions;
mod evidence;
mod fault_trees;
mod files;
mod galileo;
mod layouts;
mod round_trip;
mod tables;
mod typed;

use crate::support::*;

fn read_as(call: &str, bytes: &[u8], options: &Value) -> Result<Value, relbound::Error> {
    Ok(serde_json::from_str(&relbound::call(call, bytes, &options.to_string(), |_| ())?).unwrap())
}

fn read(bytes: impl AsRef<[u8]>, options: Value) -> Result<Value, relbound::Error> {
    read_as("readTable", bytes.as_ref(), &options)
}

/// Rows in the notation of tests/files/README.md.
fn lives(rows: &Value) -> String {
    let row = |row: &Value| {
        let from = row["from"].as_f64().map_or(String::new(), |from| format!("{from}-"));
        let count =
            row["count"].as_f64().filter(|&count| count != 1.0).map_or(String::new(), |count| format!("x{count}"));
        let state = match row["state"].as_str().unwrap() {
            "failed" => 'F',
            "suspended" => 'S',
            "failed-before" => 'L',
            _ => 'I',
        };
        format!("{from}{}{state}{count}", number(&row["time"]))
    };
    items(rows).iter().map(row).collect::<Vec<_>>().join(" ")
}

/// The question of an error, or of the first doubt.
fn question(outcome: &Result<Value, relbound::Error>) -> Option<Value> {
    match outcome {
        Ok(table) => table["doubts"].get(0).map(|doubt| doubt["question"].clone()),
        Err(error) => error.question.as_ref().map(|question| json!(question)),
    }
}

/// Reads the file, which must ask for exactly these options, in this order, and offer each answer but a typed date.
#[track_caller]
fn answered(call: &str, bytes: &[u8], answers: &[(&str, &str)]) -> Result<Value, relbound::Error> {
    let (mut options, text) = (json!({}), String::from_utf8_lossy(&bytes[..bytes.len().min(300)]).into_owned());
    for &(option, value) in answers {
        let outcome = read_as(call, bytes, &options);
        let asked = question(&outcome).unwrap_or_else(|| panic!("{text}\nasks nothing before {option}: {outcome:?}"));
        assert_eq!(asked["option"], option, "{text}");
        assert!(
            option == "asOf" || items(&asked["choices"]).iter().any(|choice| choice["value"] == value),
            "{text}\n{asked}"
        );
        options[option] = json!(value);
    }
    read_as(call, bytes, &options)
}
