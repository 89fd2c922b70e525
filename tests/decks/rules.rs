//! Joints by rule, on seeded decks under every code.

use serde_json::Value;

use super::{AXLE, PLAIN, details, twin};
use crate::laws::generate::Dice;
use crate::support::{Folder, HEAD, assert_close, results};

const CODES: &str = "jra { edition = 2017, heavy_vehicles = 1800, category = E }
    en1993 { edition = 2005, partial_factor = 1.15, category = 80 }
    aashto { edition = 9, single_lane_trucks = 900, category = c_prime }
    dnv { edition = 2016, environment = air, design_fatigue_factor = 2, curve = E }\n";

fn bridge(seed: u64) -> String {
    let dice = &mut Dice(seed);
    let (skew, direction) = (dice.pick(&[0, 20, -30]), dice.pick(&["square", "skew"]));
    let (thickness, torsion) = (dice.between(26.0, 50.0), dice.pick(&[0.0, 2e9]));
    format!(
        "{HEAD}{CODES}{PLAIN}section thick {{ like = plain, bottom_thickness = {thickness} mm, torsion_constant = {torsion} mm4 }}
        deck d {{
          spans = [18, 22] m, skew = {skew} deg, sections = [plain, thick, plain], changes = [12, 25] m, dead_load = 9 kN/m
          girder A {{ offset = 0 m }}, girder B {{ offset = 2.5 m }}, girder C {{ offset = 5.2 m }}
          cross_beams {{ at = [9, 29] m, section = plain, direction = {direction} }}
          lane a {{ offset = {} m, wander = [-0.2, 0.2] m, wander_shares = [40, 60] % }}, lane b {{ offset = 4 m }}
        }}
        load_unit u {{ frequency = 1e5, vehicle = en_flm4_long, lane = a }}
        load_unit v {{ frequency = 1e4, vehicle = aashto_fatigue_truck, lane = b, direction = both }}
        period early {{ from = 1990, traffic_factor = 0.5 }}, period late {{ from = 2020, load_unit u {{ load_factor = 1.1 }} }}\n",
        dice.between(0.5, 1.5)
    )
}

fn names(found: &Value) -> Vec<&str> {
    details(found).iter().map(|joint| joint["joint"].as_str().unwrap()).collect()
}

fn ratios(found: &Value) -> Vec<f64> {
    details(found).iter().map(|joint| joint["load_ratio"].as_f64().unwrap()).collect()
}

const MEMBER: &str = "member M { type = \"d.3\", influence { deck = d, effect = moment, fibre = bottom }";

#[test]
fn a_rule_is_the_same_as_its_joints_written_out_and_a_weld_is_as_bad_as_any() {
    for seed in 0..6 {
        let by_rule = results(&format!(
            "{}{MEMBER}\njoint s {{ every = 6.5 m, from = 12 m, to = 30 m, influence {{ girder = [A, C] }} }} }}",
            bridge(seed)
        ));
        assert_eq!(names(&by_rule), ["s@A+12", "s@A+18.5", "s@A+25", "s@C+12", "s@C+18.5", "s@C+25"]);
        let written = |name: &str| {
            format!(
                "joint \"{name}\" {{ at = {} m, influence {{ girder = {} }} }}\n",
                &name[4..],
                &name[2..3]
            )
        };
        let one_by_one = results(&format!(
            "{}{MEMBER}\n{}}}",
            bridge(seed),
            names(&by_rule).into_iter().map(written).collect::<String>()
        ));
        assert_eq!(ratios(&by_rule), ratios(&one_by_one));
        assert_eq!(details(&by_rule)[0]["codes"].as_object().unwrap().len(), 4);

        let weld = results(&format!(
            "{}{MEMBER}\njoint w {{ at = worst, from = 12 m, to = 19 m, influence {{ girder = A }} }} }}",
            bridge(seed)
        ));
        assert!(ratios(&by_rule)[..2].iter().all(|ratio| ratios(&weld)[0] >= 0.999 * ratio), "{seed}");
    }
}

#[test]
fn a_scenario_overrides_one_joint_and_may_change_the_rule() {
    let rule = "joint s { at = cross_beams, influence { girder = B } }, joint x { at = cross_beams, influence { offset = [2.5] m } }";
    let changes = "member M { joint s@9 { type = \"d.2\" } }, deck d { cross_beams { at = [9, 31] m } }, section thick { top_width = 500 mm }";
    let base = bridge(1).replace("direction = square", "direction = skew");
    let folder = Folder::with("p.fat", format!("{base}{MEMBER}\n{rule} }}\nscenario s {{ {changes} }}"));
    let edited =
        base.replace("[9, 29]", "[9, 31]").replace("like = plain,", "like = plain, top_width = 500 mm,");
    let expected = results(&format!("{edited}{MEMBER}\n{rule}, joint s@9 {{ type = \"d.2\" }} }}"));
    let found = &folder.run("check p.fat --json").json()["scenarios"][0];
    assert_eq!(names(found), ["s@9", "s@31", "x@9/2.5", "x@31/2.5"]);
    assert_eq!(ratios(found), ratios(&expected));
    assert!(folder.run("pack p.fat --out p.zip").status < 2);
    folder.run("verify p.zip").expect(0);
}

#[test]
fn the_worst_place_of_a_simple_span_is_its_middle() {
    let text = format!(
        "{HEAD}{AXLE}beam b {{ spans = [20] m }}\nmember M {{ joint w {{ category = D, at = worst, influence {{ beam = b, effect = moment, section_modulus = 1e7 mm3 }} }} }}"
    );
    let found = results(&text);
    assert_eq!(names(&found), ["w"]);
    assert_close(&details(&found)[0]["position"], 10_000.0, 1e-12);
    assert_close(&details(&found)[0]["max_range"], 50.0, 1e-12);
}

#[test]
fn an_override_must_name_a_joint_of_its_rule() {
    let with = |joints: &str| {
        let text = format!("{HEAD}{AXLE}{}{MEMBER}\n{joints} }}", twin("lane a { offset = 1 m }"));
        Folder::with("p.fat", text).run("check p.fat --json")
    };
    let rule = "joint s { at = [5, 10] m, influence { girder = all } }";
    assert_eq!(
        names(&with(&format!("{rule}, joint s@B+5 {{ omit = yes }}")).json()),
        ["s@A+5", "s@A+10", "s@B+10"]
    );
    with(&format!("{rule}, joint s@B+6 {{ type = \"d.2\" }}")).expect(2).says("makes no joint `s@B+6`");
    with(&format!("{rule}, joint s@B+5 {{ at = 6 m }}")).expect(2).says("fixes its place");
    with(&rule.replace("5, 10", "5, 5")).expect(2).says("makes `s@A+5` twice");
    with(&rule.replace("at = [5, 10] m", "at = changes")).expect(2).says("gives no joint");
}
