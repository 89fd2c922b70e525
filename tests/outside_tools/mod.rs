//! The outputs as other programs read them. These need poppler, LibreOffice, Chromium and a Japanese font.

mod browser;
mod page;
mod sorting;

use std::path::Path;
use std::process::Command;

use calamine::Data;
use unicode_normalization::UnicodeNormalization;

use crate::commands::one_joint;
use crate::large::with_load_units;
use crate::packages::{unzipped, zipped};
use crate::reports::{AWKWARD_NAMES, with_names};
use crate::support::{Folder, files_in, repository, run, sheets};

fn text_of(pdf: &Path) -> String {
    run(Command::new("pdftotext").arg("-layout").arg(pdf).arg("-")).expect(0).out
}

fn convert(folder: &Folder, files: &[std::path::PathBuf], format: &str, into: &str) {
    let profile = format!("-env:UserInstallation=file://{}", folder.path("profile").display());
    run(Command::new("soffice")
        .args([&profile, "--headless", "--convert-to", format, "--outdir"])
        .arg(folder.path(into))
        .args(files))
    .expect(0);
}

#[test]
#[ignore = "needs poppler and a Japanese font"]
fn names_come_out_as_typed_in_both_languages() {
    let names = [&AWKWARD_NAMES[..], &["主桁下フランジ"]].concat();
    let folder = Folder::with("p.fat", with_names(&names));
    for (language, words) in
        [("en", "Allowable range"), ("ja", "疲労照査 応力範囲 打切り限界 強度等級 累積損傷度")]
    {
        folder.run(&format!("build p.fat --language {language}")).expect(0);
        let text = text_of(&folder.path("out/p/report.pdf"));
        for wanted in names.iter().copied().chain(words.split(' ')) {
            assert!(text.contains(wanted), "no `{wanted}` in the {language} report");
        }
        assert_eq!(sheets(&folder.path("out/p/summary.xlsx"))[0].1[(10, 1)], "主桁下フランジ");
    }
}

#[test]
#[ignore = "needs poppler and a Japanese font"]
fn every_example_builds_in_japanese() {
    let folder = Folder::new();
    run(folder.command("build --language ja").arg(repository("projects"))).expect(0);
    assert_eq!(sheets(&folder.path("out/highway/summary.xlsx"))[0].0, "総括");
    let book = text_of(&folder.path("out/road-bridge-ja/report.pdf")).replace(' ', "");
    let terms = "設計供用期間 疲労設計荷重（F荷重） 載荷回数 一方向一車線あたりの日大型車交通量 頻度補正係数 影響線基線長 正負交番 照査位置 累積損傷度 疲労照査結果一覧 N/mm²";
    terms.split(' ').for_each(|term| assert!(book.contains(term), "{term}"));
}

#[test]
#[ignore = "needs poppler"]
fn the_report_is_pdf_a_and_shows_a_narrow_failure() {
    let folder = Folder::with("p.fat", one_joint(80.032));
    folder.run("build p.fat").expect(1);
    let pdf = folder.path("out/p/report.pdf");
    assert_eq!(run(Command::new("pdfinfo").arg("-meta").arg(&pdf)).says("pdfaid:part>2").messages, "");
    let text = text_of(&pdf);
    let conclusion = text.split('\u{C}').nth(1).unwrap();
    assert!(
        conclusion.contains("1.0004") && conclusion.contains("FAIL") && conclusion.contains("Page 2 of"),
        "{conclusion}"
    );
}

