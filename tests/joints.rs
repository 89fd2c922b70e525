//! Joint types, corrections and verdicts, through the language.

use proptest::prelude::*;
use serde_json::json;

use crate::support::{Folder, HEAD, assert_close, assert_includes, joint, results, seeded};

const LOAD: &str = "load_unit u { frequency = 2e4 }";

fn with_range(range: f64, rest: &str) -> serde_json::Value {
    joint(LOAD, &format!("{rest}\nstress u {{ history = [0, {range}, 0] MPa }}"))
}

#[test]
fn the_remarks_of_table_4_4_move_the_category() {
    let cases = [
        ("type = \"a.4\", holes = punched", "D"),
        ("type = \"a.6(3)\", holes = punched, bolts = 16", "E"),
        ("type = \"c.3\", defects_proven = yes", "C"),
        ("type = \"c.3\", defects_proven = no", "D"),
        ("type = \"c.1(2)\", welding = automatic", "B"),
    ];
    for (keys, category) in cases {
        assert_eq!(with_range(50.0, keys)["category"], category, "{keys}");
    }
}

#[test]
fn bending_adds_in_full_from_25_mm() {
    for (thickness, expected) in [("24 mm", 58.0), ("2.5 cm", 60.0)] {
        let body = format!(
            "category = E, thickness = {thickness}, stress u {{ history = [0, 50, 0] MPa, bending = [0, 10, 0] MPa }}"
        );
        assert_includes(&joint(LOAD, &body), &json!({"max_range": expected, "c_t": 1.0}), 1e-12, thickness);
    }
}

#[test]
fn the_safety_factor_is_held_within_its_bounds() {
    let high =
        with_range(50.0, "category = E, safety { redundancy = 1.1, importance = 1.1, inspection = 1.1 }");
    assert_eq!(high["safety_factor"], 1.25);
    let text = format!(
        "{HEAD}{LOAD}\nmember M {{ safety {{ importance = 0.5 }}, joint J {{ category = E, stress u {{ history = [0, 9] MPa }} }} }}"
    );
    let run = Folder::with("p.fat", text)
        .run("check p.fat --json")
        .says("importance factor 0.5 is outside the range 0.8 to 1.1");
    assert_eq!(run.json()["details"][0]["safety_factor"], 0.8);
}

#[test]
fn a_joint_past_yield_does_not_pass() {
    let result = with_range(40.0, "category = A, dead_stress = 200 MPa, yield_stress = 235 MPa");
    let expected = json!({"simplified": "pass", "verdict": "fail", "yield": {"peak": 240.0, "exceeded": true}, "reserve": {"load_factor": 0.875}});
    assert_includes(&result, &expected, 1e-12, "yield");
}

#[test]
fn toe_and_root_come_from_one_declaration() {
    let result = with_range(30.0, "type = \"d.7(3)\", root = yes, thickness = 20 mm, leg = 10 mm");
    // The throats are 2 × 10/√2 mm, and there are 2e6 cycles.
    let throat = 30.0 * 2f64.sqrt();
    let checks = json!([{"check": "normal", "category": "F", "verdict": "pass"}, {"category": "H", "max_range": throat}]);
    assert_includes(
        &result,
        &json!({"check": "root", "utilisation": throat / 40.0, "verdict": "fail", "checks": checks}),
        1e-12,
        "root",
    );
}

#[test]
fn shear_is_checked_apart_or_in_the_principal_stress() {
    let shear = "category = E, shear u { history = [0, 90, 0] MPa }";
    assert_includes(
        &with_range(48.0, shear),
        &json!({"category": "S", "utilisation": 90.0 / 80.0, "verdict": "fail"}),
        1e-12,
        "apart",
    );
    let principal = with_range(96.0, &format!("{shear}, combine = principal"));
    assert_includes(&principal, &json!({"category": "E", "max_range": 48.0 + 102.0}), 1e-12, "principal");
}

#[test]
fn hot_spots_take_the_curves_of_clause_7_3() {
    for (keys, category, c_t) in [
        ("no", "E", 0.5),
        ("no, toe = finished", "D", 1.0),
        ("yes", "F", 0.5),
        ("yes, toe = finished", "E", 1.0),
    ] {
        let result = with_range(
            20.0,
            &format!("thickness = 400 mm, hot_spot {{ factor = 2.5, load_carrying_fillet = {keys} }}"),
        );
        assert_includes(&result, &json!({"category": category, "c_t": c_t, "max_range": 50.0}), 1e-12, keys);
    }
    let points = "thickness = 9 mm, hot_spot { load_carrying_fillet = no, extrapolation = coarse }
        stress u { point { history = [0, 100, 0] MPa }, point { history = [0, 80, 0] MPa } }";
    assert_close(&joint(LOAD, points)["max_range"], 110.0, 1e-12);
}

