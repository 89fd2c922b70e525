use serde_json::json;

use super::{joint, number, refused, spike};
use crate::support::{assert_close, assert_includes};

/// On a line of 1 m, γF1·γF2 = 3 × 2/3, and a span of 50 m adds 10 %.
const STRESS_PER_ORDINATE: f64 = 200.0 * 2.0 * 1.1;

fn block(lanes: &str) -> String {
    format!("jra {{ edition = 2017, span = 50 m, {lanes} }}")
}

/// As github.com/ollejanaitte/spacer-clone digests it.
#[test]
fn a_japanese_calculation_book() {
    let line = spike(53.75 / STRESS_PER_ORDINATE);
    let found = joint(
        &block("heavy_vehicles = 379"),
        &format!("thickness = 9 mm, jra {{ category = G }}, influence {{ {line} }}"),
    );
    assert_includes(
        &found,
        &json!({"simplified": "fail", "verdict": "pass", "design_cycles": 415_005.0, "code": "jra"}),
        1e-12,
        "joint",
    );
    assert_close(&json!(415_005.0 / number(&found["damage"])), 1.61e6, 3e-3);
    assert_eq!(format!("{:.2}", number(&found["damage"])), "0.26");
}

#[test]
fn a_beam_gives_the_span_and_the_base_length() {
    let lanes = "beam g { spans = [60] m }, jra { edition = 2017, lane a { heavy_vehicles = 2001 }, lane b { heavy_vehicles = 2000 } }";
    let body = "type = d.3, thickness = 25 mm
        influence { beam = g, effect = moment, at = 30 m, section_modulus = 1e8 mm3, lane a { }, lane b { } }";
    let found = joint(lanes, body);
    // 200 kN gives 3000 kN·m, and so 30 MPa.
    let plain: f64 = 30.0 * 3.0 * (1.0 + 10.0 / 110.0);
    let expected = json!({"category": "E", "load_units": [{"max_range": 1.1 * plain}, {"max_range": plain}]});
    assert_includes(&found, &expected, 1e-9, "joint");
    let damage = 1095.0 * (2001.0 * (1.1 * plain).powi(3) + 2000.0 * plain.powi(3)) / (2e6 * 80f64.powi(3));
    assert_close(&found["damage"], damage, 1e-9);
    assert_eq!(
        joint(&lanes.replace("2017", "2017, base_length = 9 m"), body)["warnings"],
        json!(["lighter_f_load"])
    );
}

#[test]
fn lanes_of_opposite_sign_add_their_alternations() {
    let [up, down] = [40.0, -30.0].map(|stress| spike(stress / STRESS_PER_ORDINATE));
    let found = joint(
        &block("lane a { heavy_vehicles = 300 }, lane b { heavy_vehicles = 600 }"),
        &format!(
            "thickness = 9 mm, jra {{ category = G }}, influence {{ lane a {{ {up} }}, lane b {{ {down} }} }}"
        ),
    );
    let moment = 300.0 * 40f64.powi(3) + 600.0 * 30f64.powi(3) + 200.0 * 70f64.powi(3);
    assert_includes(
        &found,
        &json!({"max_range": 70.0, "damage": 1095.0 * moment / (2e6 * 50f64.powi(3))}),
        1e-9,
        "joint",
    );
}

#[test]
fn only_a_main_girder_under_a_concrete_deck_earns_the_analysis_factor() {
    let warnings = |top: &str, own: &str| {
        let body = format!("type = c.3, thickness = 9 mm, jra {{ {own} }}, influence {{ {} }}", spike(0.05));
        joint(&block(&format!("heavy_vehicles = 100, analysis_factor = 0.8, {top}")), &body)["warnings"]
            .take()
    };
    assert_eq!(warnings("concrete_deck = yes", "main_girders = 4"), json!([]));
    for (top, own) in [
        ("concrete_deck = yes", "main_girders = 3"),
        ("concrete_deck = yes, main_girders = 4", ""),
        ("", "main_girders = 5"),
    ] {
        assert_eq!(warnings(top, own), json!(["analysis_factor"]));
    }
}

#[test]
fn what_it_cannot_check_is_an_error_that_says_what_to_declare() {
    let (north, line) = (block("lane north { heavy_vehicles = 1 }"), spike(0.1));
    refused(&north, &format!("type = b.1, influence {{ {line} }}"))
        .says("has no category for `jra`")
        .says("jra { category = … }");
    refused(&north, &format!("type = c.3, influence {{ lane south {{ {line} }} }}"))
        .says("lane `south`, which `jra` does not list");
    refused(
        &format!("{north}, load_unit u {{ frequency = 1 }}"),
        "type = c.3, stress u { history = [0, 9] MPa }",
    )
    .says("no `influence` line");
    refused(&north, &format!("type = c.3, jra {{ root_category = S }}, influence {{ {line} }}"))
        .says("unknown `root_category`");
    refused(&north.replace("2017", "2025"), &format!("type = c.3, influence {{ {line} }}"))
        .says("edition `2025`");
    refused(&north.replace("span = 50 m,", ""), &format!("type = c.3, influence {{ {line} }}"))
        .says("jra { span = … m }");
}