#[test]
#[ignore = "needs LibreOffice"]
fn recalculated_formulas_equal_the_engine() {
    let folder = Folder::new();
    let projects =
        ["tests/cases", "projects/ladle-crane.fat", "projects/railway.fat", "projects/offshore-node.fat"];
    for seed in 0..16 {
        let sketch =
            crate::laws::generate::project(seed).with_top(|top| _ = top.word("project.sheets", "none"));
        folder.write(&format!("generated/seed-{seed}.fat"), sketch.text());
    }
    // Its histograms are too long to be held in memory.
    folder.write("generated/long.fat", with_load_units(390, 26).replacen('{', "{ sheets = none,", 1));
    run(folder.command("build generated").args(projects.map(repository))).expect(1);
    // The stored results are wiped, so that whatever LibreOffice shows it has computed.
    let mut originals = Vec::new();
    for built in files_in(&folder.path("out"), "").into_iter().filter(|path| path.is_dir()) {
        let name = format!("{}.xlsx", built.file_name().unwrap().display());
        folder.write(
            &format!("wiped/{name}"),
            without_results(&std::fs::read(built.join("summary.xlsx")).unwrap()),
        );
        originals.push((name, sheets(&built.join("summary.xlsx"))));
    }
    convert(&folder, &files_in(&folder.path("wiped"), ".xlsx"), "xlsx", "recalculated");
    for (name, original) in originals {
        let recalculated = sheets(&folder.path(&format!("recalculated/{name}")));
        for sheet in 0..original.len() {
            assert_eq!(original[sheet].1.get_size(), recalculated[sheet].1.get_size());
            for ((row, column, ours), (_, _, theirs)) in
                original[sheet].1.cells().zip(recalculated[sheet].1.cells())
            {
                let close = matches!((ours, theirs), (Data::Float(a), Data::Float(b)) if (a - b).abs() <= 1e-9 * a.abs());
                assert!(
                    close || ours == theirs,
                    "{name}, sheet {sheet}, row {row}, column {column}: {ours} became {theirs}"
                );
            }
        }
    }
}

#[test]
#[ignore = "needs poppler"]
fn a_report_says_what_it_leaves_of_a_long_list_and_keeps_what_governs() {
    // The largest range is a rare one, and the greatest stress comes with a small range.
    let curves: String = (0..45)
        .map(|index| format!("curve c{index} {{ strength = {} MPa, slope = 3 }}\n", 100 - index))
        .collect();
    let compared: Vec<String> = (0..45).map(|index| format!("c{index}")).collect();
    let text = with_load_units(2003, 1)
        .replace("u2002 { frequency = 1 }", "u2002 { frequency = 1e-6 }")
        .replace("u5 { history = [0, 40.25, 0]", "u5 { history = [200, 240.25, 200]")
        .replace("category = E", &format!("category = E, compare = [{}]", compared.join(", ")));
    let folder =
        Folder::with("p.fat", text + &curves + "period early { from = 1970 }, period late { from = 2000 }");
    folder.run("build p.fat").expect(0);
    let text = text_of(&folder.path("out/p/report.pdf"));
    let (basis, sheet) =
        (text.split_once("The workbook has 3 more.").unwrap().0, text.rsplit_once("M / J0").unwrap().1);
    let lists = |part: &str, name: &str| part.split(|c: char| !c.is_alphanumeric()).any(|word| word == name);
    assert_eq!(["u1999", "u2000"].map(|name| lists(basis, name)), [true, false]);
    assert_eq!(text.matches("The workbook has 1003 more.").count(), 2);
    assert!(["u2002", "u5", "u2001", "u1804", "c5", "c44"].iter().all(|name| lists(sheet, name)));
    assert!(!["u1803", "u6", "c4"].iter().any(|name| lists(sheet, name)));
    assert!(sheet.contains("The workbook has 1803 more."));
}

fn without_results(workbook: &[u8]) -> Vec<u8> {
    let mut entries = unzipped(workbook);
    for (_, contents) in entries.iter_mut().filter(|(name, _)| name.starts_with("xl/worksheets/sheet")) {
        let text = String::from_utf8(std::mem::take(contents)).unwrap();
        let parts = text
            .split("</f><v>")
            .enumerate()
            .map(|(at, part)| if at == 0 { part } else { part.split_once("</v>").unwrap().1 });
        *contents = parts.collect::<Vec<_>>().join("</f>").into();
    }
    zipped(&entries, |_| {})
}

