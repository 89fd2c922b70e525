//! Projects in which a default, a sign or a load that never comes could turn a fail into a pass.

use serde_json::json;

use crate::support::{Folder, HEAD, assert_close, assert_includes, joint, results, warning_codes};

/// An axle of 200 kN at the middle of 20 m gives 1000 kN·m, and so 100 MPa.
const GIRDER: &str = "vehicle v { axles = [200] kN }, beam g { spans = [20] m }";
const LINE: &str = "beam = g, effect = moment, section_modulus = 1e7 mm3";

#[test]
fn a_joints_own_value_beats_its_members_default_wherever_that_stands() {
    let found = results(&format!(
        "{HEAD}{GIRDER}, load_unit t {{ frequency = 1, vehicle = v, lane = l }}
        member M {{ category = E, influence {{ {LINE}, at = 1 m, lane l {{ share = 0.3 }} }}
            joint default {{ }}, joint at {{ at = 10 m }}, joint share {{ influence {{ share = 1, at = 10 m }} }}
            joint line {{ influence {{ positions = [0, 1, 2] m, ordinates = [0, 1, 0] MPa/kN }} }} }}"
    ));
    let expected =
        json!([{"max_range": 5.7}, {"max_range": 30.0}, {"max_range": 100.0}, {"max_range": 60.0}]);
    assert_includes(&found["details"], &expected, 1e-9, "details");
}

#[test]
fn a_maximum_load_unit_alone_gives_r_and_the_reserves() {
    let alone = |body: &str, range: u32| {
        joint(
            "load_unit m { kind = maximum }",
            &format!("{body}, stress m {{ history = [0, {range}, 0] MPa }}"),
        )
    };
    assert_eq!(alone("category = E, dead_stress = 0 MPa", 60)["c_r"], 1.0);
    // R = 0.9, so C_R = 0.1/0.19.
    assert_close(&alone("category = K1, dead_stress = 900 MPa", 100)["c_r"], 0.1 / 0.19, 1e-12);
    let reserve = &alone("category = A", 189)["reserve"];
    assert_includes(reserve, &json!({"load_factor": 190.0 / 189.0, "lowest_category": "A"}), 1e-9, "reserve");
}

#[test]
fn a_load_that_never_comes_is_no_evidence() {
    let stresses = "stress m { history = [0, 300, 0] MPa }, stress t { history = [0, 1, 0] MPa }";
    let text = format!(
        "{HEAD}load_unit m {{ kind = maximum }}, load_unit t {{ frequency = 0 }}\nmember M {{ joint J {{ category = H, {stresses} }} }}"
    );
    Folder::with("p.fat", text).run("check p.fat").expect(1).says("maximum_alone");
}

#[test]
fn a_heavier_period_does_not_raise_a_cables_strength() {
    let periods = "load_unit t { frequency = 1 }, period a { from = 2000 }, period b { from = 2150, load_factor = 1.5 }";
    let cable =
        joint(periods, "category = K3, dead_stress = 600 MPa, stress t { history = [0, 100, 0] MPa }");
    // R = 6/7.
    assert_close(&cable["c_r"], 0.625, 1e-12);
}

#[test]
fn the_sign_of_shear_earns_no_credit_for_compression() {
    for shear in [75, -75] {
        let stresses =
            format!("stress t {{ history = [0, 0, 0] MPa }}, shear t {{ history = [0, {shear}, 0] MPa }}");
        let found = joint(
            "load_unit t { frequency = 1 }",
            &format!("category = E, combine = principal, dead_stress = 0 MPa, {stresses}"),
        );
        assert_eq!(found["c_r"], 1.0);
    }
}

#[test]
fn a_periods_factor_reaches_a_spectrum_through_its_reference() {
    let damage = |own: f64, period: f64| {
        let loads = format!(
            "load_unit s {{ kind = maximum, load_factor = {own} }}, period a {{ from = 2000, load_unit s {{ load_factor = {period} }} }}
            load_unit w {{ frequency = 1, spectrum {{ relative_to = s, weibull {{ shape = 1, cycles = 1e6 }} }} }}"
        );
        joint(&loads, "category = E, stress s { history = [0, 130, 0] MPa }")["damage"].take()
    };
    assert_close(&damage(1.0, 1.5), damage(1.5, 1.0).as_f64().unwrap(), 1e-9);
}

#[test]
fn a_maximum_load_unit_can_take_a_crack_past_the_laws_limit() {
    // At a/w = 0.5 an edge crack has F = 2.83, so ΔK = 2.83·150·√(0.1π) = 238 MPa√m.
    let found = joint(
        "load_unit m { kind = maximum }, load_unit t { frequency = 100 }",
        "category = A, stress m { history = [0, 150, 0] MPa }, stress t { history = [0, 1, 0] MPa }
        crack c { shape = edge, size = 100 mm, width = 200 mm }",
    );
    assert_includes(&found["cracks"][0], &json!({"end": "intensity_limit", "life_years": 0.0}), 0.0, "crack");
}

