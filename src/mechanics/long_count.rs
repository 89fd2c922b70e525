//! Rainflow counting of a record that comes in pieces, in little memory, with the day of each cycle.

use std::collections::BTreeMap;

use super::histogram::{Cycle, Histogram};
use super::largest::{Event, Largest};
use super::rainflow::{ROUND_OFF, Residue, Tally};
use crate::base::quantity::Extremes;

/// Equal ranges are gathered each time so many have closed, unless that leaves more than half as many levels.
const GATHERED_AT: usize = 1 << 20;
/// A range that is rounded keeps 16 bits, and so grows by less than 0.002 %.
const ROUNDED_BITS: u64 = (1 << 36) - 1;
/// A day's cycles are kept in 32 classes to the octave, from 1/16 to 16,384.
const CLASS_SHIFT: u32 = 47;
const LOWEST_CLASS: u64 = 0.0625_f64.to_bits() >> CLASS_SHIFT;
const CLASSES: usize = 18 * 32;

/// When a record's cycles came.
#[derive(Debug, Clone, Default)]
pub struct Diary {
    pub largest: Vec<Event>,
    /// The cycles that close on each day, by the day's first sample.
    pub days: BTreeMap<usize, Histogram>,
}

#[derive(Debug, Default)]
pub struct LongCount {
    /// Whether ranges may be rounded up, where too many differ.
    may_round: bool,
    has_many_levels: bool,
    samples: usize,
    tally: Tally,
    gathered: Histogram,
    largest: Largest,
    days: BTreeMap<usize, Histogram>,
    /// The day's first sample, and for each class its count and its Σ range³.
    today: (usize, Vec<(f64, f64)>),
}

impl LongCount {
    pub fn new(may_round: bool) -> Self {
        Self { may_round, ..Self::default() }
    }

    /// `day_starts` are the first samples of the days so far. A record without times has none.
    pub fn take(&mut self, mut samples: &[f64], day_starts: &[usize]) {
        self.largest.watch(self.samples, samples);
        if self.samples > GATHERED_AT / 4 && self.tally.closed().len() < GATHERED_AT {
            // Growing by steps would take twice the memory.
            self.tally.make_room(GATHERED_AT + GATHERED_AT / 8);
        }
        while !samples.is_empty() {
            let next_day = day_starts.partition_point(|&start| start <= self.samples);
            let length = day_starts
                .get(next_day)
                .map_or(samples.len(), |start| samples.len().min(start - self.samples));
            let known = self.tally.closed().len();
            self.tally.append(Tally::of(&samples[..length]));
            if let Some(&start) = day_starts[..next_day].last() {
                self.enter(start, known);
            }
            (samples, self.samples) = (&samples[length..], self.samples + length);
        }
        if self.tally.closed().len() >= GATHERED_AT && (self.may_round || !self.has_many_levels) {
            self.gather();
        }
    }

    /// Enters the cycles that have closed from number `from` on under a day.
    fn enter(&mut self, day: usize, from: usize) {
        if day != self.today.0 || self.today.1.is_empty() {
            self.close_day();
            self.today = (day, vec![(0.0, 0.0); CLASSES]);
        }
        for &range in &self.tally.closed()[from..] {
            let class =
                ((range.to_bits() >> CLASS_SHIFT).saturating_sub(LOWEST_CLASS) as usize).min(CLASSES - 1);
            let (count, cubes) = &mut self.today.1[class];
            (*count, *cubes) = (*count + 1.0, *cubes + range * range * range);
        }
    }

    fn close_day(&mut self) {
        let (day, classes) = std::mem::take(&mut self.today);
        if !classes.is_empty() {
            let filled = classes.into_iter().filter(|&(count, _)| count > 0.0);
            self.days.insert(
                day,
                Histogram::new(
                    filled.map(|(count, cubes)| Cycle::from_mpa((libm::cbrt(cubes / count), count))),
                ),
            );
        }
    }

    fn gather(&mut self) {
        let mut closed = self.tally.take_closed();
        if self.has_many_levels {
            closed
                .iter_mut()
                .for_each(|range| *range = f64::from_bits((range.to_bits() + ROUNDED_BITS) & !ROUNDED_BITS));
        }
        let added = Tally::of_ranges(closed).into_histogram(Residue::Paired);
        self.gathered = Histogram::merged([std::mem::take(&mut self.gathered), added]);
        self.has_many_levels |= self.gathered.len() > GATHERED_AT / 2;
    }

    pub fn finish(mut self, residue: Residue) -> (Histogram, Extremes, Diary) {
        self.close_day();
        let (largest, left) = self.largest.finish();
        for event in left {
            if let Some((_, day)) = self.days.range_mut(..=event.samples[1]).next_back() {
                *day =
                    Histogram::merged([day.clone(), Histogram::new([Cycle::from_mpa((event.range, 1.0))])]);
            }
        }
        let extremes = self.tally.extremes().unwrap_or_default();
        let mut cycles = self.tally.into_histogram(residue);
        if !self.gathered.is_empty() {
            cycles = Histogram::merged([self.gathered.at_least(extremes.span() * ROUND_OFF), cycles]);
        }
        (cycles, extremes, Diary { largest, days: self.days })
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::base::testing::seeded;

    proptest! {
        #![proptest_config(seeded(96))]

        #[test]
        fn it_agrees_with_counting_the_whole(samples in prop::collection::vec((-900..900).prop_map(f64::from), 2..400), piece in 1..90usize) {
            let mut count = LongCount::new(false);
            for part in samples.chunks(piece) {
                count.take(part, &[0, 70, 150]);
                count.gather();
            }
            let (cycles, _, diary) = count.finish(Residue::Paired);
            let (mut ranges, _) = Tally::of(&samples).into_ranges(Residue::Paired);
            ranges.sort_by(|a, b| b.total_cmp(a));
            let listed: Vec<f64> = cycles.levels().flat_map(|level| vec![level.range.mpa(); level.count as usize]).collect();
            prop_assert_eq!(&listed, &ranges);
            prop_assert_eq!(diary.largest.first().map(|event| event.range), ranges.first().copied());
            for event in diary.largest {
                prop_assert_eq!(event.range, (samples[event.samples[0]] - samples[event.samples[1]]).abs());
            }
        }
    }
}
