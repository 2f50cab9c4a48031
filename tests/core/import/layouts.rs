//! Each kind of table, in more spellings than tests/files has. A slash stands for the end of a line.

use super::{answered, lives, read};
use crate::support::*;

type Answers<'a> = &'a [(&'a str, &'a str)];

fn text(lines: &str) -> String {
    lines.replace(" / ", "\n") + "\n"
}

/// The table on one line, with its rates to six digits.
fn brief(table: &Value) -> String {
    let part = |part: &Value| {
        let (data, name) = (&part["data"], part["name"].as_str().unwrap());
        let evidence = match data["kind"].as_str() {
            Some("life") => lives(&data["rows"]),
            Some("pass-fail") => format!("{} of {}", number(&data["failures"]), number(&data["trials"])),
            Some("exposure") => format!("{} in {}", number(&data["failures"]), number(&data["time"])),
            Some(_) => ["rate", "reliability", "unreliability"]
                .iter()
                .filter_map(|&key| {
                    Some(format!("{key} {:e}", format!("{:.5e}", data[key].as_f64()?).parse::<f64>().unwrap()))
                })
                .collect(),
            None => String::new(),
        };
        let repair = part
            .get("repair")
            .map_or(String::new(), |repair| format!(" {}", repair.get("times").unwrap_or(&repair["mean"])));
        format!("{name}: {evidence}{repair}")
    };
    let body = match (table.get("rows"), table.get("components").or(table.get("repairs"))) {
        (Some(rows), _) => lives(rows),
        (_, Some(parts)) => items(parts).iter().map(part).collect::<Vec<_>>().join("; "),
        _ => table["times"].to_string(),
    };
    table["system"].as_str().map_or(body.clone(), |system| format!("{body}; {system}"))
}

/// The table asks exactly these questions, and then has this reading and no doubt.
#[track_caller]
fn reads(lines: &str, answers: Answers, expected: &str) {
    let table =
        answered("readTable", text(lines).as_bytes(), answers).unwrap_or_else(|error| panic!("{lines}: {error}"));
    assert_eq!((brief(&table).as_str(), &table["doubts"]), (expected, &json!([])), "{lines}");
}

#[track_caller]
fn doubts(lines: &str, code: &str) {
    let table = read(text(lines), json!({})).unwrap_or_else(|error| panic!("{lines}: {error}"));
    assert!(items(&table["doubts"]).iter().any(|doubt| doubt["code"] == code), "{lines}: {}", table["doubts"]);
}

#[track_caller]
fn refuses(lines: &str, code: &str, words: &str) {
    let error = read(text(lines), json!({})).expect_err(lines);
    assert!(error.code == code && error.message.contains(words), "{lines}: {} {error}", error.code);
}

#[test]
fn a_rate_is_converted_to_per_hour_however_its_unit_is_written() {
    let per_million = [
        "λ (FPMH)",
        "Failure rate (x10^-6/h)",
        "Rate (failures/10⁶ h)",
        "Failures per million hours",
        "Failure rate [1E-6/hr]",
        "Lambda per 1,000,000 hours",
        "Failure rate (/Mh)",
    ];
    for header in per_million {
        reads(&format!("Part;{header} / a;3.5 / b;2"), &[], "a: rate 3.5e-6; b: rate 2e-6");
    }
    // A year is 8,760 hours.
    for header in ["Failures/year", "Failure rate (1/yr)", "Annual failure rate"] {
        reads(&format!("Part,{header} / a,0.876 / b,0.0876"), &[], "a: rate 1e-4; b: rate 1e-5");
    }
    reads("Part,AFR (%) / a,8.76 / b,0.876", &[], "a: rate 1e-5; b: rate 1e-6");
    reads("Part,Failure rate (%/1000 h) / a,1.5 / b,0.5", &[], "a: rate 1.5e-5; b: rate 5e-6");
    reads("Part,MTBF (years) / a,10 / b,1", &[], "a: rate 1.14155e-5; b: rate 1.14155e-4");
    reads("Part,Rate,Unit / a,35,FIT / b,2,per million hours", &[], "a: rate 3.5e-8; b: rate 2e-6");
    reads("Part,Rate / a,35 FIT / b,2e-6/h", &[], "a: rate 3.5e-8; b: rate 2e-6");
    reads("Part,Failure rate / ,FIT / a,35 / b,2", &[], "a: rate 3.5e-8; b: rate 2e-9");
    reads("Part,MTBF (h),MTTR (min) / a,1000,30 / b,2000,90", &[], "a: rate 1e-3 0.5; b: rate 5e-4 1.5");
    reads("Part,Reliability (%) / a,99 / b,99.9", &[], "a: reliability 9.9e-1; b: reliability 9.99e-1");
}

