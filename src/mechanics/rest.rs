//! Whether a record rests at zero, so that its values are live stresses and not only their differences.

use crate::base::quantity::Extremes;

/// A level within this share of the record's span counts as zero.
const NEAR: f64 = 0.1;

/// How many samples of each stretch stand for it.
const KEPT: usize = 256;

/// The ends of a record, and enough of the rest to find its median.
#[derive(Debug, Clone, Default)]
pub struct Rest {
    ends: Option<(f64, f64)>,
    kept: Vec<f64>,
}

impl Rest {
    pub fn of(samples: &[f64]) -> Self {
        // Steps by the golden ratio cannot fall in time with a periodic load.
        let scattered = |index: usize| (index as f64 * 0.618_033_988_749_895).fract() * samples.len() as f64;
        let kept = match samples.len() {
            0..=KEPT => samples.to_vec(),
            _ => (0..KEPT).map(|index| samples[scattered(index) as usize]).collect(),
        };
        Self { ends: samples.first().copied().zip(samples.last().copied()), kept }
    }

    pub fn append(&mut self, later: Self) {
        let first = self.ends.or(later.ends).map(|(first, _)| first);
        self.ends = first.zip(later.ends.or(self.ends).map(|(_, last)| last));
        self.kept.extend(later.kept);
    }

    /// One passage starts and ends at zero. A long record spends most of its time there.
    pub fn is_at_zero(&self, extremes: Extremes) -> bool {
        let Some((first, last)) = self.ends else { return true };
        let is_near = |level: f64| level.abs() <= NEAR * extremes.span().mpa();
        (is_near(first) && is_near(last)) || is_near(self.level())
    }

    /// Its median.
    pub fn level(&self) -> f64 {
        let mut kept = self.kept.clone();
        kept.sort_by(f64::total_cmp);
        kept.get(kept.len() / 2).copied().unwrap_or(0.0)
    }
}
