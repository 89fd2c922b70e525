//! Measured records in many files: their times, their cleaning, and what is said of them.

use std::f64::consts::PI;

use serde_json::{Value, json};

use crate::support::{Folder, assert_close, assert_includes, sheets, warning_codes};

const RATE: usize = 10;
const HOUR: usize = 3600 * RATE;

fn project(stress: &str) -> String {
    format!(
        "project p {{ design_life = 100 years, unit_term = 1 day }}
        safety {{ redundancy = 1.0, importance = 1.0, inspection = 1.0 }}
        load_unit u {{ frequency = 1 }}
        member m {{ joint j {{ category = E, elastic_modulus = 200 GPa, stress u {{ {stress} }} }} }}"
    )
}

/// In MPa: a lorry of 80 MPa half-way through each minute, on a little noise.
fn traffic(sample: usize) -> f64 {
    match sample % (60 * RATE) {
        at @ 300..=320 => (8000.0 * ((at - 300) as f64 * PI / 20.0).sin()).round() / 100.0,
        at => [0.0, 0.0, 0.25][at % 3],
    }
}

/// Sixty cycles of 80 MPa an hour for 100 years, on category E, whose strength is 80 MPa at two million cycles.
const DAMAGE: f64 = 60.0 * 8760.0 * 100.0 / 2e6;

/// From 23:00 on 2 March 2024.
fn stamp(sample: usize) -> String {
    let seconds = 23 * 3600 + sample / RATE;
    format!(
        "2024-03-{:02} {:02}:{:02}:{:02}.{}",
        2 + seconds / 86_400,
        seconds / 3600 % 24,
        seconds / 60 % 60,
        seconds % 60,
        sample % RATE
    )
}

fn rows(
    samples: std::ops::Range<usize>,
    time: impl Fn(usize) -> String,
    value: impl Fn(usize) -> f64,
) -> String {
    std::iter::once("time,G1\n".to_owned())
        .chain(samples.map(|at| format!("{},{:.3}\n", time(at), value(at))))
        .collect()
}

/// A file for each of these hours.
fn campaign(hours: &[usize], value: impl Fn(usize) -> f64) -> Folder {
    let folder = Folder::new();
    for (index, hour) in hours.iter().enumerate() {
        folder.write(&format!("log_{}.csv", index + 8), rows(hour * HOUR..(hour + 1) * HOUR, stamp, &value));
    }
    folder
}

fn checked(folder: &Folder, options: &str) -> Value {
    folder
        .write("p.fat", project(&format!("file = \"log_*.csv\", column = G1, unit = MPa, {options}")))
        .run("check p.fat --json")
        .json()
}

#[test]
fn the_same_record_saved_in_other_ways_gives_the_same_damage() {
    let seconds = |at: usize| format!("{:.1}", at as f64 / RATE as f64);
    let times: [&dyn Fn(usize) -> String; 7] = [
        &stamp,
        &seconds,
        &|at| seconds(at % HOUR),
        &|at| stamp(at)[11..].to_owned(),
        &|at| stamp(at)[..19].to_owned(),
        &|at| format!("{}/03/2024 {}", &stamp(at)[8..10], &stamp(at)[11..]),
        &|at| format!("03/{}/2024 {}", &stamp(at)[8..10], &stamp(at)[11..]),
    ];
    for (index, time) in times.into_iter().enumerate() {
        let parts = [0, 1].map(|hour| rows(hour * HOUR..(hour + 1) * HOUR, time, traffic));
        let (split, joined) =
            (Folder::with("log_9.csv", &parts[0]), Folder::with("log_1.csv", parts.concat()));
        split.write("log_10.csv", parts[1].replace(',', ";").replace('\n', "\r\n"));
        for folder in [split, joined] {
            let found = checked(&folder, "duration = recorded");
            assert_close(&found["details"][0]["damage"], DAMAGE, 2e-4);
            assert_eq!(warning_codes(&found), [""; 0], "{index}");
            let days = &found["details"][0]["records"][0]["days"];
            if [0, 4, 5, 6].contains(&index) {
                assert_includes(
                    days,
                    &json!([{"day": "2024-03-02", "damage_share": 0.5}, {"day": "2024-03-03", "damage_share": 0.5}]),
                    0.02,
                    "days",
                );
            }
        }
    }
}

