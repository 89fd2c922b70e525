//! Seeded projects in which the features meet. A new feature joins them here.

use super::sketch::{Entries, Sketch};

/// SplitMix64.
pub struct Dice(pub u64);

impl Dice {
    fn unit(&mut self) -> f64 {
        self.0 = self.0.wrapping_add(0x9E37_79B9_7F4A_7C15);
        let mut bits = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        bits = (bits ^ (bits >> 27)).wrapping_mul(0x94D0_49BB_1331_11EB);
        ((bits ^ (bits >> 31)) >> 11) as f64 / (1u64 << 53) as f64
    }

    pub fn between(&mut self, low: f64, high: f64) -> f64 {
        ((low + (high - low) * self.unit()) * 1e4).round() / 1e4
    }

    pub fn chance(&mut self, probability: f64) -> bool {
        self.unit() < probability
    }

    pub fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[(self.unit() * choices.len() as f64) as usize]
    }

    fn history(&mut self, size: f64, least: f64) -> Vec<f64> {
        let mut samples = vec![0.0, self.between(0.5 * size, size)];
        samples.extend((0..3).map(|_| self.between(least * size, size)));
        samples.push(0.0);
        samples
    }
}

/// The load units whose stresses the joints declare: ordinary, representative and maximum.
const DECLARED: [&str; 3] = ["t", "r", "m"];

pub fn project(seed: u64) -> Sketch {
    let dice = &mut Dice(seed);
    let mut top = Entries::default();
    top.number("project.design_life", dice.pick(&[60.0, 100.0]), "years").number(
        "project.unit_term",
        1.0,
        "day",
    );
    top.word("project.residue", dice.pick(&["paired", "half", "repeating"]))
        .word("project.rules", "[haibach]");
    for factor in ["redundancy", "importance", "inspection"] {
        top.number(&format!("safety.{factor}"), dice.between(0.95, 1.1), "");
    }
    top.number("curve bent.strength", 90.0, "MPa").number("curve bent.slope", 3.0, "").number(
        "curve bent.cut_off",
        20.0,
        "MPa",
    );
    top.list("curve bent.knees", &[5e6], "").list("curve bent.slopes", &[5.0], "");
    loads(dice, &mut top);
    periods(dice, &mut top);
    let joints = (0..4).map(|_| joint(dice, &top)).collect();
    let mut sketch = Sketch { top, member: Entries::default(), joints };
    super::codes::choose(dice, &mut sketch);
    sketch
}

fn loads(dice: &mut Dice, top: &mut Entries) {
    top.number("load_unit t.frequency", dice.between(5.0, 300.0), "").number(
        "load_unit t.impact",
        dice.between(0.0, 0.3),
        "",
    );
    if dice.chance(0.3) {
        top.word("load_unit r.kind", "representative").number(
            "load_unit r.frequency",
            dice.between(5.0, 200.0),
            "",
        );
    }
    if dice.chance(0.5) {
        top.word("load_unit m.kind", "maximum");
        if dice.chance(0.5) {
            top.number("load_unit w.frequency", 1.0, "").word("load_unit w.spectrum.relative_to", "m");
            top.list("load_unit w.spectrum.ratios", &[0.9, 0.5, 0.2], "").list(
                "load_unit w.spectrum.counts",
                &[1.0, 20.0, 300.0],
                "",
            );
            top.number("load_unit w.spectrum.duration", dice.pick(&[1.0, 7.0]), "days");
        }
    }
    if dice.chance(0.6) {
        top.list("vehicle lorry.axles", &[dice.between(50.0, 80.0), 120.0, 110.0], "kN").list(
            "vehicle lorry.spacing",
            &[4.2, 1.3],
            "m",
        );
        top.list("beam girder.spans", &[24.0, 31.0], "m");
        if dice.0.is_multiple_of(2) {
            sections(top);
        }
        top.number("load_unit v.frequency", dice.between(20.0, 400.0), "")
            .word("load_unit v.vehicle", "lorry");
        top.number("load_unit o.frequency", dice.between(5.0, 50.0), "")
            .word("load_unit o.vehicle", "lorry")
            .word("load_unit o.lane", "b");
        if dice.0.is_multiple_of(3) {
            top.number("load_unit o.from", 2005.0, "").number("load_unit o.until", 2031.0, "");
        }
        top.word("load_unit v.lane", "a").word("load_unit v.direction", dice.pick(&["forward", "both"]));
    }
}

