//! Stress-range histograms (JSSC 5.3), kept exact: one level for each distinct range.

use std::borrow::Cow;
use std::sync::Arc;

use serde::Serialize;

use crate::base::numeric::{exceeds, power, root, total};
use crate::base::quantity::{Quantity, Stress};

/// A number of cycles of one stress range.
#[derive(Debug, Clone, Copy, PartialEq, Serialize)]
pub struct Cycle {
    pub range: Stress,
    pub count: f64,
}

impl Cycle {
    /// From a range in MPa and its count.
    pub fn from_mpa((range, count): (f64, f64)) -> Self {
        Self { range: Stress::from_mpa(range), count }
    }
}

/// Levels that take so much memory that they are made again when they are needed. They are never empty.
pub trait Recipe: std::fmt::Debug + Send + Sync {
    /// In falling order of range.
    fn levels(&self) -> Arc<Vec<Cycle>>;
}

#[derive(Debug, Clone)]
enum Storage {
    Held(Arc<Vec<Cycle>>),
    Made(Arc<dyn Recipe>),
}

/// Levels in falling order of range. Scaled copies share their storage, so scaling costs nothing.
#[derive(Debug, Clone)]
pub struct Histogram {
    storage: Storage,
    /// The most of the stored levels that belong to this histogram.
    length: usize,
    range_factor: f64,
    count_factor: f64,
}

impl Default for Histogram {
    fn default() -> Self {
        Self::from_falling(Vec::new())
    }
}

impl Histogram {
    /// Sorts the cycles, joins equal ranges, and drops levels with no range or no count.
    pub fn new(cycles: impl IntoIterator<Item = Cycle>) -> Self {
        Self::from_unordered(cycles.into_iter().collect())
    }

    fn from_unordered(mut levels: Vec<Cycle>) -> Self {
        levels.retain(|cycle| cycle.range.is_positive() && cycle.count > 0.0);
        levels.sort_by(|a, b| b.range.mpa().total_cmp(&a.range.mpa()));
        levels.dedup_by(|later, kept| {
            let same = later.range == kept.range;
            if same {
                kept.count += later.count;
            }
            same
        });
        Self::from_falling(levels)
    }

    /// Takes levels that are already in falling order.
    pub fn from_falling(levels: Vec<Cycle>) -> Self {
        Self {
            length: levels.len(),
            storage: Storage::Held(Arc::new(levels)),
            range_factor: 1.0,
            count_factor: 1.0,
        }
    }

    pub fn from_recipe(recipe: impl Recipe + 'static) -> Self {
        Self {
            length: usize::MAX,
            storage: Storage::Made(Arc::new(recipe)),
            range_factor: 1.0,
            count_factor: 1.0,
        }
    }