#[test]
fn a_rate_with_no_clear_unit_is_asked_about() {
    for header in ["Failure rate", "Failure rate (x10^-6)", "Failure rate (failures/106 hours)"] {
        refuses(&format!("Part,{header} / a,3.5 / b,2"), "ambiguous", "rateUnit");
        reads(
            &format!("Part,{header} / a,3.5 / b,2"),
            &[("rateUnit", "per million hours")],
            "a: rate 3.5e-6; b: rate 2e-6",
        );
    }
    // Release 0.1 answered these, and may have been right.
    doubts("Part,Rate / a,3.5e-6 / b,2e-6", "unit");
    reads("Part,Rate / a,3.5e-6 / b,2e-6", &[("rateUnit", "per hour")], "a: rate 3.5e-6; b: rate 2e-6");
}

#[test]
fn a_parts_list_keeps_its_quantities_and_doubts_what_else_could_matter() {
    let two = "a: rate 1e-8; b: rate 2e-8; series(3*a, b)";
    reads(
        "Item,Part,Maker,Qty,Unit FIT,Total FIT,Cost / 1,a,Acme,3,10,30,5 / 2,b,Acme,1,20,20,9 / ,Total,,4,,50,14",
        &[],
        two,
    );
    reads("Bauteil;Anzahl;Ausfallrate (FIT) / a;3;10 / b;1;20 / c;0;7", &[], two);
    reads("Item,Reference,Description,No. off,FIT / 1,C1-C3,a,3,10 / 2,U1,b,1,20", &[], two);
    reads("Unit,Hours,Failures / pump,1000,1 / fan,2000,0", &[], "pump: 1 in 1000; fan: 0 in 2000");
    reads("Part,n,f / a,40,3 / b,25,0", &[], "a: 3 of 40; b: 0 of 25");
    reads("Process,Device hours,Rejects / a,1000,1 / b,2000,0", &[], "a: 1 in 1000; b: 0 in 2000");
    reads("Part,Result / a,Pass / a,Fail / b,Pass / a,Pass / b,Pass", &[], "a: 1 of 3; b: 0 of 2");
    reads("Result / Pass / Fail / Pass", &[], "part: 1 of 3");
    reads("Part,Stk,FIT / a,3,10 / b,1,20", &[("column2", "quantity")], two);
    reads(
        "Part,Qty,FIT / cap,3,10 / cap,2,20",
        &[],
        "cap: rate 1e-8; cap (2): rate 2e-8; series(3*cap, 2*\"cap (2)\")",
    );
    reads(
        "Part,Qty,Hours,Failures / a,3,1000,1 / b,2,2000,0",
        &[("column2", "units-on-test")],
        "a: 1 in 3000; b: 0 in 4000",
    );
    reads("Lot,Tested,Failed / 1,30,1 / 2,20,0 / 3,25,2", &[("column1", "pool")], "part: 3 of 75");
    reads("Trial,Result / 1,Pass / 2,Pass / 3,Fail / 4,Pass", &[], "part: 1 of 4");
    doubts("Part,Qty,FIT,Duty cycle / a,2,100,0.5 / b,1,200,1", "unused-column");
    doubts("Part,Qty,FIT,Notes / a,2,100,redundant pair / b,1,200,", "unused-column");
    reads("Part,Qty,λb,πT,πE,λp (FPMH) / a,3,0.002,1.25,4,0.01 / b,1,0.001,2,10,0.02", &[], two);
    doubts("Part,Qty,λb (FPMH),πT,πE / a,3,0.002,1.25,4 / b,1,0.001,2,10", "unused-column");
    doubts("Part,FIT / Resistor (x12),10 / Fan,200", "guessed-column");
    reads("Basic event,Probability / a,1e-3", &[("column2", "unreliability")], "a: unreliability 1e-3");
    refuses("Part,MTBF / a,250k / b,1.2M", "not-a-number", "250k");
    refuses("Part,Beta,Eta (h) / Pump,1.5,12000 / Fan,2.1,30000", "not-life-data", "fitted lives");
    doubts("Part,Qty,Total FIT / a,2,100 / b,1,200", "guessed-column");
    doubts("Part,MTBF / a,1000 / b,2000 / System,667", "doubtful-line");
}

