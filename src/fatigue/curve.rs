//! S-N curves: of one slope, and of any number of slopes.

use serde::Serialize;

use crate::base::numeric::{exceeds, power, root, total};
use crate::base::quantity::{Quantity, Stress};
use crate::mechanics::histogram::Histogram;

/// The number of cycles at which a curve's strength is quoted.
pub const REFERENCE_CYCLES: f64 = 2e6;

/// What a curve is for, which decides the corrections that it takes.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Family {
    Normal,
    Cable,
    Bolt,
    Shear,
}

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
        let segment = self.segments[self.segment_of(range)];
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

    /// With every range and both limits multiplied.
    pub fn corrected(&self, factor: f64) -> Self {
        let segments =
            self.segments.iter().map(|segment| Segment { range: segment.range * factor, ..*segment });
        Self {
            segments: segments.collect(),
            fatigue_limit: self.fatigue_limit * factor,
            cut_off: self.cut_off * factor,
        }
    }

    pub fn has_knees(&self) -> bool {
        self.segments.len() > 1
    }

    /// Its first slope, extended, with its limits.
    pub fn first_slope(&self) -> DesignCurve {
        let (segment, fatigue_limit, cut_off) = (self.segments[0], self.fatigue_limit, self.cut_off);
        DesignCurve {
            strength: segment.range_at(REFERENCE_CYCLES),
            slope: segment.slope,
            fatigue_limit,
            cut_off,
        }
    }

    /// About `most` levels for each slope, which do the same damage as all the cycles.
    pub fn condensed(&self, cycles: &Histogram, most: usize) -> Histogram {
        if !self.has_knees() {
            return cycles.condensed(most, self.segments[0].slope, &[self.cut_off]);
        }
        let on_segment = |(index, segment): (usize, &Segment)| {
            let own = cycles.levels().filter(|level| self.segment_of(level.range) == index);
            Histogram::from_falling(own.collect()).condensed(
                most.div_ceil(self.segments.len()),
                segment.slope,
                &[self.cut_off],
            )
        };
        if cycles.len() <= most {
            cycles.clone()
        } else {
            Histogram::merged(self.segments.iter().enumerate().map(on_segment))
        }
    }

    fn segment_of(&self, range: Stress) -> usize {
        self.segments[1..].iter().take_while(|knee| range < knee.range).count()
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
