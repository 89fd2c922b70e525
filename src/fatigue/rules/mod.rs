//! Damage rules for histograms. They differ in what ranges at or below the fatigue limit Δσw0 do.
//!
//! Each gives the life to D = 1 without a safety factor. To add one, write its file and list it in [`RULES`].

mod cutoff_miner;
mod falling_threshold;
mod haibach;
mod miner;
mod modified_miner;
mod mori;
mod reppermund;

use super::calendar::Calendar;
use super::curve::DesignCurve;
use crate::base::quantity::Time;
use crate::mechanics::histogram::Histogram;

pub static RULES: [&DamageRule; 6] = [
    &miner::RULE,
    &modified_miner::RULE,
    &cutoff_miner::RULE,
    &haibach::RULE,
    &reppermund::RULE,
    &mori::RULE,
];

#[derive(Debug)]
pub struct DamageRule {
    pub name: &'static str,
    /// The life under each period's yearly cycles, on a corrected curve. `None` is unlimited.
    pub life: fn(&DesignCurve, &Calendar, &[Histogram]) -> Option<Time>,
    /// Whether the rule's evidence covers this curve.
    pub within_basis: fn(&DesignCurve) -> bool,
}

/// The life under a rule whose damage in a year does not depend on the damage so far.
pub fn linear_life(
    calendar: &Calendar,
    yearly: &[Histogram],
    damage: impl Fn(&Histogram) -> f64,
) -> Option<Time> {
    calendar.linear_life(&yearly.iter().map(damage).collect::<Vec<_>>(), 1.0)
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::base::quantity::Stress;
    use crate::base::testing::{assert_close, histogram, seeded};
    use crate::fatigue::calendar::Period;
    use crate::fatigue::miner::tests::{categories, spectra};

    fn lives(curve: &DesignCurve, calendar: &Calendar, yearly: &[Histogram]) -> [f64; 6] {
        RULES.map(|rule| (rule.life)(curve, calendar, yearly).map_or(f64::INFINITY, Time::years))
    }

    #[test]
    fn reppermund_reproduces_haibachs_table() {
        let limit = Stress::from_mpa(100.0);
        let curve = DesignCurve {
            strength: limit * 0.5f64.powf(0.25),
            slope: 4.0,
            fatigue_limit: limit,
            cut_off: limit,
        };
        let shares = [1.0, 0.95, 0.85, 0.725, 0.575, 0.425, 0.275, 0.125];
        let counts = [2.0, 16.0, 280.0, 2720.0, 20_000.0, 92_000.0, 280_000.0, 605_000.0];
        let table =
            [(110.0, 14_414.85), (125.0, 2089.658), (150.0, 556.181), (200.0, 219.482), (400.0, 129.536)];
        for (peak, expected) in table {
            let block = histogram(&std::array::from_fn::<_, 8, _>(|k| (peak * shares[k], counts[k])));
            let blocks = (reppermund::RULE.life)(&curve, &Calendar::steady(), std::slice::from_ref(&block));
            let cycles = blocks.unwrap().years() * block.cycles();
            assert_close(cycles / curve.life(Stress::from_mpa(peak)), expected, 5e-6);
        }
    }

    proptest! {
        #![proptest_config(seeded(128))]

        #[test]
        fn all_agree_above_the_limit(levels in spectra(), category in categories()) {
            let curve = category.curve();
            let raised: Vec<_> = levels.iter().map(|&(range, n)| (range + curve.fatigue_limit.mpa(), n)).collect();
            let lives = lives(&curve, &Calendar::steady(), &[histogram(&raised)]);
            lives.iter().for_each(|&life| assert_close(life, lives[0], 1e-12));
        }

        #[test]
        fn miner_and_modified_miner_bound_the_rest(levels in spectra(), category in categories()) {
            let lives = lives(&category.curve(), &Calendar::steady(), &[histogram(&levels)]);
            let [longest, shortest, ..] = lives;
            prop_assert!(lives.iter().all(|&life| life <= longest * (1.0 + 1e-12) && life >= shortest * (1.0 - 1e-12)));
        }

        #[test]
        fn splitting_a_period_changes_nothing(levels in spectra(), category in categories(), split in 0.1..200.0) {
            let (curve, yearly) = (category.curve(), histogram(&levels));
            let two = Calendar(vec![Period { duration: Time::from_years(split), ..Period::STEADY }, Period::STEADY]);
            let whole = lives(&curve, &Calendar::steady(), std::slice::from_ref(&yearly));
            for (parted, whole) in lives(&curve, &two, &[yearly.clone(), yearly]).into_iter().zip(whole) {
                prop_assert!(parted == whole || (parted / whole - 1.0).abs() < 1e-9);
            }
        }
    }
}
