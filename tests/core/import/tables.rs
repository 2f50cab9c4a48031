//! `readTable`. Every expected value is the one written in the table.

use super::read;
use crate::support::*;
use proptest::prelude::*;
use std::io::Write;

/// Rows as text such as "310.5 failed×2".
fn brief(rows: &Value) -> String {
    let row = |row: &Value| {
        let from = row["from"].as_f64().map_or(String::new(), |from| format!("{from}-"));
        format!(
            "{from}{} {}×{}",
            number(&row["time"]),
            row["state"].as_str().unwrap(),
            row["count"].as_f64().unwrap_or(1.0)
        )
    };
    items(rows).iter().map(row).collect::<Vec<_>>().join(", ")
}

#[track_caller]
fn rows(bytes: impl AsRef<[u8]>, options: Value) -> String {
    brief(&read(bytes, options).unwrap()["rows"])
}

#[test]
fn one_table_reads_the_same_however_it_was_saved() {
    let plain = "Time,State,Count\n310.5,F,2\n1480,S,12\n";
    let utf16 = |to_bytes: fn(u16) -> [u8; 2], mark: &str| {
        format!("{mark}{plain}").encode_utf16().flat_map(to_bytes).collect::<Vec<u8>>()
    };
    let texts = [
        plain,
        "\u{feff}Time,State,Count\r\n310.5,F,2\r\n1480,S,12",
        "Time,State,Count\r310.5,F,2\r1480,S,12\r",
        "QTY\tSTATUS\tHOURS\n2\tFAILED\t310.5\n12\tsuspended\t1,480\n",
        "Zeit;Status;Count\n310,5;F;2\n1.480;C;12\n",
        "Time;State;Count\n310,5;F;2\n1 480;C;12\n",
        "Pump test, rig 4\nRun in 2024\n\n time , state , n \n\n 310.5 , Failed , 2\n,,\n \"1,480.0\" , Survived , 12\n",
        "Hours to failure   State      Count\n-----------------------------------\n   310.5           Failed         2\n  1480             Censored      12\n",
        "310.5 F 2\n1480.0 S 12\n",
        "sep=|\nTime|State|Count\n310.5|F|2\n1480|S|12\n",
        "Serial,\"Time\n(h)\",F/S,Count,Notes\n7,310.5,F,2,\"seal, \"\"torn\"\"\"\n8,1480,S,12,\n",
    ];
    let encoded = [utf16(u16::to_le_bytes, "\u{feff}"), utf16(u16::to_be_bytes, "\u{feff}")];
    let unmarked = utf16(u16::to_le_bytes, "");
    assert!(read(&unmarked, json!({})).unwrap_err().message.contains("`encoding`"));
    assert_eq!(
        read(&unmarked, json!({ "encoding": "utf-16le" })).unwrap()["rows"],
        read(plain, json!({})).unwrap()["rows"]
    );
    for bytes in texts.map(|text| text.as_bytes().to_vec()).into_iter().chain(encoded) {
        let table =
            read(&bytes, json!({})).unwrap_or_else(|error| panic!("{}: {error}", String::from_utf8_lossy(&bytes)));
        assert_eq!(brief(&table["rows"]), "310.5 failed×2, 1480 suspended×12", "{}", String::from_utf8_lossy(&bytes));
        assert!(table["preview"]["failures"] == 2.0 && table["preview"]["suspensions"] == 12.0);
    }
    let western = read(b"Name;Trials;Failures\n\xd6lpumpe;20;1\nV\xe9rin;30;0\n", json!({})).unwrap();
    assert!(western["components"][0]["name"] == "Ölpumpe" && western["components"][1]["name"] == "Vérin");
}

#[test]
fn every_life_layout_is_read() {
    let intervals = "4 failed-before×1, 4-8 failed-between×2, 9 failed×1, 12 suspended×5";
    for (text, expected) in [
        ("31\n48.5\n", "31 failed×1, 48.5 failed×1"),
        ("Time to failure (h)\n31,25\n48\n", "31.25 failed×1, 48 failed×1"),
        ("Failures,Suspensions\n31,90\n48,\n", "31 failed×1, 90 suspended×1, 48 failed×1"),
        ("Failures   Suspensions\n31         90\n           95\n", "31 failed×1, 90 suspended×1, 95 suspended×1"),
        ("Hours,Failed,Suspended\n31,2,0\n90,1,7\n", "31 failed×2, 90 failed×1, 90 suspended×7"),
        ("Start,End,Count\n*,4,1\n4,8,2\n9,9,1\n12,*,5\n", intervals),
        ("lower,upper,count\n,4,1\n4,8,2\n9,9,1\n12,,5\n", intervals),
        ("NA 4 1\n4 8 2\n9 9 1\n12 NA 5\n", intervals),
        ("From,Time,Type,Qty\n0,4,Left,1\n4,8,Interval,2\n,9,Exact,1\n12, ,Right,5\n", intervals),
    ] {
        assert_eq!(rows(text, json!({})), expected, "{text}");
    }
    let long = read("Part,Hours,State\npump,31,F\nfan,48,S\npump,90,S\n", json!({})).unwrap();
    assert!(
        long["components"][0]["name"] == "pump"
            && brief(&long["components"][0]["data"]["rows"]) == "31 failed×1, 90 suspended×1"
    );
}

