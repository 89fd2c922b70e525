//! The outputs as other programs read them. These need poppler, LibreOffice and a Japanese font.

use std::path::Path;
use std::process::Command;

use calamine::Data;

use crate::commands::one_joint;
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

fn without_results(workbook: &[u8]) -> Vec<u8> {
    let mut entries = crate::packages::unzipped(workbook);
    for (_, contents) in entries.iter_mut().filter(|(name, _)| name.starts_with("xl/worksheets/sheet")) {
        let text = String::from_utf8(std::mem::take(contents)).unwrap();
        let parts = text
            .split("</f><v>")
            .enumerate()
            .map(|(at, part)| if at == 0 { part } else { part.split_once("</v>").unwrap().1 });
        *contents = parts.collect::<Vec<_>>().join("</f>").into();
    }
    crate::packages::zipped(&entries, |_| {})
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
