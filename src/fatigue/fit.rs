//! A design curve from fatigue tests (JSSC 4.3): least squares of log N on log Δσ.

use serde::Serialize;

use super::curve::{DesignCurve, REFERENCE_CYCLES};
use crate::base::numeric::total;
use crate::base::quantity::{Extremes, Quantity, Stress};

#[derive(Debug, Clone, Copy, PartialEq, Serialize)]
pub struct Specimen {
    pub range: Stress,
    pub cycles: f64,
    /// The test was stopped before failure. It is shown but not fitted.
    pub run_out: bool,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum FitFault {
    TooFewFailures,
    OneLevel,
    NotFalling,
}

/// The mean line log N = intercept − slope·log Δσ, with Δσ in MPa.
#[derive(Debug, Clone, PartialEq, Serialize)]
pub struct Fit {
    pub intercept: f64,
    pub slope: f64,
    pub slope_is_fixed: bool,
    /// s, of log N about the line.
    pub standard_deviation: f64,
    pub failures: usize,
    /// The least and greatest range at which a specimen failed.
    pub tested: Extremes,
    pub specimens: Vec<Specimen>,
}

impl Fit {
    pub fn new(specimens: Vec<Specimen>, fixed_slope: Option<f64>) -> Result<Self, FitFault> {
        let failed = || specimens.iter().filter(|specimen| !specimen.run_out);
        let points: Vec<(f64, f64)> = failed()
            .map(|specimen| (libm::log10(specimen.range.mpa()), libm::log10(specimen.cycles)))
            .collect();
        let tested = Extremes::of(failed().map(|specimen| specimen.range));
        let tested = tested.filter(|_| points.len() >= 3).ok_or(FitFault::TooFewFailures)?;
        let count = points.len() as f64;
        let sum = |term: &dyn Fn(f64, f64) -> f64| total(points.iter().map(|&(x, y)| term(x, y)));
        let (mean_x, mean_y) = (sum(&|x, _| x) / count, sum(&|_, y| y) / count);
        let slope = match fixed_slope {
            Some(slope) => slope,
            None if !tested.span().is_positive() => return Err(FitFault::OneLevel),
            None => -sum(&|x, y| (x - mean_x) * (y - mean_y)) / sum(&|x, _| (x - mean_x) * (x - mean_x)),
        };
        if slope < 1.0 {
            return Err(FitFault::NotFalling);
        }
        let intercept = mean_y + slope * mean_x;
        let squares = sum(&|x, y| (y - intercept + slope * x) * (y - intercept + slope * x));
        let freedom = count - if fixed_slope.is_some() { 1.0 } else { 2.0 };
        Ok(Self {
            intercept,
            slope,
            slope_is_fixed: fixed_slope.is_some(),
            standard_deviation: (squares / freedom).sqrt(),
            failures: points.len(),
            tested,
            specimens,
        })
    }

    /// The line this many standard deviations below the mean, without limits.
    pub fn line(&self, deviations: f64) -> DesignCurve {
        let intercept = self.intercept - deviations * self.standard_deviation;
        let strength =
            Stress::from_mpa(libm::exp10((intercept - libm::log10(REFERENCE_CYCLES)) / self.slope));
        DesignCurve { strength, slope: self.slope, fatigue_limit: Stress::zero(), cut_off: Stress::zero() }
    }

    /// The line of 97.7 % survival.
    pub fn design_line(&self) -> DesignCurve {
        self.line(2.0)
    }

    /// The highest fatigue limit that the tests leave room for: no specimen may have failed under it.
    pub fn highest_limit(&self) -> Stress {
        let failed = self.specimens.iter().filter(|specimen| !specimen.run_out);
        let longest_life = failed.map(|specimen| specimen.cycles).fold(0.0, f64::max);
        self.design_line().range_at(longest_life).min(self.tested.least)
    }

    /// The design line with the limits of Eq. c.4.1, both lowered in proportion where specimens failed under them.
    pub fn limited_line(&self) -> DesignCurve {
        let usual = DesignCurve::with_commentary_limits(self.design_line().strength);
        let share = (self.highest_limit() / usual.fatigue_limit).min(1.0);
        DesignCurve { fatigue_limit: usual.fatigue_limit * share, cut_off: usual.cut_off * share, ..usual }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The gauge lives of Heins and Murad's Table 2, with 13.04 and 9.35 ksi in their right places.
    #[test]
    fn heins_and_murads_cover_plates() {
        let levels = [
            (9.35, [1_721_500.0, 1_585_200.0]),
            (13.04, [644_500.0, 518_950.0]),
            (17.40, [295_540.0, 264_600.0]),
            (21.75, [138_700.0, 144_450.0]),
        ];
        let specimen = |ksi, cycles, run_out| Specimen { range: Stress::from_ksi(ksi), cycles, run_out };
        let failures =
            levels.iter().flat_map(|&(ksi, lives)| lives.map(|cycles| specimen(ksi, cycles, false)));
        let fit = Fit::new(failures.chain([specimen(7.0, 4.1e6, true)]).collect(), None).unwrap();
        assert!((fit.intercept - fit.slope * Stress::MPA_PER_KSI.log10() - 8.9947).abs() < 5e-5);
        assert!((fit.slope - 2.8732).abs() < 5e-5 && (fit.standard_deviation - 0.03831).abs() < 5e-6);
        let supported =
            crate::codes::jssc::category::supported_by(&fit, crate::fatigue::curve::Family::Normal);
        assert_eq!(supported.map(|category| category.name()), Some("G"));
        for (ksi, _) in levels {
            let longer =
                10f64.powf(9.158 - 2.98 * f64::log10(ksi)) / fit.line(0.0).life(Stress::from_ksi(ksi));
            assert!((1.045..1.155).contains(&longer), "their Eq. 11 gives 5–15 % more, not {longer}");
        }
    }
}
