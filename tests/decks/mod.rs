//! Decks, beams with sections, joints by rule, and influence surfaces.

mod peers;
mod rules;
mod surfaces;

use serde_json::Value;

use crate::support::{Folder, HEAD, assert_close, joint, repository, results, warning_codes};

/// Equal flanges of 400 by 20 and a web of 1000 by 10: A = 26,000 mm², and I as below.
const PLAIN: &str = "section plain { top_width = 400 mm, top_thickness = 20 mm, web_height = 1000 mm, web_thickness = 10 mm, bottom_width = 400 mm, bottom_thickness = 20 mm }\n";
const SECOND_MOMENT: f64 = (400.0 * 1040.0 * 1040.0 * 1040.0 - 390.0 * 1e9) / 12.0;
const AXLE: &str =
    "vehicle axle { axles = [100] kN }\nload_unit u { frequency = 1, vehicle = axle, lane = a }\n";

fn details(results: &Value) -> &[Value] {
    results["details"].as_array().unwrap()
}

/// Two girders 2 m apart, over 20 m.
fn twin(more: &str) -> String {
    format!(
        "{PLAIN}deck d {{ spans = [20] m, sections = [plain], girder A {{ offset = 0 m }}, girder B {{ offset = 2 m }}\n{more}\n}}\n"
    )
}

#[test]
fn dead_stress_has_two_stages_and_studs_take_the_slabs_shear() {
    let beam = "section whole { like = plain, slab { width = 1400 mm, thickness = 200 mm, haunch = 30 mm, modular_ratio = 7 } }
        beam b { spans = [20] m, sections = [whole], dead_load = 10 kN/m, superimposed_load = 4 kN/m, self_weight = yes }";
    let on_beam = |body: &str| joint(&format!("{PLAIN}{AXLE}{beam}"), body);
    // The slab is 40,000 mm² of steel, 650 mm over the steel's axis.
    let rise = 40_000.0 * 650.0 / 66_000.0;
    let whole = SECOND_MOMENT
        + 26_000.0 * rise * rise
        + 40_000.0 * (200.0 * 200.0 / 12.0 + (650.0 - rise) * (650.0 - rise));
    let web = on_beam(
        "type = \"d.3\", at = 10 m, added_dead_stress = 5 MPa, influence { beam = b, effect = moment, above_bottom = 20 % }",
    );
    let dead = (10.0 + 77.0 * 0.026) * 50e6 * 300.0 / SECOND_MOMENT + 4.0 * 50e6 * (300.0 + rise) / whole;
    assert_close(&web["dead_stress"], dead + 5.0, 1e-9);
    assert_close(&web["max_range"], 500e6 * (300.0 + rise) / whole, 1e-9);
    assert_eq!(web["sizes"]["thickness"], 10.0);

    let stud = on_beam(
        "type = \"f.3(2)\", at = 0 m, influence { beam = b, effect = shear, studs { diameter = 20 mm, per_row = 2, pitch = 150 mm } }",
    );
    let per_kn = 1e3 * 40_000.0 * (650.0 - rise) / whole * 150.0 / (200.0 * std::f64::consts::PI);
    assert_close(&stud["max_range"], 100.0 * per_kn, 1e-9);
    assert_close(&stud["dead_stress"], 40.0 * per_kn, 1e-9);
}

#[test]
fn wheels_go_by_the_lever_rule_with_their_own_tracks() {
    let three = format!(
        "{PLAIN}deck d {{ spans = [20] m, sections = [plain], girder A {{ offset = -2 m }}, girder B {{ offset = 0 m }}, girder C {{ offset = 2 m }}, lane a {{ offset = 0 m }} }}\n"
    );
    let middle =
        "category = E, at = 10 m, influence { deck = d, girder = B, effect = moment, fibre = bottom }";
    let whole = 500e6 * 520.0 / SECOND_MOMENT;
    assert_close(&joint(&format!("{three}{AXLE}"), middle)["max_range"], whole * (1.0 - 0.875 / 2.0), 1e-9);
    let wide = AXLE.replace("kN }", "kN, track = 3 m }");
    assert_close(&joint(&format!("{three}{wide}"), middle)["max_range"], whole * 0.25, 1e-9);
    // Model 3 has axles of 120 kN at 0, 1.2, 7.2 and 8.4 m, and a track of 2 m.
    let model_3 = joint(&format!("{three}{}", AXLE.replace("= axle", "= en_flm3")), middle);
    assert_close(&model_3["max_range"], whole * 0.5 * 1.2 * (5.0 + 4.4 + 2.0 + 1.4) / 5.0, 1e-9);
    // Beyond the outer girder the rule goes on straight.
    let outer = joint(&format!("{}{AXLE}", twin("lane a { offset = -1 m }")), &middle.replace("= B", "= A"));
    assert_close(&outer["max_range"], whole * 1.5, 1e-9);
}

