//! What users on Windows do: patterns, dropped files, stray files, and starters in Japanese.

use crate::commands::one_joint;
use crate::support::Folder;

#[test]
fn a_pattern_is_expanded_and_a_dropped_file_is_built_beside_itself() {
    let folder = Folder::with("bridges/a.fat", one_joint(70.0));
    folder.write("bridges/B.FAT", one_joint(90.0)).write("bridges/bad.txt", "project");
    assert_eq!(folder.run("check bridges/*.fat --json").expect(1).out.lines().count(), 2);
    folder.run("check *.fat").expect(2).says("no project matches");

    folder.run("bridges/B.FAT").expect(1).says("FAIL");
    assert!(folder.read("bridges/out/B/report.pdf").starts_with(b"%PDF"));
    folder.run("pack bridges/a.fat --out a.zip").expect(0);
    folder.run("a.zip").expect(0).says("intact and reproduced");
    folder.run("missing.fat").expect(2).says("cannot find");
}

#[test]
fn stray_files_change_no_package() {
    let folder = Folder::with(
        "p.fat",
        one_joint(70.0).replacen("design_life", "templates = \"house\", design_life", 1),
    );
    folder.write("house/en.toml", "[cover]\nclient = \"Owner\"\n").run("pack p.fat --out one.zip").expect(0);
    folder.write("house/Thumbs.db", "x").write("house/desktop.ini", "x").write("house/.DS_Store", "x");
    folder.run("pack p.fat --out two.zip").expect(0);
    assert!(folder.read("one.zip") == folder.read("two.zip"));
}

#[test]
fn every_starter_is_japanese_throughout_and_gives_the_same_results() {
    for options in ["", "--deck", "--schedule", "--code jra", "--code en1993", "--code aashto", "--code dnv"]
    {
        let folder = Folder::new();
        let [english, japanese] = ["en", "ja"].map(|language| {
            folder.run(&format!("init {language}.fat --language {language} {options}")).expect(0);
            let mut found = folder.run(&format!("check {language}.fat --json")).expect(0).json();
            found["details"].take().as_array().unwrap().clone()
        });
        assert_eq!(english.len(), japanese.len());
        for (english, japanese) in english.iter().zip(&japanese) {
            assert!(["load_ratio", "damage", "category"].iter().all(|key| english[key] == japanese[key]));
            assert!(!japanese["joint"].as_str().unwrap().is_ascii(), "{}", japanese["joint"]);
        }
        let text = String::from_utf8(folder.read("ja.fat")).unwrap();
        assert!(text.contains("language = ja"));
        // A comment without a Japanese letter must be a line of the language.
        for comment in text.lines().filter_map(|line| Some(line.split_once("# ")?.1)) {
            assert!(comment.contains(" = ") || comment.chars().any(|c| c > '\u{3000}'), "{comment}");
        }
    }
}
