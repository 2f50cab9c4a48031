//! Known data, written in random layouts. It must read back the same, or raise a doubt or a question.

use super::{lives, read};
use crate::support::*;
use encoding_rs::{GBK, SHIFT_JIS, WINDOWS_1251, WINDOWS_1252};
use rand::seq::{IndexedRandom, SliceRandom};
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus as Random;

const TABLES: u64 = 6_000;

type Column = (String, Vec<String>);

/// A table, and what it means.
struct Known {
    columns: Vec<Column>,
    /// In a fixed order, and empty where a column's header must stay.
    meaning: Vec<String>,
    needs_header: bool,
}

fn pick<'a>(random: &mut Random, choices: &'a str) -> &'a str {
    choices.split('|').collect::<Vec<_>>().choose(random).unwrap()
}

fn column<T>(name: &str, units: &[T], cell: impl FnMut(&T) -> String) -> Column {
    (name.into(), units.iter().map(cell).collect())
}

fn life_data(random: &mut Random) -> Known {
    let (is_whole, is_grouped) = (random.random_bool(0.6), random.random_bool(0.4));
    let mut units: Vec<(f64, bool, u32)> = (0..random.random_range(3..25))
        .map(|place| {
            let time = f64::from(random.random_range(30..9_000_u32)) + if is_whole { 0.0 } else { 0.25 };
            let is_failed = place == 0 || (place > 1 && random.random_bool(0.6));
            (time, is_failed, if is_grouped { random.random_range(1..if is_failed { 4 } else { 40 }) } else { 1 })
        })
        .collect();
    units.shuffle(random);
    let meaning = units
        .iter()
        .map(|&(time, is_failed, count)| {
            lives(&json!([{ "time": time, "state": if is_failed { "failed" } else { "suspended" }, "count": count }]))
        })
        .collect();
    let suffix = pick(random, "||| h|h| hours");
    let time = pick(random, "Time|Hours|Time (h)|TTF|Age|Laufzeit|time_hrs|Operating hours|Foo");
    let either = |is_failed: bool, pair: &str| pair.split('/').nth(usize::from(!is_failed)).unwrap().to_string();
    let times = column(time, &units, |unit| format!("{}{suffix}", unit.0));
    let (mut columns, needs_header) = match random.random_range(0..7) {
        0 | 1 => {
            let words = pick(
                random,
                "F/S|F/C|Failed/Suspended|failure/censored|Fail/Pass|1/0|0/1|1/2|yes/no|TRUE/FALSE|kaputt/heil",
            );
            (
                vec![
                    times,
                    column(pick(random, "Status|State|Censor|Event|F/S|Result|Bar"), &units, |unit| {
                        either(unit.1, words)
                    }),
                ],
                false,
            )
        }
        2 => (vec![column(time, &units, |unit| either(unit.1, &format!("{0}/{0}+", unit.0)))], false),
        3 => {
            let none = pick(random, "|Censored|none|-|no failure");
            let mode = |unit: &(f64, bool, u32)| {
                either(unit.1, &format!("{}/{none}", ["Seal leak", "Crack", "Wear"][unit.0 as usize % 3]))
            };
            (vec![times, column(pick(random, "Failure mode|Mode|Cause"), &units, mode)], false)
        }
        4 => {
            let (failures, suspensions) =
                (pick(random, "Failures|Failure time"), pick(random, "Suspensions|right_censored|Censored time"));
            (
                vec![
                    column(failures, &units, |unit| either(unit.1, &format!("{}/", unit.0))),
                    column(suspensions, &units, |unit| either(unit.1, &format!("/{}", unit.0))),
                ],
                true,
            )
        }
        5 => {
            let (open, names) = (pick(random, "|*|NA|Inf"), pick(random, "Start/End|lower/upper|From/To"));
            (
                vec![
                    column(&either(true, names), &units, |unit| unit.0.to_string()),
                    column(&either(false, names), &units, |unit| either(unit.1, &format!("{}/{open}", unit.0))),
                ],
                true,
            )
        }
        _ => {
            let counts =
                |wanted: bool| move |unit: &(f64, bool, u32)| (unit.2 * u32::from(unit.1 == wanted)).to_string();
            let time = column("Hours", &units, |unit| unit.0.to_string());
            return Known {
                columns: vec![time, column("Failed", &units, counts(true)), column("Suspended", &units, counts(false))],
                meaning,
                needs_header: true,
            };
        }
    };
    if is_grouped {
        columns.push(column(pick(random, "Count|Qty|n|Freq|Number of units|Weight|Anzahl|Baz"), &units, |unit| {
            unit.2.to_string()
        }));
    }
    Known { columns, meaning, needs_header }
}

