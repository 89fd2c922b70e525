//! From vehicles, cranes, spectra and periods to cycles. Each expected value has a closed form.

use serde_json::json;

use crate::support::{Folder, HEAD, assert_close, assert_includes, joint, results};

const WHEEL: &str = "vehicle wheel { axles = [100] kN }, beam span { spans = [10] m }\n";

/// A triangle of 1 MPa/kN at 2 m, over 10 m.
const TRIANGLE: &str = "positions = [0, 2, 10] m, ordinates = [0, 1, 0] MPa/kN";

fn range(loads: &str, line: &str) -> serde_json::Value {
    joint(&format!("{WHEEL}{loads}"), &format!("category = E, influence {{ {line} }}"))["max_range"].take()
}

#[test]
fn a_shear_range_is_exactly_the_load_wherever_the_section_lies() {
    for at in ["2.5 m", "0 m", "10 m", "3.14159 m"] {
        let line = format!("beam = span, effect = shear, at = {at}, area = 1000 mm2");
        assert_close(&range("load_unit u { frequency = 1, vehicle = wheel }", &line), 100.0, 1e-14);
    }
}

#[test]
fn direction_matters_for_an_uneven_vehicle() {
    let van = "vehicle van { axles = [40, 100] kN, spacing = [4] m }\nload_unit u { frequency = 1, vehicle = van, direction =";
    // With the heavy axle on the peak, the light one is at 6 m going forward, and off the line going backward.
    assert_close(&range(&format!("{van} forward }}"), TRIANGLE), 120.0, 1e-12);
    assert_close(&range(&format!("{van} backward }}"), TRIANGLE), 100.0, 1e-12);
}

#[test]
fn vehicles_that_cross_together_add_up() {
    let lanes = format!("{TRIANGLE}, lane a {{ share = 0.6 }}, lane b {{ share = 0.4 }}");
    let pair = |rest: &str| {
        range(
            &format!(
                "load_unit u {{ frequency = 1, vehicle = wheel, lane = a, together {{ vehicle = wheel, lane = b{rest} }} }}"
            ),
            &lanes,
        )
    };
    assert_close(&pair(""), 100.0, 1e-12);
    assert_close(&pair(", offset = 1 m"), 60.0 * 7.0 / 8.0 + 40.0, 1e-12);
    // When the first is at 2 m, the oncoming one is at 8 m.
    assert_close(&pair(", oncoming = yes"), 60.0 + 40.0 * 0.25, 1e-12);
}

#[test]
fn mixes_weights_and_repeated_cars_weigh_the_cycles() {
    let loads =
        "vehicle varied { axles = [100] kN, gross_weights = [50, 150] kN, weight_shares = [80, 20] % }
        vehicle train { car { axles = [60] kN, gap = 20 m, repeat = 3 } }
        traffic_mix mix { vehicles = [varied, train], shares = [75, 25] % }
        load_unit u { frequency = 1000, vehicle = mix }";
    let moment = 0.75 * (0.8 * 50f64.powi(3) + 0.2 * 150f64.powi(3)) + 0.25 * 3.0 * 60f64.powi(3);
    let expected =
        json!({"max_range": 150.0, "design_cycles": 1.5e5, "damage": 1e5 * moment / (2e6 * 80f64.powi(3))});
    assert_includes(
        &joint(loads, &format!("category = E, influence {{ {TRIANGLE} }}")),
        &expected,
        1e-12,
        "mix",
    );
}

#[test]
fn the_built_in_vehicles_have_their_weights() {
    let level = "positions = [0, 100] m, ordinates = [0.1, 0.1] MPa/kN";
    for (name, weight) in [
        ("aashto_fatigue_truck", 72.0 * 4.448_221_615),
        ("en_flm3", 480.0),
        ("en_flm4_4", 390.0),
        ("en_flm4_local", 490.0),
    ] {
        assert_close(
            &range(&format!("load_unit u {{ frequency = 1, vehicle = {name} }}"), level),
            0.1 * weight,
            1e-9,
        );
    }
}

#[test]
fn a_section_gives_the_stress_at_a_fibre() {
    let section = "section I { top_width = 300 mm, top_thickness = 20 mm, web_height = 1 m, web_thickness = 10 mm, bottom_width = 300 mm, bottom_thickness = 20 mm }";
    let body = "category = E, dead_stress = 0 MPa, influence { beam = span, effect = moment, at = 5 m, section = I, fibre = top }";
    let stress = 100e3 * 2500.0 * 520.0 / ((300.0 * 1040f64.powi(3) - 290.0 * 1e9) / 12.0);
    let result = joint(&format!("{WHEEL}{section}\nload_unit u {{ frequency = 1, vehicle = wheel }}"), body);
    assert_includes(&result, &json!({"max_range": stress, "c_r": 1.3}), 1e-12, "top");
}

