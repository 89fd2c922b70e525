//! Stored results against recomputed ones.

use serde_json::Value;

/// Numbers agree when they differ by no more than this share.
pub const TOLERANCE: f64 = 1e-6;

/// Results of every version have these for each joint.
const CORE_KEYS: &str = "member joint category safety_factor c_r c_t max_range simplified design_cycles equivalent_range \
    allowable_range damage damage_limit utilisation life_years verdict";

/// What a later version may word differently without changing a result.
const WORDING: [&str; 3] = ["version", "warnings", "assumptions"];

/// Each difference as a line of text. Results of the same program must match key for key; a later program
/// may have added keys, and may warn of other things.
pub fn differences(stored: &Value, recomputed: &Value, same_program: bool) -> Vec<String> {
    let mut found = Vec::new();
    if stored.get("details").is_none() {
        found.push("details: missing from the stored results".into());
    }
    compare(stored, recomputed, "", same_program, &mut found);
    found
}

fn compare(stored: &Value, recomputed: &Value, place: &str, strict: bool, found: &mut Vec<String>) {
    let below = |part: &str| if place.is_empty() { part.to_owned() } else { format!("{place}: {part}") };
    match (stored, recomputed) {
        (Value::Object(old), Value::Object(new)) => {
            for (key, value) in old.iter().filter(|(key, _)| strict || !WORDING.contains(&key.as_str())) {
                match new.get(key) {
                    Some(other) => compare(value, other, &below(key), strict, found),
                    None => {
                        found.push(format!("{}: stored, but not among the recomputed results", below(key)))
                    }
                }
            }
            let is_core =
                |key: &str| new.contains_key("c_t") && CORE_KEYS.split_whitespace().any(|core| core == key);
            let missing = new.keys().filter(|key| !old.contains_key(*key) && (strict || is_core(key)));
            found.extend(missing.map(|key| format!("{}: missing from the stored results", below(key))));
        }
        (Value::Array(old), Value::Array(new)) if old.len() == new.len() => {
            for (index, (one, other)) in old.iter().zip(new).enumerate() {
                let names: Vec<&str> =
                    ["member", "joint", "name"].iter().filter_map(|key| other.get(key)?.as_str()).collect();
                let name = if names.is_empty() { (index + 1).to_string() } else { names.join(" / ") };
                compare(one, other, &below(&name), strict, found);
            }
        }
        (Value::Array(old), Value::Array(new)) => {
            found.push(format!("{place}: {} stored, {} recomputed", old.len(), new.len()))
        }
        _ if agree(stored, recomputed) => {}
        _ => {
            let [stored, recomputed] =
                [stored, recomputed].map(|value| crate::base::diagnostic::excerpt(&value.to_string()));
            found.push(format!("{place}: stored {stored}, recomputed {recomputed}"));
        }
    }
}

fn agree(one: &Value, other: &Value) -> bool {
    match (one.as_f64(), other.as_f64()) {
        (Some(one), Some(other)) => (one - other).abs() <= TOLERANCE * one.abs().max(other.abs()) + 1e-12,
        _ => one == other,
    }
}