fn parts_list(random: &mut Random) -> Known {
    let names = pick(
        random,
        "pump,valve,fan,relay,seal,motor,bearing|Ölpumpe,Ventil,Lüfter,Relais,Dichtung,Motor,Lager|насос,клапан,вентилятор,реле,уплотнение,мотор,подшипник|ポンプ,制御弁,ファン,リレー,シール,モータ,軸受",
    );
    let has_quantities = random.random_bool(0.6);
    let mut part = |name| {
        (
            name,
            f64::from(random.random_range(1..900_u32)),
            random.random_range(0..4_u32),
            if has_quantities { random.random_range(1..30_u32) } else { 1 },
        )
    };
    let mut parts: Vec<(&str, f64, u32, u32)> = names.split(',').map(&mut part).collect();
    parts.truncate(random.random_range(2..8));
    let mut columns =
        vec![column(pick(random, "Part|Component|Item|Name|Description|Bauteil"), &parts, |part| part.0.into())];
    let evidence: fn(f64, u32) -> String = if random.random_bool(0.7) {
        let units = [
            ("FIT", 1.0),
            ("Failure rate (FIT)", 1.0),
            ("Rate per million hours", 1e-3),
            ("Lambda (1/h)", 1e-9),
            ("Failures per year", 8.76e-6),
            ("Failure rate", 1.0),
        ];
        let (header, size) = *units.choose(random).unwrap();
        columns
            .push(column(header, &parts, |part| format!("{:.6e}", part.1 * size).parse::<f64>().unwrap().to_string()));
        |fit, _| format!("{:.5e}", fit * 1e-9)
    } else {
        columns.push(column(pick(random, "Trials|Tested|Demands"), &parts, |part| (part.1 + 3.0).to_string()));
        columns.push(column(pick(random, "Failures|Failed"), &parts, |part| part.2.to_string()));
        |size, failures| format!("{failures} of {}", size + 3.0)
    };
    if has_quantities {
        columns.push(column(pick(random, "Qty|Quantity|Count|Stk"), &parts, |part| part.3.to_string()));
    }
    Known {
        columns,
        meaning: parts.iter().map(|part| format!("{}*{} {}", part.3, part.0, evidence(part.1, part.2))).collect(),
        needs_header: false,
    }
}

/// Gives whether a column was added that divides lives into groups, which must not be pooled in silence.
fn add_columns(random: &mut Random, known: &mut Known, is_lives: bool) -> bool {
    let rows: Vec<usize> = (0..known.meaning.len()).collect();
    let mut is_divided = false;
    for kind in (0..5).filter(|_| random.random_bool(0.22)).collect::<Vec<_>>() {
        let extra = match kind {
            0 => column(pick(random, "Serial|S/N|Unit ID|Tag"), &rows, |row| format!("SN{}", 1_000 + 37 * row)),
            1 => column(pick(random, "Remarks|Notes|Comment"), &rows, |row| {
                ["", "see log", "", "checked twice"][row % 4].into()
            }),
            2 => column("Date", &rows, |row| format!("2021-03-{:02}", row + 1)),
            3 => column(pick(random, "No.|#|ID|Row"), &rows, |row| (row + 1).to_string()),
            _ if is_lives => {
                let (name, levels) =
                    *[("Temp (C)", "85|125"), ("Supplier", "North|South"), ("Qux", "12|24"), ("Lot", "1|2")]
                        .choose(random)
                        .unwrap();
                is_divided = true;
                column(name, &rows, |row| levels.split('|').nth(row % 2).unwrap().into())
            }
            _ => column("Manufacturer", &rows, |row| ["Acme", "Bolt"][row % 2].into()),
        };
        let place = if kind == 3 { 0 } else { random.random_range(0..=known.columns.len()) };
        known.columns.insert(place, extra);
    }
    is_divided
}

