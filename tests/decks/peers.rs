//! Agreement with PyNite and PyCBA. `tests/peers/decks.py` made their results.

use serde_json::Value;

use crate::support::{HEAD, repository, results};

/// A crane that stands still and lifts 100 kN has the range of that load at that place.
#[test]
fn skew_torsion_hinges_and_changing_stiffness_agree() {
    let cases: Value =
        serde_json::from_slice(&std::fs::read(repository("tests/peers/decks.json")).unwrap()).unwrap();
    let list = |value: &Value| value.as_array().unwrap().clone();
    for case in list(&cases) {
        let mut text = format!(
            "{HEAD}{}crane c {{ wheels = [1] kN, lift_shares = [100] % }}\n",
            case["text"].as_str().unwrap()
        );
        for (lane, x) in list(&case["loads"]).iter().enumerate() {
            text += &format!(
                "load_unit u{lane} {{ frequency = 1, crane = c, lane = L{lane}, stops = [{x}, {x}] m, lifted = [0, 100] kN }}\n"
            );
        }
        for (index, joint) in list(&case["joints"]).iter().enumerate() {
            let (category, effect) =
                if joint["effect"] == "moment" { ("E", "moment, fibre = bottom") } else { ("S", "shear") };
            let keys = joint["keys"].as_str().unwrap();
            text += &format!(
                "member M{index} {{ joint J {{ category = {category}, influence {{ {keys}, effect = {effect} }} }} }}\n"
            );
        }
        for (found, expected) in list(&results(&text)["details"]).iter().zip(list(&case["joints"])) {
            let number = |value: &Value| value.as_f64().unwrap();
            let dead = &found["site"]["dead"];
            // The stress of a unit of force, which also has the moments in kN·mm.
            let (per_force, unit) = (
                number(&dead["stresses"][0]) / number(&dead["forces"][0]),
                if expected["effect"] == "moment" { 1e3 } else { 1.0 },
            );
            let live =
                list(&found["load_units"]).into_iter().map(|load| number(&load["max_range"]) / per_force);
            let theirs = list(&expected["live"]).into_iter().map(|force| number(&force).abs());
            for (ours, theirs) in
                live.zip(theirs).chain([(number(&dead["forces"][0]), number(&expected["dead"]))])
            {
                let ours = ours / unit;
                assert!(
                    (ours - theirs).abs() <= 1e-5 * theirs.abs() + 1e-5,
                    "{} {}: {ours} against {theirs}",
                    case["name"],
                    expected["keys"]
                );
            }
        }
    }
}
