//! Several codes at one joint, and the codes with the rest of the program.

use serde_json::json;

use super::{ONCE, joint, project, refused, spike};
use crate::support::{Folder, assert_close, assert_includes, repository, results, sheets, warning_codes};

const SAFETY: &str = "safety { redundancy = 1, importance = 1, inspection = 1 }";

#[test]
fn the_jssc_leads_the_results_and_the_worst_code_decides() {
    let blocks = format!("{ONCE}, en1993 {{ edition = 2005, partial_factor = 1.35, category = 80 }}");
    let body = "category = E, thickness = 20 mm, stress u { ranges = [70] MPa, counts = [2e6] }";
    let (by_jssc, by_eurocode) = (70.0 / 80.0, 1.35 * 70.0 / 80.0);
    let both = json!({"code": "jssc", "category": "E", "utilisation": by_jssc, "governing_code": "en1993", "verdict": "fail", "load_ratio": by_eurocode});
    assert_includes(&joint(&format!("{SAFETY}, {blocks}"), body), &both, 1e-9, "both");
    assert_includes(
        &joint(&blocks, body),
        &json!({"code": "en1993", "category": "80", "type": null, "load_ratio": by_eurocode}),
        1e-9,
        "alone",
    );
}

#[test]
fn a_type_and_its_sizes_give_the_category() {
    let blocks = format!(
        "{ONCE}, en1993 {{ edition = 2005, partial_factor = 1 }}, aashto {{ edition = 8, single_lane_trucks = 9, cycles_per_truck = 1 }}"
    );
    let body =
        |keys: &str| format!("{keys}, stress u {{ history = [0, 9] MPa }}, influence {{ {} }}", spike(0.1));
    let gusset = |id: &str, length: f64, thickness: f64| {
        format!("type = \"{id}\", attachment_length = {length} mm, attachment = {thickness} mm")
    };
    let stiffener =
        |attachment: f64| format!("type = d.4, thickness = 40 mm, leg = 10 mm, attachment = {attachment} mm");
    let cover = |flange: f64| format!("type = \"f.2(2)\", thickness = {flange} mm");
    let butt = "type = \"b.3(1)\", thickness = 40 mm";
    for (keys, eurocode, aashto) in [
        (format!("{butt}, en1993 {{ tested = yes, low_cap = yes }}, aashto {{ tested = yes }}"), "80", "C"),
        ("type = c.3".into(), "100", "B"),
        (stiffener(30.0), "80", "C"),
        (stiffener(30.8), "71", "C"),
        (gusset("e.1(2)", 50.0, 9.0), "80", "C"),
        (gusset("e.1(2)", 50.8, 9.0), "71", "D"),
        (gusset("e.1(1)", 100.0, 8.0), "63", "E"),
        (gusset("e.3", 101.6, 9.0), "56", "D"),
        (gusset("e.4(2)", 102.0, 25.3), "56", "E"),
        (gusset("e.4(1)", 300.0, 25.4), "56", "E′"),
        (cover(20.0), "50", "E"),
        (cover(20.4), "45", "E′"),
        (cover(50.0), "40", "E′"),
        (cover(51.0), "36", "E′"),
        ("type = \"f.3(1)\"".into(), "80", "C"),
    ] {
        let c_t = if keys.starts_with(butt) { 0.625f64.powf(0.2) } else { 1.0 };
        let expected = json!({"en1993": {"category": eurocode, "c_t": c_t}, "aashto": {"category": aashto}});
        assert_includes(&joint(&blocks, &body(&keys))["codes"], &expected, 1e-12, &keys);
    }
    refused(&blocks, &body(butt)).says("low_cap = yes").says("aashto { tested = yes }");
    refused(&blocks, &body(&stiffener(61.0)))
        .says("no category for `en1993`")
        .says("no category for `aashto`");
    for keys in [
        "type = c.3, en1993 { category = 112 }",
        "type = \"e.1(2)\", en1993 { category = 90 }, aashto { category = c }",
    ] {
        assert_eq!(
            joint(&blocks, &body(&format!("thickness = 9 mm, {keys}")))["warnings"][0],
            "category_over_type"
        );
    }
}

