//! What is measured: one function for each section of the CSV.

use crate::designs::{hard_repair_designs, lannon_designs, life_designs, logan_design, suite};
use crate::hard_designs::{hard_designs, warned_designs};
use crate::mean_life_designs::mean_life_designs;
use crate::measurement::{LEVELS, Measurement, allowed_shortfall, in_parallel, measure};
use crate::programme_designs::{condition_designs, programme_designs};
use crate::search::{Forms, Found, Offered, Search, Sources, Target};
use relbound::{CoverageCheck, CoverageOptions, Design, Kind};
use serde_json::{Value, json};

/// It is given the seed of the searches.
type Section = fn(u64) -> Vec<Measurement>;

pub const ALL: [(&str, Section); 37] = [
    ("hard", |_| each_by_its_options("Hard designs", &hard_designs(), 10_000)),
    ("warned", |_| each_by_its_options("Warned of", &warned_designs(), 3_000)),
    ("suite", |_| default_on_suite()),
    ("life", |_| measure("Other life models, and inspections", &life_designs(), &options(5_000, json!({})))),
    ("search", |seed| searched("reliability", Target::Reliability, seed, 8.0)),
    ("search-b-life", |seed| searched("B10 life", Target::B10Life, seed, 3.0)),
    ("search-two-sided", |seed| searched("two-sided", Target::TwoSided, seed, 3.0)),
    ("search-mean-life", |seed| searched("mean life", Target::MeanLife, seed, 3.0)),
    ("search-availability", |seed| searched("availability", Target::Availability, seed, 3.0)),
    ("search-standby", |seed| searched_among("standby", Forms::Standby, Target::Reliability, seed, 1.0)),
    ("search-common-cause", |seed| searched_among("common cause", Forms::CommonCause, Target::Reliability, seed, 3.0)),
    ("search-phases", |seed| searched_among("phases", Forms::Phases, Target::Reliability, seed, 6.0)),
    ("search-mixed", |seed| searched_among("all three", Forms::Mixed, Target::Reliability, seed, 1.0)),
    ("search-mixed-two-sided", |seed| {
        searched_among("all three, two-sided", Forms::Mixed, Target::TwoSided, seed, 1.0)
    }),
    ("search-mixed-mean-life", |seed| {
        searched_among("standby and common cause, mean life", Forms::Mixed, Target::MeanLife, seed, 0.6)
    }),
    ("search-kinds", |seed| searched_with("every kind of evidence", Sources::Kinds, Target::Reliability, seed, 3.0)),
    ("search-kinds-two-sided", |seed| {
        searched_with("every kind, two-sided", Sources::Kinds, Target::TwoSided, seed, 1.0)
    }),
    ("search-kinds-mean-life", |seed| {
        searched_with("every kind, mean life", Sources::Kinds, Target::MeanLife, seed, 1.0)
    }),
    ("search-levels", |seed| searched_with("tests of blocks", Sources::Levels, Target::Reliability, seed, 3.0)),
    ("search-programme", |seed| searched_with("blocks and every kind", Sources::All, Target::Reliability, seed, 3.0)),
    ("search-programme-two-sided", |seed| {
        searched_with("blocks and every kind, two-sided", Sources::All, Target::TwoSided, seed, 1.0)
    }),
    ("search-programme-common-cause", |seed| {
        silent_finds(
            "blocks and every kind, with common cause",
            Forms::CommonCause,
            Sources::All,
            Target::Reliability,
            seed,
            1.0,
        )
    }),
    ("search-programme-mixed", |seed| {
        silent_finds(
            "blocks and every kind, with all three",
            Forms::Mixed,
            Sources::All,
            Target::Reliability,
            seed,
            0.5,
        )
    }),
    ("programme", |_| each_by_its_options("A programme's evidence", &programme_designs(), 4_000)),
    ("search-accelerated", |seed| {
        searched_under("accelerated tests", Offered::Stresses, Target::Reliability, seed, 4.0)
    }),
    ("search-entry-ages", |seed| searched_under("entry ages", Offered::EntryAges, Target::Reliability, seed, 3.0)),
    ("search-conditions-two-sided", |seed| {
        searched_under("stresses and entry ages, two-sided", Offered::Both, Target::TwoSided, seed, 2.0)
    }),
    ("search-conditions-mean-life", |seed| {
        searched_under("stresses and entry ages, mean life", Offered::Both, Target::MeanLife, seed, 2.0)
    }),
    ("search-conditions-availability", |seed| {
        searched_under("stresses and entry ages, availability", Offered::Both, Target::Availability, seed, 2.0)
    }),
    ("search-conditions-mixed", |seed| {
        silent_finds(
            "stresses and entry ages, with all three",
            Forms::Mixed,
            Sources::Conditions(Offered::Both),
            Target::Reliability,
            seed,
            0.5,
        )
    }),
    ("conditions", |_| each_by_its_options("Stresses and entry ages", &condition_designs(), 4_000)),
    ("search-warned", |seed| {
        confirmed_finds(
            "Search, warned or not",
            Search {
                target: Target::Reliability,
                forms: Forms::Independent,
                sources: Sources::Plain,
                silent_only: false,
                seed,
                work: 2.0 * WORK,
            },
        )
    }),
    ("two-sided", |_| measure("Two-sided, on the suite", &suite(), &options(2_000, json!({ "twoSided": true })))),
    ("mean-life", |_| mean_life()),
    ("repair", |_| repair()),
    ("lannon", |_| lannon()),
    ("methods", |_| every_method()),
];

