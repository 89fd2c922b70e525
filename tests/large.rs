//! Work that is too large to hold gives the same results as small work, and what would run away is stopped.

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
