//! Mori's rule: the threshold falls as Δσw0·(1 − D^c) (his Eq. 7 and 8).

use super::{DamageRule, falling_threshold};
use crate::base::quantity::Stress;

pub static RULE: DamageRule = DamageRule {
    name: "mori",
    life: |curve, calendar, yearly| {
        let inverse = 1.0 / exponent(curve.strength);
        falling_threshold::life(curve, calendar, yearly, |share| libm::exp(inverse * libm::log(1.0 - share)))
    },
    within_basis: |curve| curve.slope == 3.0 && (48.0..=178.0).contains(&curve.strength.mpa()),
};

/// c, from the corrected strength at 2e6 cycles.
fn exponent(strength: Stress) -> f64 {
    0.028 * libm::pow(strength.mpa(), 0.83)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_exponent_matches_moris_tables_2_and_3() {
        let table_2 = [(96.6, 1.24), (90.3, 1.17), (84.7, 1.11), (81.4, 1.08)];
        let table_3 = [(178.0, 2.06), (116.9, 1.45), (86.0, 1.12), (76.3, 1.02), (47.6, 0.68)];
        for (strength, published) in table_2.into_iter().chain(table_3) {
            assert!((exponent(Stress::from_mpa(strength)) - published).abs() <= 0.015, "{strength}");
        }
    }
}
