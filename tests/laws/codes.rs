//! The design codes that a generated project is checked to.

use super::generate::Dice;
use super::sketch::{Entries, Sketch, Value};

/// The blocks whose load does not follow the load units.
const OWN_LOADS: [&str; 3] = ["jra.", "aashto.", "en1993.lambda."];

pub fn choose(dice: &mut Dice, sketch: &mut Sketch) {
    let has_lines = sketch.top.has("load_unit v.");
    type Add = fn(&mut Dice, &mut Sketch);
    let codes: [(bool, Add); 4] = [(has_lines, jra), (true, en1993), (has_lines, aashto), (true, dnv)];
    let mut chosen = 0;
    for (is_possible, add) in codes {
        if is_possible && dice.chance(0.5) {
            add(dice, sketch);
            chosen += 1;
        }
    }
    if chosen > 0 && dice.chance(0.3) {
        sketch.top.0.retain(|(path, _)| !path.starts_with("safety.") && path != "project.rules");
    }
}

pub fn without_own_loads(sketch: &Sketch) -> Sketch {
    let remove = |entries: &mut Entries| {
        entries.0.retain(|(path, _)| !OWN_LOADS.iter().any(|code| path.starts_with(code)))
    };
    let mut plain = sketch.with_joints(remove).with_top(remove);
    if !["safety.", "en1993.", "dnv."].iter().any(|code| plain.top.has(code)) {
        plain
            .top
            .word("safety.redundancy", "1")
            .word("safety.importance", "1")
            .word("safety.inspection", "1");
    }
    plain
}

fn jra(dice: &mut Dice, sketch: &mut Sketch) {
    sketch.top.word("jra.edition", "2017").word("jra.root_category", "H");
    for lane in ["a", "b"] {
        sketch.top.number(&format!("jra.lane {lane}.heavy_vehicles"), dice.between(200.0, 4000.0), "");
    }
    for joint in &mut sketch.joints {
        joint.word("jra.category", dice.pick(&["D", "F", "h_prime"]));
    }
}

fn en1993(dice: &mut Dice, sketch: &mut Sketch) {
    let top = &mut sketch.top;
    top.word("en1993.edition", "2005").number("en1993.partial_factor", dice.pick(&[1.0, 1.35]), "");
    top.word("en1993.shear_category", "100")
        .word("en1993.root_category", "36")
        .word("en1993.root_shear_category", "80");
    if top.has("load_unit v.") && dice.chance(0.4) {
        for lane in ["a", "b"] {
            top.number(&format!("en1993.lambda.lane {lane}.lorries"), dice.between(2e4, 9e5), "");
        }
        top.word("en1993.lambda.mix", "en_flm4_medium").number(
            "en1993.lambda.shear.critical_length",
            12.0,
            "m",
        );
    } else if dice.chance(0.15) {
        top.word("en1993.lambda.value", "0.9")
            .word("en1993.lambda.dynamic_factor", "1.2")
            .word("en1993.lambda.load_unit", "t");
    }
    for joint in &mut sketch.joints {
        joint.word("en1993.category", dice.pick(&["112", "71", "50"]));
        if joint.0.contains(&("category".into(), Value::Word("C".into()))) && dice.chance(0.9) {
            joint.word("en1993.welded", "no");
        }
    }
}

fn aashto(dice: &mut Dice, sketch: &mut Sketch) {
    let top = &mut sketch.top;
    top.word("aashto.edition", "10").number("aashto.single_lane_trucks", dice.between(50.0, 2000.0), "");
    top.word("aashto.unit", dice.pick(&["MPa", "ksi"]));
    top.word("aashto.shear_category", "c")
        .word("aashto.root_category", "e")
        .word("aashto.root_shear_category", "e");
    for joint in &mut sketch.joints {
        joint.word("aashto.category", dice.pick(&["c_prime", "d", "e"]));
        joint.word("aashto.fracture_critical", dice.pick(&["no", "no", "yes"]));
    }
}

fn dnv(dice: &mut Dice, sketch: &mut Sketch) {
    // It takes shear only through the principal stress.
    for joint in sketch.joints.iter_mut().filter(|joint| !joint.has("combine")) {
        joint.0.retain(|(path, _)| !path.starts_with("shear"));
    }
    let top = &mut sketch.top;
    top.word("dnv.edition", "2016")
        .word("dnv.environment", dice.pick(&["air", "cathodic", "free_corrosion"]));
    top.number("dnv.design_fatigue_factor", dice.pick(&[1.0, 3.0]), "").word("dnv.root_curve", "W3");
    for joint in &mut sketch.joints {
        joint.word("dnv.curve", dice.pick(&["B2", "D", "F3", "T"]));
    }
}
