//! Rates of crack growth (JSSC A.5), summed over a histogram (A.7.1).

use std::sync::Arc;

use serde::Serialize;

use crate::base::numeric::{power, quick_power};
use crate::base::quantity::{Quantity, Stress};
use crate::mechanics::histogram::Histogram;

/// The laws hold up to this ΔK, in MPa√m.
pub const INTENSITY_LIMIT: f64 = 100.0;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Law {
    /// Eq. A.2: C·(ΔKⁿ − ΔK_thⁿ).
    Threshold,
    /// Eq. A.3: C·ΔKⁿ above the threshold.
    Cutoff,
    /// Eq. A.4: C·ΔKⁿ.
    Paris,
}

/// For da/dN in m/cycle and ΔK in MPa√m.
#[derive(Debug, Clone, Copy, PartialEq, Serialize)]
pub struct Constants {
    pub coefficient: f64,
    pub exponent: f64,
    pub threshold: f64,
}

impl Constants {
    pub const CONSERVATIVE: Self = Self { coefficient: 2.7e-11, exponent: 2.75, threshold: 2.0 };
    pub const MEAN: Self = Self { coefficient: 1.5e-11, exponent: 2.75, threshold: 2.9 };
    /// Mori Eq. 4.
    pub const MORI: Self = Self { coefficient: 5.4e-12, exponent: 3.0, threshold: 2.0 };

    /// Yamada Eq. 5 and 6. His text gives a C ten times too low.
    pub fn yamada(stress_ratio: f64) -> Self {
        let threshold = if stress_ratio <= 0.1 { 6.0 } else { 7.0 * (1.0 - 0.85 * stress_ratio) };
        Self { coefficient: 4.8e-12, exponent: 3.0, threshold }
    }
}

/// The growth in a year under one histogram. Running sums make each use a binary search.
#[derive(Debug, Clone)]
pub struct YearlyGrowth {
    law: Law,
    constants: Constants,
    /// For each level from the top: its range, and Σ n and Σ n·Δσⁿ down to it.
    sums: Arc<[(f64, f64, f64)]>,
    /// On all ranges and on all counts, which the sums do not include.
    range_factor: f64,
    count_factor: f64,
    /// ΔK_thⁿ, where the law takes it off.
    held_back: f64,
    /// The largest range, Σ n and Σ n·Δσⁿ of the cycles that take no threshold.
    unhindered: (Stress, f64, f64),
}

impl YearlyGrowth {
    pub fn new(law: Law, constants: Constants, per_year: &Histogram) -> Self {
        let (mut cycles, mut moment) = (0.0, 0.0);
        let sums = per_year.levels().map(|level| {
            cycles += level.count;
            moment += level.count * quick_power(level.range.mpa(), constants.exponent);
            (level.range.mpa(), cycles, moment)
        });
        let held_back =
            if law == Law::Threshold { power(constants.threshold, constants.exponent) } else { 0.0 };
        Self {
            law,
            constants,
            sums: sums.collect(),
            range_factor: 1.0,
            count_factor: 1.0,
            held_back,
            unhindered: Default::default(),
        }
    }

    /// With every range and every count multiplied by positive factors.
    pub fn scaled(&self, range_factor: f64, count_factor: f64) -> Self {
        Self {
            range_factor: self.range_factor * range_factor,
            count_factor: self.count_factor * count_factor,
            ..self.clone()
        }
    }

    /// With the cycles of representative load units, which hide heavier loads and so take no threshold.
    pub fn with_representative(self, per_year: &Histogram) -> Self {
        let moment = per_year.moment(self.constants.exponent);
        Self { unhindered: (per_year.largest_range(), per_year.cycles(), moment), ..self }
    }

    pub fn law(&self) -> Law {
        self.law
    }

    pub fn cycles(&self) -> f64 {
        (self.sums.last().map_or(0.0, |&(_, cycles, _)| cycles) + self.unhindered.1) * self.count_factor
    }

    pub fn largest_range(&self) -> Stress {
        Stress::from_mpa(self.sums.first().map_or(0.0, |&(range, ..)| range)).max(self.unhindered.0)
            * self.range_factor
    }

    /// The range at or below which a tip with this K per MPa stays still (Yamada Eq. 9).
    pub fn threshold_range(&self, intensity: f64) -> Stress {
        Stress::from_mpa(if self.law == Law::Paris { 0.0 } else { self.constants.threshold / intensity })
    }

    /// The advance in mm of a tip with this K per MPa.
    pub fn advance(&self, intensity: f64) -> f64 {
        let intensity = intensity * self.range_factor;
        let still = self.threshold_range(intensity).mpa();
        let active = self.sums.partition_point(|&(range, ..)| range > still);
        let (_, cycles, moment) = self.sums[..active].last().copied().unwrap_or_default();
        let scale = quick_power(intensity, self.constants.exponent);
        let sum = (moment * scale - cycles * self.held_back).max(0.0) + self.unhindered.2 * scale;
        1e3 * self.constants.coefficient * sum * self.count_factor
    }
}
