//! The text that edits write. tests/package/random-edits.test.mjs checks what it means.

use crate::support::*;

fn edited(system: &str, more: Value, edit: &Value) -> Result<Value, relbound::Error> {
    let components = ["a", "b", "c", "7"].map(|name| json!({ "name": name }));
    try_call("editStructure", &with(json!({ "system": system, "components": components }), more), edit.clone())
}

fn add(at: &[usize], joint: &str, name: &str) -> Value {
    json!({ "command": "add", "at": at, "joint": joint, "name": name })
}

fn copy(at: &[usize]) -> Value {
    json!({ "command": "copy", "at": at, "joint": "parallel" })
}

fn delete(at: &[usize], copy: Option<usize>) -> Value {
    json!({ "command": "delete", "blocks": [at], "copy": copy })
}

fn warm(at: &[usize]) -> Value {
    json!({ "command": "vote", "at": at, "need": 1, "size": 2, "standby": { "dormancy": [0.1] } })
}

#[test]
fn an_edit_writes_the_plainest_text_that_keeps_every_unit() {
    for (before, edit, after) in [
        ("series(a, b)", add(&[], "parallel", "a"), "parallel(series(a, b), 1*a)"),
        ("series(a, # one\n  (b))", copy(&[0]), "series(parallel(2*a), # one\n  (b))"),
        ("series(a, parallel(a, b))", copy(&[1, 0]), "series(a, parallel(a, 1*a, b))"),
        ("parallel(1000000*a)", delete(&[0], Some(0)), "parallel(999999*a)"),
        (
            "common(a, b, beta: 0.1); # why\nseries(a, b, c)",
            delete(&[1], None),
            "common(a, beta: 0.1); # why\nseries(a, c)",
        ),
        ("x = series(a, b);\nseries(x, c)", delete(&[0], None), "c"),
        (
            "x = series(a, b); parallel(2*x)",
            json!({ "command": "split", "at": [0], "copy": 1 }),
            "x = series(a, b); x_2 = series(a, b);\nparallel(1*x, 1*x_2)",
        ),
        ("standby(2*a, switch: b)", json!({ "command": "remove", "names": ["b"] }), "standby(2*a)"),
        (
            "standby(2*a[2], switch: b)",
            json!({ "command": "rename", "names": [["a", "x y"], ["b", "7"]] }),
            "standby(2*\"x y\"[2], switch: \"7\")",
        ),
        ("phases(1: series(a, b), 1: a)", add(&[1], "series", "b"), "phases(1: series(a, b), 1: series(a, b[2]))"),
        ("phases(1: parallel(2*a), 1: parallel(2*a))", delete(&[1, 0], Some(1)), "phases(1: parallel(2*a), 1: 1*a)"),
        ("phases(1: a, 1: a)", copy(&[0]), "phases(1: parallel(2*a), 1: 1*a)"),
        ("phases(1: series(2*a), 1: 1*a)", copy(&[1]), "phases(1: series(2*a), 1: parallel(2*a))"),
        (
            "x = series(a, b, c); phases(1: x, 1: x)",
            delete(&[0, 0, 2], None),
            "x = series(a, b, c); x_2 = series(a, b);\nphases(1: x_2, 1: x)",
        ),
        (
            "phases(1: standby(2*a), 1: series(standby(2*a), b))",
            warm(&[0]),
            "phases(1: standby(2*a, dormancy: 0.1), 1: series(standby(2*a, dormancy: 0.1), b))",
        ),
    ] {
        let found = edited(before, json!({}), &edit).unwrap_or_else(|error| panic!("{edit} of {before}: {error}"));
        assert_eq!(found["system"], after, "{edit} of {before}");
    }
}

#[test]
fn an_edit_that_would_leave_no_answer_is_refused_in_the_diagrams_words() {
    let timeless = json!({ "components": [{ "name": "a", "hasTime": false }] });
    for (system, more, edit, words) in [
        ("kofn(2, a, b)", json!({}), json!({ "command": "remove", "names": ["b"] }), "Lower k first"),
        (
            "x = series(a, b); x",
            json!({ "tests": ["x"] }),
            json!({ "command": "ungroup", "at": [] }),
            "Remove its test first",
        ),
        ("a", timeless, warm(&[]), "has no time in it"),
        ("series(a, parallel(a, b))", json!({}), warm(&[1]), "Make separate"),
        ("common(a, alpha: [0.9, 0.1]); parallel(2*a)", json!({}), copy(&[0]), "Common cause… first"),
        ("x = series(a, b); x", json!({}), add(&[0, 0], "parallel", "x"), "inside itself"),
        ("x = series(9999*a, b); phases(1: x, 1: x)", json!({}), delete(&[0, 0, 1], None), "too many copies"),
    ] {
        let error = edited(system, more, &edit).unwrap_err();
        assert!(error.code == "refused" && error.message.contains(words), "{edit} of {system}: {error}");
    }
    assert_eq!(edited("a", json!({}), &copy(&[3])).unwrap_err().code, "out-of-range");
}

#[test]
fn a_numbered_unit_is_one_unit_wherever_it_stands() {
    let estimate = |system: &str| call("analyze", &study(system, 1.0, [known(0.9)]), json!({}))["estimate"].clone();
    // Closed forms: two units in parallel, one in series with them, and one alone.
    close(&estimate("parallel(c1, c1[2])"), 0.99, 1e-15);
    close(&estimate("series(c1[2], parallel(c1, c1[2]))"), 0.9, 1e-15);
    close(&estimate("series(c1, c1[1])"), 0.9, 1e-15);
    assert_eq!(try_call("analyze", &study("x = c1; x[2]", 1.0, [known(0.9)]), json!({})).unwrap_err().code, "syntax");
}

#[test]
fn a_diagram_marks_what_is_shared_and_numbers_what_could_be_confused() {
    let marks = |text: &str| {
        let diagram = relbound::diagram(text).unwrap();
        let leaves = diagram.blocks.into_iter().filter(|block| block.unit.is_some());
        leaves
            .map(|leaf| format!("{}{}", leaf.number.unwrap_or(0), if leaf.is_shared.is_some() { "s " } else { " " }))
            .collect::<String>()
    };
    assert_eq!(marks("series(a, parallel(a, 1*a))"), "0s 0s 0 ");
    assert_eq!(marks("x = series(a, 1*b); parallel(x, x)"), "0s 0s ");
    assert_eq!(marks("mix(0.5: series(a, b), 0.5: series(a, b, b))"), "0 0s 0 0s 0s ");
    assert_eq!(marks("phases(1: series(2*a, b), 1: series(1*a, a, b))"), "2 3 0 2 1 0 ");
}
