use serde_json::{Value, json};

use super::{ONCE, joint, number, refused, spike};
use crate::support::{assert_close, assert_includes};

fn block(keys: &str) -> String {
    format!("{ONCE}, en1993 {{ edition = 2005, size_effect = no, {keys} }}")
}

fn plain(body: &str) -> Value {
    joint(&block("partial_factor = 1, category = 80, shear_category = 100"), body)
}

/// As github.com/jmurgass99/steelfatigue quotes or gives them.
#[test]
fn the_published_lives_and_damages() {
    for (range, life) in [(311.19, 13_811.0), (103.73, 372_894.0)] {
        let found = joint(
            &block("method = safe_life, consequence = high, category = 80"),
            &format!("stress u {{ ranges = [{range}] MPa, counts = [1] }}"),
        );
        assert_close(&found["damage"], 1.0 / life, 1e-4);
    }
    let spectrum = "stress u { ranges = [120, 90, 60, 35, 20] MPa, counts = [2e4, 1.5e5, 8e5, 4e6, 2e7] }";
    for (factor, damage) in [
        ("method = damage_tolerant, consequence = low", "0.550"),
        ("method = damage_tolerant, consequence = high", "0.889"),
        ("method = safe_life, consequence = low", "0.889"),
        ("partial_factor = 1.35", "1.569"),
    ] {
        assert_eq!(
            format!("{:.3}", number(&joint(&block(&format!("{factor}, category = 71")), spectrum)["damage"])),
            damage
        );
    }
}

#[test]
fn only_a_maximum_load_unit_opens_the_fatigue_limit() {
    // The limit is 58.9 MPa.
    let (keys, traffic) =
        (block("partial_factor = 1, category = 80"), "stress u { ranges = [55] MPa, counts = [1e8] }");
    assert_eq!(joint(&keys, traffic)["verdict"], "fail");
    let bounded = |range: u32| {
        joint(
            &format!("{keys}, load_unit m {{ kind = maximum }}"),
            &format!("{traffic}, stress m {{ history = [0, {range}, 0] MPa }}"),
        )
    };
    assert_includes(
        &bounded(58),
        &json!({"verdict": "pass", "life_years": null, "warnings": []}),
        0.0,
        "kept",
    );
    assert_eq!(bounded(59)["verdict"], "fail");
    assert_eq!(bounded(20)["warnings"], json!(["maximum_no_bound"]));
}

#[test]
fn the_damages_of_normal_and_shear_stress_add_up() {
    let found = plain(
        "stress u { ranges = [80] MPa, counts = [1.2e6] }, shear u { ranges = [100] MPa, counts = [1.3e6] }",
    );
    let expected = json!({"check": "interaction", "damage": 1.25, "life_years": 80.0, "verdict": "fail", "checks": [{"damage": 0.6}, {"damage": 0.65}, {}]});
    assert_includes(&found, &expected, 1e-9, "joint");
    let factor = 1.0 / number(&found["load_ratio"]);
    assert_close(&json!(0.6 * factor.powi(3) + 0.65 * factor.powi(5)), 1.0, 1e-9);
}

#[test]
fn a_detail_without_a_weld_counts_part_of_its_compression() {
    let history = "stress u { history = [0, 100, -80, 30, -60, 0] MPa }";
    let cycles = |keys: &str| number(&plain(&format!("{keys}, {history}"))["damage"]) * 2e6 * 80f64.powi(3);
    // With a dead stress of −20, the cycles run from −100 to 80 and from −80 to 10.
    assert_close(
        &json!(cycles("en1993 { welded = no }, dead_stress = -20 MPa")),
        140f64.powi(3) + 58f64.powi(5) / 58.944_50f64.powi(2),
        1e-6,
    );
    for keys in ["en1993 { welded = no }", "dead_stress = -20 MPa"] {
        assert_close(&json!(cycles(keys)), 180f64.powi(3) + 90f64.powi(3), 1e-9);
    }
    refused(&block("partial_factor = 1, welded = no"), &format!("type = c.3, {history}"))
        .says("a joint that is welded");
}

#[test]
fn a_range_over_one_and_a_half_yield_stresses_fails() {
    let swing = "stress u { history = [0, 180, -180, 0] MPa }";
    let found = plain(&format!("yield_stress = 235 MPa, {swing}"));
    assert_includes(
        &found,
        &json!({"verdict": "fail", "load_ratio": 360.0 / 352.5, "warnings": ["range_limit"]}),
        1e-9,
        "joint",
    );
    assert_includes(
        &plain(swing),
        &json!({"verdict": "pass", "warnings": ["range_unchecked"]}),
        0.0,
        "joint",
    );
}

const REFERENCE_TRAFFIC: &str =
    "partial_factor = 1, category = 80, shear_category = 80, lambda { lorries = 5e5, mean_weight = 480 kN }";

