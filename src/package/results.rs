//! Stored results against recomputed ones.

use serde_json::{Map, Value};

use crate::base::diagnostic::excerpt;

/// Numbers agree when they differ by no more than this share.
pub const TOLERANCE: f64 = 1e-6;

/// Results of every version have these for each joint.
const CORE_KEYS: &str = "member joint category safety_factor c_r c_t max_range simplified design_cycles equivalent_range \
    allowable_range damage damage_limit utilisation life_years verdict";

/// What a later version may word differently without changing a result.
const WORDING: [&str; 6] =
    ["version", "warnings", "accepted_warnings", "assumptions", "in_doubt", "joints_in_doubt"];

/// A step on the way to a value.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Turn {
    Key(String),
    /// An item of a list, with its names if it has any.
    Item(usize, String),
}

#[derive(Debug, Clone)]
pub struct Difference {
    pub path: Vec<Turn>,
    pub what: String,
}

impl Difference {
    pub fn is_under(&self, key: &str) -> bool {
        self.path.iter().any(|turn| matches!(turn, Turn::Key(own) if own == key))
    }
}

impl std::fmt::Display for Difference {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        for turn in &self.path {
            let (Turn::Key(name) | Turn::Item(_, name)) = turn;
            write!(formatter, "{name}: ")?;
        }
        formatter.write_str(&self.what)
    }
}

/// Results of the same program must match key for key. A later program may have added keys and checks, and may
/// warn of other things.
pub fn differences(stored: &Value, recomputed: &Value, same_program: bool) -> Vec<Difference> {
    let mut comparison = Comparison { is_strict: same_program, path: Vec::new(), found: Vec::new() };
    if stored.get("details").is_none() {
        comparison.note(Some(Turn::Key("details".into())), "missing from the stored results".into());
    }
    comparison.values(stored, recomputed);
    comparison.found
}

struct Comparison {
    is_strict: bool,
    path: Vec<Turn>,
    found: Vec<Difference>,
}

impl Comparison {
    fn note(&mut self, last: Option<Turn>, what: String) {
        self.found.push(Difference { path: self.path.iter().cloned().chain(last).collect(), what });
    }

    fn below(&mut self, turn: Turn, stored: &Value, recomputed: &Value) {
        self.path.push(turn);
        self.values(stored, recomputed);
        self.path.pop();
    }

    fn values(&mut self, stored: &Value, recomputed: &Value) {
        match (stored, recomputed) {
            (Value::Object(old), Value::Object(new)) => self.objects(old, new),
            (Value::Array(old), Value::Array(new)) => self.lists(old, new),
            _ if agree(stored, recomputed) => {}
            _ => {
                let [stored, recomputed] = [stored, recomputed].map(|value| excerpt(&value.to_string()));
                self.note(None, format!("stored {stored}, recomputed {recomputed}"));
            }
        }
    }

    fn objects(&mut self, old: &Map<String, Value>, new: &Map<String, Value>) {
        let is_strict = self.is_strict;
        for (key, value) in old.iter().filter(|(key, _)| is_strict || !WORDING.contains(&key.as_str())) {
            match new.get(key) {
                Some(other) => self.below(Turn::Key(key.clone()), value, other),
                None => self.note(
                    Some(Turn::Key(key.clone())),
                    "stored, but not among the recomputed results".into(),
                ),
            }
        }
        let is_core =
            |key: &str| new.contains_key("c_t") && CORE_KEYS.split_whitespace().any(|core| core == key);
        for key in new.keys().filter(|key| !old.contains_key(*key) && (is_strict || is_core(key))) {
            self.note(Some(Turn::Key(key.clone())), "missing from the stored results".into());
        }
    }

    fn lists(&mut self, old: &[Value], new: &[Value]) {
        let are_checks = !self.is_strict && self.path.last() == Some(&Turn::Key("checks".into()));
        let was_made = |check: &&Value| !are_checks || old.iter().any(|own| own["check"] == check["check"]);
        let new: Vec<&Value> = new.iter().filter(was_made).collect();
        if old.len() != new.len() {
            return self.note(None, format!("{} stored, {} recomputed", old.len(), new.len()));
        }
        for (index, (one, other)) in old.iter().zip(new).enumerate() {
            let names: Vec<&str> =
                ["member", "joint", "name"].iter().filter_map(|key| other.get(key)?.as_str()).collect();
            let name = if names.is_empty() { (index + 1).to_string() } else { names.join(" / ") };
            self.below(Turn::Item(index, name), one, other);
        }
    }
}

fn agree(one: &Value, other: &Value) -> bool {
    match (one.as_f64(), other.as_f64()) {
        (Some(one), Some(other)) => (one - other).abs() <= TOLERANCE * one.abs().max(other.abs()) + 1e-12,
        _ => one == other,
    }
}
