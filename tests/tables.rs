//! Records, workbooks and schedules as people save them.

use std::fmt::Write;

use encoding_rs::{SHIFT_JIS, WINDOWS_1252};
use rust_xlsxwriter::{Format, Formula, Workbook, Worksheet};
use serde_json::json;

use crate::support::{Folder, HEAD, assert_includes, repository, results, run};

fn reading(source: &str) -> String {
    format!(
        "{HEAD}load_unit u {{ frequency = 1 }}\nmember M {{ joint J {{ category = E, stress u {{ {source} }} }} }}"
    )
}

fn workbook(fill: impl FnOnce(&mut Worksheet)) -> Vec<u8> {
    let mut workbook = Workbook::new();
    fill(workbook.add_worksheet().set_name("Data").unwrap());
    workbook.add_worksheet().set_name("Notes").unwrap().write(0, 0, "nothing").unwrap();
    workbook.save_to_buffer().unwrap()
}

fn utf_16(text: &str) -> Vec<u8> {
    format!("\u{FEFF}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect()
}

#[test]
fn a_project_file_reads_the_same_in_every_encoding() {
    let japanese = reading("history = [0, 42, 0] MPa").replace("member M", "# 注記\nmember 主桁");
    let german = reading("history = [0, 42, 0] N/mm²").replace("member M", "member Träger");
    let crlf = japanese.replace('\n', "\r\n");
    let forms = [
        format!("\u{FEFF}{crlf}").into_bytes(),
        utf_16(&crlf),
        SHIFT_JIS.encode(&crlf).0.into(),
        japanese.replace('\n', "\r").into(),
    ];
    for (bytes, clean) in forms
        .into_iter()
        .map(|bytes| (bytes, &japanese))
        .chain([(WINDOWS_1252.encode(&german).0.into(), &german)])
    {
        assert_eq!(Folder::with("p.fat", bytes).run("check p.fat --json").json(), results(clean));
    }
}

#[test]
fn a_kyowa_record_reads_by_number_or_name() {
    let text = |names: &str| {
        format!(
            "\"ID番号\",\"EDX-200A\"\r\n\"タイトル\",\"主桁 応力測定\"\r\n\"試験日時\",\"2024/06/01\",\"10:15:00\"\r\n\"測定CH数\",2\r\n\"デジタル入力\",\"OFF\"\r\n\
             \"サンプリング周波数(Hz)\",100\r\n\"データ数/ch\",4\r\n\"計測時間(sec)\",0.04\r\n\"CH名称\",{names}\r\n\"CH No\",\"CH1\",\"CH2\"\r\n\
             \"レンジ\",1000,1000\r\n\"校正係数\",1.0,1.0\r\n\"オフセット\",0,0\r\n\"単位\",\"με\",\"με\"\r\n\
             0.00,0,1\r\n0.01,200,2\r\n0.02,-50,3\r\n0.03,0,4\r\n"
        )
    };
    for (names, column) in
        [("\"下フランジ\",\"ウェブ\"", "下フランジ"), ("\"\",\"\"", "CH1"), ("\"\",\"\"", "2")]
    {
        let folder = Folder::with("k.csv", SHIFT_JIS.encode(&text(names)).0);
        folder.write(
            "p.fat",
            reading(&format!(
                "file = \"k.csv\", column = {column}, unit = microstrain, elastic_modulus = 200 GPa"
            )),
        );
        let expected = json!({"details": [{"max_range": 50.0}], "tables": [{"rows": 4, "least": -50.0, "greatest": 200.0}]});
        assert_includes(&folder.run("check p.fat --json").json(), &expected, 1e-12, column);
        folder
            .edit("p.fat", "microstrain", "MPa")
            .run("check p.fat")
            .expect(2)
            .says("gives the unit `με`, but `MPa` is declared");
    }
}

#[test]
fn gaps_are_errors_unless_skipped_and_then_they_are_counted() {
    let folder = Folder::with("g.csv", "0\n1\nNaN\n0\nNaN\n1\n");
    folder.run("count g.csv").expect(2).says("g.csv:3").says("--gaps skip");
    let counted = folder.run("count g.csv --gaps skip --residue half --bins 7 --json").json();
    assert_includes(&counted, &json!({"samples": 4, "skipped": 2, "cycles": 1.5}), 0.0, "count");
    assert_eq!(counted["histogram"].as_array().unwrap().len(), 7);
    folder
        .write("p.fat", reading("file = \"g.csv\", unit = MPa, gaps = skip"))
        .run("check p.fat")
        .expect(0)
        .says("Gaps skipped in column 1 of g.csv: 2");
    folder.write("g.csv", "5\n5\n5\n");
    assert_includes(
        &folder.run("check p.fat --json").expect(0).json()["details"][0],
        &json!({"max_range": 0, "verdict": "pass"}),
        0.0,
        "flat",
    );
}

#[test]
fn a_workbooks_bad_cell_is_named() {
    let folder =
        Folder::with("p.fat", reading("file = \"w.xlsx\", sheet = data, column = \" STRESS \", unit = MPa"));
    let with_third = |write: &dyn Fn(&mut Worksheet)| {
        let bytes = workbook(|sheet| {
            sheet.write(0, 1, "A title").unwrap().write_row(2, 1, ["t", "Stress (MPa)"]).unwrap();
            sheet
                .write_column(3, 1, [0, 1, 2, 3])
                .unwrap()
                .write_column(3, 2, [0, 10])
                .unwrap()
                .write(6, 2, 0)
                .unwrap();
            write(sheet);
        });
        folder.write("w.xlsx", bytes).run("check p.fat --json")
    };
    assert_eq!(with_third(&|sheet| _ = sheet.write(5, 2, " −４０ ")).json()["details"][0]["max_range"], 50.0);
    assert_eq!(
        with_third(&|sheet| _ = sheet.write(5, 2, Formula::new("C5*3").set_result("30"))).json()["details"]
            [0]["max_range"],
        30.0
    );
    with_third(&|_| {}).expect(2).says("w.xlsx, sheet \"Data\", cell C6: the cell is empty");
    with_third(&|sheet| _ = sheet.write(5, 2, Formula::new("NA()").set_result("#N/A")))
        .expect(2)
        .says("cell C6: `#N/A`");
    with_third(&|sheet| _ = sheet.write(5, 2, Formula::new("C5*3")))
        .expect(2)
        .says("cell C6: the formula `=C5*3` has no stored value");
    folder.edit("p.fat", "sheet = data, ", "").run("check p.fat").expect(2).says("sheet \"Data\", cell C6");
    folder
        .edit("p.fat", "\" STRESS \"", "strain")
        .run("check p.fat")
        .expect(2)
        .says("several sheets")
        .says("Data, Notes");
    folder
        .write("w.xlsx", b"PK\x03\x04 and no more")
        .run("check p.fat")
        .expect(2)
        .says("cannot read the workbook");
}

#[test]
fn a_schedule_makes_what_the_language_would() {
    let loads = format!("{HEAD}load_unit u {{ frequency = 5e4 }}\n");
    let spelled_out = results(&format!(
        "{loads}member G1 {{ correction = 0.8
            joint 1 {{ type = \"d.3\", thickness = 32 mm, stress u {{ history = [0, 90, 0] MPa }} }}
            joint B {{ type = \"c.3\", thickness = 1 in, safety {{ redundancy = 1.05 }}, stress u {{ history = [0, 70, -9] MPa }} }} }}
        member 横桁 {{ joint C {{ type = \"e.3\", stress u {{ history = [0, 40] MPa }} }} }}"
    ));
    let schedule = workbook(|sheet| {
        sheet.merge_range(0, 0, 0, 5, "Joints of the bridge", &Format::new()).unwrap();
        sheet
            .write_row(
                2,
                0,
                ["Member", " JOINT", "type", "板厚", "safety.redundancy", "stress u.history", "# notes"],
            )
            .unwrap();
        sheet
            .write(3, 3, "mm")
            .unwrap()
            .write(3, 5, "MPa")
            .unwrap()
            .merge_range(4, 0, 5, 0, "G1", &Format::new())
            .unwrap();
        sheet
            .write(4, 1, 1)
            .unwrap()
            .write(4, 2, "d.3")
            .unwrap()
            .write(4, 3, 32)
            .unwrap()
            .write(4, 5, "[0, 90, 0]")
            .unwrap();
        sheet.write_row(5, 1, ["B", "C.3", "1 in", "1,05", "[0, 70, -9] MPa", "checked"]).unwrap();
        sheet.write_row(7, 0, ["横桁", "C", "e.3", "", "", "[0, 40]"]).unwrap();
    });
    let folder = Folder::with("s.xlsx", schedule);
    folder.write(
        "p.fat",
        format!("{loads}member G1 {{ correction = 0.8 }}\nschedule {{ file = \"s.xlsx\", sheet = 1 }}"),
    );
    assert_eq!(folder.run("check p.fat --json").json()["details"], spelled_out["details"]);

    folder.write("s.csv", "member,joint,type,thicknes [mm],leg\nG1,A,c.33,9,\nG1,B,c.3,9,6\nG1,B,c.3,9,\n");
    let run = folder.edit("p.fat", "\"s.xlsx\", sheet = 1", "\"s.csv\"").run("check p.fat").expect(2);
    run.says("s.csv:1:")
        .says("did you mean `thickness`?")
        .says("s.csv:2:")
        .says("unknown joint type")
        .says("`leg` is a length and needs a unit")
        .says("duplicate joint `B`");
}

#[test]
fn a_schedule_loses_no_joint_and_shifts_no_cell() {
    let folder = Folder::new();
    let checked = |name: &str, contents: Vec<u8>| {
        let sheet = if name.ends_with("xlsx") { ", sheet = 1" } else { "" };
        let member = "member G1 { type = \"d.3\", thickness = 20 mm, stress u { history = [0, 9] MPa } }";
        let text = format!(
            "{HEAD}load_unit u {{ frequency = 1 }}\n{member}\nschedule {{ file = \"{name}\"{sheet} }}"
        );
        folder.write(name, contents).write("p.fat", text).run("check p.fat --json")
    };
    let both = json!([{"joint": "a", "c_t": 0.5f64.powf(0.25)}, {"joint": "#2", "member": "G1", "c_t": 0.5f64.powf(0.25)}]);
    let merged = workbook(|sheet| {
        for (column, header) in (0..).zip(["#", "部材", "継手"]) {
            sheet.merge_range(0, column, 1, column, header, &Format::new()).unwrap();
        }
        sheet
            .write_column(0, 3, ["板厚", "（ｍｍ）"])
            .unwrap()
            .merge_range(2, 3, 3, 3, "50", &Format::new())
            .unwrap();
        sheet.write_row(2, 0, ["# 1", "G1", "a"]).unwrap().write_row(3, 0, ["# 2", "〃", "#2"]).unwrap();
    });
    let text = "# a comment\njoint,member,thickness [mm]\na,G1,50\n# another\n#2,G1,50\n";
    let forms = [
        ("s.xlsx", merged),
        ("s.csv", text.into()),
        ("s.ods", std::fs::read(repository("tests/merged.ods")).unwrap()),
    ];
    for (name, contents) in forms {
        assert_includes(&checked(name, contents).json()["details"], &both, 1e-12, name);
    }

    let spaced = "member joint attachment[mm] thickness[mm]\nG1 a 9 20\nG1 b 9 20\nG1 c    50\n";
    checked("s.txt", spaced.into()).expect(2).says("s.txt:4").says("a cell for each header");
    let with_row = |write: &dyn Fn(&mut Worksheet)| {
        let headers = ["member", "joint", "attachment [mm]", "thickness [mm]", "correction [%]"];
        checked(
            "s.xlsx",
            workbook(|sheet| {
                write(sheet.write_row(0, 0, headers).unwrap().write_row(1, 0, ["G1", "a"]).unwrap())
            }),
        )
    };
    with_row(&|sheet| _ = sheet.merge_range(1, 2, 1, 3, "50", &Format::new()))
        .expect(2)
        .says("cell D2: the cell is merged");
    assert_eq!(with_row(&|sheet| _ = sheet.write(1, 4, 100)).json()["details"][0]["max_range"], 9.0);
    let per_cent = Format::new().set_num_format("0%");
    assert_eq!(
        with_row(&|sheet| _ = sheet.write_with_format(1, 4, 1, &per_cent)).json()["details"][0]["max_range"],
        9.0
    );
}

#[test]
fn a_strain_formatted_as_per_cent_is_not_divided_twice() {
    let per_cent = Format::new().set_num_format("0.000%");
    let bytes = workbook(|sheet| {
        _ = sheet.write(0, 0, "strain [%]").unwrap().write_column_with_format(1, 0, [0.0, 5e-4], &per_cent)
    });
    let folder = Folder::with("w.xlsx", bytes);
    folder.write("p.fat", reading("file = \"w.xlsx\", sheet = 1, unit = %, elastic_modulus = 200 GPa"));
    assert_includes(
        &folder.run("check p.fat --json").json()["details"][0],
        &json!({"max_range": 100.0}),
        1e-12,
        "shown",
    );
    let found =
        folder.edit("p.fat", "unit = %", "unit = 1, header_unit = ignore").run("check p.fat --json").json();
    assert_includes(&found["details"][0], &json!({"max_range": 100.0}), 1e-12, "strain");
}

#[test]
fn the_seams_of_a_streamed_record_do_not_show() {
    let mut text = String::from("t,x,remark\n");
    for row in 0..250_000 {
        write!(text, "{row},{},\"one\ntwo\"\n", 9998 + row % 2).unwrap();
    }
    let folder = Folder::with("r.csv", SHIFT_JIS.encode(&format!("{text}250000,－５００,\n")).0);
    let counted = folder.run("count r.csv --column x --json").json();
    assert_includes(&counted, &json!({"samples": 250_001, "least": -500.0}), 0.0, "count");
}

#[test]
fn influence_lines_come_from_wide_and_long_tables() {
    let project = |line: &str| {
        format!("{HEAD}vehicle v {{ axles {{ file = \"v.txt\", unit = kN }} }}\nload_unit u {{ frequency = 1, vehicle = v }}
            member M {{ category = E, influence {{ {line} }}, joint A {{ }}, joint B {{ }} }}")
    };
    let folder = Folder::with("v.txt", "100");
    folder
        .write("wide.csv", "x;A;B\n0;0;0\n5;0,5;-0,25\n10;0;0\n")
        .write("long.csv", "id\tx\ty\nA\t0\t0\nA\t5\t.5\nA\t9\t0\nB\t0\t0\nB\t2\t-.25\n");
    let wide = "positions { file = \"wide.csv\", column = x, unit = m }, ordinates { file = \"wide.csv\", column = \"{joint}\", unit = MPa/kN }";
    let long = "file = \"long.csv\", key_column = id, key = \"{joint}\"";
    for line in [
        wide.to_owned(),
        format!(
            "positions {{ {long}, column = 2, unit = m }}, ordinates {{ {long}, column = 3, unit = MPa/kN }}"
        ),
    ] {
        let found = folder.write("p.fat", project(&line)).run("check p.fat --json").json();
        assert_includes(&found["details"], &json!([{"max_range": 50.0}, {"max_range": 25.0}]), 1e-12, &line);
    }
}

#[test]
fn a_streamed_record_counts_as_a_table_held_whole_on_any_number_of_threads() {
    let (mut text, mut state) = (String::from("時刻;応力 [MPa];b\r\n"), 1u32);
    for row in 0..300_000 {
        state = state.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
        write!(text, "{row};{},{:02};{}\r\n", (state >> 24) as i32 - 128, (state >> 8) % 100, row % 50)
            .unwrap();
    }
    assert!(text.len() > 4 << 20);
    let folder = Folder::with("r.csv", SHIFT_JIS.encode(&text).0);
    // A `range` makes the program hold the table whole.
    let whole = folder.run("count r.csv --column 応力 --range A1 --json").json();
    assert_eq!(whole["samples"], 300_000);
    assert_eq!(folder.run("count r.csv --column 応力 --json").json(), whole);
    folder.write("r16.csv", utf_16(&text));
    assert_eq!(
        run(folder.command("count r16.csv --column 2 --json").env("RAYON_NUM_THREADS", "1")).json(),
        whole
    );

    let joints = "joint A { stress u { file = \"r.csv\", column = 2, unit = MPa } }, joint B { stress u { file = \"r.csv\", column = b, unit = ksi } }";
    folder.write(
        "p.fat",
        format!("{HEAD}load_unit u {{ frequency = 1 }}\nmember M {{ category = E, {joints} }}"),
    );
    let expected = json!([{"max_range": whole["max_range"]}, {"max_range": 49.0 * 6.894_757_293}]);
    assert_includes(&folder.run("check p.fat --json").json()["details"], &expected, 1e-9, "streamed");
    folder
        .write("r.csv", text.replace("\n250000;", "\n250000;x"))
        .run("check p.fat")
        .expect(2)
        .says("r.csv:250002, column 2");
}
