//! Influence lines of simple and continuous beams on rigid supports, by the three-moment equation.

use serde::Serialize;

use super::influence::{Cubic, InfluenceLine, Piece};
use crate::base::numeric::exceeds;
use crate::base::quantity::{Length, Quantity};

#[derive(Debug, Clone, PartialEq, Serialize)]
pub struct Beam {
    pub spans: Vec<Length>,
    /// EI of each span; only the ratios matter.
    pub stiffness: Vec<f64>,
}

/// A sectional force. Moments are in kN·mm, sagging positive; shear is dM/dx, in kN.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Effect {
    Moment,
    Shear,
    Axial,
}

/// Which side of an inner support a section on that support lies.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Side {
    Left,
    Right,
}

impl Beam {
    pub fn length(&self) -> Length {
        self.spans.iter().copied().sum()
    }

    /// The positions of the supports, from the first to the last.
    pub fn supports(&self) -> Vec<Length> {
        let mut reached = Length::default();
        let ends = self.spans.iter().map(|&span| {
            reached += span;
            reached
        });
        std::iter::once(Length::default()).chain(ends).collect()
    }

    pub fn is_inner_support(&self, at: Length) -> bool {
        self.span_at(at, Side::Left) != self.span_at(at, Side::Right)
    }

    /// The length of the span that a section lies in.
    pub fn span_of(&self, at: Length, side: Side) -> Length {
        self.spans[self.span_at(at, side)]
    }

    /// The two spans at an inner support that a section lies near: within this share of its own span.
    pub fn support_near(&self, at: Length, share: f64) -> Option<[Length; 2]> {
        let supports = self.supports();
        let is_near = |&inner: &usize| {
            let own = self.spans[if at < supports[inner] { inner - 1 } else { inner }];
            !exceeds((at - supports[inner]).abs().mm(), share * own.mm())
        };
        (1..self.spans.len()).find(is_near).map(|inner| [self.spans[inner - 1], self.spans[inner]])
    }

    fn span_at(&self, at: Length, side: Side) -> usize {
        let passed = |support: &&Length| match side {
            Side::Left => exceeds(at.mm(), support.mm()),
            Side::Right => !exceeds(support.mm(), at.mm()),
        };
        self.supports()[1..self.spans.len()].iter().filter(passed).count()
    }

    pub fn moment_line(&self, at: Length) -> InfluenceLine {
        self.line(at, Side::Right, |share, span| {
            let before = Cubic([0.0, 1.0 - share, 0.0, 0.0]);
            let after = Cubic([share * span, -share, 0.0, 0.0]);
            ([1.0 - share, share], [before, after])
        })
    }

    pub fn shear_line(&self, at: Length, side: Side) -> InfluenceLine {
        self.line(at, side, |_, span| {
            let before = Cubic([0.0, -1.0 / span, 0.0, 0.0]);
            let after = Cubic([1.0, -1.0 / span, 0.0, 0.0]);
            ([-1.0 / span, 1.0 / span], [before, after])
        })
    }

    /// `parts` takes the section's place in its span (0–1) and that span's length. It gives the effect of
    /// unit moments at the span's two supports, and the simply supported line before and after the section.
    fn line(
        &self,
        at: Length,
        side: Side,
        parts: impl Fn(f64, f64) -> ([f64; 2], [Cubic; 2]),
    ) -> InfluenceLine {
        let supports = self.supports();
        let own = self.span_at(at, side);
        let own_length = self.spans[own].mm();
        let offset = (at - supports[own]).mm().clamp(0.0, own_length);
        let (weights, [before, after]) = parts(offset / own_length, own_length);
        let multipliers = self.multipliers(own, weights);

        let mut pieces = Vec::new();
        for (index, span) in self.spans.iter().map(|span| span.mm()).enumerate() {
            // The end rotations of a simple span under a unit load at u.
            let scale = -1.0 / (6.0 * span * self.stiffness[index]);
            let left = Cubic([0.0, 2.0 * span * span, -3.0 * span, 1.0]);
            let right = Cubic([0.0, span * span, 0.0, -1.0]);
            let shape = Cubic::default()
                .plus(scale * multipliers[index], left)
                .plus(scale * multipliers[index + 1], right);
            let start = supports[index].mm();
            if index != own {
                pieces.push(Piece { start, shape });
                continue;
            }
            if offset > 0.0 {
                pieces.push(Piece { start, shape: shape.plus(1.0, before) });
            }
            if offset < span {
                pieces.push(Piece { start: start + offset, shape: shape.plus(1.0, after).shifted(offset) });
            }
        }
        InfluenceLine::new(pieces, self.length())
    }

