//! More stress ranges than can be kept, gathered into narrow classes.
//!
//! A class keeps its count and its Σ range³, so the damage on a slope of 3 is exact but in the one class that a
//! cut-off falls in. The largest range is kept as it is.

use super::histogram::{Cycle, Histogram};

/// The classes run from 1/16 MPa over so many octaves. The first and the last take all that lies beyond.
const LOWEST: f64 = 0.0625;
const OCTAVES: usize = 16;
/// Under this share of the largest range, classes are joined to 32 to the octave.
const MINOR_SHARE: f64 = 1.0 / 64.0;

#[derive(Debug, Clone)]
pub struct Classes {
    /// There are 2^bits classes to the octave.
    bits: u32,
    /// So many cycles are kept as they are, before any is put into a class.
    most_exact: usize,
    exact: Vec<(f64, f64)>,
    /// The count and Σ range³ of each class. An octave is empty until a range falls in it.
    octaves: Vec<Vec<(f64, f64)>>,
    largest: (f64, f64),
}

impl Classes {
    /// For a check: exact up to 16,384 cycles, and then in classes of under 0.05 %.
    pub fn fine() -> Self {
        Self { bits: 11, most_exact: 1 << 14, exact: Vec::new(), octaves: Vec::new(), largest: (0.0, 0.0) }
    }

    /// For shares of the damage: in classes of under 1 %.
    pub fn coarse() -> Self {
        Self { bits: 7, most_exact: 0, ..Self::fine() }
    }

    #[inline]
    pub fn add(&mut self, range: f64, count: f64) {
        if self.octaves.is_empty() {
            if self.exact.len() < self.most_exact {
                return self.exact.push((range, count));
            }
            self.start_classes();
        }
        self.add_to_class(range, count);
    }

    #[cold]
    fn start_classes(&mut self) {
        self.octaves = vec![Vec::new(); OCTAVES];
        std::mem::take(&mut self.exact)
            .into_iter()
            .for_each(|(range, count)| self.add_to_class(range, count));
    }

    #[inline]
    fn add_to_class(&mut self, range: f64, count: f64) {
        let (range, count) = if range > self.largest.0 {
            std::mem::replace(&mut self.largest, (range, count))
        } else {
            (range, count)
        };
        // A positive float's bits rise with it, and its leading ones are its class.
        let class = (range.to_bits().saturating_sub(LOWEST.to_bits()) >> (52 - self.bits)) as usize;
        let (class, in_an_octave) = (class.min((OCTAVES << self.bits) - 1), 1 << self.bits);
        let octave = &mut self.octaves[class >> self.bits];
        if octave.is_empty() {
            octave.resize(in_an_octave, (0.0, 0.0));
        }
        let sums = &mut octave[class & (in_an_octave - 1)];
        *sums = (sums.0 + count, sums.1 + count * range * range * range);
    }

    pub fn into_histogram(self) -> Histogram {
        if self.octaves.is_empty() {
            return Histogram::new(self.exact.into_iter().map(Cycle::from_mpa));
        }
        let level = |(count, cubes): (f64, f64)| {
            (count > 0.0 && cubes > 0.0).then(|| (libm::cbrt(cubes / count).min(self.largest.0), count))
        };
        let mut levels = vec![self.largest];
        for group in self.octaves.iter().flat_map(|octave| octave.chunks(1 << (self.bits - 5))).rev() {
            let joined = level(group.iter().fold((0.0, 0.0), |all, own| (all.0 + own.0, all.1 + own.1)));
            match joined {
                Some((range, _)) if range >= MINOR_SHARE * self.largest.0 => {
                    levels.extend(group.iter().rev().copied().filter_map(level))
                }
                _ => levels.extend(joined),
            }
        }
        Histogram::new(levels.into_iter().map(Cycle::from_mpa))
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::base::testing::{assert_close, seeded};

    proptest! {
        #![proptest_config(seeded(32))]

        #[test]
        fn classes_keep_the_count_the_cubes_and_the_largest(ranges in prop::collection::vec(1e-3..5e3f64, 1..3000)) {
            let mut classes = Classes::coarse();
            ranges.iter().for_each(|&range| classes.add(range, 1.0));
            let found = classes.into_histogram();
            assert_close(found.cycles(), ranges.len() as f64, 1e-12);
            assert_close(found.moment(3.0), ranges.iter().map(|range| range.powi(3)).sum(), 1e-12);
            prop_assert_eq!(found.largest_range().mpa(), ranges.iter().copied().fold(0.0, f64::max));
        }
    }
}
