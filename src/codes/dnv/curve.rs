//! The S-N curves in the three environments (Tables 2-1, 2-2 and 2-4), and curve T for tubular joints.

use serde::Serialize;

use crate::base::numeric::{power, root};
use crate::base::quantity::{Length, Stress};
use crate::fatigue::curve::{Segment, SnCurve};

pub const SECOND_SLOPE: f64 = 5.0;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Environment {
    Air,
    Cathodic,
    FreeCorrosion,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Curve {
    pub name: &'static str,
    /// log a₁ in air and with cathodic protection, log a₂ of both, and log a in free corrosion.
    intercepts: [f64; 4],
    /// k, and k in free corrosion.
    exponents: [f64; 2],
}

const fn curve(name: &'static str, intercepts: [f64; 4], exponents: [f64; 2]) -> Curve {
    Curve { name, intercepts, exponents }
}

pub const CURVES: [Curve; 15] = [
    curve("B1", [15.117, 14.917, 17.146, 12.436], [0.00, 0.00]),
    curve("B2", [14.885, 14.685, 16.856, 12.262], [0.00, 0.00]),
    curve("C", [12.592, 12.192, 16.320, 12.115], [0.05, 0.15]),
    curve("C1", [12.449, 12.049, 16.081, 11.972], [0.10, 0.15]),
    curve("C2", [12.301, 11.901, 15.835, 11.824], [0.15, 0.15]),
    curve("D", [12.164, 11.764, 15.606, 11.687], [0.20, 0.20]),
    curve("E", [12.010, 11.610, 15.350, 11.533], [0.20, 0.20]),
    curve("F", [11.855, 11.455, 15.091, 11.378], [0.25, 0.25]),
    curve("F1", [11.699, 11.299, 14.832, 11.222], [0.25, 0.25]),
    curve("F3", [11.546, 11.146, 14.576, 11.068], [0.25, 0.25]),
    curve("G", [11.398, 10.998, 14.330, 10.921], [0.25, 0.25]),
    curve("W1", [11.261, 10.861, 14.101, 10.784], [0.25, 0.25]),
    curve("W2", [11.107, 10.707, 13.845, 10.630], [0.25, 0.25]),
    curve("W3", [10.970, 10.570, 13.617, 10.493], [0.25, 0.25]),
    curve("T", [12.48, 12.18, 16.13, 12.03], [0.25, 0.25]),
];
pub const TUBULAR: Curve = CURVES[14];

/// One curve in one environment: log N = log a − m·log Δσ, in MPa.
#[derive(Debug, Clone, Copy)]
pub struct Line {
    pub intercept: f64,
    pub slope: f64,
    /// The cycles at the knee, and log a₂ beyond it.
    pub knee: Option<(f64, f64)>,
    pub thickness_exponent: f64,
    pub reference_thickness: Length,
}

impl Curve {
    pub fn line(self, environment: Environment) -> Line {
        let ([in_air, cathodic, beyond_knee, corroding], [protected_k, corroding_k]) =
            (self.intercepts, self.exponents);
        let protected_slope = if self.name.starts_with('B') { 4.0 } else { 3.0 };
        let cathodic_knee = if self == TUBULAR { 1.8e6 } else { 1e6 };
        let (intercept, slope, knee, thickness_exponent) = match environment {
            Environment::Air => (in_air, protected_slope, Some((1e7, beyond_knee)), protected_k),
            Environment::Cathodic => {
                (cathodic, protected_slope, Some((cathodic_knee, beyond_knee)), protected_k)
            }
            Environment::FreeCorrosion => (corroding, 3.0, None, corroding_k),
        };
        let reference_thickness = Length::from_mm(if self == TUBULAR { 16.0 } else { 25.0 });
        Line { intercept, slope, knee, thickness_exponent, reference_thickness }
    }
}

impl Line {
    /// Both slopes keep their tabulated constants, which meet at the knee only to their printed digits.
    pub fn curve(self) -> SnCurve {
        let constant = libm::exp10(self.intercept);
        let mut curve = SnCurve::new(Stress::from_mpa(1.0), constant, self.slope, &[]);
        curve.segments.extend(self.knee.map(|(knee, second_intercept)| {
            let range = root(constant / knee, self.slope);
            Segment {
                range: Stress::from_mpa(range),
                cycles: libm::exp10(second_intercept) / power(range, SECOND_SLOPE),
                slope: SECOND_SLOPE,
            }
        }));
        curve
    }

    /// (t/t_ref)^k, on every range (Eq. 2.4.3).
    pub fn thickness_factor(self, thickness: Option<Length>) -> f64 {
        thickness.map_or(1.0, |thickness| {
            libm::pow((thickness / self.reference_thickness).max(1.0), self.thickness_exponent)
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::testing::assert_close;

    /// A mistyped constant would open a gap.
    #[test]
    fn the_two_slopes_of_each_curve_meet() {
        for (curve, environment) in
            CURVES.iter().flat_map(|curve| [(curve, Environment::Air), (curve, Environment::Cathodic)])
        {
            let line = curve.line(environment);
            assert_close(line.curve().segments[1].cycles, line.knee.unwrap().0, 8e-3);
        }
    }
}
