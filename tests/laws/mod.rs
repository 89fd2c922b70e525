//! Laws that every project obeys, tried on seeded projects in which all the features are mixed.

mod codes;
pub mod generate;
pub mod sketch;

use generate::{Dice, project};
use serde_json::Value as Json;
use sketch::{Entries, Sketch, Value, results_in};

use crate::support::Folder;

/// `WELDLIFE_LAW_SEEDS` tries more.
fn projects() -> impl Iterator<Item = (u64, Sketch)> {
    let count = std::env::var("WELDLIFE_LAW_SEEDS").map_or(28, |count| count.parse().unwrap());
    (0..count).map(|seed| (seed, project(seed)))
}

fn joints(results: &Json) -> &[Json] {
    results["details"].as_array().unwrap()
}

fn ratio(joint: &Json) -> f64 {
    joint["load_ratio"].as_f64().unwrap()
}

/// The verdicts, margins and lives of every joint, code and crack. A crack's life is integrated to 0.1 %.
#[track_caller]
fn assert_same(one: &Json, other: &Json, law: &str, sketch: &Sketch) {
    for (one, other) in joints(one).iter().zip(joints(other)) {
        let tolerance = if one.get("cracks").is_some() { 2e-3 } else { 1e-6 };
        let mut pointers: Vec<String> =
            ["/verdict", "/load_ratio", "/life_years", "/cracks/0/life_years"].map(String::from).into();
        for code in one["codes"].as_object().unwrap().keys() {
            pointers
                .extend(["verdict", "load_ratio", "life_years"].map(|key| format!("/codes/{code}/{key}")));
        }
        for pointer in pointers {
            let (ours, theirs) = (one.pointer(&pointer), other.pointer(&pointer));
            let numbers = ours.and_then(Json::as_f64).zip(theirs.and_then(Json::as_f64));
            let is_same = numbers.map_or(ours == theirs, |(a, b)| (a - b).abs() <= tolerance * a.abs());
            assert!(
                is_same,
                "{law}: {} {pointer}: {ours:?} against {theirs:?}\n{}",
                one["joint"],
                sketch.text()
            );
        }
    }
}

fn is_live_stress(path: &str) -> bool {
    [".history", ".bending", ".ranges", ".gate", ".share"].iter().any(|key| path.ends_with(key))
}

fn is_traffic(path: &str) -> bool {
    [".frequency", ".heavy_vehicles", ".lorries", ".single_lane_trucks"].iter().any(|key| path.ends_with(key))
}

fn with_more_stress(sketch: &Sketch, factor: f64) -> Sketch {
    sketch.with_joints(|joint| joint.scale(is_live_stress, factor))
}

#[test]
fn a_factor_on_load_is_the_same_wherever_it_is_written() {
    for (seed, sketch) in projects() {
        let (sketch, factor) = (codes::without_own_loads(&sketch), Dice(seed).between(0.7, 1.3));
        let on_stresses = with_more_stress(&sketch, factor).results();
        let on_periods = sketch.with_top(|top| {
            top.scale(
                |path| {
                    path.starts_with("period")
                        && path.ends_with(".load_factor")
                        && !path.contains("load_unit")
                },
                factor,
            )
        });
        assert_same(&on_stresses, &on_periods.results(), "on the periods", &on_periods);
        // The spectrum follows its maximum load unit.
        let on_units = sketch.with_top(|top| {
            for unit in ["t", "r", "m", "v", "o"] {
                if top.has(&format!("load_unit {unit}.")) {
                    top.number(&format!("load_unit {unit}.load_factor"), factor, "");
                }
            }
        });
        assert_same(&on_stresses, &on_units.results(), "on the load units", &on_units);
    }
}

