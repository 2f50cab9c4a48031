//! Galileo trees. The mean lives are those of Storm's tests.

use crate::support::*;

fn read(text: &str) -> Result<Value, relbound::Error> {
    Ok(serde_json::from_str(&relbound::call("readGalileo", text.as_bytes(), "{}", |_| ())?).unwrap())
}

#[track_caller]
fn mean_life(text: &str) -> Value {
    call("meanLife", &read(text).unwrap(), json!({}))
}

#[test]
fn static_and_spare_gates_have_their_mean_lives() {
    for (text, expected) in [
        ("toplevel A; A 2of3 B C D; B lambda=0.3; C lambda=0.4; D lambda=1;", 2685.0 / 1547.0),
        ("toplevel A; A vot2 B C D; B lambda=0.3; C lambda=0.4; D lambda=1;", 2685.0 / 1547.0),
        ("toplevel A; A wsp B C; B lambda=0.5 dorm=0.3; C lambda=0.5 dorm=0.3;", 46.0 / 13.0),
        ("toplevel A; A wsp B C D; B lambda=0.5; C lambda=1 dorm=0.5; D lambda=0.5 dorm=0.5;", 551.0 / 150.0),
        // Closed forms: a series, a cold pair, a hot pair, and a hot spare before a cold one.
        ("toplevel A; A 1of3 B C D; B lambda=1; C lambda=1; D lambda=2;", 0.25),
        ("toplevel A; A csp B C; B lambda=1; C lambda=1;", 2.0),
        ("toplevel A; A hsp B C; B lambda=1; C lambda=1;", 1.5),
        // As Storm reads them: `spare` is `wsp`, and these attributes change nothing.
        ("toplevel A; A spare B C; B lambda=0.5 dorm=0.3; C lambda=0.5 dorm=0.3;", 46.0 / 13.0),
        ("toplevel A; A and B C; B lambda=1 cov=1 repl=1 res=0; C lambda=1 dorm=2;", 1.5),
        ("toplevel A; A wsp B C D; B lambda=1; C lambda=1 dorm=1; D lambda=1 dorm=0;", 2.5),
        (
            "\u{feff}/* a; b */ \"B; 1\" lambda = 1e0// c\r\n;\r\nTopLevel \"Top gate\";\"Top gate\" AND \"B; 1\" C;C lambda=1 dorm=0;",
            1.5,
        ),
    ] {
        let result = mean_life(text);
        close(&result["estimate"], expected, 1e-8);
        assert!(!warns(&result, "import-caveat"), "{text}");
    }
}

#[test]
fn a_dorm_that_contradicts_its_gate_is_obeyed_with_a_warning() {
    let result = mean_life("toplevel A; A csp B C; B lambda=1; C lambda=1 dorm=1;");
    close(&result["estimate"], 1.5, 1e-8);
    assert!(warns(&result, "import-caveat"));
}

#[test]
fn the_rest_is_refused_by_name() {
    let events = "B lambda=1; C lambda=1 dorm=0.5;";
    for gate in ["pand", "por", "fdep", "pdep=0.5", "seq", "mutex"] {
        let error = read(&format!("toplevel A; A or B C; {events}\nX {gate} B C;")).unwrap_err();
        assert!(
            error.code == "unsupported-gate" && error.path == "line 2" && error.message.contains(&gate[..3]),
            "{error:?}"
        );
    }
    for (text, code, words) in [
        ("toplevel A; A wsp C B;", "missing-value", "\"B\""),
        ("toplevel A; A and S T; S wsp B C; T wsp D C; D lambda=1;", "shared-standby", "\"C\""),
        ("toplevel A; A or S B; S wsp B C;", "shared-standby", "\"B\""),
        ("toplevel A; A csp B G; G or C D; D lambda=1;", "unsupported-gate", "\"G\""),
        ("toplevel A; A csp B D; D prob=0.1;", "no-rate", "\"D\""),
        ("toplevel A; A or B D; D lambda=1 repair=2;", "unsupported-attribute", "\"repair\""),
        ("toplevel A; A or B D; D lambda=1 prob=0.1;", "missing-value", "exactly one"),
        ("toplevel A; A or B D; D lambda=-1;", "out-of-range", "-1"),
        ("toplevel A; A 2of3 B C;", "out-of-range", "2 inputs"),
        ("toplevel A; A or B E;", "unknown-name", "\"E\""),
        ("toplevel A; A or B C; B lambda=2;", "duplicate-name", "\"B\""),
        ("toplevel A; A or B G; G and A C;", "cycle", "itself"),
        ("toplevel A; A or B C", "syntax", "missing \";\""),
        ("A or B C;", "no-data", "toplevel"),
    ] {
        let error = read(&format!("{text} {events}")).unwrap_err();
        assert!(error.code == code && error.message.contains(words), "{text}: {error:?}");
    }
    assert!(read("toplevel B; B lambda=0.01").unwrap_err().message.contains("cut short"));
}

#[test]
fn an_attribute_is_refused_where_it_would_matter() {
    for (spare, code) in
        [("repl=2", "unsupported-attribute"), ("cov=0.9", "unsupported-attribute"), ("dorm=2", "out-of-range")]
    {
        assert_eq!(read(&format!("toplevel A; A csp B C; B lambda=1; C lambda=1 {spare};")).unwrap_err().code, code);
    }
}
