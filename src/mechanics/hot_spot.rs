//! Hot-spot stress (JSSC chapter 7): surface extrapolation and the tubular-joint formulas of Table C.7.1.

use libm::{exp, pow, sin};
use serde::Serialize;

use crate::base::numeric::exceeds;
use crate::base::quantity::Length;

/// Where the surface stress is read, from the toe outwards. The weights are those of the IIW.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Extrapolation {
    /// At 0.4 t and 1.0 t.
    Linear,
    /// At 0.4 t, 0.9 t and 1.4 t.
    Quadratic,
    /// At 0.5 t and 1.5 t.
    Coarse,
    /// At 4, 8 and 12 mm, for a toe on a plate's edge.
    Edge,
}

impl Extrapolation {
    pub fn weights(self) -> &'static [f64] {
        match self {
            Self::Linear => &[1.67, -0.67],
            Self::Quadratic => &[2.52, -2.24, 0.72],
            Self::Coarse => &[1.5, -0.5],
            Self::Edge => &[3.0, -3.0, 1.0],
        }
    }

    pub fn at_toe(self, readings: impl IntoIterator<Item = f64>) -> f64 {
        self.weights().iter().zip(readings).map(|(weight, reading)| weight * reading).sum()
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
pub enum TubularForm {
    /// T and Y joints share their formulas.
    TY,
    X,
    K1,
    K2,
    K3,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum TubularSide {
    Chord,
    Brace,
}

/// A joint of circular tubes under axial force in the brace.
#[derive(Debug, Clone, Copy, PartialEq, Serialize)]
pub struct Tubular {
    pub form: TubularForm,
    pub side: TubularSide,
    pub chord_diameter: Length,
    pub chord_thickness: Length,
    pub brace_diameter: Length,
    pub brace_thickness: Length,
    /// L, for T and Y joints.
    pub chord_length: Length,
    /// The gap g of a K-1 joint, or g₁ + g₂ of the others.
    pub gap: Length,
    /// θ, in degrees.
    pub angle: f64,
    /// Whether to take the table's reduction of a K joint's brace factor.
    pub reduced: bool,
}

/// A stress concentration factor with the parameters it came from.
#[derive(Debug, Clone, Copy, PartialEq, Serialize)]
pub struct TubularFactor {
    pub beta: f64,
    pub gamma: f64,
    pub tau: f64,
    pub alpha: f64,
    pub p: f64,
    /// The formula's own value.
    pub formula: f64,
    /// Q_R, where the reduction is taken.
    pub reduction: Option<f64>,
    pub factor: f64,
}

impl Tubular {
    pub fn factor(&self) -> TubularFactor {
        use {TubularForm::*, TubularSide::*};
        let beta = self.brace_diameter / self.chord_diameter;
        let gamma = 0.5 * (self.chord_diameter / self.chord_thickness);
        let tau = self.brace_thickness / self.chord_thickness;
        let alpha = self.chord_length / self.chord_diameter;
        let p = self.gap / self.chord_diameter;
        let sine = sin(self.angle.to_radians());
        let powers = |g: f64, b: f64, t: f64| pow(gamma, g) * pow(beta, b) * pow(tau, t);
        let off = |centre: f64| (beta - centre) * (beta - centre);
        let cross = || {
            let sine_term = pow(sine, beta * beta * (15.0 - 14.4 * beta));
            1.35 * gamma * tau * beta * (2.42 - 2.28 * pow(beta, 2.2)) * sine_term
        };
        let formula = match (self.form, self.side) {
            (TY, Chord) => {
                (1.5 - 3.88 * off(0.47)) * powers(0.87, 0.0, 1.37) * pow(alpha, 0.06) * pow(sine, 1.694)
            }
            (TY, Brace) => {
                (1.09 - 1.93 * off(0.5)) * powers(0.76, 0.0, 0.57) * pow(alpha, 0.12) * pow(sine, 1.94)
            }
            (X, Chord) => cross(),
            (X, Brace) => 0.794 + 0.63 * cross(),
            // −0.59 may be a misprint for −0.059. It is kept, as it is the safe side.
            (K1, Chord) => 1.51 * powers(0.67, -0.59, 1.1) * pow(p, 0.067) * pow(sine, 1.52),
            (K1, Brace) => 0.92 * powers(0.16, -0.44, 0.56) * pow(p, 0.058) * exp(1.45 * sine),
            (K2 | K3, Chord) => 1.83 * powers(0.54, 0.12, 1.07) * sine,
            (K2, Brace) => {
                // The table prints 1.38; with 13.8 the two branches meet at 45°.
                let by_angle =
                    if exceeds(self.angle, 45.0) { 13.8 * pow(sine, 2.9) } else { 6.06 * sine.sqrt() };
                by_angle * powers(0.1, -0.36, 0.68) * pow(p, 0.13)
            }
            (K3, Brace) => 4.89 * powers(0.12, -0.4, 0.68) * pow(p, 0.16) * pow(sine, 2.27),
        };
        let reduction = self.reduced.then(|| {
            let (chord, brace) = (self.chord_thickness.mm(), self.brace_thickness.mm());
            exp(-(0.5 * chord + brace) / (0.5 * self.brace_diameter.mm() * brace).sqrt()).max(0.7)
        });
        let factor = reduction.map_or(formula, |q| (1.0 + q * (formula - 1.0)).max(2.5));
        TubularFactor { beta, gamma, tau, alpha, p, formula, reduction, factor }
    }

    /// Each parameter outside the formulas' usual range: its symbol, value and limits.
    pub fn outside_range(&self) -> Vec<(&'static str, f64, f64, f64)> {
        let TubularFactor { beta, gamma, tau, .. } = self.factor();
        let least_angle = if self.form == TubularForm::K1 { 30.0 } else { 0.0 };
        let ranges = [
            ("β", beta, 0.3, 0.8),
            ("γ", gamma, 8.3, 33.3),
            ("τ", tau, 0.2, 0.8),
            ("θ", self.angle, least_angle, 90.0),
        ];
        ranges
            .into_iter()
            .filter(|&(_, value, low, high)| exceeds(low, value) || exceeds(value, high))
            .collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::testing::assert_close;

    /// β = 0.5, γ = 16, τ = 0.64, α = 10, p = 0.1.
    fn node(form: TubularForm, side: TubularSide, angle: f64) -> Tubular {
        let mm = Length::from_mm;
        Tubular {
            form,
            side,
            chord_diameter: mm(800.0),
            chord_thickness: mm(25.0),
            brace_diameter: mm(400.0),
            brace_thickness: mm(16.0),
            chord_length: mm(8000.0),
            gap: mm(80.0),
            angle,
            reduced: false,
        }
    }

    /// The expected values are the table's formulas evaluated in Python.
    #[test]
    fn every_formula_of_the_table() {
        use TubularForm::*;
        let expected = [
            (TY, 8.152802, 6.932497),
            (X, 10.044892, 7.122282),
            (K1, 6.140300, 4.652866),
            (K2, 4.042923, 8.427584),
            (K3, 4.042923, 3.315982),
        ];
        for (form, chord, brace) in expected {
            assert_close(node(form, TubularSide::Chord, 60.0).factor().factor, chord, 1e-6);
            assert_close(node(form, TubularSide::Brace, 60.0).factor().factor, brace, 1e-6);
        }
    }

    #[test]
    fn the_k2_branches_meet_at_45_degrees() {
        let at = |angle| node(TubularForm::K2, TubularSide::Brace, angle).factor().factor;
        let shared = 16f64.powf(0.1) * 0.5f64.powf(-0.36) * 0.64f64.powf(0.68) * 0.1f64.powf(0.13);
        assert_eq!([45.0, 45.0001].map(|angle| format!("{:.2}", at(angle) / shared)), ["5.10", "5.05"]);
    }

    #[test]
    fn the_reduction_has_both_floors() {
        let reduced =
            |form, angle| Tubular { reduced: true, ..node(form, TubularSide::Brace, angle) }.factor();
        assert_eq!(reduced(TubularForm::K2, 60.0).reduction, Some(0.7));
        assert_eq!(reduced(TubularForm::K3, 30.0).factor, 2.5);
    }

    #[test]
    fn extrapolation_recovers_a_straight_distribution() {
        let stress = |x: f64| 100.0 - 20.0 * x;
        assert_close(Extrapolation::Linear.at_toe([0.4, 1.0].map(stress)), 100.0, 1e-3);
        assert_close(Extrapolation::Quadratic.at_toe([0.4, 0.9, 1.4].map(stress)), 100.0, 1e-12);
        assert_close(Extrapolation::Coarse.at_toe([0.5, 1.5].map(stress)), 100.0, 1e-12);
        assert_close(Extrapolation::Edge.at_toe([4.0, 8.0, 12.0].map(stress)), 100.0, 1e-12);
    }
}
