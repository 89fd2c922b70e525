//! Files that other people made, read from the folder in `WELDLIFE_PUBLIC_DATA`. They are not ours to include.
//!
//! | File | Origin |
//! |---|---|
//! | `munich_bridge_strain_excerpt.csv` | The first 15,000 rows from imcs-compsim/munich-bridge-data (Jaelani et al.) |
//! | `rfcnt_long_series.csv` | a-ma72/rainflow |
//! | `qats_model_test_data.dat` | dnvgl/qats |
//! | `toa5_hourly.dat` | haukex/pytoa5 |
//! | `pylife_sn_tests.xlsx` | boschresearch/pylife |
//! | `btls_influence_lines.txt` | ccaprani/btls |
//!
//! The expected counts are those of the Python package `rainflow` 3.2.0.

use std::path::PathBuf;

use serde_json::{Value, json};

use crate::support::{Folder, HEAD, assert_close, assert_includes, results, run};

fn data(name: &str) -> PathBuf {
    PathBuf::from(std::env::var_os("WELDLIFE_PUBLIC_DATA").expect("WELDLIFE_PUBLIC_DATA names the folder"))
        .join(name)
}

fn count(name: &str, column: &str) -> Value {
    run(Folder::new().command("count --residue half --json --column").arg(column).arg(data(name))).json()
}

#[test]
#[ignore = "needs the public data"]
fn records_have_the_counts_of_another_program() {
    let table = [
        ("munich_bridge_strain_excerpt.csv", "2", 15_000, 4675.5, 13.382_93, 4403.1923),
        ("rfcnt_long_series.csv", "1", 10_001, 2363.5, 4950.0, 1.439_717_6e11),
        ("qats_model_test_data.dat", "WaveC", 19, 1.5, 1.931_17, 3.601_086_6),
    ];
    for (name, column, samples, cycles, max_range, cube_sum) in table {
        let found = count(name, column);
        assert_includes(&found, &json!({"samples": samples, "cycles": cycles}), 0.0, name);
        assert_includes(&found, &json!({"max_range": max_range}), 3e-6, name);
        assert_includes(&found, &json!({"cube_sum": cube_sum}), 5e-8, name);
    }
    let expected = json!({"column": 6, "samples": 3, "least": 23.64, "greatest": 26.29});
    assert_includes(&count("toa5_hourly.dat", "AirT_C(42)"), &expected, 0.0, "toa5");
}

#[test]
#[ignore = "needs the public data"]
fn measured_bridge_strain_builds_to_a_report() {
    let stress = format!(
        "file = \"{}\", column = 2, unit = microstrain, elastic_modulus = 200 GPa",
        data("munich_bridge_strain_excerpt.csv").display()
    );
    let head = HEAD.replace("1 year", "1 year, residue = half");
    let folder = Folder::with(
        "p.fat",
        format!(
            "{head}load_unit u {{ frequency = 1, kind = representative }}\nmember M {{ joint J {{ category = E, stress u {{ {stress} }} }} }}"
        ),
    );
    folder.run("build p.fat").expect(0);
    let found: Value = serde_json::from_slice(&folder.read("out/p/results.json")).unwrap();
    let expected = json!({"design_cycles": 467_550.0, "max_range": 0.2 * 13.382_93, "equivalent_range": 0.2 * (4403.1923f64 / 4675.5).cbrt()});
    assert_includes(&found["details"][0], &expected, 1e-6, "munich");
}

/// The expected line is NumPy's `polyfit` of the same failures.
#[test]
#[ignore = "needs the public data"]
fn test_results_in_a_workbook_are_fitted() {
    let table = format!("table tests {{ file = \"{}\" }}", data("pylife_sn_tests.xlsx").display());
    let curve = "curve c { ranges { table = tests, column = \"Stress S\", unit = MPa }, lives { table = tests, column = 2 }, run_out_at = 1e7 }";
    assert_includes(
        &results(&format!("{HEAD}{table}\n{curve}"))["curves"][0]["fit"],
        &json!({"failures": 360, "slope": 11.6440715093, "intercept": 34.9776194029}),
        1e-9,
        "fit",
    );
}

#[test]
#[ignore = "needs the public data"]
fn an_unevenly_spaced_influence_line_peaks_at_its_point() {
    let source = format!("file = \"{}\", range = \"3:13\"", data("btls_influence_lines.txt").display());
    let line = format!(
        "positions {{ {source}, column = 1, unit = m }}, ordinates {{ {source}, column = 2, unit = MPa/kN }}"
    );
    let loads = "vehicle v { axles = [100] kN }, load_unit u { frequency = 1, vehicle = v }";
    assert_close(
        &crate::support::joint(loads, &format!("category = E, influence {{ {line} }}"))["max_range"],
        14.603,
        1e-12,
    );
}
