//! Rainflow counting by the four-point rule (JSSC Commentary 5.3), without binning.

use rayon::prelude::*;
use serde::Serialize;

use super::histogram::{Cycle, Histogram};
use crate::base::quantity::{Extremes, Stress};

/// A range under this share of the history's largest is round-off, not a cycle.
pub const ROUND_OFF: f64 = 1e-9;

/// Long histories are counted in pieces of this many samples, whatever the number of threads.
const PIECE: usize = 1 << 18;

/// What to make of the turning points that the four-point rule leaves.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Residue {
    /// Highest peak with lowest valley, second with second, and so on (JSSC Commentary 5.3).
    #[default]
    Paired,
    /// Half a cycle between neighbours (ASTM E1049).
    Half,
    /// The history repeats from end to start.
    Repeating,
}

impl Residue {
    pub(crate) const NAMES: [(&'static str, Self); 3] =
        [("paired", Self::Paired), ("half", Self::Half), ("repeating", Self::Repeating)];
}

/// A count in progress. Tallies of consecutive pieces of a history join into the tally of the whole.
#[derive(Debug, Clone, Default)]
pub struct Tally {
    closed: Vec<f64>,
    residue: Vec<f64>,
}

impl Tally {
    pub fn of(samples: &[f64]) -> Self {
        if samples.len() <= PIECE {
            return Self::of_piece(samples);
        }
        let pieces: Vec<Self> = samples.par_chunks(PIECE).map(Self::of_piece).collect();
        let mut whole = Self::default();
        whole.closed.reserve(pieces.iter().map(|piece| piece.closed.len() + piece.residue.len()).sum());
        pieces.into_iter().for_each(|piece| whole.append(piece));
        whole
    }

    fn of_piece(samples: &[f64]) -> Self {
        let mut points = turning_points(samples);
        let mut closed = Vec::with_capacity(points.len() / 2);
        // A sweep has no unpredictable branch, so it takes the many small cycles faster than the stack.
        while points.len() > 256 && sweep(&mut points, &mut closed) {}
        let mut tally = Self { closed, residue: Vec::new() };
        points.into_iter().for_each(|point| tally.push(point));
        tally
    }

    /// Of cycles that are known already.
    pub fn of_ranges(closed: Vec<f64>) -> Self {
        Self { closed, residue: Vec::new() }
    }

    /// The ranges of the cycles that have closed so far.
    pub fn closed(&self) -> &[f64] {
        &self.closed
    }

    pub fn take_closed(&mut self) -> Vec<f64> {
        std::mem::take(&mut self.closed)
    }

    /// For so many closed cycles in all.
    pub fn make_room(&mut self, cycles: usize) {
        self.closed.reserve_exact(cycles.saturating_sub(self.closed.len()));
    }

    pub fn append(&mut self, later: Self) {
        self.closed.extend(later.closed);
        later.residue.into_iter().for_each(|point| self.push(point));
    }

    /// Ends a short history, hands over each range with its count, and is then ready for the next.
    pub fn drain(&mut self, convention: Residue, mut visit: impl FnMut(f64, f64)) {
        if convention == Residue::Repeating {
            return std::mem::take(self)
                .into_ranges(convention)
                .0
                .into_iter()
                .for_each(|range| visit(range, 1.0));
        }
        let smallest = self.extremes().map_or(0.0, |extremes| extremes.span().mpa() * ROUND_OFF);
        let mut count = |range: f64, share: f64| {
            if range >= smallest && range > 0.0 {
                visit(range, share);
            }
        };
        self.closed.drain(..).for_each(|range| count(range, 1.0));
        if convention == Residue::Half {
            self.residue.windows(2).for_each(|pair| count((pair[1] - pair[0]).abs(), 0.5));
            return self.residue.clear();
        }
        // As `paired` does, but in the memory that is at hand: the highest peak with the lowest valley, in turn.
        let first_peak = usize::from(matches!(self.residue[..], [first, second, ..] if first < second));
        for _ in 0..self.residue.len() / 2 {
            let mut take = |first: usize, sign: f64| {
                let places = (first..self.residue.len()).step_by(2);
                let outermost = places.reduce(|best, at| {
                    if sign * self.residue[at] > sign * self.residue[best] { at } else { best }
                });
                outermost.map_or(0.0, |at| std::mem::replace(&mut self.residue[at], -sign * f64::INFINITY))
            };
            count(take(first_peak, 1.0) - take(1 - first_peak, -1.0), 1.0);
        }
        self.residue.clear();
    }

    #[inline]
    pub fn push(&mut self, point: f64) {
        match self.residue[..] {
            [.., last] if last == point => return,
            [.., before, last] if (last > before) == (point > last) => drop(self.residue.pop()),
            _ => {}
        }
        while let [.., first, second, third] = self.residue[..]
            && encloses(first, second, third, point)
        {
            self.closed.push((second - third).abs());
            self.residue.truncate(self.residue.len() - 2);
        }
        self.residue.push(point);
    }

    /// The least and greatest sample, which always stay in the residue.
    pub fn extremes(&self) -> Option<Extremes> {
        Extremes::of(self.residue.iter().map(|&point| Stress::from_mpa(point)))
    }

    /// The ranges of the whole cycles and of the half cycles, in no order.
    pub fn into_ranges(self, convention: Residue) -> (Vec<f64>, Vec<f64>) {
        let smallest = self.extremes().map_or(0.0, |extremes| extremes.span().mpa() * ROUND_OFF);
        let Self { closed: mut whole, residue } = self;
        let mut halves = Vec::new();
        match convention {
            Residue::Paired => {
                whole.extend(paired(&residue, |point| *point).map(|(peak, valley)| peak - valley))
            }
            Residue::Half => halves.extend(residue.windows(2).map(|pair| (pair[1] - pair[0]).abs())),
            Residue::Repeating => {
                let mut twice = Self { closed: Vec::new(), residue: residue.clone() };
                residue.into_iter().for_each(|point| twice.push(point));
                whole.extend(twice.closed);
            }
        }
        for ranges in [&mut whole, &mut halves] {
            ranges.retain(|&range| range >= smallest && range > 0.0);
        }
        (whole, halves)
    }

    pub fn into_histogram(self, convention: Residue) -> Histogram {
        let (mut whole, mut halves) = self.into_ranges(convention);
        for ranges in [&mut whole, &mut halves] {
            // Positive floats sort as their bits do.
            ranges.par_sort_unstable_by_key(|range| !range.to_bits());
        }
        let runs = || whole.chunk_by(|a, b| a == b);
        let mut levels: Vec<Cycle> = Vec::with_capacity(runs().count() + halves.len());
        let mut add = |range: f64, count: f64| match levels.last_mut() {
            Some(last) if last.range.mpa() == range => last.count += count,
            _ => levels.push(Cycle { range: Stress::from_mpa(range), count }),
        };
        let mut halves = halves.into_iter().peekable();
        for run in runs() {
            while let Some(half) = halves.next_if(|&half| half > run[0]) {
                add(half, 0.5);
            }
            add(run[0], run.len() as f64);
        }
        halves.for_each(|half| add(half, 0.5));
        Histogram::from_falling(levels)
    }
}

/// σ1 ≥ σ3 ≥ σ2 ≥ σ4 or σ1 ≤ σ3 ≤ σ2 ≤ σ4, for points that alternate. The Commentary misprints the order.
#[inline]
pub fn encloses(first: f64, second: f64, third: f64, fourth: f64) -> bool {
    ((first >= third) & (third >= second) & (second >= fourth))
        | ((first <= third) & (third <= second) & (second <= fourth))
}

/// Takes out, in one pass, the cycles that their present neighbours enclose. Says whether that paid.
fn sweep(points: &mut Vec<f64>, closed: &mut Vec<f64>) -> bool {
    let length = points.len();
    let mut found = closed.len();
    closed.resize(found + length / 2 + 1, 0.0);
    let (mut kept, mut taken) = (1, false);
    let (mut first, mut second, mut third) = (points[0], points[1], points[2]);
    let mut blocked = false;
    for index in 3..length {
        let fourth = points[index];
        // A pair may go only if neither it nor the point before it has just gone.
        let takes = encloses(first, second, third, fourth) & !taken & !blocked;
        closed[found] = (second - third).abs();
        found += usize::from(takes);
        points[kept] = second;
        kept += usize::from(!(takes | taken));
        (blocked, taken) = (taken, takes);
        (first, second, third) = (second, third, fourth);
    }
    points[kept] = second;
    kept += usize::from(!taken);
    points[kept] = third;
    points.truncate(kept + 1);
    closed.truncate(found);
    points.len() < length - length / 8
}

/// The first sample, each peak and valley that the history then leaves by more than `gate`, and the last extreme.
pub fn reversals_over(samples: &[f64], gate: f64) -> Vec<f64> {
    let mut points = vec![samples[0]];
    let (mut extreme, mut direction) = (samples[0], 0.0);
    for &value in samples {
        let advance = (value - extreme) * direction;
        if advance > 0.0 {
            extreme = value;
        } else if advance < -gate {
            points.push(extreme);
            (extreme, direction) = (value, -direction);
        } else if direction == 0.0 && (value - extreme).abs() > gate {
            (extreme, direction) = (value, (value - extreme).signum());
        }
    }
    points.push(extreme);
    points
}

/// The peaks and valleys, with the first and last samples. A plateau is one point.
pub fn turning_points(samples: &[f64]) -> Vec<f64> {
    let Some(&start) = samples.first() else { return Vec::new() };
    let Some(moved) = samples.iter().position(|&sample| sample != start) else { return vec![start] };
    let mut points = vec![start; samples.len() - moved + 1];
    let (mut last, mut previous, mut rising) = (1, samples[moved], samples[moved] > start);
    points[last] = previous;
    for &sample in &samples[moved + 1..] {
        let turns = (sample != previous) & ((sample > previous) != rising);
        rising ^= turns;
        last += usize::from(turns);
        points[last] = sample;
        previous = sample;
    }
    points.truncate(last + 1);
    points
}

/// The residue's peaks from the highest down, each with a valley from the lowest up.
pub fn paired<T: Copy>(residue: &[T], value: fn(&T) -> f64) -> impl Iterator<Item = (T, T)> {
    let starts_low = matches!(residue, [first, second, ..] if value(first) < value(second));
    let every_other =
        |from: bool| residue.iter().skip(usize::from(from)).step_by(2).copied().collect::<Vec<_>>();
    let (mut peaks, mut valleys) = (every_other(starts_low), every_other(!starts_low));
    peaks.sort_by(|a, b| value(b).total_cmp(&value(a)));
    valleys.sort_by(|a, b| value(a).total_cmp(&value(b)));
    peaks.into_iter().zip(valleys)
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::base::testing::seeded;

    fn count(samples: &[f64], convention: Residue) -> Vec<(f64, f64)> {
        let histogram = Tally::of(samples).into_histogram(convention);
        histogram.levels().rev().map(|level| (level.range.mpa(), level.count)).collect()
    }

    fn each(ranges: &[f64], count: f64) -> Vec<(f64, f64)> {
        ranges.iter().map(|&range| (range, count)).collect()
    }

    #[test]
    fn the_three_conventions_give_the_tabulated_cycles() {
        let astm = vec![-2.0, 1.0, -3.0, 5.0, -1.0, 3.0, -4.0, 4.0, -2.0];
        let table = [
            (
                astm,
                each(&[3.0, 4.0, 7.0, 9.0], 1.0),
                vec![(3.0, 0.5), (4.0, 1.5), (6.0, 0.5), (8.0, 1.0), (9.0, 0.5)],
                each(&[3.0, 4.0, 7.0, 9.0], 1.0),
            ),
            (
                vec![0.0, 60.0, -5.0, 100.0, -90.0, 10.0, -80.0, 0.0],
                each(&[15.0, 140.0, 190.0], 1.0),
                each(&[60.0, 65.0, 80.0, 90.0, 100.0, 105.0, 190.0], 0.5),
                each(&[65.0, 90.0, 190.0], 1.0),
            ),
            (vec![0.0, 100.0, 0.0, 100.0], each(&[100.0], 2.0), each(&[100.0], 1.5), each(&[100.0], 2.0)),
            (vec![1.0, 2.0, 3.0, 4.0, 5.0], each(&[4.0], 1.0), each(&[4.0], 0.5), each(&[4.0], 1.0)),
            (vec![7.0, 7.0, 7.0], vec![], vec![], vec![]),
        ];
        for (history, paired, half, repeating) in table {
            assert_eq!(count(&history, Residue::Paired), paired);
            assert_eq!(count(&history, Residue::Half), half);
            assert_eq!(count(&history, Residue::Repeating), repeating);
        }
    }

    #[test]
    fn round_off_is_not_a_cycle() {
        assert_eq!(count(&[0.0, 50.0, 50.0 - 1e-12, 50.0, 0.0], Residue::Paired), [(50.0, 1.0)]);
    }

    /// The rule as it is stated: take out any enclosed pair until none is left.
    fn by_the_book(samples: &[f64]) -> (Vec<f64>, Vec<f64>) {
        let mut points = samples.to_vec();
        points.dedup();
        let between = |w: &[f64]| (w[0] < w[1]) == (w[1] < w[2]);
        while let Some(at) = points.windows(3).position(between) {
            points.remove(at + 1);
        }
        let mut closed = Vec::new();
        let inner = |w: &[f64]| w[0].min(w[3]) <= w[1].min(w[2]) && w[1].max(w[2]) <= w[0].max(w[3]);
        while let Some(at) = points.windows(4).position(inner) {
            closed.push((points[at + 1] - points[at + 2]).abs());
            points.drain(at + 1..at + 3);
        }
        closed.sort_by(f64::total_cmp);
        (closed, points)
    }

    fn histories(longest: usize) -> impl Strategy<Value = Vec<f64>> {
        prop::collection::vec((-9..9).prop_map(f64::from), 1..longest)
    }

    proptest! {
        #![proptest_config(seeded(128))]

        #[test]
        fn pieces_join_into_the_plain_four_point_count(samples in histories(1500), cut in 0.0..1.0) {
            let (early, late) = samples.split_at((cut * samples.len() as f64) as usize);
            let mut tally = Tally::of(early);
            tally.append(Tally::of(late));
            tally.closed.sort_by(f64::total_cmp);
            prop_assert_eq!((tally.closed, tally.residue), by_the_book(&samples));
        }

        #[test]
        fn a_repeating_history_may_start_anywhere(samples in histories(60), start in 0..60usize) {
            let mut rotated = samples.clone();
            rotated.rotate_left(start % samples.len());
            prop_assert_eq!(count(&rotated, Residue::Repeating), count(&samples, Residue::Repeating));
        }

        #[test]
        fn sign_and_offset_change_no_range(samples in histories(60)) {
            let moved: Vec<f64> = samples.iter().map(|sample| 16.0 - sample).collect();
            for (_, convention) in Residue::NAMES {
                prop_assert_eq!(count(&moved, convention), count(&samples, convention));
            }
        }
    }
}