#[test]
fn a_column_of_units_speaks_for_its_own_column() {
    // 10 years are 87,600 hours.
    let rates = ["a: rate 1.14155e-5", "b: rate 2e-4"];
    for (lines, repairs) in [
        ("Part,MTBF,Unit / a,10,years / b,5000,hours", ["", ""]),
        ("Part,MTBF,Unit,MTTR / a,10,years,4 / b,5000,hours,2", [" 4.0", " 2.0"]),
        ("Part,MTBF,MTBF unit,MTTR,MTTR unit / a,10,years,30,min / b,5000,hours,2,hours", [" 0.5", " 2.0"]),
        ("Part,MTBF (h),MTTR,Unit / a,87600,30,min / b,5000,2,hours", [" 0.5", " 2.0"]),
    ] {
        reads(lines, &[], &format!("{}{}; {}{}", rates[0], repairs[0], rates[1], repairs[1]));
    }
    reads(
        "Part,Failures,Exposure,Unit / a,3,1200,demands / b,1,500,hours / c,2,10,years",
        &[],
        "a: 3 of 1200; b: 1 in 500; c: 2 in 87600",
    );
    refuses("Part,Failures,Demands or hours / a,3,1200 / b,1,54000", "conflict", "column of units");
    refuses("Part,Failure rate,Unit / a,10,FIT / b,50000,h", "conflict", "unit of an MTBF");
    refuses("Part,Failure rate,Unit / a,1e-5,h / b,1e-3,d", "conflict", "days or demands");
    refuses("Time,Unit,Status / 10,days,F / 500,h,S / 20,landings,F", "conflict", "landings");
    refuses("Time,Unit,Status / 10,days,F / 500,h,S / 20,,F", "missing-value", "Unit");
    refuses("Time (h),Unit,Status / 10,days,F / 500,days,S", "conflict", "header");
    doubts("Part,Years,Failures,MTTR / a,10,1,4 / b,50,3,2", "unit");
    reads("MTBF in years / Part,MTBF / a,10 / b,20", &[("unit", "years")], "a: rate 1e-1; b: rate 5e-2");
    reads("Repair time (mm:ss) / 1:30 / 0:45", &[], "[1.5,0.75]");
    assert_eq!(read(text("Repair time (mm:ss) / 1:30 / 0:45"), json!({})).unwrap()["unit"], "min");
}

#[test]
fn a_unit_with_no_time_of_failure_is_suspended_at_the_time_that_it_was_watched() {
    for lines in [
        "Serial,Hours at failure,Current hours / A1,800,800 / A2,,9000 / A3,450,7000",
        "Test duration,Time to failure / 9000,800 / 9000,- / 9000,450",
        "Failure time,Suspension time / 800,9000 / ,9000 / 450,9000",
    ] {
        reads(lines, &[], "800F 9000S 450F");
    }
    reads("Failure time,Suspension time / 800,1000 / ,1000", &[], "800F 1000S 1000S");
    doubts("TTF pump,Hours fan / 800,1000 / 450,1200 / ,900", "guessed-column");
}