#[test]
fn a_curve_of_ones_own_with_two_slopes_gives_a_verdict() {
    let blocks = format!(
        "{ONCE}, {}, curve c {{ strength = 100 MPa, slope = 3, knees = [1.6e7], slopes = [5] }}",
        SAFETY.replace("redundancy = 1", "redundancy = 1.1")
    );
    // The knee is at 50 MPa, and γ takes the 48 MPa over it.
    let found = joint(&blocks, "curve = c, stress u { ranges = [48, 20] MPa, counts = [6e6, 4e8] }");
    let factored = 6e6 / 1.6e7 * (52.8f64 / 50.0).powi(3) + 4e8 / 1.6e7 * (22.0f64 / 50.0).powi(5);
    assert_close(&found["life_years"], 100.0 / factored, 1e-9);
    assert_eq!(found["verdict"], "pass");
}

#[test]
fn what_no_chosen_code_uses_is_reported() {
    let (jra, line) = ("jra { edition = 2017, span = 20 m, heavy_vehicles = 9 }", spike(0.1));
    let body = format!("type = c.3, thickness = 9 mm, influence {{ {line} }}");
    for (blocks, keys, code) in [
        (format!("{jra}, {ONCE}"), "stress u { history = [0, 90] MPa }", "load_units_idle"),
        (format!("{jra}, period p {{ from = 2000, growth = 2 % }}"), "", "periods_left_out"),
        (jra.into(), "dnv { curve = W3 }", "code_not_chosen"),
        (jra.into(), "jra { root_category = H }", "category_idle"),
        (jra.into(), "jra { category = C }", "category_over_type"),
        (
            format!(
                "{jra}, member N {{ joint K {{ type = c.3, thickness = 9 mm, influence {{ {line}, lane a {{ }}, lane b {{ }} }} }} }}"
            ),
            "",
            "one_lane_counted",
        ),
        (jra.into(), "correction = 1.2", "correction_left_out"),
    ] {
        let found = results(&project(&blocks, &format!("{body}, {keys}")));
        assert_eq!(warning_codes(&found), [code]);
    }
}

#[test]
fn each_starter_passes_without_a_warning_and_builds() {
    for code in ["jra", "en1993", "aashto", "dnv"] {
        let folder = Folder::new();
        folder.run(&format!("init p.fat --code {code}")).expect(0);
        assert_eq!(folder.run("check p.fat --json --strict").expect(0).json()["codes"], json!([code]));
        folder.run("build p.fat").expect(0);
    }
    Folder::new().run("joints cover").says("en1993").says("50/45/40/36").says("E/E′");
}

#[test]
fn a_project_of_three_codes_is_packed_verified_and_compared() {
    let folder = Folder::with("p.fat", std::fs::read(repository("projects/three-codes.fat")).unwrap());
    folder.edit("p.fat", "unit_term ", "sheets = none, unit_term ").run("pack p.fat --out p.zip").expect(0);
    folder.run("verify p.zip").expect(0).says("byte for byte");
    folder.edit("p.fat", "method = damage_tolerant", "method = safe_life");
    folder
        .run("diff p.zip p.fat --out changes")
        .expect(1)
        .says("method damage_tolerant → safe_life")
        .says("newly failing");
    folder.run("build p.fat").expect(1);
    let names: Vec<String> =
        sheets(&folder.path("out/p/summary.xlsx")).into_iter().map(|sheet| sheet.0).collect();
    assert_eq!(names[..5], ["Summary", "Checks", "Joints", "EN 1993", "AASHTO"]);
}

#[test]
fn a_codes_keyword_is_still_free_as_a_name() {
    let text = project(
        &format!("{SAFETY}, load_unit dnv {{ frequency = 1 }}"),
        "category = E, stress dnv { history = [0, 9] MPa }",
    );
    Folder::with("p.fat", text.replace("member M", "member jra").replace("joint J", "joint repair"))
        .run("check p.fat")
        .expect(0);
}

#[test]
fn a_scenario_may_choose_the_other_of_two_keys() {
    let blocks = format!(
        "{ONCE}, en1993 {{ edition = 2005, method = safe_life, consequence = low }}, scenario s {{ en1993 {{ partial_factor = 1 }} }}"
    );
    let found = results(&project(&blocks, "type = c.3, stress u { ranges = [80] MPa, counts = [2e6] }"));
    assert_close(&found["scenarios"][0]["details"][0]["load_ratio"], 0.8, 1e-9);
}
