//! Exact evaluation, against enumeration of every state and against closed forms.

use crate::support::*;
use proptest::prelude::*;

const UNITS: usize = 7;

#[derive(Clone, Debug)]
pub enum Tree {
    Unit(usize),
    AtLeast(usize, Vec<Tree>),
}

impl Tree {
    pub fn text(&self) -> String {
        let Self::AtLeast(need, inputs) = self else { return format!("c{}", self.units()[0] + 1) };
        let list = inputs.iter().map(Self::text).collect::<Vec<_>>().join(", ");
        match *need {
            1 => format!("parallel({list})"),
            need if need == inputs.len() => format!("series({list})"),
            need => format!("kofn({need}, {list})"),
        }
    }

    fn units(&self) -> Vec<usize> {
        match self {
            Self::Unit(unit) => vec![*unit],
            Self::AtLeast(_, inputs) => inputs.iter().flat_map(Self::units).collect(),
        }
    }

    pub fn works(&self, state: usize) -> bool {
        match self {
            Self::Unit(unit) => state >> unit & 1 == 1,
            Self::AtLeast(need, inputs) => inputs.iter().filter(|input| input.works(state)).count() >= *need,
        }
    }
}

pub fn trees(units: usize) -> impl Strategy<Value = Tree> {
    (0..units).prop_map(Tree::Unit).prop_recursive(4, 24, 4, |inner| {
        (prop::collection::vec(inner, 2..5), 0..12_usize)
            .prop_map(|(inputs, pick)| Tree::AtLeast(1 + pick % inputs.len(), inputs))
    })
}

fn enumerated(reliabilities: &[f64], works: impl Fn(usize) -> bool) -> f64 {
    let chance = |state: usize| {
        reliabilities
            .iter()
            .enumerate()
            .map(|(unit, r)| if state >> unit & 1 == 1 { *r } else { 1.0 - r })
            .product::<f64>()
    };
    (0..1 << reliabilities.len()).filter(|&state| works(state)).map(chance).sum()
}

fn analyzed(system: &str, reliabilities: &[f64]) -> Value {
    call("analyze", &study(system, 1.0, reliabilities.iter().map(|&reliability| known(reliability))), json!({}))
}

fn exact(system: &str, reliabilities: &[f64]) -> f64 {
    number(&analyzed(system, reliabilities)["estimate"])
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn trees_with_repeated_units_match_enumeration(tree in trees(UNITS), other in trees(UNITS), r in prop::collection::vec(0.0..1.0, UNITS)) {
        let (first, second) = (enumerated(&r, |state| tree.works(state)), enumerated(&r, |state| other.works(state)));
        let (a, b) = (tree.text(), other.text());
        near(exact(&a, &r), first, 1e-12);
        near(exact(&format!("mix(0.3: {a}, 0.7: {b})"), &r), 0.3 * first + 0.7 * second, 1e-12);
        // Copies are separate from each other and from the rest.
        near(exact(&format!("series(parallel(2*{a}), {b})"), &r), (1.0 - (1.0 - first).powi(2)) * second, 1e-12);
        let both = enumerated(&r, |state| tree.works(state) && other.works(state));
        near(exact(&format!("x = {a}; series(x, parallel(x, c1), mix(0.5: {b}, 0.5: x))"), &r), 0.5 * (both + first), 1e-12);
    }

    #[test]
    fn networks_match_enumeration(edges in prop::collection::vec((0..5_usize, 0..5_usize, any::<bool>(), 0..UNITS), 1..11), r in prop::collection::vec(0.0..1.0, UNITS)) {
        let connects = |state: usize| {
            let mut reached = [true, false, false, false, false];
            for &(from, to, two_way, _) in edges.iter().filter(|edge| state >> edge.3 & 1 == 1).cycle().take(5 * edges.len()) {
                reached[to] |= reached[from];
                reached[from] |= two_way && reached[to];
            }
            reached[1]
        };
        prop_assume!(connects(usize::MAX));
        let names = ["in", "out", "x", "y", "z"];
        let text: Vec<String> = edges.iter().map(|&(from, to, two_way, unit)| format!("{} {} {}: c{}", names[from], if two_way { "--" } else { "->" }, names[to], unit + 1)).collect();
        near(exact(&format!("network({})", text.join(", ")), &r), enumerated(&r, connects), 1e-12);
    }

    /// With no failures, the bound is that of the worst minimal cut set, which enumeration finds by size.
    #[test]
    fn the_worst_cut_is_a_minimal_cut_set(tree in trees(5)) {
        let result = call("analyze", &study(&tree.text(), 1.0, vec![pass_fail(0, 200); 5]), json!({ "draws": 500 }));
        let members = items(&result["details"]).iter().filter_map(|detail| detail["component"].as_str());
        let failed = members.fold(0_usize, |set, name| set | 1 << (name[1..].parse::<usize>().unwrap() - 1));
        let smallest = (0..32_usize).filter(|set| !tree.works(!set)).map(usize::count_ones).min();
        prop_assert!(!tree.works(!failed));
        prop_assert_eq!(Some(failed.count_ones()), smallest);
    }

    #[test]
    fn any_text_gives_an_answer_or_a_placed_error(text in "(series|parallel|kofn|mix|network|c1|c2|in|out|x|[(),*^:=;\"é]|->|--|2|0\\.5| ){0,25}") {
        if let Err(error) = try_call("analyze", &study(&text, 1.0, [known(0.9), known(0.8)]), json!({})) {
            prop_assert!(error.path.starts_with("system"), "{error}");
        }
    }
}

