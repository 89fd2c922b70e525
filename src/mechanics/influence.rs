//! Influence lines as exact piecewise cubics, with jumps.

use super::outline::Point;
use crate::base::quantity::{Force, Length};

/// c₀ + c₁u + c₂u² + c₃u³.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Cubic(pub [f64; 4]);

impl Cubic {
    #[inline]
    pub fn at(self, u: f64) -> f64 {
        let [c0, c1, c2, c3] = self.0;
        c0 + u * (c1 + u * (c2 + u * c3))
    }

    /// The same curve with its origin moved to `u`.
    #[inline]
    pub fn shifted(self, u: f64) -> Self {
        let [_, c1, c2, c3] = self.0;
        Self([self.at(u), c1 + u * (2.0 * c2 + 3.0 * u * c3), c2 + 3.0 * u * c3, c3])
    }

    /// This curve plus `factor` times another.
    #[inline]
    pub fn plus(self, factor: f64, other: Self) -> Self {
        Self(std::array::from_fn(|k| self.0[k] + factor * other.0[k]))
    }

    /// The area under it from 0 to `u`.
    pub fn area(self, u: f64) -> f64 {
        let [c0, c1, c2, c3] = self.0;
        u * (c0 + u * (c1 / 2.0 + u * (c2 / 3.0 + u * c3 / 4.0)))
    }

    /// Where the slope is zero strictly inside `0..length`, in order.
    pub fn stationary_points(self, length: f64) -> impl Iterator<Item = f64> {
        let [_, c1, c2, c3] = self.0;
        // The form of the quadratic formula that loses no digits, and also serves when c₃ = 0.
        let q = -(c2 + (c2 * c2 - 3.0 * c3 * c1).sqrt().copysign(c2));
        let (one, other) = (q / (3.0 * c3), c1 / q);
        let roots = if other < one { [other, one] } else { [one, other] };
        roots.into_iter().filter(move |&u| u > 0.0 && u < length)
    }
}

/// One piece of a line: it runs from `start` to the start of the next, in mm.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Piece {
    pub start: f64,
    pub shape: Cubic,
}

/// An effect per kN of a moving load. It is zero outside its pieces.
#[derive(Debug, Clone, PartialEq)]
pub struct InfluenceLine {
    /// The last piece is zero and marks the end.
    pieces: Vec<Piece>,
    is_straight: bool,
    /// Where straight pieces jump, or change between rising, level and falling, and where they end.
    turns: Vec<f64>,
}

impl InfluenceLine {
    pub fn new(mut pieces: Vec<Piece>, end: Length) -> Self {
        pieces.push(Piece { start: end.mm(), shape: Cubic::default() });
        let is_straight = pieces.iter().all(|piece| piece.shape.0[2..] == [0.0, 0.0]);
        let is_turn = |pair: &&[Piece]| {
            let ([from, slope, ..], [to, next_slope, ..]) = (pair[0].shape.0, pair[1].shape.0);
            let jumps =
                (from + slope * (pair[1].start - pair[0].start) - to).abs() > 1e-13 * (from.abs() + to.abs());
            jumps || slope.partial_cmp(&0.0) != next_slope.partial_cmp(&0.0)
        };
        let inner = pieces.windows(2).filter(is_turn).map(|pair| pair[1].start);
        Self { turns: inner.chain([end.mm()]).collect(), pieces, is_straight }
    }

    /// Straight lines between tabulated points. A position given twice is a jump.
    pub fn through(positions: &[Length], ordinates: &[f64]) -> Self {
        let mut pieces = Vec::with_capacity(positions.len());
        for (x, y) in positions.windows(2).zip(ordinates.windows(2)).filter(|(x, _)| x[1] > x[0]) {
            let slope = (y[1] - y[0]) / (x[1] - x[0]).mm();
            pieces.push(Piece { start: x[0].mm(), shape: Cubic([y[0], slope, 0.0, 0.0]) });
        }
        Self::new(pieces, positions.last().copied().unwrap_or_default())
    }

    pub fn pieces(&self) -> &[Piece] {
        &self.pieces
    }

    pub fn start(&self) -> Length {
        Length::from_mm(self.pieces[0].start)
    }

    pub fn end(&self) -> Length {
        Length::from_mm(self.pieces[self.pieces.len() - 1].start)
    }

    pub fn is_straight_between_points(&self) -> bool {
        self.is_straight
    }

    /// The largest ordinate, of either sign, at the points between its pieces.
    pub fn greatest_point(&self) -> f64 {
        let ends = self
            .pieces
            .windows(2)
            .flat_map(|pair| [0.0, pair[1].start - pair[0].start].map(|u| pair[0].shape.at(u)));
        ends.map(f64::abs).fold(0.0, f64::max)
    }

    pub fn turns(&self) -> &[f64] {
        &self.turns
    }

    /// The line as a load sees it that travels towards −x: `sum − x` takes the place of x.
    pub fn mirrored(&self, sum: Length) -> Self {
        let pieces = self.pieces.windows(2).rev().map(|pair| {
            let [c0, c1, c2, c3] = pair[0].shape.shifted(pair[1].start - pair[0].start).0;
            Piece { start: sum.mm() - pair[1].start, shape: Cubic([c0, -c1, c2, -c3]) }
        });
        Self::new(pieces.collect(), sum - self.start())
    }

    /// The effect of a load at rest. On a jump it is the value just past it.
    pub fn effect(&self, force: Force, at: Length) -> f64 {
        let passed = self.pieces.partition_point(|piece| piece.start <= at.mm());
        let piece = passed.checked_sub(1).map(|index| self.pieces[index]);
        piece.map_or(0.0, |piece| force.kn() * piece.shape.at(at.mm() - piece.start))
    }

    /// Points for a plot, with positions in mm.
    pub fn outline(&self) -> Vec<Point> {
        let steps = if self.is_straight_between_points() { 1 } else { 16 };
        let mut points = vec![(self.pieces[0].start, 0.0)];
        for pair in self.pieces.windows(2) {
            for step in 0..=steps {
                let u = (pair[1].start - pair[0].start) * f64::from(step) / f64::from(steps);
                points.push((pair[0].start + u, pair[0].shape.at(u)));
            }
        }
        points.push((self.end().mm(), 0.0));
        points.dedup_by(|a, b| (a.0 - b.0).abs() < 1e-6 && (a.1 - b.1).abs() <= 1e-9 * b.1.abs());
        points
    }
}