/// The girder gets two composite sections and its dead loads.
fn sections(top: &mut Entries) {
    for (key, size) in [
        ("top_width", 400.0),
        ("top_thickness", 20.0),
        ("web_height", 1400.0),
        ("web_thickness", 10.0),
        ("bottom_width", 450.0),
        ("bottom_thickness", 30.0),
        ("slab.width", 2000.0),
        ("slab.thickness", 200.0),
    ] {
        top.number(&format!("section span.{key}"), size, "mm");
    }
    top.number("section span.slab.modular_ratio", 7.0, "");
    top.word("section pier.like", "span").number("section pier.slab.reinforcement", 8000.0, "mm2");
    top.word("beam girder.sections", "[span, pier, span]").list("beam girder.changes", &[15.0, 32.0], "m");
    top.number("beam girder.dead_load", 8.0, "kN/m").number("beam girder.superimposed_load", 3.0, "kN/m");
}

fn periods(dice: &mut Dice, top: &mut Entries) {
    top.number("period first.from", 1990.0, "").number("period first.load_factor", 1.0, "");
    if dice.chance(0.5) {
        top.number("period second.from", 2015.0, "").number(
            "period second.traffic_factor",
            dice.between(0.5, 3.0),
            "",
        );
        top.number("period second.load_factor", dice.between(0.8, 1.2), "").number(
            "period second.growth",
            dice.pick(&[0.0, 0.01]),
            "",
        );
        top.number("period second.load_unit t.load_factor", dice.between(0.9, 1.2), "");
    }
    if dice.chance(0.5) {
        top.number("project.assessment_year", 2026.0, "");
    }
}

fn joint(dice: &mut Dice, top: &Entries) -> Entries {
    let mut joint = Entries::default();
    let thickness = dice.pick(&[16.0, 22.0, 36.0]);
    joint.number("thickness", thickness, "mm");
    let is_cable = detail(dice, &mut joint, thickness) && !top.has("load_unit w");
    if joint.has("category") && is_cable {
        joint.word("category", "K3").number("dead_stress", dice.between(400.0, 700.0), "MPa");
    } else if dice.chance(0.6) {
        joint.number("dead_stress", dice.between(-90.0, 90.0), "MPa");
    }
    if dice.chance(0.3) {
        joint.number("correction", dice.between(0.7, 1.0), "");
    }
    if !is_cable && dice.chance(0.3) {
        joint.number("yield_stress", 235.0, "MPa");
    }
    stresses(dice, top, &mut joint, is_cable);
    if !is_cable && dice.chance(0.2) {
        crack(dice, &mut joint);
    }
    if dice.chance(0.25) {
        joint
            .number("repair fix.year", dice.pick(&[2005.0, 2035.0]), "")
            .word("repair fix.damage", dice.pick(&["kept", "reset"]));
        joint.number("repair fix.stress_factor", dice.between(0.6, 1.1), "");
    }
    joint
}

