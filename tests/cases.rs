//! Agreement with a separate implementation of the method.

use crate::support::{Folder, assert_includes, repository, run};

fn agrees(name: &str, tolerance: f64) {
    let path = |extension: &str| repository(&format!("tests/cases/{name}.{extension}"));
    let found = run(Folder::new().command("check --json").arg(path("fat"))).expect(1).json();
    assert_includes(
        &found,
        &serde_json::from_slice(&std::fs::read(path("json")).unwrap()).unwrap(),
        tolerance,
        name,
    );
    assert_eq!(found["format"], 1);
}

#[test]
fn ordinary_load_units() {
    agrees("ordinary", 1e-6);
}

#[test]
fn representative_load_units() {
    agrees("representative", 1e-6);
}

#[test]
fn maximum_load_units() {
    agrees("maximum", 1e-6);
}

#[test]
fn damage_rules() {
    agrees("rules", 1e-5);
}

#[test]
fn moving_loads() {
    agrees("moving", 2e-3);
}

#[test]
fn crack_growth() {
    agrees("cracks", 5e-3);
}

/// The other implementation samples its peaks, and so lies a little under ours.
#[test]
fn a_deck() {
    agrees("deck", 1e-5);
}

#[test]
fn recorded_traffic() {
    agrees("traffic", 1e-6);
}

#[test]
fn the_other_codes() {
    for name in ["jra", "en1993", "en1993-lambda", "aashto", "dnv"] {
        agrees(name, 1e-6);
    }
}
