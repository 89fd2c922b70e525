//! Long-term distributions of stress range, as histograms of one cycle in all and a largest range of 1 MPa.

use std::collections::VecDeque;
use std::sync::{Mutex, PoisonError};

use serde::Serialize;

use super::histogram::{Cycle, Histogram};
use crate::base::quantity::Stress;

/// Enough classes that damage is within 0.1 % of the integral, even with a cut-off far out in the tail.
const CLASSES: usize = 20_000;
const SHARED_FORMS: usize = 64;

/// The form of a spectrum, apart from its size.
#[derive(Debug, Clone, Copy, PartialEq, Serialize)]
#[serde(tag = "form", rename_all = "snake_case")]
pub enum Distribution {
    /// Mori Eq. 3: the share of cycles above x·Δσmax is exp(−x^h·ln N₀). The last 1/N₀ sits at Δσmax.
    Weibull { shape: f64, cycles: f64 },
    /// Yamada: density ∝ x·exp(−x²/2) on 0–3, range = S_rm + (x−1)·S_rd; `dispersion` is S_rd/S_rm.
    Rayleigh { dispersion: f64 },
}

impl Distribution {
    /// Joints with the same form share its classes.
    pub fn histogram(self) -> Histogram {
        static RECENT: Mutex<VecDeque<(Distribution, Histogram)>> = Mutex::new(VecDeque::new());
        let recent = || RECENT.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some((_, known)) = recent().iter().find(|(form, _)| *form == self) {
            return known.clone();
        }
        let (histogram, mut recent) = (self.in_classes(), recent());
        recent.truncate(SHARED_FORMS - 1);
        recent.push_front((self, histogram.clone()));
        histogram
    }

    fn in_classes(self) -> Histogram {
        match self {
            Self::Weibull { shape, cycles } => {
                let classes = CLASSES * (shape / 1.5).ceil() as usize;
                let log_cycles = libm::log(cycles);
                discretised(classes, |x| libm::exp(-libm::pow(x, shape) * log_cycles), |x| x)
            }
            Self::Rayleigh { dispersion } => {
                let tail = libm::exp(-4.5);
                let share_above = |x: f64| (libm::exp(-4.5 * x * x) - tail) / (1.0 - tail);
                let range = |x: f64| (1.0 + (3.0 * x - 1.0) * dispersion) / rayleigh_peak(dispersion);
                discretised(CLASSES, share_above, range)
            }
        }
    }
}

/// The largest range of a truncated Rayleigh spectrum over its modal range.
pub fn rayleigh_peak(dispersion: f64) -> f64 {
    1.0 + 2.0 * dispersion
}

/// Equal classes of x from 1 down to 0, each at its middle. The top class sits at the top, so that the
/// largest range is exact.
fn discretised(classes: usize, share_above: impl Fn(f64) -> f64, range: impl Fn(f64) -> f64) -> Histogram {
    let mut counted = 0.0;
    let levels = (0..classes).rev().map(|class| {
        let lower = class as f64 / classes as f64;
        let middle = if class + 1 == classes { 1.0 } else { lower + 0.5 / classes as f64 };
        let above = share_above(lower);
        let count = above - std::mem::replace(&mut counted, above);
        Cycle { range: Stress::from_mpa(range(middle)), count }
    });
    Histogram::new(levels)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::testing::assert_close;

    /// The lower incomplete gamma function, by its power series.
    fn lower_gamma(a: f64, x: f64) -> f64 {
        let (mut term, mut sum) = (1.0 / a, 1.0 / a);
        for k in 1..400 {
            term *= x / (a + f64::from(k));
            sum += term;
        }
        sum * x.powf(a) * (-x).exp()
    }

    #[test]
    fn weibull_damage_matches_the_incomplete_gamma_form() {
        for shape in [0.5, 0.7, 1.0, 1.5, 2.0, 4.0] {
            for cycles in [1e4, 1e6, 1e8] {
                let levels = Distribution::Weibull { shape, cycles }.histogram();
                assert_close(levels.cycles(), 1.0, 1e-12);
                for (m, cut_off) in
                    [(3.0, 0.0), (5.0, 0.0), (3.0, 0.123_456), (3.0, 0.654_321), (5.0, 0.876_543)]
                {
                    let (log, a) = (cycles.ln(), 1.0 + m / shape);
                    let body = lower_gamma(a, log) - lower_gamma(a, f64::powf(cut_off, shape) * log);
                    let expected = body / log.powf(m / shape) + 1.0 / cycles;
                    assert_close(levels.above(Stress::from_mpa(cut_off)).moment(m), expected, 1e-3);
                }
            }
        }
    }

    #[test]
    fn rayleigh_root_mean_cube_matches_the_integral() {
        for (dispersion, expected) in [(0.25, 1.0803), (0.5, 1.1986), (1.0, 1.5018)] {
            let cube = Distribution::Rayleigh { dispersion }.histogram().moment(3.0).cbrt();
            assert_close(cube * rayleigh_peak(dispersion), expected, 5e-5);
        }
    }
}