fn written(random: &mut Random, known: &Known) -> Vec<u8> {
    let separator = pick(random, ",|,|;|\t|, |markdown|aligned");
    let has_commas = separator == ";" && random.random_bool(0.5);
    let has_header = known.needs_header || random.random_bool(0.85);
    let (is_quoted, widths) = (
        random.random_bool(0.15),
        known
            .columns
            .iter()
            .map(|(name, cells)| cells.iter().chain([name]).map(|cell| cell.chars().count()).max().unwrap()),
    );
    let widths: Vec<usize> = widths.collect();
    let line = |cells: Vec<String>| match separator {
        "markdown" => format!("| {} |", cells.join(" | ")),
        "aligned" => cells.iter().zip(&widths).map(|(cell, width)| format!("{cell:width$}   ")).collect(),
        _ => cells
            .iter()
            .map(|cell| if is_quoted { format!("\"{cell}\"") } else { cell.clone() })
            .collect::<Vec<_>>()
            .join(separator),
    };
    let mut lines: Vec<String> = pick(random, "||||Endurance test|Rig 4\n|Report 17, issue 2\nExported 2024-01-31\n")
        .lines()
        .map(String::from)
        .collect();
    if has_header {
        lines.push(line(known.columns.iter().map(|column| column.0.clone()).collect()));
        lines.extend((separator == "markdown").then(|| line(vec!["---".into(); widths.len()])));
    }
    let marked = |cell: &String| {
        if has_commas && cell.starts_with(char::is_numeric) { cell.replace('.', ",") } else { cell.clone() }
    };
    lines.extend(
        (0..known.meaning.len()).map(|row| line(known.columns.iter().map(|column| marked(&column.1[row])).collect())),
    );
    lines.extend(pick(random, "||||\nChecked by the test engineer").lines().map(String::from));
    let text = lines.join(pick(random, "\n|\n|\r\n|\r")) + pick(random, "\n|");
    let code_page = [WINDOWS_1252, WINDOWS_1251, SHIFT_JIS, GBK]
        .into_iter()
        .map(|page| page.encode(&text))
        .find(|encoded| !encoded.2);
    match (random.random_range(0..6), code_page) {
        (0, _) => format!("\u{feff}{text}").into_bytes(),
        (1, _) => format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
        (2, Some((bytes, ..))) => bytes.into_owned(),
        _ => text.into_bytes(),
    }
}

fn meaning_of(table: &Value) -> Vec<String> {
    let part = |part: &Value| {
        let (name, data) = (part["name"].as_str().unwrap(), &part["data"]);
        let terms = table["system"].as_str().unwrap_or_default().split(['(', ' ', ',', ')']);
        let quantity =
            terms.filter_map(|term| term.split_once('*')).find(|term| term.1 == name).map_or("1", |term| term.0);
        let evidence = data["rate"].as_f64().map_or_else(
            || format!("{} of {}", data["failures"].as_f64().unwrap_or(-1.0), data["trials"].as_f64().unwrap_or(-1.0)),
            |rate| format!("{rate:.5e}"),
        );
        format!("{quantity}*{name} {evidence}")
    };
    match table.get("rows") {
        Some(rows) => lives(rows).split(' ').map(String::from).collect(),
        None => table.get("components").map_or(Vec::new(), |parts| items(parts).iter().map(part).collect()),
    }
}

#[test]
fn known_data_reads_back_the_same_or_is_asked_about() {
    let (mut same, mut wrong) = (0, Vec::new());
    for seed in 0..TABLES {
        let random = &mut Random::seed_from_u64(seed);
        let is_lives = seed % 3 > 0;
        let mut known = if is_lives { life_data(random) } else { parts_list(random) };
        if random.random_bool(0.3) {
            known.columns.reverse();
        }
        let is_divided = add_columns(random, &mut known, is_lives);
        let bytes = written(random, &known);
        match read(&bytes, json!({})) {
            Err(error) if error.question.is_some() => {}
            Ok(table) if table["doubts"] != json!([]) => {}
            Ok(table) if !is_divided && meaning_of(&table) == known.meaning => same += 1,
            other => wrong.push(format!(
                "seed {seed}:\n{}\n=> {:?}",
                String::from_utf8_lossy(&bytes).replace('\r', "\n").replace('\0', ""),
                other.map(|table| meaning_of(&table))
            )),
        }
    }
    assert!(wrong.is_empty(), "{} tables:\n{}", wrong.len(), wrong[..wrong.len().min(25)].join("\n\n"));
    // A reader that doubted everything would pass the check above.
    assert!(same > TABLES / 2, "only {same} were read with no doubt");
}
