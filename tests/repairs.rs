//! A joint that changes in a given year (JSSC 8.3).

use serde_json::{Value, json};

use crate::support::{Folder, HEAD, assert_close, assert_includes, results};

/// From 2000, 100 MPa spends 1/50 of category E's life in a year.
fn text(years: &str, body: &str) -> String {
    let head =
        HEAD.replace("100 years", &format!("100 years, start_year = 2000, {years}")).replace(", ,", ",");
    format!(
        "{head}load_unit t {{ frequency = 20480 }}\nmember M {{ joint J {{ stress t {{ history = [0, 100, 0] MPa }}, {body} }} }}"
    )
}

fn repaired(years: &str, body: &str) -> Value {
    results(&text(years, body))["details"][0].take()
}

#[test]
fn kept_damage_adds_up_and_reset_damage_does_not() {
    // Category D lasts 50 × 1.25³ = 97.66 years.
    let later_life = 50.0 * 1.25f64.powi(3);
    let with = |damage: &str| {
        repaired("", &format!("category = E, repair r {{ year = 2030, category = D, damage = {damage} }}"))
    };
    let kept = json!({"verdict": "fail", "damage": 0.6 + 70.0 / later_life, "life_years": 30.0 + 0.4 * later_life, "after": "r"});
    assert_includes(&with("kept"), &kept, 1e-9, "kept");
    assert_includes(
        &with("reset"),
        &json!({"verdict": "pass", "life_years": 30.0 + later_life, "load_ratio": (70.0 / later_life).cbrt()}),
        1e-9,
        "reset",
    );
}

#[test]
fn a_joint_must_last_until_its_repair() {
    let late = "category = E, repair r { year = 2060, damage = reset, stress_factor = 0.5 }";
    assert_includes(&repaired("", late), &json!({"verdict": "fail", "life_years": 50.0}), 1e-9, "planned");
    assert_includes(
        &repaired("assessment_year = 2065", late),
        &json!({"verdict": "pass", "life_years": null}),
        0.0,
        "made",
    );
}

#[test]
fn kept_damage_takes_away_the_fatigue_limit() {
    // 60 MPa is under the limit of 62, but a crack may have started.
    let found = repaired("", "category = E, repair r { year = 2040, damage = kept, stress_factor = 0.6 }");
    assert_close(&found["life_years"], 40.0 + 0.2 * 50.0 / 0.6f64.powi(3), 1e-9);
}

#[test]
fn work_on_the_toe_leaves_the_roots_damage() {
    let with = |keys: &str| {
        let joint = "type = \"d.7(3)\", root = yes, thickness = 14.142135623731 mm, leg = 25 mm";
        let found = repaired(
            "",
            &format!("{joint}, repair r {{ year = 2040, damage = reset, type = \"d.7(2)\", {keys} }}"),
        );
        found["checks"][3]["damage"].clone()
    };
    // The throat takes 40 MPa, which is the strength of its category H.
    assert_close(&with(""), 100.0 * 20480.0 / 2e6, 1e-9);
    assert_close(&with("root_damage = reset"), 60.0 * 20480.0 / 2e6, 1e-9);
}

#[test]
fn a_repair_says_when_and_what_becomes_of_the_damage() {
    for (repair, message) in
        [("year = 2030", "damage = kept"), ("year = 2100, damage = kept", "not within the design life")]
    {
        Folder::with("p.fat", text("", &format!("category = E, repair r {{ {repair} }}")))
            .run("check p.fat")
            .expect(2)
            .says(message);
    }
}

#[test]
fn a_principal_check_that_starts_with_a_repair_keeps_the_earlier_damage() {
    // With 37.5 MPa of shear, the principal stress is 112.5 MPa.
    let shear = "combine = principal, shear t { history = [0, 37.5, 0] MPa }";
    let found = repaired("", &format!("category = E, repair r {{ year = 2030, damage = kept, {shear} }}"));
    assert_close(&found["life_years"], 30.0 + 0.4 * 50.0 / 1.125f64.powi(3), 1e-9);
}

