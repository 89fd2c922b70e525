//! Heins and Murad's rule: D = (n/N)^α, with α falling as the stress range rises (their Eq. 7 and 8).

use serde::Serialize;

use super::OrderRule;
use crate::base::quantity::Stress;

/// log(α − 1) = intercept − slope·log(Δσ/unit).
#[derive(Debug, Clone, Copy, PartialEq, Serialize)]
pub struct HeinsMurad {
    pub intercept: f64,
    pub slope: f64,
    pub unit: Stress,
}

impl HeinsMurad {
    /// Their Eq. 12.
    pub const PUBLISHED: Self = Self { intercept: 1.634, slope: 0.87, unit: Stress::from_ksi(1.0) };

    /// Whether their tests, on cover plates, covered this range.
    pub fn was_tested_at(range: Stress) -> bool {
        (9.0..=22.0).contains(&range.ksi())
    }
}

impl OrderRule for HeinsMurad {
    fn parameter(&self, range: Stress) -> Option<f64> {
        Some(1.0 + libm::exp10(self.intercept - self.slope * libm::log10(range / self.unit)))
    }
    fn ratio(&self, alpha: f64, depth: f64) -> f64 {
        libm::exp(-depth / alpha)
    }
    fn depth(&self, alpha: f64, ratio: f64) -> f64 {
        -alpha * libm::log(ratio)
    }
    fn speed(&self, alpha: f64, depth: f64) -> f64 {
        alpha * libm::exp(depth / alpha)
    }
    fn depth_scale(&self, alpha: f64) -> f64 {
        alpha
    }
}