#[test]
fn components_and_repairs_are_read() {
    let first = |text: &str| read(text, json!({})).unwrap()["components"][0]["data"].clone();
    for text in [
        "Name,Trials,Failures\nvalve,50,2\n",
        "Successes\tComponent\tTests\n48\tvalve\t50\n",
        "Item,Passed,Failed\nvalve,48,2\n",
    ] {
        assert_eq!(first(text), json!({ "kind": "pass-fail", "trials": 50.0, "failures": 2.0 }));
    }
    assert_eq!(
        first("Name,Hours,Failures\npump,19520,1\nfan,800,0\n"),
        json!({ "kind": "exposure", "time": 19_520.0, "failures": 1.0 })
    );
    assert_eq!(read("Repair time (h)\n1.5\n2\n", json!({})).unwrap()["times"], json!([1.5, 2.0]));
    assert_eq!(read("1.5\n2\n", json!({ "content": "repair" })).unwrap()["times"], json!([1.5, 2.0]));
    assert_eq!(
        read("Component,Repair hours\na,1\nb,2\na,3\n", json!({})).unwrap()["repairs"][0],
        json!({ "name": "a", "repair": { "times": [1.0, 3.0] } })
    );
    assert_eq!(
        read("Name,Count,Mean,SD\na,5,1.4,0.8\n", json!({})).unwrap()["repairs"][0]["repair"],
        json!({ "count": 5.0, "mean": 1.4, "sd": 0.8 })
    );
}

#[test]
fn two_readings_get_a_question_whose_answers_settle_it() {
    for (text, option, answers) in [
        (
            "Time,Censor\n31,1\n48,0\n",
            "failed",
            [("1", "31 failed×1, 48 suspended×1"), ("0", "31 suspended×1, 48 failed×1")],
        ),
        (
            "Time,Failed\n31,1\n48,2\n",
            "failed",
            [("1", "31 failed×1, 48 suspended×1"), ("2", "31 suspended×1, 48 failed×1")],
        ),
        (
            "Time,Censored\n31,yes\n48,no\n",
            "failed",
            [("no", "31 suspended×1, 48 failed×1"), ("yes", "31 failed×1, 48 suspended×1")],
        ),
        ("31\t1\n48\t0\n", "failed", [("1", "31 failed×1, 48 suspended×1"), ("0", "31 suspended×1, 48 failed×1")]),
        ("Time;State\n1,234;F\n", "decimal", [(".", "1234 failed×1"), (",", "1.234 failed×1")]),
        ("1,234\n987\n", "decimal", [(".", "1234 failed×1, 987 failed×1"), (",", "1.234 failed×1, 987 failed×1")]),
        ("Age,Miles,State\n3,900,F\n", "time", [("Age", "3 failed×1"), ("Miles", "900 failed×1")]),
    ] {
        let error = read(text, json!({})).unwrap_err();
        assert!(error.message.contains(&format!("`{option}`")), "{text}: {error}");
        for (answer, expected) in answers {
            assert!(error.question.as_ref().unwrap().choices.iter().any(|choice| choice.value == answer));
            assert_eq!(rows(text, json!({ option: answer })), expected);
        }
    }
    assert_eq!(read("Time,d\n31,1\n48,0\n", json!({})).unwrap_err().path, "state");
}

#[test]
fn no_row_is_dropped_silently() {
    for (text, code, path) in [
        ("Time,State\n31,F\n4B,F\n55,S\n", "not-a-number", "line 3, column 1"),
        ("Time,State\n3l,F\n48,F\n55,S\n", "not-a-number", "line 2, column 1"),
        ("31\n4B\n55\n", "not-a-number", "line 2, column 1"),
        ("Time,State\n31,F\n\n48,lost\n55,S\n", "unknown-state", "line 4, column 2"),
        ("Time,State\n31,F\n48,\n", "unknown-state", "line 3, column 2"),
        ("Time,State\n31,F\n,S\n", "missing-value", "line 3, column 1"),
        ("Time,State\n31,F\n1,480,S\n", "syntax", "line 3, column 3"),
        ("Time,State\n-31,F\n", "out-of-range", "line 2, column 1"),
        ("Name,Trials,Failures\na,5,6\n", "conflict", "line 2, column 2"),
    ] {
        let error = read(text, json!({})).unwrap_err();
        assert_eq!((error.code.as_str(), error.path.as_str()), (code, path), "{text}");
    }
    let table = read("Rig 4\nTime,State,Count\n31,F,0\n48,F,1\nSigned off on Monday\n", json!({})).unwrap();
    assert_eq!(table["preview"]["skippedCount"], 3);
}