/// About a minute of search on two cores, or ten with standby groups.
const WORK: f64 = 1e6;
const FINDS: usize = 4;

fn all_levels(mut options: Value) -> Value {
    (options["confidence"], options["levels"]) = (json!(LEVELS[0]), json!(LEVELS));
    options
}

/// At 80%, 90% and 95%, unless `more` says otherwise.
fn options(replications: u32, mut more: Value) -> CoverageOptions {
    let usual = json!({ "confidence": 0.8, "levels": [0.9, 0.95], "replications": replications });
    for (key, value) in usual.as_object().into_iter().flatten() {
        more.as_object_mut().expect("an object").entry(key).or_insert(value.clone());
    }
    serde_json::from_value(more).expect("options")
}

fn default_on_suite() -> Vec<Measurement> {
    let is_pass_fail = |design: &Design| design.components.iter().all(|part| part.test.kind() == Kind::PassFail);
    let (pass_fail, others): (Vec<_>, Vec<_>) = suite().into_iter().partition(is_pass_fail);
    let options = options(10_000, json!({}));
    [measure("The suite: pass/fail only", &pass_fail, &options), measure("The suite: the rest", &others, &options)]
        .concat()
}

/// The lowest of many noisy figures is too low, so each design that looks short is measured again with a new seed.
fn confirmed(family: &str, designs: &[Design], more: Value) -> Vec<Measurement> {
    let mut rows = measure(family, designs, &options(2_000, more.clone()));
    let is_of = |row: &Measurement, design: &Design| design.name.as_ref() == Some(&row.design);
    let looks_short = |design: &&Design| rows.iter().any(|row| is_of(row, design) && row.points() < -1.0);
    let suspects: Vec<Design> = designs.iter().filter(looks_short).cloned().collect();
    rows.retain(|row| !suspects.iter().any(|design| is_of(row, design)));
    let mut again = options(10_000, more);
    again.seed = Some(2.0);
    let defined = |row: Measurement| {
        let definition =
            suspects.iter().find(|design| is_of(&row, design)).and_then(|design| relbound::to_json(design).ok());
        Measurement { definition: definition.filter(|_| row.confidence == 0.9), ..row }
    };
    rows.extend(measure(family, &suspects, &again).into_iter().map(defined));
    rows
}

fn each_by_its_options(family: &str, designs: &[(Design, Value)], replications: u32) -> Vec<Measurement> {
    let rows = in_parallel(designs, |(design, more)| {
        let options = options(replications, all_levels(more.clone()));
        let warned = CoverageCheck::new(design, &options).ok().map(|check| check.warned_share());
        let rows = measure(family, std::slice::from_ref(design), &options);
        rows.into_iter().map(|row| Measurement { warned, ..row }).collect::<Vec<_>>()
    });
    rows.concat()
}

fn searched(name: &str, target: Target, seed: u64, work: f64) -> Vec<Measurement> {
    searched_among(name, Forms::Independent, target, seed, work)
}

fn searched_among(name: &str, forms: Forms, target: Target, seed: u64, work: f64) -> Vec<Measurement> {
    silent_finds(name, forms, Sources::Plain, target, seed, work)
}

fn searched_with(name: &str, sources: Sources, target: Target, seed: u64, work: f64) -> Vec<Measurement> {
    silent_finds(name, Forms::Independent, sources, target, seed, work)
}

