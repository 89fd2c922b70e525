use serde_json::json;

use super::{ONCE, joint, number, refused};
use crate::support::{assert_close, assert_includes};

fn block(environment: &str) -> String {
    format!("{ONCE}, dnv {{ edition = 2016, environment = {environment}, design_fatigue_factor = 1 }}")
}

/// The code's own tables, for 1e8 cycles and D = 1.
#[test]
fn the_largest_weibull_ranges_of_curve_d() {
    for (environment, ranges) in
        [("air", [949.9, 390.7, 271.5, 208.1]), ("cathodic", [747.8, 334.2, 242.4, 191.9])]
    {
        for (shape, range) in [0.5, 0.8, 1.0, 1.2].into_iter().zip(ranges) {
            let spectrum = format!("weibull {{ max_range = {range} MPa, shape = {shape}, cycles = 1e8 }}");
            let found = joint(
                &block(environment),
                &format!("thickness = 25 mm, dnv {{ curve = D }}, stress u {{ {spectrum} }}"),
            );
            assert_close(&found["load_ratio"], 1.0, 2.5e-3);
        }
    }
}

#[test]
fn a_tubular_joint_takes_curve_t_and_the_factor_shortens_the_life() {
    let node = "hot_spot { load_carrying_fillet = no, tubular { form = X, side = chord, angle = 90 deg
        chord_diameter = 900 mm, chord_thickness = 32 mm, brace_diameter = 450 mm, brace_thickness = 16 mm } }";
    let found = joint(
        &block("air"),
        &format!(
            "{node}, dnv {{ design_fatigue_factor = 10 }}, stress u {{ ranges = [30] MPa, counts = [1e4] }}"
        ),
    );
    let damage = 1e4 * (number(&found["max_range"]) * 2f64.powf(0.25)).powi(3) / 10f64.powf(12.48);
    assert_includes(
        &found,
        &json!({"category": "T", "damage": damage, "life_years": 10.0 / damage}),
        1e-9,
        "joint",
    );
}

#[test]
fn shear_counts_through_the_principal_stress() {
    let stresses = "thickness = 9 mm, dnv { curve = F }, stress u { history = [0, 96, 0] MPa }, shear u { history = [0, 90, 0] MPa }";
    refused(&block("air"), stresses).says("combine = principal");
    assert_close(
        &joint(&block("air"), &format!("{stresses}, combine = principal"))["damage"],
        150f64.powi(3) / 10f64.powf(11.855),
        1e-9,
    );
}
