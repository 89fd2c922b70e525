//! The design codes beside the JSSC's: their published examples, their peers, and closed forms.

mod aashto;
mod dnv;
mod en1993;
mod jra;
mod peers;
mod together;

use serde_json::Value;

use crate::support::{Folder, Run, results};

/// 100 years, with one load unit `u` that comes once in them, so that counts are those of the design life.
fn project(blocks: &str, body: &str) -> String {
    format!(
        "project {{ design_life = 100 years, unit_term = 100 years }}\n{blocks}\nmember M {{ joint J {{\n{body}\n}} }}"
    )
}

const ONCE: &str = "load_unit u { frequency = 1 }";

#[track_caller]
fn joint(blocks: &str, body: &str) -> Value {
    results(&project(blocks, body))["details"][0].take()
}

#[track_caller]
fn refused(blocks: &str, body: &str) -> Run {
    Folder::with("p.fat", project(blocks, body)).run("check p.fat").expect(2)
}

/// A line of 1 m, too short for two axles at once, with this peak in MPa/kN.
fn spike(peak: f64) -> String {
    format!("positions = [0, 0.5, 1] m, ordinates = [0, {peak}, 0] MPa/kN")
}

fn number(value: &Value) -> f64 {
    value.as_f64().unwrap_or_else(|| panic!("{value} is not a number"))
}
