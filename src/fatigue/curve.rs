//! S-N curves: the single-slope design curve of JSSC 4.2, and curves of any number of slopes.

use serde::Serialize;

use crate::base::numeric::{exceeds, power, root, total};
use crate::base::quantity::{Quantity, Stress};
use crate::mechanics::histogram::Histogram;

/// The number of cycles at which a curve's strength is quoted.
pub const REFERENCE_CYCLES: f64 = 2e6;

/// Δσ^m·N = C₀ (Eq. 4.1), with its two cut-off limits.
#[derive(Debug, Clone, Copy, PartialEq, Serialize)]
pub struct DesignCurve {
    /// Δσf, the strength at 2e6 cycles.
    pub strength: Stress,
    /// m.
    pub slope: f64,
    /// Δσce, the constant-amplitude cut-off limit.
    pub fatigue_limit: Stress,
    /// Δσve, the variable-amplitude cut-off limit.
    pub cut_off: Stress,
}

impl DesignCurve {
    /// A new m = 3 curve with the limits that Commentary Eq. c.4.1 gives it.
    pub fn with_commentary_limits(strength: Stress) -> Self {
        let (fatigue_limit, cut_off) = if exceeds(strength.mpa(), 155.0) {
            // The limits lie at 2e6 and 2e7 cycles. The Commentary's 1e7 is a misprint.
            (strength, strength / libm::cbrt(10.0))
        } else {
            let base = Stress::from_mpa(libm::pow(strength.mpa(), 1.396));
            (base * 0.1357, base * 0.06295)
        };
        Self { strength, slope: 3.0, fatigue_limit, cut_off }
    }

    /// C_R·C_t multiplies the strength and both limits (4.4, 4.5).
    pub fn corrected(self, factor: f64) -> Self {
        Self {
            strength: self.strength * factor,
            slope: self.slope,
            fatigue_limit: self.fatigue_limit * factor,
            cut_off: self.cut_off * factor,
        }
    }

    /// C₀, in MPa^m.
    pub fn constant(&self) -> f64 {
        REFERENCE_CYCLES * power(self.strength.mpa(), self.slope)
    }

    /// N on the line, extended below the limits.
    pub fn life(&self, range: Stress) -> f64 {
        self.constant() / power(range.mpa(), self.slope)
    }

    pub fn range_at(&self, cycles: f64) -> Stress {
        self.strength * root(REFERENCE_CYCLES / cycles, self.slope)
    }

    /// Σ n/N on the extended line.
    pub fn damage(&self, cycles: &Histogram) -> f64 {
        cycles.moment(self.slope) / self.constant()
    }
}

/// One straight part of a curve, which holds from its start down to the start of the next.
#[derive(Debug, Clone, Copy, PartialEq, Serialize)]
pub struct Segment {
    pub range: Stress,
    pub cycles: f64,
    pub slope: f64,
}

/// A curve of one or more slopes. A limit of zero is no limit.
#[derive(Debug, Clone, PartialEq, Serialize)]
pub struct SnCurve {
    /// The first segment also holds above its point.
    pub segments: Vec<Segment>,
    /// There is no damage if no range is above this.
    pub fatigue_limit: Stress,
    /// Ranges at or below this do no damage.
    pub cut_off: Stress,
}

impl SnCurve {
    /// A curve without limits through `range` at `cycles` on its first slope. Each bend is the number of
    /// cycles at a knee and the slope after it.
    pub fn new(range: Stress, cycles: f64, slope: f64, bends: &[(f64, f64)]) -> Self {
        let mut segments = vec![Segment { range, cycles, slope }];
        for &(knee, slope) in bends {
            let range = segments[segments.len() - 1].range_at(knee);
            segments.push(Segment { range, cycles: knee, slope });
        }
        Self { segments, fatigue_limit: Stress::zero(), cut_off: Stress::zero() }
    }

    pub fn life(&self, range: Stress) -> f64 {
        let segment = self.segments[1..].iter().rfind(|knee| range < knee.range).unwrap_or(&self.segments[0]);
        segment.cycles * power(segment.range / range, segment.slope)
    }

    pub fn range_at(&self, cycles: f64) -> Stress {
        self.segments[1..]
            .iter()
            .rfind(|knee| cycles > knee.cycles)
            .unwrap_or(&self.segments[0])
            .range_at(cycles)
    }

    /// Σ n/N above the cut-off.
    pub fn damage(&self, cycles: &Histogram) -> f64 {
        total(cycles.above(self.cut_off).levels().map(|level| level.count / self.life(level.range)))
    }

    /// The same curve as a design curve, if it has one slope.
    pub fn single_slope(&self) -> Option<DesignCurve> {
        let [segment] = self.segments[..] else { return None };
        let (fatigue_limit, cut_off) = (self.fatigue_limit, self.cut_off);
        Some(DesignCurve {
            strength: segment.range_at(REFERENCE_CYCLES),
            slope: segment.slope,
            fatigue_limit,
            cut_off,
        })
    }
}

impl Segment {
    fn range_at(&self, cycles: f64) -> Stress {
        self.range * root(self.cycles / cycles, self.slope)
    }
}

impl From<DesignCurve> for SnCurve {
    fn from(curve: DesignCurve) -> Self {
        let line = Self::new(curve.strength, REFERENCE_CYCLES, curve.slope, &[]);
        Self { fatigue_limit: curve.fatigue_limit, cut_off: curve.cut_off, ..line }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::fatigue::category::Category;

    #[test]
    fn the_commentary_formula_gives_the_tabulated_limits() {
        for category in &Category::ALL[..8] {
            let table = category.curve();
            let formula = DesignCurve::with_commentary_limits(table.strength);
            assert!((formula.fatigue_limit - table.fatigue_limit).abs().mpa() < 0.6, "{category:?}");
            assert!((formula.cut_off - table.cut_off).abs().mpa() < 0.6, "{category:?}");
        }
    }
}
