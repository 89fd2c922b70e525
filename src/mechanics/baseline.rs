//! A running median, taken off a record that comes in pieces.

use super::outline::{Point, thinned};

/// The median is found among levels this many to the MPa, which reach 4096 MPa each way from the first sample.
const LEVELS_PER_MPA: f64 = 128.0;
const LEVELS: usize = 1 << 20;
/// How often the median is found anew within one window.
const UPDATES: usize = 1000;
const PLOTTED: usize = 2000;

/// The window is centred on each sample, and cut short at the record's ends.
#[derive(Debug)]
pub struct Baseline {
    half_window: usize,
    origin: Option<f64>,
    /// The samples from number `first_held` on.
    held: Vec<f64>,
    first_held: usize,
    passed: usize,
    /// The samples in `counts`, which says how many lie at each level.
    window: std::ops::Range<usize>,
    counts: Vec<u32>,
    /// The level of the median, and how many samples lie under it.
    median: usize,
    under: usize,
    /// What was taken off, against the sample's number from 0.
    pub taken: Vec<Point>,
}

impl Baseline {
    pub fn new(window: usize) -> Self {
        Self {
            half_window: window / 2,
            origin: None,
            held: Vec::new(),
            first_held: 0,
            passed: 0,
            window: 0..0,
            counts: vec![0; LEVELS],
            median: LEVELS / 2,
            under: 0,
            taken: Vec::new(),
        }
    }

    /// The samples whose window is complete by now, less their median.
    pub fn pass(&mut self, samples: &[f64], is_last: bool) -> Vec<f64> {
        self.origin = self.origin.or(samples.first().copied());
        self.held.extend_from_slice(samples);
        let (seen, stride) = (self.first_held + self.held.len(), (2 * self.half_window / UPDATES).max(1));
        let mut cleaned = Vec::with_capacity(samples.len() + stride);
        while self.passed < seen {
            let (middle, until) = (self.passed + stride / 2, (self.passed + stride).min(seen));
            let end = middle + self.half_window + 1;
            if end > seen && !is_last {
                break;
            }
            let median = self.median_of(middle.saturating_sub(self.half_window)..end.min(seen));
            cleaned.extend(
                self.held[self.passed - self.first_held..until - self.first_held]
                    .iter()
                    .map(|value| value - median),
            );
            self.taken.push((self.passed as f64, median));
            self.passed = until;
        }
        let spent = self.window.start - self.first_held;
        if spent > self.held.len() / 4 {
            self.held.drain(..spent);
            self.first_held += spent;
        }
        if is_last || self.taken.len() > 200 * PLOTTED {
            self.taken = thinned(
                std::mem::take(&mut self.taken).into_iter(),
                if is_last { PLOTTED } else { 100 * PLOTTED },
            );
        }
        cleaned
    }

    /// The window only ever moves on.
    fn median_of(&mut self, window: std::ops::Range<usize>) -> f64 {
        let origin = self.origin.unwrap_or_default();
        let level = |value: f64| {
            (((value - origin) * LEVELS_PER_MPA + (LEVELS / 2) as f64 + 0.5) as u32 as usize).min(LEVELS - 1)
        };
        let samples = |from: usize, to: usize| self.held[from - self.first_held..to - self.first_held].iter();
        for &value in samples(self.window.end, window.end) {
            self.counts[level(value)] += 1;
            self.under += usize::from(level(value) < self.median);
        }
        for &value in samples(self.window.start, window.start) {
            self.counts[level(value)] -= 1;
            self.under -= usize::from(level(value) < self.median);
        }
        let rank = (window.len() - 1) / 2;
        self.window = window;
        while self.under > rank {
            self.median -= 1;
            self.under -= self.counts[self.median] as usize;
        }
        while self.under + self.counts[self.median] as usize <= rank {
            self.under += self.counts[self.median] as usize;
            self.median += 1;
        }
        origin + (self.median as f64 - (LEVELS / 2) as f64) / LEVELS_PER_MPA
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::base::testing::seeded;

    proptest! {
        #![proptest_config(seeded(48))]

        #[test]
        fn it_is_the_middle_of_each_sorted_window(samples in prop::collection::vec((-90..90).prop_map(f64::from), 1..200), half in 1..40usize, piece in 1..90usize) {
            let mut baseline = Baseline::new(2 * half + 1);
            let mut found: Vec<f64> = samples.chunks(piece).flat_map(|part| baseline.pass(part, false)).collect();
            found.extend(baseline.pass(&[], true));
            let by_sorting = |at: usize| {
                let mut window = samples[at.saturating_sub(half)..samples.len().min(at + half + 1)].to_vec();
                window.sort_by(f64::total_cmp);
                samples[at] - window[(window.len() - 1) / 2]
            };
            prop_assert_eq!(found, (0..samples.len()).map(by_sorting).collect::<Vec<_>>());
        }
    }
}
