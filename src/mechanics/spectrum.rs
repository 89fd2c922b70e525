//! Long-term distributions of stress range, as histograms of one cycle in all and a largest range of 1 MPa.

use std::collections::VecDeque;
use std::sync::{Arc, LazyLock, Mutex, OnceLock, PoisonError};

use serde::Serialize;

use super::histogram::{Cycle, Histogram, Recipe};
use crate::base::quantity::Stress;

/// Enough classes that damage is within 0.1 % of the integral, even with a cut-off far out in the tail.
const CLASSES: usize = 20_000;
/// So many classes are kept of the forms that were last made, which is 64 MB.
const KEPT_CLASSES: usize = 4_000_000;

/// A Weibull spectrum has this many times the classes, at the steepest shape that may be declared.
const MOST_REFINED: usize = 7;

/// The form of a spectrum, apart from its size.
#[derive(Debug, Clone, Copy, PartialEq, Serialize)]
#[serde(tag = "form", rename_all = "snake_case")]
pub enum Distribution {
    /// Mori Eq. 3: the share of cycles above x·Δσmax is exp(−x^h·ln N₀). The last 1/N₀ sits at Δσmax.
    Weibull { shape: f64, cycles: f64 },
    /// Yamada: density ∝ x·exp(−x²/2) on 0–3, range = S_rm + (x−1)·S_rd; `dispersion` is S_rd/S_rm.
    Rayleigh { dispersion: f64 },
}

impl Recipe for Distribution {
    /// Joints with the same form share its classes.
    fn levels(&self) -> Arc<Vec<Cycle>> {
        static RECENT: Mutex<VecDeque<(Distribution, Arc<Vec<Cycle>>)>> = Mutex::new(VecDeque::new());
        let recent = || RECENT.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some((_, known)) = recent().iter().find(|(form, _)| form == self) {
            return Arc::clone(known);
        }
        let (levels, mut recent) = (Arc::new(self.in_classes()), recent());
        recent.push_front((*self, Arc::clone(&levels)));
        while recent.iter().map(|(_, own)| own.len()).sum::<usize>() > KEPT_CLASSES {
            recent.pop_back();
        }
        levels
    }
}

impl Distribution {
    pub fn histogram(self) -> Histogram {
        Histogram::from_recipe(self)
    }

    fn in_classes(self) -> Vec<Cycle> {
        match self {
            Self::Weibull { shape, cycles } => {
                let (logarithms, log_cycles) = (logarithms((shape / 1.5).ceil() as usize), libm::log(cycles));
                // In two passes, whose exponentials do not wait for each other.
                let powers: Vec<f64> = logarithms.iter().map(|log_x| libm::exp(shape * log_x)).collect();
                discretised(powers.into_iter().map(|power| libm::exp(-power * log_cycles)).collect(), |x| x)
            }
            Self::Rayleigh { dispersion } => {
                static SHARES: LazyLock<Vec<f64>> = LazyLock::new(|| {
                    let tail = libm::exp(-4.5);
                    lower_edges(CLASSES).map(|x| (libm::exp(-4.5 * x * x) - tail) / (1.0 - tail)).collect()
                });
                let range = |x: f64| (1.0 + (3.0 * x - 1.0) * dispersion) / rayleigh_peak(dispersion);
                discretised(SHARES.clone(), range)
            }
        }
    }
}

fn lower_edges(classes: usize) -> impl Iterator<Item = f64> {
    (0..classes).map(move |class| class as f64 / classes as f64)
}

/// ln x at the lower edge of each class, where there are so many times the usual number.
fn logarithms(refinement: usize) -> &'static [f64] {
    static KNOWN: [OnceLock<Vec<f64>>; MOST_REFINED] = [const { OnceLock::new() }; MOST_REFINED];
    let refinement = refinement.clamp(1, MOST_REFINED);
    KNOWN[refinement - 1].get_or_init(|| lower_edges(CLASSES * refinement).map(libm::log).collect())
}

/// The largest range of a truncated Rayleigh spectrum over its modal range.
pub fn rayleigh_peak(dispersion: f64) -> f64 {
    1.0 + 2.0 * dispersion
}

/// Equal classes of x from 1 down to 0, from the share of cycles above each lower edge. A class sits at its
/// middle, but the top one at the top, so that the largest range is exact.
fn discretised(shares_above: Vec<f64>, range: impl Fn(f64) -> f64) -> Vec<Cycle> {
    let (classes, mut counted) = (shares_above.len(), 0.0);
    let mut levels = Vec::with_capacity(classes);
    for (class, above) in shares_above.into_iter().enumerate().rev() {
        let lower = class as f64 / classes as f64;
        let middle = if class + 1 == classes { 1.0 } else { lower + 0.5 / classes as f64 };
        if above > counted {
            levels.push(Cycle { range: Stress::from_mpa(range(middle)), count: above - counted });
        }
        counted = above;
    }
    levels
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
