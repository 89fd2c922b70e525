//! A heavy transport over a folder of bridges, and the other commands on folders.

use crate::support::{Folder, assert_close};

/// A joint of category E at 0.5 MPa/kN in lane a and half that in lane b, under 1,000 lorries of some weight a day.
fn bridge(lorry: u32, more: &str) -> String {
    format!(
        "project \"B\" {{ design_life = 100 years, unit_term = 1 day, start_year = 2000, assessment_year = 2026 }}
        safety {{ redundancy = 1, importance = 1, inspection = 1 }}
        vehicle lorry {{ axles = [{lorry}] kN }}
        load_unit a {{ frequency = 1000, vehicle = lorry, lane = a }}, load_unit b {{ frequency = 0, vehicle = lorry, lane = b }}
        member M {{ joint J {{ category = E{more}
          influence {{ positions = [0, 5, 10] m, ordinates = [0, 0.5, 0] MPa/kN, lane a {{ share = 1 }}, lane b {{ share = 0.5 }} }} }} }}"
    )
}

fn bridges() -> Folder {
    let folder = Folder::with("heavy.fat", "vehicle heavy { axles = [300] kN }");
    // Ranges of 25 and 31 MPa, under the limit of 62 MPa. Only the second is over the cut-off of 29 MPa.
    folder.write("route/light.fat", bridge(50, "")).write("route/busy.fat", bridge(62, ""));
    folder.write("route/weak.fat", bridge(50, ", dead_stress = 100 MPa, yield_stress = 235 MPa"));
    folder
}

#[test]
fn a_permit_gives_the_cost_of_a_crossing_and_who_is_harmed() {
    let folder = bridges();
    let before = folder.read("route/busy.fat");
    let mut command = folder.command("permit heavy.fat route --json --out out");
    let found =
        crate::support::run(command.args(["--frequency", "2 per week", "--for", "2 years"])).expect(1).json();
    assert_close(&found["transport"]["crossings"], 1460.0 / 7.0, 1e-12);
    let harm = |rank: usize| {
        (
            found["bridges"][rank]["file"].as_str().unwrap(),
            found["bridges"][rank]["lanes"][0]["consequences"][0]["harm"].as_str().unwrap(),
        )
    };
    assert_eq!(
        [0, 1, 2].map(harm),
        [("weak.fat", "yields"), ("busy.fat", "newly_fails"), ("light.fat", "loses_unlimited_life")]
    );
    let busy = &found["bridges"][1]["lanes"][0];
    assert_eq!(busy["lane"], "a");
    assert_close(&busy["damage"], 150f64.powi(3) / (2e6 * 80f64.powi(3)), 1e-12);
    assert_close(&busy["ordinary_lorries"], (150f64 / 31.0).powi(3), 1e-9);
    assert_close(&busy["days_of_life"], (150f64 / 31.0).powi(3) / 1000.0, 1e-9);
    assert!(found["bridges"][2]["lanes"][0]["ordinary_lorries"].is_null());
    assert!(
        folder.read("out/permit.pdf").starts_with(b"%PDF")
            && folder.read("out/permit.xlsx").starts_with(b"PK")
    );
    assert_eq!(folder.read("route/busy.fat"), before);
}

#[test]
fn a_bridge_that_the_vehicle_cannot_be_run_over_is_no_pass() {
    let folder = bridges();
    folder
        .write("heavy.fat", "vehicle light { axles = [40] kN }")
        .run("permit heavy.fat route")
        .expect(0)
        .says("all pass");
    let declared = "project \"D\" { design_life = 1 year, unit_term = 1 day }, safety { redundancy = 1, importance = 1, inspection = 1 }
        load_unit u { frequency = 1 }, member M { joint J { category = E, stress u { history = [0, 9] MPa } } }";
    folder
        .write("route/declared.fat", declared)
        .run("permit heavy.fat route")
        .expect(2)
        .says("declared.fat: not assessed");
}

#[test]
fn under_a_code_with_its_own_load_the_limit_is_still_tried() {
    let project = "project \"J\" { design_life = 100 years, unit_term = 1 day }, jra { edition = 2017, heavy_vehicles = 500 }
        beam b { spans = [30] m }
        member M { joint J { type = \"d.3\", thickness = 20 mm, at = 15 m, influence { beam = b, effect = moment, section_modulus = 1e8 mm3 } } }";
    let folder = Folder::with("p.fat", project);
    folder.write("v.fat", "vehicle v { axles = [600] kN }").run("permit v.fat p.fat").expect(0);
    // 1.2 × 800 kN × 7.5 m over 1e8 mm³ is 72 MPa.
    folder
        .write("v.fat", "vehicle v { axles = [800] kN }")
        .run("permit v.fat p.fat")
        .expect(1)
        .says("72")
        .says("loses its unlimited life");
}

#[test]
fn pack_and_diff_take_folders() {
    let folder = bridges();
    folder.run("pack route --out archive").expect(0);
    folder.run("verify archive/busy.zip").expect(0);
    folder.edit("route/busy.fat", "vehicle lorry", "load_unit c { frequency = 2 per week, vehicle = en_flm3, lane = a, from = 2027, until = 2029 }\nvehicle lorry");
    std::fs::rename(folder.path("route/weak.fat"), folder.path("route/other.fat")).unwrap();
    let run =
        folder.run("diff archive route --out changes").expect(1).says("other: added").says("weak: removed");
    run.says(
        "load_unit c: added (frequency = 2 per week, vehicle = en_flm3, lane = a, from = 2027, until = 2029)",
    )
    .says("the least remaining life is");
    assert!(folder.read("changes/busy/changes.pdf").starts_with(b"%PDF"));
}
