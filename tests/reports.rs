//! The PDF and the workbook, as far as they can be checked without other programs.

use calamine::{Data, Reader};

use crate::commands::one_joint;
use crate::support::{Folder, HEAD, files_in, run, sheets};

pub const AWKWARD_NAMES: [&str; 6] =
    ["=1+1", "#panic() $x$", "{{ 7*7 }}", "@a *b* _c_ <d> `e` \\f", "&A // ] \"q\"", "-2"];

pub fn with_names(names: &[&str]) -> String {
    let quoted: Vec<String> = names.iter().map(|name| format!("\"{}\"", name.replace('"', "\"\""))).collect();
    let first = &quoted[0];
    let joint = |name: &String| {
        format!(
            "member {name} {{ joint {name} {{ description = {name}, category = E, stress {first} {{ history = [0, 70, 0] MPa }} }} }}\n"
        )
    };
    format!(
        "{}load_unit {first} {{ frequency = 1 }}\n{}",
        HEAD.replace("\"Test\"", &quoted[1]),
        quoted.iter().map(joint).collect::<String>()
    )
}

#[test]
fn names_stay_text_in_the_workbook() {
    let folder = Folder::with("p.fat", with_names(&AWKWARD_NAMES));
    folder.run("build p.fat").expect(0);
    let path = folder.path("out/p/summary.xlsx");
    let all = sheets(&path);
    let names: Vec<&str> = all.iter().map(|(name, _)| name.as_str()).collect();
    assert_eq!(
        names,
        ["Summary", "Joints", "Load units", "Damage by load", "Histograms", "Rules", "Cracks", "Inputs"]
    );
    for (row, name) in all[0].1.rows().skip(4).zip(AWKWARD_NAMES) {
        assert_eq!(row[1], Data::String(name.into()));
        assert!(
            matches!(row[4], Data::Float(utilisation) if (utilisation - 0.875 * 5e-5f64.cbrt()).abs() < 1e-12)
        );
    }
    let mut workbook = calamine::open_workbook_auto(&path).unwrap();
    assert!(workbook.worksheet_formula("Summary").unwrap().is_empty());
    assert!(workbook.worksheet_formula("Joints").unwrap().used_cells().count() > 10 * AWKWARD_NAMES.len());
}

#[test]
fn without_a_font_the_build_says_which_to_install() {
    let folder = Folder::with("p.fat", one_joint(70.0).replace("joint J", "joint 主桁下フランジ"));
    run(folder
        .command("build p.fat")
        .env("WELDLIFE_IGNORE_SYSTEM_FONTS", "1")
        .env_remove("WELDLIFE_FONT_PATH"))
    .expect(2)
    .says("U+30B8")
    .says("IPAex");
    assert!(!folder.path("out").exists());
}

#[test]
fn a_template_can_be_overridden_and_its_errors_name_its_line() {
    let folder = Folder::with("p.fat", one_joint(70.0).replace("1 year", "1 year, templates = \"house\""));
    folder.run("templates house").expect(0);
    folder
        .write("plain.fat", one_joint(70.0))
        .write("secret.txt", "not for reports")
        .run("build p.fat")
        .expect(0);
    let before = folder.read("out/p/report.pdf");
    folder
        .write("house/cover.typ.j2", "Our cover: #{{ title }}\n#pagebreak()\n")
        .write("house/en.toml", "[verdict]\npass = \"fine\"\n");
    folder.run("build p.fat").expect(0);
    assert_ne!(folder.read("out/p/report.pdf"), before);
    assert_eq!(sheets(&folder.path("out/p/summary.xlsx"))[0].1[(4, 5)], Data::String("fine".into()));

    let faults = [
        "{{ titel }}",
        "{% if %}",
        "#no-such-function()",
        "#read(\"../secret.txt\")",
        "{% include \"../secret.txt\" %}",
        "#import \"@preview/cetz:0.3.0\"",
    ];
    for fault in faults {
        folder
            .write("house/cover.typ.j2", format!("one\n#{{{{ title }}}}\n{fault}\n"))
            .run("build p.fat")
            .expect(2)
            .says("cover.typ.j2:3:");
    }
    folder
        .write("house/covr.typ.j2", "")
        .write("house/cover.typ.j2", "")
        .run("build p.fat")
        .expect(2)
        .says("did you mean `cover.typ.j2`?");
}

#[test]
fn a_logo_is_placed_or_named_as_unusable() {
    let folder = Folder::with("p.fat", one_joint(70.0).replace("1 year", "1 year, logo = \"logo.svg\""));
    folder
        .write(
            "logo.svg",
            "<svg xmlns='http://www.w3.org/2000/svg' width='9' height='9'><rect width='9' height='9'/></svg>",
        )
        .run("build p.fat")
        .expect(0);
    folder
        .write("logo.svg", "not a picture")
        .run("build p.fat")
        .expect(2)
        .says("cannot use the logo logo.svg");
}

#[test]
fn a_large_report_splits_and_a_rebuild_leaves_no_stale_volume() {
    let joints: String = (0..121).map(|index| format!("joint J{index} {{ }}\n")).collect();
    let head = HEAD.replace("1 year", "1 year, rules = [], sheets = all, templates = \"brief\"");
    let folder = Folder::with(
        "p.fat",
        format!(
            "{head}load_unit u {{ frequency = 1 }}\nmember M {{ category = E, stress u {{ history = [0, 9] MPa }}\n{joints} }}"
        ),
    );
    // Sheets of one line keep the test quick.
    folder
        .write("brief/sheet.typ.j2", "#heading({{ sheet.joint }}) <joint-{{ sheet.index }}>\n")
        .run("build p.fat")
        .expect(0);
    let pdfs = || {
        files_in(&folder.path("out/p"), ".pdf")
            .iter()
            .map(|path| path.file_name().unwrap().to_owned())
            .collect::<Vec<_>>()
    };
    assert_eq!(pdfs(), ["report-02.pdf", "report-03.pdf", "report-04.pdf", "report.pdf"]);
    folder
        .write("out/p/report-09.pdf", "the user's own")
        .edit("p.fat", "sheets = all", "sheets = none")
        .run("build p.fat")
        .expect(0);
    assert_eq!(pdfs(), ["report-09.pdf", "report.pdf"]);
}