#[test]
fn traffic_is_the_same_however_it_is_counted() {
    for (_, sketch) in projects() {
        let expected = sketch.results();
        let is_plain_frequency = |path: &str| path.ends_with(".frequency");
        let is_duration = |path: &str| path.ends_with(".duration");
        // A record with a duration is scaled to the unit term, and so must last as much longer.
        let mut weekly = sketch.with_joints(|joint| joint.scale(is_duration, 7.0));
        weekly
            .top
            .scale(|path| is_plain_frequency(path) || is_duration(path) || path == "project.unit_term", 7.0);
        assert_same(&expected, &weekly.results(), "by the week", &weekly);

        let cut = sketch.with_top(|top| _ = top.number("period middle.from", 2001.0, ""));
        assert_same(&expected, &cut.results(), "with a period cut in two", &cut);

        // The λ of a railway goes with one load unit.
        let sketch = codes::without_own_loads(&sketch);
        let mut split = sketch.with_joints(|joint| copy_unit(joint, " t.", " u."));
        split.top.scale(|path| path == "load_unit t.frequency", 0.5);
        copy_unit(&mut split.top, "load_unit t.", "load_unit u.");
        assert_same(&sketch.results(), &split.results(), "as two load units", &split);
    }
}

fn copy_unit(entries: &mut Entries, from: &str, to: &str) {
    let copies: Vec<_> = entries
        .0
        .iter()
        .filter(|(path, _)| path.contains(from))
        .map(|(path, value)| (path.replace(from, to), value.clone()))
        .collect();
    entries.0.extend(copies);
}

#[test]
fn other_units_change_nothing() {
    for (_, sketch) in projects() {
        let converted = sketch.with_joints(|joint| {
            for (_, value) in &mut joint.0 {
                let (Value::Number(_, unit) | Value::List(_, unit)) = value else { continue };
                let (other, factor) = match *unit {
                    "MPa" => ("kgf/cm2", 1.0 / 0.098_066_5),
                    "mm" => ("in", 1.0 / 25.4),
                    "mm3" => ("cm3", 1e-3),
                    _ => continue,
                };
                *unit = other;
                value.scale(factor);
            }
        });
        assert_same(&sketch.results(), &converted.results(), "in other units", &converted);
    }
}

#[test]
fn the_load_ratio_is_where_the_verdict_turns() {
    let mut turned = 0;
    for (_, sketch) in projects() {
        for (at, joint) in joints(&sketch.results()).iter().enumerate() {
            assert_eq!(ratio(joint) > 1.0, joint["verdict"] == "fail", "{}", sketch.text());
            let alone = Sketch { joints: vec![sketch.joints[at].clone()], ..sketch.clone() };
            for (margin, verdict) in
                [(0.995, "pass"), (1.005, "fail")].into_iter().filter(|_| (0.2..5.0).contains(&ratio(joint)))
            {
                let scaled = with_more_stress(&alone, margin / ratio(joint));
                // A cable may go slack just there, which is an error.
                let found = scaled
                    .try_results()
                    .map_or("fail".into(), |results| results["details"][0]["verdict"].clone());
                assert_eq!(found, verdict, "at {margin} of the ratio\n{}", scaled.text());
                turned += 1;
            }
        }
    }
    assert!(turned > 150);
}

#[test]
fn more_of_anything_never_turns_a_fail_into_a_pass_in_silence() {
    let mut failing = 0;
    for (seed, sketch) in projects() {
        let (before, factor) = (sketch.results(), Dice(seed).between(1.05, 2.5));
        let only = |start: &'static str| {
            move |path: &str| path.starts_with(start) && is_live_stress(path) && !path.ends_with(".gate")
        };
        let heavier = [
            ("stress", with_more_stress(&sketch, factor)),
            ("traffic", sketch.with_top(|top| top.scale(is_traffic, factor))),
            ("shear", sketch.with_joints(|joint| joint.scale(only("shear"), factor))),
            ("flaw", sketch.with_joints(|joint| joint.scale(|path| path == "crack c.size", factor))),
            (
                "of one load unit",
                sketch.with_top(|top| _ = top.number("load_unit t.load_factor", factor, "")),
            ),
        ];
        for (what, changed) in heavier {
            let Ok(after) = changed.try_results() else { continue };
            for (_, new) in
                joints(&before).iter().zip(joints(&after)).filter(|(old, _)| old["verdict"] == "fail")
            {
                let is_silent = new["verdict"] == "pass" && new["warnings"].as_array().unwrap().is_empty();
                assert!(!is_silent, "more {what} passes {}\n{}", new["joint"], changed.text());
                failing += 1;
            }
        }
    }
    assert!(failing > 100);
}