#[test]
fn on_a_change_of_section_and_in_a_box_the_worse_side_counts() {
    for order in ["thick, plain", "plain, thick"] {
        let beam = format!(
            "{PLAIN}{AXLE}section thick {{ like = plain, top_thickness = 40 mm, bottom_thickness = 40 mm }}\nbeam b {{ spans = [20] m, sections = [{order}], changes = [10] m }}"
        );
        let found =
            joint(&beam, "category = D, at = 10 m, influence { beam = b, effect = moment, fibre = bottom }");
        assert_close(&found["max_range"], 500e6 * 520.0 / SECOND_MOMENT, 1e-9);
        assert_eq!(
            (&found["site"]["section"], &found["sizes"]["thickness"]),
            (&"plain".into(), &20.0.into())
        );
    }
    for offset in [-1.5, 1.5] {
        let deck = format!("{PLAIN}{AXLE}section box {{ like = plain, top_width = 1100 mm, bottom_width = 1100 mm, web_spacing = 1 m }}
            deck d {{ spans = [20] m, girder A {{ offset = 0 m, sections = [box] }}, lane a {{ offset = {offset} m }} }}");
        let found = joint(&deck, "category = S, at = 0 m, influence { deck = d, effect = shear }");
        assert_close(&found["max_range"], 1e5 / 20_000.0 + 1.5e8 / (2.0 * 1000.0 * 1020.0 * 10.0), 1e-9);
    }
}

#[test]
fn a_slab_in_tension_and_a_stale_thickness_are_warnings() {
    let text = format!("{HEAD}{PLAIN}{AXLE}section whole {{ like = plain, bottom_thickness = 42 mm, slab {{ width = 2 m, thickness = 200 mm, modular_ratio = 7 }} }}
        beam b {{ spans = [20, 20] m, sections = [whole], superimposed_load = 4 kN/m }}
        member M {{ joint J {{ category = E, thickness = 22 mm, at = 8 m, influence {{ beam = b, effect = moment, fibre = bottom }} }} }}");
    assert_eq!(warning_codes(&results(&text)), ["slab_in_tension", "slab_weight", "thicker_plate"]);
}

#[test]
fn faults_of_a_deck_are_named() {
    let place = "at = 10 m, influence { deck = d, girder = A, effect = moment, fibre = bottom }";
    for (deck, joint, message) in [
        ("hinges = [7] m, lane a { offset = 1 m }", place, "is a mechanism"),
        ("lane a { offset = 9 m }", place, "lane `a` is off the deck"),
        ("changes = [5] m, lane a { offset = 1 m }", place, "the sections do not cover girder `A`"),
        (
            "skew = 20 deg, cross_beams { at = [9] m, section = plain }, lane a { offset = 1 m }",
            place,
            "has no `direction`",
        ),
        (
            "cross_beams { at = [29] m, section = plain }, lane a { offset = 1 m }",
            place,
            "does not join two girders",
        ),
        ("lane b { offset = 1 m }", place, "no load unit uses lane `b`"),
        ("lane a { offset = 1 m }", &place.replace("10 m", "21 m"), "21 m is off the girder"),
        ("lane a { offset = 1 m }", &place.replace("= A", "= C"), "the deck has no girder `C`"),
        ("lane a { offset = 1 m }", &place.replace("girder = A", "offset = 1 m"), "no cross beam at 10 m"),
        (
            "lane a { offset = 1 m }",
            &place.replace("= bottom", "= bottom, share = 0.5"),
            "`share` has no effect",
        ),
        ("lane a { offset = 1 m }", &place.replace("fibre = bottom", "below_top = 2 m"), "outside the web"),
    ] {
        let text = format!("{HEAD}{AXLE}{}member M {{ joint J {{ category = E, {joint} }} }}", twin(deck));
        Folder::with("p.fat", text).run("check p.fat").expect(2).says(message).says("p.fat:");
    }
}

#[test]
fn the_starter_is_the_example_and_a_thicker_flange_is_one_edit() {
    let folder = Folder::new();
    folder.run("init old.fat --deck").expect(0);
    assert_eq!(folder.read("old.fat"), std::fs::read(repository("projects/composite-deck.fat")).unwrap());
    folder.write("new.fat", folder.read("old.fat")).edit(
        "new.fat",
        "bottom_thickness = 38",
        "bottom_thickness = 42",
    );
    folder
        .run("diff old.fat new.fat")
        .expect(0)
        .says("section heavy: bottom_thickness 38 → 42 mm")
        .says("stiffener@G1+15 ");
}

#[test]
fn sections_and_their_order_can_come_from_tables() {
    let folder = Folder::with(
        "sections.csv",
        "section,like,bottom_thickness [mm],slab.width [m],slab.thickness [mm],slab.modular_ratio\nthin,plain,,2,200,7\nthick,thin,36,,,\n",
    );
    folder.write("order.csv", "to [m],section\n6,thin\n14,thick\n,thin\n");
    let rest = "member M { joint J { category = E, at = changes, influence { beam = b, effect = moment, fibre = bottom } } }";
    let listed = "schedule { file = \"sections.csv\", of = sections }
        beam b { spans = [20] m, sections { file = \"order.csv\", column = section }, changes { file = \"order.csv\", column = 1, unit = m } }";
    let written = "section thin { like = plain, slab { width = 2 m, thickness = 200 mm, modular_ratio = 7 } }, section thick { like = thin, bottom_thickness = 36 mm }
        beam b { spans = [20] m, sections = [thin, thick, thin], changes = [6, 14] m }";
    let found = folder
        .write("p.fat", format!("{HEAD}{PLAIN}{AXLE}{listed}\n{rest}"))
        .run("check p.fat --json")
        .json();
    assert_eq!(found["details"], results(&format!("{HEAD}{PLAIN}{AXLE}{written}\n{rest}"))["details"]);
}

#[test]
fn what_would_pass_for_want_of_a_word_is_refused() {
    let beams = "beam held { spans = [30, 10] m, supports = [pinned, fixed, pinned] }
        beam one { spans = [20] m, sections = [plain] }";
    let moment = "effect = moment, fibre = bottom";
    for (more, joints, message) in [
        (
            "",
            format!("joint J {{ category = E, at = [4] m, influence {{ beam = one, {moment}, at = 9 m }} }}"),
            "has fixed its place",
        ),
        (
            "",
            format!(
                "joint J {{ category = E, at = [4, 5] m, influence {{ beam = one, {moment} }} }}, joint J@4 {{ influence {{ at = 9 m }} }}"
            ),
            "has fixed its place",
        ),
        (
            "",
            format!(
                "joint J {{ category = E, at = [4] m, influence {{ beam = one, {moment} }} }}, joint J@4 {{ omit = yes }}"
            ),
            "is omitted",
        ),
        (
            "",
            format!(
                "joint J {{ category = E, at = 30 m, influence {{ beam = held, section = plain, {moment} }} }}"
            ),
            "lies on a fixed support",
        ),
        (
            "",
            "joint J { type = \"f.3(2)\", at = 1 m, influence { beam = one, effect = shear } }".into(),
            "the stress in the studs",
        ),
        (
            "beam both { spans = [9, 9] m, supports = [pinned, fixed, pinned], hinges = [9] m }",
            format!(
                "joint J {{ category = E, at = 4 m, influence {{ beam = both, section = plain, {moment} }} }}"
            ),
            "the hinge at 9 m",
        ),
    ] {
        let text = format!("{HEAD}{PLAIN}{AXLE}{beams}\n{more}\nmember M {{ {joints} }}");
        Folder::with("p.fat", text).run("check p.fat").expect(2).says(message);
    }
}

#[test]
fn what_the_model_leaves_out_is_a_warning() {
    let closed =
        "section closed { second_moment = 5e10 mm4, shear_area = 3e4 mm2, torsion_constant = 7e10 mm4 }
        deck d { spans = [30] m, sections = [closed], girder A { offset = 0 m }, lane a { offset = 3 m } }";
    let loaded =
        twin("dead_load = 10 kN/m, cross_beams { at = [10] m, section = plain }, lane a { offset = 1 m }");
    for (deck, joint, warning) in [
        (closed, "category = S, at = 1 m, influence { deck = d, effect = shear }", "torque_left_out"),
        (
            &loaded,
            "category = E, at = 9 m, dead_stress = -90 MPa, influence { deck = d, girder = A, effect = moment, fibre = bottom }",
            "dead_stress_lower",
        ),
        (
            &loaded,
            "category = E, at = cross_beams, influence { deck = d, offset = 1 m, effect = moment, fibre = bottom }",
            "no_cycles",
        ),
    ] {
        let found = results(&format!("{HEAD}{AXLE}{deck}\nmember M {{ joint J {{ {joint} }} }}"));
        assert!(warning_codes(&found).contains(&warning), "{warning}");
    }
}

#[test]
fn a_rounded_position_sees_both_sides_of_a_change_and_shear_lies_beside_the_moment() {
    let head = format!(
        "{PLAIN}{AXLE}section thick {{ like = plain, bottom_thickness = 25 mm }}
        beam b {{ spans = [20] m, sections = [plain, thick], changes = [9.9998] m }}"
    );
    let found =
        joint(&head, "category = E, at = 10 m, influence { beam = b, effect = moment, fibre = bottom }");
    assert_close(&found["max_range"], 500e6 * 520.0 / SECOND_MOMENT, 1e-8);

    let both = "category = E, at = 0 m, influence { beam = b, effect = moment, fibre = web_bottom, share = 0.5 }, shear_influence { effect = shear }";
    let found = results(&format!("{HEAD}{head}\nmember M {{ joint J {{ {both} }} }}"));
    assert_close(&details(&found)[0]["checks"][1]["max_range"], 0.5 * 1e5 / 10_000.0, 1e-9);
}
