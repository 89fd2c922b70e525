//! Work that is too large to hold gives the same results as small work, and what would run away is stopped.

use calamine::DataType;

use crate::support::{Folder, HEAD, assert_close, joint, results, run, sheets};

const UNIT: &str = "load_unit u { frequency = 1 }";

fn project(joints: impl IntoIterator<Item = String>, more: &str) -> String {
    let joints: String =
        joints.into_iter().enumerate().map(|(index, own)| format!("joint J{index} {{ {own} }}\n")).collect();
    format!("{HEAD}\n{UNIT}\nmember M {{\n{joints}}}\n{more}")
}

#[test]
fn scenarios_that_are_read_in_batches_keep_their_order_results_and_errors() {
    let joints =
        (0..330).map(|index| format!("category = E, stress u {{ history = [0, {}, 0] MPa }}", 100 + index));
    let factor = |index: usize| 1.01 + index as f64 / 100.0;
    let scenarios: String = (0..100)
        .map(|index| {
            format!("scenario s{index} {{ load_unit u {{ load_factor = {:.2} }} }}\n", factor(index))
        })
        .collect();
    let folder = Folder::with("p.fat", project(joints, &scenarios).replacen('{', "{ sheets = none,", 1));
    folder.run("build p.fat").expect(0);
    let found: serde_json::Value = serde_json::from_slice(&folder.read("out/p/results.json")).unwrap();
    for index in 0..100 {
        assert_eq!(found["scenarios"][index]["name"], format!("s{index}"));
        let as_it_stands = found["details"][329]["load_ratio"].as_f64().unwrap();
        assert_close(
            &found["scenarios"][index]["details"][329]["load_ratio"],
            as_it_stands * factor(index),
            1e-9,
        );
    }
    let (_, sheet) =
        sheets(&folder.path("out/p/summary.xlsx")).into_iter().find(|(name, _)| name == "Scenarios").unwrap();
    assert_eq!(sheet.width(), 2 + 3 * 101);

    folder.edit("p.fat", "= 1.99", "= wrong").edit("p.fat", "= 2.00", "= faulty");
    folder.run("check p.fat").expect(2).says("wrong").says("faulty");
}

#[test]
fn records_that_are_too_many_to_hold_are_counted() {
    let record = "file = \"r.csv\", unit = MPa";
    let mut joints = vec![format!("category = E, stress u {{ {record} }}"); 44];
    joints.push(format!("category = E, stress u {{ {record}, range = \"2:202\" }}"));
    joints.push(format!(
        "category = E, thickness = 25 mm, stress u {{ history {{ {record} }}, bending {{ {record} }} }}"
    ));
    let folder = Folder::with("p.fat", project(joints, ""));
    let found = folder
        .write("r.csv", format!("stress\n0.0\n{}", "9.0\n0.0\n".repeat(400_000)))
        .run("check p.fat --json")
        .json();
    for (index, cycles, range) in [(0, 4e5, 9.0), (43, 4e5, 9.0), (44, 100.0, 9.0), (45, 4e5, 18.0)] {
        assert_close(&found["details"][index]["load_units"][0]["cycles"], cycles, 1e-12);
        assert_close(&found["details"][index]["max_range"], range, 1e-12);
    }
}

#[test]
fn spectra_that_are_too_many_to_keep_are_made_again() {
    let spectrum = |index: usize| {
        let shape = 9.1 + index as f64 / 100.0;
        format!(
            "category = E, stress u {{ weibull {{ shape = {shape}, cycles = 1e4, max_range = 90 MPa }} }}"
        )
    };
    let together = results(&project((0..36).map(spectrum), ""));
    for index in [0, 35] {
        assert_eq!(together["details"][index]["damage"], joint(UNIT, &spectrum(index))["damage"]);
    }
}

#[test]
fn the_worst_of_many_flaws_governs_wherever_it_is_listed() {
    let flaw = |index: usize, height: f64| {
        format!("flaw {{ position = {} mm, length = 8 mm, height = {height} mm }}\n", 50 + 100 * index)
    };
    let weld = |flaws: String| {
        format!(
            "category = E, thickness = 20 mm, stress u {{ ranges = [60] MPa, counts = [100] }}, crack c {{ width = 7 m\n{flaws} }}"
        )
    };
    let flaws = (0..66).map(|index| flaw(index, if index == 64 { 6.0 } else { 0.5 })).collect();
    let folder = Folder::with("p.fat", project([weld(flaws)], ""));
    let found = folder.run("check p.fat --json").json();
    assert_eq!(found["details"][0]["load_ratio"], joint(UNIT, &weld(flaw(64, 6.0)))["load_ratio"]);
    folder.run("check p.fat").says("crack c 65:").says("54 more cracks with no shorter life");
}

#[test]
fn a_house_style_that_runs_away_is_stopped() {
    let text = project(["category = E, stress u { history = [0, 40, 0] MPa }".into()], "");
    let folder = Folder::with("p.fat", text.replacen('{', "{ templates = \"style\",", 1));
    let loops = [
        (
            format!("{{% for a in range(99999) %}}{}{{% endfor %}}", "word ".repeat(400)),
            "yield more than 64 MiB",
        ),
        ("#for a in range(99999) { for b in range(99999) { let c = a + b } }".into(), "take more than 2 s"),
    ];
    for (template, message) in loops {
        folder.write("style/cover.typ.j2", template);
        run(folder.command("build p.fat").env("WELDLIFE_TEMPLATE_SECONDS", "2"))
            .expect(2)
            .says(message)
            .says("cover.typ.j2");
        assert!(!folder.path("out/p/report.pdf").exists());
    }
}