#[test]
#[ignore = "needs LibreOffice"]
fn xls_and_ods_give_what_xlsx_does() {
    let folder = Folder::new();
    for name in ["highway.fat", "highway.xlsx", "road-traffic.fat"] {
        folder.write(name, std::fs::read(repository(&format!("projects/{name}"))).unwrap());
    }
    let expected = folder.run("check highway.fat --json").json();
    for (before, format) in [("xlsx", "xls"), ("xls", "ods")] {
        convert(&folder, &[folder.path("highway.xlsx")], format, "");
        folder.edit("highway.fat", &format!("highway.{before}\""), &format!("highway.{format}\""));
        assert_eq!(folder.run("check highway.fat --json").json()["details"], expected["details"], "{format}");
    }
}

#[test]
#[ignore = "needs poppler"]
fn a_sheet_leads_from_the_axles_to_the_range() {
    let text = format!(
        "{}vehicle pair {{ axles = [60, 100] kN, spacing = [4] m }}, beam b {{ spans = [20] m }}
        load_unit u {{ frequency = 1e5, impact = 0.25, vehicle = pair, direction = backward }}
        member M {{ joint J {{ category = E, at = 5 m, influence {{ beam = b, effect = shear, area = 2000 mm2, share = 0.5 }} }} }}",
        crate::support::HEAD
    );
    let folder = Folder::with("p.fat", text.replace("category = E", "category = S"));
    folder.run("build p.fat").expect(0);
    let text = text_of(&folder.path("out/p/report.pdf"));
    let rows: Vec<String> =
        text.lines().map(|line| line.split_whitespace().collect::<Vec<_>>().join(" ")).collect();
    // Travelling towards 0, the heavy axle is 4 m further along. The ordinate is −x/20 before the section, and 1 − x/20 after it.
    for row in [
        "1 60 5.000 0.7500 45.00 1.000 −0.05000 −3.000",
        "2 100 9.000 0.5500 55.00 5.000 −0.2500 −25.00",
        "Force [kN] 100.0 −28.00",
    ] {
        assert!(rows.iter().any(|own| own == row), "no `{row}` in {text}");
    }
    assert!(rows.iter().any(|own| own.starts_with("Range") && own.ends_with("= 40.00")), "{text}");
    assert!(rows.iter().any(|own| own.starts_with("u pair 40.00")), "{text}");
}

#[test]
#[ignore = "needs poppler and a Japanese font"]
fn fonts_are_found_for_a_logo_and_a_house_style_and_never_against_their_licence() {
    let fonts_of = |folder: &Folder, name: &str| {
        run(Command::new("pdffonts").arg(folder.path(&format!("out/{name}/report.pdf")))).out
    };
    let folder = Folder::with(
        "p.fat",
        one_joint(70.0).replacen("design_life", "templates = \"house\", design_life", 1),
    );
    run(folder.command("build").arg(repository("tests/faults/reports/kanji-logo/project.fat"))).expect(0);

    let style = std::fs::read_to_string(repository("templates/style.typ")).unwrap();
    folder.write(
        "house/style.typ",
        style.replace("set text(font: fonts,", "set text(font: (\"IPAexGothic\", ..fonts),"),
    );
    assert_eq!(folder.run("build p.fat").expect(0).messages, "");
    assert!(fonts_of(&folder, "p").contains("IPAexGothic"));

    // The same font with its fsType set to "restricted" stands first on the path.
    let mut font =
        std::fs::read(run(Command::new("fc-match").args(["-f", "%{file}", "IPAexGothic"])).out).unwrap();
    let entry = font.windows(4).position(|tag| tag == b"OS/2").unwrap();
    let table = u32::from_be_bytes(font[entry + 8..entry + 12].try_into().unwrap()) as usize;
    font[table + 8..table + 10].copy_from_slice(&[0, 2]);
    folder
        .write("restricted/font.ttf", font)
        .write("q.fat", one_joint(70.0).replace("joint J", "joint 主桁"));
    folder.run("pack q.fat --out q.zip --font-path restricted").expect(0);
    run(folder.command("verify q.zip --font-path restricted").env("WELDLIFE_IGNORE_SYSTEM_FONTS", "1"))
        .expect(0)
        .says("hashes only");
}

