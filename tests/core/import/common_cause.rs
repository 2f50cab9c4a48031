//! Open-PSA common-cause groups, models in several files, and writing a structure out.

use crate::support::*;
use relbound::{OpenPsaOptions, read_open_psa_files};

fn read(files: &[(&str, &str)]) -> Result<Value, relbound::Error> {
    let files: Vec<(&str, &[u8])> = files.iter().map(|(name, text)| (*name, text.as_bytes())).collect();
    Ok(serde_json::to_value(read_open_psa_files(&files, &OpenPsaOptions::default())?).unwrap())
}

#[track_caller]
fn unreliability(study: &Value) -> f64 {
    number(&call("analyze", study, json!({}))["unreliability"]["estimate"])
}

fn events(names: &str) -> String {
    names.chars().map(|name| format!("<basic-event name='{name}'/>")).collect()
}

/// Each factor is a level, which may be empty, and a value.
fn group(members: &str, model: &str, chance: f64, factors: &[(&str, f64)]) -> String {
    let level = |level: &str| if level.is_empty() { String::new() } else { format!("level='{level}'") };
    let factors: String =
        factors.iter().map(|(at, value)| format!("<factor {}><float value='{value}'/></factor>", level(at))).collect();
    format!(
        "<define-CCF-group name='{members}' model='{model}'><members>{}</members><distribution><float value='{chance}'/></distribution>\
         <factors>{factors}</factors></define-CCF-group>",
        events(members)
    )
}

fn tree(formula: &str, rest: &str) -> String {
    format!(
        "<opsa-mef><define-fault-tree name='t'><define-gate name='top'>{formula}</define-gate></define-fault-tree>{rest}</opsa-mef>"
    )
}

#[test]
fn each_model_has_its_check_value() {
    // Those of SCRAM's tests: three trains of a pump and a valve.
    let trains =
        format!("<and>{}</and>", ["ax", "by", "cz"].map(|train| format!("<or>{}</or>", events(train))).concat());
    for (model, factors, expected) in [
        ("beta-factor", vec![("3", 0.2)], 0.043080),
        ("beta-factor", vec![("", 0.2)], 0.043080),
        ("alpha-factor", vec![("3", 0.1), ("1", 0.7), ("2", 0.2)], 0.052981),
        ("MGL", vec![("", 0.2), ("", 0.1)], 0.016295),
        // From SCRAM 0.16.2.
        ("phi-factor", vec![("1", 0.7), ("2", 0.2), ("3", 0.1)], 0.0410393),
    ] {
        let groups = ["abc", "xyz"].map(|members| group(members, model, 0.1, &factors)).concat();
        near(unreliability(&read(&[("", &tree(&trains, &groups))]).unwrap()), expected, 5e-7);
    }
}

#[test]
fn a_member_outside_the_tree_still_counts() {
    // Σ i·aᵢ is 1.4, so each unit has 0.05 alone, each pair 0.1/7 and all three 0.15/7.
    let study = read(&[(
        "",
        &tree(
            &format!("<and>{}</and>", events("ab")),
            &group("abc", "alpha-factor", 0.1, &[("", 0.7), ("", 0.2), ("", 0.1)]),
        ),
    )]);
    let (pair, alone): (f64, f64) = (1.0 - 0.1 / 7.0, 0.95);
    near(unreliability(&study.unwrap()), 1.0 - pair * (1.0 - 0.15 / 7.0) * (1.0 - (1.0 - alone * pair).powi(2)), 1e-12);
}

#[test]
fn a_doubtful_group_is_refused() {
    let own = "<model-data><define-basic-event name='a'><float value='0.3'/></define-basic-event></model-data>";
    for (rest, code) in [
        (group("ab", "beta-factor", 0.1, &[("3", 0.2)]), "out-of-range"),
        (group("ab", "beta-factor", 0.1, &[("", 1.2)]), "out-of-range"),
        (group("abc", "MGL", 0.1, &[("3", 0.2)]), "missing-value"),
        (group("ab", "alpha-factor", 0.1, &[("", 0.5), ("", 0.2)]), "weights"),
        (group("ab", "binomial", 0.1, &[("", 0.5)]), "unknown-value"),
        (group("ab", "beta-factor", 0.1, &[("", 0.2)]) + &group("bc", "beta-factor", 0.1, &[("", 0.2)]), "conflict"),
        (group("ab", "beta-factor", 0.1, &[("", 0.2)]) + own, "conflict"),
    ] {
        assert_eq!(
            read(&[("", &tree(&format!("<and>{}</and>", events("ab")), &rest))]).unwrap_err().code,
            code,
            "{rest}"
        );
    }
}

