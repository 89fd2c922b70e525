//! Warnings that mark a pass, and their acceptance.

use serde_json::json;

use crate::support::{Folder, HEAD, sheets};

/// Load units `a` and `b` miss each of two members' joints.
fn folder(top: &str, in_member: &str, in_joint: &str) -> Folder {
    let joint = "category = E, stress t { history = [0, 50, 0] MPa }";
    let units = ["t", "a", "b"].map(|name| format!("load_unit {name} {{ frequency = 1 }}\n")).concat();
    Folder::with(
        "p.fat",
        format!(
            "{HEAD}{units}{top}\nmember M {{ {in_member}\njoint J {{ {joint}\n{in_joint} }}, joint K {{ {joint} }} }}\nmember N {{ joint L {{ {joint} }} }}"
        ),
    )
}

const ACCEPT: &str = "accept unit_misses { reason = \"They cross the other span.\" }";

#[test]
fn a_pass_on_a_warning_is_marked_and_stops_a_strict_run() {
    let folder = folder("", "", "");
    folder.run("check p.fat").expect(0).says("pass (!)").says("[unit_misses]");
    for command in ["check p.fat", "build p.fat", "diff p.fat p.fat"] {
        folder.run(&format!("{command} --strict")).expect(1);
    }
    let summary = &sheets(&folder.path("out/p/summary.xlsx"))[0].1;
    assert_eq!(summary.cells().filter(|cell| *cell.2 == "pass (!)").count(), 3);
}

#[test]
fn an_acceptance_reaches_its_joint_its_member_or_all() {
    for (folder, open) in [
        (folder("", "", ACCEPT), [false, true, true]),
        (folder("", ACCEPT, ""), [false, false, true]),
        (folder(ACCEPT, "", ""), [false; 3]),
        (folder(&ACCEPT.replace('{', "{ about = a,"), "", ""), [true; 3]),
    ] {
        let found = folder.run("check p.fat --json --strict").expect(i32::from(open.contains(&true))).json();
        assert_eq!(
            [0, 1, 2].map(|joint| found["details"][joint]["warnings"] == json!(["unit_misses"])),
            open
        );
        assert_eq!(found["warnings"][0]["accepted"], "They cross the other span.");
    }
}

#[test]
fn an_acceptance_needs_a_known_warning_and_a_reason() {
    folder(&ACCEPT.replace("misses", "mises"), "", "")
        .run("check p.fat")
        .expect(2)
        .says("did you mean `unit_misses`");
    folder("accept unit_misses { }", "", "").run("check p.fat").expect(2).says("reason");
}

#[test]
fn the_load_ratio_orders_what_people_read() {
    // `near` is under the cut-off, and so has a utilisation of 0, but the least margin.
    let project = |range: f64, count: f64| {
        format!(
            "{HEAD}load_unit t {{ frequency = {count} }}\nmember M {{ joint J {{ category = E, stress t {{ history = [0, {range}, 0] MPa }} }} }}"
        )
    };
    let folder = Folder::with("in/near.fat", project(28.0, 1e7));
    folder.write("in/rare.fat", project(100.0, 10.0)).run("build in").expect(0);
    let ranking: serde_json::Value = serde_json::from_slice(&folder.read("out/ranking.json")).unwrap();
    assert_eq!([0, 1].map(|at| ranking["projects"][at]["file"].clone()), ["rare.fat", "near.fat"]);
    let rows = &sheets(&folder.path("out/ranking.xlsx"))[0].1;
    let row_of = |file: &str| rows.cells().find(|cell| *cell.2 == file).unwrap().0;
    assert!(row_of("near.fat") < row_of("rare.fat"));
}

#[test]
fn a_schedule_that_may_lose_a_joint_or_its_defaults_is_a_warning() {
    let project = format!(
        "{HEAD}load_unit t {{ frequency = 1 }}, schedule {{ file = \"s.csv\" }}
        member G1 {{ category = E, stress t {{ history = [0, 9] MPa }} }}"
    );
    let header = "member,joint,description,category,stress t.history [MPa],leg [mm]\n";
    let row = |member: &str, name: &str, words: &str| format!("{member},{name},{words},E,\"[0, 9]\",6\n");
    for (table, code) in [
        (row("G1", "lost", "") + header + &row("G1", "a", ""), "row_above_header"),
        (format!("{header}G1,a,\"stray,E,,6\nG1,b,x,E,,6\nG1,c,12\",E,,6\n"), "rows_in_a_cell"),
        (header.to_owned() + &row("g1", "a", "") + &row("G1", "b", ""), "member_twin"),
    ] {
        Folder::with("p.fat", &project)
            .write("s.csv", table)
            .run("check p.fat")
            .expect(0)
            .says(code)
            .says("pass (!)");
    }
}
