//! Slips of units, which turn a fail into a pass unless they are named.

use crate::support::{Folder, repository, results, run, warning_codes};

const SOUND: &str = "project { design_life = 100 years, unit_term = 1 day }
safety { redundancy = 1, importance = 1, inspection = 1 }
vehicle v { axles = [60, 90, 90] kN, spacing = [4.0, 1.3] m }, beam g { spans = [30] m }
load_unit t { frequency = 2000, impact = 0.1, load_factor = 1.1, vehicle = v }
member M {
  category = E, thickness = 22 mm, dead_stress = 95 MPa
  joint J { influence { beam = g, effect = moment, at = 15 m, section_modulus = 1.2e7 mm3, share = 0.6 } }
  joint K { influence { positions = [0, 9, 20] m, ordinates = [0, 0.3, 0] MPa/kN } }
  joint L { stress t { history = [0, 80, 0] MPa } }
}";

#[test]
fn each_slip_is_named() {
    assert_eq!(warning_codes(&results(SOUND)), [""; 0]);
    for (right, slipped, code) in [
        ("1.2e7 mm3", "1.2e7 cm3", "slip_section_modulus"),
        ("[60, 90, 90] kN", "[6, 9, 9] kN", "slip_axle"),
        ("impact = 0.1", "impact = 1.1", "slip_impact"),
        ("load_factor = 1.1", "load_factor = 0.1", "slip_factor"),
        ("at = 15 m", "at = 15 mm", "slip_length"),
        ("[4.0, 1.3] m", "[4.0, 1.3] mm", "slip_length"),
        ("[4.0, 1.3] m", "[4000, 1300] m", "slip_length"),
        ("[0, 9, 20] m", "[0, 9, 20] mm", "slip_length"),
        ("share = 0.6", "share = 0.6 %", "slip_share"),
        ("0.3, 0] MPa/kN", "0.3, 0] kPa/kN", "slip_ordinates"),
        ("80, 0] MPa", "80, 0] kPa", "slip_tiny_stress"),
        ("22 mm", "0.87 mm", "slip_size"),
        ("95 MPa", "-1400 MPa", "slip_stress"),
        ("100 years", "100 days", "slip_design_life"),
        ("frequency = 2000", "frequency = 730000", "slip_frequency"),
    ] {
        let found = results(&SOUND.replace(right, slipped));
        assert!(warning_codes(&found).contains(&code), "{slipped}: {}", found["warnings"]);
    }
}

#[test]
fn no_example_or_case_is_taken_for_a_slip() {
    let checked =
        run(Folder::new().command("check").args(["projects", "tests/cases"].map(repository))).expect(1);
    assert!(!checked.messages.contains("[slip_"), "{}", checked.messages);
}