    fn stored(&self) -> Cow<'_, Arc<Vec<Cycle>>> {
        match &self.storage {
            Storage::Held(levels) => Cow::Borrowed(levels),
            Storage::Made(recipe) => Cow::Owned(recipe.levels()),
        }
    }

    pub fn merged(parts: impl IntoIterator<Item = Self>) -> Self {
        let mut parts: Vec<Self> = parts.into_iter().filter(|part| !part.is_empty()).collect();
        if parts.len() == 1 {
            return parts.remove(0);
        }
        let mut levels = Vec::with_capacity(parts.iter().map(Self::len).sum());
        parts.into_iter().for_each(|part| levels.extend(part.levels()));
        Self::from_unordered(levels)
    }

    /// With every range and every count multiplied by factors that are not negative.
    pub fn scaled(&self, range_factor: f64, count_factor: f64) -> Self {
        Self {
            storage: self.storage.clone(),
            length: if range_factor > 0.0 && count_factor > 0.0 { self.length } else { 0 },
            range_factor: self.range_factor * range_factor,
            count_factor: self.count_factor * count_factor,
        }
    }

    /// The levels strictly above `limit`.
    pub fn above(&self, limit: Stress) -> Self {
        self.leading(|range| exceeds(range.mpa(), limit.mpa()))
    }

    /// The levels at or above `gate`.
    pub fn at_least(&self, gate: Stress) -> Self {
        self.leading(|range| !exceeds(gate.mpa(), range.mpa()))
    }

    fn leading(&self, keep: impl Fn(Stress) -> bool) -> Self {
        let length = self.stored().partition_point(|level| keep(level.range * self.range_factor));
        Self { length: length.min(self.length), ..self.clone() }
    }

    pub fn levels(&self) -> impl DoubleEndedIterator<Item = Cycle> + ExactSizeIterator + Clone + '_ {
        let (stored, range_factor, count_factor) = (self.stored(), self.range_factor, self.count_factor);
        (0..self.length.min(stored.len())).map(move |index| {
            let Cycle { range, count } = stored[index];
            Cycle { range: range * range_factor, count: count * count_factor }
        })
    }

    pub fn len(&self) -> usize {
        self.levels().len()
    }

    pub fn is_empty(&self) -> bool {
        self.length == 0
    }

    pub fn largest_range(&self) -> Stress {
        self.levels().next().map_or(Stress::zero(), |level| level.range)
    }

    /// Σ n.
    pub fn cycles(&self) -> f64 {
        total(self.levels().map(|level| level.count))
    }

    /// Σ n·Δσ^m, with Δσ in MPa.
    pub fn moment(&self, exponent: f64) -> f64 {
        total(self.levels().map(|level| level.count * power(level.range.mpa(), exponent)))
    }

    /// The counts in exactly `bins` classes of equal width from zero to the largest range, lowest first.
    /// A class includes its upper edge. For display only.
    pub fn binned(&self, bins: usize) -> Vec<f64> {
        let mut counts = vec![0.0; bins];
        let largest = self.largest_range();
        for level in self.levels() {
            counts[class_of(level.range / largest, bins)] += level.count;
        }
        counts
    }

    /// At most `most` levels (and one more for each boundary) with the same Σ n and Σ n·Δσ^m on each side
    /// of every boundary. A histogram that is short enough comes back as it is.
    pub fn condensed(&self, most: usize, exponent: f64, boundaries: &[Stress]) -> Self {
        if self.len() <= most {
            return self.clone();
        }
        let largest = self.largest_range();
        let class = |range: Stress| {
            let passed = boundaries.iter().filter(|limit| exceeds(range.mpa(), limit.mpa())).count();
            class_of(range / largest, most) + passed
        };
        let mut sums = vec![(0.0, 0.0); most + boundaries.len()];
        for level in self.levels() {
            let (count, moment) = &mut sums[class(level.range)];
            *count += level.count;
            *moment += level.count * power(level.range.mpa(), exponent);
        }
        let filled = sums.into_iter().filter(|(count, _)| *count > 0.0);
        Self::new(
            filled.map(|(count, moment)| Cycle {
                range: Stress::from_mpa(root(moment / count, exponent)),
                count,
            }),
        )
    }
}

fn class_of(share_of_largest: f64, classes: usize) -> usize {
    ((share_of_largest * classes as f64 * (1.0 - 1e-12)) as usize).min(classes - 1)
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::base::testing::{assert_close, histogram, seeded};

    #[test]
    fn a_class_includes_its_upper_edge() {
        assert_eq!(histogram(&[(100.0, 1.0), (50.0, 2.0), (51.0, 4.0)]).binned(4), [0.0, 2.0, 4.0, 1.0]);
    }

    #[test]
    fn a_range_on_the_limit_is_not_above_it() {
        let levels = histogram(&[(30.0, 1.0), (29.0, 2.0)]);
        assert_eq!(levels.above(Stress::from_mpa(29.0)).cycles(), 1.0);
        assert_eq!(levels.at_least(Stress::from_mpa(29.0)).cycles(), 3.0);
    }

    proptest! {
        #![proptest_config(seeded(64))]

        #[test]
        fn condensing_keeps_the_damage_above_a_boundary(
            levels in prop::collection::vec((1.0..200.0, 0.1..50.0), 30..200),
            limit in 5.0..100.0,
        ) {
            let (exact, limit) = (histogram(&levels), Stress::from_mpa(limit));
            let short = exact.condensed(10, 3.0, &[limit]);
            prop_assert!(short.len() <= 11);
            assert_close(short.above(limit).moment(3.0), exact.above(limit).moment(3.0), 1e-12);
            assert_close(short.cycles(), exact.cycles(), 1e-12);
        }
    }
}