#[test]
fn a_column_headed_number_is_counted_with_a_doubt_unless_it_numbers_the_units() {
    for (lines, expected) in [
        ("Days,Number / 150,8 / 490,6 / 264,7", "150Fx8 490Fx6 264Fx7"),
        ("Days,num / 150,2 / 490,5 / 264,7", "150Fx2 490Fx5 264Fx7"),
        ("Lower,Upper,Number / 0,10,2 / 10,20,5 / 20,30,6 / 30,40,9", "10Lx2 10-20Ix5 20-30Ix6 30-40Ix9"),
        ("Lower,Upper,Number / 0,10,3 / 10,20,4 / 20,30,5 / 30,40,6", "10Lx3 10-20Ix4 20-30Ix5 30-40Ix6"),
        ("Days,Status,Number / 150,F,1 / 490,F,2 / 600,S,3", "150F 490Fx2 600Sx3"),
        ("Number,Days / 3,150 / 4,490 / 5,600", "150Fx3 490Fx4 600Fx5"),
        ("Part,Failures,Number / a,0,30 / b,1,14 / c,0,50", "a: 0 of 30; b: 1 of 14; c: 0 of 50"),
        ("Part,Failures,Number / a,0,3 / b,1,4 / c,0,5", "a: 0 of 3; b: 1 of 4; c: 0 of 5"),
        ("Days,Number / 150,101 / 490,104 / 264,109 / 300,117", "150F 490F 264F 300F"),
    ] {
        let table = read(text(lines), json!({})).unwrap();
        assert_eq!(brief(&table), expected, "{lines}");
        assert!(
            items(&table["doubts"]).iter().any(|doubt| doubt["message"]
                .as_str()
                .unwrap()
                .to_lowercase()
                .contains("\"num"))
        );
    }
    doubts("Days,Status,n / 150,F,1 / 490,F,2 / 600,S,3", "guessed-column");
    reads("Part,Trials,Failures / a,20,0 / b,21,1 / c,22,0", &[], "a: 0 of 20; b: 1 of 21; c: 0 of 22");
    reads("Number,Days / 1,150 / 2,490 / 3,600", &[], "150F 490F 600F");
}

#[test]
fn life_data_is_read_as_other_tools_write_it() {
    for lines in [
        "Hours,Status,# of units / 100,F,2 / 500,S,9",
        "Stunden;Zustand;Stück / 100;Ausfall;2 / 500;intakt;9",
        "Number in State,State F or S,Time to F or S (hr),Subset ID / 2,F,100,1 / 9,S,500,1",
        "Time,Censor,Freq / 100,Failed - seal,2 / 500,Still running,9",
        "Time,Count / 100,2 / >500,9",
        "Hours,Status,Qty / -,,- / 100,F,2 / 500,S,9",
        "failures,number of failures,right censored,number of right censored / 100,2,500,9",
        "event time,category,number of events / 100,F,2 / 500,C,9",
        "Hours,Status,Count / 100,Failed,2 / 500,Active,9",
        "Failure time,Qty,Suspension time,Qty / 100,2,500,9",
        "\"\",\"time\",\"status\",\"n\" / \"4\",100,\"F\",2 / \"9\",500,\"S\",9",
        "  time status n / 1  100      F 2 / 2  500      S 9",
        "Time (h) Status Count / 100 F 2 / 500 S 9",
        "Run time,Status,Count / 100:00,F,2 / 500:00:00,S,9",
        "Hours,Status,Count / 6000 min,F,2 / 500 h,S,9 / ,Total,11",
        "Test:,Fan life / Units:,11 / Status,Hours,Count / F,100,2 / S,500,9 / Source: notebook 4, page 12",
        "+-------+-----+---+ / | Hours | F/S | n | / +-------+-----+---+ / | 100 | F | 2 | / | 500 | S | 9 |",
        "时间,状态,数量 / 100,失效,2 / 500,删失,9",
    ] {
        reads(lines, &[], "100Fx2 500Sx9");
    }
    reads("Hours,Status,Howmany / 100,F,2 / 500,S,9", &[("column3", "count")], "100Fx2 500Sx9");
    let each = [
        ("states", "0=failed"),
        ("states", "0=failed, -1=failed-before"),
        ("states", "0=failed, -1=failed-before, 1=suspended"),
    ];
    reads("Time,Censor / 10,0 / 20,-1 / 30,1", &each, "10F 20L 30S");
    reads(
        "Number in State,Last Inspected,State F or S,State End Time / 2,0,F,100 / 3,100,F,200 / 9,200,S,200",
        &[],
        "100Lx2 100-200Ix3 200Sx9",
    );
    reads("Time,Count / 0-100,2 / 100-200,3 / 200+,9", &[], "100Lx2 100-200Ix3 200Sx9");
    reads("From,To,Failed,Suspended / 0,100,2,0 / 100,200,3,9", &[], "100Lx2 100-200Ix3 200Sx9");
    reads(
        "Hours,Sample size,Cumulative failures / 100,14,2 / 200,14,5",
        &[("counted", "readouts")],
        "100Lx2 100-200Ix3 200Sx9",
    );
    reads(
        "Hours,At risk,Failed / 100,50,2 / 250,48,1 / 420,40,3",
        &[("counted", "exact")],
        "100Fx2 250F 250Sx7 420Fx3 420Sx37",
    );
    reads(
        "Hours,Failed,Survived / 100,2,48 / 250,1,47 / 420,3,44",
        &[("counted", "exact")],
        "100Fx2 250F 420Fx3 420Sx44",
    );
    reads("Hours,Status / 100,Failed / 500,Complete", &[("failed", "failed")], "100F 500S");
    reads("Hours,Mode / 100,1 / 200,2 / 300,0", &[("states", "0=suspended")], "100F 200F 300S");
    reads("Hours / 100 / 900 / 900 / 900", &[("states", "longest=suspended")], "100F 900S 900S 900S");
    reads("Sample A,Sample B / 100,210 / 130,", &[("time", "all")], "100F 210F 130F");
}