    /// Solves the (symmetric, tridiagonal) three-moment equations with the weights as their right side.
    /// By reciprocity, that one solution serves every position of the load.
    fn multipliers(&self, own: usize, weights: [f64; 2]) -> Vec<f64> {
        let count = self.spans.len();
        let coupling = |span: usize| self.spans[span].mm() / (6.0 * self.stiffness[span]);
        let mut right = vec![0.0; count + 1];
        right[own..own + 2].copy_from_slice(&weights);
        let mut diagonal = vec![0.0; count + 1];
        for support in 1..count {
            diagonal[support] = 2.0 * (coupling(support - 1) + coupling(support));
            if support > 1 {
                let ratio = coupling(support - 1) / diagonal[support - 1];
                diagonal[support] -= ratio * coupling(support - 1);
                right[support] -= ratio * right[support - 1];
            }
        }
        let mut solution = vec![0.0; count + 1];
        for support in (1..count).rev() {
            solution[support] =
                (right[support] - coupling(support) * solution[support + 1]) / diagonal[support];
        }
        solution
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::quantity::Force;
    use crate::base::testing::assert_close;

    fn beam(spans: &[f64], stiffness: &[f64]) -> Beam {
        Beam {
            spans: spans.iter().map(|&span| Length::from_metres(span)).collect(),
            stiffness: stiffness.to_vec(),
        }
    }

    fn ordinate(line: &InfluenceLine, metres: f64) -> f64 {
        line.effect(Force::from_kn(1.0), Length::from_metres(metres))
    }

    #[test]
    fn a_simple_span_has_the_textbook_triangles() {
        let (simple, at) = (beam(&[10.0], &[1.0]), Length::from_metres(2.5));
        assert_close(ordinate(&simple.moment_line(at), 2.5), 2500.0 * 7.5 / 10.0, 1e-12);
        assert_close(ordinate(&simple.shear_line(at, Side::Right), 2.0), -0.2, 1e-12);
        assert_close(ordinate(&simple.shear_line(at, Side::Right), 2.5), 0.75, 1e-12);
    }

    #[test]
    fn two_equal_spans_have_the_textbook_support_values() {
        let (two, support) = (beam(&[20.0, 20.0], &[1.0, 1.0]), Length::from_metres(20.0));
        // A load at midspan: M = −3PL/32, end reaction 13P/32.
        assert_close(ordinate(&two.moment_line(support), 10.0), -3.0 / 32.0 * 20_000.0, 1e-12);
        assert_close(ordinate(&two.shear_line(Length::default(), Side::Right), 10.0), 13.0 / 32.0, 1e-12);
        assert_close(ordinate(&two.shear_line(support, Side::Left), 10.0), -19.0 / 32.0, 1e-12);
        assert_close(ordinate(&two.shear_line(support, Side::Right), 10.0), 3.0 / 32.0, 1e-12);
        assert_close(ordinate(&two.shear_line(two.length(), Side::Right), 30.0), -13.0 / 32.0, 1e-12);
    }

    /// Values from PyCBA: a unit point load, and the section's forces by statics from its reactions.
    #[test]
    fn unequal_spans_and_stiffness_match_pycba() {
        let three = beam(&[28.0, 48.0, 31.0], &[1.0, 2.5, 1.5]);
        let section = Length::from_metres(40.5);
        let (moment, shear) = (three.moment_line(section), three.shear_line(section, Side::Right));
        let expected = [
            (11.0, -1.963781255, 0.07499746211),
            (35.0, 3.381420889, -0.1280342169),
            (60.0, 1.612746949, 0.2991065811),
            (90.0, -0.3563682615, -0.08122679475),
        ];
        for (load_at, moment_value, shear_value) in expected {
            assert_close(ordinate(&moment, load_at) / 1000.0, moment_value, 1e-8);
            assert_close(ordinate(&shear, load_at), shear_value, 1e-8);
        }
    }
}