#[test]
fn cleaning_takes_off_drift_and_spikes_only_when_asked() {
    // Two hours are held whole, and five are counted as they are read.
    for hours in [&[0, 1][..], &[0, 1, 2, 3, 4]] {
        let spike = |at: usize| if at == HOUR + 100 { 900.0 } else { 0.0 };
        let folder = campaign(hours, |at| traffic(at) - 300.0 + at as f64 / 600.0 * 0.1 + spike(at));
        let raw = checked(&folder, "duration = recorded");
        assert!(raw["details"][0]["max_range"].as_f64().unwrap() > 890.0);
        assert!(
            ["spike", "offset", "one_cycle"].iter().all(|code| warning_codes(&raw).contains(code)),
            "{}",
            raw["warnings"]
        );
        assert!(warning_codes(&checked(&folder, "duration = recorded, spikes = remove")).contains(&"drift"));

        let found = checked(&folder, "duration = recorded, baseline = 10 min, spikes = remove");
        assert_eq!(warning_codes(&found), [""; 0]);
        assert_close(&found["details"][0]["damage"], DAMAGE, 3e-3);
        let taken = json!({"spikes_removed": 1, "spikes": [{"time": "2024-03-03 00:00:10", "size": 900.0}], "baseline": {"least": -299.7}, "samples": hours.len() * HOUR});
        assert_includes(&found["details"][0]["records"][0]["channels"][0], &taken, 1e-3, "channel");
    }
}

#[test]
fn times_that_break_or_contradict_are_warned_of() {
    let cases: [(&[usize], &str, &str); 5] = [
        (&[0, 3], "duration = recorded", "record_holes"),
        (&[1, 0], "duration = recorded", "record_order"),
        (&[0, 0], "duration = recorded", "record_overlaps"),
        (&[0, 1], "duration = 1 day", "duration_contradicted"),
        (&[0, 1], "", "long_occurrence"),
    ];
    for (hours, options, code) in cases {
        let found = checked(&campaign(hours, traffic), options);
        assert_eq!(warning_codes(&found), [code]);
        if options.contains("recorded") {
            assert_close(&found["details"][0]["damage"], DAMAGE, 1e-4);
        }
    }
}

#[test]
fn a_bad_channel_or_thin_evidence_is_warned_of() {
    let cases: [(&dyn Fn(usize) -> f64, &str); 3] = [
        (&|at| traffic(at).min(70.0), "channel_clipped"),
        (&|at| if at > HOUR / 2 { 0.0 } else { traffic(at) }, "channel_stuck"),
        (&|at| traffic(at) / 4.0, "thin_record"),
    ];
    for (value, code) in cases {
        assert_eq!(warning_codes(&checked(&campaign(&[0], value), "duration = recorded")), [code]);
    }
}