#[test]
fn dates_become_lives() {
    let days = ("unit", "days");
    // 2020 is a leap year.
    reads(
        "Serial,In service,Failed,As of / 1,2020-01-01,2020-03-01,2021-01-01 / 2,2020-01-01,,2021-01-01",
        &[days],
        "60F 366S",
    );
    reads(
        "As of 2021-01-01 / Serial,Commissioned,Date failed / 1,1 Jan 2020,\"Mar 1, 2020\" / 2,1 Jan 2020,",
        &[("asOf", "2021-01-01"), days],
        "60F 366S",
    );
    reads(
        "Serial,Install date,Failure date / 1,43831,43891 / 2,43831,",
        &[("asOf", "2021-01-01"), ("unit", "h")],
        "1440F 8784S",
    );
    reads("Installed;Failure date;Removal date / 01.01.2020;01.03.2020; / 01.01.2020;;01.01.2021", &[days], "60F 366S");
    reads(
        "Installed,Failure date / 2020-01-01,2020-03-01 / 2020-01-01,still running / 2020-01-01,OK",
        &[("asOf", "2021-01-01"), days],
        "60F 366S 366S",
    );
    reads("In service,Failure date / 43831,43891", &[days], "60F");
    let slashed = "Installed,Failure date / 01/01/2020,01/03/2020";
    reads(slashed, &[("dateOrder", "day-first"), days], "60F");
    reads(slashed, &[("dateOrder", "month-first"), days], "2F");
    reads("Installed,Failure date / 01/01/2020,01/03/2020 / 01/01/2020,13/01/2020", &[days], "60F 12F");
    reads(
        "Part,Failed at,Restored at / a,2020-01-01 08:00,2020-01-01 12:30 / a,2020-02-01 23:00,2020-02-02 01:00",
        &[],
        "a:  [4.5,2.0]",
    );
    refuses("Installed,Failure date / 13/01/2020,01/14/2020", "conflict", "day first");
    refuses("Installed,Failure date / 2020-03-01,2020-01-01", "conflict", "ends before it starts");
    refuses(
        "Installed,Failure date,Status / 2020-03-01,,Failed / 2020-03-01,2020-04-01,Failed",
        "conflict",
        "no date of failure",
    );
}

