//! The partial safety factors (JSSC 6.2).

use serde::Serialize;

use crate::base::note::Note;
use crate::base::numeric::exceeds;
use crate::input::measure::{Measure, NUMBER};
use crate::language::fields::Fields;

pub const SAFETY_FACTOR: Measure = NUMBER.within(0.1, 10.0);
pub const HINT: &str =
    "declare `safety { redundancy = …, importance = …, inspection = … }` for the project (JSSC 6.2)";

#[derive(Debug, Clone, Copy, PartialEq, Serialize)]
pub struct Safety {
    /// γb.
    pub redundancy: f64,
    /// γw.
    pub importance: f64,
    /// γi.
    pub inspection: f64,
}

/// Each factor's name, with the least and greatest value that 6.2 gives for it.
pub const REFERENCE_RANGES: [(&str, f64, f64); 3] =
    [("redundancy", 0.8, 1.1), ("importance", 0.8, 1.1), ("inspection", 0.9, 1.1)];

impl Safety {
    pub fn product(self) -> f64 {
        self.redundancy * self.importance * self.inspection
    }

    /// γ: the product, held within its bounds.
    pub fn factor(self) -> f64 {
        self.product().clamp(0.8, 1.25)
    }
}

/// Warns of each factor of one `safety` block that lies outside its range.
pub fn check_ranges(fields: &Fields<'_>) {
    for (key, low, high) in REFERENCE_RANGES {
        if let Some(value) =
            fields.get(key, SAFETY_FACTOR).filter(|&value| exceeds(low, value) || exceeds(value, high))
        {
            let note = Note::new("warning.safety_range").with("factor", key).with_number("value", value);
            fields.warn(fields.span(key), note.with_number("low", low).with_number("high", high));
        }
    }
}
