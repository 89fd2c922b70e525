//! The exact response to axles that move along influence lines.
//!
//! Between two instants at which some axle meets a point of its line, the response is one cubic. Its
//! peaks are therefore at those instants or at the cubic's stationary points: nothing is sampled.

use std::ops::Range;

use super::influence::{Cubic, InfluenceLine, Piece};
use super::outline::Point;
use super::rainflow::reversals_over;
use super::vehicle::Axle;
use crate::base::quantity::{Force, Length};

/// Axles that meet their points within this distance of each other, in mm, meet them at once.
const SIMULTANEOUS: f64 = 1e-6;

/// A step under this share of the response's size is rounding.
const ROUND_OFF: f64 = 1e-11;

/// A row of axles on a line, moving towards +x. The line's ordinates are multiplied by `factor`.
#[derive(Debug, Clone, Copy)]
pub struct Convoy<'a> {
    pub line: &'a InfluenceLine,
    pub axles: &'a [Axle],
    pub factor: f64,
    /// How far the leading axle runs behind the position that the response is a function of.
    pub behind: Length,
}

/// The response over the whole crossing, as a line in the position of the front.
pub fn response(convoys: &[Convoy<'_>]) -> InfluenceLine {
    let mut pieces = Vec::new();
    let end = sweep::<true>(convoys, |start, _, shape| pieces.push(Piece { start, shape }));
    InfluenceLine::new(pieces, Length::from_mm(end))
}

/// The sum of some lines, each times a factor and moved along by a length.
pub fn sum<'a>(parts: impl IntoIterator<Item = (&'a InfluenceLine, f64, Length)>) -> InfluenceLine {
    const UNIT_LOAD: &[Axle] = &[Axle { load: Force::from_kn(1.0), behind: Length::from_mm(0.0) }];
    let convoy = |(line, factor, behind)| Convoy { line, axles: UNIT_LOAD, factor, behind };
    response(&parts.into_iter().map(convoy).collect::<Vec<_>>())
}

/// The turning points of a whole crossing, from the unloaded state back to it.
pub fn crossing(convoys: &[Convoy<'_>]) -> Vec<f64> {
    let mut values = Vec::with_capacity(512);
    values.push(0.0);
    if convoys.iter().all(|convoy| convoy.line.is_straight_between_points()) {
        sweep::<false>(convoys, |_, length, Cubic([value, slope, ..])| {
            values.extend([value, value + slope * length])
        });
    } else {
        sweep::<true>(convoys, |_, length, shape| {
            values.extend(stations(shape, length).map(|u| shape.at(u)))
        });
    }
    values.push(0.0);
    without_round_off(&values)
}

/// The places in one piece where a peak can be.
fn stations(shape: Cubic, length: f64) -> impl Iterator<Item = f64> {
    std::iter::once(0.0).chain(shape.stationary_points(length)).chain([length])
}

/// The turning points, less the reversals that only rounding made where two pieces meet.
pub fn without_round_off(values: &[f64]) -> Vec<f64> {
    let noise = ROUND_OFF
        * values.iter().fold(0.0, |largest, value| if value.abs() > largest { value.abs() } else { largest });
    let points = reversals_over(values, noise).into_iter();
    points.map(|point| if point.abs() <= noise { 0.0 } else { point }).collect()
}

/// A response while the front travels from `from` to `to`, either way: at every place where it can peak, and
/// at `between` more in each piece.
pub fn travel(response: &InfluenceLine, from: Length, to: Length, between: u32) -> Vec<Point> {
    let (low, high) = (from.mm().min(to.mm()), from.mm().max(to.mm()));
    let inner = response.pieces().iter().map(|piece| piece.start).filter(|&edge| edge > low && edge < high);
    let mut edges: Vec<f64> = std::iter::once(low).chain(inner).chain([high]).collect();
    edges.dedup_by(|a, b| *a - *b <= SIMULTANEOUS);

    let mut points = Vec::new();
    for pair in edges.windows(2) {
        let (start, length) = (pair[0], pair[1] - pair[0]);
        let shape = shape_over(response, start..pair[1]);
        let even = (1..=between).map(|step| length * f64::from(step) / f64::from(between + 1));
        let mut places: Vec<f64> = stations(shape, length).chain(even).collect();
        places.sort_by(f64::total_cmp);
        places.dedup();
        points.extend(places.iter().map(|&u| (start + u, shape.at(u))));
    }
    if to < from {
        points.reverse();
    }
    points
}

fn shape_over(line: &InfluenceLine, stretch: Range<f64>) -> Cubic {
    let passed = line.pieces().partition_point(|piece| piece.start <= 0.5 * (stretch.start + stretch.end));
    let piece = passed.checked_sub(1).map(|index| line.pieces()[index]);
    piece.map_or(Cubic::default(), |piece| piece.shape.shifted(stretch.start - piece.start))
}

/// An axle and where it is on its line. Positions are those of the front.
struct Runner<'a> {
    ahead: &'a [Piece],
    turns: &'a [f64],
    force: f64,
    behind: f64,
    entered: f64,
    leaves: f64,
    next_turn: f64,
    /// Its present piece, times its force.
    shape: Cubic,
}