#[test]
fn a_stress_or_a_group_can_be_chosen_split_or_pooled_and_the_choice_is_recorded() {
    let lines = "Hours,Status,Foo / 100,F,85 / 200,S,85 / 30,F,125 / 40,F,125";
    for (answer, expected, caveat) in [
        ("only 85", "100F 200S", "leaves out 2 other rows"),
        ("split", "Foo 85: 100F 200S; Foo 125: 30F 40F", "split by \"Foo\""),
        ("pool", "100F 200S 30F 40F", "are pooled"),
    ] {
        reads(lines, &[("column3", answer)], expected);
        assert!(
            read(text(lines), json!({ "column3": answer })).unwrap()["caveats"][0].as_str().unwrap().contains(caveat)
        );
    }
    doubts("Hours,Frequency (Hz) / 100,10 / 200,20 / 300,10 / 400,20", "pooled");
    doubts("Hours,Side / 100,L / 200,R / 300,L / 350,R", "pooled");
    doubts("start,stop,event / 0,10,F / 5,12,S / 3,20,F", "entry-age");
    // A level that first comes after the rows that a column is judged by.
    doubts(&format!("Hours,Status,Lot / {}7,F,B", "5,F,A / ".repeat(5_000)), "pooled");
}

#[test]
fn what_is_not_lives_is_named() {
    for lines in [
        "Specimen,Cycles,Crack length / 1,0,0.9 / 1,10000,0.95 / 2,0,0.9 / 2,10000,0.94",
        "Hours,Unit 1,Unit 2 / 0,1.0,1.01 / 250,0.98,0.97 / 500,0.95,0.93",
        "Unit,0,250,500,750 / A,1.0,0.98,0.95,0.9 / B,1.0,0.97,0.93,0.88",
        "Device,Hours,Value / D1,0,5.01 / D1,100,5.04 / D2,0,4.99 / D2,100,5.0",
    ] {
        refuses(lines, "not-life-data", "wear or degradation");
    }
    refuses("Failure date,Part / 2020-01-01,Pump / 2020-03-01,Fan", "not-life-data", "log of events");
    refuses("Part,A,B / Trials,40,60 / Failures,1,0", "not-life-data", "on its side");
    let fleet = "Engine,Days,Event / E1,700,S / E2,100,F / E2,250,F / E2,600,S";
    reads(fleet, &[("repeats", "exposure")], "part: 2 in 1300");
    reads(fleet, &[("repeats", "gaps")], "700S 100F 150F 350S");
    doubts("System,Time / 1,100 / 1,250 / 2,90 / 2,380", "repeated-failures");
    doubts("Failure number,System age / 1,33 / 2,76 / 3,145", "repeated-failures");
    refuses("Age,Number surviving / 0,100 / 1,93 / 2,81", "not-life-data", "life table");
    refuses("[{\"time\": 100}]", "unsupported-format", "JSON");
    doubts("Cumulative hours / 2.7 / 10.3 / 12.5", "repeated-failures");
}

#[test]
fn no_column_is_replaced_and_no_line_is_dropped_in_silence() {
    refuses("ID,Time,Status / 11,ca. 120,F / 14,ca. 340,F / 19,ca. 515,S", "not-a-number", "ca. 120");
    refuses("Serial,Status / 4011,F / 4290,F / 4113,S", "missing-column", "time");
    refuses("Hours,Status,Remark / 100,F,\" / 150,F,\" / 200,S,x", "syntax", "never closed");
    refuses("Time / 120 / 340 / 500s", "conflict", "no clear unit");
    for lines in [
        "~100 / 240 / 300",
        "abc,F / 100,F / 200,S",
        "100,F / 200,S / Hours,Status / 300,F",
        "Hours / 100 / 250 / 17 more still running at 1000 h",
        "20 units on test / Hours / 100 / 250",
        "Rig four,the rest are still running / Serial,Hours / A1,100 / A2,250",
        "Hours / 100 / 200 / 330 / 630",
        "Hours,Status / 100,F / 200,S /  / Hours,Status / 400,F",
        "Hours,Status,Comment / 100,F, / 200,F,invalid: the fixture broke / 300,S,",
        "Part,Trials,Failures / a,10,1 / b,20,0 / main pump",
    ] {
        doubts(lines, "doubtful-line");
    }
    doubts("Hours,Status,Relevant / 100,F,Y / 200,F,N / 300,S,", "unused-column");
    doubts("Hours,Total failed / 100,1 / 200,3 / 350,7", "guessed-column");
    refuses("Hours,Status / 100,F / 200,F? / 300,S", "unknown-state", "F?");
    reads("Hours / 100 / 200 / 330 / 630", &[("line5", "skip")], "100F 200F 330F");
    reads(
        "Part,Trials,Failures / Total pressure sensor,40,1 / Valve,30,0",
        &[],
        "Total pressure sensor: 1 of 40; Valve: 0 of 30",
    );
}