#[test]
fn the_answers_backwards() {
    let loads = "load_unit u { frequency = 1e4 }, load_unit v { frequency = 8e4 }";
    let result = joint(
        loads,
        "category = C, stress u { ranges = [120] MPa, counts = [1] }, stress v { ranges = [60] MPa, counts = [1] }",
    );
    // Each load unit brings Σ n·Δσ³ = 1e6·120³, which together is 2e6 cycles of 120 MPa.
    let reserve = json!({"load_factor": 125.0 / 120.0, "traffic_factor": (125.0f64 / 120.0).powi(3), "lowest_category": "C"});
    assert_includes(
        &result,
        &json!({"reserve": reserve, "load_units": [{"damage_share": 0.5}, {"damage_share": 0.5}]}),
        1e-12,
        "reserve",
    );
}

#[test]
fn warnings_say_what_was_passed_over() {
    let text = format!(
        "{HEAD}load_unit up {{ frequency = 1 }}, load_unit down {{ frequency = 1 }}, load_unit idle {{ frequency = 1 }}
        member M {{ joint J {{ type = \"d.7(3)\", thickness = 20 mm, leg = 6 mm
            stress up {{ history = [0, 40, 0] MPa }}, stress down {{ history = [0, -1,20, -400, 0] kgf/cm2 }} }} }}"
    );
    let found = results(&text);
    let mut codes: Vec<&str> = found["warnings"]
        .as_array()
        .unwrap()
        .iter()
        .map(|warning| warning["code"].as_str().unwrap())
        .collect();
    codes.sort_unstable();
    assert_eq!(codes, ["doubtful_comma", "root_unchecked", "small_leg", "span_across_units", "unit_misses"]);
}

#[test]
fn a_project_may_be_typed_in_full_width_and_in_any_order() {
    let wide = "member　主桁　｛　joint　J１　｛　type　＝　ｄ．３，thickness　＝　３２　㎜
        stress　荷重　｛　history　＝　［０，　５０、０］　Ｎ／ｍｍ２　｝　｝　｝　＃　注
        load_unit 荷重\n{ frequency = 2_0000 }";
    let expected = json!({"member": "主桁", "joint": "J１", "c_t": (25.0f64 / 32.0).powf(0.25), "max_range": 50.0, "design_cycles": 2e6});
    assert_includes(&results(&format!("{wide}\n{HEAD}"))["details"][0], &expected, 1e-12, "wide");
}

proptest! {
    #![proptest_config(seeded(12))]

    #[test]
    fn other_units_give_the_same_result(
        (axle, span, modulus) in (50.0..200.0f64, 8.0..40.0f64, 5e6..3e7f64),
        (thickness, dead, peak) in (10.0..60.0f64, -150.0..100.0f64, 20.0..150.0f64),
    ) {
        let project = |(force, kn): (&str, f64), (length, mm): (&str, f64), (stress, mpa): (&str, f64), times: &str| {
            let (span, at, gap) = (span * 1e3 / mm, span * 400.0 / mm, 3100.0 / mm);
            results(&format!(
                "project P {{ {times} }}\nsafety {{ redundancy = 1.1, importance = 100 %, inspection = 1 }}
                vehicle v {{ axles = [{0}, {0}] {force}, spacing = [{gap}] {length} }}\nbeam b {{ spans = [{span}, {span}] {length} }}
                load_unit a {{ frequency = 300, vehicle = v }}\nload_unit b {{ frequency = 40 }}
                member M {{ joint J {{ type = \"d.3\", thickness = {1} {length}, dead_stress = {2} {stress}
                    influence {{ beam = b, effect = moment, at = {at} {length}, section_modulus = {3} {length}3 }}
                    stress b {{ history = [0, {4}, 0] {stress} }} }} }}",
                axle / kn, thickness / mm, dead / mpa, modulus / mm.powi(3), peak / mpa
            ))
        };
        let si = project(("kN", 1.0), ("mm", 1.0), ("MPa", 1.0), "design_life = 50 years, unit_term = 1 day");
        let gravitational = project(("tf", 9.80665), ("cm", 10.0), ("kgf/cm2", 0.0980665), "design_life = 600 months, unit_term = 24 hours");
        let us = project(("kip", 4.4482216152605), ("in", 25.4), ("ksi", 6.894757293168), "design_life = 18250 days, unit_term = 1440 min");
        assert_includes(&gravitational["details"], &si["details"], 1e-9, "kgf");
        assert_includes(&us["details"], &si["details"], 1e-9, "US");
    }
}
