//! `diff` and scenarios.

use serde_json::json;

use crate::support::{Folder, HEAD, assert_includes, sheets};

fn bridge(frequency: &str, joints: &[(&str, f64)]) -> String {
    let joints: String = joints
        .iter()
        .map(|(name, range)| {
            format!("joint {name} {{ stress traffic {{ history = [0, {range}, 0] MPa }} }}\n")
        })
        .collect();
    format!(
        "{HEAD}load_unit traffic {{ frequency = {frequency} }}\nmember M {{ category = E, thickness = 20 mm\n{joints} }}\n"
    )
}

#[test]
fn diff_names_the_inputs_and_puts_the_newly_failing_first() {
    let folder = Folder::with(
        "old.fat",
        bridge("1200", &[("gone", 9.0), ("still", 9.0), ("small", 70.0), ("large", 400.0), ("tips", 190.0)]),
    );
    folder.write(
        "new.fat",
        bridge("1800", &[("fresh", 9.0), ("still", 9.0), ("small", 70.0), ("large", 400.0), ("tips", 190.0)])
            .replace("20 mm", "2 cm"),
    );
    folder
        .run("diff old.fat new.fat")
        .expect(1)
        .says("traffic: frequency 1200 → 1800")
        .says("M / joint gone: removed");
    let found = folder.run("diff old.fat new.fat --json --out changes").expect(1).json();
    let utilisation = |frequency: f64| 190.0 / 80.0 * (frequency / 2e4).cbrt();
    let expected = json!([
        {"joint": "tips", "change": "newly_failing", "old": {"utilisation": utilisation(1200.0)}, "new": {"utilisation": utilisation(1800.0), "verdict": "fail"}},
        {"joint": "large", "change": "changed"}, {"joint": "small"}, {"joint": "still", "change": "unchanged"},
        {"joint": "fresh", "change": "added", "old": null}, {"joint": "gone", "change": "removed"},
    ]);
    assert_includes(&found["details"], &expected, 1e-12, "details");
    assert_eq!(found["inputs"].as_array().unwrap().len(), 3, "2 cm is 20 mm");
    assert_eq!(sheets(&folder.path("changes/changes.xlsx"))[0].1[(2, 1)], "tips");
    folder.write("fine.fat", bridge("1", &[("a", 9.0)])).run("diff new.fat fine.fat").expect(0);
}

#[test]
fn diff_sees_into_a_changed_table() {
    let folder = Folder::with(
        "p.fat",
        bridge("0", &[("a", 70.0)]).replace("frequency = 0", "frequency { file = \"f.csv\" }"),
    );
    folder.write("f.csv", "per year\n1200\n").run("pack p.fat --out old.zip").expect(0);
    folder
        .write("f.csv", "per year\n1800\n")
        .run("diff old.zip p.fat")
        .expect(0)
        .says("f.csv: per year 1200 → 1800");
}

#[test]
fn a_scenario_is_the_project_with_its_changes_made() {
    let scenarios = "scenario busy { load_unit traffic { frequency = 4e4 } }
        scenario ground { member M { joint a { type = \"d.2\" } } }\n";
    let folder = Folder::with("p.fat", bridge("1e4", &[("a", 80.0)]) + scenarios);
    let found = folder.run("check p.fat --json").expect(0).json();
    let expected = json!([
        {"name": "busy", "failing": 1, "details": [{"utilisation": 2f64.cbrt()}]},
        {"name": "ground", "details": [{"category": "D"}], "changes": [{"subject": "M / a", "key": "type", "new": "d.2"}]},
    ]);
    assert_includes(&found["scenarios"], &expected, 1e-12, "scenarios");
    folder.write("busy.fat", bridge("4e4", &[("a", 80.0)]));
    assert_eq!(
        folder.run("check p.fat --json --scenario busy").expect(1).json()["details"],
        folder.run("check busy.fat --json").json()["details"]
    );
    folder.run("check p.fat --scenario bussy").expect(2).says("did you mean `busy`?");
    folder
        .edit("p.fat", "busy { load_unit traffic", "busy { load_unit trafic")
        .run("check p.fat")
        .expect(2)
        .says("did you mean `traffic`?");
}

#[test]
fn a_folder_of_packages_verifies_and_a_replaced_package_is_named() {
    let folder = Folder::with("bridges/a.fat", crate::commands::one_joint(40.0));
    folder.write("bridges/b.fat", crate::commands::one_joint(41.0));
    assert!(!folder.run("pack bridges --out archive").expect(0).messages.contains("replaced"));
    folder.run("verify archive").expect(0).says("a.zip: intact").says("b.zip: intact");
    let again =
        folder.write("bridges/b.fat", crate::commands::one_joint(42.0)).run("pack bridges --out archive");
    assert_eq!(again.says("b.zip has replaced another package").messages.matches("replaced").count(), 1);
    folder.write("archive/a.zip", "torn").run("verify archive").expect(1).says("a.zip: NOT VERIFIED");
}