#[test]
fn harmless_columns_raise_no_doubt() {
    for lines in [
        "Serial,Date,Operator,Hours,Status,Notes / A101,2021-03-04,JS,100,F,leak / A102,2021-03-05,JS,250,F, / A103,2021-03-09,MK,720,S,fine",
        "No.,Hours,Status,Temp,Entry age / 1,100,F,85,0 / 2,250,F,85,0 / 3,720,S,85,0",
        "Hours,Status,Failed,Failure mode / 100,F,1,Seal / 250,F,1,Shaft / 720,S,0,",
    ] {
        reads(lines, &[], "100F 250F 720S");
    }
    reads("Rank,Hours,Median rank / 1,100,0.2 / 2,250,0.5 / 3,420,0.8", &[], "100F 250F 420F");
    reads("Part,Trials,Failures,Reliability / a,30,1,0.967 / b,20,0,1", &[], "a: 1 of 30; b: 0 of 20");
}

#[test]
fn a_table_in_another_unit_than_its_study_is_doubted_and_can_be_converted() {
    let days = text("Days,Status / 10,F / 20,S");
    assert_eq!(read(&days, json!({ "studyUnit": "hours" })).unwrap()["doubts"][0]["code"], "other-unit");
    assert_eq!(read(&days, json!({ "studyUnit": "d" })).unwrap()["doubts"], json!([]));
    assert_eq!(lives(&read(&days, json!({ "studyUnit": "h", "unit": "h" })).unwrap()["rows"]), "240F 480S");
    assert_eq!(read(&days, json!({ "unit": "km" })).unwrap_err().path, "unit");
    assert_eq!(read(&days, json!({ "colum1": "time" })).unwrap_err().code, "unknown-key");
}

#[test]
fn long_titles_over_a_long_column_are_read() {
    let title = "lorem ipsum dolor sit amet ".repeat(20) + "\n";
    let times: String = (0..2_500).map(|step| format!("{}\n", 100 + step * 7 % 2_503)).collect();
    let table = read(title.repeat(3) + &times, json!({})).unwrap();
    assert_eq!((&table["preview"]["failures"], &table["doubts"]), (&json!(2_500.0), &json!([])));
}

#[test]
fn a_time_of_day_may_have_a_zone_and_any_space() {
    // Each is noon UTC, ten days after the start.
    for ended in [
        "2024-01-11 12:00:00 UTC",
        "2024-01-11 12:00 GMT",
        "2024/01/11 12:00:00Z",
        "2024/01/11 13:30:00 +01:30",
        "2024-01-11 07:00:00 -0500",
        "11 Jan 2024 14:00 UTC+2",
        "2024-01-11 13:00:00 GMT+0100",
        "2024-01-11\u{a0}12:00\u{202f}p.m.",
        "\"Jan 11, 2024 at 12:00:00\u{202f}PM\"",
    ] {
        let table =
            read(format!("In service,Failed on\n2024-01-01 12:00,{ended}\n2024-01-06 12:00,{ended}\n"), json!({}));
        assert_eq!(table.map(|table| lives(&table["rows"])), Ok("10F 5F".into()), "{ended}");
    }
}
