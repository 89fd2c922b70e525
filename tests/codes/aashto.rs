use serde_json::{Value, json};

use super::{joint, number, refused, spike};
use crate::support::{assert_close, assert_includes, results};

const MPA_PER_KSI: f64 = 6.894_757_293_168;
/// A heavy axle with its impact, in kN.
const AXLE: f64 = 32.0 * 4.448_221_615_260_5 * 1.15;

/// In 75 years, with a range in ksi.
pub fn under_truck(keys: &str, range: f64, body: &str) -> Value {
    let line = spike(range * MPA_PER_KSI / AXLE);
    results(&format!(
        "project {{ design_life = 75 years, unit_term = 1 day }}, aashto {{ edition = 9, cycles_per_truck = 1 }}
        member M {{ joint J {{ aashto {{ {keys} }}, influence {{ {line} }}, {body} }} }}"
    ))["details"][0].take()
}

#[test]
fn the_limit_states_meet_at_the_published_traffic() {
    for (category, trucks) in [("a", 690.0), ("b", 1120.0), ("c", 1680.0), ("c_prime", 975.0), ("d", 2450.0)]
    {
        for (factor, state) in [(0.997, "fatigue_2"), (1.003, "fatigue_1")] {
            let found = under_truck(
                &format!("category = {category}, single_lane_trucks = {}", trucks * factor),
                3.0,
                "",
            );
            assert_eq!(found["limit_state"], state, "{category}");
        }
    }
}

#[test]
fn a_published_example_in_category_c() {
    for (trucks, ratio) in [
        ("single_lane_trucks = 500", "0.435"),
        ("trucks = 1250, lanes = 3", "0.548"),
        ("trucks = 2000, lanes = 1", "0.652"),
    ] {
        assert_eq!(
            format!(
                "{:.3}",
                number(&under_truck(&format!("category = c, {trucks}"), 3.723, "")["utilisation"])
            ),
            ratio
        );
    }
}

#[test]
fn a_fracture_critical_member_takes_fatigue_one() {
    let keys = "category = e, single_lane_trucks = 10";
    assert_eq!(under_truck(keys, 3.0, "")["verdict"], "pass");
    let found = under_truck(&format!("{keys}, fracture_critical = yes"), 3.0, "");
    assert_includes(
        &found,
        &json!({"limit_state": "fatigue_1", "load_ratio": 1.75 * 3.0 / 4.5, "verdict": "fail"}),
        1e-9,
        "joint",
    );
}

#[test]
fn dead_compression_exempts_a_joint_but_never_its_shear() {
    let keys = "category = e_prime, shear_category = e_prime, single_lane_trucks = 5000";
    let exempt = under_truck(keys, 4.0, "dead_stress = -8 ksi");
    assert_includes(
        &exempt,
        &json!({"limit_state": "none", "verdict": "pass", "load_ratio": 7.0 / 8.0}),
        1e-9,
        "joint",
    );
    assert_eq!(under_truck(keys, 4.0, "dead_stress = -6.9 ksi")["verdict"], "fail");
    assert_eq!(
        under_truck(&format!("{keys}, compression_exempts = no"), 4.0, "dead_stress = -8 ksi")["verdict"],
        "fail"
    );
    assert_eq!(
        under_truck(keys, 4.0, &format!("dead_stress = -8 ksi, shear_influence {{ {} }}", spike(0.17)))["verdict"],
        "fail"
    );
}

#[test]
fn a_beam_gives_the_cycles_of_a_truck() {
    let blocks =
        "aashto { edition = 10, single_lane_trucks = 900, category = c }, beam g { spans = [30, 40] m }";
    for (at, cycles) in [(26.9, 1.0), (27.0, 1.5), (34.0, 1.5), (34.1, 1.0)] {
        let found = joint(
            blocks,
            &format!("influence {{ beam = g, effect = moment, at = {at} m, section_modulus = 3e7 mm3 }}"),
        );
        assert_close(&found["design_cycles"], 36_500.0 * 900.0 * cycles, 1e-12);
    }
    refused(blocks, &format!("influence {{ {} }}", spike(0.1))).says("cycles_per_truck");
}
