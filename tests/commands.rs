//! The command line: folders, exit status, pipes, and the care taken of other files.

use std::process::Stdio;

use crate::support::{Folder, HEAD, files_in, run, sheets};

/// A project of one joint, which passes at up to 80 MPa.
pub fn one_joint(range: f64) -> String {
    format!(
        "{HEAD}load_unit traffic {{ frequency = 2e4 }}\nmember M {{ joint J {{ category = E, stress traffic {{ history = [0, {range}, 0] MPa }} }} }}\n"
    )
}

#[test]
fn the_starters_build_at_once_and_replace_nothing() {
    let folder = Folder::new();
    folder.run("init").expect(0);
    folder.run("init sheet.fat --schedule").expect(0);
    assert_eq!(folder.run("build project.fat sheet.fat").expect(0).messages, "");
    assert_eq!(sheets(&folder.path("sheet.xlsx"))[1].1.height(), 79);
    folder.write("project.fat", "mine").run("init").expect(2).says("already exists");
    assert_eq!(folder.read("project.fat"), b"mine");
}

#[test]
fn a_folder_is_walked_ranked_and_survives_a_bad_project() {
    let folder = Folder::with("all/north/a.fat", one_joint(70.0));
    folder
        .write("all/b.v2.fat", one_joint(90.0))
        .write("all/bad.fat", HEAD)
        .write("all/typo.fat", "projet X { }");
    folder.run("build all").expect(2).says("bad.fat:1").says("typo.fat has no `project` block");
    assert!(folder.path("out/north/a/report.pdf").exists() && folder.path("out/b.v2/summary.xlsx").exists());
    let ranking: serde_json::Value = serde_json::from_slice(&folder.read("out/ranking.json")).unwrap();
    let order =
        [&ranking["projects"][0]["file"], &ranking["projects"][1]["file"], &ranking["not_assessed"][0]];
    assert_eq!(order, ["b.v2.fat", "north/a.fat", "bad.fat"]);

    let printed = folder.run("check all/north all/b.v2.fat --json").expect(1).out;
    assert_eq!(
        printed.as_bytes(),
        [folder.read("out/north/a/results.json"), folder.read("out/b.v2/results.json")].concat()
    );
    folder
        .write("other/a.fat", one_joint(1.0))
        .run("build all/north other")
        .expect(2)
        .says("would both be written");
}

#[test]
fn a_file_that_is_not_ours_or_is_open_stops_the_build_and_nothing_changes() {
    let folder = Folder::with("p.fat", one_joint(70.0));
    folder.run("build p.fat").expect(0);
    let contents =
        || ["report.pdf", "summary.xlsx", "results.json"].map(|name| folder.read(&format!("out/p/{name}")));
    let first = contents();
    folder.write("p.fat", one_joint(90.0)).write("out/p/~$summary.xlsx", "");
    folder.run("build p.fat").expect(2).says("summary.xlsx is open");
    assert_eq!(contents(), first);
    std::fs::remove_file(folder.path("out/p/~$summary.xlsx")).unwrap();

    let signed = [&first[0][..], b"\n% a signature"].concat();
    folder.write("out/p/report.pdf", &signed).run("build p.fat").expect(2).says("has been changed since");
    assert_eq!(contents(), [signed, first[1].clone(), first[2].clone()]);

    folder.write("out/p/report.pdf", &first[0]).run("build p.fat").expect(1);
    assert!(contents().iter().zip(&first).all(|(now, before)| now != before));
    assert_eq!(files_in(&folder.path("out/p"), "").len(), 4);
    folder.run("pack p.fat --out p.fat").expect(2).says("was not written by weldlife");
}

#[test]
fn a_bridge_s_parts_find_their_types_or_are_said_to_have_none() {
    let found = [
        ("補剛材", "d.3"),
        ("垂直補剛材", "d.4"),
        ("水平補剛材", "e.3"),
        ("横桁", "d.7(3)"),
        ("横構", "e.6(2)"),
        ("首溶接", "c.3"),
        ("ｿｰﾙﾌﾟﾚｰﾄ", "f.2(2)"),
        ("Cross-beams finished", "e.4(1)"),
        ("sole plate", "f.2(2)"),
    ];
    for (words, id) in found {
        let listed = Folder::new().run(&format!("joints {words}")).expect(0).out;
        assert!(listed.lines().any(|line| line.starts_with(id)) && !listed.contains("g.1"), "{words}");
    }
    assert!(Folder::new().run("joints 鋼床版").expect(0).says("No type fits").out.is_empty());
}

#[test]
fn the_catalogue_is_searched_in_both_languages() {
    let count =
        |words: &str| Folder::new().run(&format!("joints {words}")).expect(0).out.lines().skip(1).count();
    assert_eq!(
        [
            count(""),
            count("d.7"),
            count("in-plane gussets"),
            count("面内ガセット"),
            count("K2"),
            count("zebra")
        ],
        [78, 4, 5, 5, 2, 0]
    );
}

#[test]
fn usage_errors_exit_2_and_completions_name_the_commands() {
    let folder = Folder::new();
    for arguments in
        ["", "check", "chek x", "check missing.fat", "pack x.fat", "check .", "verify missing.zip"]
    {
        assert_eq!(folder.run(arguments).expect(2).out, "");
    }
    folder.run("completions bash").expect(0).says("verify");
    folder.run("build --help").expect(0).says("Examples:");
}

#[test]
fn a_pipe_gets_no_colour_and_may_close() {
    let folder = Folder::with("p.fat", one_joint(90.0));
    assert!(!folder.run("check p.fat").out.contains('\u{1b}'));
    assert!(
        run(folder.command("check p.fat").env("CLICOLOR_FORCE", "1").env_remove("NO_COLOR"))
            .out
            .contains('\u{1b}')
    );
    assert!(
        !run(folder.command("check p.fat").env("CLICOLOR_FORCE", "1").env("NO_COLOR", "1"))
            .out
            .contains('\u{1b}')
    );
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    assert_eq!(
        run(folder.command("check p.fat").stdout(writer).stderr(Stdio::piped())).expect(1).messages,
        ""
    );
}