#[test]
fn each_code_gives_alone_what_it_gives_beside_the_others() {
    let mut tried = std::collections::BTreeSet::new();
    for (_, sketch) in projects() {
        // A crack is counted as the first code counts.
        let sketch = sketch.with_joints(|joint| joint.0.retain(|(path, _)| !path.starts_with("crack")));
        let together = sketch.results();
        let codes = joints(&together)[0]["codes"].as_object().unwrap();
        for code in codes.keys() {
            let is_other = |path: &str| {
                path.starts_with("safety.")
                    || codes.keys().any(|other| other != code && path.starts_with(other))
            };
            let alone = sketch.with_top(|top| top.0.retain(|(path, _)| !is_other(path))).results();
            for (own, with_others) in joints(&alone).iter().zip(joints(&together)) {
                assert_eq!(own["codes"][code], with_others["codes"][code], "{}", sketch.text());
                assert!(ratio(own) <= ratio(with_others) && own["code"] == *code);
            }
            tried.insert(code.clone());
        }
    }
    assert_eq!(tried.len(), 4);
}

#[test]
fn a_members_default_is_the_same_as_on_each_joint() {
    for (seed, sketch) in projects() {
        let (dice, expected) = (&mut Dice(seed), sketch.results());
        for (at, joint) in sketch.joints.iter().enumerate() {
            let mut alone = Sketch { joints: vec![Entries::default()], ..sketch.clone() };
            // The two lists of a histogram belong together; any other key may stand on either side.
            let lists_move = dice.chance(0.5);
            for (path, value) in &joint.0 {
                let moves = if path.ends_with(".ranges") || path.ends_with(".counts") {
                    lists_move
                } else {
                    dice.chance(0.5)
                };
                if moves { &mut alone.member } else { &mut alone.joints[0] }.set(path, value.clone());
            }
            assert_same(
                &serde_json::json!({"details": [expected["details"][at]]}),
                &alone.results(),
                "as defaults",
                &alone,
            );
        }
    }
}

#[test]
fn a_schedule_is_the_same_as_the_language() {
    for (_, sketch) in projects() {
        let scheduled =
            results_in(&sketch.scheduled()).unwrap_or_else(|error| panic!("{error}\n{}", sketch.text()));
        // Warnings come in the order of the input.
        let [scheduled, written] = [scheduled, sketch.results()].map(|mut results| {
            for joint in results["details"].as_array_mut().unwrap() {
                joint["warnings"].as_array_mut().unwrap().sort_by_key(Json::to_string);
            }
            results["details"].take()
        });
        assert_eq!(scheduled, written, "{}", sketch.text());
    }
}

#[test]
fn a_campaign_is_the_same_as_the_history_written_out() {
    for (_, sketch) in projects() {
        let (folder, mut logged) = (Folder::new(), sketch.clone());
        for (at, joint) in logged.joints.iter_mut().enumerate() {
            for (index, (path, value)) in joint.0.clone().into_iter().enumerate() {
                let (Some(block), Value::List(stresses, "MPa")) = (path.strip_suffix(".history"), value)
                else {
                    continue;
                };
                // Two files of volts, at 40 MPa/V.
                for (part, number) in stresses.chunks(stresses.len().div_ceil(2)).zip([9, 10]) {
                    let rows: String = part.iter().map(|stress| format!("{}\n", stress / 40.0)).collect();
                    folder.write(&format!("{at}_{index}_{number}.csv"), format!("gauge [V]\n{rows}"));
                }
                joint.0.retain(|(own, _)| *own != path);
                joint.word(&format!("{block}.file"), &format!("\"{at}_{index}_*.csv\""));
                joint.number(&format!("{block}.scale"), 40.0, "MPa/V").number(
                    &format!("{block}.zero"),
                    0.0,
                    "MPa",
                );
            }
        }
        let found = results_in(folder.write("p.fat", logged.text())).unwrap();
        assert_same(&sketch.results(), &found, "a campaign", &logged);
    }
}