#[test]
fn a_crane_changes_its_load_on_the_way() {
    let crane = "crane c { wheels = [40] kN, lift_shares = [50] % }
        load_unit u { frequency = 1000, crane = c, stops = [0, 6, 10] m, lifted = [120, 20, 0] kN }";
    // Out with 100 kN over the peak, on with 50 kN from 6 m, and back with 40 kN: cycles of 100 and 40 MPa.
    let expected =
        json!({"max_range": 100.0, "design_cycles": 2e5, "equivalent_range": ((1e6 + 64e3) / 2f64).cbrt()});
    assert_includes(
        &joint(crane, &format!("category = E, influence {{ {TRIANGLE} }}")),
        &expected,
        1e-12,
        "crane",
    );
}

#[test]
fn a_histogram_is_scaled_to_a_load_units_range() {
    let spectrum = "ratios = [1, 0.5], counts = [1, 8]";
    let relative = format!(
        "load_unit peak {{ kind = maximum, impact = 0.25 }}, load_unit u {{ frequency = 10, spectrum {{ relative_to = peak, {spectrum} }} }}"
    );
    let own = format!(
        "load_unit peak {{ kind = representative, impact = 0.25, frequency = 10, spectrum {{ {spectrum} }} }}"
    );
    for loads in [relative, own] {
        let result =
            joint(&loads, "category = E, correction = 0.8, stress peak { history = [0, 80, 0] MPa }");
        assert_includes(
            &result,
            &json!({"max_range": 80.0, "design_cycles": 9000.0, "damage": 1e-3}),
            1e-12,
            &loads,
        );
    }
}

#[test]
fn an_exponential_spectrum_has_the_gamma_function_damage() {
    let body = "category = E, stress u { duration = 20 years, weibull { max_range = 300 MPa, shape = 1, cycles = 1e8 } }";
    let result = joint("load_unit u { frequency = 1, kind = representative }", body);
    assert_close(&result["damage"], 5e8 * 6.0 * (300.0 / 1e8f64.ln()).powi(3) / (2e6 * 80f64.powi(3)), 1e-3);
}

#[test]
fn a_record_is_scaled_to_the_unit_term_and_gated() {
    let body = "category = E, stress u { history = [0, 400, 390, 400, 0] microstrain, elastic_modulus = 200 GPa, duration = 1 month, gate = 5 MPa }";
    assert_includes(
        &joint("load_unit u { frequency = 1, kind = representative }", body),
        &json!({"max_range": 80.0, "design_cycles": 1200.0}),
        1e-12,
        "record",
    );
}

#[test]
fn periods_give_the_damage_to_date_and_the_last_year() {
    let text = HEAD.replace("1 year", "1 year, assessment_year = 2030")
        + "load_unit u { frequency = 2e4 }
        period future { from = 2020, growth = 2 % }
        period past { from = 1980, load_factor = 0.5, load_unit u { frequency = 8e4 } }
        member M { joint J { category = E, stress u { ranges = [80] MPa, counts = [1] } } }";
    // The past uses 0.005 a year, and the future starts at 0.01.
    let grown = |years: f64| 0.01 * (1.02f64.powf(years) - 1.0) / 1.02f64.ln();
    let left = (1.0 + 80.0 * 1.02f64.ln()).ln() / 1.02f64.ln();
    let expected = json!({
        "damage": 0.2 + grown(60.0), "damage_to_date": 0.2 + grown(10.0), "life_years": 40.0 + left, "remaining_years": left - 10.0,
        "end_year": (2020.0 + left).floor(), "verdict": "fail", "rules": {"modified_miner": {"life_years": 40.0 + left}},
    });
    assert_includes(&results(&text)["details"][0], &expected, 1e-12, "periods");
}

#[test]
fn a_lane_that_no_load_uses_is_a_warning() {
    let text = format!(
        "{HEAD}{WHEEL}load_unit u {{ frequency = 1, vehicle = wheel, lane = a }}
        member M {{ joint J {{ category = E, influence {{ {TRIANGLE}, lane a {{ }}, lane b {{ }} }} }} }}"
    );
    Folder::with("p.fat", text).run("check p.fat").expect(0).says("No load unit uses lane “b”");
}
