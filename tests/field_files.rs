//! Look-alikes of loggers' files, analysis listings and workbooks that format 1 misread or refused.

use serde_json::Value;

use crate::support::{Folder, Run, assert_close, files_in, repository, run, warning_codes};

/// A command in the folder of one case.
fn in_case(case: &str, command: &str) -> Run {
    run(Folder::new().command(command).current_dir(repository(&format!("tests/faults/{case}"))))
}

/// A copy of a case, to edit.
fn copy(case: &str) -> Folder {
    let folder = Folder::new();
    for file in files_in(&repository(&format!("tests/faults/{case}")), "") {
        folder.write(file.file_name().unwrap().to_str().unwrap(), std::fs::read(&file).unwrap());
    }
    folder
}

fn check_expectations(case: &str, right: &toml::Value) {
    let number = |key: &str| {
        right.get(key).and_then(|own| own.as_float().or(own.as_integer().map(|whole| whole as f64)))
    };
    let word = |key: &str| right.get(key).and_then(toml::Value::as_str);
    let done = match right.get("count").and_then(toml::Value::as_array) {
        Some(count) => in_case(
            case,
            &format!(
                "count {} --column {} --residue half --json",
                count[0].as_str().unwrap(),
                count[1].as_str().unwrap()
            ),
        ),
        None => in_case(case, "check project.fat --json"),
    };
    if right.get("refused").is_some() || right.get("not_a_pass").is_some() {
        return assert!(done.status == 2 || (done.status == 1 && right.get("refused").is_none()));
    }
    let found = done.json();
    let name = word("fails").or(word("joint"));
    let subject = name.map_or(&found, |name| {
        found["details"].as_array().unwrap().iter().find(|joint| joint["joint"] == name).unwrap()
    });
    assert!(word("fails").is_none() || subject["verdict"] == "fail");
    for key in ["utilisation", "damage", "max_range", "samples", "cube_sum", "greatest"] {
        number(key).inspect(|&value| {
            assert_close(&subject[key], value, if value.fract() == 0.0 { 1e-12 } else { 1e-3 })
        });
    }
    number("greatest_under").inspect(|&bound| assert!(found["greatest"].as_f64().unwrap() < bound));
    assert!(right.get("warns").is_none() || !warning_codes(&found).is_empty());
}

#[test]
fn each_gives_what_is_right() {
    for group in ["records", "workbooks"] {
        let expected =
            std::fs::read_to_string(repository(&format!("tests/faults/{group}/expected.toml"))).unwrap();
        // Those that are only described have tests of their own.
        for (name, right) in expected
            .parse::<toml::Table>()
            .unwrap()
            .iter()
            .filter(|(_, right)| right.as_table().unwrap().len() > 1)
        {
            println!("{name}");
            check_expectations(&format!("{group}/{name}"), right);
        }
    }
}

fn first_joint(folder: &Folder) -> Value {
    folder.run("check project.fat --json").json()["details"][0].clone()
}

#[test]
fn torn_lines_are_refused_with_a_way_past_them() {
    in_case("records/opensees-torn-lines", "count r.out --column 2")
        .expect(2)
        .says("torn")
        .says("--gaps skip");
    let found = in_case("records/opensees-torn-lines", "count r.out --column 2 --gaps skip --json").json();
    assert_eq!((&found["samples"], &found["lines"]["torn"]), (&10.into(), &2.into()));
    assert!(warning_codes(&found).contains(&"many_gaps"));
}

#[test]
fn every_line_has_one_role() {
    for (case, file) in [
        ("ansys-pages", "r.lis"),
        ("abaqus-field", "r.rpt"),
        ("catman-preamble", "r.asc"),
        ("openfast-footer", "r.out"),
    ] {
        let found = in_case(&format!("records/{case}"), &format!("count {file} --column 2 --json")).json();
        let bytes = std::fs::read(repository(&format!("tests/faults/records/{case}/{file}"))).unwrap();
        let filled =
            String::from_utf8_lossy(&bytes).lines().filter(|line| !line.trim().is_empty()).count() as u64;
        let roles: u64 =
            found["lines"].as_object().unwrap().values().map(|count| count.as_u64().unwrap()).sum();
        assert_eq!((roles, &found["lines"]["data"]), (filled, &10.into()), "{case}");
    }
}

