//! `readOpenPsa`.

use crate::support::*;

fn tree(gates: &str) -> String {
    let events: String = [("a", 0.1), ("b", 0.2), ("c", 1e-9)]
        .map(|(name, chance)| {
            format!(r#"<define-basic-event name="{name}"><float value="{chance}"/></define-basic-event>"#)
        })
        .concat();
    let gates = gates
        .replace("[a]", r#"<basic-event name="a"/>"#)
        .replace("[b]", r#"<basic-event name="b"/>"#)
        .replace("[c]", r#"<event name="c"/>"#);
    format!(
        r#"<?xml version="1.0"?><opsa-mef><define-fault-tree name="t">{gates}</define-fault-tree><model-data>{events}</model-data></opsa-mef>"#
    )
}

fn gate(name: &str, formula: &str) -> String {
    format!(r#"<define-gate name="{name}"><label>x</label>{formula}</define-gate>"#)
}

#[test]
fn gates_give_their_closed_forms() {
    let (a, b, c) = (0.1, 0.2, 1e-9);
    for (gates, expected) in [
        (gate("top", "<and>[a][c]</and>"), a * c),
        (gate("top", r#"<atleast min="2">[a][b][c]</atleast>"#), a * b + a * c + b * c - 2.0 * a * b * c),
        (
            gate("pass", "[a]") + &gate("top", r#"<and><or>[a][b]</or><or><gate name="pass"/>[c]</or></and>"#),
            a + (1.0 - a) * b * c,
        ),
    ] {
        let study = serde_json::to_value(relbound::read_open_psa(tree(&gates).as_bytes()).unwrap()).unwrap();
        close(&call("analyze", &study, json!({}))["unreliability"]["estimate"], expected, 1e-13 * expected);
    }
}

#[test]
fn what_cannot_be_read_is_refused_by_name() {
    let entities =
        r#"<?xml version="1.0"?><!DOCTYPE x [<!ENTITY a "aaaa"><!ENTITY b "&a;&a;&a;">]><opsa-mef>&b;</opsa-mef>"#;
    for (text, code, words) in [
        (tree(&gate("top", "<xor>[a][b]</xor>")), "unsupported-gate", "\"top\" uses <xor>"),
        (tree(&gate("top", "<and>[a]<not>[b]</not></and>")), "unsupported-gate", "<not>"),
        (tree(&gate("top", r#"<or>[a]<gate name="lost"/></or>"#)), "unknown-name", "\"lost\""),
        (tree(&(gate("top", r#"<gate name="g"/>"#) + &gate("g", r#"<or>[a]<gate name="g"/></or>"#))), "cycle", "\"g\""),
        (tree(&(gate("one", "[a]") + &gate("two", "[b]"))), "ambiguous", "\"one\", \"two\""),
        (tree(&gate("top", &("<or>".repeat(100_000) + "[a]" + &"</or>".repeat(100_000)))), "limit", "nested"),
        (entities.into(), "limit", "entities"),
    ] {
        let error = relbound::read_open_psa(text.as_bytes()).unwrap_err();
        assert!(error.code == code && error.message.contains(words), "{error}");
    }
}
