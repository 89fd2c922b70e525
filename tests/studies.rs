//! What stands beside the check, through the language.

use serde_json::json;

use crate::support::{Folder, HEAD, assert_close, assert_includes, joint, results};

const LOAD: &str = "load_unit u { frequency = 1e4 }";

#[test]
fn the_choice_of_rules_never_changes_the_verdict() {
    let with_rules = |rules: &str| {
        let body =
            "member M { joint J { category = E, stress u { ranges = [60, 25] MPa, counts = [9, 900] } } }";
        results(&format!("{}{LOAD}\n{body}", HEAD.replace("1 year", &format!("1 year, rules = {rules}"))))["details"][0].take()
    };
    let (none, two) = (with_rules("[]"), with_rules("[modified_miner, henry]"));
    assert_eq!((&none["verdict"], &none["utilisation"]), (&json!("pass"), &two["utilisation"]));
    let life = 2e6 * 80f64.powi(3) / (9e4 * 60f64.powi(3) + 9e6 * 25f64.powi(3));
    let expected =
        json!({"modified_miner": {"life_years": life, "short": true}, "henry": {"life_years": null}});
    assert_includes(&two["rules"], &expected, 1e-12, "rules");
    assert_eq!(two["rules"].as_object().unwrap().len(), 2);
    assert_close(&two["equivalent_ranges"]["rms"], ((9.0 * 3600.0 + 900.0 * 625.0) / 909f64).sqrt(), 1e-12);
}

#[test]
fn other_curves_are_summed_as_they_stand() {
    let curve = "curve own { strength = 100 MPa, cycles = 1e6, slope = 3, knees = [8e6], slopes = [5], cut_off = 20 MPa }";
    let result = joint(
        &format!("{LOAD}\n{curve}"),
        "category = E, compare = [own, aashto_a], stress u { ranges = [100, 25, 20] MPa, counts = [1, 256, 1e6] }",
    );
    // The knee is at 50 MPa, so 25 MPa has 8e6·2⁵ cycles. 100 MPa is under AASHTO's threshold of 24 ksi.
    let expected = json!([{"curve": "own", "life_years": 50.0, "short": true}, {"life_years": null}]);
    assert_includes(&result["comparisons"], &expected, 1e-12, "comparisons");
}

#[test]
fn a_fitted_curve_serves_a_joint() {
    // The lives lie a factor of 10^0.1 above and below the line of 100 MPa at 2e6 cycles: s = 0.1·√(4/3).
    let lives = [2e6, 2e6, 2.5e5, 2.5e5]
        .iter()
        .zip([0.1, -0.1, 0.1, -0.1])
        .map(|(life, off)| (life * 10f64.powf(off)).to_string());
    let curve = format!(
        "curve fit {{ ranges = [100, 100, 200, 200, 50] MPa, lives = [{}, 1e7], run_out_at = 1e7, slope = 3 }}",
        lives.collect::<Vec<_>>().join(", ")
    );
    let found = results(&format!(
        "{HEAD}{LOAD}\n{curve}\nmember M {{ joint J {{ curve = fit, stress u {{ ranges = [90] MPa, counts = [2] }} }} }}"
    ));
    let strength = 100.0 * 10f64.powf(-0.2 * (4.0f64 / 3.0).sqrt() / 3.0);
    let expected = json!({"strength": strength, "mean_strength": 100.0, "supported_category": "E", "fatigue_limit": 0.1357 * strength.powf(1.396)});
    assert_includes(&found["curves"][0], &expected, 1e-9, "curve");
    assert_close(&found["details"][0]["utilisation"], 90.0 / strength, 1e-9);
}

#[test]
fn a_century_of_daily_blocks_at_one_level_is_miner() {
    let body = "category = E, stress u { ranges = [9] MPa, counts = [1] }, sequence day { ranges = [80] MPa, counts = [50], duration = 1 day }";
    let result = joint(LOAD, body);
    for rule in result["sequences"][0]["rules"].as_array().unwrap() {
        assert_includes(
            rule,
            &json!({"declared_cycles": 2e6, "life_years": 2e6 / 50.0 / 365.0}),
            1e-8,
            "sequence",
        );
    }
}

#[test]
fn a_crack_gives_its_life_strength_tolerable_size_and_inspection() {
    let crack = "crack c { shape = edge, size = 1 mm, final_size = 25 mm, width = 500 mm, factor = 1, law = cutoff
        coefficient = 1e-8 mm/cycle, exponent = 3, threshold = 2 MPa√m, detectable_size = 4 mm, required_life = 400 years }";
    let text = format!(
        "{HEAD}{LOAD}\nmember M {{ joint J {{ category = B, inspection_interval = 150 years, stress u {{ ranges = [70] MPa, counts = [1] }}\n{crack} }} }}"
    );
    let run = Folder::with("p.fat", text)
        .run("check p.fat --json")
        .expect(0)
        .says("is lower than the 1.1")
        .says("The life of crack “c”");
    let root_pi = std::f64::consts::PI.sqrt();
    let cycles = |c: f64, n: f64, from: f64| {
        (from.powf(1.0 - n / 2.0) - 0.025f64.powf(1.0 - n / 2.0))
            / ((n / 2.0 - 1.0) * c * (70.0 * root_pi).powf(n))
    };
    let life = cycles(1e-11, 3.0, 1e-3);
    let expected = json!({
        "life_cycles": life, "life_years": life / 1e4, "end": "final_size", "short": true,
        "threshold_range": 2.0 / (root_pi * 1e-3f64.sqrt()), "strength": 70.0 * (life / 2e6).cbrt(),
        "tolerable_size": 1e3 / (4e6 * 0.5e-11 * (70.0 * root_pi).powi(3) + 0.025f64.powf(-0.5)).powi(2),
        "inspection": {"life_years": cycles(2.7e-11, 2.75, 4e-3) / 1e4, "earned_factor": 1.1},
    });
    assert_includes(&run.json()["details"][0]["cracks"][0], &expected, 1e-4, "crack");
}

#[test]
fn a_crack_that_never_grows_says_where_it_would_start() {
    let result = joint(
        LOAD,
        "category = E, stress u { ranges = [10] MPa, counts = [1] }, crack c { shape = through, size = 5 mm, width = 60 m }",
    );
    let expected = json!({"life_years": null, "end": "no_growth", "short": false, "threshold_range": 2.0 / (std::f64::consts::PI * 0.005).sqrt()});
    assert_includes(&result["cracks"][0], &expected, 1e-6, "crack");
}
