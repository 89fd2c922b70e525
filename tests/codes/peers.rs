//! Agreement with other programs, whose results `tests/peers/make.py` has stored.

use serde_json::Value;

use super::aashto::under_truck;
use super::{ONCE, joint, number};
use crate::support::{assert_close, repository};

/// One peer's cases, and the joint that has their spectrum.
fn stored(peer: &str) -> (Vec<Value>, String) {
    let all: Value =
        serde_json::from_slice(&std::fs::read(repository("tests/peers/results.json")).unwrap()).unwrap();
    let list = |key: &str| all[key].to_string().replace(',', ", ");
    let body = format!(
        "thickness = 40 mm, stress u {{ ranges = {} MPa, counts = {} }}",
        list("ranges"),
        list("counts")
    );
    let cases = all[peer].as_array().unwrap().clone();
    assert!(cases.len() >= 14);
    (cases, body)
}

#[test]
fn fatpack_agrees() {
    let (cases, body) = stored("fatpack");
    for case in cases {
        let block = format!(
            "{ONCE}, en1993 {{ edition = 2005, partial_factor = 1.15, category = {} }}",
            case["category"]
        );
        assert_close(&joint(&block, &body)["damage"], number(&case["damage"]), 1e-9);
    }
}

#[test]
fn civilpy_agrees() {
    for case in stored("civilpy").0 {
        let keys = format!(
            "category = {}, single_lane_trucks = {}, cycles_per_truck = 1.5",
            case["category"], case["trucks"]
        );
        let found = under_truck(&keys, 2.0, "");
        assert_close(&found["simplified_ratio"], 1.75 * 2.0 / number(&case["first"]), 1e-9);
        assert_close(&found["range_ratio"], 0.8 * 2.0 / number(&case["second"]), 1e-9);
    }
}

/// qats joins the second slope to the first, where the code tabulates log a₂ to three decimals, or two for curve T.
#[test]
fn qats_agrees() {
    let (cases, body) = stored("qats");
    for case in cases {
        let (curve, environment) = (&case["curve"], &case["environment"]);
        let block = format!(
            "{ONCE}, dnv {{ edition = 2016, design_fatigue_factor = 1, curve = {curve}, environment = {environment} }}"
        );
        let half_digit: f64 = if curve == "T" { 5e-3 } else { 5e-4 };
        // The rounding of log a₁ counts 5/3 times on the second slope.
        let tolerance =
            if environment == "free_corrosion" { 1e-9 } else { 10f64.powf(half_digit * 8.0 / 3.0) - 1.0 };
        assert_close(&joint(&block, &body)["damage"], number(&case["damage"]), tolerance);
    }
}