#[test]
fn a_model_is_read_from_all_its_files_in_any_order() {
    let gates = tree(&format!("<and>{}</and>", events("ab")), "<include file='data/Pumps.xml'/>");
    let data = format!("<opsa-mef>\n{}</opsa-mef>", group("ab", "beta-factor", 0.02, &[("2", 0.1)]));
    for files in [[("plant.xml", &*gates), ("pumps.xml", &data)], [("pumps.xml", &data), ("plant.xml", &gates)]] {
        // 0.002 + 0.998 × 0.018².
        near(unreliability(&read(&files).unwrap()), 0.002323352, 1e-12);
    }
    assert_eq!(read(&[("plant.xml", &gates)]).unwrap_err().code, "missing-file");
    let error = read(&[("plant.xml", &gates), ("pumps.xml", &data.replace("0.1", "7"))]).unwrap_err();
    assert!(error.message.starts_with("In \"pumps.xml\": Line 2"), "{error}");
}

#[test]
fn a_written_structure_reads_back_the_same() {
    let data = [
        pass_fail(3, 40),
        exposure(4, 2e3, "time"),
        life("weibull", &[150.0, 260.0, 400.0, 520.0], &[]),
        pass_fail(3, 40),
    ];
    for system in [
        "c1",
        "",
        "pair = parallel(2*series(c1, c2)); series(kofn(2, pair, c3, 2*c4), parallel(pair, 2*pair), c2^2.5)",
        "kofn(2, c1, c1, c2, c3)",
        "series(parallel(c1, c2)^3, parallel(c3^2, c3^5, c4))",
        "network(in -> x: c1, in -> y: c2, x -- y: c3, x -> out: c4, y -> out: c1)",
        "common(c2, beta: 0.1); common(c3, alpha: [0.9, 0.07, 0.03]); parallel(3*series(c2, c3))",
        "common(c1, c4, alpha: [0.9, 0.07, 0.03]); parallel(2*c1)",
        "common(c1, c2, c3, alpha: [0.9, 0.07, 0.03]); kofn(2, c1, c2^2, c3)",
    ] {
        let original = study(system, 100.0, data.clone());
        let text = call("writeOpenPsa", &original, json!({}));
        let back = read(&[("", text.as_str().unwrap())]).unwrap();
        near(unreliability(&back) / unreliability(&original), 1.0, 1e-10);
        assert_eq!(back["mission"]["time"], 100.0);
    }
    refused_to_write("mix(0.5: c1, 0.5: c2)", &data);
    refused_to_write("parallel(c1, c2)^1.5", &data);
    refused_to_write("series(1000000000*c1)", &data);
}

#[track_caller]
fn refused_to_write(system: &str, data: &[Value]) {
    assert_eq!(
        try_call("writeOpenPsa", &study(system, 100.0, data.to_vec()), json!({})).unwrap_err().code,
        "not-applicable"
    );
}

#[test]
fn names_that_the_format_forbids_come_back() {
    let names = ["Pump <A> & co.", "水泵", "pump_2", "Pump", "pump"];
    let system = "common(水泵, pump_2, beta: 1e-20); \"Train 1\" = series(\"Pump <A> & co.\", 水泵); parallel(\"Train 1\", pump_2, Pump, 2*pump)";
    let components = names.map(|name| json!({ "name": name, "data": known(0.9) }));
    let original = json!({ "title": "Cooling \"B\"", "mission": { "time": 3, "unit": "days" }, "system": system, "components": components });
    let back = read(&[("", call("writeOpenPsa", &original, json!({})).as_str().unwrap())]).unwrap();
    assert!(names.iter().all(|name| items(&back["components"]).iter().any(|component| component["name"] == *name)));
    assert!(back["system"].as_str().unwrap().contains("\"Train 1\" ="));
    assert_eq!((&back["title"], &back["mission"]["unit"]), (&original["title"], &original["mission"]["unit"]));
    near(unreliability(&back), 0.19e-4, 1e-15);
}