#[test]
fn volts_take_a_scale() {
    let folder = copy("records/unit-volts");
    folder
        .edit("project.fat", "unit = microstrain", "unit = V")
        .run("check project.fat")
        .expect(2)
        .says("scale = 200");
    let joint = first_joint(folder.edit("project.fat", "unit = V", "unit = V, scale = 200 microstrain/V"));
    assert_close(&joint["utilisation"], 1.290, 1e-3);
    assert_eq!(joint["warnings"], serde_json::json!([]));
    folder
        .edit("project.fat", "unit = V, scale = 200 microstrain/V", "scale = 200 microstrain/mV")
        .run("check project.fat")
        .expect(2)
        .says("gives the unit `V`");
}

#[test]
fn a_class_gives_its_upper_bound_or_its_middle_and_an_open_one_needs_a_bound() {
    let folder = copy("records/class-bounds");
    let joint = first_joint(folder.edit("project.fat", "unit = MPa", "unit = MPa, classes = middle"));
    assert_close(&joint["damage"], 0.1482, 1e-3);
    assert_eq!(joint["warnings"][0], "wide_classes");
    let folder = copy("records/histogram-top-row-lost");
    folder.run("check project.fat").expect(2).says("open_bound");
    assert_eq!(
        first_joint(folder.edit("project.fat", "unit = MPa", "unit = MPa, open_bound = 150 MPa"))["max_range"],
        150.0
    );
}

#[test]
fn the_cases_that_are_only_described() {
    assert_close(&first_joint(&copy("records/influence-lines-shared-x"))["max_range"], 12.0, 1e-12);
    assert_close(&first_joint(&copy("workbooks/prefixed-percent"))["utilisation"], 1.075, 1e-3);
    let fit = &in_case("records/run-out-words", "check project.fat --json").json()["curves"][0];
    assert_eq!((&fit["fit"]["failures"], fit["fit"]["specimens"].as_array().unwrap().len()), (&5.into(), 6));
    in_case("workbooks/ods-far-cell", "count r.ods --column 1 --sheet 1").expect(0);
    in_case("workbooks/hidden-sheet", "count r.xlsx --column 1 --sheet 1").expect(0).says("is hidden");
    in_case("workbooks/hidden-sheet", "check r.xlsx").expect(2).says("is a workbook").says("schedule");
}

#[test]
fn a_schedule_s_remarks_and_a_binary_file_get_their_hints() {
    let folder = copy("workbooks/xlsb-merged");
    folder.write("j.csv", "member,joint,備考\nG1,J1,near the drain\n").edit(
        "project.fat",
        "merged.xlsb",
        "j.csv",
    );
    folder.run("check project.fat").expect(2).says("ignore = [\"備考\"]");
    folder
        .write("r.bin", [0, 1, 2, 0, 255, 7, 0, 0, 3].repeat(99))
        .run("count r.bin")
        .expect(2)
        .says("export it as text");
}

#[test]
fn tdms_channels_agree_with_nptdms() {
    let expected: Value =
        serde_json::from_slice(&std::fs::read(repository("tests/peers/tdms/expected.json")).unwrap())
            .unwrap();
    for channel in expected.as_array().unwrap() {
        let (file, name) = (channel["file"].as_str().unwrap(), channel["channel"].as_str().unwrap());
        let path = repository(&format!("tests/peers/tdms/{file}"));
        let values: String =
            channel["values"].as_array().unwrap().iter().map(|value| format!("{value}\n")).collect();
        let folder = Folder::with("r.csv", values);
        let [text, found] = [
            folder.run("count r.csv --json"),
            run(folder.command(&format!("count --json --column {name}")).arg(&path)),
        ]
        .map(|done| done.json());
        for key in ["samples", "least", "greatest", "cycles", "cube_sum"] {
            assert_close(&found[key], text[key].as_f64().unwrap(), 1e-12);
        }
        channel["seconds"]
            .as_f64()
            .inspect(|&seconds| assert_close(&found["recorded_seconds"], seconds, 1e-4));

        let bytes = std::fs::read(path).unwrap();
        folder
            .write("cut.tdms", &bytes[..bytes.len() - 3])
            .run(&format!("count cut.tdms --column {name}"))
            .expect(2)
            .says("gaps skip");
        for at in (0..bytes.len().min(300)).step_by(23) {
            let broken = [&bytes[..at], &[0xFE], &bytes[at + 1..]].concat();
            assert!([0, 2].contains(
                &folder.write("bad.tdms", broken).run(&format!("count bad.tdms --column {name}")).status
            ));
        }
    }
}