#[test]
fn lambda_follows_the_joints_place_on_its_beam() {
    let beam =
        format!("{}, beam g {{ spans = [40, 60] m }}", block(&REFERENCE_TRAFFIC.replace("5e5", "5e4")));
    let (moment, shear) = ("effect = moment, section_modulus = 1e8 mm3", "effect = shear, area = 3e4 mm2");
    for (line, at, region, length, lambda_1) in [
        (moment, 33.9, "midspan", 40.0, 2.25),
        (moment, 34.0, "support", 50.0, 1.9),
        (moment, 49.0, "support", 50.0, 1.9),
        (moment, 70.0, "midspan", 60.0, 2.05),
        (shear, 40.0, "support", 60.0, 2.0),
        (shear, 41.0, "support", 60.0, 2.0),
        (shear, 70.0, "midspan", 24.0, 2.41),
    ] {
        let category = if line == shear { "category = S" } else { "" };
        let found = joint(&beam, &format!("{category}\ninfluence {{ beam = g, at = {at} m, {line} }}"));
        let expected =
            json!({"region": region, "critical_length": length * 1e3, "lambda": lambda_1 * 0.1f64.powf(0.2)});
        assert_includes(&found, &expected, 1e-9, "joint");
    }
}

#[test]
fn a_default_under_the_beams_lambda_is_a_warning() {
    let blocks = format!("{}, beam g {{ spans = [30] m }}", block(REFERENCE_TRAFFIC));
    for keys in ["lambda_1 = 1.8, lambda_max = 1.8", "critical_length = 80 m"] {
        let body = format!(
            "en1993 {{ lambda {{ {keys} }} }}, influence {{ beam = g, at = 15 m, effect = moment, section_modulus = 1e8 mm3 }}"
        );
        assert_eq!(joint(&blocks, &body)["warnings"], json!(["lambda_site"]));
    }
}

#[test]
fn lambda_is_capped_and_takes_a_mix_for_its_mean_weight() {
    let with = |keys: &str| {
        joint(
            &block(REFERENCE_TRAFFIC),
            &format!(
                "en1993 {{ lambda {{ region = midspan, critical_length = 80 m, {keys} }} }}, influence {{ {} }}",
                spike(0.25)
            ),
        )
    };
    // One axle of model 3 gives 30 MPa.
    assert_includes(
        &with(""),
        &json!({"lambda": 1.85, "utilisation": 1.85 * 30.0 / 80.0, "life_years": null}),
        1e-9,
        "plain",
    );
    assert_includes(&with("lorries = 2e6"), &json!({"lambda": 2.0, "utilisation": 0.75}), 1e-9, "capped");
    for (mix, weight) in [("long", 445.0), ("medium", 407.0), ("local", 317.0)] {
        let lambda = number(&with(&format!("mix = en_flm4_{mix}"))["lambda"]);
        assert_eq!((lambda / 1.85 * 480.0).round(), weight);
    }
    let outside = format!(
        "en1993 {{ lambda {{ region = midspan, critical_length = 9 m }} }}, influence {{ {} }}",
        spike(0.25)
    );
    refused(&block(REFERENCE_TRAFFIC), &outside).says("lambda_1 = …, lambda_max = …");
}

#[test]
fn with_lambda_the_two_stresses_interact_by_their_powers() {
    let factors =
        "en1993 { lambda { lambda_1 = 2, lambda_max = 3, shear { lambda_1 = 2.4, lambda_max = 3 } } }";
    let found = joint(
        &block(REFERENCE_TRAFFIC),
        &format!("{factors}, influence {{ {0} }}, shear_influence {{ {1} }}", spike(0.3), spike(0.25)),
    );
    assert_includes(
        &found,
        &json!({"utilisation": 0.9f64.powi(3) + 0.9f64.powi(5), "verdict": "fail"}),
        1e-9,
        "joint",
    );
    let share = number(&found["life_years"]) / 100.0;
    assert_close(&json!(0.9f64.powi(3) * share.powf(0.6) + 0.9f64.powi(5) * share), 1.0, 1e-9);
}

#[test]
fn a_railway_declares_its_factors() {
    let railway = block(
        "partial_factor = 1.15, category = 71, lambda { value = 0.7, dynamic_factor = 1.2, load_unit = u }",
    );
    let found = joint(&railway, "stress u { history = [0, 60, 20, 50, -10, 0] MPa }");
    assert_includes(
        &found,
        &json!({"max_range": 70.0, "utilisation": 0.84 * 70.0 * 1.15 / 71.0}),
        1e-9,
        "joint",
    );

    let stresses =
        "yield_stress = 235 MPa, stress u { history = [0, 60] MPa }, stress b { history = [200, -200] MPa }";
    let found = joint(&format!("{railway}, load_unit b {{ frequency = 1 }}"), stresses);
    assert_includes(
        &found,
        &json!({"verdict": "fail", "warnings": ["heavier_than_lambda", "range_limit"]}),
        0.0,
        "heavier",
    );
}
