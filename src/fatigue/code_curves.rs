//! The S-N curves of EN 1993-1-9, the IIW and AASHTO, for comparison only.
//! The figures were not read in the standards themselves.

use super::curve::{REFERENCE_CYCLES, SnCurve};
use crate::base::quantity::Stress;

const EN_NORMAL: [u16; 14] = [160, 140, 125, 112, 100, 90, 80, 71, 63, 56, 50, 45, 40, 36];
const EN_SHEAR: [u16; 2] = [100, 80];

/// Name, A in 1e8 ksi³, threshold in ksi.
const AASHTO: [(&str, f64, f64); 8] = [
    ("a", 250.0, 24.0),
    ("b", 120.0, 16.0),
    ("b_prime", 61.0, 12.0),
    ("c", 44.0, 10.0),
    ("c_prime", 44.0, 12.0),
    ("d", 22.0, 7.0),
    ("e", 11.0, 4.5),
    ("e_prime", 3.9, 2.6),
];

/// Every curve with its name, such as `en1993_71`, `en1993_shear_80`, `iiw_90` or `aashto_c_prime`.
pub fn all() -> Vec<(String, SnCurve)> {
    let line = |class: u16, slope, bends: &[(f64, f64)]| {
        SnCurve::new(Stress::from_mpa(f64::from(class)), REFERENCE_CYCLES, slope, bends)
    };
    let limited = |curve: SnCurve, limit_at: f64| SnCurve {
        fatigue_limit: curve.range_at(limit_at),
        cut_off: curve.range_at(1e8),
        ..curve
    };
    let normal =
        EN_NORMAL.map(|class| (format!("en1993_{class}"), limited(line(class, 3.0, &[(5e6, 5.0)]), 5e6)));
    let shear = EN_SHEAR.map(|class| (format!("en1993_shear_{class}"), limited(line(class, 5.0, &[]), 1e8)));
    let iiw = EN_NORMAL.map(|class| (format!("iiw_{class}"), line(class, 3.0, &[(1e7, 5.0)])));
    let aashto = AASHTO.map(|(name, constant, threshold)| {
        let line = SnCurve::new(Stress::from_ksi(1.0), constant * 1e8, 3.0, &[]);
        (format!("aashto_{name}"), SnCurve { fatigue_limit: Stress::from_ksi(threshold), ..line })
    });
    normal.into_iter().chain(shear).chain(iiw).chain(aashto).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::testing::assert_close;

    #[test]
    fn knees_and_limits_are_the_known_shares_of_the_class() {
        let curve = |wanted: &str| all().into_iter().find(|(name, _)| name == wanted).unwrap().1;
        assert_close(curve("en1993_100").fatigue_limit.mpa(), 73.68, 1e-4);
        assert_close(curve("en1993_100").cut_off.mpa(), 40.47, 1e-4);
        assert_close(curve("en1993_shear_100").cut_off.mpa(), 45.73, 1e-4);
        assert_close(curve("iiw_100").life(Stress::from_mpa(58.48 / 2.0)), 32e7, 1e-4);
        assert_close(curve("aashto_e").life(Stress::from_ksi(10.0)), 1.1e6, 1e-12);
    }
}
