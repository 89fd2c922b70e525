//! The partial safety factors (JSSC 6.2).

use serde::Serialize;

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