#[test]
fn no_other_column_or_unit_stretches_the_recorded_time() {
    // One minute at 10 Hz. `None` is a refusal.
    type Case = (&'static str, fn(usize) -> String, Option<f64>);
    let cases: [Case; 12] = [
        ("timestamp", |at| format!("17105076{at:03}00"), None),
        (
            "CH名称",
            |at| format!("{}{}", if at == 0 { "単位;MPa\n" } else { "" }, at as f64 / 10.0),
            Some(59.9),
        ),
        ("Time [µs]", |at| format!("{at}00000"), Some(59.9)),
        ("時間(ミリ秒)", |at| format!("{at}00"), Some(59.9)),
        ("time_millis", |at| format!("{at}00"), Some(59.9)),
        ("Time [1/1000 s]", |at| format!("{at}00"), None),
        ("Time step;Time [s]", |at| format!("{at};{}", at as f64 / 10.0), Some(59.9)),
        ("X_Value;G0;X_Value", |at| format!("{};0;{}", at as f64 * 0.7, at as f64 / 10.0), Some(59.9)),
        (
            "Date;No;Time",
            |at| format!("{};{at};{}", &stamp(HOUR - 300 + at)[..10], &stamp(HOUR - 300 + at)[11..]),
            Some(59.9),
        ),
        (
            "Trigger;Time [s]",
            |at| format!("{};{}", stamp(at / 200 * HOUR), (at % 200) as f64 / 10.0),
            Some(59.9),
        ),
        ("Time", |at| stamp(at / 200 * HOUR)[..16].to_owned(), None),
        ("Time", |at| format!("00:{:02},{}", at / 10, at % 10), Some(59.9)),
    ];
    for (header, cells, seconds) in cases {
        let rows: String = (0..600).map(|at| format!("{};{}\n", cells(at), traffic(at).round())).collect();
        let folder = Folder::with("r.csv", format!("{header};G1\n{rows}"));
        let done = folder
            .write("p.fat", project("file = \"r.csv\", column = G1, unit = MPa, duration = recorded"))
            .run("check p.fat --json");
        match seconds {
            Some(seconds) => assert_close(
                &done.json()["details"][0]["records"][0]["channels"][0]["recorded_seconds"],
                seconds,
                1e-6,
            ),
            None => drop(done.expect(2).says("rate")),
        }
    }
    let numbered = Folder::with("log_1.csv", rows(0..HOUR, |at| at.to_string(), traffic));
    assert!(warning_codes(&checked(&numbered, "duration = recorded")).contains(&"time_assumed"));
}

#[test]
fn neither_a_footer_nor_the_spike_filter_takes_loads_in_silence() {
    let folder = Folder::with("r.csv", "t,G1\n0,0\n1,5\n2,0\n3,4\n\nLC1,900\nLC2,-900\n");
    folder.run("count r.csv --column G1").expect(2).says("labelled `LC1`");
    let slow = Folder::with(
        "log_1.csv",
        rows(
            0..90_000,
            |at| at.to_string(),
            |at| if at % 20_000 == 99 { 160.0 } else { [0.0, 0.25][at % 2] },
        ),
    );
    assert!(warning_codes(&checked(&slow, "duration = recorded, spikes = remove")).contains(&"many_spikes"));
}

#[test]
fn skipped_gaps_are_no_recorded_time() {
    let found = checked(
        &campaign(&[0, 1], |at| if (HOUR / 2..HOUR).contains(&at) { f64::NAN } else { traffic(at) }),
        "duration = recorded, gaps = skip",
    );
    assert_close(&found["details"][0]["damage"], DAMAGE, 1e-4);
    assert_eq!(warning_codes(&found), ["gaps_skipped", "many_gaps"]);
}

#[test]
fn a_sum_of_an_axial_force_and_two_moments() {
    let folder = Folder::with("f.csv", "N [kN],My [kN*m],Mz [kN*m]\n0,0,0\n200,100,-30\n0,0,0\n");
    let terms = "term { column = N, unit = kN, area = 1e4 mm2 }, term { column = My, unit = kN*m, section_modulus = 2e6 mm3 }
        term { column = Mz, unit = kN*m, section_modulus = 1e6 mm3, factor = -0.5 }";
    let found = folder
        .write("p.fat", project(&format!("file = \"f.csv\", {terms}")))
        .run("check p.fat --json")
        .json();
    assert_close(&found["details"][0]["max_range"], 20.0 + 50.0 + 15.0, 1e-12);
    folder.edit("p.fat", ", area = 1e4 mm2", "").run("check p.fat").expect(2).says("a force needs `area");
}

#[test]
fn a_scale_does_not_reach_a_column_that_has_its_own_unit() {
    let folder = Folder::with("f.csv", "A,B\n0,0\n50,2\n0,0\n");
    let keys = "file = \"f.csv\", scale = 10 MPa/V, term { column = A, unit = MPa }, term { column = B }";
    assert_close(
        &folder.write("p.fat", project(keys)).run("check p.fat --json").json()["details"][0]["max_range"],
        70.0,
        1e-12,
    );
    folder
        .write("p.fat", project("file = \"f.csv\", column = A, unit = MPa, scale = 10 MPa/V"))
        .run("check p.fat")
        .expect(2)
        .says("per `V`");
}

#[test]
fn what_cannot_be_one_record_is_refused() {
    let folder = Folder::with("a1.csv", "G1,G2\n0,0\n80,9\n0,0\n");
    folder.write("a2.csv", "G2,G1\n0,0\n9,80\n0,0\n");
    let cases = [
        ("file = \"b*.csv\"", "no file matches"),
        ("file = \"a*.csv\", column = 1", "`G1` in a1.csv, but `G2` in a2.csv"),
        ("file = [\"a1.csv\", \"a*.csv\"], column = G1", "listed twice"),
        ("file = \"a*.csv\", column = G1, duration = recorded", "rate = 100 Hz"),
        ("file = \"a*.csv\", column = G1, rate = 1 Hz, baseline = 2 s", "must span"),
    ];
    for (keys, said) in cases {
        folder
            .write("p.fat", project(&format!("{keys}, unit = MPa")))
            .run("check p.fat")
            .expect(2)
            .says(said);
    }
    folder
        .write("p.fat", project("history = [0, 80] MPa, duration = recorded"))
        .run("check p.fat")
        .expect(2)
        .says("only a record");
}

#[test]
fn a_campaign_goes_through_scenarios_reports_packages_and_diff() {
    let folder = campaign(&[0, 1, 2, 3, 4], traffic);
    let text =
        project("file = \"log_*.csv\", column = G1, unit = MPa, duration = recorded, baseline = 5 min");
    folder.write("p.fat", format!("{text}\nscenario heavy {{ load_unit u {{ load_factor = 2 }} }}"));
    assert_close(
        &folder.run("check p.fat --json --scenario heavy").json()["details"][0]["damage"],
        8.0 * DAMAGE,
        1e-4,
    );
    folder.run("build p.fat --out out").expect(1);
    assert!(sheets(&folder.path("out/p/summary.xlsx")).iter().any(|(name, _)| name == "Records"));
    folder.run("pack p.fat --out p.zip").expect(0);
    folder.write("log_13.csv", rows(5 * HOUR..6 * HOUR, stamp, traffic));
    folder.run("verify p.zip").expect(0);
    folder.run("diff p.zip p.fat").says("log_13.csv");
}