/// A workbook whose sheets hold these `<row>` elements.
fn workbook(sheets: &[(&str, &str)]) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
    let mut add = |name: &str, text: String| {
        archive.start_file(name, zip::write::SimpleFileOptions::default()).unwrap();
        archive.write_all(text.as_bytes()).unwrap();
    };
    let kind = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    let each = |entry: &dyn Fn(usize, &str) -> String| {
        sheets.iter().enumerate().map(|(index, sheet)| entry(index, sheet.0)).collect::<String>()
    };
    add(
        "_rels/.rels",
        format!(
            r#"<Relationships><Relationship Id="w" Type="{kind}/officeDocument" Target="xl/workbook.xml"/></Relationships>"#
        ),
    );
    add(
        "xl/workbook.xml",
        format!(
            r#"<workbook xmlns:r="{kind}"><sheets>{}</sheets></workbook>"#,
            each(&|index, name| format!(r#"<sheet name="{name}" r:id="s{index}"/>"#))
        ),
    );
    let links = each(&|index, _| {
        format!(r#"<Relationship Id="s{index}" Type="{kind}/worksheet" Target="worksheets/{index}.xml"/>"#)
    });
    add("xl/_rels/workbook.xml.rels", format!("<Relationships>{links}</Relationships>"));
    for (index, (_, rows)) in sheets.iter().enumerate() {
        add(&format!("xl/worksheets/{index}.xml"), format!("<worksheet><sheetData>{rows}</sheetData></worksheet>"));
    }
    archive.finish().unwrap().into_inner()
}

const LIVES: &str =
    r#"<row r="2"><c r="B2" t="inlineStr"><is><t>Hours</t></is></c></row><row r="3"><c r="B3"><v>1.234</v></c></row>"#;

#[test]
fn a_workbook_asks_for_its_sheet_and_its_numbers_have_one_reading() {
    let two = workbook(&[("Empty", ""), ("Pumps", LIVES), ("Fans", r#"<row r="1"><c r="A1"><v>7</v></c></row>"#)]);
    assert_eq!(read(&two, json!({})).unwrap_err().question.unwrap().choices.len(), 2);
    assert_eq!(
        [rows(&two, json!({ "sheet": "Pumps" })), rows(&two, json!({ "sheet": "Fans" }))],
        ["1.234 failed×1", "7 failed×1"]
    );
    assert_eq!(rows(workbook(&[("Pumps", LIVES)]), json!({ "decimal": "," })), "1.234 failed×1");
}

#[test]
fn files_past_the_limits_are_refused() {
    let far_apart = workbook(&[("Far", &format!(r#"{LIVES}<row r="1048576"><c r="XFD1048576"><v>1</v></c></row>"#))]);
    for bytes in [
        workbook(&[("Bomb", &" ".repeat(60 << 20))]),
        far_apart,
        vec![b'1'; 51 << 20],
        "5\n".repeat(1_000_001).into_bytes(),
    ] {
        assert_eq!(read(bytes, json!({})).unwrap_err().code, "limit");
    }
}

proptest! {
    #![proptest_config(seeded(3_000))]

    #[test]
    fn arbitrary_bytes_get_a_table_or_a_message(
        bytes in prop::collection::vec(any::<u8>(), 0..200),
        text in "(time|state|count|name|trials|failures|start|end|F|S|NA|[0-9]{1,4}|[,;\t\n\n \"é.*-]){0,40}",
        damage in prop::collection::vec((any::<prop::sample::Index>(), any::<u8>()), 1..4),
    ) {
        let mut damaged = workbook(&[("Pumps", LIVES)]);
        damage.iter().for_each(|(place, byte)| *place.get_mut(&mut damaged) = *byte);
        for input in [&bytes, text.as_bytes(), &damaged] {
            match read(input, json!({})) {
                Ok(table) => prop_assert!(number(&table["preview"]["records"]) > 0.0),
                Err(error) => prop_assert!(error.message.ends_with('.') && error.code != "not-finite", "{error}"),
            }
            prop_assert!(relbound::read_open_psa(input, &Default::default()).is_err());
        }
    }
}

#[test]
fn a_name_typed_two_ways_is_joined_or_pointed_out() {
    let table = read("Part,Repair time\nmain pump,1\nMAIN  PUMP,2\nmain pump.,3\n", json!({})).unwrap();
    assert_eq!(table["repairs"][0], json!({ "name": "main pump", "repair": { "times": [1.0, 2.0] } }));
    let notes = table["preview"]["notes"].to_string();
    assert!(notes.contains("one component") && notes.contains("two components"), "{notes}");
}
