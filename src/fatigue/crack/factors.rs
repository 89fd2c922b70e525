//! The correction factors of ΔK = F·Δσ·√(πa) (JSSC A.6).

use std::f64::consts::{FRAC_PI_2, LN_2, LN_10, PI};

use libm::exp;
use serde::Serialize;

use crate::base::numeric::{power, quick_power};
use crate::base::quantity::Length;

/// F = F_g·F_e·F_s·F_t·F_h at one tip.
#[derive(Debug, Clone, Copy, PartialEq, Serialize)]
pub struct Factors {
    /// F_g.
    pub gradient: f64,
    /// F_e.
    pub shape: f64,
    /// F_s.
    pub surface: f64,
    /// F_t.
    pub finite: f64,
    /// F_h.
    pub eccentricity: f64,
}

impl Factors {
    pub const ONE: Self = Self { gradient: 1.0, shape: 1.0, surface: 1.0, finite: 1.0, eccentricity: 1.0 };

    pub fn product(self) -> f64 {
        self.gradient * self.shape * self.surface * self.finite * self.eccentricity
    }

    /// K per MPa of stress, in √m, for a crack of size `a` mm.
    pub fn intensity(self, a: f64) -> f64 {
        self.product() * (PI * a * 1e-3).sqrt()
    }
}

/// Where F_g comes from.
#[derive(Debug, Clone, PartialEq)]
pub enum Gradient {
    Uniform,
    /// The toe of a cruciform joint whose attachment and welds are this long (Eq. A.6).
    WeldToe(Length),
    /// F_g against depth: straight between the points, and level beyond the ends.
    Table(Vec<(Length, f64)>),
}

impl Gradient {
    /// F_g at a depth in a plate, both in mm.
    pub fn at(&self, depth: f64, thickness: f64) -> f64 {
        match self {
            Self::Uniform => 1.0,
            Self::WeldToe(length) => weld_toe(depth / thickness, length.mm() / thickness).max(1.0),
            Self::Table(points) => {
                let passed = points.partition_point(|(at, _)| at.mm() <= depth);
                let (before, after) =
                    (points[passed.saturating_sub(1)], points[passed.min(points.len() - 1)]);
                let run = (after.0 - before.0).mm();
                if run > 0.0 {
                    before.1 + (after.1 - before.1) * (depth - before.0.mm()) / run
                } else {
                    before.1
                }
            }
        }
    }
}

const LOG_OF_A_TWENTIETH: f64 = -(LN_2 + LN_10);

/// Eq. A.6. The print puts (l/t)^0.46 outside the exponent of the second line.
fn weld_toe(a_over_t: f64, l_over_t: f64) -> f64 {
    // Each power is a product of logarithms, of which two serve them all.
    let (log_a, log_l) = (libm::log(a_over_t), libm::log(l_over_t));
    if l_over_t > 2.0 {
        if a_over_t <= 0.073 { 0.615 * exp(-0.31 * log_a) } else { 0.83 * exp(-0.2 * log_a) }
    } else if log_a <= LOG_OF_A_TWENTIETH + 0.55 * log_l {
        0.51 * exp(0.27 * log_l - 0.31 * log_a)
    } else {
        0.83 * exp(-0.15 * exp(0.46 * log_l) * log_a)
    }
}

/// F_e at the ends of the axes a and b of an ellipse, both on √(πa) (Eq. A.7, A.8).
/// Past a/b = 1 the axes change roles.
pub fn ellipse(a: f64, b: f64) -> (f64, f64) {
    let aspect = (a / b).min(b / a);
    let inverse = 1.0 / (1.0 + 1.464 * quick_power(aspect, 1.65)).sqrt();
    (if a <= b { inverse } else { inverse * aspect }, inverse * aspect.sqrt())
}

/// F_t (Eq. A.11).
pub fn finite_size(lambda: f64) -> f64 {
    // Trial steps of the integration may overshoot the pole at λ = 1.
    let lambda = lambda.min(0.999_999);
    let square = lambda * lambda;
    (1.0 - 0.025 * square + 0.06 * square * square) / libm::cos(FRAC_PI_2 * lambda).sqrt()
}

/// F_s of a straight front that runs in from a free surface (Eq. A.10).
pub const FREE_SURFACE: f64 = 1.12;

/// F_t of such a front at λ of the way across. Eq. A.11 holds only where the plate cannot bend. Where it can,
/// the whole factor is Tada's, which is twice as large at λ = 0.5.
pub fn finite_size_from_edge(lambda: f64, is_restrained: bool) -> f64 {
    if is_restrained {
        return finite_size(lambda);
    }
    let lambda = lambda.min(0.999_999);
    let angle = FRAC_PI_2 * lambda;
    let polynomial = 0.752 + 2.02 * lambda + 0.37 * power(1.0 - libm::sin(angle), 3.0);
    (libm::tan(angle) / angle).sqrt() * polynomial / libm::cos(angle) / FREE_SURFACE
}

/// F_t and the near tip's F_h for a crack of half-length `a` that lies `offset` from the middle of `span`.
/// F_t is taken at λ = a/d₁, as Eq. A.12 presumes; with 2a/w it would be up to 30 % unsafe.
pub fn eccentric(a: f64, offset: f64, span: f64) -> (f64, f64) {
    let lambda = (a / (0.5 * span - offset.abs())).min(1.0);
    let angle = 2.0 * lambda * 2.0 * offset.abs() / span;
    (finite_size(lambda), if angle > 0.0 { (libm::sin(angle) / angle).sqrt() } else { 1.0 })
}
