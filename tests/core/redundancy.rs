//! The warning for a redundant branch that adds nothing, against enumeration of every state.

use crate::structure::{Tree, trees};
use crate::support::*;
use proptest::prelude::*;

const CODE: &str = "redundancy-without-effect";
const UNITS: usize = 6;

fn analyzed(system: &str, units: usize) -> Value {
    call("analyze", &study(system, 1.0, (0..units).map(|_| known(0.9))), json!({}))
}

/// The tree with each redundant branch cut in turn. A cut branch is a gate that can never be met.
fn with_a_branch_cut(tree: &Tree) -> Vec<Tree> {
    let Tree::AtLeast(need, inputs) = tree else { return vec![] };
    let variants = |(place, input): (usize, &Tree)| {
        let cut = (*need < inputs.len()).then(|| Tree::AtLeast(1, vec![]));
        let put = move |branch| Tree::AtLeast(*need, [&inputs[..place], &[branch], &inputs[place + 1..]].concat());
        with_a_branch_cut(input).into_iter().chain(cut).map(put).collect::<Vec<_>>()
    };
    inputs.iter().enumerate().flat_map(variants).collect()
}

proptest! {
    #![proptest_config(seeded(1500))]

    #[test]
    fn it_warns_just_when_some_branch_can_be_cut_to_no_effect(tree in trees(UNITS)) {
        let is_same = |other: &Tree| (0..1 << UNITS).all(|state| other.works(state) == tree.works(state));
        let is_idle = with_a_branch_cut(&tree).iter().any(is_same);
        prop_assert_eq!(warns(&analyzed(&tree.text(), UNITS), CODE), is_idle, "{}", tree.text());
    }
}

#[test]
fn it_sees_through_blocks_copies_fleets_networks_and_exponents() {
    for system in [
        "parallel(series(c1, c2), series(c1, c2))",
        "train = series(c1, c2); parallel(train, train)",
        "train = series(c1, c2); kofn(2, train, train, train)",
        "series(c1, parallel(c1, c2))",
        "series(c3, parallel(3*parallel(c1, series(c1, c2))))",
        "parallel(c1, c1^2)",
        "parallel(c1, series(c1, 2*c2))",
        "mix(0.5: parallel(series(c1, c2), series(c2, c1)), 0.5: c3)",
        "network(in -> x: c1, x -> out: c2, in -> y: c1, y -> out: c2)",
        "series(c1, network(in -> out: c1, in -> out: c2))",
    ] {
        assert!(warns(&analyzed(system, 5), CODE), "{system}");
    }
    for system in [
        "parallel(2*series(c1, c2))",
        "parallel(series(c1, c2), series(1*c1, 1*c2))",
        "parallel(series(c1, c2), series(c1, c3))",
        "parallel(series(c1, c2), series(c1, c3), series(c2, c3))",
        "parallel(series(c1, c4), series(c2, c5), series(c1, c3, c5), series(c2, c3, c4))",
        "kofn(2, series(c1, c2), series(c1, c3), 2*c4)",
        "mix(0.5: parallel(c1, c2), 0.5: parallel(c1, c3))",
        "mix(1: parallel(c1, c2), 0: parallel(c1, c3))",
        "series(c1, series(c1, c2))",
        // The dead end adds nothing, but not because a unit repeats.
        "network(in -> x: c1, x -> y: c2, x -> out: c2)",
    ] {
        assert!(!warns(&analyzed(system, 5), CODE), "{system}");
    }
}

#[test]
fn it_names_the_branch_and_the_unit_in_a_large_system() {
    let pairs: String = (2..400).map(|pair| format!("parallel(c{}, c{}), ", 2 * pair - 1, 2 * pair)).collect();
    let result = analyzed(&format!("series({pairs}c1, parallel(c1, c2))"), 798);
    let warning = items(&result["warnings"]).iter().find(|warning| warning["code"] == CODE).unwrap();
    let message = warning["message"].as_str().unwrap();
    assert!(message.starts_with("The branch with \"c2\" adds no") && message.contains("so of \"c1\"."), "{message}");
}

#[test]
fn a_structure_too_large_to_check_says_so() {
    let links: Vec<String> = (1..1500).map(|unit| format!("parallel(c{unit}, c{})", unit + 1)).collect();
    let result = analyzed(&format!("series({})", links.join(", ")), 1500);
    assert!(warns(&result, "redundancy-unchecked") && !warns(&result, CODE));
}

#[test]
fn like_trains_give_the_same_bound_however_they_are_written() {
    let bound =
        |system| lower(&study(system, 1.0, [pass_fail(1, 40), pass_fail(2, 60), pass_fail(0, 30)]), "worst-cut");
    for (copies, apart) in [
        ("parallel(2*series(c1, c2))", "parallel(series(c1, c2), series(1*c2, 1*c1))"),
        ("kofn(2, 3*series(c1, c2))", "train = series(c1, c2); kofn(2, 2*train, train)"),
        ("series(c3, parallel(3*series(c1, 2*c2)))", "series(c3, parallel(2*series(c1, 2*c2), series(c1, 2*c2)))"),
    ] {
        assert_eq!(bound(copies), bound(apart), "{apart}");
    }
    // Trains that differ, or share a unit, stay apart: in closed form, with each unit at 0.9.
    for (system, reliability) in [
        ("parallel(series(c1, c2), series(1*c1, 2*c2))", 1.0 - 0.19 * 0.271),
        ("parallel(series(c1, c2), series(c1, 1*c2))", 0.9 * 0.99),
        ("series(c1, parallel(series(c1, c2), 1*series(c1, c2)))", 0.9 * (1.0 - 0.1 * 0.19)),
    ] {
        close(&analyzed(system, 2)["estimate"], reliability, 1e-12);
    }
}