impl<'a> Runner<'a> {
    fn new(convoy: &Convoy<'a>, axle: &Axle) -> Self {
        let (ahead, behind) = (convoy.line.pieces(), (convoy.behind + axle.behind).mm());
        let (force, enters) = (axle.load.kn() * convoy.factor, ahead[0].start + behind);
        let turns = convoy.line.turns();
        Self {
            ahead,
            turns,
            force,
            behind,
            entered: 0.0,
            leaves: enters,
            next_turn: enters,
            shape: Cubic::default(),
        }
    }

    /// Moves on to the piece that it is in when the front is at `reached`, which is past `leaves`.
    #[inline]
    fn advance(&mut self, reached: f64) {
        let passed = self.ahead[1..].iter().take_while(|piece| piece.start + self.behind <= reached).count();
        let piece = self.ahead[passed];
        self.ahead = &self.ahead[passed + 1..];
        (self.entered, self.shape) =
            (piece.start + self.behind, Cubic(piece.shape.0.map(|term| term * self.force)));
        self.leaves = self.ahead.first().map_or(f64::INFINITY, |next| next.start + self.behind);
        while self.next_turn <= reached {
            let (turn, rest) = self.turns.split_first().unwrap_or((&f64::INFINITY, &[]));
            (self.next_turn, self.turns) = (turn + self.behind, rest);
        }
    }
}

