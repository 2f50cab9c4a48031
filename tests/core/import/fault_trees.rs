//! `readOpenPsa`.

use super::{answered, read_as};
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
        let study =
            serde_json::to_value(relbound::read_open_psa(tree(&gates).as_bytes(), &Default::default()).unwrap())
                .unwrap();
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
        let error = relbound::read_open_psa(text.as_bytes(), &Default::default()).unwrap_err();
        assert!(error.code == code && error.message.contains(words), "{error}");
    }
}

/// A tree whose top is one event with this probability, beside these definitions.
fn with_event(expression: &str, definitions: &str) -> String {
    let event = format!(r#"<define-basic-event name="e">{expression}</define-basic-event>{definitions}"#);
    let numbers = event.split(['{', '}']).enumerate();
    let event: String = numbers
        .map(|(place, part)| if place % 2 == 1 { format!(r#"<float value="{part}"/>"#) } else { part.into() })
        .collect();
    tree(
        &(gate("top", r#"<event name="e"/>"#)
            + &event.replace("[t]", "<system-mission-time/>").replace("[p]", r#"<parameter name="p"/>"#)),
    )
}

fn parameter(name: &str, unit: &str, value: &str) -> String {
    format!(r#"<define-parameter name="{name}" unit="{unit}">{value}</define-parameter>"#)
}

#[test]
fn units_expressions_and_deviates_give_their_closed_forms() {
    let fit = parameter("p", "fit", "{500}");
    for (expression, definitions, expected) in [
        ("<exponential><mul>{2}[p]</mul>[t]</exponential>", fit.clone(), within(1e-6 * 1_000.0)),
        ("<exponential><mul>[p]{1e-9}</mul>[t]</exponential>", fit.clone(), within(5e-7 * 1_000.0)),
        ("<sub>{1}<exp><neg><mul>[p][t]</mul></neg></exp></sub>", fit.clone(), within(5e-7 * 1_000.0)),
        (
            "<exponential><div>{1}[p]</div>[t]</exponential>",
            parameter("p", "years", "{10}"),
            within(1_000.0 / 87_600.0),
        ),
        (
            "<exponential>[p]<div>[t]{4}</div></exponential>",
            parameter("p", "years-1", "<gamma-deviate>{2}{0.5}</gamma-deviate>"),
            within(250.0 / 8_760.0),
        ),
        ("<beta-deviate>{1}{99}</beta-deviate>", String::new(), 0.01),
        ("<normal-deviate>{0.02}{0.001}</normal-deviate>", String::new(), 0.02),
        ("<histogram>{100}<bin>{170}{0.01}</bin><bin>{200}{0.02}</bin></histogram>", String::new(), 0.013),
        ("<ite><gt>[p]{2}</gt>{0.3}{0.1}</ite>", parameter("p", "int", "{1}"), 0.1),
        ("<Weibull>{2000}{2}{0}{1000}</Weibull>", String::new(), within(0.25)),
    ] {
        let study = read_as("readOpenPsa", with_event(expression, &definitions).as_bytes(), &json!({})).unwrap();
        let result = call("analyze", &with(study, json!({ "mission": { "time": 1_000 } })), json!({}));
        close(&result["unreliability"]["estimate"], expected, 1e-8 * expected);
    }
}

#[test]
fn an_event_that_is_no_constant_rate_needs_the_mission_time_and_says_that_it_is_held() {
    let text = with_event("<Weibull>{8760}{2}{0}[t]</Weibull>", "");
    let result =
        call("analyze", &answered("readOpenPsa", text.as_bytes(), &[("missionTime", "8760")]).unwrap(), json!({}));
    close(&result["estimate"], (-1.0_f64).exp(), 1e-12);
    assert!(result["warnings"].to_string().contains("whatever the mission time"));
}

#[test]
fn a_rate_that_stands_as_a_probability_is_a_caveat() {
    let notes = |expression| {
        let text = with_event(expression, &parameter("p", "hours-1", "{0.001}"));
        relbound::read_open_psa(text.as_bytes(), &Default::default()).unwrap().notes
    };
    assert!(notes("[p]").unwrap().contains("stand as probabilities"));
    assert_eq!(notes("<exponential>[p][t]</exponential>"), None);
    assert_eq!(notes("<mul>[p]{10}</mul>"), None);
}

#[test]
fn a_top_gate_is_chosen_and_constants_are_honoured() {
    let house = r#"<define-house-event name="h"><constant value="true"/></define-house-event>"#;
    let gates = gate("one", r#"<or>[a]<and>[b]<not><house-event name="h"/></not></and></or>"#)
        + &gate("two", r#"<and>[b]<constant value="true"/></and>"#)
        + &gate("three", "<xor>[a][b]</xor>");
    for (top, expected) in [("one", 0.1), ("two", 0.2)] {
        let study = answered("readOpenPsa", tree(&(gates.clone() + house)).as_bytes(), &[("top", top)]).unwrap();
        let result = call("analyze", &study, json!({}));
        close(&result["unreliability"]["estimate"], expected, 1e-14);
        assert!(result["warnings"].to_string().contains("leaves out 2 top gates"));
    }
}

#[test]
fn every_element_and_attribute_that_is_not_honoured_is_refused_by_name() {
    let doubling: String = (0..300)
        .map(|step| {
            parameter(
                &format!("p{step}"),
                "float",
                &format!(r#"<add>{0}{0}</add>"#, format_args!(r#"<parameter name="p{}"/>"#, step + 1)),
            )
        })
        .collect();
    for (text, words) in [
        (with_event("{0.1}", r#"<define-dependency name="d"/>"#), "<define-dependency>"),
        (with_event(r#"<float value="0.1" scale="2"/>"#, ""), "\"scale\""),
        (with_event("{0.1}{0.2}", ""), "<float>"),
        (with_event(r#"<extern-function>{0.1}</extern-function>"#, ""), "<extern-function>"),
        (with_event("<exponential>[p][t]</exponential>", &parameter("p", "days-1", "{1}")), "\"days-1\""),
        (with_event("[p]", &parameter("p", "fit", "{0.5}")), "needs a probability"),
        (with_event("[p]", &parameter("p", "float", "[p]")), "in a loop"),
        (with_event(r#"<parameter name="p0"/>"#, &doubling), "200 deep"),
        (tree(&gate("top", r#"<or>[a]<basic-event name="b" negated="true"/></or>"#)), "\"negated\""),
        (tree(&gate("top", r#"<cardinality min="1" max="1">[a][b]</cardinality>"#)), "<cardinality>"),
    ] {
        let error = read_as("readOpenPsa", text.as_bytes(), &json!({})).expect_err(&text);
        assert!(error.message.contains(words), "{error}");
    }
}

/// The unreliability over a year, once exactly these questions are answered.
#[track_caller]
fn over_a_year(expression: &str, definitions: &str, answers: &[(&str, &str)]) -> f64 {
    let study = answered("readOpenPsa", with_event(expression, definitions).as_bytes(), answers).unwrap();
    number(
        &call("analyze", &with(study, json!({ "mission": { "time": 8_760 } })), json!({}))["unreliability"]["estimate"],
    )
}

fn within(hazard: f64) -> f64 {
    -(-hazard).exp_m1()
}

#[test]
fn a_rate_is_constant_only_if_its_form_says_so() {
    for expression in [
        "<GLM>{0}{1e-5}{0}[t]</GLM>",
        "<Weibull>{1e5}{1}{0}[t]</Weibull>",
        "<sub>{1}<pow><exp>{-1e-5}</exp>[t]</pow></sub>",
        "<sub>{1}<mul><exp><mul>{-4e-6}[t]</mul></exp><exp><mul>[t]{-6e-6}</mul></exp></mul></sub>",
        "<ite>{1}<exponential>{2e-5}<div>[t]{2}</div></exponential>{0.5}</ite>",
    ] {
        near(over_a_year(expression, "", &[]), within(0.0876), 1e-12);
    }
    let stepped = "<ite><and><gt>[t]{1000}</gt><lt>[t]{50000}</lt></and>{1e-4}{1e-6}</ite>";
    // At a test, SCRAM's `InstantRepair::Compute` gives the value just before it.
    for (expression, hazard) in [
        (format!("<exponential>{stepped}[t]</exponential>"), 0.876),
        ("<periodic-test>{1e-6}{8760}{131400}[t]</periodic-test>".into(), 0.00876),
        ("<periodic-test>{1e-4}{730}{730}[t]</periodic-test>".into(), 0.073),
        ("<periodic-test>{1e-4}<div>{8760}{7}</div>{0}[t]</periodic-test>".into(), 0.876 / 7.0),
        ("<periodic-test>{1e-4}{0.1}{0}[t]</periodic-test>".into(), 1e-5),
        ("<periodic-test>{1e-4}{1000}{100}[t]</periodic-test>".into(), 0.066),
        ("<exponential>{1e-5}<min>[t]{1e6}</min></exponential>".into(), 0.0876),
    ] {
        near(over_a_year(&expression, "", &[("missionTime", "8760")]), within(hazard), 1e-9 * hazard);
    }
}

#[test]
fn a_number_with_no_unit_beside_one_in_years_is_asked_about() {
    let yearly = parameter("p", "years-1", "{0.1}");
    for expression in [
        "<exponential>[p]{1}</exponential>",
        "<exponential>[p]<div>[t]{8760}</div></exponential>",
        "<exponential>[p]<div><div>[t]{24}</div>{365}</div></exponential>",
        "<sub>{1}<exp><mul>{-1}[p]{1}</mul></exp></sub>",
        "<periodic-test>[p]{2}{0}{3}</periodic-test>",
    ] {
        near(over_a_year(expression, &yearly, &[("undeclaredUnit", "years")]), within(0.1), 1e-12);
    }
    near(
        over_a_year("<exponential>[p]{8760}</exponential>", &yearly, &[("undeclaredUnit", "hours")]),
        within(0.1),
        1e-12,
    );
    let in_years = parameter("p", "years", "[t]");
    near(
        over_a_year("<exponential>{0.1}[p]</exponential>", &in_years, &[("undeclaredUnit", "years")]),
        within(0.1),
        1e-12,
    );
    for expression in ["<exponential>[p][t]</exponential>", "<exponential><div>[p]{8760}</div>[t]</exponential>"] {
        near(over_a_year(expression, &yearly, &[]), within(0.1), 1e-12);
    }
}

#[test]
fn a_lognormal_of_two_numbers_is_read_as_scram_does_unless_it_could_be_a_mean() {
    // The mean of a lognormal is exp(μ + σ²/2).
    let life = "<exponential><div>{1}<lognormal-deviate>{9}{0.5}</lognormal-deviate></div>[t]</exponential>";
    near(over_a_year(life, "", &[]), within(8_760.0 / 9.125_f64.exp()), 1e-12);
    near(over_a_year("<lognormal-deviate>{-7}{1}</lognormal-deviate>", "", &[]), (-6.5_f64).exp(), 1e-12);
    near(over_a_year("<lognormal-deviate>{0.001}{3}</lognormal-deviate>", "", &[("lognormal", "mean")]), 0.001, 1e-12);
}

#[test]
fn numbers_that_an_element_cannot_take_are_refused() {
    for expression in [
        "<lognormal-deviate>{-7}{-1}</lognormal-deviate>",
        "<lognormal-deviate>{0.01}{0.5}{0.95}</lognormal-deviate>",
        "<gamma-deviate>{-0.1}{-0.1}</gamma-deviate>",
        "<beta-deviate>{-1}{-9}</beta-deviate>",
        "<periodic-test>{1e-4}{-730}{0}[t]</periodic-test>",
        "<Weibull>{-1000}{2}{0}{100}</Weibull>",
        "<exponential>{-1e-4}{-100}</exponential>",
    ] {
        let error = read_as("readOpenPsa", with_event(expression, "").as_bytes(), &json!({})).unwrap_err();
        assert_eq!(error.code, "out-of-range", "{expression}");
    }
}

#[test]
fn a_written_tree_has_no_empty_attribute_and_says_what_it_leaves_out() {
    let tests = json!({ "title": "", "mission": { "time": 1, "unit": " " }, "tests": [{ "data": pass_fail(6, 30) }] });
    let text = call("writeOpenPsa", &with(series(&[(1, 100), (1, 100)]), tests), json!({}));
    let text = text.as_str().unwrap();
    assert!(
        !text.contains("value=\"\"") && !text.contains("value=\" \"") && text.contains("name=\"System\""),
        "{text}"
    );
    let result = call("analyze", &read_as("readOpenPsa", text.as_bytes(), &json!({})).unwrap(), json!({}));
    assert!(result["warnings"].to_string().contains("tests of blocks and of the whole system are left out"));
}