#[test]
fn a_new_class_of_toe_does_not_end_the_root_check() {
    // The throat takes 50 MPa, on category H.
    let joint = "type = \"d.7(3)\", root = yes, thickness = 14.142135623731 mm, leg = 20 mm";
    let life = |keys: &str| {
        repaired("", &format!("{joint}, repair r {{ year = 2020, damage = reset, category = B, {keys} }}"))["life_years"].take()
    };
    assert_close(&life(""), 2e6 * 0.8f64.powi(3) / 20480.0, 1e-9);
    assert_eq!(life("root = no"), Value::Null);
    let throat = repaired(
        "",
        "type = d.8, thickness = 9 mm, stress_ratio = 0, repair r { year = 2005, damage = reset, root_damage = kept }",
    );
    assert_close(&throat["life_years"], 2e6 * 0.4f64.powi(3) / 20480.0, 1e-9);
}

#[test]
fn a_broken_limit_is_not_forgotten_while_the_bridge_is_closed() {
    let loads = "load_unit m { kind = maximum }, period a { from = 2000 }, period closed { from = 2040, traffic_factor = 0 }, period b { from = 2042 }";
    let repairs = "repair r { year = 2040, damage = kept, stress_factor = 0.6 }, repair s { year = 2042, damage = kept }";
    let found = results(&format!(
        "{}\n{loads}",
        text("", &format!("category = E, stress m {{ history = [0, 100] MPa }}, {repairs}"))
    ));
    assert_close(&found["details"][0]["life_years"], 42.0 + 0.2 * 50.0 / 0.6f64.powi(3), 1e-9);
}

#[test]
fn a_crack_grows_in_the_joint_as_a_past_repair_left_it() {
    let crack = "category = A, crack c { curve = yamada, shape = surface, size = 2 mm, half_length = 6 mm, width = 900 mm }";
    let life = |keys: &str| {
        repaired("assessment_year = 2030", &format!("{crack}, {keys}"))["cracks"][0]["life_years"].take()
    };
    let after = "thickness = 12 mm, dead_stress = 200 MPa";
    assert_eq!(
        life(&format!(
            "thickness = 22 mm, dead_stress = 0 MPa, repair r {{ year = 2010, damage = kept, {after} }}"
        )),
        life(after)
    );
}

#[test]
fn the_life_and_the_kept_damage_are_those_of_the_most_damaged_plane() {
    // The normal stress, just under the cut-off, has the least margin. The shear does the damage, at 45°.
    let life = |repair: &str| {
        let stresses = "stress a { history = [0, 28, 0] MPa }, stress b { history = [0, 0, 0] MPa }, shear b { history = [0, 65, 0] MPa }";
        let found = results(&format!(
            "{}load_unit a {{ frequency = 1e8 }}, load_unit b {{ frequency = 2e4 }}
            member M {{ joint J {{ category = E, combine = principal, {stresses}, {repair} }} }}",
            HEAD.replace("100 years", "100 years, start_year = 2000")
        ));
        found["details"][0]["life_years"].clone()
    };
    for repair in ["", "repair idle { year = 2050, damage = kept }"] {
        assert_close(&life(repair), 100.0 * (80f64 / 65.0).powi(3), 1e-6);
    }
}

#[test]
fn what_cannot_be_followed_through_a_repair_is_a_warning() {
    let (fillet, shear) = ("thickness = 9 mm, leg = 9 mm", "shear t { history = [0, 9, 0] MPa }");
    for (joint, repair, code) in [
        (format!("type = d.8, {fillet}"), "type = d.2", "root_not_followed"),
        (format!("type = \"d.7(3)\", root = no, {fillet}"), "root = yes", "root_not_followed"),
        (format!("category = E, {shear}"), "combine = principal", "principal_not_followed"),
        (
            "thickness = 9 mm, hot_spot { load_carrying_fillet = no, factor = 2 }".into(),
            "category = D",
            "hot_spot_dropped",
        ),
    ] {
        assert_eq!(
            repaired("", &format!("{joint}, repair r {{ year = 2030, damage = kept, {repair} }}"))["warnings"],
            json!([code])
        );
    }
}