#[test]
fn a_scenario_is_the_same_as_the_edited_project() {
    for (_, sketch) in projects().take(15) {
        let mut edited = sketch.with_top(|top| _ = top.number("load_unit t.load_factor", 1.1, ""));
        edited.joints[0].number("thickness", 40.0, "mm").number("leg", 30.0, "mm").number(
            "stress t.gate",
            3.0,
            "MPa",
        );
        let changes = "load_unit t { load_factor = 1.1 }, member M { joint J0 { thickness = 40 mm, leg = 30 mm, stress t { gate = 3 MPa } } }";
        let found =
            results_in(&Folder::with("p.fat", format!("{}scenario s {{ {changes} }}", sketch.text())))
                .unwrap();
        for (brief, joint) in joints(&found["scenarios"][0]).iter().zip(joints(&edited.results())) {
            assert_eq!(
                [&brief["verdict"], &brief["load_ratio"]],
                [&joint["verdict"], &joint["load_ratio"]],
                "{}",
                edited.text()
            );
        }
    }
}

#[test]
fn a_repair_that_changes_nothing_changes_nothing() {
    for (_, sketch) in projects() {
        // A period that ends before the repair, or starts after it, no longer bears on R on the other side.
        let mut plain = sketch.with_joints(|joint| joint.0.retain(|(path, _)| !path.starts_with("repair")));
        plain.top.0.retain(|(path, _)| !(path.starts_with("period second") && path.ends_with("load_factor")));
        let mut repaired = plain.clone();
        repaired.member.number("repair none.year", 2020.0, "").word("repair none.damage", "kept");
        let (before, after) = (plain.results(), repaired.results());
        // The worst plane is found for each service alone, which is the safe side.
        for (one, other) in joints(&before).iter().zip(joints(&after)) {
            assert!(ratio(other) > 0.99 * ratio(one), "{}", repaired.text());
        }
        let is_plain = |at: &usize| !plain.joints[*at].has("combine");
        let [before, after] = [before, after].map(|all| serde_json::json!({"details": (0..4).filter(is_plain).map(|at| all["details"][at].clone()).collect::<Vec<_>>()}));
        assert_same(&before, &after, "with an idle repair", &repaired);
        for (one, other) in joints(&before).iter().zip(joints(&after)) {
            let shares = |joint: &Json| {
                joint["verdict"] == "pass" && joint["warnings"].to_string().contains("shared_ratio")
            };
            assert!(shares(other) || !shares(one), "{}", repaired.text());
        }
    }
}

#[test]
fn whatever_a_joint_is_given_changes_its_result_or_is_reported() {
    let mut all = Entries::default();
    all.word("holes", "punched")
        .word("root", "yes")
        .word("combine", "principal")
        .word("defects_proven", "yes");
    all.number("bolts", 3.0, "")
        .number("groove", 4.0, "mm")
        .number("attachment", 10.0, "mm")
        .number("leg", 20.0, "mm");
    all.number("yield_stress", 315.0, "MPa").number("dead_stress", -60.0, "MPa").number(
        "stress_ratio",
        0.5,
        "",
    );
    all.number("correction", 0.9, "").number("inspection_interval", 5.0, "years").word("compare", "[iiw_80]");
    all.number("stress t.duration", 3.0, "hours").list(
        "stress t.bending",
        &[0.0, 40.0, 0.0, 4.0, 0.0, 0.0],
        "MPa",
    );
    all.word("hot_spot.load_carrying_fillet", "no");
    for (_, sketch) in projects().take(8) {
        let before = sketch.results();
        for (path, value) in &all.0 {
            let mut given = sketch.clone();
            given.member.set(path, value.clone());
            // A refusal is a report too.
            let Ok(after) = given.try_results() else { continue };
            for (at, joint) in sketch.joints.iter().enumerate().filter(|(_, joint)| !joint.has(path)) {
                let is_seen = before["details"][at] != after["details"][at];
                assert!(is_seen, "`{path}` is dropped at J{at}\n{}\n{}", joint.text(), given.text());
            }
        }
    }
}

/// Writing the steps checks each formula against the engine's result.
#[test]
fn every_project_gives_its_documents() {
    for (seed, sketch) in projects() {
        let sheets = if seed % 10 == 0 { "all" } else { "none" };
        let folder =
            Folder::with("p.fat", sketch.with_top(|top| _ = top.word("project.sheets", sheets)).text());
        let calculation = weldlife::Calculation::from_file(folder.path("p.fat")).unwrap();
        assert!(calculation.write_reports(folder.path("out")).is_ok(), "{}", sketch.text());
    }
}
