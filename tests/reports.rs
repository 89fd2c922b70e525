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
        [
            "Summary",
            "Checks",
            "Joints",
            "Load units",
            "Damage by load",
            "Histograms",
            "Rules",
            "Cracks",
            "Inputs"
        ]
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

#[test]
fn what_cannot_be_printed_is_named() {
    let folder = Folder::new();
    for (name, said) in
        [("cmyk-logo", "cmyk.jpg: its colours are CMYK"), ("user-defined-characters", "U+E000")]
    {
        let project = crate::support::repository(&format!("tests/faults/reports/{name}/project.fat"));
        run(folder.command("build").arg(project).env_remove("WELDLIFE_FONT_PATH")).expect(2).says(said);
    }
    let style = std::fs::read_to_string(crate::support::repository("templates/style.typ")).unwrap();
    folder.write(
        "house/style.typ",
        style.replace("set text(font: fonts,", "set text(font: (\"No Such Sans\", ..fonts),"),
    );
    folder.write("p.fat", one_joint(70.0).replacen("design_life", "templates = \"house\", design_life", 1));
    folder.run("build p.fat").expect(0).says("font `no such sans` is not installed");
}

#[test]
fn one_row_has_all_that_a_checker_compares() {
    let text = format!(
        "{}load_unit u {{ frequency = 2e4 }}
        member M {{ joint J {{ type = \"d.3\", description = \"Toe\", at = 3 m, thickness = 50 mm, dead_stress = -70 MPa
          stress u {{ history = [0, 90, -10, 0] MPa }} }} }}",
        crate::support::HEAD
    );
    let folder = Folder::with("p.fat", text);
    folder.run("build p.fat").expect(1);
    let (name, checks) = sheets(&folder.path("out/p/summary.xlsx")).swap_remove(1);
    let cell = |header: &str| {
        &checks[(2, (0..checks.width()).find(|&column| checks[(1, column)] == header).unwrap())]
    };
    // Eq. 4.3 at R = −4, and Eq. 4.5.
    let (c_r, c_t) = (1.3 * 5.0 / 5.6, 0.5f64.powf(0.25));
    // At a factor f on live load, 100·f = 80·C_R·C_t comes to 154·f − 42 = 1.3·80·C_t.
    let ratio = 154.0 / (104.0 * c_t + 42.0);
    let figures = [
        ("x [m]", 3.0),
        ("σmax", 20.0),
        ("σmin", -80.0),
        ("R", -4.0),
        ("CR", c_r),
        ("Ct", c_t),
        ("Δσmax", 100.0),
        ("Limit", 62.0 * c_r * c_t),
        ("Load ratio", ratio),
    ];
    for (header, expected) in figures {
        assert!(
            matches!(cell(header), Data::Float(found) if (found / expected - 1.0).abs() < 1e-9),
            "{header}: {}",
            cell(header)
        );
    }
    assert_eq!(
        [
            &name,
            &cell("Description").to_string(),
            &cell("Decided by").to_string(),
            &cell("Verdict").to_string()
        ],
        ["Checks", "Toe", "damage", "FAIL"]
    );
}

#[test]
fn the_rule_over_the_rows_gives_each_verdict_under_every_code() {
    let folder = Folder::new();
    for seed in 0..10 {
        let sketch =
            crate::laws::generate::project(seed).with_top(|top| _ = top.word("project.sheets", "none"));
        folder.write(&format!("in/{seed}.fat"), sketch.text());
    }
    let cases = ["aashto", "en1993-lambda", "jra", "dnv"]
        .map(|name| crate::support::repository(&format!("tests/cases/{name}.fat")));
    run(folder.command("build in").args(cases)).expect(1);
    let mut judged = 0;
    for built in crate::support::files_in(&folder.path("out"), "").iter().filter(|path| path.is_dir()) {
        let checks = sheets(&built.join("summary.xlsx")).swap_remove(1).1;
        for row in checks.rows().skip(2) {
            let cell = |header: &str| {
                (0..checks.width()).find(|&column| checks[(1, column)] == header).map(|column| &row[column])
            };
            let is_within = |one, other| matches!((cell(one), cell(other)), (Some(Data::Float(one)), Some(Data::Float(other))) if one <= other);
            let decided = cell("Decided by").unwrap().to_string().to_lowercase();
            if !["yield", "crack", "together", "range"].iter().any(|other| decided.contains(other)) {
                let passes =
                    is_within("Δσmax", "Limit") || is_within("D", "Dlim") || decided.contains("compress");
                assert_eq!(passes, cell("Verdict").unwrap() != "FAIL", "{built:?}: {row:?}");
                judged += 1;
            }
        }
    }
    assert!(judged > 30);
}
