//! Keeps the validation page true: its figures are the program's, and its files and tests exist.

use serde_json::Value;

use crate::support::{example, joint, repository};

const ONCE_A_YEAR: &str = "load_unit u { frequency = 1 }";
const MPA_PER_KSI: f64 = 6.894_757_293_168;

fn page() -> String {
    std::fs::read_to_string(repository("docs/validation.md")).unwrap()
}

fn number(value: &Value) -> f64 {
    value.as_f64().unwrap_or_else(|| panic!("{value} is not a number"))
}

/// Life under Haibach's eight-level block, over the life at its peak alone.
fn reppermund(peak: f64) -> f64 {
    let ranges = [1.0, 0.95, 0.85, 0.725, 0.575, 0.425, 0.275, 0.125].map(|share| share * peak);
    let found = joint(
        &format!(
            "{ONCE_A_YEAR}, curve c {{ strength = 100 MPa, cycles = 1e6, slope = 4, fatigue_limit = 100 MPa }}"
        ),
        &format!(
            "curve = c, stress u {{ ranges = {ranges:?} MPa, counts = [2, 16, 280, 2720, 20000, 92000, 280000, 605000] }}"
        ),
    );
    number(&found["rules"]["reppermund"]["life_years"]) * 1_000_018.0 / (1e6 * (100.0 / peak).powi(4))
}

/// Mori's c, from the damage (1 − r)^(1/c) at which a range of r·Δσw0 joins in and, being frequent, ends the life.
fn moris_exponent(strength: f64) -> f64 {
    let found = joint(
        &format!("{ONCE_A_YEAR}, curve c {{ strength = {strength} MPa, slope = 3, fatigue_limit = 20 MPa }}"),
        &format!("curve = c, stress u {{ ranges = [{strength}, 10] MPa, counts = [1, 1e12] }}"),
    );
    0.5f64.ln() / (number(&found["rules"]["mori"]["life_years"]) / 2e6).ln()
}

fn rayleigh(dispersion: f64) -> f64 {
    let spectrum = format!("rayleigh {{ modal_range = 100 MPa, dispersion = {dispersion}, cycles = 1 }}");
    number(
        &joint(ONCE_A_YEAR, &format!("category = E, stress u {{ {spectrum} }}"))["equivalent_ranges"]["rmc"],
    ) / 100.0
}

fn penny_crack() -> f64 {
    let crack = format!(
        "crack c {{ shape = embedded, size = 1 mm, half_length = 1 mm, final_size = 9.5 mm, factor = {}, law = cutoff, curve = yamada, stress_ratio = 0.5 }}",
        std::f64::consts::FRAC_2_PI
    );
    let found = joint(
        ONCE_A_YEAR,
        &format!("category = A, thickness = 100 mm, stress u {{ history = [0, 165, 0] MPa }}, {crack}"),
    );
    number(&found["cracks"][0]["life_cycles"])
}

/// In the order of the page's table, each with how far it may be from the reference.
fn figures() -> Vec<(f64, f64)> {
    let (beams, bars, study) = (example("heins-murad"), example("goto-low-cycle"), example("mori-study"));
    let fit = &beams["curves"][1]["fit"];
    let left = |sequence: usize, rule: usize| {
        number(&beams["details"][0]["sequences"][sequence]["rules"][rule]["cycles_left"])
    };
    let bar = |case: usize, criterion: usize, key: &str| {
        number(&bars["low_cycle"][case]["criteria"][criterion][key])
    };
    let limits = joint(
        &format!(
            "{ONCE_A_YEAR}, curve c {{ ranges = [160, 160, 160] MPa, lives = [2.5e5, 2.5e5, 2.5e5], slope = 3 }}"
        ),
        "curve = c, stress u { history = [0, 1] MPa }",
    );
    vec![
        (number(&limits["curve"]["fatigue_limit"]), 0.01),
        (number(&limits["curve"]["cut_off"]), 0.02),
        (moris_exponent(178.0), 0.01),
        (moris_exponent(86.0), 0.01),
        (moris_exponent(47.6), 0.02),
        (number(&study["details"][0]["cracks"][0]["strength"]), 0.1),
        (reppermund(110.0), 5e-6),
        (reppermund(150.0), 5e-6),
        (reppermund(400.0), 5e-6),
        (penny_crack(), 1e-6),
        (rayleigh(0.25), 5e-5),
        (rayleigh(1.0), 5e-5),
        (number(&fit["intercept"]) - number(&fit["slope"]) * MPA_PER_KSI.log10(), 0.02),
        (number(&fit["slope"]), 0.04),
        (left(0, 1), 1e-6),
        (left(1, 1), 5e-6),
        (bar(0, 0, "life_seconds"), 0.01),
        (bar(3, 0, "life_seconds"), 0.01),
        (bar(4, 0, "damage"), 0.15),
        (bar(4, 1, "damage"), 0.15),
    ]
}

/// The cells of each row in the first table under a heading.
fn table(page: &str, heading: &str) -> Vec<Vec<String>> {
    let lines = page.split_once(heading).unwrap().1.lines().skip_while(|line| !line.starts_with('|'));
    let cells =
        |line: &str| line.trim_matches('|').split('|').map(|cell| cell.trim().replace(',', "")).collect();
    lines.take_while(|line| line.starts_with('|')).skip(2).map(cells).collect()
}

#[track_caller]
fn assert_printed(value: f64, cell: &str, label: &str) {
    let decimals = cell.split_once('.').map_or(0, |(_, fraction)| fraction.len());
    assert_eq!(format!("{value:.decimals$}"), cell, "{label}");
}

#[test]
fn the_computed_figures_are_the_programs_and_lie_near_their_references() {
    let (rows, figures) = (table(&page(), "## Figures"), figures());
    assert_eq!(rows.len(), figures.len());
    for (row, (value, tolerance)) in rows.iter().zip(figures) {
        let reference: f64 = row[2].parse().unwrap();
        assert!((value / reference - 1.0).abs() <= tolerance, "{}: {value}", row[0]);
        assert_printed(value, &row[3], &row[0]);
    }
}

#[test]
fn the_ratios_of_moris_study_are_the_programs() {
    let (rows, study) = (table(&page(), "## Mori's comparison"), example("mori-study"));
    assert_eq!(rows.len(), 6);
    for (row, ratios) in rows.iter().zip(study["crack_ratios"].as_array().unwrap()) {
        assert_eq!(row[0].trim_matches('`'), ratios["rule"]);
        for (cell, key) in row[1..].iter().zip(["mean", "least", "greatest"]) {
            assert_printed(number(&ratios[key]), cell, &row[0]);
        }
    }
}

#[test]
fn every_file_and_test_on_the_page_exists() {
    let files =
        ["src", "tests"].into_iter().flat_map(|folder| walkdir::WalkDir::new(repository(folder))).flatten();
    let code: String = files.filter_map(|file| std::fs::read_to_string(file.path()).ok()).collect();
    let page = page();
    let rows = [
        "### JSSC",
        "### The four papers",
        "### The other codes",
        "### Bridges and traffic",
        "### Measured records",
        "### The documents",
    ]
    .into_iter()
    .flat_map(|heading| table(&page, heading));
    for row in rows {
        let quoted = |cell: usize| row[cell].split('`').skip(1).step_by(2).collect::<Vec<_>>();
        assert!(!quoted(2).is_empty() && !quoted(3).is_empty(), "{row:?}");
        quoted(2).iter().for_each(|path| assert!(repository(&format!("src/{path}")).exists(), "{path}"));
        quoted(3).iter().for_each(|test| assert!(code.contains(&format!("fn {test}(")), "{test}"));
    }
}