fn searched_under(name: &str, offered: Offered, target: Target, seed: u64, work: f64) -> Vec<Measurement> {
    searched_with(name, Sources::Conditions(offered), target, seed, work)
}

fn silent_finds(name: &str, forms: Forms, sources: Sources, target: Target, seed: u64, work: f64) -> Vec<Measurement> {
    let search = Search { target, forms, sources, silent_only: true, seed, work: work * WORK };
    confirmed_finds(&format!("Search: {name}"), search)
}

/// The lowest designs of a search, measured on replications that it has not seen.
fn confirmed_finds(family: &str, search: Search) -> Vec<Measurement> {
    let Found { mut designs, tried } = search.run(FINDS);
    for (rank, design) in designs.iter_mut().enumerate() {
        design.name = Some(format!("find {} of {tried} tried", rank + 1));
    }
    let is_plain = search.forms == Forms::Independent;
    let replications =
        if is_plain && search.sources == Sources::Plain && search.target != Target::MeanLife { 6_000 } else { 3_000 };
    let mut options = options(replications, all_levels(search.target.options()));
    options.draws = (!is_plain || search.sources != Sources::Plain).then(|| search.draws());
    let described = |row: Measurement| {
        let design = designs
            .iter()
            .find(|design| design.name.as_ref() == Some(&row.design))
            .filter(|_| row.confidence == LEVELS[0]);
        let warned =
            design.and_then(|design| CoverageCheck::new(design, &options).ok()).map(|check| check.warned_share());
        Measurement { definition: design.and_then(|design| relbound::to_json(design).ok()), warned, ..row }
    };
    let (mut rows, mut again) = (measure(family, &designs, &options), options.clone());
    // One in hundreds of such figures passes its limit by chance, so a find that does is measured ten times as long.
    (again.replications, again.seed) = (Some(10.0 * f64::from(replications)), Some(2.0));
    for design in designs.iter().filter(|_| search.silent_only) {
        let is_own = |row: &Measurement| design.name.as_ref() == Some(&row.design);
        if rows.iter().any(|row| is_own(row) && row.confidence - row.coverage > allowed_shortfall(row.confidence)) {
            rows.retain(|row| !is_own(row));
            rows.extend(measure(family, std::slice::from_ref(design), &again));
        }
    }
    rows.into_iter().map(described).collect()
}

fn mean_life() -> Vec<Measurement> {
    confirmed("Mean life", &mean_life_designs(), json!({ "quantity": "mean-life" }))
}

fn repair() -> Vec<Measurement> {
    let logan: Vec<Design> =
        (1..=8).flat_map(|case| [10, 20, 50, 100].map(|repairs| logan_design(case, repairs))).collect();
    let hard = hard_repair_designs();
    let checks = [
        ("MTTR, Logan's cases", &logan, 10_000, json!({ "method": "logan" })),
        ("MTTR, Logan's cases", &logan, 1_000, json!({ "quantity": "mttr" })),
        ("MTTR, few repairs", &hard, 2_000, json!({ "method": "logan" })),
        ("MTTR, few repairs", &hard, 2_000, json!({ "quantity": "mttr" })),
        ("MTTR of stopping repairs", &hard, 2_000, json!({ "quantity": "mttr", "repairs": "stopping" })),
        ("Availability", &hard, 2_000, json!({ "quantity": "availability" })),
    ];
    checks.map(|(family, designs, replications, more)| measure(family, designs, &options(replications, more))).concat()
}

fn lannon() -> Vec<Measurement> {
    let designs = lannon_designs();
    let with_draws = |draws| {
        let options = options(2_000, json!({ "method": "lannon", "draws": draws }));
        measure(&format!("`lannon`, {draws} draws"), &designs, &options)
    };
    let default = measure("Lannon's systems", &designs, &options(4_000, json!({})));
    [[99, 499, 999, 2_999].map(with_draws).concat(), default].concat()
}

fn every_method() -> Vec<Measurement> {
    let run = |method: relbound::MethodInfo| {
        let draws = if method.id == "bootstrap" { 199 } else { 999 };
        let more = json!({ "method": method.id, "confidence": 0.9, "levels": [], "draws": draws });
        let mut designs = suite();
        // Four parts take it too long to repeat a thousand times.
        designs.retain(|design| method.id != "buehler" || design.components.len() < 4);
        measure(&format!("`{}`", method.id), &designs, &options(1_000, more))
    };
    relbound::methods().into_iter().flat_map(run).collect()
}