#[test]
fn copies_and_exponents_match_closed_forms() {
    let (a, b) = (0.9_f64, 0.8_f64);
    for (system, expected) in [
        ("series(3*c1, c2^4.1)", a.powi(3) * b.powf(4.1)),
        ("kofn(2, 3*c1)", 3.0 * a * a - 2.0 * a.powi(3)),
        ("kofn(4, 5*c1)", 5.0 * a.powi(4) - 4.0 * a.powi(5)),
        ("kofn(2, 2*c1, c2)", a * a + 2.0 * a * (1.0 - a) * b),
        ("parallel(c1, c2)^2.5", (1.0 - (1.0 - a) * (1.0 - b)).powf(2.5)),
        ("parallel(2*c1^3)", 1.0 - (1.0 - a.powi(3)).powi(2)),
        // One unit: surviving three missions includes surviving one.
        ("series(c1, c1^3)", a.powi(3)),
        ("parallel(c1, series(c1, c2)^3)", a),
    ] {
        near(exact(system, &[a, b]), expected, 1e-13);
    }
}

#[test]
fn a_tiny_unreliability_keeps_its_digits() {
    let parts = [1e-7, 1e-6, 3e-14].map(|unreliability| json!({ "kind": "known", "unreliability": unreliability }));
    let result = call("analyze", &study("series(parallel(c1, c2), c3^2)", 1.0, parts), json!({}));
    close(&result["unreliability"]["estimate"], 1.6e-13, 1e-25);
}

#[test]
fn names_may_hold_any_letters_and_quotes_allow_spaces() {
    let components =
        ["Ölpumpe", "主阀", "main \"A\" valve", "12V-bus"].map(|name| json!({ "name": name, "data": known(0.5) }));
    let study = json!({ "system": "series(Ölpumpe, 主阀, \"main \\\"A\\\" valve\", 12V-bus) # a comment", "components": components });
    assert_eq!(lower(&study, "worst-cut"), 0.0625);
}

#[test]
fn doubtful_structures_warn() {
    let repeated = analyzed("parallel(c1, c1)", &[0.9]);
    close(&repeated["estimate"], 0.9, 1e-15);
    assert!(repeated["warnings"][0]["message"].as_str().unwrap().contains("2*c1"));
    assert!(warns(&analyzed("c1", &[0.9, 0.8]), "unused-component"));
    assert!(warns(&analyzed("3*c1", &[0.9]), "copies-in-series"));
    assert!(warns(&analyzed("network(in -> out: c1, in -> ot: c2)", &[0.9, 0.8]), "dead-end"));
    assert_eq!(items(&analyzed("series(c1, c2)", &[0.9, 0.8])["warnings"]).len(), 1, "only the note on known values");
}
