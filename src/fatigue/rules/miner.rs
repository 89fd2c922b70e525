//! Miner's rule: ranges at or below the fatigue limit do no damage.

use super::{DamageRule, linear_life};

pub static RULE: DamageRule = DamageRule {
    name: "miner",
    life: |curve, calendar, yearly| {
        linear_life(calendar, yearly, |all| curve.damage(&all.above(curve.fatigue_limit)))
    },
    within_basis: |_| true,
};
