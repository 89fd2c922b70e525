//! Spikes in a measured record: a few samples that leap out of a calm signal, and straight back.

/// The most samples in one spike.
const WIDEST: usize = 3;
/// The steps on each side that show how calm the signal is.
const NEIGHBOURS: usize = 16;
/// A spike leaps this many times further than those steps, and by more than `LEAST_LEAP` in MPa.
const STEEPNESS: f64 = 6.0;
const LEAST_LEAP: f64 = 3.0;
const LISTED: usize = 20;

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Spike {
    /// From 0.
    pub sample: usize,
    /// From the signal beside it.
    pub size: f64,
}

#[derive(Debug, Clone, Default)]
pub struct Spikes {
    pub count: usize,
    /// The largest first.
    pub largest: Vec<Spike>,
}

/// Finds the spikes of a record that comes in pieces, and if asked draws a straight line across each.
#[derive(Debug, Default)]
pub struct SpikeFilter {
    removes: bool,
    /// Samples that have been passed on and are kept as neighbours, then from `next` on those that wait.
    held: Vec<f64>,
    next: usize,
    dropped: usize,
    pub found: Spikes,
}

impl SpikeFilter {
    pub fn new(removes: bool) -> Self {
        Self { removes, ..Self::default() }
    }

    /// The samples that can be judged by now, which at the record's end is all.
    pub fn pass(&mut self, samples: &[f64], is_last: bool) -> Vec<f64> {
        self.held.extend_from_slice(samples);
        let until = self.held.len().saturating_sub(if is_last { 0 } else { WIDEST + NEIGHBOURS + 1 });
        let (from, mut at) = (self.next, self.next.max(2));
        while at < until {
            at = next_leap(&self.held[..until], at);
            if at < until {
                at += self.judge(at);
            }
        }
        let to = if until > from { at.min(self.held.len()) } else { from };
        let passed = self.held[from..to].to_vec();
        let spent = to.saturating_sub(NEIGHBOURS + 1);
        self.held.drain(..spent);
        (self.next, self.dropped) = (to - spent, self.dropped + spent);
        passed
    }

    /// How many samples to go on by.
    fn judge(&mut self, at: usize) -> usize {
        let Some(width) = spike_width(&self.held, at) else { return 1 };
        let (before, after) = (self.held[at - 1], self.held[at + width]);
        let mut size = 0.0_f64;
        for (index, value) in self.held[at..at + width].iter_mut().enumerate() {
            let line = before + (after - before) * (index + 1) as f64 / (width + 1) as f64;
            if (*value - line).abs() > size.abs() {
                size = *value - line;
            }
            if self.removes {
                *value = line;
            }
        }
        let Spikes { count, largest } = &mut self.found;
        *count += 1;
        let place = largest.partition_point(|other| other.size.abs() >= size.abs());
        largest.insert(place, Spike { sample: self.dropped + at, size });
        largest.truncate(LISTED);
        width + 1
    }
}

/// The first sample from `from` on that the three steps before it do not rule out as a spike, or else the end.
fn next_leap(samples: &[f64], from: usize) -> usize {
    let step_to = |at: usize| (samples[at.max(1)] - samples[at.max(1) - 1]).abs();
    let mut before = [1, 2, 3].map(|back| STEEPNESS * step_to(from.saturating_sub(back)));
    let leaps = |pair: &[f64]| {
        let step = (pair[1] - pair[0]).abs();
        let greater = |one: f64, other: f64| if one > other { one } else { other };
        let is_steep = step > greater(greater(before[0], before[1]), greater(before[2], LEAST_LEAP));
        before = [STEEPNESS * step, before[0], before[1]];
        is_steep
    };
    samples[from - 1..].windows(2).position(leaps).map_or(samples.len(), |place| from + place)
}

fn spike_width(samples: &[f64], at: usize) -> Option<usize> {
    let step = |pair: &[f64]| (pair[1] - pair[0]).abs();
    let (before, leap) = (samples[at - 1], (samples[at] - samples[at - 1]).abs());
    let is_steep = |pair: &&[f64]| STEEPNESS * step(pair) >= leap;
    if samples[at.saturating_sub(NEIGHBOURS + 1)..at].windows(2).rev().any(|pair| is_steep(&pair)) {
        return None;
    }
    let is_back =
        |&width: &usize| samples.get(at + width).is_some_and(|value| (value - before).abs() <= leap / 4.0);
    let width = (1..=WIDEST).find(is_back)?;
    // A load swells, dies away or rings on; a spike comes and goes at once, and at most one more follows closely.
    let peak = samples[at..at + width].iter().map(|value| (value - before).abs()).fold(0.0, f64::max);
    let is_abrupt = leap.min(step(&samples[at + width - 1..])) >= 0.75 * peak;
    let after = &samples[at + width..samples.len().min(at + width + NEIGHBOURS + 1)];
    let rings =
        after.windows(2).take(2).any(|pair| is_steep(&pair)) || after.windows(2).filter(is_steep).count() > 2;
    (is_abrupt && !rings).then_some(width)
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::base::testing::seeded;

    fn cleaned(samples: &[f64], piece: usize) -> (Vec<f64>, usize) {
        let mut filter = SpikeFilter::new(true);
        let mut all: Vec<f64> = samples.chunks(piece).flat_map(|part| filter.pass(part, false)).collect();
        all.extend(filter.pass(&[], true));
        (all, filter.found.count)
    }

    #[test]
    fn a_step_a_short_passage_and_an_impact_are_no_spikes() {
        for load in [
            &[90.0; 60][..],
            &[30.0, 80.0, 30.0],
            &[80.0, -60.0, 45.0, -30.0, 20.0, -15.0, 9.0],
            &[80.0, 40.0, 20.0, 10.0],
        ] {
            let samples = [&[0.0; 40], load, &[0.0; 40]].concat();
            assert_eq!(cleaned(&samples, 50), (samples, 0));
        }
    }

    proptest! {
        #![proptest_config(seeded(64))]

        #[test]
        fn a_spike_on_a_ramp_leaves_the_ramp(at in 2..190usize, width in 1..=3usize, size in 20.0..900.0, piece in 1..70usize) {
            let ramp: Vec<f64> = (0..200).map(|index| f64::from(index) * 0.5).collect();
            let mut samples = ramp.clone();
            samples[at..at + width].iter_mut().for_each(|value| *value -= size);
            prop_assert_eq!(cleaned(&samples, piece), (ramp, 1));
        }
    }
}