#[test]
fn a_pass_that_may_mislead_has_its_warning() {
    let (t, history) = ("load_unit t { frequency = 1 }", "stress t { history = [0, 75, 0] MPa }");
    let cases = [
        (
            "lane_missing",
            format!(
                "{GIRDER}, load_unit t {{ frequency = 1, vehicle = v, lane = left, together {{ vehicle = v, lane = rigth }} }}"
            ),
            format!("influence {{ {LINE}, at = 10 m, lane left {{ }} }}"),
        ),
        ("ratio_contradicted", t.into(), format!("stress_ratio = 5, dead_stress = 100 MPa, {history}")),
        ("high_gate", t.into(), "stress t { history = [0, 55, 0] MPa, gate = 60 MPa }".into()),
        (
            "small_maximum",
            "load_unit t { kind = representative, frequency = 1 }, load_unit m { kind = maximum }".into(),
            format!("{history}, stress m {{ history = [0, 5] MPa }}"),
        ),
        (
            "crack_meets_edge",
            t.into(),
            format!(
                "thickness = 20 mm, {history}, crack c {{ width = 600 mm, flaw {{ position = 11 mm, length = 20 mm, height = 4 mm }} }}"
            ),
        ),
    ];
    for (code, loads, body) in cases {
        let found = results(&format!("{HEAD}{loads}\nmember M {{ joint J {{ category = E, {body} }} }}"));
        let gate = (code == "high_gate").then_some("gate_damage");
        assert_eq!(warning_codes(&found), [code].into_iter().chain(gate).collect::<Vec<_>>());
    }
    // D = 0.93 after 50 years.
    let old = results(&format!(
        "{}load_unit t {{ frequency = 4.5e4 }}\nmember M {{ joint J {{ category = E, thickness = 20 mm, {history}
            crack c {{ shape = surface, size = 1 mm, half_length = 3 mm }} }} }}",
        HEAD.replace("100 years", "50 years, start_year = 1950, assessment_year = 2030")
    ));
    assert_eq!(warning_codes(&old), ["life_spent", "no_life_required"]);
}

#[test]
fn yield_does_not_choose_the_plane_for_fatigue() {
    let found = joint(
        "load_unit t { frequency = 1e4 }",
        "category = F, combine = principal, dead_stress = 208 MPa, yield_stress = 235 MPa
        stress t { history = [0, 15, 0] MPa }, shear t { history = [0, 40, 0] MPa }",
    );
    let principal = &found["checks"][2];
    assert_close(&principal["max_range"], 7.5 + 7.5f64.hypot(40.0), 1e-9);
    assert_close(&principal["yield"]["peak"], 111.5 + 111.5f64.hypot(40.0), 1e-3);
}

#[test]
fn a_gate_under_the_cut_off_does_not_hide_the_margin() {
    let found = joint(
        "load_unit t { frequency = 365 }",
        "category = E, stress t { ranges = [63, 27] MPa, counts = [5, 20000], gate = 28 MPa }",
    );
    assert_eq!(found["warnings"], json!(["gate_damage"]));
}

#[test]
fn a_curve_that_steepens_takes_no_representative_load_unit() {
    let text = format!(
        "{HEAD}load_unit t {{ kind = representative, frequency = 1 }}, curve c {{ strength = 99 MPa, slope = 5, knees = [3e6], slopes = [3] }}
        member M {{ joint J {{ curve = c, stress t {{ history = [0, 50] MPa }} }} }}"
    );
    Folder::with("p.fat", text).run("check p.fat").expect(2).says("steepens");
}

#[test]
fn a_found_crack_that_would_grow_under_the_traffic_of_long_ago_needs_its_year() {
    let project = |year: &str, later: &str| {
        results(&format!(
            "{}load_unit t {{ frequency = 1e4 }}, period early {{ from = 1970 }}\n{later}
            member M {{ joint J {{ category = C, thickness = 20 mm, stress t {{ history = [0, 60, 0] MPa }}
            crack c {{ found = yes, shape = through, size = 20 mm, width = 500 mm, required_life = 10 years }} }} }}",
            HEAD.replacen('{', &format!("{{ {year}"), 1)
        ))
    };
    let heavier = "period late { from = 2000, traffic_factor = 100 }";
    let is_warned = |found: &serde_json::Value| warning_codes(found).contains(&"crack_undated");
    let (undated, dated) = (project("", heavier), project("assessment_year = 2026,", heavier));
    assert_eq!([&undated["failing"], &dated["failing"]], [0, 1]);
    assert_eq!([&undated, &dated, &project("", "")].map(is_warned), [true, false, false]);
}
