//! The records at the crate's root are built and matched in full here, as a program written for release 0.1 may do.

use relbound::{
    Preview, PreviewColumn, Role, Study, Table, TableOptions, analyze, read_open_psa, read_study, read_table,
};

const OPTIONS: TableOptions = TableOptions {
    sheet: None,
    failed: None,
    decimal: None,
    encoding: None,
    header: None,
    content: None,
    time: None,
    state: None,
    count: None,
    from: None,
    to: None,
    component: None,
    trials: None,
    failures: None,
    successes: None,
    suspensions: None,
    repair: None,
};

fn is_text(role: Role) -> bool {
    match role {
        Role::State | Role::Component => true,
        Role::Time
        | Role::Count
        | Role::From
        | Role::To
        | Role::Trials
        | Role::Failures
        | Role::Successes
        | Role::Suspensions
        | Role::Repair
        | Role::Mean
        | Role::Sd
        | Role::Reliability
        | Role::Rate => false,
    }
}

#[test]
fn a_released_program_still_builds_and_runs() {
    let Table { rows: _, components, times: _, repairs: _, preview } =
        read_table(b"Name,Trials,Failures\nseal,27,0\n", &OPTIONS).unwrap();
    let Preview {
        content: _,
        sheet: _,
        sheets: _,
        columns,
        lines: _,
        records: _,
        failures: _,
        suspensions: _,
        skipped: _,
        skipped_count: _,
        notes: _,
    } = preview;
    let kinds: Vec<bool> = columns.into_iter().map(|PreviewColumn { name: _, role }| is_text(role.unwrap())).collect();
    assert_eq!(kinds, [true, false, false]);
    let study = Study {
        version: None,
        title: None,
        notes: None,
        mission: None,
        confidence: None,
        goal: None,
        mttr_goal: None,
        availability_goal: None,
        system: None,
        components: components.unwrap(),
    };
    // 0.1^(1/27).
    assert!((analyze(&study, &Default::default()).unwrap().lower - 0.1_f64.powf(1.0 / 27.0)).abs() < 1e-9);
}

#[test]
fn what_a_frozen_record_cannot_hold_is_a_note_or_an_error_that_names_the_newer_call() {
    let pooled = read_table(include_bytes!("../files/two-suppliers.csv"), &OPTIONS).unwrap();
    assert!(pooled.preview.notes.iter().any(|note| note.contains("\"Supplier\" may be a group")));
    assert!(
        read_open_psa(include_bytes!("../files/tree-deviates.xml"))
            .unwrap()
            .notes
            .unwrap()
            .contains("spread is left out")
    );
    let with_source = r#"{ "version": 2, "components": [], "sources": [{ "name": "a.csv" }] }"#;
    for (error, call) in [
        (read_table(include_bytes!("../files/parts-quantity.csv"), &OPTIONS).unwrap_err(), "current::read_table"),
        (read_table(include_bytes!("../files/inspection-counts.csv"), &OPTIONS).unwrap_err(), "current::read_table"),
        (read_open_psa(include_bytes!("../files/tree-phases.xml")).unwrap_err(), "current::read_open_psa"),
        (read_study(with_source).unwrap_err(), "current::read_study"),
    ] {
        assert!(error.message.contains(call), "{error}");
    }
    assert!(!read_table(b"Time,Censor\n31,1\n48,0\n", &OPTIONS).unwrap_err().message.contains("current"));
}

#[test]
fn what_the_released_study_cannot_hold_names_the_newer_call() {
    for (key, path) in [(r#""meanLifeGoal": 500"#, "meanLifeGoal"), (r#""mission": { "unit": "h" }"#, "mission.time")] {
        let error = read_study(&format!(r#"{{ {key}, "components": [] }}"#)).unwrap_err();
        assert!(error.path == path && error.message.contains("relbound::current::read_study"), "{error}");
    }
}

#[test]
fn alternatives_are_read_by_the_current_call_alone() {
    let own = r#""components": [{ "name": "a", "data": { "kind": "known", "reliability": 0.9 } }]"#;
    let holding =
        |inner: &str| format!(r#"{{ "version": 2, {own}, "alternatives": [{{ "name": "B", "study": {inner} }}] }}"#);
    let text = holding(&format!("{{ {own} }}"));
    assert_eq!(relbound::current::read_study(&text).unwrap().alternatives.unwrap()[0].name, "B");
    assert!(read_study(&text).unwrap_err().message.contains("relbound::current::read_study"));
    let nested = relbound::current::read_study(&holding(&text)).unwrap_err();
    assert_eq!(nested.path, "alternatives[0].study.alternatives");
}

#[test]
fn a_fit_and_its_options_keep_their_released_fields() {
    let data = serde_json::from_value(crate::support::lives_of("exponential", "10F 20-50F")).unwrap();
    let report =
        relbound::fit_life(&data, &relbound::LifeOptions { confidence: None, time: None, seed: None }).unwrap();
    let relbound::Fit { model: _, shape: _, scale, mu: _, sigma: _, rate: _, log_likelihood: _ } = report.fit;
    // Closed form: two failures in 40 hours watched.
    assert!((scale.unwrap() - 20.0).abs() < 1e-9);
    let error = read_study(include_str!("../../examples/oven-test.json")).unwrap_err();
    assert!(error.message.contains("relbound::current::read_study"), "{error}");
}
