//! The check run backwards: how much more a joint could take, and the least it needs.

use super::category::{Category, Family};
use super::check::{Loading, Outcome, Simplified, check};
use super::corrections::MeanStress;
use super::curve::DesignCurve;
use crate::base::numeric::{bisect, power, root};
use crate::base::quantity::{Extremes, Quantity, Stress};

/// The factor on all frequencies at which the check is just met. `None` is unlimited.
pub fn traffic_factor(outcome: &Outcome) -> Option<f64> {
    (outcome.simplified != Simplified::Pass && outcome.damage > 0.0)
        .then(|| outcome.damage_limit / outcome.damage)
}

/// The weakest category of a family that passes, under the correction C_R·C_t.
pub fn lowest_category(
    loading: &Loading,
    family: Family,
    correction: f64,
    safety_factor: f64,
) -> Option<Category> {
    let passes = |category: &Category| {
        let outcome = check(loading, &category.curve().corrected(correction), safety_factor);
        if loading.only_maximum { outcome.simplified == Simplified::Pass } else { outcome.passes() }
    };
    family.categories().rfind(passes)
}

/// The largest factor on all stress ranges that passes on a fixed curve. Small ranges join in as they
/// cross the cut-off, so the answer may lie on such a step. Infinite if nothing damages.
pub fn range_factor(loading: &Loading, curve: &DesignCurve, safety_factor: f64) -> f64 {
    let capacity = curve.constant() / power(safety_factor, curve.slope);
    let mut moment = loading.over_design_life(|part| part.representative).moment(curve.slope);
    let mut last_step = 0.0;
    for level in loading.over_design_life(|part| !part.representative).levels() {
        let step = curve.cut_off / level.range;
        if moment * power(step, curve.slope) >= capacity {
            break;
        }
        moment += level.count * power(level.range.mpa(), curve.slope);
        last_step = step;
    }
    let by_damage = root(capacity / moment, curve.slope).max(last_step);
    if loading.simplified_applies && loading.max_range.is_positive() {
        let by_limit = curve.fatigue_limit / (loading.max_range * safety_factor);
        if loading.only_maximum { by_limit } else { by_limit.max(by_damage) }
    } else {
        by_damage
    }
}

/// The factor on live load at which a joint just passes, where C_R moves with that factor.
///
/// `uncorrected` is the answer for C_R = 1. A factor k passes when k/C_R(k) is no more than that, and
/// k/C_R(k) rises with k under both Eq. 4.3 and Eq. 4.4.
pub fn load_factor(uncorrected: f64, family: Family, dead: Stress, live: Extremes) -> f64 {
    if !uncorrected.is_finite() {
        return uncorrected;
    }
    bisect(0.0, 1.3 * uncorrected * (1.0 + 1e-12), 50, |factor| {
        let correction = MeanStress::Total(live.scaled(factor).shifted(dead)).correction(family);
        correction.is_ok_and(|(c_r, _)| factor <= uncorrected * c_r)
    })
}

/// The factor on live load at which dead plus live stress reaches `limit` in tension or compression.
pub fn yield_factor(limit: Stress, dead: Stress, live: Extremes) -> f64 {
    let room = [(limit - dead, live.greatest), (limit + dead, -live.least)];
    let factors = room.into_iter().filter(|(_, live)| live.is_positive()).map(|(room, live)| room / live);
    if dead.abs() > limit { 0.0 } else { factors.fold(f64::INFINITY, f64::min) }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::base::testing::seeded;
    use crate::fatigue::check::tests::{categories, spectra, steady};

    proptest! {
        #![proptest_config(seeded(256))]

        #[test]
        fn the_load_factor_lies_between_pass_and_fail(
            levels in spectra(),
            category in categories(),
            dead in -200.0..600.0,
            valley in 0.0..1.0,
        ) {
            let (curve, family, dead) = (category.curve(), category.family(), Stress::from_mpa(dead));
            let loading = steady(&levels);
            let live = Extremes { least: -loading.max_range * valley, greatest: loading.max_range * (1.0 - valley) };
            let passes = |factor: f64| {
                let scaled: Vec<_> = levels.iter().map(|&(range, count)| (range * factor, count)).collect();
                let correction = MeanStress::Total(live.scaled(factor).shifted(dead)).correction(family);
                correction.is_ok_and(|(c_r, _)| check(&steady(&scaled), &curve.corrected(c_r), 1.1).passes())
            };
            let factor = load_factor(range_factor(&loading, &curve, 1.1), family, dead, live);
            prop_assert!(factor < 1e-6 || passes(factor * 0.999_999));
            prop_assert!(!passes(factor * 1.000_001 + 1e-6));
        }
    }
}
