//! Columns of stresses, entry ages, failure modes and groups.

use super::{answered, lives, question, read};
use crate::support::*;

#[track_caller]
fn settled(text: &str, answers: &[(&str, &str)]) -> Value {
    let table = answered("readTable", text.replace(" / ", "\n").as_bytes(), answers).unwrap();
    assert_eq!(table["doubts"], json!([]), "{text}");
    table
}

fn ovens(header: &str, unit: &str) -> String {
    format!(
        "Hours,Status,{header} / 900,F,125{unit} / 1500,F,125{unit} / 2000,S,125{unit} / 200,F,150{unit} / 350,F,150{unit} / 420,F,150{unit}"
    )
}

#[test]
fn a_stress_asks_for_its_relation_and_its_level_in_use() {
    for (header, in_cells, unit) in
        [("Temp (°C)", "", "C"), ("celsius", "", "C"), ("T [K]", "", "K"), ("Temp F", "", "F"), ("Oven", " °C", "C")]
    {
        let data = &settled(&ovens(header, in_cells), &[("column3", "arrhenius"), ("use3", "125")])["data"];
        assert_eq!(
            (&data["stresses"][0]["unit"], number(&data["stresses"][0]["use"])),
            (&json!(unit), 125.0),
            "{header}"
        );
        assert_eq!(data["groups"][1]["at"], json!([150.0]));
        assert_eq!(lives(&data["groups"][0]["rows"]), "900F 1500F 2000S");
    }
    let data = &settled(&ovens("Voltage (V)", ""), &[("column3", "power"), ("use3", "125")])["data"];
    assert_eq!(data["stresses"][0], json!({ "name": "Voltage", "relation": "power", "use": 125.0, "unit": "V" }));
}

#[test]
fn the_unit_of_a_temperature_is_never_guessed() {
    let answers = [("column3", "arrhenius"), ("degrees", "F"), ("use3", "77")];
    for text in [ovens("Temperature", ""), ovens("Temp (°C)", " K")] {
        assert_eq!(settled(&text, &answers)["data"]["stresses"][0]["unit"], "F");
    }
    let mixed = "Hours,Status,Temp\n900,F,125 C\n950,F,125 C\n200,F,423 K\n300,F,423 K";
    assert_eq!(read(mixed, json!({ "column3": "arrhenius", "use3": 55 })).unwrap_err().code, "conflict");
}

#[test]
fn entry_ages_go_to_from_and_are_never_subtracted() {
    assert_eq!(
        lives(&settled("Entry age,Exit age,Status / 0,240,F / 100,480,S / 50,300,F", &[])["rows"]),
        "240F 100-480S 50-300F"
    );
    let prior = read("Hours,Status,Before\n40,F,200\n80,S,0", json!({ "column3": "prior-age" })).unwrap();
    assert_eq!(lives(&prior["rows"]), "200-240F 80S");
    let error = read("Hours,Status,Before\n40,F,200\n80,S,0", json!({ "column3": "entry" })).unwrap_err();
    assert!(error.path.starts_with("line 2") && error.message.contains("prior-age"), "{error}");
}

const MODES: &str = "Hours,Status,Mode / 10,F,seal / 20,F,Seal / 30,F,seal / 40,F,shaft / 50,F,wire / 60,S,";

#[test]
fn each_mode_has_the_others_as_suspensions() {
    let samples = |choice: &str| {
        let table = settled(MODES, &[("modes", choice)]);
        let each = items(&table["components"]).iter().map(|part| lives(&part["data"]["rows"]));
        (table["system"].clone(), each.collect::<Vec<_>>(), table)
    };
    let (system, each, table) = samples("split");
    assert_eq!(system, "series(seal, shaft, wire)");
    assert_eq!(each, ["10F 20F 30F 40S 50S 60S", "10S 20S 30S 40F 50S 60S", "10S 20S 30S 40S 50F 60S"]);
    assert!(table["caveats"].to_string().contains("independent"));
    let mistyped = settled(&MODES.replace("Seal", "seal. / 25,F,seal"), &[("modes", "split")]);
    assert!(mistyped["preview"]["notes"].to_string().contains("are read as two modes"), "{mistyped}");
    assert_eq!((number(&table["preview"]["failures"]), number(&table["preview"]["suspensions"])), (5.0, 1.0));
    assert_eq!(samples("split-common").1[1], "10S 20S 30S 40F 50F 60S");
    assert_eq!(lives(&settled(MODES, &[("modes", "pool")])["rows"]), "10F 20F 30F 40F 50F 60S");
}

#[test]
fn modes_too_rare_to_fit_ask_nothing() {
    assert_eq!(question(&read("Hours,Status,Mode\n10,F,seal\n40,F,shaft\n60,S,", json!({}))), None);
}

#[test]
fn groups_become_components_that_can_be_compared() {
    let text = "Hours,Status,Supplier / 16,F,North / 34,F,North / 53,F,North / 110,F,South / 150,F,South / 190,F,South";
    let comparison = call("compareGroups", &settled(text, &[("column3", "split")])["components"], json!({}));
    assert_eq!(items(&comparison["groups"]).len(), 2);
    assert!(comparison["ratios"][0]["name"].as_str().unwrap().contains("South"));
}