#[test]
fn too_many_places_on_a_large_deck_are_refused() {
    let girders: String =
        (0..20).map(|index| format!("girder G{index} {{ offset = {} m }}\n", 2 * index)).collect();
    let deck = format!(
        "section s {{ second_moment = 0.06 m4, bottom_distance = 1 m }}
        deck d {{ spans = {:?} m, sections = [s], lane L {{ offset = 2 m }}\n{girders} }}",
        [40; 100]
    );
    let rule =
        "category = E, every = 1 m, influence { deck = d, girder = all, effect = moment, fibre = bottom }";
    Folder::with("p.fat", project([rule.into()], &deck))
        .run("check p.fat")
        .expect(2)
        .says("times the nodes of their decks");
}

#[test]
fn accepting_the_named_misses_does_not_cover_the_others() {
    let units: String = (0..120).map(|index| format!("load_unit m{index} {{ frequency = 1 }}\n")).collect();
    let accepted: String = (0..100)
        .map(|index| format!("accept unit_misses {{ about = m{index}, reason = \"Far.\" }}\n"))
        .collect();
    let text = project(["category = E, stress u { history = [0, 40, 0] MPa }".into()], &(units + &accepted));
    Folder::with("p.fat", text)
        .run("check p.fat --strict")
        .expect(1)
        .says("pass (!)")
        .says("1 warning is not accepted");
}

/// On category E, a range of 80 MPa has a life of two million cycles.
fn damage_in_a_century(range: f64) -> f64 {
    100.0 * (range / 80.0).powi(3) / 2e6
}

/// Load unit number i comes once a year, with a range of 40 + i / 20 MPa. The joint lists them backwards.
pub fn with_load_units(units: usize, joints: usize) -> String {
    let declared: String =
        (1..units).map(|index| format!("load_unit u{index} {{ frequency = 1 }}\n")).collect();
    let stress = |index: usize| {
        let name = if index == 0 { "u".into() } else { format!("u{index}") };
        format!("stress {name} {{ history = [0, {}, 0] MPa }}\n", 40.0 + index as f64 / 20.0)
    };
    let body: String = (0..units).rev().map(stress).collect();
    project(vec![format!("category = E\n{body}"); joints], &declared)
}

#[test]
fn each_of_many_load_units_keeps_its_own_stress_and_changes() {
    let more = "period a { from = 2000 }, period b { from = 2050, load_unit u7 { frequency = 3 } }
        scenario s { load_unit u899 { load_factor = 2 } }";
    let found = results(&(with_load_units(900, 1) + more));
    let own = |index: usize| damage_in_a_century(40.0 + index as f64 / 20.0);
    for (index, factor) in [(0, 1.0), (7, 2.0), (450, 1.0), (899, 1.0)] {
        assert_close(&found["details"][0]["load_units"][index]["damage"], factor * own(index), 1e-9);
    }
    let all = (0..900).map(own).sum::<f64>() + own(7);
    assert_close(&found["details"][0]["damage"], all, 1e-9);
    assert_close(&found["scenarios"][0]["details"][0]["load_ratio"], (all + 7.0 * own(899)).cbrt(), 1e-6);
}

#[test]
fn a_long_sheet_is_whole_or_its_want_of_room_is_told() {
    let text =
        with_load_units(101, 100).replacen('{', "{ sheets = none,", 1).replace("u100 ", "\"=1+1 <&>\" ");
    let folder = Folder::with("p.fat", text);
    let nowhere = folder.path("nowhere");
    run(folder.command("build p.fat").env("TMPDIR", &nowhere).env("TMP", &nowhere))
        .expect(2)
        .says("needs room in");
    assert!(!folder.path("out/p/report.pdf").exists());

    folder.run("build p.fat").expect(0);
    let all = sheets(&folder.path("out/p/summary.xlsx"));
    let (_, shares) = all.iter().find(|(name, _)| name == "Damage by load").unwrap();
    assert_eq!(shares.rows().filter(|row| row[0] == "M").count(), 101 * 100);
    let last = shares.rows().nth(101 * 100).unwrap();
    assert_eq!([&last[1], &last[3]], [&"J99", &"=1+1 <&>"]);
    assert_close(&last[7].as_f64().into(), damage_in_a_century(45.0), 1e-9);

    folder.run("pack p.fat --out p.zip").expect(0);
    run(folder.command("verify p.zip").env("TMPDIR", &nowhere).env("TMP", &nowhere))
        .expect(0)
        .says("has no room");
}

#[test]
fn too_many_repairs_or_periods_are_refused() {
    let repairs: String = (0..201)
        .map(|index| format!("repair r{index} {{ year = {}, damage = kept }}\n", 2001.0 + index as f64 / 4.0))
        .collect();
    let repaired = project([format!("category = E, stress u {{ history = [0, 40, 0] MPa }}\n{repairs}")], "");
    let start = |index: usize| 2000.0 + index as f64 / 100.0;
    let periods = |count| {
        (0..count).map(|index| format!("period p{index} {{ from = {} }}\n", start(index))).collect::<String>()
    };
    let dated: String = (0..7100)
        .map(|index| format!("load_unit d{index} {{ frequency = 1, from = {} }}\n", start(index)))
        .collect();
    let cases = [
        (repaired + &periods(1), "more repairs than the limit of 200"),
        (with_load_units(6000, 1) + &periods(9000), "9000 periods times 6000 load units"),
        (with_load_units(1, 1) + &periods(1) + &dated, "7100 periods times 7101 load units"),
        (with_load_units(20, 300) + &periods(9000), "9000 periods times 6000 stresses"),
    ];
    for (text, message) in cases {
        Folder::with("p.fat", text).run("check p.fat").expect(2).says(message);
    }
}