/// Calls `visit(start, length, shape)` for pieces of the response in turn, and returns its end.
/// Each piece is summed afresh, so that rounding does not build up along a long train.
///
/// With `WHOLE` it visits every piece. Without, the lines must be straight, and it passes over stretches in
/// which every axle's effect moves the same way, as no peak can lie there.
fn sweep<const WHOLE: bool>(convoys: &[Convoy<'_>], mut visit: impl FnMut(f64, f64, Cubic)) -> f64 {
    let mut runners: Vec<Runner<'_>> =
        Vec::with_capacity(convoys.iter().map(|convoy| convoy.axles.len()).sum());
    runners
        .extend(convoys.iter().flat_map(|convoy| convoy.axles.iter().map(|axle| Runner::new(convoy, axle))));
    runners.sort_by(|a, b| a.leaves.total_cmp(&b.leaves));
    let Some(mut now) = runners.first().map(|runner| runner.leaves) else { return 0.0 };
    let sooner = |one: f64, other: f64| if one < other { one } else { other };
    let mut on_line = 0..0;
    loop {
        let reached = now + SIMULTANEOUS;
        while runners.get(on_line.end).is_some_and(|runner| runner.leaves <= reached) {
            on_line.end += 1;
        }
        let mut next = runners.get(on_line.end).map_or(f64::INFINITY, |runner| runner.leaves);
        let (mut next_turn, mut rises, mut falls) = (next, false, false);
        let (mut shape, mut value, mut slope) = (Cubic::default(), 0.0, 0.0);
        for runner in &mut runners[on_line.clone()] {
            if runner.leaves <= reached {
                runner.advance(reached);
            }
            next = sooner(runner.leaves, next);
            if WHOLE {
                shape = shape.plus(1.0, runner.shape.shifted(now - runner.entered));
            } else {
                let [start, own_slope, ..] = runner.shape.0;
                (value, slope) = (value + start + own_slope * (now - runner.entered), slope + own_slope);
                (rises, falls) = (rises | (own_slope > 0.0), falls | (own_slope < 0.0));
                next_turn = sooner(runner.next_turn, next_turn);
            }
        }
        if next == f64::INFINITY {
            return now;
        }
        visit(now, next - now, if WHOLE { shape } else { Cubic([value, slope, 0.0, 0.0]) });
        // It stops just short of the turn, to take the value on this side of a jump.
        let landing = next_turn - 1000.0 * SIMULTANEOUS;
        now = if WHOLE || (rises && falls) || landing < next { next } else { landing };
        while on_line.start < on_line.end && runners[on_line.start].ahead.is_empty() {
            on_line.start += 1;
        }
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::base::testing::{assert_close, seeded};
    use crate::mechanics::beam::{Beam, Side};
    use crate::mechanics::vehicle::axles;

    fn beam(spans: &[f64]) -> Beam {
        Beam {
            spans: spans.iter().map(|&span| Length::from_metres(span)).collect(),
            stiffness: vec![1.0; spans.len()],
        }
    }

    fn alone<'a>(line: &'a InfluenceLine, axles: &'a [Axle]) -> [Convoy<'a>; 1] {
        [Convoy { line, axles, factor: 1.0, behind: Length::default() }]
    }

    #[test]
    fn a_shear_jump_is_counted_in_full() {
        let line = beam(&[10.0]).shear_line(Length::from_metres(2.5), Side::Right);
        let wheel = axles(&[Force::from_kn(100.0)], &[]);
        assert_eq!(crossing(&alone(&line, &wheel)), [0.0, -25.0, 75.0, 0.0]);
    }

    #[test]
    fn the_peak_between_supports_is_exact() {
        // The support moment of two equal spans peaks at −PL/(6√3), with the load at L/√3.
        let line = beam(&[20.0, 20.0]).moment_line(Length::from_metres(20.0));
        let history = crossing(&alone(&line, &axles(&[Force::from_kn(1.0)], &[])));
        assert_eq!(history.len(), 5);
        assert_close(history[1], -20_000.0 / (6.0 * 3f64.sqrt()), 1e-12);
    }

    proptest! {
        #![proptest_config(seeded(48))]

        #[test]
        fn passing_over_stretches_loses_no_turning_point(
            points in prop::collection::vec((0..4, -3..4), 2..40),
            loads in prop::collection::vec((1..9, 0..7), 1..6),
        ) {
            let (mut at, mut height) = (0.0, 0.0);
            let (mut positions, mut ordinates) = (vec![Length::from_metres(-1.0)], vec![1.0]);
            for (run, rise) in points {
                (at, height) = (at + f64::from(run), height + f64::from(rise));
                positions.push(Length::from_metres(at));
                ordinates.push(height);
            }
            let line = InfluenceLine::through(&positions, &ordinates);
            let (forces, gaps): (Vec<_>, Vec<_>) =
                loads.iter().map(|&(load, gap)| (Force::from_kn(f64::from(load)), Length::from_metres(f64::from(gap) / 2.0))).unzip();
            let row = axles(&forces, &gaps);
            let everywhere: Vec<f64> = response(&alone(&line, &row)).outline().into_iter().map(|point| point.1).collect();
            let (found, expected) = (crossing(&alone(&line, &row)), without_round_off(&everywhere));
            prop_assert_eq!(found.len(), expected.len());
            prop_assert!(found.iter().zip(expected).all(|(found, expected)| (found - expected).abs() < 1e-9));
        }

        #[test]
        fn exact_peaks_bound_and_match_fine_sampling(
            spans in prop::collection::vec(5.0..40.0, 1..4),
            share in 0.02..0.98,
            loads in prop::collection::vec((10.0..200.0, 0.5..9.0), 1..6),
            shear: bool,
            backward: bool,
        ) {
            let beam = beam(&spans);
            let at = beam.length() * share;
            let line = if shear { beam.shear_line(at, Side::Right) } else { beam.moment_line(at) };
            let (forces, gaps): (Vec<_>, Vec<_>) =
                loads.iter().map(|&(load, gap)| (Force::from_kn(load), Length::from_metres(gap))).unzip();
            let row = axles(&forces, &gaps);
            let seen = if backward { line.mirrored(beam.length()) } else { line.clone() };
            let exact = crossing(&alone(&seen, &row));

            let sampled: Vec<f64> = (0..33_000).map(|step| {
                let front = Length::from_mm(5.0 * f64::from(step));
                let place = |axle: &Axle| {
                    if backward { beam.length() - front + axle.behind } else { front - axle.behind }
                };
                row.iter().map(|axle| line.effect(axle.load, place(axle))).sum()
            }).collect();
            let peak = |values: &[f64], sign: f64| values.iter().fold(0.0, |peak, value| f64::max(peak, sign * value));
            let span = peak(&exact, 1.0) + peak(&exact, -1.0);
            for sign in [1.0, -1.0] {
                let missed = (peak(&exact, sign) - peak(&sampled, sign)) / span;
                prop_assert!((-1e-9..0.02).contains(&missed), "{missed}");
            }
        }
    }
}
