//! Recorded traffic, and loads that come for a part of the life.

use proptest::prelude::*;
use serde_json::Value;

use crate::laws::generate::Dice;
use crate::support::{Folder, HEAD, assert_close, joint, repository, results, seeded, warning_codes};

const COLUMNS: &str =
    "time { column = t, unit = s }, speed { column = v, unit = km/h }, lane { column = lane }
    axles { column = \"W*\", unit = kN }, spacing { column = \"S*\", unit = m }";
const HEADER: &str = "t,lane,v,W1,W2,W3,S1,S2\n";
/// 1 MPa/kN wherever an axle stands on its 20 m.
const LEVEL: &str =
    "member M { joint J { category = H, influence { positions = [0, 20] m, ordinates = [1, 1] MPa/kN } } }";

fn project(keys: &str, joints: &str) -> String {
    format!(
        "{HEAD}traffic_record r {{ file = \"*.csv\", duration = 1 year\n{keys} }}\nload_unit u {{ frequency = 1, vehicle = r }}\n{joints}\n"
    )
}

fn with_rows(keys: &str, rows: &str) -> Folder {
    let folder = Folder::with("p.fat", project(&format!("{COLUMNS}\n{keys}"), LEVEL));
    folder.write("a.csv", format!("{HEADER}{rows}"));
    folder
}

fn first(folder: &Folder) -> Value {
    folder.run("check p.fat --json").json()["details"][0].take()
}

/// `tests/peers/traffic/make.py` made the files and the sums.
#[test]
fn pybtls_converges_on_our_result_from_each_of_its_formats() {
    let read = |name: &str| std::fs::read(repository(&format!("tests/peers/traffic/{name}"))).unwrap();
    let by_step: [[f64; 4]; 3] = serde_json::from_slice(&read("cubes.json")).unwrap();
    for format in ["castor", "bedit", "ditis", "mon"] {
        let record = project(&format!("format = {format}, length = 60 m"), "include \"joints.fat\"")
            .replace("1 year }", "1 year, residue = half }");
        let folder = Folder::with("p.fat", record);
        let found = folder
            .write("joints.fat", read("joints.fat"))
            .write("a.csv", read(&format!("{format}.txt")))
            .run("check p.fat --json")
            .json();
        for joint in 0..4 {
            let ours = found["details"][joint]["damage"].as_f64().unwrap() * 2e6 * 80f64.powi(3) / 100.0;
            let [coarse, _, fine] = by_step.map(|theirs| (theirs[joint] / ours - 1.0).abs());
            assert!(fine < 1e-3 && fine < coarse / 5.0, "{format} {joint}: {coarse} {fine}");
        }
    }
}

#[test]
fn a_meeting_counts_as_it_happened() {
    // At 36 km/h each is on the bridge for 2.4 s. The first two meet, and the third is alone.
    let found = first(&with_rows(
        "length = 20 m, backward = [b]",
        "10,a,36,50,50,,4,\n11,b,36,30,40,,4,\n60,a,36,20,20,20,2,2\n",
    ));
    assert_close(&found["max_range"], 170.0, 1e-12);
    assert_close(&found["damage"], 100.0 * (170f64.powi(3) + 60f64.powi(3)) / (2e6 * 40f64.powi(3)), 1e-12);
    let (traffic, alone) = (&found["traffic"][0], [100f64, 70.0, 60.0].map(|range| range.powi(3)));
    assert_close(&traffic["over_alone"], (170f64.powi(3) + alone[2]) / alone.iter().sum::<f64>(), 1e-12);
    assert_close(&traffic["classes"][1]["damage_share"], alone[2] / alone.iter().sum::<f64>(), 1e-12);
    assert_eq!(traffic["times"][1], "11.4 s");
}

#[test]
fn lone_vehicles_are_the_same_as_their_mix_under_every_code_on_a_deck() {
    const BRIDGE: &str = "en1993 { edition = 2005, partial_factor = 1.15, category = 56, shear_category = 80 }
        dnv { edition = 2016, environment = air, design_fatigue_factor = 2, curve = F }
        period early { from = 1990, traffic_factor = 0.5 }, period late { from = 2020, growth = 1 %, load_factor = 1.1 }
        section s { second_moment = 6e9 mm4, shear_area = 6000 mm2, bottom_distance = 500 mm }
        deck d { spans = [14, 17] m, sections = [s], girder A { offset = 0 m }, girder B { offset = 3 m }
          lane a { offset = 1 m, wander = [-0.3, 0.2] m, wander_shares = [30, 70] % } }
        member M { category = F, thickness = 20 mm, influence { deck = d, girder = A, effect = moment, fibre = bottom }
          joint J { at = [5, 14] m }
          joint P { at = 9 m, shear_influence { effect = shear }, combine = principal, repair fix { year = 2030, damage = kept, stress_factor = 0.8 } } }";
    for seed in 0..3 {
        let (dice, mut rows, mut vehicles) =
            (&mut Dice(seed), String::from("W1,W2,W3,S1,S2\n"), String::new());
        for index in 0..4 {
            let [a, b, c, first, second] =
                [(40.0, 80.0), (60.0, 160.0), (60.0, 160.0), (3.0, 9.0), (1.2, 2.0)]
                    .map(|(low, high)| dice.between(low, high));
            rows += &format!("{a},{b},{c},{first},{second}\n");
            vehicles += &format!(
                "vehicle v{index} {{ axles = [{a}, {b}, {c}] kN, spacing = [{first}, {second}] m }}\n"
            );
        }
        let keys = "axles { column = \"W*\", unit = kN }, spacing { column = \"S*\", unit = m }";
        let recorded = project(keys, BRIDGE)
            .replace("duration = 1 year", "duration = 1 hour")
            .replace("vehicle = r", "vehicle = r, lane = a");
        let found = Folder::with("p.fat", recorded).write("a.csv", rows).run("check p.fat --json").json();
        let mix = "traffic_mix m { vehicles = [v0, v1, v2, v3], shares = [25, 25, 25, 25] % }\nload_unit u { frequency = 4 per hour, vehicle = m, lane = a }";
        let expected = results(&format!("{HEAD}{vehicles}{mix}\n{BRIDGE}"));
        for pointer in (0..3).flat_map(|joint| {
            ["", "/codes/en1993", "/codes/dnv"].map(|code| format!("/details/{joint}{code}"))
        }) {
            let [found, expected] = [&found, &expected].map(|all| all.pointer(&pointer).unwrap());
            ["damage", "load_ratio", "max_range"]
                .into_iter()
                .for_each(|key| assert_close(&found[key], expected[key].as_f64().unwrap(), 1e-6));
        }
    }
}

#[test]
fn an_impossible_row_is_an_error_with_its_line_or_is_skipped_and_counted() {
    for (row, cause, reason) in [
        ("20,a,,50,50,,4,", "the speed is missing", "speed"),
        ("20,a,80,50,883,,4,", "axle 2 is 883 kN", "axle"),
        ("20,a,80,50,50,50,4,", "spacing 2 is missing", "spacing"),
        ("10.1,a,80,50,50,,4,", "two vehicles are in one place", "overlap"),
        ("20,,80,50,50,,4,", "has no lane", "lane"),
        (",a,80,50,50,,4,", "has no time", "time"),
        ("20,a,80,5O,50,,4,", "`5O` in column 4 is not a number", "unreadable"),
    ] {
        let rows = format!("10,a,80,50,60,,4,\n{row}\n");
        with_rows("", &rows).run("check p.fat").expect(2).says("a.csv:3: ").says(cause);
        let found = with_rows("impossible = skip", &rows).run("check p.fat --json").json();
        assert_eq!(
            found["traffic_records"][0]["skipped"],
            serde_json::json!([{"reason": reason, "count": 1, "first": "a.csv:3"}])
        );
        assert_eq!(warning_codes(&found), ["vehicles_skipped"]);
    }
}

#[test]
fn many_files_in_other_units_and_with_dates_are_one_record() {
    let keys = "time { column = [day, clock], order = day_first }, speed { column = 3, unit = m/s }, lane { column = [dir, lane], values = [N-1], names = [a] }
        axles { column = \"軸重*\", unit = kg }, spacing { column = \"軸距*\", unit = cm }";
    let folder =
        Folder::with("p.fat", project(keys, LEVEL).replace("duration = 1 year", "duration = recorded"));
    let header = "計測地点 A\nday;clock;v;dir;lane;軸重1;軸重2;軸距1\n;;m/s;;;kg;kg;cm\n";
    folder.write("b.csv", format!("{header}01/02/2026;00:00:10,5;20;N;1;5000;9000;400\n"));
    folder.write("a.csv", format!("{header}31/01/2026;23:59:50,5;20;N;1;4000;6000;400\n"));
    let found = folder.run("check p.fat --json").json();
    assert_close(&found["details"][0]["max_range"], 14.0 * 9.806_65, 1e-12);
    assert_close(&found["traffic_records"][0]["per_day"], 2.0 * 86_400.0 / 20.0, 1e-9);
    assert_eq!(found["traffic_records"][0]["to"], "2026-02-01 00:00:10.5");
    folder.run("pack p.fat --out p.zip").expect(0);
    folder.run("verify p.zip").expect(0);
    folder
        .edit("p.fat", ", order = day_first", "")
        .run("check p.fat")
        .expect(2)
        .says("its day or its month first");
    folder.edit("p.fat", "unit = kg", "unit = t").run("check p.fat").expect(2).says("says `kg`");
}

#[test]
fn a_doubtful_record_is_warned_of() {
    let rows: String = (0..100).map(|index| format!("{},a,20,6,9,,4,\n", 10 * index)).collect();
    let found = with_rows("", &format!("{rows}2000,a,20,6,,9,4,4\n")).run("check p.fat --json").json();
    assert_eq!(warning_codes(&found), ["axles_after_gap", "record_shorter", "slip_axle", "slip_speed"]);
    let folder = with_rows("", "1,a,80,50,60,,4,\n");
    folder.edit("a.csv", "W3", "Weight").run("check p.fat").expect(2).says("also matches column 6");
}

#[test]
fn columns_go_by_their_numbers_and_lost_axles_or_days_are_not_passed_over() {
    let folder = with_rows("", "");
    let found = folder
        .write("a.csv", "t,lane,v,W1,W10,W2,S2,S1\n1,1.0,80,50,,60,,19\n")
        .run("check p.fat --json")
        .json();
    assert_close(&found["details"][0]["max_range"], 110.0, 1e-12);
    assert_eq!(found["traffic_records"][0]["lanes"][0]["name"], "1");
    let found = with_rows("", "1,a,80,50,60,,4,1.3\n").run("check p.fat --json").json();
    assert_eq!(warning_codes(&found), ["axles_after_gap"]);

    let folder = with_rows("", "1,a,80,50,60,,4,\n9,a,80,50,60,,4,\n9e6,a,80,50,60,,4,\n");
    folder
        .edit("p.fat", "duration = 1 year", "duration = recorded")
        .run("check p.fat")
        .expect(2)
        .says("nearly all the time");
    folder.edit("p.fat", "column = t, unit = s", "column = t");
    let rows = |rows: [(&str, &str); 4]| {
        HEADER.to_owned() + &rows.map(|(time, lane)| format!("{time}:00,{lane},80,50,60,,4,\n")).concat()
    };
    for unclear in [
        [("23:50", "a"), ("00:10", "a"), ("23:55", "b"), ("00:05", "b")],
        [("09:00", "a"), ("20:00", "a"), ("01:00", "b"), ("10:00", "b")],
    ] {
        folder.write("a.csv", rows(unclear)).run("check p.fat").expect(2).says("on which day");
    }
    let in_order = rows([("23:50", "a"), ("23:55", "b"), ("00:05", "b"), ("00:10", "a")]);
    assert_close(
        &folder.write("a.csv", in_order).run("check p.fat --json").json()["traffic_records"][0]["per_day"],
        4.0 * 72.0,
        1e-9,
    );
}

#[test]
fn a_pass_on_the_limit_alone_needs_more_than_a_short_record() {
    // 22 MPa is under the 23 MPa of category H, and over its cut-off.
    let folder = with_rows("", "1,a,80,44,,,,\n");
    folder.edit("p.fat", "[1, 1] MPa/kN", "[0.5, 0.5] MPa/kN").edit(
        "p.fat",
        "duration = 1 year",
        "duration = 1 min",
    );
    assert_eq!(warning_codes(&folder.run("check p.fat --json").expect(0).json()), ["record_as_maximum"]);
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn no_text_makes_a_reader_panic(rows in "([0-9.,ab -]{0,90}\n){0,6}", format in prop::sample::select(&["", "castor", "mon"][..])) {
        let folder = with_rows("impossible = skip", &rows);
        if !format.is_empty() {
            folder.write("p.fat", project(&format!("format = {format}, length = 20 m, impossible = skip"), LEVEL));
        }
        prop_assert!((0..=2).contains(&folder.run("check p.fat").status));
    }
}

#[test]
fn a_load_unit_comes_between_its_dates_whatever_the_other_traffic_does() {
    let damage = |keys: &str| {
        let loads = format!(
            "period p {{ from = 2000, growth = 3 %, traffic_factor = 2 }}\nload_unit u {{ {keys} }}\nload_unit other {{ frequency = 10 }}"
        );
        joint(&loads, "category = H, stress u { history = [0, 100, 0] MPa }, stress other { history = [0, 100, 0] MPa }")["load_units"].take()
    };
    let each = 100f64.powi(3) / (2e6 * 40f64.powi(3));
    for (keys, crossings) in [
        ("frequency = 2 per week, from = 2027, until = 2029", 2.0 * 730.0 / 7.0),
        ("frequency = 100, from = 2028-07-02, until = 2030", 150.0),
        ("crossings = 12, from = 2027-04-01, until = 2027-04-02", 12.0),
        ("crossings = 500", 500.0),
    ] {
        assert_close(&damage(keys)[0]["damage"], crossings * each, 1e-9);
        assert_close(
            &damage(keys)[1]["damage"],
            20.0 * (1.03f64.powi(100) - 1.0) / 1.03f64.ln() * each,
            1e-9,
        );
    }
    let undated = format!(
        "{HEAD}load_unit u {{ frequency = 1, from = 2027 }}\nmember M {{ joint J {{ category = H, stress u {{ history = [0, 9] MPa }} }} }}"
    );
    Folder::with("p.fat", undated).run("check p.fat").expect(2).says("add `start_year`");
}