#[test]
#[ignore = "needs a Japanese font"]
fn a_package_verifies_after_it_is_unpacked_and_zipped_again() {
    let folder = Folder::with("ガス表.fat", one_joint(70.0));
    folder.run("pack ガス表.fat --out p.zip").expect(0);
    let entries = unzipped(&folder.read("p.zip"));
    let renamed = |rename: &dyn Fn(&str) -> String| {
        let strays = ["outputs/Thumbs.db", "inputs/.DS_Store"].map(|name| (rename(name), b"x".to_vec()));
        zipped(
            &entries.iter().map(|(name, bytes)| (rename(name), bytes.clone())).chain(strays).collect(),
            |_| {},
        )
    };
    // The second byte of 表 in CP932 is a backslash.
    let mut in_cp932 = renamed(&|name| format!("top/{name}").replace('/', "\\").replace("ガス表", "QQQQQQ"));
    for at in 0..in_cp932.len() - 6 {
        if &in_cp932[at..at + 6] == b"QQQQQQ" {
            in_cp932[at..at + 6].copy_from_slice(&[0x83, 0x4B, 0x83, 0x58, 0x95, 0x5C]);
        }
    }
    for bytes in [renamed(&|name| format!("橋/{name}").nfd().collect()), in_cp932] {
        folder
            .write("again.zip", bytes)
            .run("verify again.zip")
            .expect(0)
            .says("intact and reproduced")
            .says("passed over: 2");
    }
    entries.iter().for_each(|(name, bytes)| _ = folder.write(&format!("unpacked/{name}"), bytes));
    folder.run("verify unpacked").expect(0).says("intact and reproduced");
    folder
        .edit("unpacked/inputs/ガス表.fat", "70", "60")
        .run("verify unpacked")
        .expect(1)
        .says("changed: inputs/ガス表.fat");
}

/// Any house style is typeset by Typst alone, without the program's own quicker layout.
#[test]
#[ignore = "needs poppler and a Japanese font"]
fn the_quick_layout_puts_every_word_where_typst_does() {
    for example in ["cracked-girder.fat", "road-bridge-ja.fat", "three-codes.fat"] {
        let text = std::fs::read_to_string(repository(&format!("projects/{example}"))).unwrap();
        let folder =
            Folder::with("p.fat", text.replacen("design_life", "templates = \"style\", design_life", 1));
        folder
            .write("style/en.toml", "")
            .write("road-traffic.fat", std::fs::read(repository("projects/road-traffic.fat")).unwrap());
        // Each word with its left and top, on the pages after the list of input files.
        let words = || {
            folder.run("build p.fat").expect(0);
            let boxes =
                run(Command::new("pdftotext").arg("-bbox").arg(folder.path("out/p/report.pdf")).arg("-")).out;
            let pages = boxes.rsplit("<page ").take(8).flat_map(str::lines);
            let fields =
                pages.filter(|line| line.contains("<word")).map(|line| line.split('"').collect::<Vec<_>>());
            fields
                .map(|own| (own[8].to_owned(), [1, 3].map(|at| own[at].parse::<f64>().unwrap())))
                .collect::<Vec<_>>()
        };
        let quick = words();
        folder.write(
            "style/crack-sketches.typ",
            std::fs::read(repository("templates/crack-sketches.typ")).unwrap(),
        );
        let typsts_own = words();
        assert!(quick.len() > 1000 && quick.len() == typsts_own.len(), "{example}");
        for (word, [x, y]) in &quick {
            let is_there = |(other, at): &(String, [f64; 2])| {
                other == word && (at[0] - x).abs() < 1.0 && (at[1] - y).abs() < 0.1
            };
            assert!(typsts_own.iter().any(is_there), "{example}: {word} at {x}, {y}");
        }
    }
}