/// Says whether the joint may be a cable.
fn detail(dice: &mut Dice, joint: &mut Entries, thickness: f64) -> bool {
    let form = dice.pick(&["category", "category", "type", "root", "hot spot", "curve"]);
    match form {
        "category" => joint.word("category", dice.pick(&["C", "E", "G"])),
        "type" => joint.word("type", dice.pick(&["d.3", "c.3", "a.4"])),
        "curve" => joint.word("curve", "bent"),
        "root" => joint.word("type", "d.7(3)"),
        _ => joint.word("hot_spot.load_carrying_fillet", "yes").number(
            "hot_spot.factor",
            dice.between(1.1, 1.6),
            "",
        ),
    };
    if form == "root" || form == "hot spot" {
        joint.word("root", "yes").number("leg", thickness * dice.pick(&[0.5, 1.0]), "mm");
    }
    form == "category" && dice.chance(0.25)
}

fn stresses(dice: &mut Dice, top: &Entries, joint: &mut Entries, is_cable: bool) {
    let has_shear = !is_cable && dice.chance(0.4);
    let is_principal = has_shear && dice.chance(0.4);
    if is_principal {
        joint.word("combine", "principal");
    }
    let size = dice.between(15.0, 70.0) * if is_cable { 2.0 } else { 1.0 };
    for unit in DECLARED.into_iter().filter(|unit| top.has(&format!("load_unit {unit}."))) {
        let size = size * if unit == "m" { dice.between(0.8, 1.8) } else { dice.between(0.6, 1.0) };
        let mut settings = Entries::default();
        if unit == "t" && dice.chance(0.3) {
            settings.number("duration", dice.pick(&[6.0, 48.0]), "hours");
        }
        if unit != "m" && !is_cable && dice.chance(0.2) {
            settings.number("gate", size * dice.between(0.1, 0.45), "MPa");
        }
        let mut normal = settings.clone();
        if !is_principal && !is_cable && dice.chance(0.25) {
            normal.list("ranges", &[size, 0.6 * size, 0.3 * size], "MPa").list(
                "counts",
                &[0.5, 2.0, 9.0],
                "",
            );
        } else {
            normal.list("history", &dice.history(size, if is_cable { 0.0 } else { -0.8 }), "MPa");
            if !is_cable && dice.chance(0.25) {
                normal.list("bending", &dice.history(0.3 * size, -1.0), "MPa");
            }
        }
        joint.0.extend(normal.0.into_iter().map(|(key, value)| (format!("stress {unit}.{key}"), value)));
        if has_shear {
            settings.list("history", &dice.history(0.6 * size, -1.0), "MPa");
            joint.0.extend(settings.0.into_iter().map(|(key, value)| (format!("shear {unit}.{key}"), value)));
        }
    }
    if top.has("load_unit v.") {
        joint.number("at", dice.between(4.0, 20.0), "m");
        match top.has("section span.") {
            true => line(dice, joint, "influence", "moment").word("influence.fibre", "bottom"),
            false => line(dice, joint, "influence", "moment").number(
                "influence.section_modulus",
                1.4e9 / size,
                "mm3",
            ),
        };
        if has_shear {
            line(dice, joint, "shear_influence", "shear");
        }
        if has_shear && !top.has("section span.") {
            joint.number("shear_influence.area", 5e5 / size, "mm2");
        }
    }
}

/// A line of the girder in two lanes, but for its section.
fn line<'a>(dice: &mut Dice, joint: &'a mut Entries, block: &str, effect: &str) -> &'a mut Entries {
    joint.word(&format!("{block}.beam"), "girder").word(&format!("{block}.effect"), effect);
    joint.number(&format!("{block}.lane a.share"), dice.between(0.4, 0.9), "");
    joint.number(&format!("{block}.lane b.share"), dice.between(-0.3, 0.3), "")
}

fn crack(dice: &mut Dice, joint: &mut Entries) {
    joint.word("crack c.shape", dice.pick(&["through", "edge"])).number(
        "crack c.size",
        dice.between(0.5, 6.0),
        "mm",
    );
    joint
        .number("crack c.width", 400.0, "mm")
        .number("crack c.final_size", 40.0, "mm")
        .word("crack c.found", dice.pick(&["yes", "yes", "no"]));
}
