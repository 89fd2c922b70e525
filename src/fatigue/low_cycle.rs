//! Low-cycle fatigue of members in plastic bending (Goto, Kameda and Koike, 1976).

use serde::Serialize;

use crate::base::numeric::total;
use crate::base::quantity::Length;
use crate::mechanics::rainflow::{reversals_over, turning_points};

/// A mean with its coefficient of variation.
#[derive(Debug, Clone, Copy, PartialEq, Serialize)]
pub struct Scattered {
    pub mean: f64,
    pub cov: f64,
}

/// N·(X/X_y)^b = c (Eq. 1), with what the random tests added to it.
#[derive(Debug, Clone, Copy, PartialEq, Serialize)]
pub struct Constants {
    /// b.
    pub exponent: f64,
    /// c, with the scatter of N about the line.
    pub constant: Scattered,
    /// ξ, the equivalent amplitude over the rms deflection.
    pub amplitude_factor: Scattered,
    /// The critical damage by the peak-trough criterion.
    pub peak_trough: Scattered,
    /// The critical damage by the plastic-deformation criterion.
    pub plastic: Scattered,
}

impl Constants {
    /// Their tests: rolled SS41 H-100×100×6×8 bars over 1.4 m, to a crack in the web.
    pub const GOTO_H100: Self = Self {
        exponent: 2.502,
        constant: Scattered { mean: 1.184e4, cov: 0.206 },
        amplitude_factor: Scattered { mean: 1.54, cov: 0.061 },
        peak_trough: Scattered { mean: 0.812, cov: 0.238 },
        plastic: Scattered { mean: 0.701, cov: 0.206 },
    };

    fn half_cycle_damage(&self, ductility: f64) -> f64 {
        0.5 * libm::pow(ductility, self.exponent) / self.constant.mean
    }

    /// Eq. 10, on each swing between neighbouring peaks and troughs.
    pub fn peak_trough_damage(&self, deflections: &[Length], yield_deflection: Length) -> f64 {
        let points = relative_turning_points(deflections, yield_deflection);
        total(points.windows(2).map(|pair| self.half_cycle_damage(0.5 * (pair[1] - pair[0]).abs())))
    }

    /// The same without the reversals under `gate`, which would cut a large swing into harmless pieces.
    pub fn gated_peak_trough_damage(
        &self,
        deflections: &[Length],
        yield_deflection: Length,
        gate: Length,
    ) -> f64 {
        let samples: Vec<f64> = deflections.iter().map(|deflection| deflection.mm()).collect();
        let points: Vec<Length> =
            reversals_over(&samples, gate.mm()).into_iter().map(Length::from_mm).collect();
        self.peak_trough_damage(&points, yield_deflection)
    }

    /// Eq. 11, on each plastic excursion of an elastic-perfectly plastic member that starts unstrained.
    pub fn plastic_damage(&self, deflections: &[Length], yield_deflection: Length) -> f64 {
        let mut neutral: f64 = 0.0;
        total(relative_turning_points(deflections, yield_deflection).into_iter().filter_map(|point| {
            let before = neutral;
            neutral = neutral.clamp(point - 1.0, point + 1.0);
            let plastic = (neutral - before).abs();
            (plastic > 1e-12).then(|| self.half_cycle_damage(1.0 + 0.5 * plastic))
        }))
    }

    /// Eq. 4: the cycles to failure under a stationary random deflection of this rms over X_y. The scatter
    /// adds that of ξ to that of the constant-amplitude line, to first order.
    pub fn random_life(&self, rms_ratio: f64) -> Scattered {
        let Self { exponent, constant, amplitude_factor: xi, .. } = *self;
        let mean = constant.mean / libm::pow(xi.mean * rms_ratio, exponent);
        Scattered { mean, cov: libm::hypot(constant.cov, exponent * xi.cov) }
    }
}

fn relative_turning_points(deflections: &[Length], yield_deflection: Length) -> Vec<f64> {
    turning_points(&deflections.iter().map(|&deflection| deflection / yield_deflection).collect::<Vec<_>>())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::quantity::Stress;
    use crate::base::testing::assert_close;
    use crate::fatigue::fit::{Fit, Specimen};

    const GOTO: Constants = Constants::GOTO_H100;

    /// Their Tables 2 and 4: rms level, the two damage rates in 1e-4 per second, and the lives in seconds.
    const TESTS: [(f64, [f64; 2], &[f64]); 4] = [
        (1.42, [2.26, 2.06], &[4476.0, 3403.0, 3777.0]),
        (1.58, [3.62, 3.36], &[1449.0, 1454.0, 1957.0]),
        (2.33, [10.40, 8.25], &[921.0, 918.0, 1040.0]),
        (2.85, [15.25, 12.67], &[481.0]),
    ];

    #[test]
    fn the_amplitude_factor_follows_from_their_tables() {
        assert_close((GOTO.constant.mean / (0.5625 * 7150.0)).powf(0.4), GOTO.amplitude_factor.mean, 1e-3);
        // Eq. 8 with Tables 1 and 3.
        let square = |x: f64| x * x;
        let variance = (square(0.296) - square(0.206) - square(0.231) + square(0.207)) / 6.25
            - square(1.884f64.ln() * 0.141)
            + square(2.857f64.ln() * 0.075);
        assert!((variance.sqrt() - GOTO.amplitude_factor.cov).abs() < 1e-3);
    }

    #[test]
    fn the_critical_damage_follows_from_their_tables() {
        for (criterion, preset) in [GOTO.peak_trough, GOTO.plastic].into_iter().enumerate() {
            let damage: Vec<f64> = TESTS
                .iter()
                .flat_map(|(_, rates, lives)| lives.iter().map(move |t| t * rates[criterion] * 1e-4))
                .collect();
            let mean = damage.iter().sum::<f64>() / 10.0;
            let deviation = (damage.iter().map(|d| (d - mean).powi(2)).sum::<f64>() / 9.0).sqrt();
            assert!((mean - preset.mean).abs() < 1e-3 && (deviation / mean - preset.cov).abs() < 2e-3);
        }
    }

    #[test]
    fn regression_on_their_random_tests() {
        let specimen = |level, cycles| Specimen { range: Stress::from_mpa(level), cycles, run_out: false };
        let specimens =
            TESTS.iter().flat_map(|&(level, _, lives)| lives.iter().map(move |&t| specimen(level, t)));
        let fit = Fit::new(specimens.collect(), None).unwrap();
        assert!((fit.slope - 2.505).abs() < 5e-4 && (10f64.powf(fit.intercept) - 7144.0).abs() < 0.5);
        assert_close(GOTO.random_life(1.884).mean / 0.5625, 7150.0 / 1.884f64.powf(2.509), 0.01);
    }

    #[test]
    fn constant_amplitude_returns_to_equation_1() {
        let swings: Vec<Length> =
            (0..=2000).map(|k| Length::from_mm(if k % 2 == 0 { 30.0 } else { -30.0 })).collect();
        let (yield_deflection, life) = (Length::from_mm(10.0), 1.184e4 / 3f64.powf(2.502));
        assert_close(GOTO.peak_trough_damage(&swings, yield_deflection), 1000.0 / life, 1e-12);
        let first_loading = 0.5 * 2f64.powf(2.502) / 1.184e4;
        assert_close(GOTO.plastic_damage(&swings, yield_deflection), 1000.0 / life + first_loading, 1e-12);
        assert_eq!(GOTO.plastic_damage(&swings, Length::from_mm(30.0)), 0.0);
    }
}
